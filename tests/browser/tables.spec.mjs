// Tables, numbers and search results, on a save of no known game.
import { hold } from "../support/slow-worker.mjs";
import {
  button,
  download,
  downloads,
  drop,
  expect,
  field,
  fixture,
  fixturePath,
  open,
  openFiles,
  openPart,
  search,
  section,
  tab,
  test,
  type,
} from "./setup.mjs";

const SAMPLE = fixturePath("unreal/ue5.sav");
const INVENTORY = "Player › Inventory";

/** The sample with `rows` things in its inventory, each with its position as its count. */
function hoard(rows) {
  const save = open(fixture("unreal/ue5.sav"));
  while (save.row("/Player/Inventory").count < rows) save.duplicate("/Player/Inventory/0");
  for (let index = 0; index < rows; index++) {
    save.set(`/Player/Inventory/${index}`, { Id: `Thing${index}`, Count: index });
  }
  return { name: "hoard.sav", bytes: save.toBytes() };
}

async function openInventory(lens, rows) {
  await openFiles(lens, hoard(rows));
  await openPart(lens, INVENTORY);
  await expect(field(lens, "Id, row 1")).toHaveValue("Thing0");
}

const inventoryOf = async (page) => open((await download(page)).bytes).get("/Player/Inventory");
const idsOf = (things) => things.map(({ Id }) => Id);

test("a very large save opens on its tree, and still has its overview", async ({ lens }) => {
  const save = open(fixture("unreal/ue5.sav"));
  save.set("/VisitedPlaces/0", "x".repeat(17 * 2 ** 20));
  await openFiles(lens, { name: "large.sav", bytes: save.toBytes() });
  await expect(lens.getByRole("tab", { name: "Tree", selected: true })).toBeVisible();
  await tab(lens, "Overview");
  await expect(field(lens, "Gold")).toBeVisible();
});

test("tables are listed without a first step that they all share", async ({ lens }) => {
  const save = open(fixture("unreal/ue5.sav"));
  save.apply([{ op: "copy", from: "/Player/Inventory", path: "/Player/Stash" }]);
  for (const { path } of save.children("").toReversed()) {
    if (path !== "/Player" && !path.startsWith("/$")) save.remove(path);
  }
  await openFiles(lens, { name: "player.sav", bytes: save.toBytes() });
  const parts = lens.getByRole("navigation", { name: "Parts" }).getByRole("button");
  await expect(parts).toHaveText([/^General$/, /^Inventory \d+$/, /^Stash \d+$/]);
});

