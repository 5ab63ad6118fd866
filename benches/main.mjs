// npm run bench -- [unpack] [commands] [page]: prints a table of every target, and fails if one is missed.
import { cpus } from "node:os";
import { buildAll } from "../scripts/lib/build.mjs";
import { debianPackages } from "../scripts/lib/install.mjs";

// Loaded late, because they need the build and the npm packages.
const PARTS = {
  unpack: () => import("./unpack.mjs"),
  commands: () => import("./commands.mjs"),
  page: () => import("./page.mjs"),
};

debianPackages(["liblzo2-2", "time"], "the benchmark");
await buildAll();
const chosen = Object.entries(PARTS).filter(
  ([name]) => process.argv.length <= 2 || process.argv.includes(name),
);
const parts = await Promise.all(chosen.map(([, load]) => load()));

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}\n`);
console.log("| Work | Savelens | Beside | Target | Met |\n|---|---|---|---|---|");
for (const part of parts) await part.measure();
