// Opens what the user gives: a save, its companions, several files, a folder, a zip or kept edits.
// It decides what the files are, asks before edits are dropped, and gives the session the result.
import { proxy } from "comlink";
import {
  isGamesOwnZip,
  mayAllBeRelated,
  nameOf,
  needsChoice,
  noSaveFound,
  noticeOfProfiles,
  noticeOfUnread,
  onlyCompanions,
} from "./choosing.ts";
import { attachAll, attachNameLists, tryAttach } from "./companions.ts";
import { noticeOfRefusal } from "./game-pass.ts";
import { readRemembered, readSession } from "./kept/records.ts";
import type { Notice } from "./notices.ts";
import { OpenSave } from "./open-save.ts";
import {
  asFailure,
  type Entry,
  type Failure,
  fail,
  isAttachment,
  isOfNoFormat,
  isZip,
  type ListedSave,
  mayBeDamage,
  type Opened,
  type SaveList,
} from "./protocol.ts";
import { attachFromFolder, tryAttachRelated } from "./related-files.ts";
import type { Busy, Session } from "./session.ts";
import { FileSet, type Origin, WorkingCopy } from "./working-copy.ts";

/** How long after opening the copy of the original is made: the first rows are painted by then. */
const COPY_DELAY_MS = 200;

const STORE_NOT_KEPT: Notice = {
  tone: "warning",
  title: "The rest of its Game Pass store was not kept",
  text: 'Download this save, open it in the store again, and press "Do it again" in Your saves.',
};

/** Files that are fetched come as a function, so that the fetch can be tried again. */
type Source = Entry[] | Promise<Entry[]> | (() => Promise<Entry[]>);

export interface TakeOptions extends Origin {
  /** Whether to open the likeliest of several saves without asking. */
  openFirst?: boolean;
  isDropped?: boolean;
}

/** A remembered save that has this share of an article's marks is taken for the article's game. */
const SURE_FIT = 0.5;

export class Opener {
  /** Goes up with each thing to open, so that a slow one cannot replace a later one. */
  #job = 0;
  #lastSaveId = 0;

  constructor(private readonly session: Session) {}

  /** Makes the openings that are under way come to nothing. */
  abandon(): void {
    this.#job += 1;
  }

  async take(source: Source, options: TakeOptions = {}): Promise<Failure | undefined> {
    const { session } = this;
    const job = ++this.#job;
    const retry = () => this.take(source, options);
    let title = "That could not be opened";
    let only: Entry | undefined;
    return session.work("Opening…", title, async (busy) => {
      try {
        const coming = typeof source === "function" ? source() : source;
        const [given] = await Promise.all([coming, session.host.loadViews()]);
        if (job !== this.#job) return undefined;
        if (given.length === 0) throw fail("not-found", "the folder is empty");
        session.notice = undefined;
        const entries = await session.lenses.take(given);
        const [first] = entries;
        if (!first || job !== this.#job) return undefined;
        if (await session.host.receive(entries, options.isDropped ?? false)) return undefined;
        if (entries.length === 1) only = first;
        if (only) title = `${nameOf(only)} could not be opened`;
        if (entries.length > 1 || (await isZip(first)))
          await this.#takeSeveral(entries, busy, options);
        else await this.#takeOne(first, options);
        return undefined;
      } catch (error) {
        const failure = asFailure(error);
        if (job !== this.#job) return failure;
        session.report(title, error, retry);
        const { damaged = only } = Object(error) as { damaged?: Entry };
        if (session.notice && mayBeDamage(failure)) session.notice.damaged = damaged;
        if (session.notice && only) this.#offerBytes(session.notice, only);
        return failure;
      }
    });
  }

  /** A file that no format reads can still be searched and edited by its bytes. */
  #offerBytes(notice: Notice, entry: Entry): void {
    if (entry.blob.size === 0 || !notice.failure || !isOfNoFormat(notice.failure)) return;
    const { session } = this;
    const run = () => {
      const copy = new WorkingCopy(new FileSet([entry]), entry);
      copy.asBytes = true;
      this.#job += 1;
      session.notice = undefined;
      return session.work("Opening…", `${copy.name} could not be opened`, () => this.#open(copy));
    };
    notice.action = { label: "Open as bytes", run };
  }

  async #takeOne(entry: Entry, origin: Origin): Promise<void> {
    const { session } = this;
    if (entry.failure) throw entry.failure;
    if (session.save && (await tryAttachRelated(session, session.save, [entry]))) return;
    if (session.save && (await tryAttach(session, session.save, entry))) return;
    await this.#open(new WorkingCopy(new FileSet([entry], undefined, origin), entry));
  }

  async #takeSeveral(entries: Entry[], busy: Busy, options: TakeOptions): Promise<void> {
    const { session } = this;
    const saveList = await this.#listSaves(entries, busy);
    const companions = onlyCompanions(saveList);
    if (session.save && companions.length > 0) return attachAll(session, session.save, companions);
    if (session.save && mayAllBeRelated(session.save, saveList)) {
      if (await tryAttachRelated(session, session.save, saveList.files)) return;
    }
    const [only] = entries;
    if (only && isGamesOwnZip(entries, saveList)) return this.#takeOne(only, options);
    const { openFirst = session.host.isCompact } = options;
    const set = new FileSet(entries, saveList, options);
    const [first] = saveList.saves;
    if (!first && saveList.stores.length === 0) {
      // A compressed file and its dictionary make something to view.
      const needy = saveList.skipped.find(({ failure }) => failure.code === "needs-companion");
      if (!needy) throw { ...noSaveFound(saveList, entries), damaged: saveList.damaged[0] };
      const others = saveList.companions.filter((other) => other !== needy.entry);
      const needed = others.map((other) => other.blob);
      return this.#open(new WorkingCopy(set, needy.entry, null, needed));
    }
    if (!first || (needsChoice(saveList) && !openFirst)) {
      if (!(await session.mayDiscard({ keeping: session.save?.copy.set }))) return;
      session.use(session.save, set);
      return session.showLibrary();
    }
    await this.#openListed(set, first);
    if (session.library !== set) return;
    const profiles = noticeOfProfiles(saveList, session.showLibrary);
    session.tell(noticeOfUnread(saveList) ?? session.notice ?? profiles);
  }

  async #listSaves(entries: Entry[], busy: Busy): Promise<SaveList> {
    const progress = proxy((done: number, total: number) => {
      busy.label = `Looking at file ${done + 1} of ${total}…`;
      busy.fraction = done / total;
      this.session.render();
    });
    const { worker, lenses } = this.session;
    return worker.call("listSaves", entries, await lenses.probes(), progress);
  }

