// Where the worker's script is. This runs on the page.

const WORKER_URL = new URL("./savelens-worker.js", import.meta.url);

/** What a site's policy must allow, for the message when the worker does not start. */
export const WORKER_ORIGIN: string = WORKER_URL.origin;

export function startWorker(): Worker {
  if (WORKER_ORIGIN === location.origin) return new Worker(WORKER_URL, { type: "module" });
  // A worker cannot be started from another origin, but one of this origin may import from there.
  const stub = URL.createObjectURL(
    new Blob([`import ${JSON.stringify(WORKER_URL.href)};`], { type: "text/javascript" }),
  );
  const worker = new Worker(stub, { type: "module" });
  worker.addEventListener("message", () => URL.revokeObjectURL(stub), { once: true });
  return worker;
}
