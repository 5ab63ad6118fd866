// Converts between the working copies in memory and their records in the database.
import {
  baseName,
  type Entry,
  folderName,
  isAttachment,
  type ListedSave,
  type LogEntry,
  type SaveList,
} from "../protocol.ts";
import { FileSet, isSameFile, WorkingCopy, type WrittenCopy } from "../working-copy.ts";
import { readFiles } from "./database.ts";
import type { FileBatch } from "./hashing.ts";
import {
  type FileRef,
  filesOfCopy,
  filesOfSession,
  type KeptCopy,
  type KeptFile,
  type KeptLogEntry,
  type KeptOriginal,
  type KeptSession,
  type RememberedSave,
} from "./layout.ts";

async function keptFile(entry: Entry, batch: FileBatch): Promise<KeptFile> {
  const { path, modified, blob, store, addedTo } = entry;
  return { ...(await batch.add(blob)), path, modified, store: store?.id ?? addedTo ?? null };
}

async function keptCopy(
  copy: WorkingCopy,
  batch: FileBatch,
  entries = [...copy.log],
): Promise<KeptCopy> {
  // Taken at once, since more edits may come while the files are being hashed.
  const { name, slot, asBytes, isEdited, downloadedEdits, downloadedPaths } = copy;
  const log: KeptLogEntry[] = [];
  for (const entry of entries) {
    const args: KeptLogEntry["args"] = [];
    for (const value of entry.args)
      args.push(value instanceof Blob ? { file: await batch.add(value) } : { value });
    log.push({ name: entry.name, args, companion: entry.companion ?? null });
  }
  const file = await keptFile({ ...copy.entry, blob: await copy.original }, batch);
  const downloads = { downloadedEdits, downloadedPaths };
  return { file, name, slot, about: copy.about, asBytes, log, isEdited, ...downloads };
}

/** A session with only the edited files. */
export async function keptSession(
  id: string,
  set: FileSet,
  batch: FileBatch,
): Promise<KeptSession> {
  const edited = set.copies.filter(({ edits }) => edits > 0);
  const hasUnsavedEdits = edited.some((copy) => copy.hasUnsavedEdits);
  const copies = await Promise.all(edited.map((copy) => keptCopy(copy, batch)));
  return { id, changedAt: Date.now(), given: [], copies, hasUnsavedEdits };
}

/** A file that can no longer be read is left out, and a store then says that it lacks it. */
export async function keptFolder({ given }: FileSet, batch: FileBatch): Promise<KeptFile[]> {
  const files: KeptFile[] = [];
  for (const entry of given.filter(({ failure }) => !failure)) {
    const file = await keptFile(entry, batch).catch(() => undefined);
    if (file) files.push(file);
  }
  return files;
}

/** Articles show the game as it is, so edits that have not been downloaded are left out. */
export async function rememberedSave(copy: WorkingCopy, batch: FileBatch): Promise<RememberedSave> {
  const entries: LogEntry[] = [];
  let editsLeft = copy.downloadedEdits;
  const lastFile = copy.log.findLastIndex(({ companion }) => companion?.kind === "member");
  for (const [at, entry] of copy.log.entries()) {
    // A lens is attached by the next article, unless an edit or a file needs it first.
    if (editsLeft > 0 || entry.companion || (at < lastFile && isAttachment(entry)))
      entries.push(entry);
    if (!isAttachment(entry)) editsLeft -= 1;
  }
  const kept = await keptCopy(copy, batch, entries);
  const handle = copy.set.origin.handle ?? null;
  return { id: copy.about.game, keptAt: Date.now(), copy: kept, handle };
}

