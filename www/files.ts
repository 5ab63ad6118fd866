// File input and output: reading dropped files and folders, fetching a URL, and starting a download.
import { baseName, type Entry, fail, MOST_FILES, unreadable } from "./protocol.ts";

const MOST_BYTES = 512 * 2 ** 20;
/** Time enough for any browser to have begun a download. */
const URL_LIFETIME_MS = 60_000;

export function entryOf(blob: Blob, path?: string): Entry {
  const {
    name = "save.sav",
    webkitRelativePath = "",
    lastModified = Date.now(),
  } = blob as Partial<File>;
  return { path: path ?? (webkitRelativePath || name), blob, modified: lastModified };
}

export async function readEntry({ blob, failure }: Entry): Promise<ArrayBuffer> {
  if (failure) throw failure;
  try {
    return await blob.arrayBuffer();
  } catch (error) {
    throw unreadable(error);
  }
}

/** A file as an action's input. */
export function base64Of(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(`${reader.result}`.replace(/^data:[^,]*,?/, ""));
    reader.onerror = () => reject(unreadable(reader.error));
    reader.readAsDataURL(blob);
  });
}

/** The files of a drop, with those in its folders. It must be called during the event. */
export async function droppedEntries({ items }: DataTransfer): Promise<Entry[]> {
  const dropped = [...items].map((item) => ({
    file: item.getAsFile(),
    entry: item.webkitGetAsEntry(),
  }));
  const found: Entry[] = [];
  for (const { file, entry } of dropped) {
    if (entry?.isDirectory) await collect(entry, found);
    else if (file) found.push(entryOf(file));
  }
  return found;
}

/** A handle to the one file of a drop, in Chromium. It must be called during the event. */
export async function droppedHandle({
  items,
}: DataTransfer): Promise<FileSystemFileHandle | undefined> {
  const item = items[0] as { getAsFileSystemHandle?(): Promise<FileSystemHandle | null> };
  if (items.length !== 1 || !isSecureContext) return undefined;
  const handle = await item.getAsFileSystemHandle?.().catch(() => null);
  return handle?.kind === "file" ? (handle as FileSystemFileHandle) : undefined;
}

/** A file or a folder that cannot be read is listed with its cause, and stops nothing. */
async function collect(entry: FileSystemEntry, found: Entry[]): Promise<void> {
  if (found.length >= MOST_FILES)
    throw fail("limit", `the folder has more than the limit of ${MOST_FILES} files`);
  const path = entry.fullPath.slice(1);
  let children: FileSystemEntry[] = [];
  try {
    if (entry.isFile) found.push(entryOf(await fileOf(entry as FileSystemFileEntry), path));
    else children = await childrenOf(entry as FileSystemDirectoryEntry);
  } catch (error) {
    found.push({ ...entryOf(new Blob(), path), failure: unreadable(error) });
  }
  for (const child of children) await collect(child, found);
}

function fileOf(entry: FileSystemFileEntry): Promise<File> {
  return new Promise((resolve, reject) => entry.file(resolve, reject));
}

async function childrenOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const children: FileSystemEntry[] = [];
  while (children.length <= MOST_FILES) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) break;
    children.push(...batch);
  }
  return children;
}

/** Fetches a file by a plain GET with no credentials. */
export async function fetchEntry(address: string | URL): Promise<Entry> {
  const url = new URL(address, document.baseURI);
  const response = await get(url);
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  const write = (piece: Uint8Array<ArrayBuffer>) => {
    size += piece.length;
    if (size > MOST_BYTES) throw fail("limit", `${url} is over the limit of 512 MiB for a file`);
    pieces.push(piece);
  };
  await response.body?.pipeTo(new WritableStream({ write }));
  return entryOf(new Blob(pieces), fileNameOf(url));
}

async function get(url: URL): Promise<Response> {
  let response: Response;
  try {
    response = await fetch(url, { credentials: "omit", referrerPolicy: "no-referrer" });
  } catch {
    const cause =
      url.origin === location.origin
        ? "The network may be down."
        : "Its server must allow this site by CORS (Access-Control-Allow-Origin), " +
          "and this site's Content-Security-Policy must allow that server.";
    throw fail("network", `${url} could not be fetched. ${cause}`);
  }
  if (response.ok) return response;
  const answer = response.status === 404 ? "404 (not found)" : response.status;
  throw fail("network", `${url} could not be fetched: the server answered ${answer}`);
}

function fileNameOf(url: URL): string {
  const name = baseName(url.pathname) || "save.sav";
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** Call it once for a click: WebKit drops a download when another follows it at once. */
export function download(blob: Blob, name: string): void {
  const link = document.createElement("a");
  // With any other type a browser may add an extension to a name that has none, such as OPTIONS.
  link.href = URL.createObjectURL(blob.slice(0, blob.size, "application/octet-stream"));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), URL_LIFETIME_MS);
}
