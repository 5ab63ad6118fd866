// Checks what callers pass. The module would take a number for a string's address, and a `Map` for
// an empty object, so nothing reaches it unchecked.
import { type Bytes, failure, type InputValue } from "./values.js";

/** What some files need in order to open. */
export interface OpenOptions {
  /** Files that go with the save; see `attach`. */
  companions?: readonly Bytes[];
  /** The unpacked size of a bare Oodle stream that ends in a fill block, and so cannot tell it. */
  size?: number;
  /** Opens the file as bytes, whatever it is. Known compression is undone, and redone on writing. */
  asBytes?: boolean;
}

/** Counts cross to the module as 32 bits, where `Infinity` would become 0. */
const GREATEST_COUNT = 2 ** 31;
const DEEPEST_VALUE = 1024;
const LONE_SURROGATE = /\p{Surrogate}/u;
/** From here on JavaScript spells a number with an exponent. */
const LEAST_WITH_EXPONENT = 1e21;

/** `Map`, `Date`, `Object`… Unlike `instanceof`, it also knows those of another frame. */
function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function mismatch(wanted: string, found: unknown): Error {
  const isShown = found === undefined || found === null || typeof found === "number";
  const kind = typeof found === "object" ? kindOf(found) : typeof found;
  return failure("invalid-value", `expected ${wanted}, found ${isShown ? found : kind}`);
}

export function text(value: string, what = "a path"): string {
  if (typeof value !== "string") throw mismatch(`${what} as a string`, value);
  return value;
}

/** Text that goes into a save, where half a character would turn into another. */
export function wholeText(value: string, what: string): string {
  if (LONE_SURROGATE.test(text(value, what))) {
    throw failure("invalid-value", "the text holds half of a UTF-16 surrogate pair");
  }
  return value;
}

export function optionalText(value: string | null | undefined, what: string): string | undefined {
  return value === undefined || value === null ? undefined : wholeText(value, what);
}

/** A position or an amount, of which too much is as good as all. */
export function count(value: number, what: string): number {
  if (typeof value !== "number" || Number.isNaN(value))
    throw mismatch(`${what} as a number`, value);
  return Math.min(Math.max(value, 0), GREATEST_COUNT);
}

/** A number that must be exactly what the caller meant. */
export function wholeNumber(value: number, what: string): number {
  if (!Number.isInteger(value) || value < 0) throw mismatch(`${what}: 0, 1, 2…`, value);
  return Math.min(value, GREATEST_COUNT);
}

export function indexList(indexes: ArrayLike<number>): Uint32Array {
  if (kindOf(indexes) === "Uint32Array") return indexes as Uint32Array;
  if (!Array.isArray(indexes)) throw mismatch("a list of rows' indexes", indexes);
  return Uint32Array.from(indexes, (index) => wholeNumber(index, "a row's index"));
}

export function isBytes(value: unknown): value is Bytes {
  return ArrayBuffer.isView(value) || kindOf(value).endsWith("ArrayBuffer");
}

export function view(bytes: Bytes): Uint8Array {
  if (ArrayBuffer.isView(bytes)) {
    return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }
  if (isBytes(bytes)) return new Uint8Array(bytes);
  throw mismatch("the bytes of a file, as a Uint8Array or an ArrayBuffer", bytes);
}

export function blob(file: Blob): Blob {
  if (kindOf(file) !== "Blob" && kindOf(file) !== "File") throw mismatch("a Blob or a File", file);
  return file;
}

/** The options as the module's arguments. */
export function openOptions(options: OpenOptions): [Uint8Array[], number | undefined, boolean] {
  if (kindOf(options) !== "Object") throw mismatch("the options as an object", options);
  const { companions = [], size, asBytes } = options;
  if (!Array.isArray(companions)) throw mismatch("the companions as an array", companions);
  if (typeof (asBytes ?? false) !== "boolean") throw mismatch("asBytes as a boolean", asBytes);
  const hasSize = size !== undefined && size !== null;
  return [
    Array.from(companions, view),
    hasSize ? wholeNumber(size, "a size") : undefined,
    asBytes ?? false,
  ];
}

/**
 * Throws unless `value` is plain data. Returns whether `JSON.stringify` spells it exactly, which it
 * does not for a bigint, NaN, -0, or digits that may have been rounded already.
 */
export function checkValue(value: unknown, depth = 0): boolean {
  if (typeof value === "string") {
    wholeText(value, "text");
    return true;
  }
  if (typeof value === "number") return isSpeltExactly(value);
  if (typeof value === "boolean" || value === null) return true;
  if (typeof value === "bigint") return false;
  if (depth > DEEPEST_VALUE) {
    throw failure("limit", "the value is nested too deeply, or refers to itself");
  }
  let isExact = true;
  if (Array.isArray(value)) {
    for (const item of value) isExact = checkValue(item, depth + 1) && isExact;
    return isExact;
  }
  const isLiteral = typeof value === "object" && value.constructor === Object;
  if (!isLiteral && (kindOf(value) !== "Object" || Symbol.iterator in Object(value))) {
    throw mismatch("a JSON value", value);
  }
  const members = value as Record<string, unknown>;
  for (const key of Object.keys(members)) isExact = checkValue(members[key], depth + 1) && isExact;
  return isExact && (isLiteral || !("toJSON" in members));
}

function isSpeltExactly(number: number): boolean {
  const size = Math.abs(number);
  if (size <= Number.MAX_SAFE_INTEGER) return !Object.is(number, -0);
  return size >= LEAST_WITH_EXPONENT && Number.isFinite(number);
}

export function plainData<Value extends InputValue | object>(value: Value): Value {
  checkValue(value);
  return value;
}
