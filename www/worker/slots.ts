// Turns a folder's saves into what a player looks for: slots, each with its picture and its date.
import { type Entry, folderName, folderOf, type ListedSave, localDate } from "../protocol.ts";

/** A save as its own file describes it. */
export interface Described extends ListedSave {
  partnerPath: string | undefined;
  /** Whether the game keeps a date for it. A file's own time is often that of a copy. */
  isDatedByGame: boolean;
  /** Whether the main save of its folder takes it. */
  isCompanion: boolean;
  usesHashes: boolean;
}

/** Links the saves to the files that go with them, and puts the likeliest first. */
export function arrange(saves: Described[], entries: Entry[], nameLists: Entry[]): ListedSave[] {
  // Many programs keep settings as JSON.
  if (saves.some((save) => !save.isMinor && !isPlainJson(save))) {
    for (const save of saves.filter(isPlainJson)) save.isMinor = true;
  }
  for (const save of saves) {
    if (save.members && !save.isMinor) yieldFolderTo(save, saves);
  }
  const pictures = new Map(entries.map(({ path, blob }) => [path.toLowerCase(), blob]));
  for (const save of saves) {
    link(save, saves);
    if (save.usesHashes) save.companions.push(...nameLists);
    // Beside slots that the game has dated, the time of a copy would mislead.
    const lacksCaption = save.slot !== null && hasCaptions(save, saves);
    if (!save.isDatedByGame && !lacksCaption) save.date = localDate(save.entry.modified);
    const picture = `${save.entry.path.replace(/\.[^./]*$/, "")}.png`.toLowerCase();
    save.thumbnail ??= pictures.get(picture)?.slice(0, undefined, "image/png");
  }
  saves.sort(likeliestFirst);
  markNewest(saves.filter((save) => !save.isMinor));
  return saves;
}

/** A world owns its folder: the other files there are its settings, and those below it backups. */
function yieldFolderTo(world: Described, saves: Described[]): void {
  const folder = folderOf(world.entry.path);
  for (const save of saves) {
    const { path, store } = save.entry;
    const isBeside = folderOf(path) === folder;
    const isOtherGame =
      save.game !== null || (save.lensTitle ?? world.lensTitle) !== world.lensTitle;
    if (store !== world.entry.store || !path.startsWith(folder) || isOtherGame) continue;
    if (isBeside && save.members) continue;
    save.isProfile = isBeside && !save.isMinor && save.lensTitle !== undefined;
    save.isMinor = true;
  }
}

function isPlainJson({ format, game, entry }: Described): boolean {
  return format === "json" && game === null && !entry.store;
}

function hasCaptions(save: Described, saves: Described[]): boolean {
  return saves.some((other) => other.isCaption && areOfOneGame(save, other));
}

function areOfOneGame(save: Described, other: Described): boolean {
  return (
    save.game === other.game &&
    save.format === other.format &&
    save.entry.store === other.entry.store
  );
}

/** Gives a save its companions and its slot, and what a caption keeps for it. */
function link(save: Described, saves: Described[]): void {
  if (save.game === null) return;
  const folder = folderOf(save.entry.path);
  const others = saves.filter((other) => other !== save && areOfOneGame(save, other));
  const beside = others.filter((other) => folderOf(other.entry.path) === folder);
  const captions = beside.filter((other) => other.isCaption);
  let [caption] = captions;
  if (save.partnerPath) {
    const named = captions.find(({ entry }) => entry.path.toLowerCase() === save.partnerPath);
    // Downloads get renamed, so with one save and one caption the names need not match.
    const mayBeRenamed = others.length === 1 && !save.entry.store;
    caption = named ?? (mayBeRenamed ? caption : undefined);
    if (caption) save.companions.push(caption.entry);
  } else {
    const name = folderName(save.entry.path);
    const isSlot = /^slot/i.test(name) || (caption !== undefined && !save.isCaption);
    if (isSlot && name !== "" && !/\.zip$/i.test(name)) save.slot = name;
  }
  if (save.isMinor) return;
  for (const other of beside) {
    if (other.isCompanion) save.companions.push(other.entry);
  }
  if (caption && !save.isDatedByGame) {
    save.title = caption.title;
    save.date = caption.date;
    save.thumbnail = caption.thumbnail;
    save.isDatedByGame = true;
  }
}

function likeliestFirst(a: Described, b: Described): number {
  return (
    Number(a.isMinor) - Number(b.isMinor) ||
    Number(hasGameDate(b)) - Number(hasGameDate(a)) ||
    (b.date ?? "").localeCompare(a.date ?? "", "en") ||
    b.entry.blob.size - a.entry.blob.size
  );
}

function hasGameDate({ isDatedByGame, date }: Described): boolean {
  return isDatedByGame && date !== null;
}

/** Marks the first of each game's saves, where its date sets it apart from the second. */
function markNewest(sorted: Described[]): void {
  const firsts: Described[] = [];
  for (const save of sorted) {
    if (firsts.some((first) => areOfOneGame(first, save))) continue;
    firsts.push(save);
    const second = sorted.find((other) => other !== save && areOfOneGame(save, other));
    save.isNewest = second !== undefined && save.date !== null && save.date !== second.date;
  }
}
