// Stands in for www/samples.ts in the single file.
import { entryOf } from "../files.ts";
import { baseName, type Entry } from "../protocol.ts";
import { unpack } from "./packed.ts";

/** Filled in by the bundler, by path. */
declare const SAMPLES: Record<string, string>;

export async function fetchSample(path: string): Promise<Entry> {
  return entryOf(new Blob([await unpack(SAMPLES[path] ?? "")]), baseName(path));
}
