// The name lists that the browser remembers. Storage may be blocked, and then nothing is remembered.
import type { Entry } from "./protocol.ts";

const DATABASE = "savelens";
const STORE = "name-lists";

function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function withStore<T>(
  mode: IDBTransactionMode,
  use: (store: IDBObjectStore) => IDBRequest<T>,
): Promise<T | undefined> {
  try {
    const opening = indexedDB.open(DATABASE, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: "path" });
    const database = await settled(opening);
    const request = use(database.transaction(STORE, mode).objectStore(STORE));
    // It closes once the transaction has ended.
    database.close();
    return await settled(request);
  } catch {
    return undefined;
  }
}

export async function rememberedLists(): Promise<Entry[]> {
  return (await withStore<Entry[]>("readonly", (store) => store.getAll())) ?? [];
}

export async function rememberList(list: Entry): Promise<void> {
  await withStore("readwrite", (store) => store.put(list));
}

export async function forgetLists(): Promise<void> {
  await withStore("readwrite", (store) => store.clear());
}
