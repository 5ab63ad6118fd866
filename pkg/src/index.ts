// The package's entry point: its functions, and the classes and types that it exports.
import * as core from "savelens-core";
import { mismatch, type OpenOptions, openOptions, view } from "./arguments.js";
import { documentBytes, type ParsedDocument, type SaveDocument } from "./document.js";
import { init, requireLoaded } from "./init.js";
import { Save } from "./save.js";
import type { GameInfo } from "./types.js";
import type { Bytes, OwnBytes } from "./values.js";

export type { OpenOptions } from "./arguments.js";
export type {
  BymlDocument,
  BytesDocument,
  DocumentValue,
  Entry,
  GameDataDocument,
  JsonEntry,
  JsonSaveDocument,
  MapEntry,
  OodleDocument,
  PackedValue,
  ParsedDocument,
  RawValue,
  SaveDocument,
  ScimitarDocument,
  SerialiserDocument,
  StoredText,
  UnrealDocument,
} from "./document.js";
export type { Difference, Edits, Patch } from "./edits.js";
export { memoryBytes } from "./init.js";
export type { Saved, SavedFile } from "./save.js";
export * from "./store.js";
export type * from "./types.js";
export type { Bytes, InputValue, JsonValue, SavelensError } from "./values.js";
export { init, Save };
export default init;

/** Opens a save lazily. Call `free()` when you are done with it, or declare it with `using`. */
export function open(bytes: Bytes, options: OpenOptions = {}): Save {
  return new Save(bytes, options);
}

/** `open` for a `Blob` or a `File`, which is read in slices and so is never held twice. */
export function openBlob(file: Blob, options: OpenOptions = {}): Promise<Save> {
  return Save.fromBlob(file, options);
}

/** A whole save as a plain object. */
export function parse(bytes: Bytes, options: OpenOptions = {}): ParsedDocument {
  requireLoaded();
  return core.parse(view(bytes), ...openOptions(options));
}

/** The save that a document describes: the object, its JSON text, or the bytes of a JSON file. */
export function write(document: SaveDocument | string | Bytes): OwnBytes {
  requireLoaded();
  return core.write(documentBytes(document)) as OwnBytes;
}

/** A file's payload: the file itself if it is plain, and otherwise its decompressed data. */
export function unpack(bytes: Bytes, options: OpenOptions = {}): OwnBytes {
  requireLoaded();
  return core.unpack(view(bytes), ...openOptions(options)) as OwnBytes;
}

/** The reverse of `unpack`: a file like `original` that holds `payload`. */
export function pack(original: Bytes, payload: Bytes, options: OpenOptions = {}): OwnBytes {
  requireLoaded();
  return core.pack(view(original), view(payload), ...openOptions(options)) as OwnBytes;
}

/** The games that have named fields. */
export function games(): GameInfo[] {
  requireLoaded();
  return core.games();
}

/** Throws if a file of this size is over the limit, so that it need not be read first. */
export function checkFileSize(bytes: number): void {
  requireLoaded();
  if (typeof bytes !== "number") throw mismatch("a size as a number", bytes);
  core.checkFileSize(bytes);
}
