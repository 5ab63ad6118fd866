// Decides which of some Steam files can be added to a Game Pass store, and under which names.
import { nameInStore } from "../../pkg/src/store.ts";
import {
  type Additions,
  baseName,
  type Entry,
  fail,
  folderOf,
  type GamePass,
} from "../protocol.ts";
import { openFile, readBlob } from "./read.ts";
import { failureOfFile } from "./save-list.ts";

/** Returns the name of the file that must be added with it, if there is one. */
async function check(blob: Blob, name: string, game: string | null): Promise<string | null> {
  const save = await openFile(blob);
  try {
    const info = save.info();
    if (game !== null && info.game !== game) throw fail("invalid-value", "it is of another game");
    if (info.damaged) throw fail("corrupt", "it is damaged");
    return save.partnerName(baseName(name));
  } finally {
    save.free();
  }
}

/** `game` is that of the store's own saves, where it is known. */
export async function planAdditions(
  store: GamePass,
  game: string | null,
  entries: Entry[],
): Promise<Additions> {
  const leftOut: Additions["leftOut"] = [];
  const named: { entry: Entry; partner: string | null }[] = [];
  for (const entry of entries) {
    try {
      const path = nameInStore(store, entry.path);
      if (named.some((other) => other.entry.path === path))
        throw fail("invalid-value", `another file is to be ${path}`);
      const blob = new Blob([await readBlob(entry.blob)]);
      const partner = await check(blob, path, game);
      named.push({ entry: { ...entry, path, blob, addedTo: store.id }, partner });
    } catch (error) {
      leftOut.push({ entry, failure: failureOfFile(error) });
    }
  }
  const files: Entry[] = [];
  for (const { entry, partner } of named) {
    const isWhole =
      !partner || named.some((other) => other.entry.path === folderOf(entry.path) + partner);
    if (isWhole) files.push(entry);
    else leftOut.push({ entry, failure: fail("needs-companion", `choose ${partner} with it`) });
  }
  return { files, leftOut };
}
