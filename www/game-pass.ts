// Game Pass stores on the page: why one cannot be written, and what its downloads are called.
import type { StoreFile } from "../pkg/src/store.ts";
import type { Notice } from "./notices.ts";
import type { Entry, GamePass } from "./protocol.ts";

export function storeFileOf({ store, path, addedTo }: Entry): StoreFile | undefined {
  if (addedTo !== undefined) return undefined;
  return store?.files.find(({ name }) => name === path);
}

export function storeRefusalOf(entry: Entry): string | undefined {
  return entry.store?.refusal ?? storeFileOf(entry)?.refusal ?? undefined;
}

/** Says before the first edit that it could not be put back into the store. */
export function noticeOfRefusal(entry: Entry): Notice | undefined {
  const refusal = storeRefusalOf(entry);
  if (!refusal) return undefined;
  return {
    tone: "warning",
    title: "This save cannot be put back into its store",
    text: refusal,
    lines: ["You can still download it as a file."],
  };
}

export function steamFilesLabel({ steamFolder }: GamePass): string {
  return steamFolder ? "Download as Steam files" : "Download the files";
}

export function zipName({ title }: GamePass, what: string): string {
  return `${title.replace(/[^\p{L}\p{N} -]/gu, "") || "Game Pass"} ${what}.zip`;
}

export function steamZipName(store: GamePass): string {
  return zipName(store, store.steamFolder ? "Steam files" : "files");
}
