// Zips and folders for the tests, made and read without the page's own library.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { crc32, deflateRawSync, inflateRawSync } from "node:zlib";
import { button, downloads } from "../support/page.mjs";

export const STORED = 0;
export const DEFLATE = 8;
export const DEFLATE64 = 9;
const IN_ZIP64 = 0xffffffff;
const UTF8_NAME = 0x800;
const NEW_YEAR_2024 = 0x58210000;

const shorts = (...numbers) => Buffer.from(Uint16Array.from(numbers).buffer);
const words = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
const longs = (...numbers) => Buffer.from(BigUint64Array.from(numbers, BigInt).buffer);

/** Two stored blocks around one match, whose length has the 16 extra bits of Deflate64 alone. */
function deflate64(bytes) {
  const split = bytes.indexOf(Buffer.alloc(4)) + 1;
  const stored = (data) => Buffer.concat([shorts(data.length, ~data.length), data]);
  const bits = [
    "0 10", // Not the last block; fixed codes
    "11000101 0000000000000000", // Code 285: a length of 3 + 0
    "00000 0000000", // A distance of 1; the end of the block
    "1 00", // The last block; stored
  ]
    .join("")
    .replaceAll(" ", "");
  const packed = bits.match(/.{1,8}/g).map((byte) => parseInt([...byte].reverse().join(""), 2));
  return Buffer.concat([
    Buffer.of(0),
    stored(bytes.subarray(0, split)),
    Buffer.from(packed),
    stored(bytes.subarray(split + 3)),
  ]);
}

/**
 * A zip to drop. A file is its bytes, or `{ bytes }` with any of `method`, `crc`, `size`, `flags`
 * and `rawName` for its headers.
 */
export function zip(files, { name = "backup.zip", isZip64 = false } = {}) {
  let body = Buffer.alloc(0);
  let directory = Buffer.alloc(0);
  for (const [path, file] of Object.entries(files)) {
    const member = file.bytes ? file : { bytes: file };
    const { bytes, method = DEFLATE, crc = crc32(bytes), size = bytes.length } = member;
    const { flags = UTF8_NAME, rawName = Buffer.from(path) } = member;
    const pack = { [DEFLATE]: deflateRawSync, [DEFLATE64]: deflate64 }[method];
    const data = pack ? pack(bytes) : bytes;
    const sizes = isZip64 ? words(IN_ZIP64, IN_ZIP64) : words(data.length, size);
    const extra = Buffer.concat(isZip64 ? [shorts(1, 16), longs(size, data.length)] : []);
    const lengths = shorts(rawName.length, extra.length);
    const common = [shorts(45, flags, method), words(NEW_YEAR_2024, crc), sizes, lengths];
    const place = [Buffer.alloc(10), words(body.length), rawName, extra];
    directory = Buffer.concat([directory, words(0x02014b50), shorts(45), ...common, ...place]);
    body = Buffer.concat([body, words(0x04034b50), ...common, rawName, extra, data]);
  }
  const count = Object.keys(files).length;
  const end64 = [
    ...[words(0x06064b50), longs(44), shorts(45, 45), words(0, 0)],
    longs(count, count, directory.length, body.length),
    ...[words(0x07064b50, 0), longs(body.length + directory.length), words(1)],
  ];
  const end = [
    words(0x06054b50, 0),
    shorts(count, count),
    words(directory.length, isZip64 ? IN_ZIP64 : body.length),
    shorts(0),
  ];
  return { name, bytes: Buffer.concat([body, directory, ...(isZip64 ? end64 : []), ...end]) };
}

/** The files of a plain zip with no comment, by path. */
export function unzip(bytes) {
  const end = bytes.length - 22;
  const files = {};
  let at = bytes.readUInt32LE(end + 16);
  for (let left = bytes.readUInt16LE(end + 10); left > 0; left -= 1) {
    const short = (field) => bytes.readUInt16LE(at + field);
    const word = (field) => bytes.readUInt32LE(at + field);
    const path = bytes.toString("utf8", at + 46, at + 46 + short(28));
    const local = word(42);
    const start = local + 30 + bytes.readUInt16LE(local + 26) + bytes.readUInt16LE(local + 28);
    const data = bytes.subarray(start, start + word(20));
    files[path] = short(10) === STORED ? data : inflateRawSync(data);
    if (crc32(files[path]) !== word(16)) throw new Error(`${path} has a wrong checksum`);
    at += 46 + short(28) + short(30) + short(32);
  }
  return files;
}

export function readFolder(folder) {
  const files = {};
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile()) files[relative(folder, path).replaceAll("\\", "/")] = readFileSync(path);
  }
  return files;
}

export function writeFolder(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [path, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

export function below(folder, files) {
  return Object.fromEntries(
    Object.entries(files).map(([path, bytes]) => [`${folder}/${path}`, bytes]),
  );
}

/** The one file that a click on this button downloads. */
export async function fetched(page, scope, label) {
  const [file] = await downloads(page, () => button(scope, label).click());
  return file;
}

/** Drags a folder of the disk into Chromium. */
export async function dropFolder(page, folder) {
  await page.locator("save-lens .app").waitFor();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, x: 180, y: 250, data });
}
