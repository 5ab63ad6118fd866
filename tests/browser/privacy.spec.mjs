// Nothing leaves the device, and the site works offline and updates cleanly.
import { appendFileSync, cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { siteDir } from "../../scripts/lib/build.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { zip } from "./files-support.mjs";
import { button, editGold, expect, fixture, fixturePath, open, openFiles, test } from "./setup.mjs";

async function flow(page) {
  const lens = page.locator("save-lens");
  await openFiles(lens, fixturePath("containers/palworld-plm.sav"));
  expect(open((await editGold(page, lens, 777)).bytes).get("/Player/Gold")).toBe(777);
}

const controlled = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

test("open, edit and download make only GETs of our own files, and then work offline", async ({
  page,
  context,
}) => {
  const [received, sent] = [[], []];
  const server = await serve(
    { "/": siteDir },
    { log: ({ method, url }) => received.push([method, url]) },
  );
  context.on("request", (request) => sent.push([request.method(), request.url()]));
  await page.goto(server.url);
  await flow(page);
  await controlled(page);
  // The module is fetched by the worker, so the worker's requests are among these.
  expect(sent).toContainEqual(["GET", `${server.url}savelens_bg.wasm`]);
  const paths = sent
    .filter(([, url]) => !url.startsWith("blob:"))
    .map(([method, url]) => [method, url.replace(server.url, "/")]);
  expect(
    [...received, ...paths].filter(
      ([method, path]) => method !== "GET" || !existsSync(join(siteDir, path)),
    ),
  ).toEqual([]);

  server.close();
  await context.setOffline(true);
  await page.reload();
  await flow(page);
  await openFiles(page.locator("save-lens"), zip({ "a.sav": fixture("unreal/ue5.sav") }));
  await button(page, "Close this save").click();
  await button(page, "Try a sample: Icarus").click();
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Riverside");
});

test("the policy stops inline script and other origins", async ({ page, site }) => {
  const requests = [];
  const other = await serve({}, { log: ({ url }) => requests.push(url) });
  await page.goto(site);
  const outcome = await page.evaluate(async (url) => {
    document.body.append(
      Object.assign(document.createElement("script"), { textContent: "window.ran = true" }),
    );
    return [
      window.ran,
      await fetch(url).then(
        () => "fetched",
        () => "blocked",
      ),
    ];
  }, other.url);
  expect([outcome, requests]).toEqual([[undefined, "blocked"], []]);
  other.close();
});

test("the site can be installed", async ({ playwright, launchOptions, site }, info) => {
  // A browser installs nothing from a private window, which the other tests run in.
  const context = await playwright.chromium.launchPersistentContext(
    info.outputPath("profile"),
    launchOptions,
  );
  const page = await context.newPage();
  await page.goto(site);
  await controlled(page);
  const session = await context.newCDPSession(page);
  expect((await session.send("Page.getAppManifest")).errors).toEqual([]);
  expect((await session.send("Page.getInstallabilityErrors")).installabilityErrors).toEqual([]);
  await context.close();
});

test("a new release waits to be taken, and then replaces the old one whole", async ({
  page,
}, info) => {
  const folder = info.outputPath("site");
  cpSync(siteDir, folder, { recursive: true });
  const server = await serve({ "/": folder });
  await page.goto(server.url);
  await controlled(page);
  const [old] = await page.evaluate(() => caches.keys());

  appendFileSync(join(folder, "savelens.js"), "window.release = 2;");
  const worker = join(folder, "service-worker.js");
  writeFileSync(worker, readFileSync(worker, "utf8").replace(old.split(" ").at(-1), "next"));
  await page.reload();
  await expect(button(page, "Reload to use it")).toBeVisible();
  expect(await page.evaluate(() => window.release)).toBeUndefined();
  await button(page, "Reload to use it").click();
  await page.waitForFunction(() => window.release === 2);
  await expect
    .poll(() => page.evaluate(() => caches.keys()))
    .toEqual([expect.stringMatching(/next$/)]);
  server.close();
});
