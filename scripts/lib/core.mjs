// Builds the WebAssembly module and its JavaScript bindings.
import { copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { bindingsGenerator } from "./bindgen.mjs";
import { nodeModules } from "./install.mjs";
import { npx, root, runBeside, runQuietly, say, stampOf } from "./shell.mjs";
import { TARGET, targetDir, wasmToolchain } from "./wasm-toolchain.mjs";

export const WASM = "savelens_bg.wasm";
export const STARTER = "savelens_starter.wasm";
export const bindings = join(root, "target/bindings");
const SCRIPTS = join(root, "scripts/lib");

/** A larger and slower module that builds much sooner. */
const isQuick = Boolean(process.env.QUICK);
const PROFILE = isQuick ? "wasm-quick" : "wasm";

const FEATURES = [
  "simd",
  "bulk-memory",
  "sign-ext",
  "nontrapping-float-to-int",
  "reference-types",
  "multivalue",
];

/** Neighbours by name are alike, which gzip gains from. `-O2` is slow, and adds nothing here. */
export const PASSES = [
  "reorder-locals",
  "duplicate-function-elimination",
  "reorder-functions-by-name",
  "strip-debug",
  "strip-producers",
];

/** Installs the npm packages. Leaves `savelens.js`, its types and the modules in `bindings`. */
export async function buildCore() {
  const { cargo, env } = wasmToolchain();
  say("compiling the core to WebAssembly (the first time takes a minute or two)");
  const what = ["--bin", "savelens", "--features", "fetched-data", "--target", TARGET];
  const args = ["build", "--quiet", "--profile", PROFILE, "--locked", ...what];
  // Compiling the core leaves a processor idle for most of its time, so all else is done meanwhile.
  const pending = Promise.all([runBeside(cargo, args, { env }), bindingsGenerator()]);
  nodeModules();
  const [, generator] = await pending;
  const compiled = join(targetDir, TARGET, PROFILE, "savelens.wasm");
  const recipes = ["core.mjs", "starter.mjs", "tour.ts"].map((name) => join(SCRIPTS, name));
  const stamp = stampOf(join(bindings, ".stamp"), [compiled, ...recipes]);
  if (stamp.isCurrent) return;
  mkdirSync(bindings, { recursive: true });
  runQuietly(generator, [compiled, bindings]);
  await finishModules(bindings, { isOptimised: !isQuick });
  stamp.write();
}

/**
 * Makes the starter from the module that wasm-bindgen wrote, and shrinks that module.
 * @param {string} folder @param {{ isOptimised: boolean }} options
 */
export async function finishModules(folder, { isOptimised }) {
  say("making the modules for download");
  const named = join(folder, "named.wasm");
  copyFileSync(join(folder, WASM), named);
  const starter = runBeside(process.execPath, [join(SCRIPTS, "starter.mjs"), folder, named]);
  const flags = [...PASSES, ...FEATURES.map((name) => `enable-${name}`)].map((flag) => `--${flag}`);
  if (isOptimised) npx("wasm-opt", [named, ...flags, "-o", join(folder, WASM)]);
  await starter;
}
