// In Chromium: filling in an article's 1,000 marks, and keeping and resuming a large save.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import init, { open, unpack } from "savelens";
import { launchOptions } from "../scripts/lib/browser.mjs";
import { siteDir } from "../scripts/lib/build.mjs";
import { serve } from "../scripts/lib/serve.mjs";
import { fail } from "../scripts/lib/shell.mjs";
import { timeClickToRows, timeDrop, watchLongTasks } from "./in-page.mjs";
import { inputs, work } from "./inputs.mjs";
import { medians, ms, report, reportCost } from "./measure.mjs";

/** @typedef {import("@playwright/test").Page} Page @typedef {import("../www/element.ts").SaveLens} SaveLens */

const RUNS = 3;
const MARKS = 1000;
const EDITED = 4242;
const ANY_ROW = ".field, [data-row], [data-path] .value:not(:empty)";

/** Shrines by name, and then koroks and more by their keys, as an export writes them. */
function markPaths() {
  const save = open(readFileSync(inputs.progress.path));
  const shrines = save.table("@shrines").map(({ title }) => `@shrines/[name=${title}]/done`);
  const others = ["@koroks", "@lightroots"].flatMap((table) => {
    const marks = save.exportTable(table, "checklist-html").matchAll(/data-savelens-done="(.*?)"/g);
    return Array.from(marks, ([, path = ""]) => path);
  });
  save.free();
  return [...shrines, ...others].slice(0, MARKS);
}

/** From turning `annotate` on to the frame after the last mark. It runs in the page. @param {SaveLens} lens */
async function timeMarks(lens) {
  const post = Worker.prototype.postMessage;
  let calls = 0;
  /** @this {Worker} @param {unknown} message */
  Worker.prototype.postMessage = function (message) {
    calls += 1;
    post.call(this, message);
  };
  const start = performance.now();
  lens.toggleAttribute("annotate");
  while (document.querySelector("[data-savelens-done]:not([data-savelens-state])")) {
    if (performance.now() - start > 60_000) throw new Error("a mark was not filled in a minute");
    await new Promise(requestAnimationFrame);
  }
  await new Promise((resolve) => setTimeout(resolve));
  return { time: performance.now() - start, calls };
}

/** @param {Page} page @param {string} file */
async function dropAndTime(page, file) {
  await page.evaluate(() =>
    document.body.append(Object.assign(document.createElement("input"), { type: "file" })),
  );
  await page.locator("body > input").setInputFiles(file);
  return page.locator("save-lens").evaluate(timeDrop);
}

/** @param {Page} page @param {string} url @param {string[]} paths */
async function fillMarks(page, url, paths) {
  await page.goto(`${url}article.html`);
  await page.evaluate((paths) => {
    const lens = document.querySelector("save-lens");
    for (const name of ["annotate", "compact"]) lens?.removeAttribute(name);
    for (const mark of document.querySelectorAll("main :is(p, ul, tr)")) mark.remove();
    for (const path of paths) {
      const row = document.querySelector("tbody")?.insertRow();
      row?.setAttribute("data-savelens-done", path);
      row?.insertCell().append(path);
    }
  }, paths);
  const opening = await dropAndTime(page, inputs.progress.path);
  // The overview's own questions are over by then.
  await page.waitForTimeout(3000);
  const tasks = await page.evaluateHandle(watchLongTasks);
  const { time, calls } = await page.locator("save-lens").evaluate(timeMarks);
  assert.equal(calls, 1);
  await page.waitForTimeout(100);
  return { ours: time, theirs: opening, longest: Math.max(0, ...(await tasks.jsonValue())) };
}

/** The largest save unpacked, so that the file itself is large, and a number in it. */
function largeFile() {
  const payload = unpack(readFileSync(inputs.largest.path));
  const file = join(work, "unpacked.sav");
  writeFileSync(file, payload);
  const save = open(payload);
  const number = save.search("e", 5000).find(({ type }) => type === "Int");
  save.free();
  return { file, bytes: payload.length, path: number?.path ?? fail("it has no number to edit") };
}

