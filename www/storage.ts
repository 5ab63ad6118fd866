// The name lists and lenses that the browser remembers. If storage is blocked, nothing is.
import type { Entry } from "./protocol.ts";

/** Each has a database of its own, so that a page of an earlier release can still open its one. */
interface Kept {
  database: string;
  store: string;
  keyPath: string;
}

const NAME_LISTS: Kept = { database: "savelens", store: "name-lists", keyPath: "path" };
const USERS_LENSES: Kept = { database: "savelens-lenses", store: "lenses", keyPath: "id" };

export interface StoredLens {
  id: string;
  name: string;
  text: string;
}

function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function withStore<T>(
  kept: Kept,
  mode: IDBTransactionMode,
  use: (store: IDBObjectStore) => IDBRequest<T>,
): Promise<T | undefined> {
  try {
    const opening = indexedDB.open(kept.database, 1);
    opening.onupgradeneeded = () =>
      opening.result.createObjectStore(kept.store, { keyPath: kept.keyPath });
    const database = await settled(opening);
    const request = use(database.transaction(kept.store, mode).objectStore(kept.store));
    // It closes once the transaction has ended.
    database.close();
    return await settled(request);
  } catch {
    return undefined;
  }
}

export async function rememberedLists(): Promise<Entry[]> {
  return (await withStore<Entry[]>(NAME_LISTS, "readonly", (store) => store.getAll())) ?? [];
}

export async function rememberList(list: Entry): Promise<void> {
  await withStore(NAME_LISTS, "readwrite", (store) => store.put(list));
}

export async function forgetLists(): Promise<void> {
  await withStore(NAME_LISTS, "readwrite", (store) => store.clear());
}

export async function rememberedLenses(): Promise<StoredLens[]> {
  return (await withStore<StoredLens[]>(USERS_LENSES, "readonly", (store) => store.getAll())) ?? [];
}

export async function rememberLens(lens: StoredLens): Promise<void> {
  await withStore(USERS_LENSES, "readwrite", (store) => store.put(lens));
}

export async function forgetLens(id: string): Promise<void> {
  await withStore(USERS_LENSES, "readwrite", (store) => store.delete(id));
}
