// The types of values, bytes and errors that cross the package's boundary.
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

/** Bytes that are the caller's own, and can be transferred. */
export type OwnBytes = Uint8Array<ArrayBuffer>;

/** What every function throws. The module stays usable afterwards. */
export interface SavelensError extends Error {
  code: Code;
  /** The message without the path and the offset. */
  reason: string;
  path?: string;
  offset?: number;
  /** Which edit of a list failed, counted from 0. */
  edit?: number;
  /** The format or the wrapper that a file was taken for, if it then failed to open. */
  format?: string;
}

export function failure(code: Code, reason: string): SavelensError {
  return Object.assign(new Error(reason), { code, reason });
}
