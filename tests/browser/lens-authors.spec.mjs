// Writing lenses on the page, and what a lens brings with it: checklists, icons, links and a map image.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { hasCorpus, root, shared } from "../../scripts/lib/shell.mjs";
import { readNames } from "../../www/lenses/pasted-names.ts";
import {
  button,
  differences,
  download,
  downloads,
  expect,
  expectAccessible,
  field,
  fixture,
  fixturePath,
  open,
  openFiles,
  section,
  select,
  tab,
  test,
  type,
} from "./setup.mjs";

const SAVE = fixturePath("unreal/ue5.sav");
const EVERY_KEY = join(root, "tests/native/lenses/every-key.json");

function edited(edits) {
  const save = open(fixture("unreal/ue5.sav"));
  save.apply(edits);
  return { name: "other.sav", bytes: save.toBytes() };
}

test("names are read from a spreadsheet, CSV, Markdown and wikitext", () => {
  const expected = { Harbour: { name: "The harbour, east", x: 1, y: -2 }, Cave: "The cave" };
  const pastes = [
    "\uFEFFID\tName\tX\tY\r\nHarbour\tThe harbour, east\t1\t-2\r\nCave\tThe cave\t\t\r\n",
    'name,id,x,y\n"The harbour, east",Harbour,1,-2\nThe cave,Cave,,',
    "| id | name | x | y |\n|---|---|---|---|\n| `Harbour` | The harbour, east | 1 | −2 |\n| Cave | The cave | | |",
    `{| class="wikitable"\n! Id !! Name !! x !! y\n|-\n| Harbour || [[Port|The harbour, east]] || 1 || -2\n|-\n| style="color:red" | Cave\n| '''[[The cave]]'''\n|}`,
  ];
  for (const pasted of pastes) expect(readNames(pasted, [], false), pasted).toEqual(expected);
  expect(readNames("The mill\tOldMill", ["OldMill"], false)).toEqual({ OldMill: "The mill" });
  expect(readNames("Old mill\nCave", ["OldMill"], false)).toEqual({
    OldMill: "Old mill",
    Cave: "Cave",
  });
  expect(readNames("id\tname\tx\ty\nCave\tCave\t1,300\t−0.125", [], false)).toEqual({
    Cave: { name: "Cave", x: 1300, y: -0.125 },
  });
  expect(readNames("Hall\nAttic", [], true)).toEqual({ 0: "Hall", 1: "Attic" });
});

test("a set becomes a checklist with pasted names, and can be ticked", async ({ page, lens }) => {
  await openFiles(lens, SAVE);
  await select(lens, "/VisitedPlaces");
  await lens.getByLabel("Name in Overview").fill("Places");
  await button(lens, "Make a checklist").click();
  await lens.getByLabel("Names", { exact: true }).fill("Harbour\tThe harbour\nCave\tThe cave");
  await expect(lens.getByRole("dialog")).toContainText("2 names, with 1 of the 3");
  await expectAccessible(page, lens);
  await button(lens, "Make the checklist").click();
  await expect(lens.getByRole("tabpanel")).toContainText(/1\s*(of|\/)\s*2/);
  await lens.getByRole("checkbox", { name: "Done, row 2" }).check();
  expect(differences(SAVE, await download(page, lens))).toEqual(["/VisitedPlaces/3"]);
});

test("a pin on a row's value follows that row to another save", async ({ lens }) => {
  await openFiles(lens, SAVE);
  await select(lens, "/Player/Inventory/3/Count");
  await type(lens, "Name in Overview", "Herbs");
  await expect(field(lens, "Herbs")).toHaveValue("12");
  await openFiles(lens, edited([{ op: "remove", path: "/Player/Inventory/0" }]));
  await expect(field(lens, "Herbs")).toHaveValue("12");
});

test("the editor shows the result as one types, and each mistake at its line", async ({
  page,
  lens,
}) => {
  await openFiles(lens, SAVE);
  await select(lens, "/Player/Gold");
  await button(lens, "Write it by hand").click();
  const editor = lens.getByRole("complementary", { name: "Lens editor" });
  const write = (fields) =>
    editor
      .getByRole("textbox")
      .fill(
        `{\n"lens": 1, "id": "mine",\n"match": { "class": "AdventureSave" },\n"fields": [\n${fields}\n]}`,
      );
  const gold = '{ "id": "gold", "label": "Purse", "path": "/Player/Gold" }';
  await write(
    `${gold},\n{ "id": "a", "path": "/Player/Levle" },\n{ "id": "b", "path": "/Nothing" }`,
  );
  await expect(field(lens, "Purse")).toHaveValue("1,250");
  await expect(editor.getByRole("listitem")).toHaveText([
    /Line 6.*did you mean "Level"/s,
    /Line 7/,
  ]);
  await write(`${gold},\n{ "id": "a",\n"paht": "/Player/Level" }`);
  await expect(editor.getByRole("listitem")).toHaveText([/Line 7.*did you mean "path"/s]);
  await write(`${gold}\n${gold}`);
  await expect(editor.getByRole("listitem")).toHaveText([/Line 6.*comma is missing/s]);
  await expect(field(lens, "Purse")).toHaveValue("1,250");
  await expectAccessible(page, lens);

  await page.reload();
  await openFiles(lens, SAVE);
  await expect(field(lens, "Purse")).toHaveValue("1,250");
  await button(lens, "Lenses").click();
  const [exported] = await downloads(page, () => button(lens, "Export the lens").click());
  expect(exported.name).toBe("mine.json");
});

