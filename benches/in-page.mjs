// Stopwatches that run inside the page. Each is sent there alone, so none may use anything outside
// itself.

/** @typedef {import("../www/element.ts").SaveLens} SaveLens */

/**
 * The first `unpack` on a new page, which is as cold as the worker is at a drop.
 * @param {HTMLInputElement} input
 */
export async function timeUnpack(input) {
  /** @type {typeof import("../pkg/src/index.ts")} */
  const savelens = await import(`${location.origin}/index.js`);
  await savelens.init();
  const bytes = (await input.files?.[0]?.arrayBuffer()) ?? new ArrayBuffer(0);
  const start = performance.now();
  savelens.unpack(bytes);
  return performance.now() - start;
}

/**
 * From the drop to the frame after the first field, row or empty table, or what else `shown` selects.
 * @param {SaveLens} lens @param {string | void} shown
 */
export async function timeDrop(lens, shown) {
  const selector = shown || ".field, [data-row], [data-path] .value:not(:empty)";
  const dataTransfer = new DataTransfer();
  for (const file of document.querySelector("input")?.files ?? []) dataTransfer.items.add(file);
  // Dragging a file over the element starts the worker.
  await lens.preload();
  const start = performance.now();
  lens.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  const isEmpty = () => !shown && lens.shadowRoot?.textContent?.includes("There are none in this");
  while (!lens.shadowRoot?.querySelector(selector) && !isEmpty()) {
    if (performance.now() - start > 60_000) throw new Error("no row was shown in a minute");
    await new Promise(requestAnimationFrame);
  }
  await new Promise((resolve) => setTimeout(resolve));
  return performance.now() - start;
}

/** From the Enter that ends an edit to the offer of the verified file. @param {SaveLens} lens */
export async function timeSave(lens) {
  const next = (/** @type {string} */ type) =>
    new Promise((resolve) => lens.addEventListener(type, resolve, { once: true, capture: true }));
  const find = (/** @type {string} */ name) =>
    [...(lens.shadowRoot?.querySelectorAll("button:enabled") ?? [])].find(
      (button) => button.textContent?.trim() === name,
    );
  await next("keydown");
  const start = performance.now();
  await next("savelens-change");
  while (!find("Download")) await new Promise(requestAnimationFrame);
  find("Download")?.dispatchEvent(new MouseEvent("click"));
  while (!find("Done")) {
    // A raw edit may break one of the game's rules.
    find("Download anyway")?.dispatchEvent(new MouseEvent("click"));
    await new Promise(requestAnimationFrame);
  }
  return performance.now() - start;
}

/** Chromium reports every task that is over 50 ms. */
export function watchLongTasks() {
  /** @type {number[]} */
  const durations = [];
  new PerformanceObserver((tasks) =>
    durations.push(...tasks.getEntries().map(({ duration }) => duration)),
  ).observe({
    type: "longtask",
  });
  return durations;
}

/** From a click on a button to the frame after the first rows, by default a table's. @param {HTMLElement} button @param {string | void} rows */
export async function timeClickToRows(button, rows) {
  const shadow = /** @type {ShadowRoot} */ (button.getRootNode());
  const start = performance.now();
  button.click();
  while (!shadow.querySelector(rows ?? "[data-row]")) {
    if (performance.now() - start > 60_000) throw new Error("no row was shown in a minute");
    await new Promise(requestAnimationFrame);
  }
  await new Promise((resolve) => setTimeout(resolve));
  return performance.now() - start;
}

/**
 * From the end of typing in a cell to the frame that has its number with separators, and its mark.
 * @param {HTMLInputElement} box
 */
export async function timeEditToRepaint(box) {
  const typed = box.value;
  const start = performance.now();
  box.blur();
  while (box.value === typed || !box.closest("td.changed")) {
    if (performance.now() - start > 60_000) throw new Error("the edit was not shown in a minute");
    await new Promise(requestAnimationFrame);
  }
  await new Promise((resolve) => setTimeout(resolve));
  return performance.now() - start;
}
