// Serves the site for development, where it must leave no service worker behind.
import { join } from "node:path";
import { siteDir } from "./build.mjs";
import { serve } from "./serve.mjs";
import { root } from "./shell.mjs";

/** Writes a `service-worker.js` that removes itself. @param {string} folder */
export async function writeServiceWorkerOff(folder) {
  // Loaded late, because it needs the npm packages.
  const { build } = await import("esbuild");
  await build({
    entryPoints: [join(root, "www/site/service-worker-off.ts")],
    outfile: join(folder, "service-worker.js"),
    format: "iife",
  });
}

/** Serves the built site on `port`, or on any free one if that is taken. @param {number} port */
export async function preview(port) {
  const overlay = join(root, "target/preview");
  await writeServiceWorkerOff(overlay);
  const mounts = { "/": overlay, "": siteDir };
  return serve(mounts, { port }).catch(() => serve(mounts));
}
