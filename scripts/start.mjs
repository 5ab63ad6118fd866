import { buildAll, siteDir } from "./lib/build.mjs";
import { serve } from "./lib/serve.mjs";

await buildAll();
const mounts = { "/": siteDir };
// If the usual port is taken, any free one serves.
const { url } = await serve(mounts, { port: Number(process.env.PORT ?? 8080) }).catch(() =>
  serve(mounts),
);
console.log(`Savelens is at ${url} (Ctrl+C stops it)`);
