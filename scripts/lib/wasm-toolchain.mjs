// Finds a Rust that can build for WebAssembly: an installed target, rustup's, or Debian's from source.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { debianPackages } from "./install.mjs";
import { cache, complaint, fail, output, root, runQuietly, say, which } from "./shell.mjs";

export const TARGET = "wasm32-unknown-unknown";
const TARGET_ENV = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN";
const FLAGS = [
  "-Ctarget-feature=+simd128",
  // Optimising for size stops even the smallest functions from being inlined, which can halve the
  // speed. Each step up from here makes all code larger, and only some of it quicker.
  "-Cllvm-args=--inline-threshold=15",
  // Panic messages name source files, and the module should not name its builder's home.
  `--remap-path-prefix=${process.env.CARGO_HOME ?? join(homedir(), ".cargo")}=cargo`,
];
const DEBIAN_PACKAGES = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "lld-22"];
const DEBIAN_BIN = "/usr/bin";
const DEBIAN_RUST = { RUSTC: `${DEBIAN_BIN}/rustc`, RUSTDOC: `${DEBIAN_BIN}/rustdoc` };

/** Apart from the native build, because the two may use different compilers. */
export const targetDir = join(root, "target/wasm");

/** @returns {{ cargo: string, clippy: string, env: import("./shell.mjs").Env }} */
export function wasmToolchain() {
  if (!which("cargo")) fail("Rust is needed: see https://rustup.rs");
  // Unlike RUSTFLAGS, this form allows spaces in paths. With --target, build scripts do not get it.
  const withFlags = (/** @type {string[]} */ flags) => ({
    CARGO_TARGET_DIR: targetDir,
    CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f"),
  });
  if (hasTarget() || (!hasDebianSysroot() && addTarget()))
    return { cargo: "cargo", clippy: "cargo-clippy", env: withFlags(FLAGS) };
  debianPackages(DEBIAN_PACKAGES, `the ${TARGET} target`);
  if (!hasDebianSysroot()) buildSysroot();
  const env = {
    ...withFlags([...FLAGS, `--sysroot=${debianSysroot()}`]),
    [`${TARGET_ENV}_LINKER`]: "wasm-ld-22",
  };
  const cargo = `${DEBIAN_BIN}/cargo`;
  return {
    cargo,
    clippy: `${DEBIAN_BIN}/cargo-clippy`,
    env: { ...env, ...DEBIAN_RUST, CARGO: cargo },
  };
}

function hasTarget() {
  const libraries = output("rustc", ["--print", "target-libdir", "--target", TARGET]);
  return libraries !== undefined && existsSync(libraries);
}

/** Whether rustup could add the target. If not, only a Debian system has another way. */
function addTarget() {
  say(`asking rustup for the ${TARGET} target`);
  const refusal = complaint("rustup", ["target", "add", TARGET]);
  if (refusal === undefined && hasTarget()) return true;
  let cause = refusal ?? "rustup added it, but the rustc on PATH is not rustup's";
  if (!which("rustup")) cause = "rustup is not installed: see https://rustup.rs";
  const message = `the ${TARGET} target could not be added:\n${cause}`;
  if (!which("apt-get")) fail(`${message}\nWhen that is mended, run this again.`);
  say(`${message}\nDebian's Rust is tried in its place.`);
  return false;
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
  writeFileSync(
    join(crate, "Cargo.toml"),
    '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n',
  );
  writeFileSync(join(crate, "src/lib.rs"), "");
  runQuietly(
    `${DEBIAN_BIN}/cargo`,
    ["build", "--release", "--target", TARGET, "-Zbuild-std=std,panic_abort,test"],
    {
      cwd: crate,
      env: {
        ...DEBIAN_RUST,
        RUSTC_BOOTSTRAP: "1",
        CARGO_TARGET_DIR: join(crate, "target"),
        [`${TARGET_ENV}_RUSTFLAGS`]: "-Cembed-bitcode=yes",
      },
    },
  );
  const built = join(crate, "target", TARGET, "release/deps");
  const staged = join(crate, "sysroot");
  const libraries = join(staged, "lib/rustlib", TARGET, "lib");
  mkdirSync(libraries, { recursive: true });
  for (const name of readdirSync(built)) {
    if (/\.(rlib|rmeta)$/.test(name) && !name.startsWith("libempty-"))
      copyFileSync(join(built, name), join(libraries, name));
  }
  // Renamed last, so that an interrupted build is not taken for a finished one.
  mkdirSync(dirname(debianSysroot()), { recursive: true });
  renameSync(staged, debianSysroot());
  rmSync(crate, { recursive: true });
}
