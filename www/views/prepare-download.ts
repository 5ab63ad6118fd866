// Writes a download, in one of three forms: the save's own files, a new Game Pass store, or a
// store's files for Steam. A store holds the edits of all its files, and not only the open one's.
import type { NamedFile } from "../../pkg/src/store.ts";
import { steamZipName, zipName } from "../game-pass.ts";
import type { OpenSave } from "../open-save.ts";
import { asFailure, baseName, type Entry, folderOf, type GamePass } from "../protocol.ts";
import type { Session } from "../session.ts";
import type { FileSet, WorkingCopy, WrittenCopy } from "../working-copy.ts";

export type Form = "files" | "store" | "steam";

export interface PreparedDownload {
  form: Form;
  /** The open save. */
  written: WrittenCopy;
  /** Every working copy whose edits it holds, the open save's among them. */
  included: WrittenCopy[];
  files: NamedFile[];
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
  for (const { copy, file, partner, usualPartnerName } of written) {
    const { path, store } = copy.entry;
    files.set(path, file);
    if (!partner || !copy.partner) continue;
    // In a store, a partner that was added by hand takes the place of the store's own.
    const usual = store && usualPartnerName;
    files.set(usual ? folderOf(path) + usual : copy.partner.path, partner);
  }
  return [...files].map(([name, blob]) => ({ name, blob }));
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
  return { included, replacements, warnings: included.flatMap(unseenWarnings) };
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
  const included = await writeCopies(session, [copy, ...others]);
  const written = included.find((file) => file.copy === copy) as WrittenCopy;
  const ofOthers = included.filter((file) => file !== written).flatMap(unseenWarnings);
  const warnings = [...written.warnings, ...ofOthers];
  const prepared: PreparedDownload = { form, written, included, files: [], warnings };
  if (!store || form === "files") {
    for (const file of filesOf(included)) {
      const blob = store ? await save.call("alone", store, file) : file.blob;
      // Under any other name than its own, a partner would leave the old one in use.
      if (file.name === copy.entry.path) prepared.files.unshift({ name: copy.name, blob });
      else prepared.files.push({ name: baseName(file.name), blob });
    }
    return prepared;
  }
  prepared.replacements = await changedIn(
    session,
    store,
    filesOf(included, copy.set.addedTo(store)),
  );
  if (form === "steam") {
    const blob = await save.call("writeSteamFiles", store, prepared.replacements);
    return { ...prepared, files: [{ name: steamZipName(store), blob }] };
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
