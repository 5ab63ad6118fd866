// An article's marks follow the reader's save, and a remembered save ticks the next article.
import { readFileSync, writeFileSync } from "node:fs";
import { dropFolder } from "./files-support.mjs";
import { test } from "./host.mjs";
import { dumpKept } from "./kept-support.mjs";
import {
  button,
  COMMUNITY,
  download,
  drop,
  expect,
  expectAccessible,
  field,
  fixture,
  fixturePath,
  open,
  openFiles,
  type,
} from "./setup.mjs";

const ADVENTURE = fixturePath("unreal/ue5.sav");
const STATE = "data-savelens-state";
const MARKS = `<main><p>You have <span id="gold" data-savelens-value="/Player/Gold"><i>some</i></span> coins,
  and <span id="lacking" data-savelens-value="/Nowhere">no</span> more.</p>
  <table>
    <tr id="tutorial" data-savelens-done="/bTutorialDone"><td>Tutorial</td></tr>
    <tr id="rich" data-savelens-done="/Player/Gold"><td>Any gold</td></tr>
    <tr id="lost" data-savelens-done="/Player/Nothing"><td>Nothing</td></tr>
  </table></main>`;

function adventure(values) {
  const save = open(fixture("unreal/ue5.sav"));
  for (const [path, value] of Object.entries(values)) save.set(path, value);
  return { name: "slot.sav", bytes: Buffer.from(save.toBytes()) };
}

const lensOf = (page) => page.locator("save-lens");
const markup = (page) => page.locator("main").innerHTML();

test("marks follow the save, its edits and the document, and are put back", async ({
  page,
  host,
}) => {
  await host(`<save-lens annotate compact></save-lens>${MARKS}`);
  const [lens, before] = [lensOf(page), await markup(page)];
  await openFiles(lens, adventure({ "/Player/Gold": 1234 }));
  await expect(page.locator("#gold")).toHaveText("1,234");
  await expect(page.locator("#lacking")).toHaveText("no");
  await expect(page.locator("#rich")).toHaveAttribute(STATE, "done");
  await expect(page.locator("#lost")).not.toHaveAttribute(STATE);
  await expect(lens.getByRole("tab")).toHaveCount(0);

  await button(lens, "Open the editor").click();
  await type(lens, "Gold", 0);
  await expect(page.locator("#rich")).toHaveAttribute(STATE, "missing");
  await expect(page.locator("main table")).toHaveAttribute("data-savelens-count", "1 of 2 done");
  await field(lens, "Hide what I have done").check();
  await expect(page.locator("main tr:visible")).toHaveText(["Any gold", "Nothing"]);

  await page.evaluate(() =>
    document.body.insertAdjacentHTML("beforeend", '<p><b data-savelens-value="/Player/Gold"></b>'),
  );
  await expect(page.locator("b[data-savelens-value]")).toHaveText("0");
  await button(lens, "Forget").click();
  await button(lens, "Forget for good").click();
  await expect.poll(() => markup(page)).toBe(before);
});

test("a save's text stays text, and without `annotate` nothing is touched", async ({
  page,
  host,
}) => {
  const name = '<img src=x onerror="window.hacked=1">';
  await host(`<save-lens></save-lens>${MARKS}<b id="name" data-savelens-value="/Player/Name"></b>
    <style data-savelens-value="/Player/Name"></style>`);
  const [lens, before] = [lensOf(page), await markup(page)];
  const read = (paths) => lens.evaluate((element, paths) => element.read(paths), paths);
  expect(await read(["/Player/Gold"])).toEqual([null]);
  await openFiles(lens, adventure({ "/Player/Name": name, "/Player/Gold": 0 }));
  expect(await read(["/Player/Gold", "/Nowhere", "[", "/Player/Name"])).toEqual([
    0,
    null,
    null,
    name,
  ]);
  expect(await markup(page)).toBe(before);
  const refusal = lens.evaluate((element) => element.read("/Player").catch(({ code }) => code));
  expect(await refusal).toBe("invalid-value");

  await lens.evaluate((element) => element.toggleAttribute("annotate"));
  await expect(page.locator("#name")).toHaveText(name);
  await expect(page.locator("img")).toHaveCount(0);
  expect(await page.locator("body > style").textContent()).toBe("");
  await lens.evaluate((element) => element.remove());
  await expect.poll(() => markup(page)).toBe(before);
});

