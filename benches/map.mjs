// Dragging and zooming a map of 20,000 markers, beside one of 200.
import { chromium } from "@playwright/test";
import { launchOptions } from "../scripts/lib/browser.mjs";
import { siteDir } from "../scripts/lib/build.mjs";
import { serve } from "../scripts/lib/serve.mjs";
import { markerFiles } from "../tests/support/markers.mjs";
import { medians, reportCost } from "./measure.mjs";

const RUNS = 3;
/** The sides of square grids of 20,164 and 196 markers. */
const SIDES = { many: 142, few: 14 };

/** The mean time of a frame, with a key pressed in each. It runs in the page. @param {Element} canvas */
async function timeFrames(canvas) {
  const pan = ["ArrowLeft", "ArrowUp", "ArrowRight", "ArrowDown"];
  const keys = [..."++++++++--------"].flatMap((zoom) => [zoom, ...pan, ...pan]);
  const start = performance.now();
  for (const key of keys) {
    canvas.dispatchEvent(new KeyboardEvent("keydown", { key }));
    await new Promise(requestAnimationFrame);
  }
  return (performance.now() - start) / keys.length;
}

/** @param {import("@playwright/test").Browser} browser @param {string} url @param {number} side */
async function frameTime(browser, url, side) {
  const page = await browser.newPage();
  await page.goto(url);
  const files = markerFiles(side).map(({ name, bytes }) => {
    return { name, mimeType: "application/json", buffer: Buffer.from(bytes) };
  });
  await page.locator("input[type=file]").first().setInputFiles(files);
  await page.getByRole("tab", { name: "Map" }).click();
  await page.locator(".scale:not(:empty)").waitFor();
  const time = await page.locator("canvas").evaluate(timeFrames);
  await page.close();
  return time;
}

export async function measure() {
  const server = await serve({ "/": siteDir });
  const browser = await chromium.launch(launchOptions());
  const times = await medians(RUNS, async () => ({
    ours: await frameTime(browser, server.url, SIDES.many),
    theirs: await frameTime(browser, server.url, SIDES.few),
  }));
  reportCost("A frame of a moving map of 20,000 markers", times, "200 markers", 1.5);
  await browser.close();
  server.close();
}
