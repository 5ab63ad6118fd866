// The page in Chromium.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { chromium } from "@playwright/test";
import init, { open } from "savelens";
import { launchOptions } from "../scripts/lib/browser.mjs";
import { packageDir, siteDir } from "../scripts/lib/build.mjs";
import { serve } from "../scripts/lib/serve.mjs";
import { fail, root } from "../scripts/lib/shell.mjs";
import { timeDrop, timeSave, timeUnpack, watchLongTasks } from "./in-page.mjs";
import { generated, inputs, work } from "./inputs.mjs";
import { MIB, medians, mib, ms, report } from "./measure.mjs";
import { usePageWithFile } from "./new-page.mjs";

/** @typedef {import("@playwright/test").Page} Page */

const RUNS = 3;
const EDITED = 4242;
const INVENTORY = "/Player/Inventory";
const TABLE_ROWS = 5000;
/** All of Icarus's items, which is the largest catalogue. */
const PICKER_ENTRIES = 2998;

const lensOf = (/** @type {Page} */ page) => page.locator("save-lens");
const wasmMemory = (/** @type {Page} */ page) =>
  page.evaluate(() => document.querySelector("save-lens")?.preload() ?? 0);

/** The payload's size, and a number to edit. @param {string} file */
function survey(file) {
  const save = open(readFileSync(file));
  const number = ["e", "1"]
    .flatMap((query) => save.search(query, 5000))
    .find((row) => row.type === "Int" && row.path.split("/").length > 3);
  const found = {
    size: save.payloadBytes(),
    path: number?.path ?? fail(`${file} has no number to edit`),
  };
  save.free();
  return found;
}

/** @param {Page} page @param {string} path */
async function editAndSave(page, path) {
  await lensOf(page).evaluate((lens, path) => lens.setAttribute("path", path), path);
  await page.locator(`[data-path=${JSON.stringify(path)}] .value`).dblclick();
  await page.getByRole("tree").getByRole("textbox").fill(`${EDITED}`);
  const [time, download] = [lensOf(page).evaluate(timeSave), page.waitForEvent("download")];
  await page.waitForTimeout(200);
  await page.keyboard.press("Enter");
  const [result, save] = [await time, open(readFileSync(await (await download).path()))];
  assert.equal(save.get(path), EDITED);
  save.free();
  return result;
}

/** @param {Page} page */
async function scrollAndSearch(page) {
  await page.getByRole("tab", { name: "Tree" }).click();
  for (const key of ["End", "ArrowUp", "ArrowRight", "ArrowDown", "ArrowRight"])
    await page.getByRole("tree").press(key, { delay: 100 });
  await page.getByRole("tree").hover();
  for (let turn = 0; turn < 40; turn++) await page.mouse.wheel(0, 400);
  await page.getByRole("tab", { name: "Search" }).click();
  await page.getByLabel("Search the save").fill("e");
  await page.getByRole("button", { name: "Search on" }).waitFor();
}

/** Writes the Unreal fixture with 5,000 things in its inventory. */
function longTable() {
  const save = open(readFileSync(join(root, "fixtures/unreal/ue5.sav")));
  for (let rows = save.row(INVENTORY).count; rows < TABLE_ROWS; rows++) {
    save.duplicate(`${INVENTORY}/0`);
    save.set(`${INVENTORY}/1`, { Id: `Thing${rows}`, Count: (rows * 7919) % 1000 });
  }
  const path = join(work, "long-table.sav");
  writeFileSync(path, save.toBytes());
  save.free();
  return path;
}

/** @param {Page} page @param {string} selector */
async function scrollThrough(page, selector) {
  await page.locator(selector).hover();
  for (let turn = 0; turn < 30; turn++) await page.mouse.wheel(0, turn % 10 ? 300 : 20_000);
}

/** Scrolls, sorts, filters, and sets a value in every row. @param {Page} page */
async function useTable(page) {
  await page.getByRole("button", { name: "Inventory" }).click();
  await page.getByLabel("Id, row 1", { exact: true }).waitFor();
  await scrollThrough(page, ".table-frame");
  await page.getByRole("button", { name: "Count", exact: true }).click();
  await page.getByRole("searchbox").pressSequentially("thing12", { delay: 60 });
  await page.getByRole("searchbox").fill("");
  await page.getByText(/^\s*5,000 rows/).waitFor();
  await page.getByLabel("Select all").click();
  await page.getByRole("button", { name: "Set a value" }).click();
  await page.getByLabel("New value").fill(`${EDITED}`);
  await page.keyboard.press("Enter");
  await page.locator("td.changed").first().waitFor();
  await scrollThrough(page, ".table-frame");
}

