// Keeps an element's edits and originals in the browser, and holds the list of what is kept.
//
// Each set of files that has edits is stored as a session, under an id that this tab holds a Web Lock
// on. A second tab that resumes it gets an id of its own. No failure here reaches an edit or a download.
import type { Notifier } from "../notices.ts";
import type { FileSet, WorkingCopy, WrittenCopy } from "../working-copy.ts";
import { changeRecords, changes, deleteDatabase, readRecords } from "./database.ts";
import { evict } from "./eviction.ts";
import { FileBatch } from "./hashing.ts";
import { type KeptOriginal, type KeptSession, NO_RECORDS, type Records } from "./layout.ts";
import { keptFolder, keptOriginal, keptSession, rememberedSave } from "./records.ts";
import { changeSettings, clearSettings, readSettings } from "./settings.ts";

const LOCK_PREFIX = "savelens-session-";
/** How long a download waits for a store that does not answer. */
const LONGEST_WAIT_MS = 5000;

/** The site keeps saves unless told not to, and a widget with `remember` only once told to. */
export type KeepingPolicy = "by-default" | "with-consent" | "never";

interface Owner extends Notifier {
  readonly sets: FileSet[];
  readonly save: { readonly copy: WorkingCopy } | undefined;
  readonly host: { readonly keepingPolicy: KeepingPolicy };
  render(): void;
}

/** What came of keeping a download's originals. */
export interface OriginalsOutcome {
  isKept: boolean;
  /** They would be kept if the user let these go, each the only original of its game. */
  onlyOnes: KeptOriginal[];
}

/** A session that this tab writes. */
interface Claim {
  id: string;
  release(): void;
  /** `versionOf` its set, as it was last tried and last stored. */
  tried?: string;
  stored?: string;
}

/** Differs after anything that changes a set's record. */
function versionOf({ copies, given }: FileSet): string {
  const edited = copies.filter(({ edits }) => edits > 0);
  return `${given.length} ${edited.map(({ log, downloadedEdits }) => [log.length, downloadedEdits])}`;
}

/** It is undefined if another tab holds that id. */
function tryClaim(id: string): Promise<Claim | undefined> {
  return new Promise((resolve, reject) => {
    const hold = (lock: Lock | null) =>
      lock ? new Promise<void>((release) => resolve({ id, release })) : resolve(undefined);
    navigator.locks.request(LOCK_PREFIX + id, { ifAvailable: true }, hold).catch(reject);
  });
}

function replacing<T extends { id: string }>(records: T[], added: T[]): T[] {
  return [...records.filter((old) => !added.some(({ id }) => id === old.id)), ...added];
}

export class Keeper {
  records: Records = NO_RECORDS;
  /** The ids of the sessions that some tab has open. */
  openSessions: string[] = [];
  /** Whether the browser has been found to allow no storage here. */
  isForbidden = false;
  /** Whether the browser has promised not to clear the storage by itself. */
  isPersistent = false;
  readonly #claims = new Map<FileSet, Claim>();
  /** What each copy had in the way of downloads and companions when it was last remembered. */
  #remembered = new WeakMap<WorkingCopy, string>();
  #queue: Promise<unknown> = Promise.resolve();
  #hasAskedToPersist = false;
  #hasToldOfFailure = false;

  /** Another tab may forget what this one says is kept. */
  readonly #onChange = () => this.refresh();

  constructor(private readonly owner: Owner) {}

  get isOffered(): boolean {
    return this.owner.host.keepingPolicy !== "never";
  }

  get isUsable(): boolean {
    return this.isOffered && !this.isForbidden;
  }

  get isOn(): boolean {
    if (!this.isOffered) return false;
    return readSettings().isOn ?? this.owner.host.keepingPolicy === "by-default";
  }

  /** Whether the reader has yet to agree or refuse. */
  get needsConsent(): boolean {
    return this.owner.host.keepingPolicy === "with-consent" && readSettings().isOn === undefined;
  }

  /** Whether the browser holds this set with all its edits. */
  holds(set: FileSet): boolean {
    const claim = this.#claims.get(set);
    const isListed = this.records.sessions.some(({ id }) => id === claim?.id);
    return isListed && claim?.stored === versionOf(set);
  }

