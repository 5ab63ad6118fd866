// Decides what to do with the list of saves in a drop: attach its files, open one, or ask the user.
// It also words what is said of the files that did not open.
import type { Notice } from "./notices.ts";
import type { OpenSave } from "./open-save.ts";
import { wantedAmong } from "./patterns.ts";
import {
  baseName,
  type Entry,
  type Failure,
  fail,
  type ListedSave,
  type SaveList,
  type Skipped,
  shownPath,
} from "./protocol.ts";

const MOST_CAUSES = 3;
/** A file that fails in one of these ways was never a save. */
const NO_SAVE: Failure["code"][] = ["unrecognised", "companion", "needs-companion", "document"];

export function nameOf({ path }: Entry): string {
  return shownPath(baseName(path));
}

export function isFaulty({ failure }: Skipped): boolean {
  return !NO_SAVE.includes(failure.code);
}

/** The files, if they all go with a save that is open already. */
export function onlyCompanions({ saves, companions, stores }: SaveList): Entry[] {
  const proper = saves.filter((save) => !save.isCaption);
  if (stores.length > 0 || proper.some((save) => save.format !== "byml")) return [];
  return [...proper.map((save) => save.entry), ...companions];
}

/** Whether the saves are all named as files that the open one wants, and none is a world itself. */
export function mayAllBeRelated({ state }: OpenSave, { saves, stores }: SaveList): boolean {
  if (stores.length > 0 || saves.some(({ members }) => members)) return false;
  const entries = saves.map(({ entry }) => entry);
  return wantedAmong(state.relatedFiles, entries).length === entries.length;
}

/** A zip under another name, with at most a description in JSON that opens, is the save itself. */
export function isGamesOwnZip(
  [file, second]: Entry[],
  { saves, skipped, stores }: SaveList,
): boolean {
  if (!file || second || /\.zip$/i.test(file.path) || stores.length > 0) return false;
  const isDescription = ({ format, game, lensTitle }: ListedSave) =>
    format === "json" && game === null && !lensTitle;
  return saves.every(isDescription) && skipped.length > 0 && !skipped.some(isFaulty);
}

/** Whether the user must pick. A damaged save may be the very one that was wanted. */
export function needsChoice({ saves, skipped, stores, damaged }: SaveList): boolean {
  const main = saves.filter((save) => !save.isMinor);
  const candidates = main.length > 0 ? main : saves;
  const hasDamagedSave = skipped.some((file) => !file.isUnread && isFaulty(file));
  const hasOnlyBackups = main.length === 0 && damaged.some((entry) => entry !== saves[0]?.entry);
  return stores.length > 0 || hasOnlyBackups || candidates.length > 1 || hasDamagedSave;
}

function causes(skipped: Skipped[]): string[] {
  const told = skipped.slice(0, MOST_CAUSES);
  return told.map(({ entry, failure: { message } }) =>
    entry.failure?.namesFile ? message : `${nameOf(entry)}: ${message}`,
  );
}

/** Tells of the files that could not be read beside the save that opened. */
export function noticeOfUnread({ skipped }: SaveList): Notice | undefined {
  const unread = skipped.filter(({ isUnread }) => isUnread);
  if (unread.length === 0) return undefined;
  const files = unread.length === 1 ? "One other file was" : `${unread.length} other files were`;
  return { tone: "warning", text: `${files} left out`, lines: causes(unread) };
}

/** Points to the files of the same game that lie beside the save that opened by itself. */
export function noticeOfProfiles({ saves }: SaveList, showList: () => void): Notice | undefined {
  const names = saves.slice(1).flatMap(({ entry, isProfile }) => (isProfile ? nameOf(entry) : []));
  if (names.length === 0) return undefined;
  const more = names.length > 1 ? ` and ${names.length - 1} more` : "";
  const text = `You can also open ${names[0]}${more}.`;
  return { tone: "info", text, action: { label: "Show the files", run: showList } };
}

export function noSaveFound({ skipped }: SaveList, dropped: Entry[]): Failure {
  const first = skipped.find(isFaulty) ?? skipped[0];
  if (!first) return fail("unrecognised", "no save was found");
  const isTheDropItself = skipped.length === 1 && first.entry.path === dropped[0]?.path;
  if (isTheDropItself) return first.failure;
  const likeliest = [first, ...skipped.filter((file) => file !== first)];
  return fail(first.failure.code, `no save was found. ${causes(likeliest).join("; ")}`);
}
