// Running programs and finding them, the same way on Linux, macOS and Windows.
import { execFile, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { constants, homedir, setPriority } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {Record<string, string | undefined>} Env */
/** @typedef {{ env?: Env, cwd?: string }} Options */

export const root = resolve(dirname(fileURLToPath(import.meta.url)), "../..");
/** Real saves and specifications, which are not part of the project. */
export const shared = process.env.SAVELENS_SHARED ?? resolve(root, "../shared");
export const hasCorpus = existsSync(join(shared, "corpus/manifest.tsv"));
export const isWindows = process.platform === "win32";
export const isRoot = process.getuid?.() === 0;

const userCache =
  process.env.XDG_CACHE_HOME ?? process.env.LOCALAPPDATA ?? join(homedir(), ".cache");
/** Where tools go that outlive a checkout. */
export const cache = process.env.SAVELENS_CACHE ?? join(userCache, "savelens");

/** Progress goes to standard error, which keeps `npm pack --json` parseable. @param {string} message */
export function say(message) {
  console.error(`savelens: ${message}`);
}

/** @param {string} message @returns {never} */
export function fail(message) {
  say(message);
  process.exit(1);
}

/** @param {Options} options */
function processOptions({ env, cwd = root }) {
  return { cwd, env: { ...process.env, ...env }, maxBuffer: Number.POSITIVE_INFINITY };
}

/** @param {string} program @param {string[]} args @param {Options} options @param {import("node:child_process").StdioOptions} stdio */
function spawn(program, args, options, stdio) {
  return spawnSync(program, args, { ...processOptions(options), stdio, encoding: "utf8" });
}

/** Runs a program, and ends the script if it fails. @param {string} program @param {string[]} args @param {Options} options */
export function run(program, args, options = {}) {
  const result = spawn(program, args, options, "inherit");
  if (result.status !== 0)
    fail(`${[program, ...args].join(" ")} failed. ${result.error?.message ?? ""}`);
}

/**
 * Runs a program. Returns all that it said if it fails, and otherwise undefined.
 * @param {string} program @param {string[]} args @param {Options} options
 */
export function complaint(program, args, options = {}) {
  const result = spawn(program, args, options, "pipe");
  if (result.status === 0) return undefined;
  return result.error?.message ?? `${result.stdout}${result.stderr}`.trim();
}

/**
 * `run`, with the program's output kept off the screen unless it fails.
 * @param {string} program @param {string[]} args @param {Options} options
 */
export function runQuietly(program, args, options = {}) {
  const said = complaint(program, args, options);
  if (said !== undefined) fail(`${[program, ...args].join(" ")} failed:\n${said}`);
}

/**
 * `runQuietly`, while the script goes on. What is `isSpare` leaves the processors to other work.
 * @param {string} program @param {string[]} args @param {Options & { isSpare?: boolean }} options
 * @returns {Promise<void>}
 */
export function runBeside(program, args, options = {}) {
  return new Promise((resolve) => {
    const { pid } = execFile(program, args, processOptions(options), (error) => {
      if (error) fail(error.message);
      resolve();
    });
    if (options.isSpare && pid) setPriority(pid, constants.priority.PRIORITY_LOW);
  });
}

/** A program's output, or undefined if it fails. @param {string} program @param {string[]} args @param {Options} options */
export function output(program, args, options = {}) {
  const result = spawn(program, args, options, "pipe");
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/** Runs npm. Windows cannot spawn `npm.cmd` without a shell. @param {string[]} args @param {Options} options */
export function npm(args, options = {}) {
  const cli = process.env.npm_execpath;
  if (cli?.endsWith("npm-cli.js")) run(process.execPath, [cli, ...args], options);
  else if (isWindows) run("cmd", ["/c", "npm", ...args], options);
  else run("npm", args, options);
}

/** Runs a command that an installed npm package provides. @param {string} command @param {string[]} args @param {Options} options */
export function npx(command, args, options = {}) {
  npm(["exec", "--no", "--", command, ...args], options);
}

/** A program's file name on this system. @param {string} name */
export function executable(name) {
  return isWindows ? `${name}.exe` : name;
}

/** The first of these programs that is on PATH. @param {string[]} names */
export function which(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const files = names.flatMap((name) => folders.map((folder) => join(folder, executable(name))));
  return files.find((file) => existsSync(file));
}

/** Every file at or below a path. @param {string} path @returns {string[]} */
export function filesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

/** A hash of the contents of files and folders. @param {string[]} paths */
export function fingerprint(paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesIn)) hash.update(readFileSync(file));
  return hash.digest("hex").slice(0, 16);
}

/** A file that tells whether work was done for these inputs. @param {string} file @param {string[]} inputs */
export function stampOf(file, inputs) {
  const wanted = fingerprint(inputs);
  return {
    isCurrent: existsSync(file) && readFileSync(file, "utf8") === wanted,
    write() {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, wanted);
    },
  };
}
