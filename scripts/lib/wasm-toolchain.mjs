// Finds a Rust that can build for WebAssembly: an installed target, rustup's, or Debian's from source.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cargoTool, debianPackages } from "./install.mjs";
import { cache, fail, output, root, run, say, which } from "./shell.mjs";

export const TARGET = "wasm32-unknown-unknown";
const TARGET_ENV = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN";
const SIMD = "-Ctarget-feature=+simd128";
const DEBIAN_PACKAGES = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "lld-22"];
const DEBIAN_BIN = "/usr/bin";
const DEBIAN_RUST = { RUSTC: `${DEBIAN_BIN}/rustc`, RUSTDOC: `${DEBIAN_BIN}/rustdoc` };

/** Apart from the native build, because the two may use different compilers. */
export const targetDir = join(root, "target/wasm");

/** @returns {{ cargo: string, clippy: string, env: import("./shell.mjs").Env }} */
export function wasmToolchain() {
  if (!which("cargo")) fail("Rust is needed: see https://rustup.rs");
  const env = { CARGO_TARGET_DIR: targetDir, [`${TARGET_ENV}_RUSTFLAGS`]: SIMD };
  if (hasTarget() || (!hasDebianSysroot() && addTarget())) return { cargo: "cargo", clippy: "cargo-clippy", env };
  debianPackages(DEBIAN_PACKAGES, `the ${TARGET} target`);
  if (!hasDebianSysroot()) buildSysroot();
  const flags = {
    [`${TARGET_ENV}_LINKER`]: "wasm-ld-22",
    [`${TARGET_ENV}_RUSTFLAGS`]: `--sysroot ${debianSysroot()} ${SIMD}`,
  };
  const cargo = `${DEBIAN_BIN}/cargo`;
  return { cargo, clippy: `${DEBIAN_BIN}/cargo-clippy`, env: { ...env, ...DEBIAN_RUST, ...flags, CARGO: cargo } };
}

/** The path of `wasm-bindgen`, at the version of the crate. Its test runner lies beside it. */
export function wasmBindgen() {
  const version = /name = "wasm-bindgen"\s+version = "(.+)"/.exec(readFileSync(join(root, "Cargo.lock"), "utf8"))?.[1];
  if (!version) fail("Cargo.lock does not list wasm-bindgen");
  return cargoTool({ crate: "wasm-bindgen-cli", program: "wasm-bindgen", version, flags: ["--debug"] });
}

function hasTarget() {
  const libraries = output("rustc", ["--print", "target-libdir", "--target", TARGET]);
  return libraries !== undefined && existsSync(libraries);
}

function addTarget() {
  say(`asking rustup for the ${TARGET} target`);
  return output("rustup", ["target", "add", TARGET]) !== undefined && hasTarget();
}

function debianSysroot() {
  return join(cache, `sysroot-${output(DEBIAN_RUST.RUSTC, ["--version"])?.split(" ")[1]}`);
}

function hasDebianSysroot() {
  return existsSync(debianSysroot());
}

function buildSysroot() {
  say(`building Rust's standard library for ${TARGET} (once; about two minutes)`);
  const crate = join(cache, "sysroot-build");
  rmSync(crate, { recursive: true, force: true });
  mkdirSync(join(crate, "src"), { recursive: true });
  writeFileSync(join(crate, "Cargo.toml"), '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n');
  writeFileSync(join(crate, "src/lib.rs"), "");
  run(`${DEBIAN_BIN}/cargo`, ["build", "--release", "--target", TARGET, "-Zbuild-std=std,panic_abort,test"], {
    cwd: crate,
    env: {
      ...DEBIAN_RUST,
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_DIR: join(crate, "target"),
      [`${TARGET_ENV}_RUSTFLAGS`]: "-Cembed-bitcode=yes",
    },
  });
  const built = join(crate, "target", TARGET, "release/deps");
  const staged = join(crate, "sysroot");
  const libraries = join(staged, "lib/rustlib", TARGET, "lib");
  mkdirSync(libraries, { recursive: true });
  for (const name of readdirSync(built)) {
    if (/\.(rlib|rmeta)$/.test(name) && !name.startsWith("libempty-")) copyFileSync(join(built, name), join(libraries, name));
  }
  // Renamed last, so that an interrupted build is not taken for a finished one.
  mkdirSync(dirname(debianSysroot()), { recursive: true });
  renameSync(staged, debianSysroot());
  rmSync(crate, { recursive: true });
}
