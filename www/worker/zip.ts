// Unpacks a zip within the same limits as a save.
import { BlobReader, type FileEntry, ZipReader } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { checkFileSize } from "../../pkg/src/index.ts";
import { asFailure, type Entry, fail } from "../protocol.ts";

const MOST_BYTES = 2 ** 30;
const MOST_FILES = 10_000;

export async function isZip(blob: Blob): Promise<boolean> {
  return /^PK(?:\u0003\u0004|\u0005\u0006)/.test(await blob.slice(0, 4).text());
}

export async function unzip({ path, blob }: Entry): Promise<Entry[]> {
  checkFileSize(blob.size);
  try {
    const files = await listFiles(blob);
    const entries: Entry[] = [];
    for (const file of files) {
      entries.push({ path: `${path}/${file.filename.replaceAll("\\", "/")}`, blob: await extract(file), modified: file.lastModDate.getTime() });
    }
    return entries;
  } catch (error) {
    const { code, message } = asFailure(error);
    throw code === "limit" ? error : fail("corrupt", `this zip is damaged, encrypted or of an unusual kind (${message}); extract it yourself and open the save`);
  }
}

async function listFiles(blob: Blob): Promise<FileEntry[]> {
  const reader = new ZipReader(new BlobReader(blob), { useWebWorkers: false, checkCrc32: true });
  const files: FileEntry[] = [];
  let total = 0;
  for await (const file of reader.getEntriesGenerator()) {
    if (file.directory || file.filename.startsWith("__MACOSX/")) continue;
    checkFileSize(file.uncompressedSize);
    total += file.uncompressedSize;
    if (total > MOST_BYTES) throw fail("limit", "the zip would unpack to more than the limit of 1 GiB");
    if (files.push(file) > MOST_FILES) throw fail("limit", `the zip has more than the limit of ${MOST_FILES} files`);
  }
  return files;
}

/** The sizes above were only declared, so the data is held to them as it comes. */
async function extract(file: FileEntry): Promise<Blob> {
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  let room = file.uncompressedSize;
  const write = (piece: Uint8Array<ArrayBuffer>) => {
    room -= piece.length;
    if (room < 0) throw new Error(`${file.filename} is larger than it says`);
    pieces.push(piece);
  };
  await file.getData(new WritableStream({ write }));
  return new Blob(pieces);
}
