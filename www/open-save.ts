// The page's proxy for the save that the worker holds. It sends edits, adds those that are accepted
// to the working copy's replay log, and caches the worker's answers for rendering.

import { storeFileOf } from "./game-pass.ts";
import {
  type Applied,
  asFailure,
  baseName,
  type Command,
  type Entry,
  type Failure,
  isAttachment,
  type LogEntry,
  type ReadName,
  type Reads,
  type State,
} from "./protocol.ts";
import type { Call, WorkerClient } from "./worker-client.ts";
import type { WorkingCopy } from "./working-copy.ts";

/** Enough for every page of rows in sight, and those just scrolled past. */
const MOST_ANSWERS = 300;
const NEVER_ASKED = -1;

interface Answer {
  revision: number;
  value?: unknown;
  failure?: Failure;
  hasMetCrash?: boolean;
}

/** Bytes are logged as a Blob, which crosses to the worker without being copied. */
function loggedArgument(argument: unknown): unknown {
  const isBytes = argument instanceof ArrayBuffer || ArrayBuffer.isView(argument);
  return isBytes ? new Blob([argument as BlobPart]) : argument;
}

interface Owner {
  render(): void;
  /** Called when the replay log has grown. */
  logged(): void;
}

export class OpenSave {
  /** Goes up with every change, which makes earlier answers stale. */
  revision = 0;
  /** Goes up with every change that may have moved rows, which is any but setting a value. */
  moves = 0;
  state: State;
  readonly #answers = new Map<string, Answer>();
  #pendingEdits = 0;
  #pendingMoves = 0;
  readonly #send: Call;
  /** Settles when the worker holds this save. */
  #ready: Promise<unknown> = Promise.resolve();

  constructor(
    /** What the page calls the save when it talks to the worker. */
    private readonly id: number,
    readonly copy: WorkingCopy,
    state: State,
    worker: WorkerClient,
    private readonly owner: Owner,
  ) {
    this.state = this.#withOwnLimits(state);
    this.#send = worker.callsFor(id);
    copy.isEdited = state.info.edited;
  }

  /** Only its store knows for sure that a file was joined from parts. */
  #withOwnLimits(state: State): State {
    const file = storeFileOf(this.copy.entry);
    if (!file || file.parts.length === 1) return state;
    return { ...state, info: { ...state.info, readOnly: file.refusal } };
  }

  /** Copies the original into memory, since the user may replace the file on the disk. */
  keepOriginal(): void {
    const { copy } = this;
    if (copy.isOriginalInMemory) return;
    copy.isOriginalInMemory = true;
    const onDisk = copy.original;
    copy.original = this.call("takeOriginal").catch(() => {
      copy.isOriginalInMemory = false;
      return onDisk;
    });
  }

  get name(): string {
    return this.copy.name;
  }

  get original(): Promise<Blob> {
    return this.copy.original;
  }

  /** The attached files that give names: name lists, a GameDataList and its dictionaries. */
  get companions(): Entry[] {
    const kinds = ["name-list", "game-data-list", "dictionaries"];
    const files = this.copy.attachments.filter(({ kind }) => kinds.includes(kind));
    return files.map(({ path, blob, modified }) => ({ path: baseName(path), blob, modified }));
  }

  get info(): State["info"] {
    return this.state.info;
  }

  /** The size of the file as it was opened. */
  get fileBytes(): number {
    return this.copy.entry.blob.size;
  }

  /** Whether rows may be about to move, so that a click on one could hit another. */
  get isMoving(): boolean {
    return this.#pendingMoves > 0;
  }

  /** Whether an edit has been sent that the worker has yet to answer. */
  get hasPendingEdits(): boolean {
    return this.#pendingEdits > 0;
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
    this.owner.render();
  }

  /** Why `ask` has no answer, if it failed. */
  refusal<Name extends ReadName>(
    name: Name,
    ...args: Parameters<Reads[Name]>
  ): Failure | undefined {
    return this.#answers.get(JSON.stringify([name, args]))?.failure;
  }

  apply({ name, args }: Command): Promise<Applied> {
    return this.#perform({ name, args: args.map(loggedArgument) });
  }

  /** Attaches a companion, which must be in memory. */
  async attach({ path, blob }: Entry): Promise<Applied> {
    const entry: LogEntry = { name: "attach", args: [blob], companion: { path, kind: "waiting" } };
    try {
      return await this.#perform(entry);
    } catch (error) {
      // The save keeps a companion that waits for another, so a replay must be given it too.
      if (asFailure(error).code === "needs-companion") this.copy.log.push(entry);
      throw error;
    }
  }

  /** Attaches one of its related files, which must be in memory, by its path from the save's folder. */
  attachFile(name: string, { path, blob }: Entry): Promise<Applied> {
    const companion = { path, kind: "member" as const };
    return this.#perform({ name: "attachFile", args: [name, blob], companion });
  }

  async #perform(entry: LogEntry): Promise<Applied> {
    const edits = isAttachment(entry) ? 0 : 1;
    const moves = entry.name === "set" || entry.name === "setTyped" ? 0 : 1;
    this.#pendingEdits += edits;
    this.#pendingMoves += moves;
    try {
      const applied = await this.call("apply", entry);
      this.copy.record(entry, applied);
      this.state = this.#withOwnLimits(applied);
      this.revision += 1;
      this.moves += moves;
      this.owner.logged();
      return applied;
    } finally {
      this.#pendingEdits -= edits;
      this.#pendingMoves -= moves;
    }
  }

  /** Makes this save again in the worker, which has lost it. */
  restore(): Promise<unknown> {
    this.#ready = this.#replay();
    return this.#ready;
  }

  async #replay(): Promise<void> {
    const { stopped } = await this.#send("open", this.id, await this.copy.replay());
    if (stopped) throw stopped.failure;
  }
}
