// The types that cross between the page and its worker, all of them plain data, and helpers for
// errors and paths that both sides use.
import type {
  Attached,
  Change,
  Code,
  CompanionKind,
  Info,
  Problem,
  RelatedFiles,
  Save,
  Table,
} from "../pkg/src/index.ts";
import type { NamedFile, Store } from "../pkg/src/store.ts";
import type { Questions } from "./questions/index.ts";

/** An error as plain data, since a thrown one loses its fields between threads. */
export interface Failure {
  code: Code | "crashed" | "cancelled" | "network";
  message: string;
  reason: string;
  path?: string;
  offset?: number;
  /** Whether a part of Savelens itself did not load, so that no file is to blame. */
  isOurs?: boolean;
  /** Whether the message starts with the name of its file. */
  namesFile?: boolean;
  /** The worker's call that failed, such as `write` or `apply set`. */
  call?: string;
  /** Whether that call was about the open save, and no other file. */
  isOfOpenSave?: boolean;
  /** The format that a file was taken for before it failed to open. */
  format?: string;
}

/** The most files that a folder or a zip may have. */
export const MOST_FILES = 10_000;

export type Outcome<T> = { value: T } | { failure: Failure };

export function fail(code: Failure["code"], message: string): Failure {
  return { code, message, reason: message };
}

/** Whether a file that failed to open in this way may be a save that has been damaged. */
export function mayBeDamage({ code }: Failure): boolean {
  return ["truncated", "corrupt", "syntax", "limit", "unrecognised"].includes(code);
}

/** Whether a file that failed to open in this way is one that no format reads. */
export function isOfNoFormat({ code, isOurs }: Failure): boolean {
  return !isOurs && (code === "unrecognised" || code === "unsupported");
}

export function asFailure(error: unknown): Failure {
  const {
    code,
    message = `${error}`,
    reason = message,
    path,
    offset,
    isOurs,
    call,
    isOfOpenSave,
    format,
  } = Object(error) as Partial<Failure>;
  // A DOMException has a code too, but a numeric one.
  const ownCode = typeof code === "string" ? code : "unsupported";
  const origin = {
    ...(isOurs && { isOurs }),
    ...(call && { call, isOfOpenSave }),
    ...(format && { format }),
  };
  return { code: ownCode, message, reason, path, offset, ...origin };
}

