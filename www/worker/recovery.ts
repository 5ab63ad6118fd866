// Finds the newest whole copy of a damaged save: a backup in its folder, or a kept original.
import { bestBackup, type Save } from "../../pkg/src/index.ts";
import { type Entry, localDate, type WholeCopy } from "../protocol.ts";
import { attempt } from "./attempt.ts";
import { trueDate } from "./describe.ts";
import { openFile } from "./read.ts";
import { failureOfFile } from "./save-list.ts";

const MOST_DIFFERENCES = 1000;
const MOST_NAMED = 5;

type Candidate = Pick<WholeCopy, "entry" | "date" | "source"> & { title?: string | null };

/** A kept original, with its game's date and title if it has those. */
export interface KeptCandidate {
  entry: Entry;
  date: string | null;
  title: string | null;
}

async function tryOpen({ blob }: Entry): Promise<Save | undefined> {
  try {
    return await openFile(blob);
  } catch (error) {
    failureOfFile(error);
    return undefined;
  }
}

async function backupIn(folder: Entry[], { path }: Entry): Promise<Candidate[]> {
  const backup = await bestBackup(path, folder);
  const entry = folder.find((file) => file.path === backup?.path);
  if (!backup || !entry) return [];
  return [{ entry, date: trueDate(backup.date), source: backup.isOtherSlot ? "slot" : "backup" }];
}

function isWholeCopy(copy: Save, damaged: Save | undefined): boolean {
  const [info, wanted] = [copy.info(), damaged?.info()];
  if (info.damaged) return false;
  return !wanted || (wanted.format === info.format && (wanted.game ?? info.game) === info.game);
}

/** `folder` has the damaged file too. */
export async function findWholeCopy(
  entry: Entry,
  folder: Entry[],
  kept: KeptCandidate[],
): Promise<WholeCopy | undefined> {
  const originals = kept.map((original): Candidate => ({ ...original, source: "kept" }));
  const candidates = [...(await backupIn(folder, entry)), ...originals];
  for (const candidate of candidates) candidate.date ??= localDate(candidate.entry.modified);
  candidates.sort((a, b) => (b.date ?? "").localeCompare(a.date ?? "", "en"));
  if (candidates.length === 0) return undefined;
  const damaged = await tryOpen(entry);
  try {
    for (const candidate of candidates) {
      const copy = await tryOpen(candidate.entry);
      try {
        if (!copy || !isWholeCopy(copy, damaged)) continue;
        const changes = damaged && attempt(() => damaged.diff(copy, MOST_DIFFERENCES));
        const differences = changes && {
          first: changes.slice(0, MOST_NAMED),
          count: changes.length,
          isAll: changes.length < MOST_DIFFERENCES,
        };
        return { ...candidate, title: candidate.title ?? copy.summary().title, differences };
      } finally {
        copy?.free();
      }
    }
    return undefined;
  } finally {
    damaged?.free();
  }
}
