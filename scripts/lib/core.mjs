// Builds the WebAssembly module and its JavaScript bindings.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { bindingsGenerator } from "./bindgen.mjs";
import { nodeModules } from "./install.mjs";
import { npx, root, runBeside, runQuietly, say, stampOf } from "./shell.mjs";
import { TARGET, targetDir, wasmToolchain } from "./wasm-toolchain.mjs";

export const WASM = "savelens_bg.wasm";
export const bindings = join(root, "target/bindings");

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

/** Neighbours by name are alike, which gzip gains from. `-Oz` is slow, and adds nothing to these. */
const PASSES = [
  "shrink-level=2",
  "remove-unused-brs",
  "optimize-instructions",
  "reorder-locals",
  "duplicate-function-elimination",
  "reorder-functions-by-name",
  "strip-debug",
  "strip-producers",
];

/** Installs the npm packages. Leaves `savelens.js`, its types and the module in `bindings`. */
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
  const stamp = stampOf(join(bindings, ".stamp"), [compiled, join(root, "scripts/lib/core.mjs")]);
  if (stamp.isCurrent) return;
  mkdirSync(bindings, { recursive: true });
  runQuietly(generator, [compiled, bindings]);
  if (!isQuick) optimise(bindings);
  stamp.write();
}

/** Shrinks the module that wasm-bindgen wrote into a folder. @param {string} folder */
export function optimise(folder) {
  say("optimising the module with wasm-opt");
  const module = join(folder, WASM);
  const flags = [...PASSES, ...FEATURES.map((name) => `enable-${name}`)].map((flag) => `--${flag}`);
  npx("wasm-opt", [module, ...flags, "-o", module]);
}
