// Getting files from the user, and handing files back.
import { type Entry, fail } from "./protocol.ts";

const MOST_FILES = 10_000;
const MOST_BYTES = 512 * 2 ** 20;

export function entryOf(blob: Blob, path?: string): Entry {
  const {
    name = "save.sav",
    webkitRelativePath = "",
    lastModified = Date.now(),
  } = blob as Partial<File>;
  return { path: path ?? (webkitRelativePath || name), blob, modified: lastModified };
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

async function collect(entry: FileSystemEntry, found: Entry[]): Promise<void> {
  if (found.length >= MOST_FILES)
    throw fail("limit", `the folder has more than the limit of ${MOST_FILES} files`);
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    found.push(entryOf(file, entry.fullPath.slice(1)));
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return;
    for (const child of batch) await collect(child, found);
  }
}

/** Fetches a file by a plain GET with no credentials. */
export async function fetchEntry(address: string | URL): Promise<Entry> {
  const url = new URL(address, document.baseURI);
  const response = await fetch(url, { credentials: "omit", referrerPolicy: "no-referrer" }).catch(
    () => {
      const cause =
        url.origin === location.origin
          ? "The network may be down."
          : "Its server must allow this site by CORS (Access-Control-Allow-Origin), and this site's Content-Security-Policy must allow that server.";
      throw fail("network", `${url} could not be fetched. ${cause}`);
    },
  );
  if (!response.ok)
    throw fail(
      "network",
      `${url} could not be fetched: the server answered ${response.status}${response.status === 404 ? " (not found)" : ""}`,
    );
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  const write = (piece: Uint8Array<ArrayBuffer>) => {
    size += piece.length;
    if (size > MOST_BYTES) throw fail("limit", `${url} is over the limit of 512 MiB for a file`);
    pieces.push(piece);
  };
  await response.body?.pipeTo(new WritableStream({ write }));
  const name = url.pathname.slice(url.pathname.lastIndexOf("/") + 1) || "save.sav";
  return entryOf(
    new Blob(pieces),
    await (async () => decodeURIComponent(name))().catch(() => name),
  );
}

export function download(blob: Blob, name: string): void {
  // With any other type a browser may add an extension to a name that has none, such as OPTIONS.
  const href = URL.createObjectURL(blob.slice(0, blob.size, "application/octet-stream"));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
