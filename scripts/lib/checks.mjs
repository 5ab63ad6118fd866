// The lint's checks of source files. Each starts from git's list of the files, so that none can hide
// from it, and returns what it found wrong.
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { checkoutFiles } from "./checkout.mjs";
import { complaint, output, root } from "./shell.mjs";

const COLUMNS = 100;
/** Keeps a command within what Windows allows. */
const FILES_A_CALL = 100;

/** @param {string} command */
const installed = (command) =>
  join(root, "node_modules", command === "tsc" ? "typescript" : "@biomejs/biome", "bin", command);

/** @param {string} cwd @param {RegExp} pattern */
const sources = (cwd, pattern) => checkoutFiles(cwd).filter((name) => pattern.test(name));

/** @param {string | undefined} said */
const listed = (said) => (said === undefined ? [] : [said]);

/** `cargo fmt` follows `mod` lines, and misses a module that a macro declares. @param {string} cwd */
export function rustFormat(cwd) {
  const files = sources(cwd, /\.rs$/);
  const faults = [];
  while (files.length > 0) {
    const args = ["--check", "--edition", "2024", ...files.splice(0, FILES_A_CALL)];
    faults.push(...listed(complaint("rustfmt", args, { cwd })));
  }
  return faults;
}

/** rustfmt leaves a statement as it is, and says nothing, if a line cannot fit. @param {string} cwd */
export function longRustLines(cwd) {
  const faults = [];
  for (const name of sources(cwd, /\.rs$/)) {
    for (const [index, line] of readFileSync(join(cwd, name), "utf8").split(/\r?\n/).entries()) {
      if ([...line].length > COLUMNS) faults.push(`${name}:${index + 1}: over ${COLUMNS} columns`);
    }
  }
  return faults;
}

/** @param {string} cwd */
export function biome(cwd) {
  const args = [installed("biome"), "ci", "--error-on-warnings", "--max-diagnostics=100", "."];
  return listed(complaint(process.execPath, args, { cwd }));
}

/** Runs each tsconfig.json, and finds any source that is in none. @param {string} cwd */
export function types(cwd) {
  const faults = [];
  const checked = new Set();
  for (const project of sources(cwd, /(^|\/)tsconfig\.json$/)) {
    const args = [installed("tsc"), "-p", dirname(project)];
    faults.push(...listed(complaint(process.execPath, args, { cwd })));
    const files = output(process.execPath, [...args, "--listFilesOnly"], { cwd }) ?? "";
    for (const file of files.split(/\r?\n/)) checked.add(resolve(cwd, file));
  }
  // Tests in JavaScript have no annotations.
  for (const name of sources(cwd, /\.m?ts$|^(?!tests\/).*\.m?js$/)) {
    if (!checked.has(resolve(cwd, name))) faults.push(`${name}: no tsconfig.json includes it`);
  }
  return faults;
}
