// npm run lint -- [style] [workflows] [types] [clippy] [docs]: all of these, or those named. Any warning fails it.
import { buildAll } from "./lib/build.mjs";
import { biome, longRustLines, rustFormat, types } from "./lib/checks.mjs";
import { condaTool, nodeModules } from "./lib/install.mjs";
import { fail, output, root, run, say } from "./lib/shell.mjs";
import { TARGET, wasmToolchain } from "./lib/wasm-toolchain.mjs";

const DENY = ["--", "-D", "warnings"];
const MANIFESTS = ["Cargo.toml", "fuzz/Cargo.toml", "scripts/bindgen/Cargo.toml"];

/** @param {string[]} faults */
function report(faults) {
  if (faults.length > 0) fail(`the lint failed:\n${faults.join("\n")}`);
}

/** @type {Record<string, () => unknown>} */
const PARTS = {
  style() {
    nodeModules();
    report([...rustFormat(root), ...longRustLines(root), ...biome(root)]);
  },

  workflows() {
    const actionlint = condaTool("actionlint");
    if (actionlint) run(actionlint, []);
    else say("the workflows were NOT checked: that needs actionlint or micromamba on PATH");
  },

  async types() {
    // The TypeScript needs the types of the core's bindings.
    await buildAll();
    report(types(root));
  },

  clippy() {
    for (const manifest of MANIFESTS) {
      const crate = ["--manifest-path", manifest, "--target-dir", "target"];
      run("cargo", ["clippy", "--quiet", "--all-targets", ...crate, ...DENY]);
    }
    const { clippy, env } = wasmToolchain();
    const targets = ["--target", TARGET, "--lib", "--bins", "--test", "portable"];
    run(clippy, ["clippy", "--quiet", "--all-features", ...targets, ...DENY], { env });
  },

  docs() {
    run("cargo", ["doc", "--quiet", "--no-deps"], { env: { RUSTDOCFLAGS: "-D warnings" } });
  },
};

if (!["fmt", "clippy"].every((tool) => output("cargo", [tool, "--version"])))
  run("rustup", ["component", "add", "rustfmt", "clippy"]);

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  const part = PARTS[name] ?? fail(`the lint's parts are ${Object.keys(PARTS).join(", ")}`);
  say(`checking ${name}`);
  await part();
}
