// Game Pass stores. Files are Blobs here, so that only the small listings need be read.
import * as core from "savelens-core";
import { requireLoaded } from "./init.js";
import { failure } from "./values.js";

/** How many bytes each later part of a Palworld world has before its data. */
const PART_HEADER = 12;

/** A file, and its path below some folder with `/` between the steps. */
export interface FolderFile {
  path: string;
  blob: Blob;
}

/** Content for one of a store's files. */
export interface NamedFile {
  name: string;
  blob: Blob;
}

/** One of the game's files, named as on Steam where that is known, or else `container/blob`. */
export interface StoreFile extends NamedFile {
  /** When its container last changed, in milliseconds since 1970. */
  modified: number;
  /** The paths of the blobs that it was joined from. There is nearly always one. */
  parts: string[];
  /** Whether it is a copy that the game keeps and does not load. */
  isBackup: boolean;
  /** Why it cannot be replaced, apart from the store's own `refusal`. */
  refusal: string | null;
}

/** One account's saves of one game. It is plain data, and can be sent to a worker. */
export interface Store {
  /** The game's title, or else its package's name. */
  title: string;
  /** The game's folder in `%LOCALAPPDATA%\Packages`. */
  package: string;
  /** Where Steam keeps these files, if the game is known. */
  steamFolder: string | null;
  files: StoreFile[];
  /** What the store lists and does not hold. */
  missing: { name: string; cause: string }[];
  warnings: string[];
  /** Why no file can be replaced. */
  refusal: string | null;
  /** Every file in the store's folder. */
  folder: StoredFile[];
}

/** A file in a store's folder, with its content as it was read if it is a listing. */
interface StoredFile extends FolderFile {
  content: Uint8Array | undefined;
}

type Content =
  { from: "kept" } | { from: "replacement"; value: number } | { from: "listing"; value: number[] };

/**
 * Sorts a folder's paths into the folders of stores (each ends in `/`, or is empty) and the paths
 * that belong to none.
 */
export function locateStores(paths: readonly string[]): { stores: string[]; loose: string[] } {
  requireLoaded();
  return core.locateStores([...paths]);
}

/** Reads a store from the files in its folder. It rejects only if the index cannot be read. */
export async function openStore(files: readonly FolderFile[]): Promise<Store> {
  requireLoaded();
  const folder: StoredFile[] = [];
  for (const { path, blob } of files) {
    const content = core.isListing(path) ? await tryRead(blob) : undefined;
    folder.push({ path, blob, content });
  }
  const store: Store = { ...core.openStore(sources(folder)), folder };
  const blobs = new Map(folder.map(({ path, blob }) => [path, blob]));
  for (const file of store.files) {
    const [first = new Blob(), ...later] = file.parts.flatMap((path) => blobs.get(path) ?? []);
    const rest = later.map((part) => part.slice(PART_HEADER));
    file.blob = rest.length === 0 ? first : new Blob([first, ...rest]);
  }
  return store;
}

/** Every file of a new store in which these files are replaced. The index is last. */
export async function rewriteStore(
  store: Store,
  replacements: readonly NamedFile[],
): Promise<{ files: FolderFile[]; warnings: string[] }> {
  requireLoaded();
  const rewritten: { files: { path: string; content: Content }[]; warnings: string[] } =
    core.rewriteStore(
      sources(store.folder),
      replacements.map(({ name, blob }) => ({ name, bytes: blob.size })),
      { now: Date.now(), random: [...crypto.getRandomValues(new Uint8Array(16))] },
    );
  await checkUnchanged(store);
  const blobs = new Map(store.folder.map(({ path, blob }) => [path, blob]));
  const files: FolderFile[] = [];
  for (const { path, content } of rewritten.files) {
    let blob = blobs.get(path);
    if (content.from === "replacement") blob = replacements[content.value]?.blob;
    if (content.from === "listing") blob = new Blob([Uint8Array.from(content.value)]);
    if (!blob) throw failure("verification", `the new store has nothing for ${path}`);
    files.push({ path, blob });
  }
  return { files, warnings: rewritten.warnings };
}

/** A store made from older listings would take back whatever the game has saved since. */
async function checkUnchanged({ folder }: Store): Promise<void> {
  for (const { blob, content } of folder) {
    if (!content) continue;
    const now = await tryRead(blob);
    if (now?.length !== content.length || now.some((byte, at) => byte !== content[at])) {
      throw failure(
        "read-only",
        "the store has changed since it was read; quit the game, and open the folder again",
      );
    }
  }
}

async function tryRead(blob: Blob): Promise<Uint8Array | undefined> {
  try {
    core.checkFileSize(blob.size);
    return new Uint8Array(await blob.arrayBuffer());
  } catch {
    return undefined;
  }
}

function sources(folder: readonly StoredFile[]): object[] {
  return folder.map(({ path, blob, content }) => ({ path, bytes: blob.size, content }));
}