export async function keptOriginal(
  session: string,
  { copy, report }: WrittenCopy,
  batch: FileBatch,
): Promise<KeptOriginal> {
  const { entry, name, slot, partner, about } = copy;
  const file = await keptFile({ ...entry, path: name, blob: await copy.original }, batch);
  const members: KeptFile[] = [];
  for (const { name: path, blob } of copy.related) {
    if (blob !== partner?.blob) members.push(await keptFile({ path, blob, modified: 0 }, batch));
  }
  const { lines = [], count = 0, patch } = report ?? {};
  const keptAt = Date.now();
  const edits = { session, downloadedAt: keptAt, lines, count };
  const keptPartner =
    partner && (await keptFile({ ...partner, path: baseName(partner.path) }, batch));
  // An edit may have changed only another file of the world, and that is then another original.
  const hashes = [file, keptPartner ?? [], members].flat().map(({ hash }) => hash);
  return {
    id: `${hashes.join()} ${copy.title}`,
    file,
    partner: keptPartner ?? null,
    members,
    folder: folderName(entry.path),
    slot,
    about,
    keptAt,
    edits: [{ ...edits, patch: patch ? await batch.add(patch) : null }],
  };
}

export async function readFile(file: FileRef): Promise<Blob> {
  return (await readFiles([file])).get(file.hash) as Blob;
}

export async function readEntries(files: KeptFile[]): Promise<Entry[]> {
  const blobs = await readFiles(files);
  return files.map((file) => entryOf(file, blobs));
}

type Blobs = Map<string, Blob>;

function entryOf({ path, modified, hash }: KeptFile, blobs: Blobs): Entry {
  return { path, modified, blob: blobs.get(hash) as Blob };
}

function workingCopy(set: FileSet, kept: KeptCopy, blobs: Blobs): WorkingCopy {
  const { file, slot, name, about, asBytes = false, isEdited, downloadedEdits } = kept;
  const store = set.saveList?.stores.find(({ id }) => id === file.store);
  const copy = new WorkingCopy(set, { ...entryOf(file, blobs), store }, slot);
  copy.log = kept.log.map(({ name, args, companion }) => ({
    name,
    args: args.map((arg) => ("file" in arg ? blobs.get(arg.file.hash) : arg.value)),
    companion: companion ?? undefined,
  }));
  copy.downloadedPaths = kept.downloadedPaths ?? [];
  return Object.assign(copy, { name, about, hasAbout: true, asBytes, isEdited, downloadedEdits });
}

export async function readRemembered({ copy, handle }: RememberedSave): Promise<WorkingCopy> {
  const set = new FileSet([], undefined, { isRemembered: true, handle: handle ?? undefined });
  return workingCopy(set, copy, await readFiles(filesOfCopy(copy)));
}

/** Makes the working copies again. `list` finds the saves in the folder, as it did on the drop. */
export async function readSession(
  session: KeptSession,
  list: (given: Entry[]) => Promise<SaveList>,
): Promise<FileSet> {
  const blobs = await readFiles(filesOfSession(session));
  const given = session.given.map((file) => ({
    ...entryOf(file, blobs),
    addedTo: file.store ?? undefined,
  }));
  const set = new FileSet(given, given.length > 0 ? await list(given) : undefined);
  set.id = session.id;
  set.isResumed = true;
  set.copies = session.copies.map((kept) => workingCopy(set, kept, blobs));
  // The folder may have been too large to keep, or a file of it could no longer be read.
  if (set.copies.length > 1)
    set.saveList ??= { files: [], saves: [], companions: [], skipped: [], stores: [], damaged: [] };
  const saves = set.saveList?.saves ?? [];
  const isListed = (copy: WorkingCopy) => saves.some(({ entry }) => isSameFile(entry, copy.entry));
  saves.unshift(...set.copies.filter((copy) => !isListed(copy)).map(listed));
  return set;
}

function listed({ entry, slot, about }: WorkingCopy): ListedSave {
  const flags = {
    isCaption: false,
    isMinor: false,
    isProfile: false,
    isDamaged: false,
    isNewest: false,
  };
  const { gameTitle, title, date } = about;
  const described = { game: null, format: gameTitle, title, date, thumbnail: undefined };
  return { entry, slot, companions: [], ...described, ...flags };
}
