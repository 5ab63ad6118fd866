// The one place that holds a file's original and its edits, whether or not the file is open.
//
// A `FileSet` is what the user gave at once: a file, several, a folder, a zip or a Game Pass store.
// It has a `WorkingCopy` for each file that has been edited. A working copy is the untouched bytes
// and a replay log. Reopening, restarting the worker and writing a store all replay that log.
import type { NamedFile } from "../pkg/src/store.ts";
import {
  type About,
  type Applied,
  baseName,
  type Entry,
  folderOf,
  type GamePass,
  isAttachment,
  type LogEntry,
  type Replay,
  type SaveList,
  shownPath,
  type Written,
} from "./protocol.ts";

/** Whether two entries are the same file, even if they come from two listings of one set. */
export function isSameFile(a: Entry, b: Entry): boolean {
  return a.path === b.path && a.store?.id === b.store?.id && a.blob.size === b.blob.size;
}

/** Where a set of files came from. */
export interface Origin {
  /** Whether it is a page's example or a sample, and so not the reader's own. */
  isExample?: boolean;
  /** Whether it is the save that the site remembers for its game. */
  isRemembered?: boolean;
  /** For reading its one file again, where the browser gives that. */
  handle?: FileSystemFileHandle;
}

export class FileSet {
  /** The last is the one that was opened last. */
  copies: WorkingCopy[] = [];
  /** The id under which the browser keeps it. */
  id: string | undefined;
  /** Whether it came from the browser's storage, so that the files on the disk may be newer. */
  isResumed = false;

  constructor(
    /** The files as they came, with zips and stores still packed. */
    public given: Entry[],
    /** The saves among them. A single file has none. */
    public saveList?: SaveList,
    readonly origin: Origin = {},
  ) {}

  /** Whether there is a list of files to go back to. */
  get hasList(): boolean {
    if (!this.saveList) return false;
    const { saves, skipped, stores, damaged } = this.saveList;
    const hasFailedSave = skipped.some(
      ({ entry, isUnread }) => isUnread || damaged.includes(entry),
    );
    return saves.length > 1 || stores.length > 0 || hasFailedSave;
  }

  copyOf(entry: Entry): WorkingCopy | undefined {
    return this.copies.find((copy) => isSameFile(copy.entry, entry));
  }

  addedTo(store: GamePass): Entry[] {
    return this.given.filter(({ addedTo }) => addedTo === store.id);
  }

  copiesIn(store: GamePass): WorkingCopy[] {
    return this.copies.filter(({ entry }) => entry.store?.id === store.id);
  }
}

export class WorkingCopy {
  /** Every edit and attachment in turn, undo and redo included. */
  log: LogEntry[] = [];
  /** The file on the disk, until `OpenSave.keepOriginal` has copied it into memory. */
  original: Promise<Blob>;
  isOriginalInMemory = false;
  /** Whether the log leaves the save different from the original. */
  isEdited = false;
  /** What `edits` was at the last complete download. */
  downloadedEdits = 0;
  /** The paths from its folder that earlier downloads have replaced, or have had deleted. */
  downloadedPaths: string[] = [];
  name: string;
  /** Of the original. The worker fills it in before the first edit. */
  about: About;
  hasAbout = false;
  /** Whether the user asked for it as plain bytes, since no format reads it. */
  asBytes = false;

  constructor(
    readonly set: FileSet,
    readonly entry: Entry,
    readonly slot: string | null = null,
    /** The files without which it cannot be opened. */
    readonly needed: Blob[] = [],
  ) {
    this.original = Promise.resolve(entry.blob);
    this.name = shownPath(baseName(entry.path));
    this.about = { game: this.name, gameTitle: "", title: null, date: null };
  }

  /** Its name, after its slot if it is in one. */
  get title(): string {
    return this.slot === null ? this.name : `${shownPath(this.slot)}/${this.name}`;
  }

  /** How many edits have been made, counting undo and redo. */
  get edits(): number {
    return this.log.filter((entry) => !isAttachment(entry)).length;
  }

  get hasUnsavedEdits(): boolean {
    return this.isEdited && this.edits !== this.downloadedEdits;
  }

  /** The attached files, oldest first, with what the core took each for. */
  get attachments(): (Entry & NonNullable<LogEntry["companion"]>)[] {
    return this.log.flatMap(({ args, companion }) => {
      const blob = args.at(-1);
      return companion && blob instanceof Blob ? [{ ...companion, blob, modified: 0 }] : [];
    });
  }

  /** The files that are written together with this one, untouched, by their paths from its folder. */
  get related(): NamedFile[] {
    const folder = folderOf(this.entry.path);
    const members = this.attachments.filter(({ kind }) => kind === "member");
    const files = new Map(members.map(({ path, blob }) => [path.slice(folder.length), blob]));
    const { partner } = this;
    if (partner) files.set(baseName(partner.path), partner.blob);
    return [...files].map(([name, blob]) => ({ name, blob }));
  }

  /** The attached file that is written together with this one, such as a descriptor. */
  get partner(): WorkingCopy["attachments"][number] | undefined {
    return this.attachments.findLast(({ kind }) => kind === "partner");
  }

  /** Whether `other` is this file's partner, opened as a save of its own. */
  hasPartner(other: WorkingCopy): boolean {
    const { partner } = this;
    if (!partner) return false;
    return isSameFile({ ...partner, store: this.entry.store }, other.entry);
  }

  /** Adds what the worker has accepted to the log. */
  record(entry: LogEntry, { info, attached }: Applied): void {
    if (attached && entry.companion) {
      const waiting = this.log.findLast(({ companion }) => companion?.kind === "waiting");
      if (attached.tookWaiting && waiting?.companion) waiting.companion.kind = attached.kind;
      entry.companion.kind = attached.kind;
    }
    this.log.push(entry);
    this.isEdited = info.edited;
  }

  /** What the worker needs to make the edited save. */
  async replay(): Promise<Replay> {
    const { name, needed, asBytes } = this;
    return { name, original: await this.original, needed, asBytes, log: [...this.log] };
  }
}

/** A working copy as a file. */
export interface WrittenCopy extends Written {
  copy: WorkingCopy;
  /** How many edits there had been when it was written. */
  edits: number;
}
