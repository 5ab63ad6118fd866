// A static file server on loopback, for `npm start` and the tests.
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join, sep } from "node:path";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".webmanifest": "application/manifest+json",
};

/** A worker takes its policy from its own response, and not from the page that starts it. */
const WORKER_POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'";

/**
 * @param {Record<string, string>} mounts folders by URL prefix, such as `{ "/": dist }`; the first that has the file wins
 * @param {{ port?: number, cors?: boolean, log?: (request: import("node:http").IncomingMessage) => void }} options
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export function serve(mounts, { port = 0, cors = true, log } = {}) {
  const server = createServer((request, response) => {
    log?.(request);
    const file = find(mounts, request.url ?? "/");
    if (cors) response.setHeader("Access-Control-Allow-Origin", "*");
    if (!file || request.method !== "GET") return void response.writeHead(404).end("Not found");
    if (file.endsWith("savelens-worker.js"))
      response.setHeader("Content-Security-Policy", WORKER_POLICY);
    const type = TYPES[extname(file)] ?? "application/octet-stream";
    response
      .writeHead(200, { "Content-Type": type, "Cache-Control": "no-cache" })
      .end(readFileSync(file));
  });
  const close = () => void server.close().closeAllConnections();
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ url: `http://127.0.0.1:${address.port}/`, close });
    });
  });
}

/** @param {Record<string, string>} mounts @param {string} url */
function find(mounts, url) {
  let path;
  try {
    path = decodeURIComponent(new URL(url, "http://localhost").pathname).replace(
      /\/$/,
      "/index.html",
    );
  } catch {
    return undefined;
  }
  for (const [prefix, folder] of Object.entries(mounts)) {
    const file = join(folder, path.slice(prefix.length));
    if (
      path.startsWith(prefix) &&
      file.startsWith(folder + sep) &&
      existsSync(file) &&
      statSync(file).isFile()
    )
      return file;
  }
  return undefined;
}
