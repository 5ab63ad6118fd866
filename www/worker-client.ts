// The page's client of the Web Worker, over Comlink. It starts the worker on first use, turns its
// answers into promises, and notices when it dies.
import { type Remote, wrap } from "comlink";
import { asFailure, type Failure, fail, type LogEntry } from "./protocol.ts";
import type { Api, Exposed } from "./worker/main.ts";
import { startWorker, WORKER_ORIGIN } from "./worker/start.ts";

export type Call = <Name extends keyof Api>(
  name: Name,
  ...args: Parameters<Api[Name]>
) => Promise<Awaited<ReturnType<Api[Name]>>>;

interface Running {
  worker: Worker;
  remote: Remote<Exposed>;
  /** Rejects the calls that are under way. */
  pending: Set<(failure: Failure) => void>;
  hasAnswered: boolean;
}

/** The calls that name the open save, and may fail because of another file. */
const WITH_OTHER_FILE: (keyof Api)[] = ["compare", "patchTo", "startSearch"];

/** Where a failure came from, in words that are all ours. */
function originOf(
  meantFor: number | undefined,
  name: keyof Api,
  [first]: unknown[],
): Pick<Failure, "call" | "isOfOpenSave"> {
  let call: string = name;
  if (name === "read") call = `read ${first}`;
  if (name === "apply") call = `apply ${(first as LogEntry).name}`;
  return { call, isOfOpenSave: meantFor !== undefined && !WITH_OTHER_FILE.includes(name) };
}

export class WorkerClient {
  #running: Running | undefined;

  /** `onDeath` is called after the worker has ended for any reason but `stop`. */
  constructor(private readonly onDeath: () => void) {}

  readonly call: Call = this.callsFor(undefined);

  /** Calls for one save, which are cancelled if another has replaced it by their turn. */
  callsFor(saveId: number | undefined): Call {
    return ((name, ...args) => this.#send(saveId, name, args)) as Call;
  }

  async #send(meantFor: number | undefined, name: keyof Api, args: unknown[]): Promise<unknown> {
    this.#running ??= this.#start();
    const running = this.#running;
    return new Promise((resolve, refuse) => {
      const reject = (error: unknown) =>
        refuse({ ...asFailure(error), ...originOf(meantFor, name, args) });
      running.pending.add(reject);
      running.remote.call(meantFor, name, ...args).then((outcome) => {
        running.hasAnswered = true;
        if ("failure" in outcome && outcome.failure.code === "crashed")
          return this.#died(running, outcome.failure);
        running.pending.delete(reject);
        if ("failure" in outcome) reject(outcome.failure);
        else resolve(outcome.value);
      }, reject);
    });
  }

  /** Ends the worker, which is the only way to interrupt it. The next call starts another. */
  stop(failure = fail("cancelled", "cancelled")): void {
    const running = this.#running;
    this.#running = undefined;
    running?.worker.terminate();
    for (const reject of running?.pending ?? []) reject(failure);
  }

  #start(): Running {
    if (typeof Worker !== "function") {
      const failure = fail("unsupported", "this browser lacks Web Workers, which Savelens needs");
      throw { ...failure, isOurs: true };
    }
    const worker = startWorker();
    const running: Running = {
      worker,
      remote: wrap<Exposed>(worker),
      pending: new Set(),
      hasAnswered: false,
    };
    const died = () =>
      this.#died(
        running,
        fail("crashed", "the background worker stopped, perhaps for lack of memory"),
      );
    const blocked = fail(
      "network",
      `the worker could not be started from ${WORKER_ORIGIN}; ` +
        "the network or this site's Content-Security-Policy may block it",
    );
    worker.addEventListener("error", () => {
      if (running.hasAnswered) died();
      else if (this.#running === running) this.stop({ ...blocked, isOurs: true });
    });
    const lock = `savelens-${Math.random()}`;
    running.remote.holdLock(lock).then((isHeld: boolean) => {
      if (isHeld) navigator.locks.request(lock, died);
    });
    return running;
  }

  #died(running: Running, failure: Failure): void {
    if (this.#running !== running) return;
    this.stop(failure);
    this.onDeath();
  }
}
