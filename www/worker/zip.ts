// Reads zips within the same limits as a save, and writes them.
import type { FileEntry } from "@zip.js/zip.js";
import { checkFileSize } from "../../pkg/src/index.ts";
import type { FolderFile } from "../../pkg/src/store.ts";
import { asFailure, type Entry, type Failure, fail, MOST_FILES } from "../protocol.ts";
import { loadZipLibrary } from "./assets.ts";
import { loaded } from "./loading.ts";
import { areEqual } from "./read.ts";

type Library = Awaited<ReturnType<typeof loadZipLibrary>>;

const MOST_BYTES = 2 ** 30;
const METHODS: Record<number, string> = { 12: "bzip2", 14: "LZMA", 93: "Zstandard", 95: "xz" };
const EXTRACT_IT = "extract the zip yourself, and open what is in it";

const library = () => loaded("the part of Savelens that handles zips", loadZipLibrary);

/** A zip's files, by their paths in it. One that cannot be read comes with its `failure`. */
export async function unzip(blob: Blob): Promise<Entry[]> {
  checkFileSize(blob.size);
  const zip = await library();
  const members = await readDirectory(zip, blob);
  if (members.length === 0) throw fail("not-found", "this zip is empty");
  const entries: Entry[] = [];
  for (const member of members) {
    const entry: Entry = {
      path: safePath(member.filename),
      blob: new Blob(),
      modified: member.lastModDate.getTime(),
    };
    try {
      checkFileSize(member.uncompressedSize);
      // The library stops a member that grows past the size that it declared.
      entry.blob = await member.getData(new zip.BlobWriter(), { checkCrc32: true });
    } catch (error) {
      entry.failure = memberFailure(zip, member, error);
    }
    entries.push(entry);
  }
  return entries;
}

async function readDirectory(zip: Library, blob: Blob): Promise<FileEntry[]> {
  // Names are made safe below, so that one bad name does not sink the rest.
  const reader = new zip.ZipReader(new zip.BlobReader(blob), { filenameValidation: "tolerant" });
  const members: FileEntry[] = [];
  try {
    for await (const member of reader.getEntriesGenerator()) {
      // Windows PowerShell ends a folder's name with a backslash, and does not mark it as one.
      const isFile = !member.directory && !member.filename.endsWith("\\");
      if (isFile && !/^__MACOSX[\\/]/.test(member.filename)) members.push(member);
      if (members.length > MOST_FILES) break;
    }
  } catch (error) {
    const { message } = asFailure(error);
    if (message === zip.ERR_SPLIT_ZIP_FILE)
      throw fail("unsupported", `this is one part of a split zip; ${EXTRACT_IT}`);
    if (message === zip.ERR_EOCDR_NOT_FOUND) throw fail("truncated", "this zip is cut off");
    throw fail("corrupt", `this zip is damaged (${message})`);
  }
  if (members.length > MOST_FILES)
    throw fail("limit", `the zip has more than the limit of ${MOST_FILES} files`);
  let total = 0;
  for (const member of members) total += member.uncompressedSize;
  if (total > MOST_BYTES)
    throw fail("limit", "the zip would unpack to more than the limit of 1 GiB");
  return members;
}

function memberFailure(zip: Library, member: FileEntry, error: unknown): Failure {
  const failure = asFailure(error);
  if (failure.code === "limit") return failure;
  if (member.encrypted) return fail("unsupported", `it is encrypted; ${EXTRACT_IT}`);
  if (failure.message === zip.ERR_UNSUPPORTED_COMPRESSION) {
    const method = METHODS[member.compressionMethod] ?? `method ${member.compressionMethod}`;
    return fail("unsupported", `it is packed with ${method}, which is not read; ${EXTRACT_IT}`);
  }
  const causes: Record<string, string> = {
    [zip.ERR_INVALID_CRC32]: "its checksum is wrong",
    [zip.ERR_INVALID_UNCOMPRESSED_SIZE]: "it is not of the size that it declares",
  };
  return fail("corrupt", `it is damaged in the zip: ${causes[failure.message] ?? failure.message}`);
}

/** A name may end up in a zip that we write, where it must not lead out of the folder. */
function safePath(name: string): string {
  const steps = name.split(/[\\/]/).filter((step) => step !== "" && step !== ".");
  const safe = steps.map((step) => step.replace(/^[. ]+$|:/g, "_"));
  return safe.join("/") || "_";
}

/** A zip of these files, read again and compared with them. */
export async function zipOf(files: (FolderFile & { modified?: number })[]): Promise<Blob> {
  const zip = await library();
  const writer = new zip.ZipWriter(new zip.BlobWriter("application/zip"));
  for (const { path, blob, modified = Date.now() } of files) {
    try {
      await writer.add(path, new zip.BlobReader(blob), { lastModDate: new Date(modified) });
    } catch (error) {
      const cause =
        error instanceof DOMException
          ? "could not be read; quit the game, and open the folder again"
          : `could not be packed (${asFailure(error).message})`;
      throw fail("not-found", `the file ${path} ${cause}`);
    }
  }
  const written: Blob = await writer.close();
  const read = new Map((await unzip(written)).map(({ path, blob }) => [path, blob]));
  for (const { path, blob } of files) {
    if (!(await areEqual(blob, read.get(path))))
      throw fail("verification", `${path} did not read back from the zip`);
  }
  return written;
}
