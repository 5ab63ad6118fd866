// `node starter.mjs BINDINGS MODULE` makes the starter: the module with a trap in place of every
// function that the first rows of the fixtures do not need. See www/engine.ts.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import binaryen from "binaryen";
import { PASSES, STARTER } from "./core.mjs";
import { bundle, constants, gameData, shippedLenses } from "./esbuild.mjs";
import { filesIn, root } from "./shell.mjs";

/** Code that real saves need more of than the fixtures do. What nothing calls is dropped later. */
const ALWAYS_KEPT = [
  /codec::(text|oodle)::(?!encode)/,
  /format::(unreal|container)::/,
  /game::lens::/,
  /^<?(core|alloc|std|hashbrown|[iuf]\d+)\b/,
];
/** No shipped lens matches a fixture, and this one does. */
const FIXTURES_LENS = join(root, "tests/documents/lens-version-1.json");
/** Set by any function that was left out. www/worker/main.ts reads it. */
const FLAG = "lacksCode";
// Binaryen's types put this on a module, where it is not.
/** @type {binaryen.Module["Function"]} */
const { setBody } = Reflect.get(binaryen, "Function");

/** @param {binaryen.Module} module */
function functionsOf(module) {
  const all = Array.from({ length: module.getNumFunctions() }, (_, index) => {
    const reference = module.getFunctionByIndex(index);
    const { name, body } = binaryen.getFunctionInfo(reference);
    return { reference, name, body };
  });
  // Imports have no body.
  return all.filter(({ body }) => body !== 0);
}

/** Exports a new flag, and returns the code that sets it. @param {binaryen.Module} module @param {string} name */
function addFlag(module, name) {
  module.addGlobal(name, binaryen.i32, true, module.i32.const(0));
  module.addGlobalExport(name, name);
  return () => module.global.set(name, module.i32.const(1));
}

/** @param {string} bindings @returns {Promise<typeof import("./tour.ts")>} */
async function loadTour(bindings) {
  const { outputFiles = [] } = await bundle({ tour: "scripts/lib/tour.ts" }, root, {
    write: false,
    alias: { "savelens-core": join(bindings, "savelens.js") },
    define: constants({ GAME_DATA: gameData() }),
  });
  return import(`data:text/javascript;base64,${btoa(outputFiles[0]?.text ?? "")}`);
}

/** For each function, whether the tour of the fixtures runs it. @param {Uint8Array} whole @param {string} bindings */
async function usedFunctions(whole, bindings) {
  const module = binaryen.readBinary(whole);
  const functions = functionsOf(module);
  for (const [index, { reference, body }] of functions.entries()) {
    const setFlag = addFlag(module, `ran${index}`);
    setBody(reference, module.block(null, [setFlag(), body], binaryen.auto));
  }
  const files = filesIn(join(root, "fixtures")).map((file) => new Blob([readFileSync(file)]));
  const lenses = [readFileSync(FIXTURES_LENS, "utf8"), ...shippedLenses().map(({ text }) => text)];
  const { tour } = await loadTour(bindings);
  const exports = await tour(new Uint8Array(module.emitBinary()), files, lenses);
  return functions.map((_, index) => Number(exports[`ran${index}`]) === 1);
}

/** @param {Uint8Array} whole a module that still has its names @param {string} bindings */
async function starterOf(whole, bindings) {
  const isUsed = await usedFunctions(whole, bindings);
  const module = binaryen.readBinary(whole);
  const setFlag = addFlag(module, FLAG);
  for (const [index, { reference, name }] of functionsOf(module).entries()) {
    if (isUsed[index] || ALWAYS_KEPT.some((kept) => kept.test(name))) continue;
    setBody(reference, module.block(null, [setFlag(), module.unreachable()]));
  }
  module.runPasses(["remove-unused-module-elements", ...PASSES]);
  return module.emitBinary();
}

const [bindings = "", input = ""] = process.argv.slice(2);
writeFileSync(join(bindings, STARTER), await starterOf(readFileSync(input), bindings));
