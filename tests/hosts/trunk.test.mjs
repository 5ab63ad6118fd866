import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { serve } from "../../scripts/lib/serve.mjs";
import { npm, root } from "../../scripts/lib/shell.mjs";
import { trunkCommand } from "../../scripts/lib/trunk.mjs";
import { dropEditDownload, freePort, newPage, scratch, startServer } from "./setup.mjs";

test("dist/ works under a sub-path, with its policy and no inline script", async (context) => {
  npm(["run", "trunk", "--", "build", "--release"]);
  const html = readFileSync(join(root, "dist/index.html"), "utf8");
  assert.match(html, /Content-Security-Policy/);
  assert.doesNotMatch(html, /<script(?![^>]*src=)/);
  const server = await serve({ "/some/where/": join(root, "dist") });
  context.after(server.close);
  const page = await newPage(context);
  await page.goto(`${server.url}some/where/`);
  await dropEditDownload(page);
});

test("trunk serve reloads the page when a file changes", { timeout: 900_000 }, async (context) => {
  const [{ program, env }, port, watched] = [trunkCommand(), await freePort(), scratch()];
  const url = `http://127.0.0.1:${port}/`;
  const args = ["serve", "--port", `${port}`, "--dist", scratch(), "--watch", watched];
  await startServer(context, `${url}savelens.js`, program, args, {
    cwd: root,
    env: { ...env, SAVELENS_LIVE_RELOAD: "1" },
  });
  const page = await newPage(context);
  await page.goto(url);
  await dropEditDownload(page);
  const reloaded = page.waitForEvent("load", { timeout: 300_000 });
  writeFileSync(join(watched, "changed.ts"), "export {};");
  await reloaded;
});
