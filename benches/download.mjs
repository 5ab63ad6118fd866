// What the reader of an article downloads, as the server sees it.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import init, { games } from "savelens";
import { launchOptions } from "../scripts/lib/browser.mjs";
import { packageDir } from "../scripts/lib/build.mjs";
import { serve } from "../scripts/lib/serve.mjs";
import { root } from "../scripts/lib/shell.mjs";
import { work } from "./inputs.mjs";
import { kb, report } from "./measure.mjs";

const PREFIX = "/savelens/";
const ARTICLE = `<script type="module" src="${PREFIX}savelens.js"></script><save-lens></save-lens>`;
/** Whatever is asked for this soon after the first rows counts as needed for them. */
const SETTLING_MS = 500;

/**
 * The gzipped size of all that an article fetches until `files` are open.
 * @param {import("@playwright/test").Browser} browser @param {string} folder @param {string[]} files
 */
async function fetchedBytes(browser, folder, files) {
  const asked = new Set();
  const server = await serve(
    { [PREFIX]: packageDir, "/": folder },
    { log: ({ url = "" }) => url.startsWith(PREFIX) && asked.add(url.replace(/\?.*/, "")) },
  );
  const page = await browser.newPage();
  await page.goto(server.url);
  const picker = page.locator("save-lens input[type=file]").first();
  await picker.waitFor({ state: "attached" });
  if (files.length > 0) {
    await picker.setInputFiles(files);
    await page.locator("save-lens").locator(".field, [data-path], [role=row]").first().waitFor();
  }
  await setTimeout(SETTLING_MS);
  await page.close();
  server.close();
  let bytes = 0;
  for (const url of asked)
    bytes += gzipSync(readFileSync(join(packageDir, url.slice(PREFIX.length))), {
      level: 9,
    }).length;
  return bytes;
}

/** @param {string} name @param {number} bytes @param {number} most */
function reportBudget(name, bytes, most) {
  report(`Download, gzipped: ${name}`, kb(bytes), "", `${kb(most)} or less`, bytes <= most);
}

export async function measure() {
  await init();
  const folder = join(work, "article");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "index.html"), ARTICLE);
  const browser = await chromium.launch(launchOptions());
  reportBudget(
    "an article whose reader opens nothing",
    await fetchedBytes(browser, folder, []),
    50_000,
  );
  for (const { title, samples } of games()) {
    // Several files at once would give a list to choose from.
    const files = samples.slice(0, 1).map((sample) => join(root, "fixtures", sample));
    reportBudget(
      `to the first rows of ${title}`,
      await fetchedBytes(browser, folder, files),
      700_000,
    );
  }
  await browser.close();
}
