// Sorts dropped files into saves, their companions, and the rest.
import { open } from "../../pkg/src/index.ts";
import { asFailure, baseName, type Entry, type Listed, type Survey } from "../protocol.ts";
import { readBlob } from "./read.ts";
import { isZip, unzip } from "./zip.ts";

interface Described extends Listed {
  partnerPath: string | undefined;
  hasOwnDate: boolean;
  usesHashes: boolean;
}

const folderOf = (path: string) => path.slice(0, path.lastIndexOf("/") + 1);

export async function survey(
  dropped: Entry[],
  progress: (done: number, total: number) => void,
): Promise<Survey> {
  const result: Survey = { saves: [], companions: [], skipped: [] };
  const skip = ({ path }: Entry, error: unknown) => {
    if (error instanceof WebAssembly.RuntimeError) throw error;
    result.skipped.push({ path, failure: asFailure(error) });
    return [];
  };
  const entries: Entry[] = [];
  for (const entry of dropped) {
    entries.push(
      ...((await isZip(entry.blob))
        ? await unzip(entry).catch((error) => skip(entry, error))
        : [entry]),
    );
  }
  const saves: Described[] = [];
  for (const [index, entry] of entries.entries()) {
    progress(index, entries.length);
    try {
      saves.push(await describe(entry));
    } catch (error) {
      const { code } = asFailure(error);
      if (code === "companion" || code === "needs-companion") result.companions.push(entry);
      skip(entry, error);
    }
  }
  // A file that opens by itself but can never be written is a companion, if there is a save for it.
  const lists = saves.filter(
    (save) => save.format === "byml" && saves.some((other) => other.usesHashes),
  );
  result.companions.push(...lists.map((list) => list.entry));
  const listed = saves.filter((save) => !lists.includes(save));
  for (const save of listed) link(save, listed, entries, result.companions);
  const rank = (save: Listed) =>
    `${save.isCaption ? 0 : 1} ${save.date} ${`${save.entry.blob.size}`.padStart(10, "0")}`;
  result.saves = listed.sort((a, b) => (rank(a) < rank(b) ? 1 : -1));
  return result;
}

async function describe(entry: Entry): Promise<Described> {
  const save = open(await readBlob(entry.blob));
  try {
    const [{ game, format, named }, { title, date, thumbnail, isCaption }] = [
      save.info(),
      save.summary(),
    ];
    const partner = save.partnerName(baseName(entry.path));
    return {
      entry,
      game,
      format,
      title,
      isCaption,
      date: date ?? localDate(entry.modified),
      thumbnail: thumbnail ? new Blob([save.bytes(thumbnail)], { type: "image/jpeg" }) : undefined,
      companions: [],
      partnerPath: partner ? (folderOf(entry.path) + partner).toLowerCase() : undefined,
      hasOwnDate: date !== null,
      usesHashes: named !== null,
    };
  } finally {
    save.free();
  }
}

/** Gives a save its companions, and the date and picture that other files keep for it. */
function link(save: Described, saves: Described[], entries: Entry[], shared: Entry[]): void {
  const { path } = save.entry;
  const captions = saves.filter(
    (other) =>
      other.isCaption && other.game === save.game && folderOf(other.entry.path) === folderOf(path),
  );
  // Downloads get renamed, so with one save and one caption the names need not match.
  const only = saves.length === 2 && save.partnerPath ? captions[0] : undefined;
  const partner =
    captions.find((other) => other.entry.path.toLowerCase() === save.partnerPath) ?? only;
  save.companions = [...(partner ? [partner.entry] : []), ...(save.usesHashes ? shared : [])];
  const caption = save.partnerPath ? partner : captions[0];
  if (caption && !save.hasOwnDate)
    Object.assign(save, { title: caption.title, date: caption.date, thumbnail: caption.thumbnail });
  const picture = `${path.replace(/\.[^./]*$/, "")}.png`.toLowerCase();
  save.thumbnail ??= entries
    .find((entry) => entry.path.toLowerCase() === picture)
    ?.blob.slice(0, undefined, "image/png");
}

function localDate(time: number): string {
  const date = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return Number.isNaN(date.getTime()) ? "" : date.toISOString().slice(0, 19).replace("T", " ");
}