  /** The sessions of other tabs, closed or not, the latest first. */
  get resumable(): KeptSession[] {
    const own = this.owner.sets.map(({ id }) => id);
    const others = this.records.sessions.filter(({ id }) => !own.includes(id));
    return others.sort((a, b) => b.changedAt - a.changedAt);
  }

  /** Runs storage tasks one at a time, in order. */
  #inTurn<T>(task: () => Promise<T>): Promise<T> {
    const done = this.#queue.then(task).finally(() => this.owner.render());
    this.#queue = done.catch(() => {});
    return done;
  }

  /** Reads the list again, since another tab may have changed it. */
  refresh(): Promise<void> {
    return this.#inTurn(async () => {
      if (!this.isOffered || this.needsConsent) {
        this.records = NO_RECORDS;
        return;
      }
      try {
        const [records, { held = [] }] = await Promise.all([
          readRecords(),
          navigator.locks.query(),
        ]);
        this.records = records;
        this.openSessions = held.map(({ name = "" }) => name.replace(LOCK_PREFIX, ""));
        this.isPersistent = (await navigator.storage?.persisted?.()) ?? false;
        this.isForbidden = false;
      } catch {
        this.isForbidden = true;
      }
    });
  }

  /** Stores each set that has changed. Edits that come during a write go together in the next. */
  update(): void {
    this.#inTurn(async () => {
      for (const set of this.owner.sets) {
        if (this.isOn) await this.#store(set);
      }
      const { save, host } = this.owner;
      if (save && this.isOn && host.keepingPolicy === "with-consent")
        await this.#remember(save.copy);
    }).catch((error: unknown) => this.#tellOfFailure(error));
  }

  async #claim(set: FileSet): Promise<Claim> {
    let held = this.#claims.get(set);
    if (set.id) held ??= await tryClaim(set.id);
    while (!held) held = await tryClaim(crypto.randomUUID());
    this.#claims.set(set, held);
    changes().addEventListener("message", this.#onChange);
    set.id = held.id;
    return held;
  }

  async #store(set: FileSet): Promise<void> {
    if (!set.copies.some(({ isEdited }) => isEdited)) return this.#remove(set);
    const hasUnsavedEdits = set.copies.some((copy) => copy.hasUnsavedEdits);
    if (set.origin.isRemembered && !set.id && !hasUnsavedEdits) return;
    const claim = await this.#claim(set);
    const version = versionOf(set);
    if (claim.tried === version) return;
    claim.tried = version;
    const batch = new FileBatch();
    const session = await keptSession(claim.id, set, batch);
    // The unedited files are a convenience, and are given up if there is no room for them.
    const hasFolder = await this.#storeWithFolder(set, session, batch).catch(() => false);
    if (!hasFolder && !(await this.#put(session, batch, true))) {
      const text = "They would take Your saves over its limit. Download before you close this tab.";
      return this.#tellOnce("Your edits are not being kept", text);
    }
    claim.stored = version;
    this.#askToPersist();
  }

  async #storeWithFolder(set: FileSet, session: KeptSession, batch: FileBatch): Promise<boolean> {
    const bytes = set.given.reduce((sum, { blob }) => sum + blob.size, 0);
    if (set.given.length === 0 || !set.saveList || bytes > readSettings().megabytes * 1e6)
      return false;
    // No store can be written without all its files, so those are worth an old original.
    const isStore = session.copies.some(({ file }) => file.store !== null);
    return this.#put({ ...session, given: await keptFolder(set, batch) }, batch, isStore);
  }

  async #put(session: KeptSession, batch: FileBatch, mayEvictOriginals: boolean): Promise<boolean> {
    const limits = { ...readSettings(), originals: Number.POSITIVE_INFINITY };
    this.records = await changeRecords((before) => {
      const spared = mayEvictOriginals ? [session] : [session, ...before.originals];
      const sessions = replacing(before.sessions, [session]);
      const ids = spared.map(({ id }) => id);
      const room = evict({ ...before, sessions }, limits, ids);
      return room?.onlyOnes.length === 0 ? room.records : before;
    }, batch.blobs);
    return this.records.sessions.includes(session);
  }

  /** Makes a copy the one that the site's articles read for its game. */
  async #remember(copy: WorkingCopy): Promise<void> {
    const { isExample, isRemembered } = copy.set.origin;
    const version = `${copy.downloadedEdits} ${copy.attachments.length}`;
    const known = this.#remembered.get(copy);
    if (isExample || !copy.hasAbout || known === version) return;
    this.#remembered.set(copy, version);
    // Another tab may have remembered a newer one since this was opened.
    if (isRemembered && known === undefined) return;
    const batch = new FileBatch();
    const save = await rememberedSave(copy, batch);
    const limits = { ...readSettings(), originals: Number.POSITIVE_INFINITY };
    this.records = await changeRecords((before) => {
      const room = evict(
        { ...before, remembered: replacing(before.remembered, [save]) },
        limits,
        [],
      );
      return room?.onlyOnes.length === 0 ? room.records : before;
    }, batch.blobs);
    if (this.records.remembered.includes(save)) this.#askToPersist();
    else this.#tellOnce("This save is not remembered", "It would take Your saves over its limit.");
  }

  remembers({ about, entry }: WorkingCopy): boolean {
    const file = this.records.remembered.find(({ id }) => id === about.game)?.copy.file;
    return file?.modified === entry.modified && file.bytes === entry.blob.size;
  }

  /** Whether forgetting a game would lose an original, or edits that have not been downloaded. */
  hasWorkOf(game: string): boolean {
    const { sessions, originals } = this.records;
    const copies = sessions.flatMap(({ copies, hasUnsavedEdits }) =>
      hasUnsavedEdits ? copies : [],
    );
    return [...copies, ...originals].some(({ about }) => about.game === game);
  }

  /** Deletes all that is kept of a game. If that leaves nothing, the database and the consent go too. */
  async forgetGame(game: string): Promise<void> {
    if (!this.isUsable || this.needsConsent) return;
    await this.#change("It was not forgotten", async () => {
      this.records = await changeRecords(({ sessions, originals, remembered }) => ({
        sessions: sessions.filter(({ copies }) => copies.every(({ about }) => about.game !== game)),
        originals: originals.filter(({ about }) => about.game !== game),
        remembered: remembered.filter(({ id }) => id !== game),
      }));
      if (Object.values(this.records).flat().length === 0) await this.#wipe();
    });
  }

  async #remove(set: FileSet): Promise<void> {
    const held = this.#claims.get(set) ?? (set.id ? await tryClaim(set.id) : undefined);
    this.leaveStored(set);
    held?.release();
    if (held && this.records.sessions.some(({ id }) => id === held.id)) await this.#delete(held.id);
  }

  async #delete(id: string): Promise<void> {
    this.records = await changeRecords(({ sessions, originals, remembered }) => ({
      remembered: remembered.filter((save) => save.id !== id),
      sessions: sessions.filter((session) => session.id !== id),
      originals: originals.filter((original) => original.id !== id),
    }));
  }

  /** For a set that the user has closed, with its edits downloaded or discarded. */
  drop(set: FileSet): void {
    this.#inTurn(() => this.#remove(set)).catch((error: unknown) => this.#tellOfFailure(error));
  }

  /** Leaves a set's record as it is, and stores the set anew from here on. */
  leaveStored(set: FileSet): void {
    this.#claims.get(set)?.release();
    this.#claims.delete(set);
    set.id = undefined;
  }

  /** Lets other tabs have this element's sessions. They stay stored. */
  release(): void {
    this.#inTurn(async () => {
      for (const claim of this.#claims.values()) claim.release();
      this.#claims.clear();
      changes().removeEventListener("message", this.#onChange);
    });
  }

  /**
   * Keeps the originals of the files that are about to be downloaded. It never fails or hangs.
   * `agreed` are those that the user is willing to lose for it.
   */
  async keepOriginals(
    written: WrittenCopy[],
    agreed: KeptOriginal[] = [],
  ): Promise<OriginalsOutcome> {
    const notKept: OriginalsOutcome = { isKept: false, onlyOnes: [] };
    if (!this.isOn || written.length === 0) return notKept;
    const keeping = this.#inTurn(() => this.#putOriginals(written, agreed)).catch((error) => {
      this.#tellOfFailure(error);
      return notKept;
    });
    const givingUp = new Promise<OriginalsOutcome>((resolve) =>
      setTimeout(resolve, LONGEST_WAIT_MS, notKept),
    );
    return Promise.race([keeping, givingUp]);
  }

  async #putOriginals(written: WrittenCopy[], agreed: KeptOriginal[]): Promise<OriginalsOutcome> {
    const batch = new FileBatch();
    const added: KeptOriginal[] = [];
    for (const file of written) {
      const { id } = await this.#claim(file.copy.set);
      added.push(await keptOriginal(id, file, batch));
    }
    const spared = [...added, ...this.#claims.values()].map(({ id }) => id);
    const outcome: OriginalsOutcome = { isKept: false, onlyOnes: [] };
    this.records = await changeRecords((before) => {
      const merged = added.map((original) => withEarlierEdits(original, before));
      const originals = replacing(before.originals, merged);
      const room = evict({ ...before, originals }, readSettings(), spared);
      if (!room) return before;
      outcome.isKept = room.onlyOnes.every((one) => agreed.some(({ id }) => id === one.id));
      if (!outcome.isKept) outcome.onlyOnes = room.onlyOnes;
      return outcome.isKept ? room.records : before;
    }, batch.blobs);
    if (outcome.isKept) this.#askToPersist();
    else if (outcome.onlyOnes.length === 0)
      this.#tellOnce("The original was not kept", "It would take Your saves over its limit.");
    return outcome;
  }

  /** Forgets one record of any kind. */
  async forget({ id }: { id: string }): Promise<void> {
    await this.#change("It was not forgotten", () => this.#delete(id));
    this.retry();
  }

  /** Tries again to store what did not fit, now that there may be room. */
  retry(): void {
    for (const claim of this.#claims.values()) claim.tried = claim.stored;
    this.update();
  }

  /** Forgets everything, and in a widget the reader's consent too. */
  wipe(): Promise<void> {
    return this.#change("Nothing was forgotten", () => this.#wipe());
  }

  async #wipe(): Promise<void> {
    await deleteDatabase();
    this.records = NO_RECORDS;
    this.#remembered = new WeakMap();
    if (this.owner.host.keepingPolicy === "with-consent") clearSettings();
  }

  /** What is already kept stays, apart from the open edits, which would fall behind. */
  turn(isOn: boolean): void {
    changeSettings({ isOn });
    if (!isOn) for (const set of this.owner.sets) this.drop(set);
    this.update();
    this.refresh();
    this.owner.render();
  }

  async #change(failed: string, task: () => Promise<void>): Promise<void> {
    await this.#inTurn(task).catch((error: unknown) => this.owner.report(failed, error));
  }

  #askToPersist(): void {
    if (this.#hasAskedToPersist) return;
    this.#hasAskedToPersist = true;
    // Firefox asks the user, who may never answer.
    navigator.storage?.persist?.().then(
      (isPersistent) => {
        this.isPersistent = isPersistent;
      },
      () => {},
    );
  }

  #tellOfFailure(error: unknown): void {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    const cause = isFull ? "This browser's storage is full" : "This browser would not store them";
    const text = `${cause}. You can edit and download as usual, but keep a copy of your own.`;
    this.#tellOnce("Your edits and originals are not being kept", text);
  }

  #tellOnce(title: string, text: string): void {
    if (this.#hasToldOfFailure) return;
    this.#hasToldOfFailure = true;
    this.owner.tell({ tone: "warning", title, text });
  }
}

/** Another evening, or another tab, may have made other edits to the same original. */
function withEarlierEdits(original: KeptOriginal, { originals }: Records): KeptOriginal {
  const earlier = originals.find(({ id }) => id === original.id);
  const others = earlier?.edits.filter(({ session }) => session !== original.edits[0]?.session);
  return { ...original, edits: [...original.edits, ...(others ?? [])] };
}
