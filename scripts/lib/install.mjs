// Installs what is missing: npm packages, Debian packages, and tools from crates.io.
import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  cache,
  executable,
  fail,
  isRoot,
  npm,
  output,
  root,
  runQuietly,
  say,
  stampOf,
  which,
} from "./shell.mjs";

export function nodeModules() {
  const stamp = stampOf(join(root, "node_modules/.savelens"), [join(root, "package-lock.json")]);
  if (stamp.isCurrent) return;
  say("installing npm packages");
  // The `prepare` script is the build, which is what called this. An outer npm's flags must not apply.
  npm(["ci", "--ignore-scripts", "--include=dev", "--no-dry-run", "--no-json", "--silent"]);
  stamp.write();
}

/** Installs Debian packages as root; anyone else is shown the command. @param {string[]} packages @param {string} purpose */
export function debianPackages(packages, purpose) {
  const isInstalled = (/** @type {string} */ name) =>
    output("dpkg-query", ["--status", name])?.includes("Status: install ok installed");
  const missing = packages.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  if (!which("apt-get"))
    fail(`${purpose} needs ${missing.join(", ")}. Install that, then try again.`);
  // --no-remove: rustc-web conflicts with Debian's rustc and rustup, which are the user's to remove.
  const install = ["install", "-y", "--no-remove", "--no-install-recommends", ...missing];
  if (!isRoot)
    fail(
      `${purpose} needs Debian packages. Run this, then try again:\n  sudo apt-get ${install.join(" ")}`,
    );
  say(`installing ${missing.join(", ")} for ${purpose}`);
  runQuietly("apt-get", ["update", "-qq"]);
  runQuietly("apt-get", [...install, "-qq"], { env: { DEBIAN_FRONTEND: "noninteractive" } });
}

/**
 * The path of a program from crates.io, which is put in the cache on first use.
 * @param {{ crate: string, program: string, version: string, flags: string[] }} tool
 */
export function cargoTool({ crate, program, version, flags }) {
  const home = join(cache, `${program}-${version}`);
  const path = join(home, "bin", executable(program));
  // conda-forge may have this very version built. If it does not, Cargo builds it.
  if (!existsSync(path) && which("micromamba"))
    output("micromamba", condaInstall(`${crate}==${version}`, home));
  if (!existsSync(path)) {
    say(`building ${crate} ${version} (once; it takes a few minutes)`);
    const install = ["install", ...flags, crate, "--version", version, "--root", home];
    // Nobody debugs these, and they build sooner without it.
    const options = { env: { CARGO_PROFILE_DEV_DEBUG: "false" } };
    // The newest dependencies may need a newer Rust, and a mirror may lack a locked one.
    if (output("cargo", [...install, "--locked"], options) === undefined)
      runQuietly("cargo", install, options);
  }
  return path;
}

/**
 * The path of a program on PATH, or else from conda-forge. Without micromamba there may be none.
 * @param {string} name
 */
export function condaTool(name) {
  const installed = which(name);
  if (installed || !which("micromamba")) return installed;
  const home = join(cache, name);
  const path = join(home, "bin", executable(name));
  if (!existsSync(path)) {
    say(`installing ${name} from conda-forge`);
    runQuietly("micromamba", condaInstall(name, home));
  }
  return path;
}

/** The arguments with which micromamba puts a package's programs in `home`/bin. @param {string} spec @param {string} home */
function condaInstall(spec, home) {
  return ["create", "--yes", "--prefix", home, "--channel", "conda-forge", spec];
}
