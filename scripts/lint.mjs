// npm run lint: formatting, lints, types and API docs. Any warning fails it.
import { buildAll } from "./lib/build.mjs";
import { npx, output, run, say } from "./lib/shell.mjs";
import { TARGET, wasmToolchain } from "./lib/wasm-toolchain.mjs";

const DENY = ["--", "-D", "warnings"];

// The TypeScript needs the types of the core's bindings.
await buildAll();

say("Biome and tsc");
npx("biome", ["ci", "--error-on-warnings", "."]);
for (const project of [".", "www/site", "scripts"]) npx("tsc", ["-p", project]);

say("rustfmt and clippy");
if (!["fmt", "clippy"].every((tool) => output("cargo", [tool, "--version"])))
  run("rustup", ["component", "add", "rustfmt", "clippy"]);
for (const manifest of ["Cargo.toml", "fuzz/Cargo.toml"]) {
  run("cargo", ["fmt", "--check", "--manifest-path", manifest]);
  run("cargo", [
    "clippy",
    "--quiet",
    "--all-targets",
    "--manifest-path",
    manifest,
    "--target-dir",
    "target",
    ...DENY,
  ]);
}
const { clippy, env } = wasmToolchain();
run(
  clippy,
  ["clippy", "--quiet", "--target", TARGET, "--lib", "--bins", "--test", "portable", ...DENY],
  { env },
);

say("cargo doc");
run("cargo", ["doc", "--quiet", "--no-deps"], { env: { RUSTDOCFLAGS: "-D warnings" } });
