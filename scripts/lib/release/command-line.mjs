// Builds the command line for a release: natively, and as WASI for `npx savelens`.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fail, output, root, runBeside, runQuietly, say } from "../shell.mjs";
import { TARGET, wasmToolchain } from "../wasm-toolchain.mjs";

const WASI = "wasm32-wasip1";
const BUILD = ["build", "--quiet", "--locked", "--bin", "savelens"];

export function hostTarget() {
  return (
    output("rustc", ["--print", "host-tuple"]) ?? fail("Rust is needed: see https://rustup.rs")
  );
}

/** @param {string} target */
function addTarget(target) {
  const libraries = output("rustc", ["--print", "target-libdir", "--target", target]);
  if (!libraries || !existsSync(libraries)) runQuietly("rustup", ["target", "add", target]);
}

/** @param {string} target */
function flagsFor(target) {
  const cargoHome = process.env.CARGO_HOME ?? join(homedir(), ".cargo");
  const flags = ["-Cstrip=symbols", `--remap-path-prefix=${cargoHome}=cargo`];
  // Both linkers for Windows write the time unless told not to. A static C runtime spares the user
  // installing Microsoft's.
  if (target.endsWith("-windows-gnu")) flags.push("-Clink-arg=-Wl,--no-insert-timestamp");
  if (target.endsWith("-windows-msvc"))
    flags.push("-Clink-arg=/Brepro", "-Ctarget-feature=+crt-static");
  return flags;
}

/** Gives the program's path. @param {string} target */
export async function buildNative(target) {
  addTarget(target);
  say(`compiling the command line for ${target}`);
  const folder = join(root, "target/cli");
  await runBeside("cargo", [...BUILD, "--release", "--target", target, "--target-dir", folder], {
    env: { CARGO_ENCODED_RUSTFLAGS: flagsFor(target).join("\x1f") },
  });
  const name = target.includes("-windows-") ? "savelens.exe" : "savelens";
  return join(folder, target, "release", name);
}

/** Gives the module's path. It has the profile and the flags of the browser's module. */
export async function buildWasi() {
  // With both from rustup, wasmToolchain does not turn to Debian's Rust, which has no WASI.
  for (const target of [TARGET, WASI]) addTarget(target);
  say("compiling the command line to WASI");
  const folder = join(root, "target/wasi");
  const { cargo, env } = wasmToolchain();
  await runBeside(cargo, [...BUILD, "--profile", "wasm", "--target", WASI], {
    env: { ...env, CARGO_TARGET_DIR: folder, CARGO_PROFILE_WASM_STRIP: "symbols" },
  });
  return join(folder, WASI, "wasm/savelens.wasm");
}
