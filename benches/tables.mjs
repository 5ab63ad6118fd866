// Tables on the page in Chromium: beside the second release, and a long one beside a short one.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import init, { open } from "savelens";
import { launchOptions } from "../scripts/lib/browser.mjs";
import { packageDir } from "../scripts/lib/build.mjs";
import { serve } from "../scripts/lib/serve.mjs";
import { root } from "../scripts/lib/shell.mjs";
import { timeClickToRows, timeEditToRepaint } from "./in-page.mjs";
import { inputs, work } from "./inputs.mjs";
import { medians, reportCost } from "./measure.mjs";
import { releasedPackage, SECOND_RELEASE } from "./releases.mjs";

/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {{ file: string, button: RegExp, column: string }} Subject */

const RUNS = 3;
const EDITS = 5;
const HOST = `<!doctype html><script type="module" src="/package/savelens.js"></script>
<save-lens src="/save" style="--savelens-height: 95vh"></save-lens>`;

/** The Unreal fixture with so many things in its inventory. @param {number} rows @returns {Subject} */
function inventory(rows) {
  const save = open(readFileSync(join(root, "fixtures/unreal/ue5.sav")));
  const things = Array.from({ length: rows }, (_, index) => ({
    Id: `Thing${index}`,
    Count: index % 100,
    Rarity: "ERarity::Common",
  }));
  save.set("/Player/Inventory", things);
  const file = join(work, `inventory-${rows}.sav`);
  writeFileSync(file, save.toBytes());
  save.free();
  return { file, button: /Inventory/, column: "Count" };
}

/**
 * Opens a table on a new page, and edits cells in it. The first edit is not timed.
 * @param {Browser} browser @param {string} dist @param {Subject} subject
 */
async function use(browser, dist, { file, button, column }) {
  const host = join(work, "table-host");
  mkdirSync(host, { recursive: true });
  writeFileSync(join(host, "index.html"), HOST);
  writeFileSync(join(host, "save"), readFileSync(file));
  const server = await serve({ "/package/": dist, "/": host });
  const page = await browser.newPage();
  await page.goto(server.url);
  await page.getByRole("tab", { name: "Overview" }).click();
  const tab = page.getByRole("navigation").getByRole("button", { name: button });
  await tab.waitFor();
  // The second release changes to its whole module after a second's quiet.
  await page.waitForTimeout(3000);
  const show = await tab.evaluate(timeClickToRows);
  const boxes = page.getByRole("textbox", { name: new RegExp(`^${column}, row`) });
  let edited = 0;
  const editNext = async () => {
    const box = boxes.nth(edited++);
    await box.fill("4242");
    const time = await box.evaluate(timeEditToRepaint);
    await page.waitForTimeout(500);
    return { edit: time };
  };
  await editNext();
  const { edit } = await medians(EDITS, editNext);
  await page.close();
  server.close();
  return { show, edit };
}

export async function measure() {
  await init();
  const browser = await chromium.launch(launchOptions());
  const items = { file: inputs.prospect.path, button: /^Items$/, column: "Stack" };
  const old = releasedPackage(SECOND_RELEASE);
  const times = await medians(RUNS, async () => ({
    ours: (await use(browser, packageDir, items)).edit,
    theirs: (await use(browser, old, items)).edit,
  }));
  reportCost(`Edit to repaint: the items of ${inputs.prospect.name}`, times, SECOND_RELEASE, 0.3);

  const [shortTable, longTable] = [inventory(500), inventory(50_000)];
  const short = await medians(RUNS, () => use(browser, packageDir, shortTable));
  const long = await medians(RUNS, () => use(browser, packageDir, longTable));
  reportCost("Click to rows: 50,000 rows", { ours: long.show, theirs: short.show }, "500:", 3);
  reportCost("Edit to repaint: 50,000 rows", { ours: long.edit, theirs: short.edit }, "500:", 3);
  await browser.close();
}
