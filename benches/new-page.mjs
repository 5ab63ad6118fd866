// A new page of the site for each measurement, so that no run warms the next.

/** @typedef {import("@playwright/test").Page} Page */

/**
 * Gives `use` a page at `url` that holds `file` in a hidden input, where the stopwatches of
 * in-page.mjs find it.
 * @template T
 * @param {import("@playwright/test").Browser} browser @param {string} url @param {string} file
 * @param {(page: Page) => Promise<T>} use
 */
export async function usePageWithFile(browser, url, file, use) {
  const page = await browser.newPage({ serviceWorkers: "block" });
  page.setDefaultTimeout(120_000);
  await page.goto(url);
  await page.evaluate(() =>
    document.body.append(
      Object.assign(document.createElement("input"), { type: "file", hidden: true }),
    ),
  );
  await page.locator("body > input").setInputFiles(file);
  return use(page).finally(() => page.close());
}
