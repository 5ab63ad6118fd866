// What every bundle has in common, and what is built into them.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { filesIn, root } from "./shell.mjs";

/**
 * Lit announces itself in globals, and a widget must leave its host's alone.
 * @type {import("esbuild").Plugin}
 */
export const litWithoutGlobals = {
  name: "lit-without-globals",
  setup(bundler) {
    bundler.onLoad({ filter: /lit-html[\\/]lit-html\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(
        "globalThis",
        "{ trustedTypes: globalThis.trustedTypes }",
      ),
    }));
  },
};

/**
 * @param {Record<string, string>} entries
 * @param {string} outdir
 * @param {import("esbuild").BuildOptions} options
 */
export function bundle(entries, outdir, options = {}) {
  return build({
    absWorkingDir: root,
    entryPoints: entries,
    outdir,
    bundle: true,
    format: "esm",
    target: "es2022",
    minify: true,
    loader: { ".css": "text" },
    logLevel: "warning",
    ...options,
  });
}

/** Values for esbuild's `define`. @param {Record<string, unknown>} values */
export function constants(values) {
  const entries = Object.entries(values).map(([name, value]) => [name, JSON.stringify(value)]);
  return Object.fromEntries(entries);
}

/** Each game's data files as one text, in the form that src/game/fetched.rs reads. */
export function gameData() {
  const folder = join(root, "src/game/data");
  /** @type {Record<string, string>} */
  const data = {};
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (!entry.isDirectory()) continue;
    const files = filesIn(join(folder, entry.name)).map((file) => {
      const records = readFileSync(file, "utf8").replace(/^#.*\n/gm, "");
      return `\f${entry.name}/${basename(file)}\n${records}`;
    });
    data[entry.name] = files.join("");
  }
  return data;
}

/** The lenses that the page attaches by itself, with their text. */
export function shippedLenses() {
  return filesIn(join(root, "lenses")).map((file) => {
    const lens = JSON.parse(readFileSync(file, "utf8"));
    const { id, title, match, files, checksums, mirrors } = lens;
    return { id, title, match, files, checksums, mirrors, text: JSON.stringify(lens) };
  });
}

/** What tells the page which shipped lens to fetch for a save, and stands in until it has come. */
export function lensIndex() {
  return shippedLenses().map(({ text: _, ...entry }) => entry);
}