test("on a phone, a long name gives way to the number beside it", async ({ page, lens }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  const save = open(fixture("manor-lords/full/saveGame_0.sav"));
  save.set("@regions/0/wealth", 12_345);
  save.set("/savedLords/0/CustomName", "The baron of the seven hills and the river");
  await openFiles(lens, { name: "saveGame_1.sav", bytes: save.toBytes() });
  await section(lens, "Regions");
  const wealth = field(lens, "Wealth, row 1");
  await expect(wealth).toHaveValue("12,345");
  expect(await wealth.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
});

test("where there is room, the long heading of a number is shown whole", async ({ lens }) => {
  const heading = "Experience from consumed potions";
  const rows = ["Ash", "Birch"].map((Name) => ({ Name, ExperienceFromConsumedPotions: 3 }));
  await openFiles(lens, { name: "party.json", bytes: Buffer.from(JSON.stringify({ rows })) });
  const label = lens.getByRole("columnheader").getByText(heading);
  await expect(label).toBeVisible();
  expect(await label.evaluate((text) => text.scrollWidth - text.clientWidth)).toBe(0);
});

test("a long table scrolls as one list under its header, and draws what is in sight", async ({
  lens,
}) => {
  await openInventory(lens, 600);
  await lens.locator(".table-frame").evaluate((frame) => frame.scrollTo(0, frame.scrollHeight));
  await expect(field(lens, "Id, row 600")).toBeInViewport();
  await expect(lens.getByRole("columnheader", { name: "Count" })).toBeInViewport();
  expect(await lens.getByRole("row").count()).toBeLessThan(40);
});

test("a table sorts and filters, and an edited row stays where it is, marked", async ({
  page,
  lens,
}) => {
  await openInventory(lens, 30);
  const first = lens.locator("tbody tr").first();
  await button(lens, "Count").click();
  await lens.getByRole("button", { name: /^Count/ }).click();
  await expect(first.getByRole("textbox").first()).toHaveValue("Thing29");
  await type(lens, "Count, row 30", 1);
  await expect(lens.locator("td.changed input")).toHaveValue("1");
  await expect(first.getByRole("textbox").first()).toHaveValue("Thing29");
  await page.keyboard.press("ArrowDown");
  await expect(field(lens, "Count, row 29")).toBeFocused();
  await field(lens, `Filter ${INVENTORY}`).fill("thing17");
  await expect(lens.locator("tbody tr")).toHaveCount(1);
  await type(lens, "Count, row 18", 777);
  const things = await inventoryOf(page);
  expect([things[17].Count, things[29].Count]).toEqual([777, 1]);
});

test("several rows are set or removed as one step, which is reported and can be undone", async ({
  page,
  lens,
}) => {
  await openInventory(lens, 6);
  const selectMiddle = async () => {
    await field(lens, "Select Thing1").click();
    await field(lens, "Select Thing3").click({ modifiers: ["Shift"] });
  };
  const selected = lens.getByRole("group", { name: "Selected rows" });
  await selectMiddle();
  await button(selected, "Set a value").click();
  await type(lens, "New value", "2,500");
  await expect(lens.getByRole("status")).toContainText("Set Count: 3 rows");
  await expect(lens.locator("td.changed")).toHaveCount(3);
  await selectMiddle();
  await button(selected, "Remove").click();
  await expect(lens.locator("tbody tr")).toHaveCount(3);
  expect(idsOf(await inventoryOf(page))).toEqual(["Thing0", "Thing4", "Thing5"]);
  await button(lens, "Undo this").click();
  const counts = (await inventoryOf(page)).map(({ Count }) => Count);
  expect(counts).toEqual([0, 2500, 2500, 2500, 4, 5]);
});

test("selected rows that the filter hides are left alone", async ({ page, lens }) => {
  await openInventory(lens, 4);
  await field(lens, "Select all").click();
  await field(lens, `Filter ${INVENTORY}`).fill("Thing2");
  await expect(lens).toContainText("1 selected");
  await button(lens, "Remove").click();
  expect(idsOf(await inventoryOf(page))).toEqual(["Thing0", "Thing1", "Thing3"]);
});

for (const late of ["apply", "rowsAt"]) {
  test(`a second click while ${late} is late does not remove the next row`, async ({
    page,
    lens,
  }) => {
    await openInventory(lens, 4);
    const lift = await hold(page, late);
    await button(lens, "Remove row 2").click();
    await page.waitForFunction(() => window.hold.isMet);
    await button(lens, "Remove row 2").click({ force: true });
    await lift();
    expect(idsOf(await inventoryOf(page))).toEqual(["Thing0", "Thing2", "Thing3"]);
  });
}

test("a double click removes one row, however fast the first is answered", async ({
  page,
  lens,
}) => {
  await openInventory(lens, 4);
  await button(lens, "Remove row 2").click();
  await expect(field(lens, "Id, row 2")).toHaveValue("Thing2");
  await expect(button(lens, "Remove row 2")).toBeEnabled();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  expect(idsOf(await inventoryOf(page))).toEqual(["Thing0", "Thing2", "Thing3"]);
});

test("a row opens into details, which close when its position becomes another's", async ({
  lens,
}) => {
  await openInventory(lens, 4);
  await button(lens, "Remove row 1").click();
  await expect(field(lens, "Id, row 1")).toHaveValue("Thing1");
  await button(lens, "Details of Thing1").click();
  await button(lens, "Next row").click();
  await expect(lens.getByRole("heading", { name: "Thing2" })).toBeVisible();
  await button(lens, "Back").click();
  await expect(button(lens, "Details of Thing2")).toBeFocused();
  await button(lens, "Details of Thing2").click();
  await expect(field(lens, "Count")).toHaveValue("2");
  await button(lens, "Undo").click();
  await expect(field(lens, "Id, row 1")).toHaveValue("Thing0");
});

test("a table is exported", async ({ page, lens }) => {
  await openInventory(lens, 3);
  await button(lens, `Export ${INVENTORY}`).click();
  const csv = lens.getByRole("listitem", { name: "CSV" });
  const [file] = await downloads(page, () => button(csv, "Save as a file").click());
  expect(`${file.bytes}`).toMatch(/^\ufeffId,Count.*\r?\nThing0,0.*\r?\nThing1,1/);
});

test.describe("in German", () => {
  test.use({ locale: "de-DE" });

  test("numbers are shown and taken by the locale, and doubt is asked about", async ({
    page,
    lens,
  }) => {
    await openFiles(lens, SAMPLE);
    await expect(field(lens, "Gold")).toHaveValue("1.250");
    await type(lens, "Gold", "１ ０００ ０００");
    await expect(field(lens, "Gold")).toHaveValue("1.000.000");
    await type(lens, "Z", "2,5");
    await type(lens, "Level", "1,200");
    await expect(lens.getByRole("alert").getByRole("button")).toHaveText(["1200", "1,2"]);
    await button(lens, "1200").click();
    const { Gold, Level, Position } = open((await download(page)).bytes).get("/Player");
    expect([Gold, Level, Position.z]).toEqual([1_000_000, 1200, 2.5]);
  });
});

test("a float is shown short, and passing through its box leaves it as it is", async ({
  page,
  lens,
}) => {
  const save = open(fixture("unreal/ue5.sav"));
  save.set("/Player/Position/z", 177.24414);
  const file = { name: "float.sav", bytes: Buffer.from(save.toBytes()) };
  await openFiles(lens, file);
  await expect(field(lens, "Z")).toHaveValue("177.2");
  await field(lens, "Z").press("Enter");
  await field(lens, "Z").press("Tab");
  expect(await download(page)).toEqual(file);
});

test("money is found by its amount, and changed among the results", async ({ page, lens }) => {
  await openFiles(lens, SAMPLE);
  await expect(lens).toContainText("Search for the amount that the game shows");
  await search(lens, "1,250");
  await type(lens, "Value of Player › Gold", "9,999");
  await expect(field(lens, "Value of Player › Gold")).toHaveValue("9999");
  await tab(lens, "Changes");
  await expect(lens.getByRole("region")).toContainText(/Player › Gold.*1250\s+→\s+9999/s);
  expect(open((await download(page)).bytes).get("/Player/Gold")).toBe(9999);
});

test("a map's entry is found by its key, and its value is what is offered", async ({ lens }) => {
  await openFiles(lens, SAMPLE);
  await search(lens, "MendTheMill");
  await expect(lens.getByRole("list", { name: "Matches" })).toContainText("Quests › MendTheMill");
  await button(lens, "Quests › MendTheMill").click();
  const selected = lens.getByRole("treeitem", { selected: true });
  await expect(selected).toHaveAttribute("data-path", "/Quests/1/value");
});

const SLOT = fixturePath("tears-of-the-kingdom/slot_00/progress.sav");

test("a bulk set does the rows that it can, and names the others", async ({ lens }) => {
  const save = open(fixture("tears-of-the-kingdom/slot_00/progress.sav"));
  save.run("@armour/add", "Majora's Mask");
  await openFiles(lens, { name: "progress.sav", bytes: save.toBytes() });
  await section(lens, "Armour");
  await field(lens, "Select all").click();
  await button(lens, "Set a value").click();
  await lens.getByLabel("What to set").selectOption({ label: "Dye" });
  await lens.getByLabel("New value").selectOption({ label: "Red" });
  await button(lens, "Set").click();
  const outcome = lens.getByRole("alert");
  await expect(outcome).toContainText("Set Dye: 4 of 5 rows");
  await expect(outcome).toContainText("Left unchanged: Majora's Mask");
});

test("a box that has a default may be left empty", async ({ lens }) => {
  await openFiles(lens, SLOT);
  await section(lens, "Materials");
  await lens.getByRole("button", { name: "Raise all counts" }).click();
  await lens.getByPlaceholder("999 if left empty").press("Enter");
  await expect(field(lens, "Count, row 1")).toHaveValue("999");
});

test("a picker finds a name whatever its punctuation", async ({ lens }) => {
  await openFiles(lens, SLOT);
  await section(lens, "Materials");
  await lens.getByRole("button", { name: /^Add/ }).click();
  await lens.getByRole("combobox").fill("Hy-lian shroom");
  await expect(lens.getByRole("option").first()).toContainText("Hylian Shroom");
});

test("a column that only a late row has a value in comes with that row", async ({ lens }) => {
  const rows = Array.from({ length: 500 }, (_, index) => ({ Id: `Thing${index}`, Note: null }));
  rows[1].Note = "Rare";
  await openFiles(lens, { name: "things.json", bytes: Buffer.from(JSON.stringify({ rows })) });
  await expect(field(lens, "Note, row 2")).toHaveValue("Rare");
});

test("on a phone, the sections show that they go on, and a number takes digits", async ({
  page,
  lens,
}) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await openFiles(lens, SLOT);
  await expect(field(lens, "Rupees")).toHaveAttribute("inputmode", "decimal");
  await expect(field(lens, "Play time")).toHaveAttribute("inputmode", "text");
  const sections = lens.getByRole("navigation", { name: "Sections" });
  const arrows = () =>
    sections.evaluate((nav) =>
      ["::before", "::after"].map((end) => getComputedStyle(nav, end).opacity),
    );
  await expect.poll(arrows).toEqual(["0", "1"]);
  await sections.evaluate((nav) => nav.scrollTo(nav.scrollWidth, 0));
  await expect.poll(arrows).toEqual(["1", "0"]);
});

