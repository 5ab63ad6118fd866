// Bundles the package, the widget and the site around a built core.
import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { build } from "esbuild";
import { WASM } from "./core.mjs";
import { filesIn, fingerprint, root } from "./shell.mjs";

/** Lit announces itself in globals, and a widget must leave its host's alone. @type {import("esbuild").Plugin} */
const litWithoutGlobals = {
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

/** @param {Record<string, string>} entries @param {string} outdir @param {import("esbuild").BuildOptions} options */
function bundle(entries, outdir, options = {}) {
  return build({
    absWorkingDir: root,
    entryPoints: entries,
    outdir,
    bundle: true,
    format: "esm",
    target: "es2022",
    minify: true,
    logLevel: "warning",
    ...options,
  });
}

/**
 * Writes the package's entry point, the widget, its worker, the module and the samples.
 * @param {string} bindings the folder that wasm-bindgen wrote @param {string} outdir
 */
export async function bundleWidget(bindings, outdir) {
  const alias = { "savelens-core": join(bindings, "savelens.js") };
  await bundle({ index: "pkg/src/index.ts" }, outdir, { alias, minify: false });
  await bundle({ "savelens-worker": "www/worker/main.ts" }, outdir, { alias });
  await bundle({ "savelens-zip": "www/worker/zip-library.ts" }, outdir);
  copyFileSync(join(bindings, WASM), join(outdir, WASM));

  // The first screen lists the games before the module is fetched, so they are built in.
  const source = readFileSync(join(outdir, "index.js"), "base64");
  /** @type {typeof import("../../pkg/src/index.ts")} */
  const savelens = await import(`data:text/javascript;base64,${source}`);
  await savelens.default(readFileSync(join(outdir, WASM)));
  const games = savelens.games();
  await bundle({ savelens: "www/element.ts" }, outdir, {
    define: { GAMES: JSON.stringify(games) },
    loader: { ".css": "text" },
    plugins: [litWithoutGlobals],
  });
  for (const sample of [...games.flatMap((game) => game.samples), "unreal/ue5.sav"]) {
    mkdirSync(dirname(join(outdir, "samples", sample)), { recursive: true });
    copyFileSync(join(root, "fixtures", sample), join(outdir, "samples", sample));
  }
}

/**
 * Adds the site's own files to a folder that holds the widget and `index.html`.
 * @param {string} outdir @param {{ offline: boolean }} options
 */
export async function bundleSite(outdir, { offline }) {
  rmSync(join(outdir, "index.js"));
  cpSync(join(root, "www/site/static"), outdir, { recursive: true });
  await bundle({ site: "www/site/site.ts", embed: "www/site/embed.ts" }, outdir, {
    define: { OFFLINE: `${offline}` },
  });
  const page = join(outdir, "index.html");
  const html = readFileSync(page, "utf8").replace(/\s*<link data-trunk[^>]*>/, "");
  // Live reload is an inline script with a socket, and the policy allows neither.
  writeFileSync(
    page,
    offline ? html : html.replace(/<meta\s+http-equiv="Content-Security-Policy"[^>]*>/, ""),
  );
  if (!offline) return;
  const files = filesIn(outdir).map((file) => relative(outdir, file).replaceAll("\\", "/"));
  const define = { FILES: JSON.stringify(files), RELEASE: JSON.stringify(fingerprint([outdir])) };
  await bundle({ "service-worker": "www/site/service-worker.ts" }, outdir, {
    define,
    format: "iife",
  });
}
