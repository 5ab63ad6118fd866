// What an article makes its reader download, and when.
import { BUDGETS, downloadSize, SAVES } from "../../scripts/lib/download-size.mjs";
import { test } from "./host.mjs";
import { button, expect } from "./setup.mjs";

const MODULE = "/savelens/savelens_bg.wasm";

test("an article whose reader opens nothing is within its budget", async ({ page }) => {
  expect(await downloadSize(page)).toBeLessThanOrEqual(BUDGETS.idle);
});

for (const [game, save] of Object.entries(SAVES)) {
  test(`editing ${game} is within the budget`, async ({ page }) => {
    test.skip(Boolean(process.env.QUICK), "a quick build's module is not the one that ships");
    expect(await downloadSize(page, save)).toBeLessThanOrEqual(BUDGETS.editing);
  });
}

/** Drags something over the article's own text. */
function dragOverText(page, isFile) {
  return page.locator("#text").evaluate((text, isFile) => {
    const dataTransfer = new DataTransfer();
    if (isFile) dataTransfer.items.add(new File([], "slot.sav"));
    else dataTransfer.setData("text/plain", "words");
    text.dispatchEvent(new DragEvent("dragenter", { dataTransfer, bubbles: true }));
  }, isFile);
}

const INTENTS = {
  "pointing at the element": (page) => page.locator("save-lens").hover(),
  "tabbing into it": (page) => page.keyboard.press("Tab"),
  "dragging a file onto the page": (page) => dragOverText(page, true),
};

for (const [name, showIntent] of Object.entries(INTENTS)) {
  test(`${name} fetches the module, and reading does not`, async ({ page, host }) => {
    const { requests } = await host('<p id="text">Text</p><save-lens></save-lens>');
    await expect(button(page, "Choose files")).toBeVisible();
    await page.locator("#text").hover();
    await dragOverText(page, false);
    await page.waitForLoadState("networkidle");
    expect([requests.includes(MODULE), page.workers()]).toEqual([false, []]);
    await showIntent(page);
    await expect.poll(() => requests.filter((url) => url.endsWith(".wasm"))).toEqual([MODULE]);
  });
}