test("the boxes of a line of fields stay level when a name and its badge wrap", async ({
  lens,
}) => {
  await openFiles(lens, SAMPLE);
  await expect(field(lens, "Gold")).toBeVisible();
  const offsets = await field(lens, "Gold").evaluate((box) => {
    const fields = [...box.closest(".fields").children];
    const tops = () =>
      fields.map((field) => field.querySelector(".box").getBoundingClientRect().top);
    const before = tops();
    const own = fields.indexOf(box.closest(".field"));
    fields[own].querySelector(".name").style.height = "60px";
    const after = tops();
    return after.filter((_, at) => before[at] === before[own]).map((top) => top - after[own]);
  });
  expect(offsets.length).toBeGreaterThan(1);
  expect(new Set(offsets)).toEqual(new Set([0]));
});

test("a lens's icon and link show in a game's table, its picker and its row", async ({
  page,
  lens,
}) => {
  const image = await page.evaluate(() => document.createElement("canvas").toDataURL());
  const wiki = {
    lens: 1,
    id: "wiki",
    title: "Wiki",
    match: { game: "tears-of-the-kingdom" },
    icons: { image, size: 32 },
    decorate: { materials: { Apple: { link: "https://example.org/Apple", icon: 3 } } },
  };
  await openFiles(lens, fixturePath("tears-of-the-kingdom/progress.sav"));
  await drop(lens, { name: "wiki.json", bytes: Buffer.from(JSON.stringify(wiki)) });
  await section(lens, "Materials");
  const link = lens.getByRole("link", { name: "Read about Apple on example.org" });
  await expect(link).toHaveAttribute("href", "https://example.org/Apple");
  await expect(link).toHaveAttribute("rel", "noopener noreferrer");
  await expect(lens.locator("tbody .lens-icon")).toHaveCount(1);
  await expect(lens.locator("tbody .lens-icon")).toHaveCSS("position", "static");
  await button(lens, "Details of Apple").click();
  await expect(lens.locator(".heading .lens-icon")).toBeVisible();
  await expect(link).toBeVisible();
  await lens.getByRole("button", { name: /: Apple$/ }).click();
  await expect(lens.getByRole("option", { selected: true }).locator(".lens-icon")).toBeVisible();
});
