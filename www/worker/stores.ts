// Game Pass stores: finding them among dropped files, and writing them as zips.
import {
  type FolderFile,
  forSteam,
  locateStores,
  type NamedFile,
  openStore,
  rewriteStore,
  type Store,
  steamFiles,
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
  given: Entry[],
): Promise<{ entries: Entry[]; stores: GamePass[] }> {
  const dropped = given.filter(({ addedTo }) => addedTo === undefined);
  const located = locateStores(dropped.map(({ path }) => path));
  const loose = new Set(located.loose);
  const entries = new Set(dropped.filter(({ path }) => loose.has(path)));
  const stores: GamePass[] = [];
  for (const folder of located.stores) {
    const own = dropped.filter(({ path }) => path.startsWith(folder));
    try {
      const store: GamePass = { ...(await openStore(below(folder, own))), id: folder };
      stores.push(store);
      const added = given.filter(({ addedTo }) => addedTo === folder);
      for (const entry of added) entries.add({ ...entry, store });
      for (const { name, blob, modified } of store.files) {
        if (!added.some(({ path }) => path === name))
          entries.add({ path: name, blob, modified, store });
      }
      const unread = own.filter(({ failure }) => failure);
      for (const entry of unread) entries.add(entry);
      if (unread.length > 0) store.refusal ??= "some of the store's files could not be read";
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) throw error;
      // Its blobs may still open, under their hex names.
      for (const entry of own) {
        const isIndex = folderOf(entry.path) === folder && !loose.has(entry.path);
        entries.add(
          isIndex ? { failure: { ...asFailure(error), namesFile: true }, ...entry } : entry,
        );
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
  const { files, warnings } = await rewriteStore(store, replacements, { add: true });
  const edited = await zipOf(files);
  const reread = await openStore(await unzip(edited));
  const expected = new Map([...store.files, ...replacements].map(({ name, blob }) => [name, blob]));
  for (const [name, blob] of expected) {
    const found = reread.files.find((file) => file.name === name);
    // A Steam file gains the store's header on its way in.
    if (!found || !(await areEqual(await forSteam(found, blob), await forSteam(found))))
      throw fail("verification", `${name} did not read back from the new store`);
  }
  return { edited, untouched: await zipOf(store.folder), warnings };
}

/** The game's files under their Steam names. A backup is left out, unless it has been edited. */
export async function writeSteamFiles(
  store: Store,
  replacements: NamedFile[],
  removed: string[],
): Promise<Blob> {
  const all = await steamFiles(store, replacements);
  const files = all.filter(({ name }) => !removed.includes(name));
  files.push(...replacements.filter(({ name }) => !files.some((file) => file.name === name)));
  const unchanged = store.files.filter(
    (file) => !replacements.some(({ name }) => name === file.name),
  );
  const timeOf = (name: string) =>
    unchanged.find((file) => file.name === name)?.modified || undefined;
  return zipOf(files.map(({ name, blob }) => ({ path: name, blob, modified: timeOf(name) })));
}

/** One file of a store by itself, as Steam wants it. */
export async function alone(store: Store, { name, blob }: NamedFile): Promise<Blob> {
  const file = store.files.find((file) => file.name === name);
  return file ? forSteam(file, blob) : blob;
}
