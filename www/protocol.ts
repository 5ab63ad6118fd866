// What the page and its worker say to each other.
import type { Code, CompanionKind, Info, Save } from "../pkg/src/index.ts";
import type { Questions } from "./questions/index.ts";

/** An error as plain data, since a thrown one loses its fields between threads. */
export interface Failure {
  code: Code | "crashed" | "cancelled" | "network";
  message: string;
  reason: string;
  path?: string;
  offset?: number;
}

export type Outcome<T> = { value: T } | { failure: Failure };

export function fail(code: Failure["code"], message: string): Failure {
  return { code, message, reason: message };
}

export function asFailure(error: unknown): Failure {
  const {
    code,
    message = `${error}`,
    reason = message,
    path,
    offset,
  } = Object(error) as Partial<Failure>;
  // A DOMException has a code too, but a numeric one.
  return { code: typeof code === "string" ? code : "unsupported", message, reason, path, offset };
}

/** A file, with its place in the folder or zip that it came from. */
export interface Entry {
  path: string;
  blob: Blob;
  modified: number;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** A save among several files. */
export interface Listed {
  entry: Entry;
  game: string | null;
  format: string;
  title: string | null;
  date: string;
  thumbnail: Blob | undefined;
  /** Whether it only describes the saves beside it. */
  isCaption: boolean;
  companions: Entry[];
}

export interface Survey {
  saves: Listed[];
  /** Name lists and the like, which may also serve a save that is open already. */
  companions: Entry[];
  skipped: { path: string; failure: Failure }[];
}

type Call<Names extends keyof Save> = {
  [Name in Names]: { name: Name; args: Parameters<Save[Name]> };
}[Names];

export type EditName =
  | "set"
  | "setTyped"
  | "insert"
  | "duplicate"
  | "remove"
  | "reset"
  | "run"
  | "importNode"
  | "revert"
  | "undo"
  | "redo"
  | "attach";

/** A change to the open save. The page keeps these, to make the same save again in a new worker. */
export type Command = Call<EditName>;

/** The methods that change nothing: all of the package's but these, and the views' own questions. */
export type Reads = Omit<Save, EditName | "free" | "searchInSteps" | "writeJson"> &
  Pick<Questions, keyof Questions>;

export type ReadName = Exclude<keyof Reads, symbol>;

export interface State {
  info: Info;
  missingPartner: string | null;
}

export interface Applied extends State {
  /** Warnings, or what came of attaching a file. */
  remarks: string[];
  attached?: CompanionKind;
}

export interface Opened extends State {
  /** Whether the file was an exported document, and the save has been made from it. */
  fromDocument: boolean;
}

export interface Written {
  file: Blob;
  partner: Blob | undefined;
  lacksPartner: boolean;
  warnings: string[];
}
