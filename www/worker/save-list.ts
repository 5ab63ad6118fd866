// Opens each file of a drop, zips and stores unpacked, and sorts them into saves, companions and
// files that did not open.
import { backupsOf, type Save } from "../../pkg/src/index.ts";
import { storeFileOf } from "../game-pass.ts";
import type { LensProbe } from "../lenses/lens-file.ts";
import { depthOf, wantedBeside } from "../patterns.ts";
import {
  asFailure,
  baseName,
  type Entry,
  type Failure,
  folderOf,
  type GamePass,
  isZip,
  mayBeDamage,
  type SaveList,
  type Skipped,
} from "../protocol.ts";
import { attempt } from "./attempt.ts";
import { trueDate } from "./describe.ts";
import { attachFitting, openForLenses } from "./probing.ts";
import { readBlob } from "./read.ts";
import { arrange, type Described } from "./slots.ts";
import { unpackStores } from "./stores.ts";
import { unzip } from "./zip.ts";

export async function listSaves(
  dropped: Entry[],
  probes: LensProbe[],
  progress: (done: number, total: number) => void,
): Promise<SaveList> {
  const { entries, stores } = await unpackStores(await unpackZips(dropped));
  const result: SaveList = {
    files: entries,
    saves: [],
    companions: [],
    skipped: [],
    stores,
    damaged: [],
  };
  const described: Described[] = [];
  const members = new Set<Entry>();
  // A world comes before the files in its subfolders, which then need not be opened here.
  for (const [index, entry] of entries.toSorted((a, b) => depthOf(a) - depthOf(b)).entries()) {
    if (members.has(entry)) continue;
    progress(index, entries.length);
    try {
      if (entry.failure) throw entry.failure;
      const save = await describe(entry, entries, probes);
      described.push(save);
      for (const member of save.members ?? []) members.add(member);
    } catch (error) {
      const failure = failureOfFile(error);
      if (failure.code === "companion" || failure.code === "needs-companion")
        result.companions.push(entry);
      const isUnread = entry.failure !== undefined || failure.code === "not-found";
      result.skipped.push({ entry, failure, isUnread });
    }
  }
  // A file that opens by itself but can never be written is a companion, if there is a save for it.
  const wantsNames = described.some((save) => save.usesHashes);
  const lists = described.filter((save) => wantsNames && save.format === "byml");
  result.companions.push(...lists.map((list) => list.entry));
  const saves = described.filter((save) => !lists.includes(save) && !members.has(save.entry));
  result.damaged = sortOutBackups(saves, result.skipped);
  result.saves = arrange(saves, entries, result.companions);
  const hasSaves = (store: GamePass) => saves.some(({ entry }) => entry.store === store);
  stores.sort((a, b) => Number(hasSaves(b)) - Number(hasSaves(a)));
  return result;
}

/** Makes minor saves of the backups that lie beside their saves, and returns the damaged saves. */
function sortOutBackups(saves: Described[], skipped: Skipped[]): Entry[] {
  const failed = skipped.filter(({ failure, isUnread }) => !isUnread && mayBeDamage(failure));
  const backups = new Set<string>();
  const backedUp = new Set<Entry>();
  const entries = [...saves, ...failed].map(({ entry }) => entry);
  const paths = entries.map(({ path }) => path);
  for (const entry of entries) {
    // A backup's path starts as its save's does, which spares the core a folder's other files.
    const stem = entry.path.replace(/\.[^./]*$/, "");
    const alike = paths.filter((path) => path.startsWith(stem));
    for (const path of backupsOf(entry.path, alike)) {
      backups.add(path);
      backedUp.add(entry);
    }
  }
  for (const save of saves.filter(({ entry }) => backups.has(entry.path)))
    Object.assign(save, { isMinor: true, isProfile: false });
  // A file of no known kind is taken for a damaged save only if it is named or backed up as one.
  const wasSave = ({ entry, failure }: Skipped) =>
    failure.code !== "unrecognised" || backedUp.has(entry) || /\.sav$/i.test(entry.path);
  const damaged = [...saves.filter(({ isDamaged }) => isDamaged), ...failed.filter(wasSave)];
  return damaged.map(({ entry }) => entry).filter(({ path }) => !backups.has(path));
}

/** Anything else than one file's fault ends the whole listing. */
export function failureOfFile(error: unknown): Failure {
  const failure = asFailure(error);
  if (error instanceof WebAssembly.RuntimeError || failure.isOurs) throw error;
  return failure;
}

async function unpackZips(dropped: Entry[]): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const entry of dropped) {
    if (!(await isZip(entry))) {
      entries.push(entry);
      continue;
    }
    try {
      for (const member of await unzip(entry.blob))
        entries.push({ ...member, path: `${entry.path}/${member.path}` });
    } catch (error) {
      entries.push({ ...entry, failure: failureOfFile(error) });
    }
  }
  return entries;
}

/** What a save's lens makes of it, if it has one. */
async function describeByLens(
  save: Save,
  entry: Entry,
  files: Entry[],
  probes: LensProbe[],
): Promise<Pick<Described, "lensTitle" | "members">> {
  const lens = attachFitting(save, probes);
  if (!lens) return {};
  const lensTitle = lens.title ?? lens.id;
  const related = save.relatedFiles(baseName(entry.path));
  // The files of a world that cannot be written can still be edited one by one.
  const isWritable = save.info().readOnly === null && (storeFileOf(entry)?.parts.length ?? 1) === 1;
  if (related.length === 0 || !isWritable) return { lensTitle };
  const members: Entry[] = [];
  for (const { entry: other, name, isLoose } of wantedBeside(entry, related, files)) {
    // A world's one file of a kind may have its title.
    const isRead = isLoose || related.some(({ pattern }) => pattern === name);
    const bytes = isRead && (await readBlob(other.blob).catch(() => undefined));
    const isAttached = bytes && attempt(() => save.attachFile(name, bytes));
    if (!isLoose || isAttached) members.push(other);
  }
  return { lensTitle, members };
}

async function describe(entry: Entry, files: Entry[], probes: LensProbe[]): Promise<Described> {
  const save = await openForLenses(entry.blob, probes);
  try {
    const { format, named, damaged } = save.info();
    // Bytes have been given their lens already, which is no game.
    const game = format === "bytes" ? null : save.info().game;
    const byLens = game === null && (await describeByLens(save, entry, files, probes));
    const { title, date, thumbnail, isCaption, isMinor, isCompanion } = save.summary();
    const partner = save.partnerName(baseName(entry.path));
    const isBackup = entry.store?.files.find(({ name }) => name === entry.path)?.isBackup;
    return {
      entry,
      game,
      format,
      title,
      date: trueDate(date),
      thumbnail: thumbnail ? new Blob([save.bytes(thumbnail)], { type: "image/jpeg" }) : undefined,
      slot: null,
      isCaption,
      isMinor: isMinor || isCaption || isBackup === true,
      isProfile: game !== null && isMinor && !isCaption && !isCompanion && !isBackup,
      isDamaged: damaged,
      isNewest: false,
      companions: [],
      partnerPath: partner ? (folderOf(entry.path) + partner).toLowerCase() : undefined,
      isDatedByGame: date !== null || isCaption,
      isCompanion,
      usesHashes: named !== null,
      ...byLens,
    };
  } finally {
    save.free();
  }
}
