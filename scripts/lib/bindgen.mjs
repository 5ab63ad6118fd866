// The two programs that make a module's JavaScript bindings: a small one of ours, and the official
// one, which only the tests in wasm and Trunk need.
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { cargoTool } from "./install.mjs";
import { cache, executable, fail, fingerprint, root, run, runBeside, say } from "./shell.mjs";
import { TARGET, wasmToolchain } from "./wasm-toolchain.mjs";

const SOURCE = join(root, "scripts/bindgen");

/** The path of our generator, which is built in the background on first use. */
export async function bindingsGenerator() {
  const sources = ["Cargo.lock", "src"].map((name) => join(SOURCE, name));
  const program = join(cache, `bindgen-${fingerprint(sources)}`, executable("savelens-bindgen"));
  if (!existsSync(program)) await build(program);
  return program;
}

/** @param {string} program */
async function build(program) {
  say("building the generator of the JavaScript bindings (once)");
  const target = join(root, "target/bindgen");
  const args = ["build", "--quiet", "--locked", "--target-dir", target];
  await runBeside("cargo", args, { cwd: SOURCE, isSpare: true });
  mkdirSync(dirname(program), { recursive: true });
  // Renamed last, so that an interrupted copy is not taken for the program.
  copyFileSync(join(target, "debug", executable("savelens-bindgen")), `${program}.part`);
  renameSync(`${program}.part`, program);
  rmSync(target, { recursive: true });
}

/** The folder of the official `wasm-bindgen` and its test runner, at the version of the crate. */
export function officialTools() {
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  const version = /name = "wasm-bindgen"\s+version = "(.+)"/.exec(lock)?.[1];
  if (!version) fail("Cargo.lock does not list wasm-bindgen");
  return dirname(
    cargoTool({ crate: "wasm-bindgen-cli", program: "wasm-bindgen", version, flags: ["--debug"] }),
  );
}

/** Runs the portable tests in wasm. @param {string[]} filters */
export function testInWasm(filters = []) {
  const { cargo, env } = wasmToolchain();
  const runner = join(officialTools(), executable("wasm-bindgen-test-runner"));
  // As a list, because Cargo splits a plain runner at each space in its path.
  const config = `target.${TARGET}.runner=${JSON.stringify([runner])}`;
  const tests = ["--target", TARGET, "--test", "portable", ...filters];
  run(cargo, ["test", "--locked", "--config", config, ...tests], {
    env: { ...env, WASM_BINDGEN_TEST_TIMEOUT: "600" },
  });
}
