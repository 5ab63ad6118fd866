import { buildAll } from "./lib/build.mjs";
import { preview } from "./lib/preview.mjs";

await buildAll();
const { url } = await preview(Number(process.env.PORT ?? 8080));
console.log(`Savelens is at ${url} (Ctrl+C stops it)`);