/** The floor for keeping a file: to hash it, and put it in IndexedDB. It runs in the page. @param {HTMLInputElement} input */
async function timeStoring(input) {
  const opening = indexedDB.open("floor");
  opening.onupgradeneeded = () => opening.result.createObjectStore("files");
  await new Promise((resolve) => opening.addEventListener("success", resolve));
  const start = performance.now();
  const bytes = (await input.files?.[0]?.arrayBuffer()) ?? new ArrayBuffer(0);
  const hash = await crypto.subtle.digest("SHA-256", bytes);
  const transaction = opening.result.transaction("files", "readwrite");
  transaction.objectStore("files").put(new Blob([bytes]), hash);
  await new Promise((resolve) => transaction.addEventListener("complete", resolve));
  return performance.now() - start;
}

/**
 * Times from the first edit until the page says that it is kept, and after a reload from Resume to
 * the first rows.
 * @param {Page} page @param {string} url @param {ReturnType<typeof largeFile>} large
 */
async function keepAndResume(page, url, { file, path }) {
  const lens = page.locator("save-lens");
  const goToPath = () => lens.evaluate((lens, path) => lens.setAttribute("path", path), path);
  await page.goto(url);
  await goToPath();
  const dropping = await dropAndTime(page, file);
  await page.locator(`[data-path=${JSON.stringify(path)}] .value`).dblclick();
  await page.getByRole("tree").getByRole("textbox").fill(`${EDITED}`);
  const tasks = await page.evaluateHandle(watchLongTasks);
  const start = performance.now();
  await page.keyboard.press("Enter");
  await page.getByText("kept in this browser").waitFor();
  const keeping = performance.now() - start;
  const longest = Math.max(0, ...(await tasks.jsonValue()));
  const storing = await page.locator("body > input").evaluate(timeStoring);

  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await goToPath();
  await lens.evaluate((/** @type {SaveLens} */ lens) => lens.preload());
  const resume = page.getByRole("button", { name: /^Resume/ });
  const resuming = await resume.evaluate(timeClickToRows, ANY_ROW);
  const values = await lens.evaluate((/** @type {SaveLens} */ lens, at) => lens.read([at]), path);
  assert.deepEqual(values, [EDITED]);
  return { keeping, longest, storing, resuming, dropping };
}

/** @param {string} what @param {number} longest */
function reportLongest(what, longest) {
  const figure = longest > 0 ? ms(longest) : "none over 50 ms";
  report(`Longest task: ${what}`, figure, "", "50 ms or less", longest === 0);
}

export async function measure() {
  await init();
  const server = await serve({ "/": siteDir });
  const browser = await chromium.launch(launchOptions());
  /** @template T @param {(page: Page) => Promise<T>} task */
  const onNewPage = async (task) => {
    const page = await browser.newPage();
    return task(page).finally(() => page.close());
  };
  const paths = markPaths();
  const marks = await medians(RUNS, () => onNewPage((page) => fillMarks(page, server.url, paths)));
  const filling = `${paths.length.toLocaleString("en")} marks of an article`;
  reportCost(`${filling}, in one call`, marks, "opening the save", 0.5);
  reportLongest(filling, marks.longest);

  const large = largeFile();
  const kept = await medians(RUNS, () =>
    onNewPage((page) => keepAndResume(page, server.url, large)),
  );
  const save = `a save of ${Math.round(large.bytes / 1e6)} MB`;
  const keeping = { ours: kept.keeping, theirs: kept.storing };
  reportCost(`Keeping ${save}`, keeping, "SHA-256 of it and a put in IndexedDB", 2);
  reportLongest(`keeping ${save}`, kept.longest);
  reportCost(`Resuming ${save}`, { ours: kept.resuming, theirs: kept.dropping }, "its drop", 1.5);
  await browser.close();
  server.close();
}
