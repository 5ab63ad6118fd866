// What the browser tests and scripts do to a page.
import { readFileSync } from "node:fs";
import { basename } from "node:path";

/** Drops files as a user would. A file is a path, or `{ name, bytes }`. */
export async function drop(target, ...files) {
  const encoded = files.map((file) => {
    const { name, bytes } =
      typeof file === "string" ? { name: basename(file), bytes: readFileSync(file) } : file;
    return { name, base64: Buffer.from(bytes).toString("base64") };
  });
  await target.evaluate(async (element, files) => {
    await customElements.whenDefined("save-lens");
    const dataTransfer = new DataTransfer();
    for (const { name, base64 } of files) {
      dataTransfer.items.add(
        new File([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))], name),
      );
    }
    for (const type of ["dragenter", "dragover", "drop"]) {
      element.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
    }
  }, encoded);
}

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const field = (scope, label) => scope.getByLabel(label, { exact: true });
export const tab = (scope, name) => scope.getByRole("tab", { name }).click();

/** Goes to a section of the overview, and to one of its tables if `part` is given. */
export async function section(scope, name, part) {
  await tab(scope, "Overview");
  await button(scope.getByRole("navigation", { name: "Sections" }), name).click();
  if (part) await openPart(scope, part);
}

export const openPart = (scope, name) =>
  scope
    .getByRole("navigation", { name: "Parts" })
    .getByRole("button", { name: new RegExp(`^${name}( [\\d,]+)?$`) })
    .click();

export async function type(scope, label, value) {
  await field(scope, label).fill(`${value}`);
  await field(scope, label).press("Enter");
}

/** The files that an action downloads, as `{ name, bytes }`. */
export async function downloads(page, action, count = 1) {
  const seen = [];
  const all = page.waitForEvent("download", (download) => seen.push(download) === count);
  await action();
  await all;
  return Promise.all(
    seen.map(async (file) => ({
      name: file.suggestedFilename(),
      bytes: readFileSync(await file.path()),
    })),
  );
}

export async function download(page, scope = page) {
  const [file] = await downloads(page, () => button(scope, "Download").click());
  await button(scope.getByRole("dialog"), "Done").click();
  return file;
}

/** Sets the gold of the Unreal fixture through the tree, and returns the download. */
export async function editGold(page, scope, gold) {
  await tab(scope, "Tree");
  await scope.locator('[data-path="/Player"] .key').click();
  await scope.locator('[data-path="/Player/Gold"] .value').dblclick();
  await type(scope, "Value of Gold", gold);
  await scope.locator('[data-path="/Player/Gold"] .value').getByText(`${gold}`).waitFor();
  return download(page, scope);
}
