// What one element is doing: its files, its open save, and what the user is being told.
import { proxy } from "comlink";
import {
  nameOf,
  needsChoice,
  noSaveFound,
  noticeOfProfiles,
  noticeOfUnread,
  onlyCompanions,
} from "./choosing.ts";
import { attachAll, attachNameLists, tryAttach } from "./companions.ts";
import { Engine } from "./engine.ts";
import { noticeOfRefusal } from "./game-pass.ts";
import { LensStore } from "./lenses/lens-store.ts";
import type { Notice, Teller } from "./notices.ts";
import { OpenSave } from "./open-save.ts";
import {
  asFailure,
  type Command,
  type Entry,
  type Failure,
  fail,
  isZip,
  type Listed,
  type Survey,
} from "./protocol.ts";
import { FileSet, WorkingCopy } from "./working-copy.ts";

export type { Notice };

/** How long after opening the copy of the original is made: the first rows are painted by then. */
const COPY_DELAY_MS = 200;
/** A save that kills this many workers in so short a time is not put into another. */
const MOST_DEATHS = 3;
const DEATHS_COUNT_FOR_MS = 10_000;

export interface Host {
  render(): void;
  emit(type: "open" | "change" | "error", detail: object): void;
  /** Settles once the views that follow the first screen have been downloaded. */
  loadViews(): Promise<void>;
  opened(): void;
  /** Offers files to the open save's views. It returns whether they have been dealt with. */
  receive(entries: Entry[], isDropped: boolean): Promise<boolean>;
  readonly isReadOnly: boolean;
  readonly namesUrl: string | null;
}

export interface Busy {
  label: string;
  fraction?: number;
}

/** What the user must answer before edits that have not been downloaded are dropped. */
export interface DiscardQuestion {
  titles: string[];
  answer(discard: boolean): void;
}

