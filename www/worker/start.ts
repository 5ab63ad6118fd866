// Where the worker's script is. This runs on the page.
import type { Core } from "../protocol.ts";

const WORKER_URL = new URL("./savelens-worker.js", import.meta.url);

/** What a site's policy must allow, for the message when the worker does not start. */
export const WORKER_ORIGIN: string = WORKER_URL.origin;

export const HAS_STARTER: boolean = true;

export function startWorker(core: Core): Worker {
  const options: WorkerOptions = { type: "module", name: core };
  if (WORKER_ORIGIN === location.origin) return new Worker(WORKER_URL, options);
  // A worker cannot be started from another origin, but one of this origin may import from there.
  const stub = URL.createObjectURL(
    new Blob([`import ${JSON.stringify(WORKER_URL.href)};`], { type: "text/javascript" }),
  );
  const worker = new Worker(stub, options);
  worker.addEventListener("message", () => URL.revokeObjectURL(stub), { once: true });
  return worker;
}
