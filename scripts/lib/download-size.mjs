// Measures what the reader of an article downloads: the files that the server is asked for, gzipped.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { packageDir } from "./build.mjs";
import { serve } from "./serve.mjs";
import { root } from "./shell.mjs";

const PREFIX = "/savelens/";
const ARTICLE = `<script type="module" src="${PREFIX}savelens.js"></script><save-lens></save-lens>`;

/** The most bytes for a reader who opens nothing, and for one who opens, edits and downloads. */
export const BUDGETS = { idle: 50_000, editing: 1_200_000 };

/** For each game, a fixture and the label of a field on its first screen. */
export const SAVES = {
  "Tears of the Kingdom": { file: "tears-of-the-kingdom/progress.sav", field: "Rupees" },
  Palworld: {
    file: "palworld/latest/Players/5EEDB0A7000000000000000000000000.sav",
    field: "Technology points",
  },
  Icarus: { file: "icarus/Prospect.json", field: "Name" },
  "State of Decay 2": { file: "state-of-decay-2/full/SaveGame_Vanilla_0.sav", field: "Influence" },
  Brotherhood: { file: "brotherhood/ACBROTHERHOODSAVEGAME0.SAV", field: "Florins" },
  "Manor Lords": { file: "manor-lords/saveGame_0.sav", field: "Treasury" },
  "another Unreal save": { file: "unreal/ue5.sav", field: "Gold" },
};

/** @typedef {import("@playwright/test").Page} Page @typedef {{ file: string, field: string }} Save */

/** @param {Page} page @param {Save} save */
async function editAndDownload(page, { file, field }) {
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles(join(root, "fixtures", file));
  const box = page.getByLabel(field, { exact: true }).first();
  await box.fill("77");
  await box.press("Enter");
  await page.getByRole("button", { name: "Undo", exact: true, disabled: false }).waitFor();
  await page.getByRole("button", { name: "Download", exact: true }).click();
  await page.getByRole("dialog").waitFor();
}

/** The bytes fetched by an article whose reader edits `save`, or nothing. @param {Page} page @param {Save} [save] */
export async function downloadSize(page, save) {
  const folder = join(root, "target/article", `${process.pid}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "index.html"), ARTICLE);
  /** @type {Set<string>} */
  const asked = new Set();
  const server = await serve(
    { [PREFIX]: packageDir, "/": folder },
    { log: ({ url = "" }) => url.startsWith(PREFIX) && asked.add(url.replace(/\?.*/, "")) },
  );
  try {
    await page.goto(server.url);
    await page.getByRole("button", { name: "Choose files" }).waitFor();
    if (save) await editAndDownload(page, save);
    await page.waitForLoadState("networkidle");
  } finally {
    server.close();
  }
  let bytes = 0;
  for (const url of asked) {
    bytes += gzipSync(readFileSync(join(packageDir, url.slice(PREFIX.length))), {
      level: 9,
    }).length;
  }
  return bytes;
}
