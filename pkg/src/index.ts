import * as core from "savelens-core";
import { init, requireLoaded } from "./init.js";
import { type OpenOptions, Save } from "./save.js";
import type { GameInfo } from "./types.js";
import { type Bytes, documentBytes, type SaveDocument, view } from "./values.js";

export { memoryBytes } from "./init.js";
export type { OpenOptions, Saved } from "./save.js";
export type * from "./types.js";
export type { Bytes, InputValue, JsonValue, SaveDocument, SavelensError } from "./values.js";
export { init, Save };
export default init;

/** Opens a save lazily. Call `free()` when you are done with it. */
export function open(bytes: Bytes, options: OpenOptions = {}): Save {
  return new Save(bytes, options);
}

/** A whole save as a plain object. */
export function parse(bytes: Bytes, options: OpenOptions = {}): SaveDocument {
  const save = open(bytes, options);
  try {
    return save.toDocument();
  } finally {
    save.free();
  }
}

/** The save that a document describes. It also takes the JSON text, or the bytes of a JSON file. */
export function write(document: SaveDocument | string | Bytes): Uint8Array<ArrayBuffer> {
  requireLoaded();
  return core.write(documentBytes(document)) as Uint8Array<ArrayBuffer>;
}

/** A file's payload: the file itself if it is plain, and otherwise its decompressed data. */
export function unpack(
  bytes: Bytes,
  { companions = [], size }: OpenOptions = {},
): Uint8Array<ArrayBuffer> {
  requireLoaded();
  return core.unpack(view(bytes), companions.map(view), size) as Uint8Array<ArrayBuffer>;
}

/** The games that have named fields. */
export function games(): GameInfo[] {
  requireLoaded();
  return JSON.parse(core.games());
}

/** Throws if a file of this size is over the limit, so that it need not be read first. */
export function checkFileSize(bytes: number): void {
  requireLoaded();
  core.checkFileSize(bytes);
}
