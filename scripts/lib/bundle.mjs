// Bundles the package, the widget and the site around a built core.
import { createHash } from "node:crypto";
import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { WASM } from "./core.mjs";
import {
  bundle,
  constants,
  gameData,
  lensIndex,
  litWithoutGlobals,
  shippedLenses,
} from "./esbuild.mjs";
import { filesIn, fingerprint, root } from "./shell.mjs";
import { bundleSingleFile } from "./single-file.mjs";

/** For those who download it, and not part of the site that works offline. */
const SINGLE_FILE = "savelens.html";

/** Asks the package that has just been built. @param {string} outdir */
async function gamesIn(outdir) {
  const source = readFileSync(join(outdir, "index.js"), "base64");
  /** @type {typeof import("../../pkg/src/index.ts")} */
  const savelens = await import(`data:text/javascript;base64,${source}`);
  await savelens.default(readFileSync(join(outdir, WASM)));
  return savelens.games();
}

/**
 * Writes the package's entry point, the widget with all that it loads, and the single file.
 * @param {string} bindings the folder that wasm-bindgen wrote @param {string} outdir
 */
export async function bundleWidget(bindings, outdir) {
  const alias = { "savelens-core": join(bindings, "savelens.js") };
  const data = gameData();
  await bundle({ index: "pkg/src/index.ts" }, outdir, {
    alias,
    minify: false,
    define: constants({ GAME_DATA: data }),
  });
  await bundle({ "savelens-worker": "www/worker/main.ts" }, outdir, {
    alias,
    define: constants({
      GAME_DATA: Object.fromEntries(Object.keys(data).map((game) => [game, null])),
    }),
  });
  await bundle({ "savelens-zip": "www/worker/zip-library.ts" }, outdir);
  copyFileSync(join(bindings, WASM), join(outdir, WASM));
  mkdirSync(join(outdir, "data"), { recursive: true });
  for (const [game, text] of Object.entries(data))
    writeFileSync(join(outdir, "data", `${game}.txt`), text);
  for (const folder of ["lenses", "schemas"])
    cpSync(join(root, folder), join(outdir, folder), { recursive: true });

  copyFileSync(join(root, "pkg/mediawiki/Gadget-savelens.css"), join(outdir, "savelens-marks.css"));

  // The first screen lists the games before the module is fetched, so they are built in.
  const games = await gamesIn(outdir);
  const values = { GAMES: games, LENSES: lensIndex() };
  // Split, so that a reader who opens no save does not download the views. They have a fixed name,
  // so that the page can ask for them again after a failure.
  const entries = { savelens: "www/element.ts", "savelens-views": "www/views/after-opening.ts" };
  await bundle(entries, outdir, {
    splitting: true,
    chunkNames: "savelens-[name]-[hash]",
    define: constants(values),
    plugins: [litWithoutGlobals],
  });
  const samples = [...games.flatMap((game) => game.samples), "unreal/ue5.sav"];
  for (const sample of samples) {
    mkdirSync(dirname(join(outdir, "samples", sample)), { recursive: true });
    copyFileSync(join(root, "fixtures", sample), join(outdir, "samples", sample));
  }
  // The single file fetches nothing, so it holds the lenses whole.
  const whole = { ...values, LENSES: shippedLenses() };
  await bundleSingleFile(bindings, outdir, { values: whole, samples });
}

/**
 * A game that is both a lens and data has too many names to give to every visitor.
 * @param {string} outdir @param {string[]} files
 * @returns {Record<string, string>} those two files of each such game, with their integrity hashes
 */
function lateFiles(outdir, files) {
  const pairs = lensIndex().map(({ id }) => [`lenses/${id}.json`, `data/${id}.txt`]);
  const late = pairs.filter((pair) => pair.every((file) => files.includes(file))).flat();
  /** @param {string} file */
  const digest = (file) => createHash("sha256").update(readFileSync(join(outdir, file)));
  return Object.fromEntries(late.map((file) => [file, `sha256-${digest(file).digest("base64")}`]));
}

/**
 * Adds the site's own files to a folder that holds the widget and `index.html`.
 * @param {string} outdir @param {{ offline: boolean }} options
 */
export async function bundleSite(outdir, { offline }) {
  rmSync(join(outdir, "index.js"));
  cpSync(join(root, "www/site/static"), outdir, { recursive: true });
  await bundle(
    { site: "www/site/site.ts", embed: "www/site/embed.ts", article: "www/site/article.ts" },
    outdir,
    {
      define: constants({ OFFLINE: offline }),
    },
  );
  const page = join(outdir, "index.html");
  const html = readFileSync(page, "utf8").replace(/\s*<link data-trunk[^>]*>/, "");
  // Live reload is an inline script with a socket, and the policy allows neither.
  writeFileSync(
    page,
    offline ? html : html.replace(/<meta\s+http-equiv="Content-Security-Policy"[^>]*>/, ""),
  );
  if (!offline) return;
  const files = filesIn(outdir)
    .map((file) => relative(outdir, file).replaceAll("\\", "/"))
    .filter((file) => file !== SINGLE_FILE);
  const late = lateFiles(outdir, files);
  const define = constants({
    FILES: files.filter((file) => !(file in late)),
    LATE_FILES: late,
    RELEASE: fingerprint([outdir]),
  });
  await bundle({ "service-worker": "www/site/service-worker.ts" }, outdir, {
    define,
    format: "iife",
  });
}
