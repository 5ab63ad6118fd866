// What the reader of an article downloads, as the server sees it.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { launchOptions } from "../scripts/lib/browser.mjs";
import { packageDir } from "../scripts/lib/build.mjs";
import { WASM } from "../scripts/lib/core.mjs";
import { serve } from "../scripts/lib/serve.mjs";
import { inputs, work } from "./inputs.mjs";
import { kb, report } from "./measure.mjs";

const PREFIX = "/savelens/";
const ARTICLE = `<script type="module" src="${PREFIX}savelens.js"></script><save-lens></save-lens>`;
/** Whatever is asked for this soon after the first rows counts as needed for them. */
const SETTLING_MS = 500;

const SAVES = {
  "Tears of the Kingdom": inputs.progress,
  Icarus: inputs.prospect,
  "State of Decay 2": inputs.community,
  Brotherhood: inputs.brotherhood,
  "Manor Lords": inputs.world,
  "another Unreal save": inputs.unreal,
};

/** @param {Set<string>} urls */
function gzippedBytes(urls) {
  let bytes = 0;
  for (const url of urls) {
    const file = readFileSync(join(packageDir, url.slice(PREFIX.length)));
    bytes += gzipSync(file, { level: 9 }).length;
  }
  return bytes;
}

/**
 * What an article fetches until `file` shows its first rows, and with the whole module that follows.
 * @param {import("@playwright/test").Browser} browser @param {string} folder @param {string} [file]
 */
async function fetchedBytes(browser, folder, file) {
  const asked = new Set();
  const server = await serve(
    { [PREFIX]: packageDir, "/": folder },
    { log: ({ url = "" }) => url.startsWith(PREFIX) && asked.add(url.replace(/\?.*/, "")) },
  );
  const page = await browser.newPage();
  await page.goto(server.url);
  const lens = page.locator("save-lens");
  const picker = lens.locator("input[type=file]").first();
  await picker.waitFor({ state: "attached" });
  if (file) {
    await picker.setInputFiles(file);
    await lens.locator(".field, [data-path], [role=row]").first().waitFor();
  }
  await setTimeout(SETTLING_MS);
  const first = gzippedBytes(asked);
  if (file) asked.add(`${PREFIX}${WASM}`);
  await page.close();
  server.close();
  return { first, all: gzippedBytes(asked) };
}

/** @param {string} name @param {number} bytes @param {string} beside @param {number} most */
function reportBudget(name, bytes, beside, most) {
  report(`Download, gzipped: ${name}`, kb(bytes), beside, `${kb(most)} or less`, bytes <= most);
}

export async function measure() {
  const folder = join(work, "article");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "index.html"), ARTICLE);
  const browser = await chromium.launch(launchOptions());
  const unread = await fetchedBytes(browser, folder);
  reportBudget("an article whose reader opens nothing", unread.first, "", 50_000);
  for (const [game, { path }] of Object.entries(SAVES)) {
    const { first, all } = await fetchedBytes(browser, folder, path);
    reportBudget(`to the first rows of ${game}`, first, `${kb(all)} in all`, 700_000);
  }
  await browser.close();
}
