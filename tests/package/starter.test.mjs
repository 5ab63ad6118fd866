// The starter module, which the widget shows its first rows with.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as whole from "../../pkg/dist/index.js";
import * as starter from "../../pkg/dist/index.js?starter";
import { shippedLenses } from "../../scripts/lib/esbuild.mjs";
import { filesIn } from "../../scripts/lib/shell.mjs";
import { corpusPath, fixture, hasCorpus } from "../support/files.mjs";

await whole.init();
await starter.init(new URL("../../pkg/dist/savelens_starter.wasm", import.meta.url));

const LENSES = shippedLenses().map(({ text }) => Buffer.from(text));
const REAL_SAVES =
  /corpus.(brotherhood|icarus|manor-lords|state-of-decay-2|totk|unreal)[\\/](?!expected|names)/;

/** What the page shows first, or the error that it shows in its place. */
async function firstRows(module, file) {
  let save;
  try {
    save = await module.openBlob(file);
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) throw error;
    return error.message;
  }
  for (const lens of LENSES) {
    try {
      save.attach(lens);
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) throw error;
    }
  }
  const [first] = save.sections();
  const shown = [save.info(), first && save.section(first.id), save.children("", 0, 40)];
  save.free();
  return shown;
}

test("it shows the first rows of real saves as the whole module does", {
  skip: !hasCorpus,
}, async () => {
  const files = filesIn(corpusPath("")).filter((file) => REAL_SAVES.test(file));
  assert.ok(files.length > 100);
  for (const file of files) {
    const blob = new Blob([readFileSync(file)]);
    const shown = await firstRows(starter, blob).catch((trap) => assert.fail(`${file}: ${trap}`));
    assert.deepEqual(shown, await firstRows(whole, blob), file);
  }
});

// Last, since a module is not used again after a trap.
test("it traps on an edit", async () => {
  const save = await starter.openBlob(new Blob([fixture("unreal/ue5.sav")]));
  assert.throws(() => save.set("/Player/Gold", 5), WebAssembly.RuntimeError);
});