/** Opens Icarus's catalogue of items, scrolls it and searches it. @param {Page} page */
async function usePicker(page) {
  await page.getByRole("navigation").getByRole("button", { name: "Items" }).click();
  await page.getByRole("button", { name: "Add an item" }).click();
  await page.getByRole("option").first().waitFor();
  const entries = await page.getByRole("option").first().getAttribute("aria-setsize");
  assert.ok(Number(entries) >= PICKER_ENTRIES, `the picker has only ${entries} entries`);
  await scrollThrough(page, "[role=listbox]");
  await page.getByRole("combobox").pressSequentially("steel axe", { delay: 60 });
  await page.getByRole("option", { name: "Steel Axe" }).first().waitFor();
}

export async function measure() {
  await init();
  const [server, browser] = await Promise.all([
    serve({ "/": siteDir, "": packageDir }),
    chromium.launch(launchOptions()),
  ]);

  /**
   * Runs `use` on a new page that has `file` in a picker.
   * @template T @param {string} file @param {(page: Page) => Promise<T>} use
   */
  function onNewPage(file, use) {
    return usePageWithFile(browser, server.url, file, use);
  }

  for (const { name, path: file } of [...inputs.dropped, generated(300)]) {
    const { size, path } = survey(file);
    const { unpack, drop, memory, save } = await medians(RUNS, async () => ({
      unpack: await onNewPage(file, (page) => page.locator("body > input").evaluate(timeUnpack)),
      ...(await onNewPage(file, async (page) => ({
        drop: await lensOf(page).evaluate(timeDrop),
        memory: await wasmMemory(page),
        save: await editAndSave(page, path),
      }))),
    }));
    const [beside, toRows, room, toFile] = [
      `our \`unpack\` ${ms(unpack)}`,
      1.5 * unpack + 150,
      1.5 * size + 32 * MIB,
      10 * unpack + 300,
    ];
    report(
      `Drop to first rows: ${name}`,
      ms(drop),
      beside,
      `${ms(toRows)} or less`,
      drop <= toRows,
    );
    report(
      `Wasm memory when open: ${name}`,
      mib(memory),
      `payload ${mib(size)}`,
      `${mib(room)} or less`,
      memory <= room,
    );
    report(
      `Edit to verified download: ${name}`,
      ms(save),
      beside,
      `${ms(toFile)} or less`,
      save <= toFile,
    );
  }

  /** @param {string} name @param {string} file @param {(page: Page) => Promise<unknown>} use */
  async function reportLongTasks(name, file, use) {
    const { count, longest } = await medians(RUNS, () =>
      onNewPage(file, async (page) => {
        const watch = await page.evaluateHandle(watchLongTasks);
        await lensOf(page).evaluate(timeDrop);
        await use(page);
        const durations = await watch.jsonValue();
        return { count: durations.length, longest: Math.max(0, ...durations) };
      }),
    );
    const found = count ? `${count}, of up to ${ms(longest)}` : "none";
    report(`Main-thread tasks over 50 ms: ${name}`, found, "", "none", count === 0);
  }

  const { path } = survey(inputs.largest.path);
  await reportLongTasks(inputs.largest.name, inputs.largest.path, async (page) => {
    await scrollAndSearch(page);
    await editAndSave(page, path);
  });
  await reportLongTasks("a table of 5,000 rows", longTable(), useTable);
  const prospect = join(root, "fixtures/icarus/account/Riverside.json");
  await reportLongTasks("a picker of 2,998", prospect, usePicker);

  await onNewPage(inputs.largest.path, async (page) => {
    const sizes = [];
    while (sizes.length < 20) {
      await lensOf(page).evaluate(timeDrop);
      sizes.push(await wasmMemory(page));
      await page.getByRole("button", { name: "Close this save" }).click();
    }
    const [fifth = 0, last = 0] = [sizes[4], sizes[19]];
    report(
      "Wasm memory after twenty saves",
      mib(last),
      `after five, ${mib(fifth)}`,
      "no more",
      last <= fifth,
    );
  });

  await browser.close();
  server.close();
}
