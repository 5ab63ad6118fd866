// One open save, as the page knows it: its state, its edits, and the worker's answers.
import type { Call, Engine } from "./engine.ts";
import { storeFileOf } from "./game-pass.ts";
import {
  type Applied,
  asFailure,
  type Command,
  type Entry,
  type Failure,
  type ReadName,
  type Reads,
  type State,
  shownPath,
} from "./protocol.ts";

/** Enough for every page of rows in sight, and those just scrolled past. */
const MOST_ANSWERS = 300;
const NEVER_ASKED = -1;

interface Answer {
  revision: number;
  value?: unknown;
  failure?: Failure;
  hasMetCrash?: boolean;
}

/** What a save was opened from. */
export interface Source {
  /** What the page calls the save when it talks to the worker. */
  id: number;
  entry: Entry;
  slot: string | null;
  /** The files without which it cannot be opened. */
  companions: Blob[];
}

export class OpenSave {
  /** Goes up with every change, which makes earlier answers stale. */
  revision = 0;
  /** Goes up with every change that may have moved rows, which is any but setting a value. */
  moves = 0;
  state: State;
  original: Promise<Blob>;
  /** The attached files, as copies in memory. */
  readonly companions: Entry[] = [];
  partner: Entry | undefined;
  /** A companion that the save keeps until the file that it needs has come. */
  waiting: Entry | undefined;
  /** Every change in turn, undo and redo included, so that a new worker has the same history. */
  readonly #journal: Command[] = [];
  readonly #answers = new Map<string, Answer>();
  #edits = 0;
  #editsOnTheirWay = 0;
  #movesOnTheirWay = 0;
  /** How many edits the last download holds. */
  #savedEdits = 0;
  #isOriginalKept = false;
  readonly #send: Call;
  /** Settles when the worker holds this save. */
  #ready: Promise<unknown> = Promise.resolve();

  constructor(
    readonly name: string,
    state: State,
    readonly source: Source,
    engine: Engine,
    private readonly changed: () => void,
  ) {
    this.state = this.#withOwnLimits(state);
    this.#send = engine.callsFor(source.id);
    // Until the copy in memory is made, which waits so that the first rows need not.
    this.original = Promise.resolve(source.entry.blob);
  }

  /** Only its store knows for sure that a file was joined from parts. */
  #withOwnLimits(state: State): State {
    const file = storeFileOf(this.source.entry);
    if (!file || file.parts.length === 1) return state;
    return { ...state, info: { ...state.info, readOnly: file.refusal } };
  }

  /** Copies the original into memory, since the user may replace the file on the disk. */
  keepOriginal(): void {
    if (this.#isOriginalKept) return;
    this.#isOriginalKept = true;
    const fallback = this.original;
    this.original = this.call("takeOriginal").catch(() => fallback);
  }

  /** Its name, after its slot if it is in one. */
  get title(): string {
    return this.source.slot === null ? this.name : `${shownPath(this.source.slot)}/${this.name}`;
  }

  get info(): State["info"] {
    return this.state.info;
  }

  /** The size of the file as it was opened. */
  get fileBytes(): number {
    return this.source.entry.blob.size;
  }

  /** Whether rows may be about to move, so that a click on one could hit another. */
  get isMoving(): boolean {
    return this.#movesOnTheirWay > 0;
  }

  get hasUnsavedEdits(): boolean {
    return this.info.edited && this.#edits !== this.#savedEdits;
  }

  /** Whether leaving now could lose work, such as an edit that the worker has yet to answer. */
  get hasWorkToLose(): boolean {
    return this.hasUnsavedEdits || this.#editsOnTheirWay > 0;
  }

  /** How many edits have been made, counting undo and redo. */
  get edits(): number {
    return this.#edits;
  }

  markSaved(edits: number): void {
    this.#savedEdits = edits;
  }

  /** Calls the worker, once it holds this save. */
  readonly call: Call = (name, ...args) => this.#ready.then(() => this.#send(name, ...args));

  /** Calls a method of the save that changes nothing. */
  read<Name extends ReadName>(
    name: Name,
    ...args: Parameters<Reads[Name]>
  ): Promise<ReturnType<Reads[Name]>> {
    return this.call("read", name, args) as Promise<ReturnType<Reads[Name]>>;
  }

  /**
   * For rendering: the answer if it has come, or else the one from before the last edit. A new
   * answer renders the page again.
   */
  ask<Name extends ReadName>(
    name: Name,
    ...args: Parameters<Reads[Name]>
  ): ReturnType<Reads[Name]> | undefined {
    const key = JSON.stringify([name, args]);
    const answer = this.#answers.get(key) ?? { revision: NEVER_ASKED };
    this.#answers.delete(key);
    this.#answers.set(key, answer);
    if (this.#answers.size > MOST_ANSWERS)
      this.#answers.delete(this.#answers.keys().next().value ?? "");
    if (answer.revision !== this.revision) {
      answer.revision = this.revision;
      void this.#fill(answer, this.read(name, ...args));
    }
    return answer.value as ReturnType<Reads[Name]> | undefined;
  }

  async #fill(answer: Answer, coming: Promise<unknown>): Promise<void> {
    try {
      answer.value = await coming;
      answer.failure = undefined;
    } catch (error) {
      const failure = asFailure(error);
      const isFirstCrash = failure.code === "crashed" && !answer.hasMetCrash;
      // The next worker is asked again, but only once: this question may be what killed the last.
      if (isFirstCrash) answer.hasMetCrash = true;
      if (isFirstCrash || failure.code === "cancelled") {
        answer.revision = NEVER_ASKED;
      } else {
        answer.value = undefined;
        answer.failure = failure;
      }
    }
    this.changed();
  }

  /** Why `ask` has no answer, if it failed. */
  refusal<Name extends ReadName>(
    name: Name,
    ...args: Parameters<Reads[Name]>
  ): Failure | undefined {
    return this.#answers.get(JSON.stringify([name, args]))?.failure;
  }

  async apply(command: Command): Promise<Applied> {
    const edits = command.name === "attach" ? 0 : 1;
    const moves = command.name === "set" || command.name === "setTyped" ? 0 : 1;
    this.#editsOnTheirWay += edits;
    this.#movesOnTheirWay += moves;
    try {
      const applied = await this.call("apply", command);
      this.#journal.push(command);
      this.#edits += edits;
      this.state = this.#withOwnLimits(applied);
      this.revision += 1;
      this.moves += moves;
      return applied;
    } catch (error) {
      // The save keeps a companion that waits for another, so a new worker must be given it too.
      if (command.name === "attach" && asFailure(error).code === "needs-companion")
        this.#journal.push(command);
      throw error;
    } finally {
      this.#editsOnTheirWay -= edits;
      this.#movesOnTheirWay -= moves;
    }
  }

  /** Makes this save again in a new worker: the original, then every edit in turn. */
  restore(): Promise<unknown> {
    this.#ready = this.#replay();
    return this.#ready;
  }

  async #replay(): Promise<void> {
    await this.#send("open", this.source.id, await this.original, this.source.companions);
    for (const command of this.#journal) {
      try {
        await this.#send("apply", command);
      } catch (error) {
        if (asFailure(error).code !== "needs-companion") throw error;
      }
    }
  }
}
