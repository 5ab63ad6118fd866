// What one element is doing: which files it has, which save is open, and what the user is being told.
import { proxy } from "comlink";
import { attachAll, attachNameLists, tryAttach } from "./companions.ts";
import { Engine } from "./engine.ts";
import { OpenSave } from "./open-save.ts";
import {
  asFailure,
  baseName,
  type Command,
  type Entry,
  type Failure,
  fail,
  type Listed,
  type Survey,
} from "./protocol.ts";

/** How long after opening the copy of the original is made: the first rows are painted by then. */
const COPY_DELAY_MS = 200;

export interface Host {
  render(): void;
  emit(type: "open" | "change" | "error", detail: object): void;
  opened(): void;
  readonly isReadOnly: boolean;
  readonly namesUrl: string | null;
}

export interface Notice {
  tone: "info" | "warning" | "error";
  title?: string;
  text: string;
  failure?: Failure;
}

export interface Busy {
  label: string;
  fraction?: number;
}

export class Session {
  readonly engine = new Engine(() => this.#recover());
  save: OpenSave | undefined;
  library: Survey | undefined;
  isShowingLibrary = false;
  notice: Notice | undefined;
  busy: Busy | undefined;
  /** A question that the user must answer before unsaved edits are dropped. */
  question: ((discard: boolean) => void) | undefined;
  /** What came of the last edit in a control, by that control's key. */
  readonly feedback = new Map<string, Notice>();

  constructor(readonly host: Host) {}

  readonly render = (): void => this.host.render();

  get canEdit(): boolean {
    return !this.host.isReadOnly && this.save?.info.readOnly === null;
  }

  tell(notice: Notice | undefined): void {
    this.notice = notice;
    this.render();
  }

  report(title: string, error: unknown): void {
    const failure = asFailure(error);
    if (failure.code === "cancelled") return;
    this.tell({ tone: "error", title, text: failure.message, failure });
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
  ): Promise<T | undefined> {
    const busy: Busy = { label };
    this.busy = busy;
    this.render();
    try {
      return await task(busy);
    } catch (error) {
      this.report(failed, error);
      return undefined;
    } finally {
      if (this.busy === busy) this.busy = undefined;
      this.render();
    }
  }

  /** Drops the work under way, and the worker with it. The open save and its edits are remembered. */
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
      .catch((error: unknown) => this.report("The save could not be restored", error));
    this.render();
  }

  #deaths: number[] = [];

  #recover(): void {
    this.#deaths = [...this.#deaths.filter((time) => Date.now() - time < 10_000), Date.now()];
    // A save that kills every worker must not be put into one after another.
    if (!this.save || this.#deaths.length > 3) return;
    const text =
      "The background worker stopped, perhaps for lack of memory. The file and all your edits have been recovered.";
    this.save.restore().then(
      () => this.tell({ tone: "warning", text }),
      (error: unknown) => this.report("The background worker stopped", error),
    );
  }

  /** Goes up with each thing to open, so that a slow one cannot replace a later one. */
  #job = 0;
  #lastSaveId = 0;

