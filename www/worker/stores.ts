// Game Pass stores: finding them among dropped files, and writing them as zips.
import {
  type FolderFile,
  locateStores,
  type NamedFile,
  openStore,
  rewriteStore,
  type Store,
} from "../../pkg/src/store.ts";
import {
  asFailure,
  type Entry,
  fail,
  folderOf,
  type GamePass,
  type WrittenStore,
} from "../protocol.ts";
import { areEqual } from "./read.ts";
import { unzip, zipOf } from "./zip.ts";

/** Puts each store's files, under their real names, in place of the hex names on the disk. */
export async function unpackStores(
  dropped: Entry[],
): Promise<{ entries: Entry[]; stores: GamePass[] }> {
  const located = locateStores(dropped.map(({ path }) => path));
  const loose = new Set(located.loose);
  const entries = new Set(dropped.filter(({ path }) => loose.has(path)));
  const stores: GamePass[] = [];
  for (const folder of located.stores) {
    const own = dropped.filter(({ path }) => path.startsWith(folder));
    try {
      const store: GamePass = { ...(await openStore(below(folder, own))), id: folder };
      stores.push(store);
      for (const { name, blob, modified } of store.files)
        entries.add({ path: name, blob, modified, store });
      const unread = own.filter(({ failure }) => failure);
      for (const entry of unread) entries.add(entry);
      if (unread.length > 0) store.refusal ??= "some of the store's files could not be read";
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) throw error;
      // Its blobs may still open, under their hex names.
      for (const entry of own) {
        const isIndex = folderOf(entry.path) === folder && !loose.has(entry.path);
        entries.add(isIndex ? { failure: asFailure(error), ...entry } : entry);
      }
    }
  }
  return { entries: [...entries], stores };
}

function below(folder: string, entries: Entry[]): FolderFile[] {
  const readable = entries.filter(({ failure }) => !failure);
  return readable.map(({ path, blob }) => ({ path: path.slice(folder.length), blob }));
}

/** The zips hold the store's content without its folder, whose name has an account's id. */
export async function writeStore(store: Store, replacements: NamedFile[]): Promise<WrittenStore> {
  if (store.refusal) throw fail("read-only", store.refusal);
  const { files, warnings } = await rewriteStore(store, replacements);
  const edited = await zipOf(files);
  const reread = await openStore(await unzip(edited));
  for (const { name, blob } of withReplacements(store, replacements)) {
    const found = reread.files.find((file) => file.name === name);
    if (!(await areEqual(blob, found?.blob)))
      throw fail("verification", `${name} did not read back from the new store`);
  }
  return { edited, untouched: await zipOf(store.folder), warnings };
}

/** The game's files under their real names. Steam has no place for a store's backups. */
export function writeSteamFiles(store: Store, replacements: NamedFile[]): Promise<Blob> {
  const isWanted = (name: string) => replacements.some((file) => file.name === name);
  const files = withReplacements(store, replacements).filter(
    ({ name, isBackup }) => !isBackup || isWanted(name),
  );
  return zipOf(files.map(({ name, blob, modified }) => ({ path: name, blob, modified })));
}

function withReplacements({ files }: Store, replacements: NamedFile[]): Store["files"] {
  return files.map((file) => {
    const replacement = replacements.find(({ name }) => name === file.name);
    return replacement ? { ...file, blob: replacement.blob, modified: Date.now() } : file;
  });
}