/** A file, with its place in the folder, zip or store that it came from. */
export interface Entry {
  path: string;
  blob: Blob;
  modified: number;
  /** Why it could not be read, in which case `blob` is empty. */
  failure?: Failure;
  /** The store that it is in. `path` is then its name there. */
  store?: GamePass;
  /** For a file that the user has added to a store: that store's id. */
  addedTo?: string;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** A path up to and with its last `/`. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

/** A path as it may be shown. The account id in a store's name identifies a person. */
export function shownPath(path: string): string {
  return path.replace(/[0-9a-f]{16}(?=_[0-9a-f]{32})/gi, "account");
}

/** A time in milliseconds since 1970 as a save's summary would give it, on the reader's clock. */
export function localDate(time: number): string | null {
  const millisecondsPerMinute = 60_000;
  const date = new Date(time - new Date(time).getTimezoneOffset() * millisecondsPerMinute);
  if (time <= 0 || Number.isNaN(date.getTime())) return null;
  return date.toISOString().replace(/T(.*)\..*/, " $1");
}

/** Whether a file starts as a zip does: with a member, the end of its directory, or a split. */
export async function isZip({ blob }: Entry): Promise<boolean> {
  try {
    return ["PK\x03\x04", "PK\x05\x06", "PK\x07\x08"].includes(await blob.slice(0, 4).text());
  } catch {
    // Whoever reads it next will tell the cause.
    return false;
  }
}

export function unreadable(error: unknown): Failure {
  const isGone = error instanceof DOMException && error.name === "NotFoundError";
  return fail(
    "not-found",
    isGone
      ? "the file could not be read; it has moved since it was chosen, or may not be opened"
      : "the file could not be read; a running game may have locked or changed it",
  );
}

export interface GamePass extends Store {
  /** The path of its folder, which tells it from the other stores of a drop. */
  id: string;
}

/** A save among several files. */
export interface ListedSave {
  entry: Entry;
  game: string | null;
  format: string;
  title: string | null;
  /** As `2024-01-31 18:05:00`. A console whose clock was never set gives none. */
  date: string | null;
  thumbnail: Blob | undefined;
  /** The name of its folder, where that tells it from the game's other saves. */
  slot: string | null;
  /** Whether it only describes the saves beside it. */
  isCaption: boolean;
  /** Whether it is a caption, settings, a backup or the like, which a list puts last. */
  isMinor: boolean;
  /** Whether it is a minor file that a known game keeps unlocks or a profile in. */
  isProfile: boolean;
  isDamaged: boolean;
  /** Whether it is the latest of its game's several saves. */
  isNewest: boolean;
  companions: Entry[];
  /** The title of the lens that is for it, if Savelens has no such game. */
  lensTitle?: string;
  /** For a save whose lens asks for other files: those that it has. They are not listed apart. */
  members?: Entry[];
}

export interface Skipped {
  entry: Entry;
  failure: Failure;
  /** Whether the file could not be got at, so that nothing is known of what it holds. */
  isUnread: boolean;
}

export interface SaveList {
  /** Every file, with zips and stores unpacked. */
  files: Entry[];
  saves: ListedSave[];
  /** Name lists and the like, which may also serve a save that is open already. */
  companions: Entry[];
  skipped: Skipped[];
  stores: GamePass[];
  /** The saves that are damaged, whether or not they open. Backups are not among them. */
  damaged: Entry[];
}

/** A copy of a damaged save that is whole. */
export interface WholeCopy {
  entry: Entry;
  /** A backup beside the save, another of the game's slots, or a kept original. */
  source: "backup" | "slot" | "kept";
  title: string | null;
  /** The game's date, or else the file's. */
  date: string | null;
  /** From the damaged save to the copy, if the damaged one can be read. */
  differences: { first: Change[]; count: number; isAll: boolean } | undefined;
}

/** Steam files, as they would be in a store. */
export interface Additions {
  files: Entry[];
  leftOut: Omit<Skipped, "isUnread">[];
}

type Call<Names extends keyof Save> = {
  [Name in Names]: { name: Name; args: Parameters<Save[Name]> };
}[Names];

export type EditName =
  | "apply"
  | "applyEach"
  | "set"
  | "setTyped"
  | "insert"
  | "duplicate"
  | "remove"
  | "reset"
  | "run"
  | "importNode"
  | "importPayload"
  | "readAs"
  | "revert"
  | "undo"
  | "redo"
  | "attach"
  | "attachFile";

/** A change to the open save: a method of `Save`, and its arguments. */
export type Command = Call<EditName>;

/** A command in the replay log. An argument that was bytes is a `Blob` here. */
export interface LogEntry {
  name: EditName;
  args: unknown[];
  /** For an attached file. It is `waiting` until the file that it needs has come. */
  companion?: { path: string; kind: CompanionKind | "waiting" };
}

/** Whether it adds a lens or a file to the save, which is no edit. */
export function isAttachment({ name }: Pick<LogEntry, "name">): boolean {
  return name === "attach" || name === "attachFile";
}

/** All that it takes to make an edited save again. */
export interface Replay {
  name: string;
  original: Blob;
  /** The files without which it cannot be opened. */
  needed: Blob[];
  asBytes: boolean;
  log: LogEntry[];
}

/** The package's methods that change nothing, and the views' own questions. */
export type Reads = Omit<Save, EditName | "free" | "searchInSteps" | "writeJson"> &
  Pick<Questions, keyof Questions>;

export type ReadName = Exclude<keyof Reads, symbol>;

export interface State {
  info: Info;
  missingPartner: string | null;
  relatedFiles: RelatedFiles[];
}

export interface Remarks {
  /** Warnings, or what came of attaching a file. */
  remarks: string[];
  attached?: Attached;
}

export type Applied = State & Remarks;

export interface Opened extends State {
  /** Whether the file was an exported document, and the save has been made from it. */
  fromDocument: boolean;
  /** The entry of the log that was refused. Neither it nor any after it has been applied. */
  stopped?: { index: number; failure: Failure };
}

export interface Written {
  file: Blob;
  partner: Blob | undefined;
  /** What the game calls the partner of a save of this name. */
  usualPartnerName: string | null;
  lacksPartner: boolean;
  /** The attached files that have changed, by their paths from the save's folder. */
  files: NamedFile[];
  /** The paths from there that no file has any more. */
  removed: string[];
  /** What the user should know, apart from `problems`. */
  warnings: string[];
  problems: Problem[];
  /** Only if it was asked for. */
  report?: EditReport;
}

export interface WriteOptions {
  name: string;
  /** It takes the place of the attached partner, so that the edits made to that are kept. */
  editedPartner?: Blob;
  withReport: boolean;
}

/** What a save's edits did. */
export interface EditReport {
  /** The first few changes in a player's words, and how many there are in all. */
  lines: string[];
  count: number;
  /** A JSON Patch that makes them in another save, if one could be made. */
  patch?: Blob;
}

/** What tells an unedited save from others in a list. */
export interface About {
  /** The id of a built-in game, or else the save's Unreal class, or else its file name. */
  game: string;
  gameTitle: string;
  title: string | null;
  /** As `2024-01-31 18:05:00`. */
  date: string | null;
}

/** A store with an edit in it, and the same store without, each as a zip. */
export interface WrittenStore {
  edited: Blob;
  untouched: Blob;
  warnings: string[];
}

/** Where the editor shows what a mark names: in a row, in a section, or else in the tree. */
export interface MarkPlace {
  title: string;
  section: string | null;
  row: string | null;
  path: string | null;
  isOnMap: boolean;
}

/** The id of a table's row, by its index. */
export function rowId({ id, indexMark }: Table, index: number): string {
  return `${id}/${indexMark}${index}`;
}

/** The index that ends such an id. */
export function rowIndex(id: string): number {
  return Number(/(?:^|\/)#?(\d+)$/.exec(id)?.[1]);
}

/** The name of the folder that a file is in, which is empty for a file that came alone. */
export function folderName(path: string): string {
  return baseName(folderOf(path).slice(0, -1));
}