  /** Opens a file of the list, with the edits that it has had so far. */
  async openListed(set: FileSet, listed: ListedSave): Promise<void> {
    const { session } = this;
    session.notice = undefined;
    if (session.save && session.save.copy === set.copyOf(listed.entry)) {
      session.isShowingLibrary = false;
      return session.render();
    }
    this.#job += 1;
    const failed = `${nameOf(listed.entry)} could not be opened`;
    const retry = () => this.openListed(set, listed);
    await session.work("Opening…", failed, () => this.#openListed(set, listed), retry);
  }

  #openListed(set: FileSet, { entry, slot, companions }: ListedSave): Promise<void> {
    const edited = set.copyOf(entry);
    return edited ? this.#open(edited) : this.#open(new WorkingCopy(set, entry, slot), companions);
  }

  /** Brings back the files and edits that the browser has kept. */
  async resume(id: string): Promise<void> {
    const { session } = this;
    const job = ++this.#job;
    session.notice = undefined;
    session.isShowingKeptSaves = false;
    const task = async (busy: Busy) => {
      // The tab that made them may have gone on since they were listed.
      await Promise.all([session.host.loadViews(), session.keeper.refresh()]);
      const kept = session.keeper.resumable.find((other) => other.id === id);
      if (!kept) throw fail("not-found", "this browser no longer keeps them");
      const set = await readSession(kept, (given) => this.#listSaves(given, busy));
      const copy = set.copies.findLast(({ isEdited }) => isEdited);
      if (!copy || job !== this.#job) return;
      if (kept.given.length === 0 && kept.copies.some(({ file }) => file.store !== null))
        session.notice = STORE_NOT_KEPT;
      await this.#open(copy);
    };
    const retry = () => this.resume(id);
    await session.work("Resuming…", "Your edits could not be resumed", task, retry);
  }

  /** Opens the remembered save that `fitOf` rates best, unless the reader opens one meanwhile. */
  async openRemembered(fitOf: (save: OpenSave) => Promise<number>): Promise<void> {
    const { session } = this;
    const job = this.#job;
    const isWanted = () => job === this.#job && !session.save && !session.library;
    await session.keeper.refresh();
    const saves = session.keeper.records.remembered.toSorted((a, b) => b.keptAt - a.keptAt);
    if (saves.length === 0 || !session.keeper.isOn || session.busy || !isWanted()) return;
    const task = async () => {
      await session.host.loadViews();
      let best: { copy: WorkingCopy; fit: number } | undefined;
      for (const remembered of saves) {
        const copy = await readRemembered(remembered);
        if (!isWanted()) return;
        const { notice } = session;
        const save = await this.#load(copy);
        const fit = await fitOf(save);
        if (fit >= SURE_FIT) return this.#show(save, copy.set);
        // That the page's lens does not fit another game's save is no news.
        session.notice = notice;
        if (fit > (best?.fit ?? 0)) best = { copy, fit };
      }
      if (best && isWanted()) await this.#open(best.copy);
    };
    const retry = () => {
      session.notice = undefined;
      this.openRemembered(fitOf);
    };
    await session.work("Opening your save…", "Your remembered save was not opened", task, retry);
  }

  /** Puts files into a store of the list, in place of any of their names, and opens the first. */
  async addToStore(set: FileSet, files: Entry[]): Promise<void> {
    const { session } = this;
    const isReplaced = ({ path, store, addedTo = store?.id }: Entry) =>
      files.some((file) => file.path === path && file.addedTo === addedTo);
    session.notice = undefined;
    await session.work("Adding…", "Nothing was added", async (busy) => {
      const given = [...set.given.filter((entry) => !isReplaced(entry)), ...files];
      set.saveList = await this.#listSaves(given, busy);
      set.given = given;
      set.copies = set.copies.filter(({ entry }) => !isReplaced(entry));
      const first = set.saveList.saves.find(({ entry }) => isReplaced(entry));
      if (first) await this.#openListed(set, first);
      const text = "Press Download to get the new store. Your own has not been changed.";
      session.tell(session.notice ?? { tone: "info", title: "Added to the store", text });
    });
  }

  async #open(copy: WorkingCopy, companions: Entry[] = []): Promise<void> {
    const { session } = this;
    const { set } = copy;
    // A file that comes by itself leaves the list to go back to.
    const library = !set.saveList && session.library?.hasList ? session.library : set;
    if (!(await session.mayDiscard({ keeping: library }))) return;
    await this.#show(await this.#load(copy), library, companions);
  }

  async #show(save: OpenSave, library: FileSet, companions: Entry[] = []): Promise<void> {
    const { session } = this;
    const { copy } = save;
    const { set } = copy;
    set.copies = [...set.copies.filter((other) => other !== copy && other.edits > 0), copy];
    session.use(save, library);
    setTimeout(() => {
      if (session.save === save) session.keepOriginal(save);
    }, COPY_DELAY_MS);
    const isAttached = ({ path }: Entry) => copy.attachments.some((file) => file.path === path);
    await attachAll(
      session,
      save,
      companions.filter((entry) => !isAttached(entry)),
    );
    await attachNameLists(session, save, session.host.namesUrl);
    const refusal = session.canEdit ? noticeOfRefusal(copy.entry) : undefined;
    session.tell(refusal ?? session.notice);
    session.host.emit("open", { name: copy.name, info: save.info });
  }

