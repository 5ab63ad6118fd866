// Playwright drives only its own build of Firefox, so Debian's is driven by Puppeteer.
import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { packageDir, siteDir } from "../../scripts/lib/build.mjs";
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
  const pages = {
    "on the site": server.url,
    "in the single file": pathToFileURL(join(packageDir, "savelens.html")).href,
  };
  for (const [where, url] of Object.entries(pages)) {
    await context.test(where, async ({ signal }) => {
      const page = await browser.newPage();
      await page.goto(url);
      await dropEditDownload(page, join(downloads, basename(SAVE)), signal);
    });
  }
});

async function dropEditDownload(page, file, signal) {
  // Puppeteer's own waits time out on this page, so the test polls.
  const until = async (look) => {
    for (;;) {
      const found = await look();
      if (found) return found;
      await setTimeout(100, undefined, { signal });
    }
  };
  const find = (selector) => until(() => page.$(`save-lens >>> ${selector}`));

  await drop(await page.$("save-lens"), fixturePath(SAVE));
  const input = await find('[aria-label="Gold"]');
  await input.click();
  await input.evaluate((input) => input.select());
  await page.keyboard.type("4242");
  await page.keyboard.press("Enter");
  await until(() => page.evaluate(() => document.querySelector("save-lens").unsaved));
  await (await find("button::-p-text(Download)")).click();

  await until(() => existsSync(file) && statSync(file).size > 0);
  assertOnlyGoldChanged(readFileSync(file), 4242);
  rmSync(file);
}
