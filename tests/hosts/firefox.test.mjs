// Playwright drives only its own build of Firefox, so Debian's is driven by Puppeteer, over WebDriver BiDi.
import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { siteDir } from "../../scripts/lib/build.mjs";
import { debianPackages } from "../../scripts/lib/install.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { which } from "../../scripts/lib/shell.mjs";
import { fixturePath } from "../support/files.mjs";
import { drop } from "../support/page.mjs";
import { assertOnlyGoldChanged, SAVE, scratch } from "./setup.mjs";

test("a save is dropped, edited and downloaded in Firefox", {
  timeout: 300_000,
}, async (context) => {
  debianPackages(["firefox-esr"], "the Firefox test");
  const { launch } = await import("puppeteer-core");
  const [server, downloads] = [await serve({ "/": siteDir }), scratch()];
  context.after(server.close);
  const extraPrefsFirefox = { "browser.download.folderList": 2, "browser.download.dir": downloads };
  const browser = await launch({
    browser: "firefox",
    executablePath: which("firefox-esr"),
    extraPrefsFirefox,
    defaultViewport: { width: 1280, height: 800 },
  });
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.url);
  // Puppeteer's own waits time out on this page, so the test polls.
  const until = async (look) =>
    (await look()) ||
    setTimeout(100, undefined, { signal: context.signal }).then(() => until(look));
  const find = (selector) => until(() => page.$(`save-lens >>> ${selector}`));

  await drop(await page.$("save-lens"), fixturePath(SAVE));
  await (await find('[role="tab"]::-p-text(Tree)')).click();
  await (await find('[data-path="/Player"] .key')).click();
  await (await find('[data-path="/Player/Gold"] .value')).click({ count: 2 });
  const input = await find('[aria-label="Value of Gold"]');
  await input.evaluate((input) => input.select());
  await page.keyboard.type("4242");
  await page.keyboard.press("Enter");
  await until(() => page.evaluate(() => document.querySelector("save-lens").unsaved));
  await (await find("button::-p-text(Download)")).click();

  const file = join(downloads, basename(SAVE));
  await until(() => existsSync(file) && statSync(file).size > 0);
  assertOnlyGoldChanged(readFileSync(file), 4242);
});