/** Opens a save under a page's lens that has pictures, and gives the requests for the wiki's files. */
async function underWikiLens(page, site, save, { hasIcons = true } = {}) {
  const requests = [];
  await page.goto(site);
  const png = await page.evaluate(async () => {
    const canvas = new OffscreenCanvas(64, 32);
    const context = canvas.getContext("2d");
    context.fillStyle = "#f00";
    context.fillRect(0, 0, 64, 32);
    return [...new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer())];
  });
  await page.route("**/wiki/*", (route) => {
    const name = route.request().url().split("/").at(-1);
    requests.push(name);
    if (name === "lens.json") return route.fulfill({ body: readFileSync(EVERY_KEY) });
    const isIcons = name === "icons.png";
    return route.fulfill({ body: isIcons && !hasIcons ? "<svg/>" : Buffer.from(png) });
  });
  const lens = page.locator("save-lens");
  await lens.evaluate((element) => element.setAttribute("lens", "wiki/lens.json"));
  await openFiles(lens, save);
  await expect.poll(() => requests.length).toBe(3);
  return { lens, requests };
}

const isRed = (canvas) =>
  canvas.evaluate((element) => {
    const [red, green] = element
      .getContext("2d")
      .getImageData(element.width * 0.45, element.height * 0.55, 1, 1).data;
    return red > 200 && green < 60;
  });

test.describe("with the requests in the test's hands", () => {
  test.use({ serviceWorkers: "block" });

  test("icons, links and a map image show, and no request differs between two saves", async ({
    context,
    site,
  }) => {
    const saves = [
      SAVE,
      edited([{ op: "remove", path: "/VisitedPlaces/*" }]),
      // The lens does not match this one.
      edited([{ op: "replace", path: "/Difficulty", value: "EDifficulty::Easy" }]),
    ];
    for (const save of saves) {
      const page = await context.newPage();
      const elsewhere = [];
      page.on(
        "request",
        (request) => request.url().includes("example.org") && elsewhere.push(request.url()),
      );
      const { lens, requests } = await underWikiLens(page, site, save);
      if (save !== saves[2]) {
        await button(lens, /^Places \d of 3/).click();
        await button(lens, "All").click();
        const article = lens.getByRole("link", { name: "Read about The harbour on example.org" });
        await expect(article).toHaveAttribute("href", "https://example.org/wiki/Harbour");
        await tab(lens, "Map");
        const map = lens.locator(".map canvas:not(.lens-icon)");
        await expect.poll(() => isRed(map)).toBe(true);
        await lens.getByLabel("Search the map").fill("harbour");
        await lens.locator(".things button").click();
        await expect(
          lens.getByRole("link", { name: "Read about it on example.org" }),
        ).toBeVisible();
        await expect.poll(() => isRed(lens.locator(".chosen .lens-icon"))).toBe(true);
      }
      expect([requests.sort(), elsewhere]).toEqual([["icons.png", "lens.json", "map.png"], []]);
    }
  });

  test("a picture that cannot be used costs nothing else, and its author is told", async ({
    page,
    site,
  }) => {
    const { lens } = await underWikiLens(page, site, SAVE, { hasIcons: false });
    await button(lens, "Lenses").click();
    await lens.getByText(/parts of the lens hidden in this save/).click();
    await expect(lens.getByRole("dialog")).toContainText(/icons\/image.*not a PNG/s);
    await button(lens, "Done").click();
    await tab(lens, "Map");
    await expect.poll(() => isRed(lens.locator(".map canvas"))).toBe(true);
  });
});

test("Deep Rock's lens alone is fetched, and counts the overclocks", async ({ page, lens }) => {
  test.skip(!hasCorpus, "there is no corpus");
  const fetched = [];
  page.on("request", (request) => fetched.push(...(request.url().match(/(?<=lenses\/).*/) ?? [])));
  await openFiles(lens, join(shared, "corpus/unreal/ue4.27_drg-save6.sav"));
  await section(lens, "Overclocks and cosmetics");
  await expect(lens.getByRole("tabpanel")).toContainText(/Overclocks\s*148\s*(of|\/)\s*160/);
  expect(fetched).toEqual(["deep-rock-galactic.json"]);
});
