// The JSON document: its types, and its way into the module.
import { jsonText } from "savelens-core";
import { checkValue, isBytes, view } from "./arguments.js";
import type { Bytes, JsonValue } from "./values.js";

/** A whole save as JSON. It survives `JSON.stringify` and `JSON.parse` with no loss. */
export interface SaveDocument {
  savelens: 1;
  format: string;
  game: string | null;
  root: JsonValue;
  [key: string]: JsonValue;
}

/** Bytes that were not decoded, in base64. */
export type RawValue = { raw: string };
/** A long array of numbers, as its little-endian bytes in base64. */
export type PackedValue = { packed: string };
/** A string that is stored in an unusual way. `stored` counts only while it says that text. */
export type StoredText = { text: string; stored: string };
/** One entry of a map. */
export type MapEntry = { key: DocumentValue; value: DocumentValue };

/** The value of an entry. A 64-bit integer, a GUID, an enum's member and a blob are strings. */
export type DocumentValue =
  | null
  | boolean
  | number
  | string
  | RawValue
  | PackedValue
  | StoredText
  | Entry[]
  | MapEntry[]
  | DocumentValue[]
  | { [field: string]: DocumentValue };

/** A named value. The parts of a file that are not properties start with `$`, and have no type. */
export type Entry = {
  name: string;
  type?: string;
  value: DocumentValue;
  /** The position in a fixed-size array, whose elements are properties of one name. */
  index?: number;
  guid?: string;
  structGuid?: string;
  native?: boolean;
  /** How the value is stored, where its type leaves that open. */
  layout?: string;
};

/** A value of a JSON save. Further keys keep its white space and its spelling. */
export type JsonEntry = {
  /** Absent for the root and for an element. */
  name?: string;
  type: string;
  value: JsonEntry[] | DocumentValue;
};

/** How a file was stored. Leave it as it is. */
export type Storage = { [key: string]: JsonValue };

export interface UnrealDocument extends SaveDocument {
  format: "gvas";
  container: string | Storage;
  header: Storage;
  dialect: Storage;
  root: Entry[];
}

export interface JsonSaveDocument extends SaveDocument {
  format: "icarus" | "json";
  text: Storage;
  root: JsonEntry;
}

export interface ScimitarDocument extends SaveDocument {
  format: "scimitar";
  root: Entry[];
}

export interface GameDataDocument extends SaveDocument {
  format: "gamedata";
  layout: Storage;
  root: Entry[];
}

/** A bare Oodle stream, whose content is bytes in base64. */
export interface OodleDocument extends SaveDocument {
  format: "oodle";
  root: string;
}

/** XML, INI, NBT in either byte order, or .NET BinaryFormatter. */
export interface SerialiserDocument extends SaveDocument {
  format: "xml" | "ini" | "nbt" | "nbt-le" | "nrbf";
  root: { value: DocumentValue };
}

/** A file that was opened as bytes, which are in base64. */
export interface BytesDocument extends SaveDocument {
  format: "bytes";
  root: string;
}

/** For reading only: `write` refuses it. */
export interface BymlDocument extends SaveDocument {
  format: "byml";
}

/** What `parse` gives. Its `format` tells which of these it is. */
export type ParsedDocument =
  | UnrealDocument
  | JsonSaveDocument
  | ScimitarDocument
  | GameDataDocument
  | OodleDocument
  | SerialiserDocument
  | BytesDocument
  | BymlDocument;

/** The engine spells all but the few values that it would change, which the module does. */
function documentText(value: unknown): string {
  if (checkValue(value)) return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return jsonText(value);
  if (Array.isArray(value)) return `[${value.map(documentText).join()}]`;
  const members = Object.entries(value).map(
    ([key, member]) => `${JSON.stringify(key)}:${documentText(member)}`,
  );
  return `{${members.join()}}`;
}

export function documentBytes(document: SaveDocument | JsonValue | Bytes): Uint8Array {
  if (isBytes(document)) return view(document);
  return new TextEncoder().encode(typeof document === "string" ? document : documentText(document));
}
