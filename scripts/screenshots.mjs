// npm run screenshots: makes the pictures in docs/images from the fixtures.
import { join } from "node:path";
import { launchOptions } from "./lib/browser.mjs";
import { buildAll, siteDir } from "./lib/build.mjs";
import { serve } from "./lib/serve.mjs";
import { root } from "./lib/shell.mjs";

const SETTLING_MS = 1000;

await buildAll();
const { chromium } = await import("@playwright/test");
const [server, browser] = await Promise.all([
  serve({ "/": siteDir }),
  chromium.launch(launchOptions()),
]);

/**
 * @param {string} name @param {"light" | "dark"} colorScheme @param {string[]} files
 * @param {(page: import("@playwright/test").Page) => Promise<void>} arrange
 */
async function picture(name, colorScheme, files, arrange) {
  const page = await browser.newPage({
    viewport: { width: 1200, height: 700 },
    colorScheme,
    locale: "en-GB",
  });
  await page.goto(server.url);
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles(files.map((file) => join(root, "fixtures", file)));
  await arrange(page);
  await page.mouse.move(0, 0);
  await page.waitForTimeout(SETTLING_MS);
  await page.screenshot({ path: join(root, "docs/images", `${name}.png`) });
}

const PROGRESS = ["tears-of-the-kingdom/slot_00/progress.sav"];
await picture("overview", "light", PROGRESS, async (page) => {
  await page.getByRole("button", { name: "Weapons", exact: true }).click();
  await page.getByRole("button", { name: "Repair all" }).click();
  await page.locator("td.changed").first().waitFor();
});
await picture("map", "light", PROGRESS, async (page) => {
  await page.getByRole("button", { name: "Completion" }).click();
  await page.getByRole("button", { name: /^Shrines \d/ }).click();
  await page.getByRole("button", { name: "Show on the map" }).click();
  await page.getByRole("button", { name: "Nearest" }).click();
  await page.getByRole("button", { name: "Details" }).waitFor();
  await page.getByRole("button", { name: "Show everything" }).click();
});
await picture("tree", "dark", ["unreal/ue5.sav"], async (page) => {
  await page.getByRole("tablist").waitFor();
  await page
    .locator("save-lens")
    .evaluate((lens) => lens.setAttribute("path", "/Player/CloakColour"));
});

const article = await browser.newPage({ viewport: { width: 940, height: 720 }, locale: "en-GB" });
await article.goto(`${server.url}article.html`);
await article.getByRole("button", { name: "Try it with a made-up save" }).click();
await article.locator("[data-savelens-state]").first().waitFor();
await article.screenshot({ path: join(root, "docs/images/article.png") });

await browser.close();
server.close();
