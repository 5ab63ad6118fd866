#!/usr/bin/env node
// `npx savelens`: runs the command line, compiled to WASI, on the user's files. src/cli/wasi.rs is
// its other half. It must not touch process.stdout, which would make a pipe non-blocking.
import { chmodSync, chownSync, existsSync, readFileSync, statSync } from "node:fs";

// Importing WASI warns that it is experimental, which is nothing that a user can act on.
process.removeAllListeners("warning");
const { WASI } = await import("node:wasi");

const isWindows = process.platform === "win32";
/** WASI's `errno::perm`. */
const NOT_PERMITTED = 63;

/** The host's folders, by the paths that the program sees. */
function mounts() {
  if (!isWindows) return { "/": "/" };
  const drives = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].filter((letter) => existsSync(`${letter}:\\`));
  return Object.fromEntries(drives.map((letter) => [`/${letter}:`, `${letter}:\\`]));
}

/** A path that the program passed, which is relative to the mount. @param {number} at @param {number} length */
function pathAt(at, length) {
  const { buffer } = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
  return `/${Buffer.from(buffer, at >>> 0, length)}`;
}

/** Whether `file` could be given the owner and mode of the one that it replaces. @param {string} file @param {string} replaced */
function keepAttributes(file, replaced) {
  if (!existsSync(replaced)) return true;
  try {
    const [old, fresh] = [statSync(replaced), statSync(file)];
    if (old.uid !== fresh.uid || old.gid !== fresh.gid) chownSync(file, old.uid, old.gid);
    chmodSync(file, old.mode);
    return true;
  } catch {
    return false;
  }
}

const wasi = new WASI({
  version: "preview1",
  args: ["savelens", ...process.argv.slice(2)],
  env: { PWD: process.cwd(), HOST_PLATFORM: process.platform },
  preopens: mounts(),
});
const calls = { ...wasi.wasiImport };
// A save is replaced by renaming a new file over it, and WASI knows no owners or modes.
if (!isWindows) {
  /** @param {[number, number, number, number, number, number]} args */
  calls.path_rename = (...args) => {
    const [, from, fromLength, , to, toLength] = args;
    if (!keepAttributes(pathAt(from, fromLength), pathAt(to, toLength))) return NOT_PERMITTED;
    return wasi.wasiImport.path_rename(...args);
  };
}

const module = await WebAssembly.compile(readFileSync(new URL("savelens.wasm", import.meta.url)));
const instance = await WebAssembly.instantiate(module, { wasi_snapshot_preview1: calls });
process.exitCode = wasi.start(instance);