  /** Has the worker make the save, with its edits and its lenses. */
  async #load(copy: WorkingCopy): Promise<OpenSave> {
    const { session } = this;
    const job = this.#job;
    const id = ++this.#lastSaveId;
    const gathering = session.lenses.gather();
    const opened = await this.#openInWorker(id, copy);
    const save = new OpenSave(id, copy, opened, session.worker, session);
    try {
      // Before it is shown, since a lens can add a tab.
      await session.lenses.attachTo(save, await gathering);
      await attachFromFolder(session, save);
    } catch (error) {
      // The worker has given up the save that is still shown.
      if (job === this.#job) session.restore();
      throw error;
    }
    // This fails if the opening has been cancelled or overtaken meanwhile.
    await save.read("missingPartner");
    if (opened.stopped) this.#keepReplayed(copy, opened.stopped);
    if (opened.fromDocument) {
      copy.name = nameOf(copy.entry).replace(/\.json$/i, "");
      const text = "This save was made from a JSON document. Download it to get the file.";
      session.notice = { tone: "info", text };
    }
    return save;
  }

  /** A file that no format reads is opened as bytes, if a lens is for those. */
  async #openInWorker(id: number, copy: WorkingCopy): Promise<Opened> {
    const { worker, lenses } = this.session;
    const job = this.#job;
    try {
      return await worker.call("open", id, await copy.replay());
    } catch (error) {
      if (copy.asBytes || !isOfNoFormat(asFailure(error))) throw error;
      const hasLens = await worker.call("hasLensForBytes", copy.entry.blob, await lenses.probes());
      if (!hasLens || job !== this.#job) throw error;
      copy.asBytes = true;
      return worker.call("open", id, await copy.replay());
    }
  }

  /** A later release may refuse an edit that an earlier one took. The stored ones stay as they are. */
  #keepReplayed(copy: WorkingCopy, { index, failure }: NonNullable<Opened["stopped"]>): void {
    const refused = copy.log.slice(index).filter((entry) => !isAttachment(entry)).length;
    // Lenses may have been attached since.
    copy.log = copy.log.filter((entry, at) => at < index || isAttachment(entry));
    copy.downloadedEdits = 0;
    this.session.keeper.leaveStored(copy.set);
    const title = `${refused === 1 ? "The last edit" : `The last ${refused} edits`} could not be made again`;
    this.session.notice = { tone: "warning", title, text: failure.message };
  }
}
