// Fixtures and corpus files, for the JavaScript tests.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasCorpus, root, shared } from "../../scripts/lib/shell.mjs";

export { hasCorpus };

if (process.env.CI && !hasCorpus) throw new Error("CI needs the corpus");

export const fixturePath = (name) => join(root, "fixtures", name);
export const corpusPath = (name) => join(shared, "corpus", name);
export const fixture = (name) => readFileSync(fixturePath(name));

/** A real file if the corpus is there, and otherwise the fixture that stands for it. */
export const realOr = (real, generated) => (hasCorpus ? corpusPath(real) : fixturePath(generated));

/** @type {string[]} */
const scratchFolders = [];
process.on("exit", () => {
  for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true });
});

/** A folder outside the checkout, which goes when the process ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "savelens-"));
  scratchFolders.push(folder);
  return folder;
}
