// Python packages that tests compare with.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { cache, output, runQuietly, say, which } from "./shell.mjs";

/** A Python that has pip, if there is one. */
export function findPython() {
  const python = which("python3", "python");
  return python && output(python, ["-m", "pip", "--version"]) ? python : undefined;
}

/**
 * The folder for PYTHONPATH of a package from PyPI, installed into the cache on first use.
 * @param {string} python @param {string} name @param {string} version
 */
export function pythonPackage(python, name, version) {
  const home = join(cache, `${name}-${version}`);
  if (!existsSync(home)) {
    say(`installing ${name} ${version}`);
    const flags = ["--no-deps", "--only-binary=:all:", "--target", home];
    runQuietly(python, ["-m", "pip", "install", ...flags, `${name}==${version}`]);
  }
  return home;
}
