// savelens.html: the whole site as one file, which works from the disk and asks for nothing.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { WASM } from "./core.mjs";
import { bundle, constants, gameData, litWithoutGlobals } from "./esbuild.mjs";
import { root } from "./shell.mjs";

/**
 * The three modules that fetch something each have a stand-in that holds it.
 * @type {import("esbuild").Plugin}
 */
const standIns = {
  name: "stand-ins",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\/(start|assets|samples)\.ts$/ }, ({ path }) => ({
      path: join(root, "www/single", path.slice(path.lastIndexOf("/"))),
    }));
  },
};

/** @param {string} file */
const packed = (file) => gzipSync(readFileSync(file)).toString("base64");

/** @param {string} text */
const hashOf = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** @param {string} entry @param {string} bindings @param {Record<string, unknown>} values */
async function script(entry, bindings, values) {
  const { outputFiles = [] } = await bundle({ script: entry }, root, {
    write: false,
    format: "iife",
    alias: { "savelens-core": join(bindings, "savelens.js") },
    define: constants({ ...values, "import.meta.url": "about:blank" }),
    plugins: [litWithoutGlobals, standIns],
  });
  return outputFiles[0]?.text ?? "";
}

/** @param {string} code */
function page(code) {
  const style = readFileSync(join(root, "www/site/static/site.css"), "utf8");
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(code)} 'wasm-unsafe-eval'`,
    "worker-src blob:",
    `style-src ${hashOf(style)}`,
    "img-src blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Savelens: view and edit game saves</title>
<style>${style}</style>
</head>
<body>
<main>
<h1>Savelens</h1>
<save-lens data-site>Savelens did not start. It needs JavaScript, and a recent browser.</save-lens>
</main>
<script>${code}</script>
</body>
</html>
`;
}

/**
 * @param {string} bindings the folder that wasm-bindgen wrote
 * @param {string} outdir
 * @param {{ values: Record<string, unknown>, samples: string[] }} element what the element holds
 */
export async function bundleSingleFile(bindings, outdir, { values, samples }) {
  const worker = await script("www/worker/main.ts", bindings, {
    GAME_DATA: gameData(),
    WASM_MODULE: packed(join(bindings, WASM)),
  });
  const packedSamples = samples.map((path) => [path, packed(join(root, "fixtures", path))]);
  const element = await script("www/element.ts", bindings, {
    ...values,
    WORKER_SCRIPT: worker,
    SAMPLES: Object.fromEntries(packedSamples),
  });
  // After "<!--" in a script, an HTML parser may not take "</script>" for its end.
  const code = element.replaceAll("<!--", "\\x3c!--");
  writeFileSync(join(outdir, "savelens.html"), page(code));
}
