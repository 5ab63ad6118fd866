// Kept saves in Firefox: edits outlive the tab, and the original outlives the browser.
import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { siteDir } from "../../scripts/lib/build.mjs";
import { debianPackages } from "../../scripts/lib/install.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { which } from "../../scripts/lib/shell.mjs";
import { fixture } from "../support/files.mjs";
import { drop } from "../support/page.mjs";
import { open, SAVE, scratch } from "./setup.mjs";

const NAME = basename(SAVE);
const ORIGINAL = fixture(SAVE);
const OPTIONS = { timeout: 300_000 };

function withGold(gold) {
  const save = open(ORIGINAL);
  save.set("/Player/Gold", gold);
  return Buffer.from(save.toBytes());
}

/** Serves the site. It returns a function that starts Firefox, always with the same profile. */
async function launcher(context, prefs = {}) {
  debianPackages(["firefox-esr"], "the Firefox test");
  const { launch } = await import("puppeteer-core");
  const [server, downloads, userDataDir] = [await serve({ "/": siteDir }), scratch(), scratch()];
  context.after(server.close);
  return async () => {
    const browser = await launch({
      browser: "firefox",
      executablePath: which("firefox-esr"),
      userDataDir,
      extraPrefsFirefox: {
        "browser.download.folderList": 2,
        "browser.download.dir": downloads,
        ...prefs,
      },
      defaultViewport: { width: 1280, height: 800 },
    });
    context.after(() => browser.connected && browser.close());
    const visit = async () => {
      const page = await browser.newPage();
      await page.goto(server.url);
      return userOf(page, join(downloads, NAME), context.signal);
    };
    return { visit, quit: () => browser.close() };
  };
}

function userOf(page, downloaded, signal) {
  // Puppeteer's own waits time out on this page, so the test polls.
  const until = async (look) => {
    for (;;) {
      const found = await look();
      if (found) return found;
      await setTimeout(100, undefined, { signal });
    }
  };
  const find = (selector) => until(() => page.$(`save-lens >>> ${selector}`));
  const text = () => page.$eval("save-lens", (element) => element.shadowRoot.textContent);
  const user = {
    text,
    sees: (words) => until(async () => (await text()).includes(words)),
    press: async (label, scope = "") => (await find(`${scope} button::-p-text(${label})`)).click(),
    async open(bytes) {
      await drop(await page.$("save-lens"), { name: NAME, bytes });
    },
    async closeSave() {
      await (await find(".home")).click();
      await find(".drop-zone");
    },
    async type(selector, value) {
      const input = await find(selector);
      await input.click();
      await input.evaluate((input) => input.select());
      await page.keyboard.type(`${value}`);
      await page.keyboard.press("Enter");
    },
    async download(scope) {
      await user.press("Download", scope);
      await until(() => existsSync(downloaded) && statSync(downloaded).size > 0);
      const bytes = readFileSync(downloaded);
      rmSync(downloaded);
      return bytes;
    },
    /** No handler of the page is asked. */
    kill: () => page.close({ runBeforeUnload: false }),
  };
  return user;
}

const GOLD = '[aria-label="Gold"]';

for (const isFull of [false, true]) {
  const store = isFull ? "a store at its limit" : "an empty store";
  test(`edits and the original are kept in Firefox, in ${store}`, OPTIONS, async (context) => {
    const launch = await launcher(context);
    let firefox = await launch();
    let user = await firefox.visit();
    if (isFull) {
      await user.press("Your saves");
      await user.type(".limits input", 1);
      await user.press("Close", "dialog");
      await user.open(withGold(1));
      await user.type(GOLD, 2);
      await user.sees("kept in this browser");
      await user.download(".bar");
      await user.press("Done");
      await user.closeSave();
    }
    await user.open(ORIGINAL);
    await user.type(GOLD, 4242);
    await user.sees("kept in this browser");
    await user.kill();

    user = await firefox.visit();
    await user.press(`Resume ${NAME}`);
    assert.deepEqual(await user.download(".bar"), withGold(4242));
    await firefox.quit();

    firefox = await launch();
    user = await firefox.visit();
    await user.press("Your saves");
    await user.sees("1 original and");
    assert.deepEqual(await user.download(".card"), ORIGINAL);
  });
}

test("a full disk stops no edit or download in Firefox", OPTIONS, async (context) => {
  const launch = await launcher(context, { "dom.quotaManager.temporaryStorage.fixedLimit": 1 });
  const user = await (await launch()).visit();
  await user.open(ORIGINAL);
  await user.type(GOLD, 4242);
  await user.sees("are not being kept");
  assert.deepEqual(await user.download(".bar"), withGold(4242));
  assert.doesNotMatch(await user.text(), /is kept|kept in this browser/);
});
