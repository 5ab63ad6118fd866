// The user's lenses in IndexedDB: one record a lens, by id. Where storage is blocked, nothing is kept.
import { type IDBPDatabase, openDB } from "idb";

// Released pages use the same database, so its name, version and store stay as they are.
const DATABASE = "savelens-lenses";
const STORE = "lenses";

export interface StoredLens {
  id: string;
  /** Its file's name. */
  name: string;
  text: string;
}

async function withDatabase<T>(use: (database: IDBPDatabase) => Promise<T>) {
  let database: IDBPDatabase | undefined;
  try {
    database = await openDB(DATABASE, 1, {
      upgrade: (created) => created.createObjectStore(STORE, { keyPath: "id" }),
    });
    return await use(database);
  } catch {
    return undefined;
  } finally {
    database?.close();
  }
}

export async function rememberedLenses(): Promise<StoredLens[]> {
  return (await withDatabase((database) => database.getAll(STORE))) ?? [];
}

/**
 * Stores what `change` makes of the stored lens, in one transaction, so that another tab's change
 * is not lost. Returns what was stored, or nothing if storage is blocked.
 */
export function updateLens(
  id: string,
  change: (stored: StoredLens | undefined) => StoredLens,
): Promise<StoredLens | undefined> {
  return withDatabase(async (database) => {
    const { store, done } = database.transaction(STORE, "readwrite");
    const lens = change(await store.get(id));
    await Promise.all([store.put(lens), done]);
    return lens;
  });
}

export async function forgetLens(id: string): Promise<void> {
  await withDatabase((database) => database.delete(STORE, id));
}
