// Reads and writes the kept saves in IndexedDB. Each change is one transaction over all the object
// stores, so two tabs take turns, and a tab that is killed leaves either all of it or none.
import { deleteDB, type IDBPDatabase } from "idb";
import { hasDatabase, withDatabase } from "../database.ts";
import { fail } from "../protocol.ts";
import {
  DATABASE,
  type FileRef,
  filesOf,
  type Layout,
  NO_RECORDS,
  RECORD_STORES,
  type Records,
} from "./layout.ts";

type Database = IDBPDatabase<Layout>;

let channel: BroadcastChannel | undefined;

/** It has a message whenever another tab has changed the records. */
export function changes(): BroadcastChannel {
  channel ??= new BroadcastChannel(DATABASE.name);
  return channel;
}

export async function readRecords(): Promise<Records> {
  // Opening would make an empty database.
  if (!(await hasDatabase(DATABASE.name))) return NO_RECORDS;
  return withDatabase(DATABASE, async (database: Database) => ({
    sessions: await database.getAll("sessions"),
    originals: await database.getAll("originals"),
    remembered: await database.getAll("remembered"),
  }));
}

/** The bytes of these files, by their hashes. */
export function readFiles(refs: FileRef[]): Promise<Map<string, Blob>> {
  return withDatabase(DATABASE, async (database: Database) => {
    const { store } = database.transaction("files");
    const files = new Map<string, Blob>();
    for (const { hash } of refs) {
      const blob = await store.get(hash);
      if (!blob) throw fail("not-found", "this browser no longer keeps it");
      files.set(hash, blob);
    }
    return files;
  });
}

/**
 * Replaces the records by what `change` makes of them, and returns those. It must make a new object
 * of each record that it alters. Files are added from `blobs` and deleted to match the records.
 */
export function changeRecords(
  change: (records: Records) => Records,
  blobs: ReadonlyMap<string, Blob> = new Map(),
): Promise<Records> {
  return withDatabase(DATABASE, async (database: Database) => {
    const transaction = database.transaction(["files", ...RECORD_STORES], "readwrite", {
      durability: "strict",
    });
    const write = async () => {
      const before: Records = {
        sessions: await transaction.objectStore("sessions").getAll(),
        originals: await transaction.objectStore("originals").getAll(),
        remembered: await transaction.objectStore("remembered").getAll(),
      };
      const after = change(before);
      // Files go first, so that a failure can leave no record without its bytes.
      const files = transaction.objectStore("files");
      const stored = await files.getAllKeys();
      const wanted = filesOf(after);
      for (const [hash, blob] of blobs) {
        if (wanted.has(hash) && !stored.includes(hash)) await files.put(blob, hash);
      }
      for (const name of RECORD_STORES) {
        const store = transaction.objectStore(name);
        for (const { id } of before[name]) {
          if (!after[name].some((record) => record.id === id)) await store.delete(id);
        }
        for (const record of after[name]) {
          if (!before[name].some((old) => old === record)) await store.put(record);
        }
      }
      for (const hash of stored) {
        if (!wanted.has(hash)) await files.delete(hash);
      }
      return after;
    };
    const [records] = await Promise.all([write(), transaction.done]);
    changes().postMessage(null);
    return records;
  });
}

export async function deleteDatabase(): Promise<void> {
  await deleteDB(DATABASE.name);
  changes().postMessage(null);
}