export class Session implements Teller {
  readonly engine = new Engine(() => this.#recover());
  readonly lenses: LensStore = new LensStore(this);
  readonly shelf = this.lenses;
  save: OpenSave | undefined;
  /** The files that the list shows. The open save need not be one of them. */
  library: FileSet | undefined;
  isShowingLibrary = false;
  notice: Notice | undefined;
  busy: Busy | undefined;
  question: DiscardQuestion | undefined;
  /** What came of the last edit in a control, by that control's key. */
  readonly feedback = new Map<string, Notice>();
  /** When workers have lately died. */
  #deaths: number[] = [];
  /** Goes up with each thing to open, so that a slow one cannot replace a later one. */
  #job = 0;
  #lastSaveId = 0;

  constructor(readonly host: Host) {}

  readonly render = (): void => this.host.render();

  get canEdit(): boolean {
    return !this.host.isReadOnly && this.save?.info.readOnly === null;
  }

  /** The sets of files that are in use: the list's and the open save's. */
  get sets(): FileSet[] {
    const sets = [this.save?.copy.set, this.library].filter((set) => set !== undefined);
    return [...new Set(sets)];
  }

  /** The files of these sets whose latest edits, answered or not, have not been downloaded. */
  unsavedIn(sets: FileSet[]): WorkingCopy[] {
    const pending = this.save?.hasPendingEdits ? this.save.copy : undefined;
    const copies = sets.flatMap((set) => set.copies);
    return copies.filter((copy) => copy.hasUnsavedEdits || copy === pending);
  }

  tell(notice: Notice | undefined): void {
    this.notice = notice;
    this.render();
  }

  /** `retry` is offered if it was the network that failed. */
  report(title: string, error: unknown, retry?: () => unknown): void {
    const failure = asFailure(error);
    if (failure.code === "cancelled") return;
    this.tell({
      tone: "error",
      title: failure.isOurs ? "Savelens did not load" : title,
      text: failure.message,
      failure,
      action: retry && failure.code === "network" ? { label: "Try again", run: retry } : undefined,
    });
    this.host.emit("error", {
      code: failure.code,
      message: failure.message,
      path: failure.path,
      offset: failure.offset,
    });
  }

  /** Runs long work with progress and a way to cancel. A failure is reported under `failed`. */
  async work<T>(
    label: string,
    failed: string,
    task: (busy: Busy) => Promise<T>,
    retry?: () => unknown,
  ): Promise<T | undefined> {
    const busy: Busy = { label };
    this.busy = busy;
    this.render();
    try {
      return await task(busy);
    } catch (error) {
      this.report(failed, error, retry);
      return undefined;
    } finally {
      if (this.busy === busy) this.busy = undefined;
      this.render();
    }
  }

  /** Drops the work under way, and the worker with it. The save and its edits are remembered. */
  suspend(): void {
    this.#job += 1;
    this.busy = undefined;
    this.engine.stop();
  }

  cancel(): void {
    this.suspend();
    this.resume();
  }

  /** Puts the open save back into a worker, after the last one was stopped. */
  resume(): void {
    this.save
      ?.restore()
      .catch((error: unknown) => this.report("The save could not be restored", error, this.#retry));
    this.render();
  }

  readonly #retry = (): void => {
    this.notice = undefined;
    this.resume();
  };

  #recover(): void {
    const now = Date.now();
    this.#deaths = this.#deaths.filter((time) => now - time < DEATHS_COUNT_FOR_MS);
    this.#deaths.push(now);
    if (!this.save || this.#deaths.length > MOST_DEATHS) return;
    const text =
      "The background worker stopped, perhaps for lack of memory. " +
      "The file and all your edits have been recovered.";
    this.save.restore().then(
      () => this.tell({ tone: "warning", text }),
      (error: unknown) => this.report("The background worker stopped", error, this.#retry),
    );
  }

  /**
   * Takes whatever the user gave: a save, companions, several files, a folder or a zip. Files that
   * are fetched come as a function, so that the fetch can be tried again.
   */
  async take(
    source: Entry[] | Promise<Entry[]> | (() => Promise<Entry[]>),
    { openFirst = false, isDropped = false } = {},
  ): Promise<Failure | undefined> {
    const job = ++this.#job;
    let title = "That could not be opened";
    return this.work("Opening…", title, async (busy) => {
      try {
        const coming = typeof source === "function" ? source() : source;
        const [given] = await Promise.all([coming, this.host.loadViews()]);
        if (job !== this.#job) return undefined;
        if (given.length === 0) throw fail("not-found", "the folder is empty");
        this.notice = undefined;
        const entries = await this.lenses.take(given);
        const [first] = entries;
        if (!first || job !== this.#job) return undefined;
        if (await this.host.receive(entries, isDropped)) return undefined;
        if (entries.length === 1) title = `${nameOf(first)} could not be opened`;
        if (entries.length > 1 || (await isZip(first)))
          await this.#takeSeveral(entries, busy, openFirst);
        else await this.#takeOne(first);
        return undefined;
      } catch (error) {
        if (job === this.#job)
          this.report(title, error, () => this.take(source, { openFirst, isDropped }));
        return asFailure(error);
      }
    });
  }

  /** Opens a file of the list, with the edits that it has had so far. */
  async openListed(set: FileSet, listed: Listed): Promise<void> {
    this.notice = undefined;
    if (this.save && this.save.copy === set.copyOf(listed.entry)) {
      this.isShowingLibrary = false;
      return this.render();
    }
    this.#job += 1;
    const failed = `${nameOf(listed.entry)} could not be opened`;
    await this.work(
      "Opening…",
      failed,
      () => this.#openListed(set, listed),
      () => this.openListed(set, listed),
    );
  }

  #openListed(set: FileSet, { entry, slot, companions }: Listed): Promise<void> {
    const edited = set.copyOf(entry);
    return edited ? this.#open(edited) : this.#open(new WorkingCopy(set, entry, slot), companions);
  }

  async #takeOne(entry: Entry): Promise<void> {
    if (entry.failure) throw entry.failure;
    if (this.save && (await tryAttach(this, this.save, entry))) return;
    await this.#open(new WorkingCopy(new FileSet([entry]), entry));
  }

  #survey(entries: Entry[], busy: Busy): Promise<Survey> {
    const progress = proxy((done: number, total: number) => {
      busy.label = `Looking at file ${done + 1} of ${total}…`;
      busy.fraction = done / total;
      this.render();
    });
    return this.engine.call("survey", entries, progress);
  }

  /** Puts files into a store of the list, in place of any of their names, and opens the first. */
  async addToStore(set: FileSet, files: Entry[]): Promise<void> {
    const isReplaced = ({ path, store, addedTo = store?.id }: Entry) =>
      files.some((file) => file.path === path && file.addedTo === addedTo);
    this.notice = undefined;
    await this.work("Adding…", "Nothing was added", async (busy) => {
      const given = [...set.given.filter((entry) => !isReplaced(entry)), ...files];
      set.survey = await this.#survey(given, busy);
      set.given = given;
      set.copies = set.copies.filter(({ entry }) => !isReplaced(entry));
      const first = set.survey.saves.find(({ entry }) => isReplaced(entry));
      if (first) await this.#openListed(set, first);
      const text = "Press Download to get the new store. Your own has not been changed.";
      this.tell(this.notice ?? { tone: "info", title: "Added to the store", text });
    });
  }

  async #takeSeveral(entries: Entry[], busy: Busy, openFirst: boolean): Promise<void> {
    const survey = await this.#survey(entries, busy);
    const companions = onlyCompanions(survey);
    if (this.save && companions.length > 0) return attachAll(this, this.save, companions);
    const set = new FileSet(entries, survey);
    const [first] = survey.saves;
    if (!first && survey.stores.length === 0) {
      // A compressed file and its dictionary make something to view.
      const needy = survey.skipped.find(({ failure }) => failure.code === "needs-companion");
      if (!needy) throw noSaveFound(survey, entries);
      const others = survey.companions.filter((other) => other !== needy.entry);
      const needed = others.map((other) => other.blob);
      return this.#open(new WorkingCopy(set, needy.entry, null, needed));
    }
    if (!first || (needsChoice(survey) && !openFirst)) {
      if (!(await this.#mayDiscard({ keeping: this.save?.copy.set }))) return;
      this.library = set;
      this.isShowingLibrary = true;
      return;
    }
    await this.#openListed(set, first);
    if (this.library !== set) return;
    this.tell(noticeOfUnread(survey) ?? this.notice ?? noticeOfProfiles(survey, this.showLibrary));
  }

  readonly showLibrary = (): void => {
    this.isShowingLibrary = true;
    if (this.notice?.action?.run === this.showLibrary) this.notice = undefined;
    this.render();
  };

  async #open(copy: WorkingCopy, companions: Entry[] = []): Promise<void> {
    const job = this.#job;
    const { set } = copy;
    // A file that comes by itself leaves the list to go back to.
    const library = !set.survey && this.library?.hasList ? this.library : set;
    if (!(await this.#mayDiscard({ keeping: library }))) return;
    const id = ++this.#lastSaveId;
    const gathering = this.lenses.gather();
    const opened = await this.engine.call("open", id, await copy.replay());
    if (opened.fromDocument) copy.name = nameOf(copy.entry).replace(/\.json$/i, "");
    const save = new OpenSave(id, copy, opened, this.engine, this.render);
    try {
      if (opened.stopped) throw opened.stopped.failure;
      // Before it is shown, since a lens can add a tab.
      await this.lenses.attachTo(save, await gathering);
    } catch (error) {
      // The worker has given up the save that is still shown.
      if (job === this.#job) this.resume();
      throw error;
    }
    // This fails if the opening has been cancelled or overtaken meanwhile.
    await save.read("missingPartner");
    set.copies = [...set.copies.filter((other) => other !== copy && other.edits > 0), copy];
    this.save = save;
    this.library = library;
    this.isShowingLibrary = false;
    this.feedback.clear();
    this.host.opened();
    setTimeout(() => {
      if (this.save === save) save.keepOriginal();
    }, COPY_DELAY_MS);
    if (opened.fromDocument) {
      const text = "This save was made from a JSON document. Download it to get the file.";
      this.tell({ tone: "info", text });
    }
    await attachAll(this, save, companions);
    await attachNameLists(this, save, this.host.namesUrl);
    const refusal = this.canEdit ? noticeOfRefusal(copy.entry) : undefined;
    if (refusal) this.tell(refusal);
    this.render();
    this.host.emit("open", { name: copy.name, info: save.info });
  }

  /** Asks about the edits in every set of files but the one that stays. */
  async #mayDiscard({ keeping }: { keeping: FileSet | undefined }): Promise<boolean> {
    const unsaved = this.unsavedIn(this.sets.filter((set) => set !== keeping));
    if (unsaved.length === 0) return true;
    this.question?.answer(false);
    const titles = unsaved.map(({ title }) => title);
    const discard = await new Promise<boolean>((answer) => {
      this.question = { titles, answer };
      this.render();
    });
    if (this.question?.titles === titles) this.question = undefined;
    this.render();
    return discard;
  }

  async close(): Promise<void> {
    if (!(await this.#mayDiscard({ keeping: undefined }))) return;
    this.suspend();
    this.save = undefined;
    this.library = undefined;
    this.notice = undefined;
    this.isShowingLibrary = false;
    this.host.opened();
  }

  /** Attaches files that the user chose for that purpose. */
  async attachChosen(entries: Entry[]): Promise<void> {
    const { save } = this;
    if (!save) return;
    const failed = "That could not be attached";
    await this.work("Attaching…", failed, () => attachAll(this, save, entries));
  }

  /**
   * Applies an edit, and returns whether it was accepted. With a `key`, what comes of it is shown
   * at that control.
   */
  async edit(command: Command, key?: string): Promise<boolean> {
    const save = this.save;
    if (!save || !this.canEdit) return false;
    save.keepOriginal();
    try {
      const { remarks } = await save.apply(command);
      if (key) this.feedback.delete(key);
      else this.feedback.clear();
      const warning: Notice = { tone: "warning", text: remarks.join(" ") };
      if (remarks.length > 0 && key) this.feedback.set(key, warning);
      else if (remarks.length > 0) this.tell(warning);
      const [path] = command.args;
      this.host.emit("change", {
        action: command.name,
        path: typeof path === "string" ? path : undefined,
        edited: save.info.edited,
      });
      return true;
    } catch (error) {
      if (this.save !== save) return false;
      const failure = asFailure(error);
      if (key) this.feedback.set(key, { tone: "error", text: failure.reason });
      else this.tell({ tone: "error", title: "Nothing was changed", text: failure.message });
      return false;
    } finally {
      this.render();
    }
  }
}
