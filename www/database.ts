// Opens an IndexedDB database of one store for the length of a task. Where the browser blocks or
// refuses storage, the task gives nothing.
import { type IDBPDatabase, openDB } from "idb";

/** Released pages open the same databases, so a layout never changes. */
export interface DatabaseLayout {
  name: string;
  store: string;
  keyPath: string | string[];
}

export async function withDatabase<T>(
  { name, store, keyPath }: DatabaseLayout,
  task: (database: IDBPDatabase) => Promise<T>,
): Promise<T | undefined> {
  let database: IDBPDatabase | undefined;
  try {
    database = await openDB(name, 1, {
      upgrade: (created) => created.createObjectStore(store, { keyPath }),
    });
    return await task(database);
  } catch {
    return undefined;
  } finally {
    database?.close();
  }
}

/** Firefox before 126 cannot tell, and is taken to have it. */
export async function hasDatabase(name: string): Promise<boolean> {
  const databases = await indexedDB.databases?.();
  return databases?.some((database) => database.name === name) ?? true;
}

/** Every record. Unlike opening the database, it leaves no empty one behind. */
export async function readAll<T>(layout: DatabaseLayout): Promise<T[]> {
  if (!(await hasDatabase(layout.name).catch(() => false))) return [];
  return (await withDatabase(layout, (database) => database.getAll(layout.store))) ?? [];
}
