// What the page remembers of a Game Pass store from one of its saves to the next.
import type { NamedFile, StoreFile } from "../pkg/src/store.ts";
import type { Notice } from "./notices.ts";
import type { Entry, GamePass } from "./protocol.ts";

export function storeFileOf({ store, path }: Entry): StoreFile | undefined {
  return store?.files.find(({ name }) => name === path);
}

/** A file as it was last downloaded, so that one edit builds on another. */
export function withEdits(entry: Entry): Entry {
  const edited = entry.store?.edited.find(({ name }) => name === entry.path);
  return edited ? { ...entry, blob: edited.blob } : entry;
}

/** Each download is the whole store, so one that lacked the earlier edits would take them back. */
export function afterEarlierEdits({ edited }: GamePass, files: NamedFile[]): NamedFile[] {
  const earlier = edited.filter(({ name }) => !files.some((file) => file.name === name));
  return [...earlier, ...files];
}

/** Says before the first edit that it could not be put back into the store. */
export function noticeOfRefusal(entry: Entry): Notice | undefined {
  const refusal = entry.store?.refusal ?? storeFileOf(entry)?.refusal;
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
