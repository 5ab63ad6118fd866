// Writes a download, in one of three forms: the save's own files, a new Game Pass store, or a
// store's files for Steam. A store holds the edits of all its files, and not only the open one's.
import type { NamedFile } from "../../pkg/src/store.ts";
import { steamZipName, zipName } from "../game-pass.ts";
import type { OpenSave } from "../open-save.ts";
import { asFailure, baseName, type Entry, folderOf, type GamePass } from "../protocol.ts";
import type { Session } from "../session.ts";
import type { FileSet, WorkingCopy, WrittenCopy } from "../working-copy.ts";
import { inWords } from "./parts.ts";

export type Form = "files" | "store" | "steam";

export interface PreparedDownload {
  form: Form;
  /** The open save. */
  written: WrittenCopy;
  /** Every working copy whose edits it holds, the open save's among them. */
  included: WrittenCopy[];
  /** What the browser is handed. */
  files: NamedFile[];
  /** The files in it, if it is a zip of the save's own files. */
  zipped?: string[];
  /** The old files that the user must delete. */
  removed: string[];
  warnings: string[];
  /** Every file of the store that differs from the one on the disk. */
  replacements?: NamedFile[];
  untouched?: NamedFile;
  /** Why no store could be written. There are no `files` then. */
  refusal?: string;
}

export function usualForm({ copy: { set, entry } }: OpenSave): Form {
  const { store } = entry;
  if (!store) return "files";
  const hasEdits = set.copiesIn(store).some((copy) => copy.isEdited || copy.downloadedEdits > 0);
  return hasEdits || set.addedTo(store).length > 0 ? "store" : "files";
}

/** Writes each copy after its partner, so that a descriptor keeps the edits made to it directly. */
async function writeCopies(session: Session, copies: WorkingCopy[]): Promise<WrittenCopy[]> {
  const written: WrittenCopy[] = [];
  const hasPartner = (copy: WorkingCopy) => Number(copy.partner !== undefined);
  for (const copy of copies.toSorted((a, b) => hasPartner(a) - hasPartner(b))) {
    const editedPartner = written.find((other) => copy.hasPartner(other.copy))?.file;
    const { save, worker } = session;
    const options = { name: copy.name, editedPartner, withReport: session.keeper.isOn };
    const result =
      save?.copy === copy
        ? await save.call("write", options)
        : await worker.call("writeReplayed", await copy.replay(), options);
    written.push({ ...result, copy, edits: copy.edits });
  }
  return written;
}

/** The written files by their paths. A partner that its save has brought up to date wins. */
function filesOf(written: WrittenCopy[], added: Entry[] = []): NamedFile[] {
  const files = new Map(added.map(({ path, blob }) => [path, blob]));
  for (const { copy, file, files: others, partner, usualPartnerName } of written) {
    const { path, store } = copy.entry;
    files.set(path, file);
    for (const { name, blob } of others) files.set(folderOf(path) + name, blob);
    if (!partner || !copy.partner) continue;
    // In a store, a partner that was added by hand takes the place of the store's own.
    const usual = store && usualPartnerName;
    files.set(folderOf(path) + (usual || baseName(copy.partner.path)), partner);
  }
  return [...files].map(([name, blob]) => ({ name, blob }));
}

function removedBy(written: WrittenCopy[]): string[] {
  return written.flatMap(({ copy, removed }) =>
    removed.map((name) => folderOf(copy.entry.path) + name),
  );
}

/**
 * The user's folder may hold an earlier download. What that changed, and these edits do not, must
 * be put back, or the world would be half of each.
 */
function overEarlierDownloads(written: WrittenCopy): WrittenCopy {
  const { copy } = written;
  const [files, removed] = [[...written.files], [...written.removed]];
  for (const path of copy.downloadedPaths) {
    if (removed.includes(path) || files.some(({ name }) => name === path)) continue;
    const untouched = copy.related.find(({ name }) => name === path);
    if (untouched) files.push(untouched);
    else removed.push(path);
  }
  return { ...written, files, removed };
}

/** A download cannot have a folder in its name. */
export function needsZip(paths: string[]): boolean {
  return paths.some((path) => path.includes("/"));
}

/** The files as they are, or as one zip that is named for the first. */
export async function packed(
  { worker }: Session,
  files: NamedFile[],
  state: "edited" | "untouched",
): Promise<NamedFile[]> {
  if (!needsZip(files.map(({ name }) => name))) return files;
  const members = files.map(({ name, blob }) => ({ path: name, blob }));
  const stem = files[0]?.name.replace(/\.[^.]*$/, "");
  return [{ name: `${stem}, ${state}.zip`, blob: await worker.call("zipOf", members) }];
}

const TO_HAVE_BOTH =
  "To have both, put the download with those edits in the game's folder, open that folder " +
  "again, and make these edits there";

