// npm run bench -- [PART...]: prints a table of the targets, and fails if one is missed.
import { cpus } from "node:os";
import { buildAll } from "../scripts/lib/build.mjs";
import { debianPackages } from "../scripts/lib/install.mjs";
import { fail, say } from "../scripts/lib/shell.mjs";

// Loaded late, because they need the build and the npm packages.
/** @type {Record<string, () => Promise<{ measure: () => Promise<void> }>>} */
const PARTS = {
  oodle: () => import("./oodle.mjs"),
  unpack: () => import("./unpack.mjs"),
  icarus: () => import("./icarus.mjs"),
  write: () => import("./write.mjs"),
  edits: () => import("./edits.mjs"),
  tables: () => import("./tables.mjs"),
  formats: () => import("./formats.mjs"),
  bytes: () => import("./bytes.mjs"),
  checklist: () => import("./checklist.mjs"),
  memory: () => import("./memory.mjs"),
  commands: () => import("./commands.mjs"),
  page: () => import("./page.mjs"),
  map: () => import("./map.mjs"),
  palworld: () => import("./palworld.mjs"),
  article: () => import("./article.mjs"),
  download: () => import("./download.mjs"),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const loaders = names.map(
  (name) => PARTS[name] ?? fail(`the benchmark's parts are ${Object.keys(PARTS).join(", ")}`),
);

if (process.env.QUICK) say("QUICK is set, so these are not the figures of a release");
debianPackages(["liblzo2-2", "time"], "the benchmark");
await buildAll();
const parts = await Promise.all(loaders.map((load) => load()));

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}\n`);
console.log("| Work | Savelens | Beside | Target | Met |\n|---|---|---|---|---|");
for (const part of parts) await part.measure();
