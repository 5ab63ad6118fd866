// Telling a lens or a patch from a save, before the worker has seen any of them.
import { readEntry } from "../files.ts";
import type { Entry } from "../protocol.ts";

const LARGEST = 64 * 2 ** 20;
/** Enough to see whether a file starts as JSON does, or as a comment or markup around it. */
const SAMPLE_BYTES = 256;
/** With more files than this the drop is a folder of saves, and is not searched. */
const MOST_DROPPED = 20;

/** A lens or a patch. */
export interface Text {
  name: string;
  text: string;
  /** The host that it was fetched from, unless it is the user's own. */
  host?: string;
  /** Where it was fetched from, which the addresses of its pictures may be relative to. */
  address?: string;
  /** What to call a patch where it is offered, in place of "A fix". */
  heading?: string;
}

export interface Sorted {
  lenses: Text[];
  patches: Text[];
  rest: Entry[];
}

/** UTF-8 or UTF-16, with or without a byte-order mark. JSON starts with an ASCII character. */
export function decode(bytes: ArrayBuffer, { fatal = false } = {}): string {
  const [first, second] = new Uint8Array(bytes);
  let encoding = "utf-8";
  if (first === 0xfe || first === 0) encoding = "utf-16be";
  else if (first === 0xff || second === 0) encoding = "utf-16le";
  return new TextDecoder(encoding, { fatal }).decode(bytes);
}

/** The text of a lens or a patch. A wrong encoding would silently change the names in it. */
export async function textOf(entry: Entry): Promise<string> {
  const bytes = await readEntry(entry);
  try {
    return decode(bytes, { fatal: true });
  } catch {
    throw new Error(`${entry.path} is neither UTF-8 nor UTF-16; save it again as UTF-8`);
  }
}

/** One with a mistake still counts, so that the core can say where the mistake is. */
function kindOf(text: string): "lenses" | "patches" | undefined {
  try {
    const value = JSON.parse(text);
    if (Array.isArray(value)) return value[0]?.op && "path" in value[0] ? "patches" : undefined;
    return "lens" in value && ("match" in value || "fields" in value) ? "lenses" : undefined;
  } catch {
    if (/"lens"\s*:\s*\d/.test(text)) return "lenses";
    return /"op"\s*:/.test(text) ? "patches" : undefined;
  }
}

async function kindOfFile({ blob }: Entry): Promise<ReturnType<typeof kindOf>> {
  if (blob.size > LARGEST) return undefined;
  const start = decode(await blob.slice(0, SAMPLE_BYTES).arrayBuffer());
  // A save in JSON can be large, and is not read here unless it starts as one of ours may.
  const isSmall = blob.size < 2 * 2 ** 20;
  const mayBeOurs = isSmall ? /^\s*[[{/`<]/ : /^\s*\[\s*\{\s*"(op|path|from)"/;
  if (!mayBeOurs.test(start)) return undefined;
  const text = decode(await blob.arrayBuffer());
  return /"(lens|op)"/.test(text) ? kindOf(text) : undefined;
}

export async function sortDropped(entries: Entry[]): Promise<Sorted> {
  if (entries.length > MOST_DROPPED) return { lenses: [], patches: [], rest: entries };
  const sorted: Sorted = { lenses: [], patches: [], rest: [] };
  for (const entry of entries) {
    // A file that cannot be read is reported with the saves.
    const kind = await kindOfFile(entry).catch(() => undefined);
    if (kind) sorted[kind].push({ name: entry.path, text: await textOf(entry) });
    else sorted.rest.push(entry);
  }
  return sorted;
}
