// The state of one element: its open save, its list of files, the current notice and any long work.
// The views read it to render, and call it to edit. opening.ts is what puts a save into it.
import { attachAll } from "./companions.ts";
import { errorReport } from "./error-report.ts";
import { Keeper, type KeepingPolicy } from "./kept/keeper.ts";
import { LensStore } from "./lenses/lens-store.ts";
import type { Notice, Notifier } from "./notices.ts";
import type { OpenSave } from "./open-save.ts";
import { Opener } from "./opening.ts";
import { type About, asFailure, type Command, type Entry, type Failure } from "./protocol.ts";
import { attachChosenRelated } from "./related-files.ts";
import { gameTitle } from "./views/parts.ts";
import { WorkerClient } from "./worker-client.ts";
import type { FileSet, WorkingCopy, WrittenCopy } from "./working-copy.ts";

export type { Notice };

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
  readonly isCompact: boolean;
  readonly hasArticleLine: boolean;
  readonly keepingPolicy: KeepingPolicy;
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

export class Session implements Notifier {
  readonly worker = new WorkerClient(() => this.#recover());
  readonly lenses: LensStore = new LensStore(this);
  readonly opener: Opener = new Opener(this);
  readonly keeper: Keeper = new Keeper(this);
  save: OpenSave | undefined;
  /** The files that the list shows. The open save need not be one of them. */
  library: FileSet | undefined;
  isShowingLibrary = false;
  isShowingKeptSaves = false;
  notice: Notice | undefined;
  busy: Busy | undefined;
  question: DiscardQuestion | undefined;
  /** What came of the last edit in a control, by that control's key. */
  readonly feedback = new Map<string, Notice>();
  /** When workers have lately died. */
  #deaths: number[] = [];

  constructor(readonly host: Host) {}

  readonly render = (): void => this.host.render();

  logged(): void {
    this.keeper.update();
  }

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
      report: this.#reportOn(failure),
      action: retry && failure.code === "network" ? { label: "Try again", run: retry } : undefined,
    });
    this.host.emit("error", {
      code: failure.code,
      message: failure.message,
      path: failure.path,
      offset: failure.offset,
    });
  }

  #reportOn(failure: Failure): string {
    return errorReport(failure, failure.isOfOpenSave ? this.save?.info : undefined);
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
    this.opener.abandon();
    this.busy = undefined;
    this.worker.stop();
  }

  cancel(): void {
    this.suspend();
    this.restore();
  }

  /** Puts the open save back into a worker, after the last one was stopped. */
  restore(): void {
    this.save
      ?.restore()
      .catch((error: unknown) => this.report("The save could not be restored", error, this.#retry));
    this.render();
  }

  readonly #retry = (): void => {
    this.notice = undefined;
    this.restore();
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

  readonly showLibrary = (): void => {
    this.isShowingLibrary = true;
    if (this.notice?.action?.run === this.showLibrary) this.notice = undefined;
    this.render();
  };

  readonly showKeptSaves = async (): Promise<void> => {
    const show = async () => {
      await Promise.all([this.host.loadViews(), this.keeper.refresh()]);
      this.isShowingKeptSaves = true;
    };
    await this.work("Opening…", "Your saves could not be shown", show, this.showKeptSaves);
  };

  /** Takes up a save and a list of files, in place of those in use. */
  use(save: OpenSave | undefined, library: FileSet | undefined): void {
    const isAnotherSave = save !== this.save;
    const before = this.sets;
    this.save = save;
    this.library = library;
    for (const set of before.filter((old) => !this.sets.includes(old))) this.keeper.drop(set);
    this.keeper.update();
    this.isShowingLibrary = false;
    if (!isAnotherSave) return;
    this.feedback.clear();
    this.host.opened();
  }

  /** Asks about the edits in every set of files but the one that stays. */
  async mayDiscard({ keeping }: { keeping: FileSet | undefined }): Promise<boolean> {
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
    if (!(await this.mayDiscard({ keeping: undefined }))) return;
    this.discard();
  }

  /** Closes everything without asking. */
  discard(): void {
    this.suspend();
    this.use(undefined, undefined);
    this.keeper.refresh();
    this.tell(undefined);
  }

  /** Notes what the open save is, and copies its bytes, before an edit or the user changes them. */
  keepOriginal(save: OpenSave): void {
    const { copy, info } = save;
    if (!copy.isOriginalInMemory && !copy.hasAbout) {
      const title = this.lenses.attached.get(info.game ?? "")?.title;
      const listed = copy.set.saveList?.saves.find(({ entry }) => entry === copy.entry);
      const fill = (own: Omit<About, "gameTitle">) => {
        // A slot's title and date are in its caption.
        const { title: saveTitle, date } = listed ?? own;
        copy.about = { ...own, gameTitle: gameTitle(info, title), title: saveTitle, date };
        copy.hasAbout = true;
        this.keeper.update();
      };
      // Without it the save is listed by its name alone.
      save.call("about", copy.name).then(fill, () => {});
    }
    save.keepOriginal();
  }

  markDownloaded(written: WrittenCopy[]): void {
    for (const { copy, edits, files, removed } of written) {
      const paths = [...copy.downloadedPaths, ...files.map(({ name }) => name), ...removed];
      copy.downloadedEdits = edits;
      copy.downloadedPaths = [...new Set(paths)];
    }
    this.keeper.update();
  }

  /** Attaches files that the user chose for that purpose. */
  async attachChosen(entries: Entry[]): Promise<void> {
    const { save } = this;
    if (!save) return;
    const failed = "That could not be attached";
    await this.work("Attaching…", failed, async () => {
      const others = await attachChosenRelated(this, save, entries);
      if (others.length === entries.length) await attachAll(this, save, others);
    });
  }

  /**
   * Applies an edit, and returns whether it was accepted. With a `key`, what comes of it is shown
   * at that control.
   */
  async edit(command: Command, key?: string): Promise<boolean> {
    const save = this.save;
    if (!save || !this.canEdit) return false;
    this.keepOriginal(save);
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
      const report = this.#reportOn(failure);
      if (key) this.feedback.set(key, { tone: "error", text: failure.reason, failure, report });
      else
        this.tell({ tone: "error", title: "Nothing was changed", text: failure.message, report });
      return false;
    } finally {
      this.render();
    }
  }
}