/** A file can be edited by itself and as part of another save. Neither has the other's edits. */
function clashes({ copy, files }: WrittenCopy): string[] {
  const others = copy.set.copies.filter((other) => other !== copy && other.isEdited);
  const isMember = (member: WorkingCopy, world: WorkingCopy, names: string[]) =>
    !world.hasPartner(member) &&
    member.entry.store?.id === world.entry.store?.id &&
    names.some((name) => folderOf(world.entry.path) + name === member.entry.path);
  const names = files.map(({ name }) => name);
  return others.flatMap((other) => {
    if (isMember(other, copy, names))
      return `${other.name} here lacks the edits that you made to it by itself. ${TO_HAVE_BOTH}`;
    if (isMember(copy, other, other.downloadedPaths))
      return `this file lacks the edits that were made to it together with ${other.name}. ${TO_HAVE_BOTH}`;
    return [];
  });
}

/** A container is marked as changed only if it is. */
async function changedIn(
  { worker }: Session,
  store: GamePass,
  files: NamedFile[],
): Promise<NamedFile[]> {
  const changed: NamedFile[] = [];
  for (const file of files) {
    const stored = store.files.find(({ name }) => name === file.name);
    // If it can no longer be read, writing the store will say so.
    const isSame = await worker.call("areEqual", file.blob, stored?.blob).catch(() => false);
    if (!isSame) changed.push(file);
  }
  return changed;
}

/** The edited files of a store, for a download that starts from the list. */
export async function writeEdited(session: Session, set: FileSet, store: GamePass) {
  const edited = set.copiesIn(store).filter(({ isEdited }) => isEdited);
  const included = await writeCopies(session, edited);
  const replacements = filesOf(included, set.addedTo(store));
  return {
    included,
    replacements,
    removed: removedBy(included),
    warnings: included.flatMap(unseenWarnings),
  };
}

/** What the user has not yet been told of a file that goes out while another is open. */
function unseenWarnings({ copy, warnings, problems }: WrittenCopy): string[] {
  if (!copy.hasUnsavedEdits) return [];
  const made = problems.filter(({ isNew }) => isNew).map(({ message }) => message);
  return [...warnings, ...made].map((warning) => `${copy.title}: ${warning}`);
}

export async function prepareDownload(
  session: Session,
  save: OpenSave,
  form: Form,
): Promise<PreparedDownload> {
  const { copy } = save;
  const { store } = copy.entry;
  const goesAlong = (other: WorkingCopy) =>
    store && form !== "files"
      ? other.entry.store?.id === store.id
      : copy.hasPartner(other) || other.hasPartner(copy);
  const others = copy.set.copies.filter(
    (other) => other !== copy && other.edits > 0 && goesAlong(other),
  );
  let included = await writeCopies(session, [copy, ...others]);
  // A store is written whole each time.
  if (!store || form === "files") included = included.map(overEarlierDownloads);
  const written = included.find((file) => file.copy === copy) as WrittenCopy;
  const ofOthers = included.filter((file) => file !== written).flatMap(unseenWarnings);
  const warnings = [...written.warnings, ...ofOthers, ...clashes(written)];
  const removed = removedBy(included);
  const prepared: PreparedDownload = { form, written, included, files: [], removed, warnings };
  if (!store || form === "files") {
    const folder = folderOf(copy.entry.path);
    const files: NamedFile[] = [];
    for (const file of filesOf(included)) {
      const blob = store ? await save.call("alone", store, file) : file.blob;
      // Under any other name than its own, a partner would leave the old one in use.
      if (file.name === copy.entry.path) files.unshift({ name: copy.name, blob });
      else files.push({ name: file.name.slice(folder.length), blob });
    }
    prepared.files = await packed(session, files, "edited");
    if (prepared.files !== files) prepared.zipped = files.map(({ name }) => name);
    return { ...prepared, removed: written.removed };
  }
  prepared.replacements = await changedIn(
    session,
    store,
    filesOf(included, copy.set.addedTo(store)),
  );
  if (form === "steam") {
    const blob = await save.call("writeSteamFiles", store, prepared.replacements, removed);
    return { ...prepared, files: [{ name: steamZipName(store), blob }] };
  }
  if (removed.length > 0) {
    const names = inWords(removed.map(baseName));
    return {
      ...prepared,
      refusal: `${names} would have to go, and no file can be removed from a store`,
    };
  }
  try {
    const zips = await save.call("writeStore", store, prepared.replacements);
    prepared.files.push({ name: zipName(store, "store, edited"), blob: zips.edited });
    prepared.untouched = { name: zipName(store, "store, untouched"), blob: zips.untouched };
    prepared.warnings.push(...zips.warnings);
  } catch (error) {
    const failure = asFailure(error);
    if (failure.code === "cancelled" || failure.code === "crashed") throw error;
    prepared.refusal = failure.message;
  }
  return prepared;
}
