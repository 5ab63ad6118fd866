// npm run release -- [package] [crate] [site] [wiki] [cli] [--target TRIPLE]: builds all of these,
// or those named, into release/. TRIPLE is the platform of the command line.
import { copyFileSync, cpSync, mkdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { buildAll, siteDir } from "./lib/build.mjs";
import { nodeModules } from "./lib/install.mjs";
import { buildNative, buildWasi, hostTarget } from "./lib/release/command-line.mjs";
import { packCrate } from "./lib/release/crate.mjs";
import { checkVersion, releaseDir, staging, writeChecksums, zip } from "./lib/release/folder.mjs";
import { addLicences, addLicencesToPage } from "./lib/release/licences.mjs";
import { packPackage } from "./lib/release/package.mjs";
import { fail, root, say } from "./lib/shell.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { target: { type: "string" } },
});

/** @type {Promise<void> | undefined} */
let building;
/** The package and the site are one build. */
function built() {
  building ??= buildAll();
  return building;
}

/** @type {Record<string, () => unknown>} */
const PARTS = {
  async package() {
    const [wasi] = await Promise.all([buildWasi(), built()]);
    await packPackage(wasi);
  },

  crate: packCrate,

  async site() {
    await built();
    const folder = staging("site");
    cpSync(siteDir, folder, { recursive: true });
    await addLicences(folder);
    await addLicencesToPage(join(folder, "savelens.html"));
    copyFileSync(join(folder, "savelens.html"), join(releaseDir, "savelens.html"));
    await zip(folder, "site");
  },

  async wiki() {
    const folder = staging("mediawiki");
    cpSync(join(root, "pkg/mediawiki"), folder, { recursive: true });
    for (const name of ["LICENSE-APACHE", "LICENSE-MIT"])
      copyFileSync(join(root, name), join(folder, name));
    for (const name of ["articles.md", "embedding.md"])
      copyFileSync(join(root, "docs", name), join(folder, name));
    await zip(folder, "mediawiki");
  },

  async cli() {
    const target = values.target ?? hostTarget();
    const program = await buildNative(target);
    const folder = staging(target);
    copyFileSync(program, join(folder, basename(program)));
    await addLicences(folder);
    await zip(folder, target, { program: basename(program) });
  },
};

const parts = (positionals.length > 0 ? positionals : Object.keys(PARTS)).map(
  (name) => PARTS[name] ?? fail(`the release's parts are ${Object.keys(PARTS).join(", ")}`),
);
checkVersion();
nodeModules();
if (positionals.length === 0) rmSync(releaseDir, { recursive: true, force: true });
mkdirSync(releaseDir, { recursive: true });
// At once, because each optimised build leaves all processors but one idle for most of its time.
await Promise.all(parts.map((part) => part()));
writeChecksums();
say(`the release is in ${releaseDir}`);
