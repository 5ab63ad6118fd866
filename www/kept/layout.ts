// The layout of the IndexedDB database `savelens-saves`, version 1.
//
// | Object store | Key | Value |
// | `files` | A file's hash | Its bytes, as a Blob. It stays for as long as a record refers to it |
// | `sessions` | `id` | `KeptSession`: edits that can be resumed |
// | `originals` | `id` | `KeptOriginal`: a file as it was before an edited one was downloaded |
// | `remembered` | `id` | `RememberedSave`: the save that a site's articles read, one for each game |
//
// Every later release must open what this one stores. Add optional members, or raise the version
// and convert the records. tests/documents/kept-saves-version-1.json holds this layout.
import type { DBSchema } from "idb";
import type { DatabaseLayout } from "../database.ts";
import type { About, EditName, LogEntry } from "../protocol.ts";

export const DATABASE: DatabaseLayout = {
  name: "savelens-saves",
  version: 1,
  stores: { files: null, sessions: "id", originals: "id", remembered: "id" },
};

export interface Layout extends DBSchema {
  files: { key: string; value: Blob };
  sessions: { key: string; value: KeptSession };
  originals: { key: string; value: KeptOriginal };
  remembered: { key: string; value: RememberedSave };
}

/** A reference into `files`. */
export interface FileRef {
  hash: string;
  bytes: number;
}

export interface KeptFile extends FileRef {
  path: string;
  /** In milliseconds since 1970, as are all times here. */
  modified: number;
  /** The folder of the Game Pass store that it is in, or has been added to. */
  store: string | null;
}

export interface KeptLogEntry {
  /** A method of the package's `Save`. */
  name: EditName;
  args: ({ value: unknown } | { file: FileRef })[];
  companion: NonNullable<LogEntry["companion"]> | null;
}

export interface KeptCopy {
  file: KeptFile;
  name: string;
  slot: string | null;
  about: About;
  /** Whether it was opened as plain bytes. Absent means no. */
  asBytes?: boolean;
  log: KeptLogEntry[];
  isEdited: boolean;
  downloadedEdits: number;
  /** Absent means none. */
  downloadedPaths?: string[];
}

export interface KeptSession {
  id: string;
  changedAt: number;
  /** The folder, zip or store as it was given. It is empty if only the edited files are kept. */
  given: KeptFile[];
  /** The last is the one to open. */
  copies: KeptCopy[];
  hasUnsavedEdits: boolean;
}

/** What one session changed in an original, as of its last download. */
export interface KeptEdits {
  session: string;
  downloadedAt: number;
  /** The first few changes in a player's words, and how many there are in all. */
  lines: string[];
  count: number;
  /** A JSON Patch that makes them in another save. */
  patch: FileRef | null;
}

export interface KeptOriginal {
  /** The hashes of its files, and its slot and name. */
  id: string;
  /** Its path is the name that the game wants. */
  file: KeptFile;
  partner: KeptFile | null;
  /** The other files of its world, by their paths from its folder. Absent means none. */
  members?: KeptFile[];
  /** The name of the folder that it came in. Absent or empty means that it came alone. */
  folder?: string;
  slot: string | null;
  about: About;
  /** When an edited file was last made from it. */
  keptAt: number;
  /** The latest first. */
  edits: KeptEdits[];
}

export interface RememberedSave {
  /** Its `about.game`. */
  id: string;
  keptAt: number;
  /** Its log has the companions, and those edits that have been downloaded. */
  copy: KeptCopy;
  handle: FileSystemFileHandle | null;
}

export const RECORD_STORES = ["sessions", "originals", "remembered"] as const;

export interface Records {
  sessions: KeptSession[];
  originals: KeptOriginal[];
  remembered: RememberedSave[];
}

export const NO_RECORDS: Records = { sessions: [], originals: [], remembered: [] };

export function filesOfCopy({ file, log }: KeptCopy): FileRef[] {
  return [
    file,
    ...log.flatMap(({ args }) => args.flatMap((arg) => ("file" in arg ? arg.file : []))),
  ];
}

export function filesOfSession({ given, copies }: KeptSession): FileRef[] {
  return [...given, ...copies.flatMap(filesOfCopy)];
}

/** An original and the files that were kept with it. */
export function worldOf({ file, partner, members = [] }: KeptOriginal): KeptFile[] {
  return [file, ...(partner ? [partner] : []), ...members];
}

function filesOfOriginal(original: KeptOriginal): FileRef[] {
  return [...worldOf(original), ...original.edits.flatMap(({ patch }) => patch ?? [])];
}

/** The size of each file that the records refer to, by its hash. */
export function filesOf({ sessions, originals, remembered }: Records): Map<string, number> {
  const refs = [
    ...sessions.flatMap(filesOfSession),
    ...originals.flatMap(filesOfOriginal),
    ...remembered.flatMap(({ copy }) => filesOfCopy(copy)),
  ];
  return new Map(refs.map(({ hash, bytes }) => [hash, bytes]));
}

export function bytesOf(records: Records): number {
  return [...filesOf(records).values()].reduce((sum, bytes) => sum + bytes, 0);
}
