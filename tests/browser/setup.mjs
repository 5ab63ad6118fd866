import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import init, { open } from "../../pkg/dist/index.js";
import { siteDir } from "../../scripts/lib/build.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { fixturePath } from "../support/files.mjs";
import { drop, tab } from "../support/page.mjs";
import { slowWorker } from "../support/slow-worker.mjs";

export * from "../support/files.mjs";
export * from "../support/page.mjs";
export { expect, open };

await init();

export const WORLD = fixturePath("manor-lords/saveGame_0.sav");
export const DESCRIPTOR = fixturePath("manor-lords/saveGame_0_descr.sav");
export const COMMUNITY = fixturePath("state-of-decay-2/SaveGame_Vanilla_0.sav");

export const COMMUNITY_IN_FULL = fixturePath("state-of-decay-2/full/SaveGame_Vanilla_0.sav");

export const test = base.extend({
  page: async ({ page }, use) => {
    await page.addInitScript(slowWorker, Number(process.env.WORKER_LAG_MS ?? 0));
    await use(page);
  },

  /** The release build, under a sub-path. */
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads this pattern.
    async ({}, use) => {
      const server = await serve({ "/sub/path/": siteDir });
      await use(`${server.url}sub/path/`);
      server.close();
    },
    { scope: "worker" },
  ],

  /** The element on the site. Any error or breach of the policy fails the test. */
  lens: async ({ page, site }, use) => {
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message ?? error));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(site);
    await use(page.locator("save-lens"));
    expect(errors).toEqual([]);
  },
});

/** Drops files, and waits until a save is open. */
export async function openFiles(lens, ...files) {
  await lens.evaluate((element) => {
    element.opened = new Promise((resolve) =>
      element.addEventListener("savelens-open", () => resolve(), { once: true }),
    );
  });
  await drop(lens, ...files);
  await lens.evaluate((element) => element.opened);
}

export const line = (lens, path) => lens.locator(`[data-path=${JSON.stringify(path)}]`);

/** Selects a node, as the `path` attribute does. */
export async function select(lens, path) {
  await lens.evaluate((element, path) => element.setAttribute("path", path), path);
  await expect(line(lens, path)).toHaveAttribute("aria-selected", "true");
  await lens.evaluate((element) => element.removeAttribute("path"));
}

export async function search(lens, query) {
  await tab(lens, "Search");
  await lens.getByLabel("Search the save").fill(query);
}

export async function pick(page, control, file) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), control.click()]);
  await chooser.setFiles(
    typeof file === "string"
      ? file
      : { name: file.name, mimeType: "application/octet-stream", buffer: Buffer.from(file.bytes) },
  );
}

/** Axe finds nothing serious in what is shown, and nothing is wider than its place. */
export async function expectAccessible(page, lens) {
  await expect(lens.getByText("Reading…")).toHaveCount(0);
  const { violations } = await new AxeBuilder({ page }).options({ preload: false }).analyze();
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  const overflows = await lens
    .locator(".app, .scroll, .table-frame, dialog")
    .evaluateAll((all) => all.map((part) => part.scrollWidth - part.clientWidth));
  expect(Math.max(...overflows)).toBe(0);
}

/** The paths that differ between a file and a download. */
export function differences(original, { bytes }) {
  return open(readFileSync(original))
    .diff(open(bytes))
    .map(({ path }) => path);
}