test("an author is shown the marks that lead nowhere", async ({ page, host }) => {
  await host(`<save-lens annotate compact check></save-lens>${MARKS}`);
  const lens = lensOf(page);
  await openFiles(lens, ADVENTURE);
  const lost = ["/Nowhere", "/Player/Nothing"];
  await expect(lens.locator(".check li")).toHaveText(lost);
  expect(await lens.evaluate((element) => element.checkMarks())).toEqual(lost);
  await openFiles(lens, COMMUNITY);
  await expect(lens).toContainText("has none of what the article asks about");
});

test("each game's article opens that game's remembered save", async ({ page, host }) => {
  const line = "<save-lens annotate compact remember></save-lens>";
  const food = '<b id="food" data-savelens-value="@food">?</b>';
  const lens = lensOf(page);
  await host(line + MARKS);
  await openFiles(lens, adventure({ "/Player/Gold": 7 }));
  await button(lens, "Remember it").click();
  await expect(lens).toContainText("remembered");
  await host(line + food);
  await expect(lens.getByRole("progressbar")).toHaveCount(0);
  await expect(button(lens, "Your saves")).toBeVisible();
  await openFiles(lens, COMMUNITY);
  await expect(lens).toContainText("remembered");

  await host(line + MARKS);
  await expect(page.locator("#gold")).toHaveText("7");
  await button(lens, "Forget").click();
  const games = async () => (await page.evaluate(dumpKept))?.remembered.map(({ id }) => id);
  await expect.poll(games).toEqual(["state-of-decay-2"]);
  await host(line + food);
  expect(await lens.evaluate((element) => element.read(["@food"]))).toEqual([25]);
  await button(lens, "Forget").click();
  const stored = async () => [await indexedDB.databases(), localStorage.length];
  await expect.poll(() => page.evaluate(stored)).toEqual([[], 0]);
});

test("a remembered save is not opened for one path that it shares", async ({ page, host }) => {
  const line = "<save-lens annotate compact remember></save-lens>";
  const marks = ["/Player/Gold", "@food", "@medicine"].map(
    (path) => `<b data-savelens-value="${path}">?</b>`,
  );
  const lens = lensOf(page);
  await host(line + MARKS);
  await openFiles(lens, ADVENTURE);
  await button(lens, "Remember it").click();
  await expect(lens).toContainText("remembered");
  await host(line + marks.join(""));
  await expect(button(lens, "Your saves")).toBeVisible();
  await expect(lens.getByRole("progressbar")).toHaveCount(0);
  await expect(page.locator("[data-savelens-value]")).toHaveText(["?", "?", "?"]);
});

test("the next article has the edits that were downloaded, and offers the rest", async ({
  page,
  host,
}) => {
  const article = `<save-lens annotate compact remember></save-lens>${MARKS}`;
  const lens = lensOf(page);
  page.on("dialog", (dialog) => dialog.accept());
  await host(article);
  await openFiles(lens, ADVENTURE);
  await button(lens, "Remember it").click();
  await button(lens, "Open the editor").click();
  await type(lens, "Gold", 11);
  await expect(page.locator("#gold")).toHaveText("11");
  await download(page);
  await type(lens, "Gold", 22);
  await expect(lens.locator(".title")).toContainText("kept in this browser");
  await host(article);
  await expect(page.locator("#gold")).toHaveText("11");
  await button(lens, "Resume ue5.sav").click();
  await expect(page.locator("#gold")).toHaveText("22");
});

