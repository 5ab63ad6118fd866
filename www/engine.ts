// The page's way to the core. A first save opens in the starter, a module with only the code for the
// first rows, and is then handed over to the whole module, which alone edits and writes.
import { asFailure, type Command, type Failure, fail } from "./protocol.ts";
import type { Api } from "./worker/main.ts";
import { HAS_STARTER } from "./worker/start.ts";
import { type Request, WorkerLink } from "./worker-link.ts";

export type Call = <Name extends keyof Api>(
  name: Name,
  ...args: Parameters<Api[Name]>
) => Promise<Awaited<ReturnType<Api[Name]>>>;

/** The whole module is fetched once the starter has been idle this long, unless it is needed sooner. */
const HANDOVER_DELAY_MS = 1000;
/** A larger file is not worth opening twice. */
const MOST_STARTER_BYTES = 16 << 20;

export class Engine {
  readonly #starter = new WorkerLink("starter", () => this.#endStarter());
  readonly #whole: WorkerLink;
  #mayUseStarter = HAS_STARTER;
  /** The opening and attaching that the starter has done, and the whole module has yet to repeat. */
  #history: Request[] = [];
  /** Until the handover, requests take turns here. Each has its way to be rejected. */
  readonly #waiting = new Map<Request, (failure: Failure) => void>();
  #turn: Promise<unknown> = Promise.resolve();
  #handoverTimer: ReturnType<typeof setTimeout> | undefined;

  /** `onDeath` is called after the save has been lost with a worker, for any reason but `stop`. */
  constructor(onDeath: () => void) {
    this.#whole = new WorkerLink("whole", (failure) => {
      this.stop(failure);
      onDeath();
    });
  }

  readonly call: Call = this.callsFor(undefined);

  /** Calls for one save, which are cancelled if another has replaced it by their turn. */
  callsFor(meantFor: number | undefined): Call {
    return ((name, ...args) => this.#send({ name, args, meantFor })) as Call;
  }

  /** Ends the workers, which is the only way to interrupt them. The next call starts another. */
  stop(failure = fail("cancelled", "cancelled")): void {
    clearTimeout(this.#handoverTimer);
    this.#history = [];
    this.#starter.stop();
    this.#whole.stop(failure);
    for (const reject of this.#waiting.values()) reject(failure);
    this.#waiting.clear();
  }

  #send(request: Request): Promise<unknown> {
    const isHandedOver = !this.#mayUseStarter && this.#history.length === 0;
    if (isHandedOver && this.#waiting.size === 0) return this.#whole.send(request);
    return new Promise((resolve, reject) => {
      this.#waiting.set(request, reject);
      this.#turn = this.#turn.then(async () => {
        if (this.#waiting.has(request)) await this.#answer(request).then(resolve, reject);
        this.#waiting.delete(request);
      });
    });
  }

  async #answer(request: Request): Promise<unknown> {
    if (this.#mayUseStarter && suitsStarter(request)) {
      try {
        return await this.#askStarter(request);
      } catch (error) {
        if (!isBeyondStarter(asFailure(error))) throw error;
      }
    }
    // If this fails, as it does offline, the starter goes on showing the save.
    for (const done of this.#history) await this.#whole.send(done);
    this.#history = [];
    this.#endStarter();
    return this.#whole.send(request);
  }

  async #askStarter(request: Request): Promise<unknown> {
    clearTimeout(this.#handoverTimer);
    try {
      const answer = await this.#starter.send(request);
      this.#remember(request, answer);
      return answer;
    } finally {
      if (this.#history.length > 0)
        this.#handoverTimer = setTimeout(() => this.#handOverUnasked(), HANDOVER_DELAY_MS);
    }
  }

  #remember(request: Request, answer: unknown): void {
    if (request.name === "apply") this.#history.push(request);
    if (request.name === "open") this.#history = [request];
    const [opening] = this.#history;
    // The file on the disk may have been replaced by the time of the handover.
    if (request.name === "takeOriginal" && opening) opening.args = opening.args.with(1, answer);
  }

  async #handOverUnasked(): Promise<void> {
    try {
      // Out of turn, so that the starter answers during the download.
      await this.#whole.send({ name: "warmUp", args: [] });
      // Any call that does not suit the starter brings the handover about.
      await this.call("memoryBytes");
    } catch {
      // The first call that needs the whole module tries again, and tells the cause.
    }
  }

  #endStarter(): void {
    this.#mayUseStarter = false;
    this.#starter.stop();
  }
}

function suitsStarter({ name, args }: Request): boolean {
  if (name === "open") return (args[1] as Blob).size <= MOST_STARTER_BYTES;
  if (name === "apply") return (args[0] as Command).name === "attach";
  return ["warmUp", "survey", "read", "takeOriginal"].includes(name);
}

/** A companion that waits for another stays in the save, and so must be given to the whole module. */
function isBeyondStarter({ code, isOurs }: Failure): boolean {
  return code === "crashed" || code === "needs-companion" || isOurs === true;
}
