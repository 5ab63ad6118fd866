// Stands in for www/worker/start.ts in the single file.

/** Filled in by the bundler. */
declare const WORKER_SCRIPT: string;

export const WORKER_ORIGIN: string = "blob:";

let url: string | undefined;

/** A classic worker, because Chromium starts no module worker on a page from the disk. */
export function startWorker(): Worker {
  url ??= URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
  return new Worker(url);
}
