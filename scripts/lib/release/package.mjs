// Packs the npm package. Unlike `npm pack` in the checkout, this one has the command line and the
// third-party licences, names the repository, and has no script to run on installing.
import { copyFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { npm, root } from "../shell.mjs";
import { releaseDir, repository, staging } from "./folder.mjs";
import { addLicences, addLicencesToPage } from "./licences.mjs";

const COPIED = [
  "pkg/cli",
  "pkg/dist",
  "pkg/mediawiki",
  "pkg/README.md",
  "README.md",
  "CHANGELOG.md",
];

/** @param {string} wasi the path of the command line's module */
export async function packPackage(wasi) {
  const cwd = staging("package");
  for (const path of COPIED) cpSync(join(root, path), join(cwd, path), { recursive: true });
  copyFileSync(wasi, join(cwd, "pkg/cli/savelens.wasm"));
  await addLicences(cwd);
  await addLicencesToPage(join(cwd, "pkg/dist/savelens.html"));

  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const key of ["scripts", "devDependencies", "files"]) delete manifest[key];
  manifest.bin = { savelens: "pkg/cli/savelens.mjs" };
  // npm checks this against the provenance.
  if (repository) manifest.repository = { type: "git", url: `git+${repository}.git` };
  writeFileSync(join(cwd, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  npm(["pack", "--silent", "--pack-destination", releaseDir], { cwd });
}