  /** Takes whatever the user gave: a save, companions, several files, a folder or a zip. */
  async take(
    source: Entry[] | Promise<Entry[]>,
    { openFirst = false } = {},
  ): Promise<Failure | undefined> {
    const job = ++this.#job;
    let [title, failure]: [string, Failure?] = ["That could not be opened"];
    await this.work("Opening…", title, async (busy) => {
      try {
        const entries = await source;
        const [only] = entries;
        if (job !== this.#job || !only) return;
        this.notice = undefined;
        if (entries.length === 1) title = `${baseName(only.path)} could not be opened`;
        if (entries.length > 1 || /^PK/.test(await only.blob.slice(0, 2).text()))
          await this.#takeSeveral(entries, busy, openFirst);
        else if (!(await tryAttach(this, only))) await this.#open(only, []);
      } catch (error) {
        failure = asFailure(error);
        if (job === this.#job) this.report(title, error);
      }
    });
    return failure;
  }

  async openListed({ entry, companions }: Listed): Promise<void> {
    this.notice = undefined;
    await this.work("Opening…", `${baseName(entry.path)} could not be opened`, () =>
      this.#open(entry, companions),
    );
  }

  async #takeSeveral(entries: Entry[], busy: Busy, openFirst: boolean): Promise<void> {
    const progress = proxy((done: number, total: number) => {
      Object.assign(busy, {
        label: `Looking at file ${done + 1} of ${total}…`,
        fraction: done / total,
      });
      this.render();
    });
    const survey = await this.engine.call("survey", entries, progress);
    const saves = survey.saves.filter((save) => !save.isCaption);
    const [first] = survey.saves;
    const areAllCompanions = saves.every((save) => save.format === "byml");
    if (this.save && areAllCompanions && survey.companions.length + saves.length > 0) {
      return attachAll(this, this.save, [...saves.map((save) => save.entry), ...survey.companions]);
    }
    if (!first) {
      // A compressed file and its dictionary make something to view.
      const [needy] = survey.skipped.filter(({ failure }) => failure.code === "needs-companion");
      const entry = survey.companions.find((companion) => companion.path === needy?.path);
      if (entry)
        return this.#open(
          entry,
          [],
          survey.companions.filter((other) => other !== entry).map((other) => other.blob),
        );
      const causes = survey.skipped
        .slice(0, 3)
        .map(({ path, failure }) => `${baseName(path)}: ${failure.message}`);
      throw fail(
        survey.skipped[0]?.failure.code ?? "unrecognised",
        `no save was found. ${causes.join(". ")}`,
      );
    }
    this.library = survey;
    const hasBrokenSave = survey.skipped.some(
      ({ failure }) => !["unrecognised", "companion", "needs-companion"].includes(failure.code),
    );
    if (openFirst || (saves.length <= 1 && !hasBrokenSave))
      await this.#open(first.entry, first.companions);
    else this.isShowingLibrary = true;
  }

  async #open(entry: Entry, companions: Entry[], needed: Blob[] = []): Promise<void> {
    if (!(await this.mayDiscard())) return;
    const source = { id: ++this.#lastSaveId, blob: entry.blob, companions: needed };
    const opened = await this.engine.call("open", source.id, source.blob, source.companions);
    const name = opened.fromDocument
      ? baseName(entry.path).replace(/\.json$/i, "")
      : baseName(entry.path);
    const save = new OpenSave(name, opened, source, this.engine, this.render);
    this.save = save;
    this.isShowingLibrary = false;
    this.feedback.clear();
    this.host.opened();
    setTimeout(() => this.save === save && save.keepOriginal(), COPY_DELAY_MS);
    if (opened.fromDocument)
      this.tell({
        tone: "info",
        text: "This save was made from a JSON document. Download it to get the file.",
      });
    await attachAll(this, save, companions);
    await attachNameLists(this, save);
    this.host.emit("open", { name, info: save.info });
  }

  async mayDiscard(): Promise<boolean> {
    if (!this.save?.hasWorkToLose) return true;
    this.question?.(false);
    const answer = new Promise<boolean>((resolve) => {
      this.question = resolve;
    });
    this.render();
    const discard = await answer;
    this.question = undefined;
    this.render();
    return discard;
  }

  async close(): Promise<void> {
    if (!(await this.mayDiscard())) return;
    this.engine.stop();
    [this.save, this.library, this.notice, this.isShowingLibrary] = [
      undefined,
      undefined,
      undefined,
      false,
    ];
    this.host.opened();
  }

  /** Attaches files that the user chose for that purpose. */
  async attachChosen(entries: Entry[]): Promise<void> {
    const { save } = this;
    if (save)
      await this.work("Attaching…", "That could not be attached", () =>
        attachAll(this, save, entries),
      );
  }

  /** Applies an edit. With a `key`, what comes of it is shown at that control. Returns whether it was accepted. */
  async edit(command: Command, key?: string): Promise<boolean> {
    const save = this.save;
    if (!save || !this.canEdit) return false;
    const show = (notice: Notice) => (key ? this.feedback.set(key, notice) : this.tell(notice));
    save.keepOriginal();
    try {
      const { remarks } = await save.apply(command);
      if (key) this.feedback.delete(key);
      else this.feedback.clear();
      if (remarks.length > 0) show({ tone: "warning", text: remarks.join(" ") });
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
      show(
        key
          ? { tone: "error", text: failure.reason }
          : { tone: "error", title: "Nothing was changed", text: failure.message },
      );
      return false;
    } finally {
      this.render();
    }
  }
}
