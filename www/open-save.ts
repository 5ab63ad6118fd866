// One open save, as the page knows it: its state, the edits made to it, and answers from the worker.
import type { Call, Engine } from "./engine.ts";
import {
  type Applied,
  asFailure,
  type Command,
  type Entry,
  type Failure,
  type ReadName,
  type Reads,
  type State,
} from "./protocol.ts";

/** Enough for every page of rows in sight, and those just scrolled past. */
const MOST_ANSWERS = 300;

interface Answer {
  revision: number;
  value?: unknown;
  failure?: Failure;
  hasMetCrash?: boolean;
}

export class OpenSave {
  /** Goes up with every change, which makes earlier answers stale. */
  revision = 0;
  /** Goes up with every change that may have moved rows, which is any but setting a value. */
  moves = 0;
  original: Promise<Blob>;
  /** The attached files, as copies in memory. */
  readonly companions: Entry[] = [];
  partner: Entry | undefined;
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
    public state: State,
    private readonly source: { id: number; blob: Blob; companions: Blob[] },
    engine: Engine,
    private readonly changed: () => void,
  ) {
    this.#send = engine.callsFor(source.id);
    // Until the copy in memory is made, which waits so that the first rows need not.
    this.original = Promise.resolve(source.blob);
  }

  /** Copies the original into memory, since the user may replace the file on the disk. */
  keepOriginal(): void {
    if (this.#isOriginalKept) return;
    this.#isOriginalKept = true;
    const fallback = this.original;
    this.original = this.call("takeOriginal").then(
      (copy) => (copy.size > 0 ? copy : fallback),
      () => fallback,
    );
  }

  get info() {
    return this.state.info;
  }

  /** The size of the file as it was opened. */
  get fileBytes(): number {
    return this.source.blob.size;
  }

  /** Whether rows may be about to move, so that a click on one could hit another. */
  get isMoving(): boolean {
    return this.#movesOnTheirWay > 0;
  }

  get hasUnsavedEdits(): boolean {
    return this.info.edited && this.#edits !== this.#savedEdits;
  }

  /** Whether leaving now could lose work. That includes an edit that the worker has yet to answer. */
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
   * For rendering: the answer if it has come, or else the one from before the last edit. A new answer
   * renders the page again.
   */
  ask<Name extends ReadName>(
    name: Name,
    ...args: Parameters<Reads[Name]>
  ): ReturnType<Reads[Name]> | undefined {
    const key = JSON.stringify([name, args]);
    const answer = this.#answers.get(key) ?? { revision: -1 };
    this.#answers.delete(key);
    this.#answers.set(key, answer);
    if (this.#answers.size > MOST_ANSWERS)
      this.#answers.delete(this.#answers.keys().next().value ?? "");
    if (answer.revision !== this.revision) {
      answer.revision = this.revision;
      this.read(name, ...args)
        .then(
          (value) => Object.assign(answer, { value, failure: undefined }),
          (error) => {
            const failure = asFailure(error);
            // The next worker is asked again, but only once: this question may be what killed the last.
            const isAskedAgain =
              failure.code === "cancelled" || (failure.code === "crashed" && !answer.hasMetCrash);
            answer.hasMetCrash ||= failure.code === "crashed";
            Object.assign(answer, isAskedAgain ? { revision: -1 } : { value: undefined, failure });
          },
        )
        .then(this.changed);
    }
    return answer.value as ReturnType<Reads[Name]> | undefined;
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
      this.state = applied;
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
    this.#ready = (async () => {
      await this.#send("open", this.source.id, await this.original, this.source.companions);
      for (const command of this.#journal) {
        await this.#send("apply", command).catch((error: unknown) => {
          if (asFailure(error).code !== "needs-companion") throw error;
        });
      }
    })();
    return this.#ready;
  }
}
