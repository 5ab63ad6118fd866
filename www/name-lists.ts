// The name lists that the browser remembers, in IndexedDB. If storage is blocked, none is.
// The database `savelens` stays at version 1, so that a page of an earlier release can still open it.
import { type IDBPDatabase, openDB } from "idb";
import type { Entry } from "./protocol.ts";

const LISTS = "name-lists";

async function withDatabase<T>(use: (lists: IDBPDatabase) => Promise<T>): Promise<T | undefined> {
  let database: IDBPDatabase | undefined;
  try {
    database = await openDB("savelens", 1, {
      upgrade: (created) => created.createObjectStore(LISTS, { keyPath: "path" }),
    });
    return await use(database);
  } catch {
    return undefined;
  } finally {
    database?.close();
  }
}

export async function rememberedLists(): Promise<Entry[]> {
  return (await withDatabase((database) => database.getAll(LISTS))) ?? [];
}

export async function rememberList(list: Entry): Promise<void> {
  await withDatabase((database) => database.put(LISTS, list));
}

export async function forgetLists(): Promise<void> {
  await withDatabase((database) => database.clear(LISTS));
}
