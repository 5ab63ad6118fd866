// The scripts, in the places where a newcomer runs them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { siteDir } from "../../scripts/lib/build.mjs";
import { preview } from "../../scripts/lib/preview.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { cache, isWindows, root } from "../../scripts/lib/shell.mjs";
import { freePort, newPage, scratch } from "./setup.mjs";

/** Makes one call to a module of scripts/lib, in a process of its own. */
function inScript(module, call, env = {}) {
  const script = `(await import("./scripts/lib/${module}.mjs")).${call}`;
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
    input: script,
    cwd: root,
    env: { ...process.env, ...env },
    encoding: "utf8",
  });
  return { status, said: stdout + stderr };
}

test("the tests in wasm run for a user whose folder has a space in it", () => {
  const home = join(scratch(), "Some One");
  mkdirSync(home);
  symlinkSync(cache, join(home, "cache"), "junction");
  const { status, said } = inScript("bindgen", 'testInWasm(["every_format_survives"])', {
    SAVELENS_CACHE: join(home, "cache"),
  });
  assert.equal(status, 0, said);
  assert.match(said, /1 passed/);
});

test("rustup's refusal is shown, and Debian is not named elsewhere", { skip: isWindows }, () => {
  const programs = scratch();
  for (const name of ["cargo", "rustc", "rustup"]) {
    const script = `#!/bin/sh\necho "${name}: the disk is full" >&2\nexit 1\n`;
    writeFileSync(join(programs, name), script, { mode: 0o755 });
  }
  const env = { PATH: programs, SAVELENS_CACHE: scratch() };
  const { status, said } = inScript("wasm-toolchain", "wasmToolchain()", env);
  assert.equal(status, 1);
  assert.match(said, /rustup: the disk is full/);
  assert.doesNotMatch(said, /Debian|rustc-web/);
});

test("a compiler's output is shown only if it fails", () => {
  const program = (status) => `["-e", "console.error(6 * 7); process.exit(${status})"]`;
  const call = (status) => inScript("shell", `runQuietly(process.execPath, ${program(status)})`);
  assert.deepEqual(call(0), { status: 0, said: "" });
  assert.match(call(1).said, /42/);
});

test("npm start removes an earlier service worker, and leaves none", async (context) => {
  const [port, page, other] = [await freePort(), await newPage(context), scratch()];
  const workers = () =>
    page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length);

  const published = await serve({ "/": siteDir }, { port });
  context.after(published.close);
  await page.goto(published.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  published.close();

  const started = await preview(port);
  context.after(started.close);
  assert.equal(started.url, published.url);
  for (const visit of ["first", "second"]) {
    await page.goto(`${started.url}?${visit}`);
    await page.locator("save-lens:defined").waitFor();
    for (let tries = 0; tries < 100 && (await workers()) > 0; tries++)
      await page.waitForTimeout(200);
    assert.equal(await workers(), 0, visit);
  }
  started.close();

  writeFileSync(join(other, "index.html"), "<title>Another project</title>");
  const next = await serve({ "/": other }, { port });
  context.after(next.close);
  await page.goto(next.url);
  assert.equal(await page.title(), "Another project");
});
