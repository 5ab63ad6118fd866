// Two ways to use the page. Each presses a button, types into a box, and chooses in a picker.
import { expect } from "@playwright/test";

/** A page that takes more presses of Tab than this to get anywhere is not usable by keyboard. */
const MOST_TABS = 60;

export function mouse(page) {
  return {
    press: (target) => target.click(),
    choose: (option) => option.click(),
    async type(box, text) {
      await box.click();
      await page.keyboard.press("Control+a");
      await page.keyboard.type(text);
    },
  };
}

/** The key that takes the focus towards an element, or nothing if it is there. */
function keyTowards(element) {
  const focused = element.getRootNode().activeElement;
  if (focused === element) return undefined;
  const isBehind = focused?.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_PRECEDING;
  return isBehind ? "Shift+Tab" : "Tab";
}

export function keyboard(page) {
  async function tabTo(target) {
    for (let presses = 0; presses < MOST_TABS; presses++) {
      const key = await target.evaluate(keyTowards);
      if (!key) break;
      await page.keyboard.press(key);
    }
    await expect(target).toBeFocused();
  }
  return {
    tabTo,
    async press(target) {
      await expect(target).toBeEnabled();
      await tabTo(target);
      await page.keyboard.press("Enter");
    },
    async choose(option) {
      await expect(option).toHaveAttribute("aria-selected", "true");
      await page.keyboard.press("Enter");
    },
    async type(box, text) {
      await tabTo(box);
      await page.keyboard.press("Control+a");
      await page.keyboard.type(text);
    },
  };
}
