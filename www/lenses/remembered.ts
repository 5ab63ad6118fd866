// The user's lenses in IndexedDB: one record a lens, by id. Where storage is blocked, nothing is kept.
import { ifBlocked, readAll, withDatabase } from "../database.ts";

const STORE = "lenses";
const LENSES_DATABASE = { name: "savelens-lenses", version: 1, stores: { [STORE]: "id" } };

export interface StoredLens {
  id: string;
  /** Its file's name. */
  name: string;
  text: string;
  /** The files of its pictures, by their addresses in the text. */
  pictures?: Record<string, Blob>;
}

export function rememberedLenses(): Promise<StoredLens[]> {
  return readAll(LENSES_DATABASE, STORE);
}

/**
 * Stores what `change` makes of the stored lens, in one transaction, so that another tab's change
 * is not lost. Returns what was stored, or nothing if storage is blocked.
 */
export function updateLens(
  id: string,
  change: (stored: StoredLens | undefined) => StoredLens | undefined,
): Promise<StoredLens | undefined> {
  return withDatabase(LENSES_DATABASE, async (database) => {
    const { store, done } = database.transaction(STORE, "readwrite");
    const lens = change(await store.get(id));
    await Promise.all([lens && store.put(lens), done]);
    return lens;
  }).catch(ifBlocked);
}

export async function forgetLens(id: string): Promise<void> {
  await withDatabase(LENSES_DATABASE, (database) => database.delete(STORE, id)).catch(ifBlocked);
}
