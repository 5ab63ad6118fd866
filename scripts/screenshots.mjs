// npm run screenshots: makes the pictures in docs/images from the fixtures.
import { join } from "node:path";
import { launchOptions } from "./lib/browser.mjs";
import { buildAll, siteDir } from "./lib/build.mjs";
import { serve } from "./lib/serve.mjs";
import { root } from "./lib/shell.mjs";

await buildAll();
const { chromium } = await import("@playwright/test");
const [server, browser] = await Promise.all([
  serve({ "/": siteDir }),
  chromium.launch(launchOptions()),
]);

/** @param {string} name @param {"light" | "dark"} colorScheme @param {string[]} files @param {(page: import("@playwright/test").Page) => Promise<void>} arrange */
async function picture(name, colorScheme, files, arrange) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 700 }, colorScheme });
  await page.goto(server.url);
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles(files.map((file) => join(root, "fixtures", file)));
  await arrange(page);
  await page.waitForTimeout(600);
  await page.screenshot({ path: join(root, "docs/images", `${name}.png`) });
}

const WORLD = ["manor-lords/saveGame_0.sav", "manor-lords/saveGame_0_descr.sav"];
await picture("overview", "light", WORLD, async (page) => {
  await page.getByLabel("Treasury", { exact: true }).fill("9000");
  await page.keyboard.press("Enter");
});
await picture("map", "light", WORLD, (page) => page.getByRole("tab", { name: "Map" }).click());
await picture("tree", "dark", ["unreal/ue5.sav"], async (page) => {
  await page.getByRole("tree").waitFor();
  await page
    .locator("save-lens")
    .evaluate((lens) => lens.setAttribute("path", "/Player/CloakColour"));
});

await browser.close();
server.close();
