// Game Pass stores, and backups in any folder. Files are Blobs, so that only what is needed is read.
import * as core from "savelens-core";
import { mismatch, text } from "./arguments.js";
import { requireLoaded } from "./init.js";
import { failure } from "./values.js";

/** How many bytes each part of a Palworld world has before its data. */
const PART_HEADER = 12;
const PART_MAGIC = "CNK";
const PART_MAGIC_AT = 8;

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
  /** When its container last changed, in milliseconds since 1970, or 0 if no index says. */
  modified: number;
  /** The paths of the blobs that it was joined from. There is nearly always one. */
  parts: string[];
  /** Whether it is a copy that the game keeps and does not load. */
  isBackup: boolean;
  /** Whether the index does not lead to it, so that the Xbox app does not know it. */
  isUnlisted: boolean;
  /** Whether it is a Palworld world, whose first bytes belong to the store. See `forSteam`. */
  hasPartHeader: boolean;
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
  /** What it takes to use them on Steam, for a game where renaming them is not enough. */
  steamNote: string | null;
  /** Whether `containers.index` is there. Without it the game is unknown, and all is read-only. */
  hasIndex: boolean;
  /** Whether `rewriteStore` can add files, for which the game's names must be known. */
  canAdd: boolean;
  files: StoreFile[];
  /** What the store lists and does not hold. */
  missing: { name: string; cause: string }[];
  warnings: string[];
  /** Why no file can be replaced. */
  refusal: string | null;
  /** Every file in the store's folder. */
  folder: StoredFile[];
}

/** A whole copy of a save. */
export interface Backup {
  /** Where it is. To restore it, copy it to the save's own path. */
  path: string;
  /** When the game saved it, as `2024-01-31 18:05:00`, if the game says. */
  date: string | null;
  /** When the file last changed, in milliseconds since 1970, if that is known. */
  modified: number | null;
  /** Whether it is in another of the game's slots, which the game can also load where it is. */
  isOtherSlot: boolean;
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
  return core.locateStores(pathList(paths));
}

/**
 * Reads a store from the files in its folder. It rejects only if the index cannot be read, or there
 * is neither an index nor a blob.
 */
export async function openStore(files: readonly FolderFile[]): Promise<Store> {
  requireLoaded();
  const folder: StoredFile[] = [];
  for (const { path, blob } of folderFiles(files)) {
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

/** The name that a Steam file has in the store, or would have if it were added. */
export function nameInStore(store: Store, path: string): string {
  requireLoaded();
  return core.nameInStore(sources(checkedStore(store).folder), text(path));
}

/** A file's content, or an edited `blob` of it, as Steam wants it: without the store's header. */
export async function forSteam(file: StoreFile, blob: Blob = file?.blob): Promise<Blob> {
  blobLike(blob);
  const hasHeader = file?.hasPartHeader && (await startsWithHeader(blob));
  return hasHeader ? blob.slice(PART_HEADER) : blob;
}

/** The store's files as Steam wants them, without the game's backups, and with these edits. */
export async function steamFiles(
  store: Store,
  edited: readonly NamedFile[] = [],
): Promise<NamedFile[]> {
  const edits = new Map(namedFiles(edited).map(({ name, blob }) => [name, blob]));
  const files: NamedFile[] = [];
  for (const file of checkedStore(store).files) {
    if (file.isBackup) continue;
    files.push({ name: file.name, blob: await forSteam(file, edits.get(file.name)) });
  }
  return files;
}

/**
 * Every file of a new store in which these files are replaced. The index is last. With `add`, a
 * name that the store lacks is added; `nameInStore` gives such names.
 */
export async function rewriteStore(
  store: Store,
  newFiles: readonly NamedFile[],
  options?: { add?: boolean },
): Promise<{ files: FolderFile[]; warnings: string[] }> {
  requireLoaded();
  const folder = sources(checkedStore(store).folder);
  const replacements: NamedFile[] = [];
  for (const file of namedFiles(newFiles)) replacements.push(await forStore(store, file));
  const rewritten: { files: { path: string; content: Content }[]; warnings: string[] } =
    core.rewriteStore(
      folder,
      replacements.map(({ name, blob }) => ({ name, bytes: blob.size })),
      { now: Date.now(), random: [...crypto.getRandomValues(new Uint8Array(16))] },
      options?.add === true,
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

/** Those of `paths` that are named as backups of `path`, such as `.bak` or another slot's. */
export function backupsOf(path: string, paths: readonly string[]): string[] {
  requireLoaded();
  return core.backupsOf(text(path), pathList(paths));
}

/**
 * The newest backup of `path` among `files` that is whole, or `null`. The game's own date decides,
 * and then `modified`, which is by default a `File`'s `lastModified`.
 */
export async function bestBackup(
  path: string,
  files: readonly (FolderFile & { modified?: number })[],
): Promise<Backup | null> {
  requireLoaded();
  const given = listOf(files, "the files");
  const paths = folderFiles(given).map((file) => file.path);
  const byPath = new Map(given.map((file) => [file.path, file]));
  const contents = new Map<string, Uint8Array | undefined>();
  if (core.backupsOf(text(path), paths).length === 0) return null;
  for (const wanted of core.filesForRecovery(path, paths)) {
    const file = byPath.get(wanted);
    if (file) contents.set(wanted, await tryRead(file.blob));
  }
  const modified = (wanted: string): number | undefined => {
    const file = byPath.get(wanted);
    return file?.modified ?? (file?.blob as File | undefined)?.lastModified;
  };
  return core.bestBackup(path, paths, (wanted: string) => contents.get(wanted), modified);
}

/** Palworld refuses a part that has lost its header, so a replacement gets the old one's. */
async function forStore(store: Store, { name, blob }: NamedFile): Promise<NamedFile> {
  const wanted = name.replaceAll("\\", "/").toLowerCase();
  const old = store.files.find((file) => file.name.toLowerCase() === wanted);
  if (
    !old?.hasPartHeader ||
    !(await startsWithHeader(old.blob)) ||
    (await startsWithHeader(blob))
  ) {
    return { name, blob };
  }
  return { name, blob: new Blob([old.blob.slice(0, PART_HEADER), blob]) };
}

async function startsWithHeader(blob: Blob): Promise<boolean> {
  return (await blob.slice(PART_MAGIC_AT, PART_HEADER).text()).startsWith(PART_MAGIC);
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

function listOf<Item>(items: readonly Item[], what: string): Item[] {
  if (typeof items !== "object" || items === null || !(Symbol.iterator in items)) {
    throw mismatch(`${what} as an array`, items);
  }
  return [...items];
}

function pathList(paths: readonly string[]): string[] {
  return listOf(paths, "the paths").map((path) => text(path));
}

function folderFiles(files: readonly FolderFile[]): FolderFile[] {
  return listOf(files, "the files").map((file) => ({
    path: text(file?.path),
    blob: blobLike(file.blob),
  }));
}

function namedFiles(files: readonly NamedFile[]): NamedFile[] {
  return listOf(files, "the files").map((file) => ({
    name: text(file?.name, "a name"),
    blob: blobLike(file.blob),
  }));
}

/** Anything with a size serves, such as a zip's member that is only unpacked when it is read. */
function blobLike(blob: Blob): Blob {
  if (!Number.isSafeInteger(blob?.size) || blob.size < 0) throw mismatch("a Blob or a File", blob);
  return blob;
}

function checkedStore(store: Store): Store {
  if (!Array.isArray(store?.folder) || !Array.isArray(store.files)) {
    throw mismatch("a store, as openStore gives it", store);
  }
  return store;
}
