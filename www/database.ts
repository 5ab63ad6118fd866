// Opens an IndexedDB database for the length of a task.
import { type DBSchema, type IDBPDatabase, openDB } from "idb";

/** Released pages open the same databases, so a layout never changes within its version. */
export interface DatabaseLayout {
  name: string;
  version: number;
  /** Each object store's key path, or null if its keys are given apart. */
  stores: Record<string, string | string[] | null>;
}

/** No connection is left open, so that no tab holds up another's upgrade or wipe. */
export async function withDatabase<T, Schema extends DBSchema | unknown = unknown>(
  { name, version, stores }: DatabaseLayout,
  task: (database: IDBPDatabase<Schema>) => Promise<T>,
): Promise<T> {
  const database = await openDB(name, version, {
    upgrade(created) {
      for (const [store, keyPath] of Object.entries(stores))
        created.createObjectStore(store, { keyPath });
    },
  });
  try {
    return await task(database as IDBPDatabase<Schema>);
  } finally {
    database.close();
  }
}

/** For a `catch`, where a browser that blocks or refuses storage is no error. */
export function ifBlocked(): undefined {
  return undefined;
}

/** Firefox before 126 cannot tell, and is taken to have it. */
export async function hasDatabase(name: string): Promise<boolean> {
  const databases = await indexedDB.databases?.();
  return databases?.some((database) => database.name === name) ?? true;
}

/** Every record, or none if storage is blocked. It leaves no empty database behind. */
export async function readAll<T>(layout: DatabaseLayout, store: string): Promise<T[]> {
  try {
    if (!(await hasDatabase(layout.name))) return [];
    return await withDatabase(layout, (database) => database.getAll(store));
  } catch {
    return [];
  }
}
