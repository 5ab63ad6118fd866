// What an article makes its reader download, and when.
import { BUDGETS, downloadSize, SAVES } from "../../scripts/lib/download-size.mjs";
import { test } from "./host.mjs";
import { button, expect } from "./setup.mjs";

const MODULE = "/savelens/savelens_bg.wasm";
/** The largest download, with room for another compiler's output. It may only go down. */
const DOCUMENTED_BYTES = 1_330_000;

test("an article whose reader opens nothing is within its budget", async ({ page }) => {
  expect(await downloadSize(page)).toBeLessThanOrEqual(BUDGETS.idle);
});

test.describe("opening, editing and downloading", () => {
  test.skip(Boolean(process.env.QUICK), "a quick build's module is not the one that ships");

  test("the largest game is within the budget", async ({ page }) => {
    const bytes = await downloadSize(page, SAVES.Palworld);
    test.fail(true, "it is over: see docs/performance.md. Remove this line once it is not");
    expect(bytes).toBeLessThanOrEqual(BUDGETS.editing);
  });

  for (const [game, save] of Object.entries(SAVES)) {
    test(`${game} is no further over it than is documented`, async ({ page }) => {
      expect(await downloadSize(page, save)).toBeLessThanOrEqual(DOCUMENTED_BYTES);
    });
  }
});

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
