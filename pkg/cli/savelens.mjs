#!/usr/bin/env node
// `npx savelens`: runs the command line, compiled to WASI, on the user's files. src/cli/wasi.rs is
// its other half. It must not touch process.stdout, which would make a pipe non-blocking.
import { chmodSync, chownSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";

// With V8's fast calls, Node 20's WASI crashes now and then on a large save.
setFlagsFromString("--no-turbo-fast-api-calls");
// Importing WASI warns that it is experimental, which is nothing that a user can act on.
process.removeAllListeners("warning");
const { WASI } = await import("node:wasi");

/** Numbers of WASI preview 1. */
const ERRNO = { success: 0, io: 29, notPermitted: 63 };
const FILE_TYPE = { unknown: 0, directory: 3, file: 4, link: 7 };
const FIRST_MOUNT_FD = 3;
const DIRENT_BYTES = 24;

const isWindows = process.platform === "win32";

/** The host's folders, by the paths that the program sees. */
function mounts() {
  if (!isWindows) return { "/": "/" };
  const drives = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].filter((letter) => existsSync(`${letter}:\\`));
  return Object.fromEntries(drives.map((letter) => [`/${letter}:`, `${letter}:\\`]));
}

const preopens = mounts();
const wasi = new WASI({
  version: "preview1",
  args: ["savelens", ...process.argv.slice(2)],
  env: { PWD: process.cwd(), HOST_PLATFORM: process.platform },
  preopens,
});

/** The host's path of each open descriptor. */
const opened = new Map(
  Object.values(preopens).map((path, index) => [FIRST_MOUNT_FD + index, path]),
);
/** Each folder's entries as they were when its reading began. @type {Map<number, Buffer[]>} */
const listings = new Map();

/** @param {number} at @param {number} length */
function memory(at, length) {
  const { buffer } = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
  return Buffer.from(buffer, at >>> 0, length);
}

/** @param {number} folder a descriptor @param {number} at @param {number} length */
function hostPath(folder, at, length) {
  return join(opened.get(folder) ?? "", memory(at, length).toString());
}

/** @param {[number, number, number, number, number, bigint, bigint, number, number]} args */
function openAndRemember(...args) {
  const [folder, , at, length, , , , , resultAt] = args;
  const errno = wasi.wasiImport.path_open(...args);
  if (errno === ERRNO.success)
    opened.set(memory(resultAt, 4).readUInt32LE(), hostPath(folder, at, length));
  return errno;
}

/**
 * A save is replaced by renaming a new file over it, and WASI knows no owners or modes.
 * @param {[number, number, number, number, number, number]} args
 */
function renameKeepingAttributes(...args) {
  const file = hostPath(args[0], args[1], args[2]);
  const replaced = hostPath(args[3], args[4], args[5]);
  try {
    const [fresh, old] = [statSync(file), statSync(replaced, { throwIfNoEntry: false })];
    if (old && (old.uid !== fresh.uid || old.gid !== fresh.gid)) chownSync(file, old.uid, old.gid);
    if (old) chmodSync(file, old.mode);
  } catch {
    return ERRNO.notPermitted;
  }
  return wasi.wasiImport.path_rename(...args);
}

/** @param {import("node:fs").Dirent} entry */
function typeOf(entry) {
  if (entry.isDirectory()) return FILE_TYPE.directory;
  if (entry.isSymbolicLink()) return FILE_TYPE.link;
  return entry.isFile() ? FILE_TYPE.file : FILE_TYPE.unknown;
}

/**
 * The next entry's number, an inode that is not 0, the name's length, the type and the name.
 * @param {import("node:fs").Dirent} entry @param {number} index
 */
function dirent(entry, index) {
  const [head, name] = [Buffer.alloc(DIRENT_BYTES), Buffer.from(entry.name)];
  head.writeBigUInt64LE(BigInt(index + 1), 0);
  head.writeBigUInt64LE(BigInt(index + 1), 8);
  head.writeUInt32LE(name.length, 16);
  head.writeUInt8(typeOf(entry), 20);
  return Buffer.concat([head, name]);
}

/**
 * Node 20's WASI cannot list a folder on Windows. A full buffer makes the caller ask for more.
 * @param {number} fd @param {number} at @param {number} length @param {bigint} first @param {number} usedAt
 */
function readFolder(fd, at, length, first, usedAt) {
  try {
    if (first === 0n)
      listings.set(fd, readdirSync(opened.get(fd) ?? "", { withFileTypes: true }).map(dirent));
    const entries = listings.get(fd)?.slice(Number(first)) ?? [];
    const used = Buffer.concat(entries).copy(memory(at, length));
    memory(usedAt, 4).writeUInt32LE(used);
    return ERRNO.success;
  } catch {
    return ERRNO.io;
  }
}

// The same on every system, so that a test on one runs them all.
const calls = {
  ...wasi.wasiImport,
  path_open: openAndRemember,
  path_rename: renameKeepingAttributes,
  fd_readdir: readFolder,
};
const module = await WebAssembly.compile(readFileSync(new URL("savelens.wasm", import.meta.url)));
const instance = await WebAssembly.instantiate(module, { wasi_snapshot_preview1: calls });
process.exitCode = wasi.start(instance);
