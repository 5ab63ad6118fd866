// What the reader of an article downloads, beside its budget.
import { chromium } from "@playwright/test";
import { launchOptions } from "../scripts/lib/browser.mjs";
import { BUDGETS, downloadSize, SAVES } from "../scripts/lib/download-size.mjs";
import { kb, report } from "./measure.mjs";

/** @param {string} name @param {number} bytes @param {number} most */
function reportBudget(name, bytes, most) {
  report(`Download, gzipped: ${name}`, kb(bytes), "", `${kb(most)} or less`, bytes <= most);
}

export async function measure() {
  const browser = await chromium.launch(launchOptions());
  const idle = await downloadSize(await browser.newPage());
  reportBudget("an article whose reader opens nothing", idle, BUDGETS.idle);
  for (const [game, save] of Object.entries(SAVES)) {
    const bytes = await downloadSize(await browser.newPage(), save);
    reportBudget(`to open, edit and download ${game}`, bytes, BUDGETS.editing);
  }
  await browser.close();
}
