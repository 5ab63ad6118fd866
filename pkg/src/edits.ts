// Converts edits, patches and differences between JavaScript values and the wasm module.
import { isBytes, mismatch, plainData, view } from "./arguments.js";
import type { Change, Edit } from "./types.js";
import type { Bytes } from "./values.js";

/** A JSON Patch: the list itself, its text, or the bytes of a file that holds it. */
export type Edits = readonly Edit[] | string | Bytes;

/** Edits for other saves. They name things by what identifies them, and not by position. */
export interface Patch {
  edits: Edit[];
  /** The same as JSON text, for a file. */
  text: string;
  /** The differences that no edit can make, and that were left out. */
  warnings: string[];
}

/** A difference between two saves, with the path that finds the same thing in any other. */
export type Difference = Change & { stablePath: string };

export function editsArgument(edits: Edits): Uint8Array | object {
  if (typeof edits === "string") return new TextEncoder().encode(edits);
  if (isBytes(edits)) return view(edits);
  if (!Array.isArray(edits)) throw mismatch("a list of edits", edits);
  return Array.from(edits, (edit, index) => {
    try {
      return plainData(withoutUndefined(edit));
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      throw Object.assign(error, { edit: index, message: `edit ${index + 1}: ${error.message}` });
    }
  });
}

/** `{ op: "run", path, value: undefined }` is a natural way to give no input. */
function withoutUndefined(edit: object): object {
  if (edit?.constructor !== Object) return edit;
  return Object.fromEntries(Object.entries(edit).filter(([, member]) => member !== undefined));
}

/** The objects within edits arrive as maps, because a key of a save may be `__proto__`. */
export function editsAnswer(edits: Edit[]): Edit[] {
  const plain = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(plain);
    if (!(value instanceof Map)) return value;
    return Object.fromEntries(Array.from(value, ([key, member]) => [key, plain(member)]));
  };
  for (const edit of edits) {
    if ("value" in edit) Object.assign(edit, { value: plain(edit.value) });
  }
  return edits;
}

export function patchAnswer([edits, text, warnings]: unknown[]): Patch {
  return { edits: editsAnswer(edits as Edit[]), text, warnings } as Patch;
}

export function differencesAnswer(pairs: [Change, string][]): Difference[] {
  return pairs.map(([change, stablePath]) => ({ ...change, stablePath }));
}
