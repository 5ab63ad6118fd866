import type { Code } from "./types.js";

/** Any JSON value. */
export type JsonValue =
  null | boolean | number | string | JsonValue[] | { [key: string]: JsonValue };

/** What `set` and `insert` take: JSON, with `bigint` for 64-bit integers if you like. */
export type InputValue =
  | null
  | boolean
  | number
  | bigint
  | string
  | readonly InputValue[]
  | { readonly [key: string]: InputValue };

/** The bytes of a file. */
export type Bytes = ArrayBufferView | ArrayBuffer;

/** A whole save as JSON. It survives `JSON.stringify` and `JSON.parse` with no loss. */
export interface SaveDocument {
  savelens: 1;
  format: string;
  game: string | null;
  root: JsonValue;
  [key: string]: JsonValue;
}

/** What every function throws. The module stays usable afterwards. */
export interface SavelensError extends Error {
  code: Code;
  /** The message without the path and the offset. */
  reason: string;
  path?: string;
  offset?: number;
}

export function failure(code: Code, reason: string): SavelensError {
  return Object.assign(new Error(reason), { code, reason });
}

export function view(bytes: Bytes): Uint8Array {
  if (ArrayBuffer.isView(bytes))
    return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (typeof bytes?.byteLength === "number") return new Uint8Array(bytes);
  throw failure("invalid-value", "expected the bytes of a file, as a Uint8Array or an ArrayBuffer");
}

/** `JSON.stringify`, but nothing turns into `null` or `0` on the way. */
export function stringify(value: InputValue, depth = 0): string {
  if (depth > 1024) throw failure("limit", "the value is nested too deeply, or refers to itself");
  if (typeof value === "bigint") return `${value}`;
  if (typeof value === "number") return spellNumber(value);
  if (typeof value === "string" || typeof value === "boolean" || value === null)
    return JSON.stringify(value);
  if (typeof value !== "object")
    throw failure("invalid-value", `expected a JSON value, found ${typeof value}`);
  if (Array.isArray(value))
    return `[${Array.from(value, (item) => stringify(item, depth + 1)).join()}]`;
  const members = Object.entries(value).map(
    ([key, item]) => `${JSON.stringify(key)}:${stringify(item, depth + 1)}`,
  );
  return `{${members.join()}}`;
}

function spellNumber(number: number): string {
  if (!Number.isFinite(number)) return `"${number}"`;
  if (Object.is(number, -0)) return "-0";
  // Past 2^53 the digits may have been rounded already. In this form a float takes them and an integer does not.
  return Math.abs(number) > Number.MAX_SAFE_INTEGER ? number.toExponential() : `${number}`;
}

export function documentBytes(document: SaveDocument | JsonValue | Bytes): Uint8Array {
  if (ArrayBuffer.isView(document) || document instanceof ArrayBuffer) return view(document);
  return new TextEncoder().encode(typeof document === "string" ? document : stringify(document));
}
