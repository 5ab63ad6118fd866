// What the tests of other hosts have in common.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { buildAll } from "../../scripts/lib/build.mjs";
import { fixture, fixturePath } from "../support/files.mjs";
import { drop, editGold } from "../support/page.mjs";

await buildAll();
const { default: init, open } = await import("../../pkg/dist/index.js");
await init();

export { open };

export const SAVE = "unreal/ue5.sav";

export { scratch } from "../support/files.mjs";

export async function freePort() {
  const probe = createServer();
  await new Promise((resolve) => probe.listen(0, "127.0.0.1", resolve));
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/** Runs a server for the length of a test, and waits until `url` answers. */
export async function startServer(context, url, program, args, options) {
  const server = spawn(program, args, {
    stdio: "ignore",
    ...options,
    env: { ...process.env, ...options.env },
  });
  context.after(() => server.kill());
  while (!(await fetch(url).catch(() => undefined))?.ok) {
    assert.equal(server.exitCode, null, `${program} ended`);
    await setTimeout(200, undefined, { signal: context.signal });
  }
}

export async function newPage(context) {
  const { chromium } = await import("@playwright/test");
  const { launchOptions } = await import("../../scripts/lib/browser.mjs");
  const browser = await chromium.launch(launchOptions());
  context.after(() => browser.close());
  return browser.newPage({ viewport: { width: 1280, height: 1000 } });
}

export function assertOnlyGoldChanged(bytes, gold) {
  assert.equal(open(bytes).get("/Player/Gold"), gold);
  assert.deepEqual(
    open(fixture(SAVE))
      .diff(open(bytes))
      .map(({ path }) => path),
    ["/Player/Gold"],
  );
}

export async function dropEditDownload(page, lens = page.locator("save-lens")) {
  await drop(lens, fixturePath(SAVE));
  assertOnlyGoldChanged((await editGold(page, lens, 4242)).bytes, 4242);
}
