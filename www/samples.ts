// The made-up saves of the first screen, which lie beside the script.
import { fetchEntry } from "./files.ts";
import type { Entry } from "./protocol.ts";

export function fetchSample(path: string): Promise<Entry> {
  return fetchEntry(new URL(`./samples/${path}`, import.meta.url));
}
