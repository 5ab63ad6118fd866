// The name lists that the browser remembers, in IndexedDB. If storage is blocked, none is.
import { readAll, withDatabase } from "./database.ts";
import type { Entry } from "./protocol.ts";

const LISTS = { name: "savelens", store: "name-lists", keyPath: "path" };

export function rememberedLists(): Promise<Entry[]> {
  return readAll(LISTS);
}

export async function rememberList(list: Entry): Promise<void> {
  await withDatabase(LISTS, (database) => database.put(LISTS.store, list));
}

export async function forgetLists(): Promise<void> {
  await withDatabase(LISTS, (database) => database.clear(LISTS.store));
}