test("a page's own example is not remembered", async ({ page, host }) => {
  await host('<save-lens annotate compact remember src="/saves/unreal/ue5.sav"></save-lens>');
  await page.evaluate(() => localStorage.setItem("savelens-saves", '{"isOn":true}'));
  await page.reload();
  await expect(lensOf(page)).toContainText("Unreal Engine save");
  await button(lensOf(page), "Open the editor").click();
  await type(lensOf(page), "Gold", 11);
  await expect(lensOf(page).locator(".title")).toContainText("kept in this browser");
  expect((await page.evaluate(dumpKept)).remembered).toEqual([]);
});

test('"Update" reads a dropped file afresh', async ({ page, host }, info) => {
  const path = info.outputPath("slot.sav");
  await host(`<save-lens annotate remember></save-lens>${MARKS}`);
  writeFileSync(path, readFileSync(ADVENTURE));
  await dropFolder(page, path);
  await expect(page.locator("#rich")).toHaveAttribute(STATE, "done");
  writeFileSync(path, adventure({ "/Player/Gold": 0 }).bytes);
  await button(lensOf(page), "Update").click();
  await expect(page.locator("#rich")).toHaveAttribute(STATE, "missing");
});

test("the sample article ticks in one click, and a row opens in the editor and on the map", async ({
  page,
  site,
}) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.goto(site);
  await page.getByRole("link", { name: /wiki article/ }).click();
  const lens = lensOf(page);
  await button(page, "Try it with a made-up save").click();
  await expect(page.locator("main table")).toHaveAttribute("data-savelens-count", "4 of 8 done");
  await expect(page.locator("main p").first()).toContainText(
    /\d+ of 152 shrines.*1,337 rupees, after\s+41 h/s,
  );
  expect(await lens.evaluate((element) => element.checkMarks())).toEqual([]);
  const row = page.locator("main tr").filter({ hasText: "In-isa" });
  expect(await row.ariaSnapshot()).toContain("Missing: In-isa");
  await expectAccessible(page, lens);

  await row.press("Enter");
  await button(lens, "Open in the editor").click();
  await expect(lens.getByRole("tabpanel").getByRole("heading").first()).toContainText("In-isa");
  await row.click();
  await button(lens, "Show on the map").click();
  await expect(lens.getByRole("tabpanel", { name: "Map" })).toContainText("In-isa Shrine");
  await expect(button(lens, "Sky")).toHaveAttribute("aria-pressed", "true");
});

test("an exported checklist ticks itself from another save", async ({ page, host }) => {
  const save = open(fixture("tears-of-the-kingdom/slot_00/progress.sav"));
  await host(
    `<save-lens annotate compact></save-lens>${save.exportTable("@koroks", "checklist-html")}`,
  );
  const missing = save.table("@koroks").findIndex((_, row) => !save.get(`@koroks/${row}/done`));
  save.run(`@koroks/${missing}/complete`);
  await openFiles(lensOf(page), { name: "progress.sav", bytes: save.toBytes() });
  const rows = page.locator("[data-savelens-done]");
  await expect(rows.nth(missing)).toHaveAttribute(STATE, "done");
  const states = () => rows.evaluateAll((all) => all.map((row) => row.dataset.savelensState));
  const expected = save.get("@koroks/*/done").map((isDone) => (isDone ? "done" : "missing"));
  // Marks are filled over several frames.
  await expect.poll(states).toEqual(expected);
});

test("embed.html gives its parent nothing", async ({ page, host, site }) => {
  const listen = "<script>window.heard = []; onmessage = ({ data }) => heard.push(data)</script>";
  await host(`${listen}<iframe src="${site}embed.html?annotate&compact" width="900" height="600">
    </iframe>${MARKS}`);
  const before = await markup(page);
  const lens = page.frameLocator("iframe").locator("save-lens");
  await drop(lens, ADVENTURE);
  await type(lens, "Gold", 11);
  await expect(lens.locator(".title")).toContainText("edited");
  expect(await markup(page)).toBe(before);
  expect(await page.evaluate(() => [window.heard, frames[0].length])).toEqual([[], 0]);
  expect(await lens.evaluate((element) => [element.getAttributeNames(), location.hash])).toEqual([
    [],
    "",
  ]);
});
