// Finds, among some files, those that a save's `relatedFiles()` asks for. Both threads use it.
import type { RelatedFiles } from "../pkg/src/index.ts";
import { baseName, type Entry, folderOf } from "./protocol.ts";

export interface Wanted {
  entry: Entry;
  /** Its path from the save's folder, as the game wants it. */
  name: string;
  /** Whether it came without its folder, so that only its content can tell if it belongs. */
  isLoose: boolean;
}

/** A pattern's one `*` stands for any part of a file's name. Case is ignored. */
function fits(pattern: string, name: string): boolean {
  const [start = "", end] = pattern.toLowerCase().split("*");
  const lower = name.toLowerCase();
  if (end === undefined) return lower === start;
  const rest = lower.slice(start.length);
  return lower.startsWith(start) && rest.endsWith(end) && !rest.includes("/");
}

/** The files in their places below `folder`, or else those that lie in `folder` itself. */
function below(folder: string, { pattern }: RelatedFiles, files: Entry[]): Wanted[] {
  const placed: Wanted[] = [];
  const loose: Wanted[] = [];
  for (const entry of files.filter(({ path }) => path.startsWith(folder))) {
    const name = entry.path.slice(folder.length);
    const moved = folderOf(pattern) + name;
    if (fits(pattern, name)) placed.push({ entry, name, isLoose: false });
    else if (fits(pattern, moved)) loose.push({ entry, name: moved, isLoose: true });
  }
  return placed.length > 0 ? placed : loose;
}

/** A file that two patterns ask for counts once, and where it lies if it can. */
function distinct(wanted: Wanted[]): Wanted[] {
  const byEntry = new Map<Entry, Wanted>();
  for (const file of wanted) {
    if (!file.isLoose || !byEntry.has(file.entry)) byEntry.set(file.entry, file);
  }
  return [...byEntry.values()];
}

/** Among the files that came together with the save. */
export function wantedBeside(save: Entry, related: RelatedFiles[], files: Entry[]): Wanted[] {
  const others = files.filter(
    ({ path, store, failure }) => path !== save.path && store?.id === save.store?.id && !failure,
  );
  return distinct(related.flatMap((kind) => below(folderOf(save.path), kind, others)));
}

/** Among files that were given later, from anywhere. Deeper folders are taken for backups. */
export function wantedAmong(related: RelatedFiles[], files: Entry[]): Wanted[] {
  const topFirst = files.toSorted((a, b) => depthOf(a) - depthOf(b));
  const ofKind = (kind: RelatedFiles) => {
    const { pattern } = kind;
    const nameOf = ({ path }: Entry) => folderOf(pattern) + baseName(path);
    const named = topFirst.filter((entry) => fits(pattern, nameOf(entry)));
    const placed = named.find((entry) => entry.path.endsWith(nameOf(entry)));
    const folder = placed ? placed.path.slice(0, -nameOf(placed).length) : undefined;
    return below(folder ?? folderOf(named[0]?.path ?? ""), kind, named);
  };
  return distinct(related.flatMap(ofKind));
}

/** The kinds of which no file is attached, and whose lack has a cost. */
export function lackedFiles(related: RelatedFiles[]): RelatedFiles[] {
  return related.filter(({ attached, why }) => attached === 0 && why !== "");
}

export function depthOf({ path }: Entry): number {
  return path.split("/").length;
}
