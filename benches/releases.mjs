// The packages of earlier releases, to compare with.
import { cpSync, existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { cache, root, runQuietly, say } from "../scripts/lib/shell.mjs";
import { work } from "./inputs.mjs";

/** The last release that wrote no Huffman codes, and sent whole tables to the page. */
export const SECOND_RELEASE = "198a1d7";

/** The folder of a release's package, which is built from git on first use. @param {string} commit */
export function releasedPackage(commit) {
  const folder = join(cache, `package-${commit}`);
  if (existsSync(folder)) return folder;
  say(`building the release ${commit}, to compare with (once; it takes a few minutes)`);
  const cwd = join(work, `release-${commit}`);
  rmSync(cwd, { recursive: true, force: true });
  runQuietly("git", ["clone", "--no-checkout", root, cwd]);
  runQuietly("git", ["checkout", commit], { cwd });
  runQuietly(process.execPath, ["scripts/build.mjs"], { cwd });
  cpSync(join(cwd, "pkg/dist"), `${folder}.part`, { recursive: true });
  writeFileSync(join(`${folder}.part`, "package.json"), '{ "type": "module" }');
  renameSync(`${folder}.part`, folder);
  rmSync(cwd, { recursive: true });
  return folder;
}

let copies = 0;

/** A package with a wasm memory of its own. @param {string} folder @returns {Promise<typeof import("savelens")>} */
export async function loadApart(folder) {
  const savelens = await import(`${pathToFileURL(join(folder, "index.js"))}?copy=${++copies}`);
  await savelens.init();
  return savelens;
}
