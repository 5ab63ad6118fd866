// The name lists that the browser remembers, in IndexedDB. If storage is blocked, none is.
import { ifBlocked, readAll, withDatabase } from "./database.ts";
import type { Entry } from "./protocol.ts";

const STORE = "name-lists";
const LISTS = { name: "savelens", version: 1, stores: { [STORE]: "path" } };

export function rememberedLists(): Promise<Entry[]> {
  return readAll(LISTS, STORE);
}

export async function rememberList(list: Entry): Promise<void> {
  await withDatabase(LISTS, (database) => database.put(STORE, list)).catch(ifBlocked);
}

export async function forgetLists(): Promise<void> {
  await withDatabase(LISTS, (database) => database.clear(STORE)).catch(ifBlocked);
}
