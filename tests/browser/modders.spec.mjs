// The tree, the bytes, search, compare, and files in and out.
import { keyboard } from "./hands.mjs";
import {
  button,
  differences,
  download,
  downloads,
  expect,
  field,
  fixture,
  fixturePath,
  line,
  open,
  openFiles,
  pick,
  search,
  select,
  tab,
  test,
  type,
} from "./setup.mjs";

const SAMPLE = fixturePath("unreal/ue5.sav");

async function commit(control, value) {
  await control.fill(value);
  await control.blur();
}

test("a whole edit is done by keyboard alone", async ({ page, lens }) => {
  const { tabTo } = keyboard(page);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const chooser = page.waitForEvent("filechooser");
  await tabTo(button(lens, "Choose files"));
  await press("Enter");
  await (await chooser).setFiles(SAMPLE);
  await tabTo(lens.getByRole("tab", { name: "Overview" }));
  await press("End", "ArrowLeft", "ArrowLeft");
  await tabTo(lens.getByRole("tree"));
  await press(
    "End",
    ...Array(4).fill("ArrowUp"),
    "ArrowRight",
    ...Array(4).fill("ArrowDown"),
    "Enter",
  );
  await expect(field(lens, "Value of Gold")).toBeFocused();
  await page.keyboard.type("lots\n");
  await expect(lens.getByRole("alert").first()).toContainText("whole number");
  await press("Control+a");
  await page.keyboard.type("4321\n");
  await expect(lens.getByRole("tree")).toBeFocused();
  await press("ArrowLeft", "ArrowUp", " ");
  await expect(line(lens, "/bTutorialDone")).toContainText("false");
  const [saved] = await downloads(page, () => press("Control+s"));
  expect(differences(SAMPLE, saved)).toEqual(["/bTutorialDone", "/Player/Gold"]);
});

test("breadcrumbs lead back, and the path and value can be copied", async ({
  page,
  context,
  lens,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await openFiles(lens, SAMPLE);
  await select(lens, "/Player/Inventory/2/Id");
  for (const [label, text] of [
    ["Copy path", "/Player/Inventory/2/Id"],
    ["Copy value", "SilverKey"],
  ]) {
    await button(lens, label).click();
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(text);
  }
  await button(lens.getByRole("group", { name: "Path of the selected node" }), "Inventory").click();
  await expect(line(lens, "/Player/Inventory")).toHaveAttribute("aria-selected", "true");
});

test("enums, colours, dates, GUIDs, vectors and text have fitting editors", async ({
  page,
  lens,
}) => {
  await openFiles(lens, SAMPLE);
  const edits = {
    "/Player/Inventory/0/Rarity": () => field(lens, "Known values").selectOption({ label: "Rare" }),
    "/Player/CloakColour": () => field(lens, "Colour").fill("#ff0000"),
    "/SavedAt": () => commit(field(lens, "Date"), "1970-01-01T00:00:01"),
    "/PlaythroughId": () => button(lens, "New GUID").click(),
    "/Player/Position": () => type(lens, "z", 3.5),
    "/Objective": () => commit(field(lens, "Value"), "Two\nlines"),
  };
  for (const [index, [path, edit]] of Object.entries(edits).entries()) {
    await select(lens, path);
    await expect(lens.getByRole("heading", { name: path.split("/").at(-1) })).toBeVisible();
    await edit();
    await expect(lens.getByRole("tab", { name: "Changes" })).toContainText(`${index + 1}`);
  }
  const saved = open((await download(page)).bytes);
  const paths = [
    "/Player/Inventory/0/Rarity",
    "/Player/CloakColour",
    "/SavedAt",
    "/Player/Position/z",
    "/Objective/source",
  ];
  expect(paths.map((path) => saved.get(path))).toEqual([
    "ERarity::Rare",
    { r: 1, g: 0, b: 0, a: 1 },
    "621355968010000000",
    3.5,
    "Two\nlines",
  ]);
  expect(saved.get("/PlaythroughId")).not.toBe(
    open(fixture("unreal/ue5.sav")).get("/PlaythroughId"),
  );
});

test("elements, entries, members and properties are added and removed", async ({ page, lens }) => {
  await openFiles(lens, SAMPLE);
  const edits = [
    ["/Player/Inventory/0", "Duplicate"],
    ["/Quests/0", "Remove"],
    ["/Explored/0", "Insert before"],
    ["/Explored", "Add an element"],
    ["/VisitedPlaces", "Add member", { "Value of the new member": "Ford" }],
    [
      "/Player",
      "Add property",
      { "Name of the new property": "Luck", "Type of the new property": "IntProperty" },
    ],
  ];
  for (const [index, [path, action, inputs = {}]] of edits.entries()) {
    await select(lens, path);
    await expect(
      lens.getByRole("heading", { name: path.split("/").at(-1), exact: true }),
    ).toBeVisible();
    for (const [label, value] of Object.entries(inputs)) await field(lens, label).fill(value);
    await button(lens, action).click();
    await expect(lens.getByRole("tab", { name: "Changes" })).toContainText(`${index + 1}`);
  }
  await expect(line(lens, "/Player/Luck")).toHaveAttribute("aria-selected", "true");
  await select(lens, "/SlotName");
  await page.keyboard.press("Delete");
  await expect(line(lens, "/SlotName")).toHaveCount(0);
  const saved = open((await download(page)).bytes);
  const paths = [
    "/Player/Inventory/1/Id",
    "/Quests/0/key",
    "/Explored",
    "/VisitedPlaces/3",
    "/Player/Luck",
  ];
  expect(paths.map((path) => saved.get(path))).toEqual([
    "Lantern",
    "MendTheMill",
    [0, 255, 15, 3, 0, 128, 1, 0],
    "Ford",
    0,
  ]);
});

test("undecoded ranges lead to their node, whose bytes are exported and replaced", async ({
  page,
  lens,
}) => {
  await openFiles(lens, fixturePath("unreal/awkward.sav"));
  await tab(lens, "Warnings");
  await expect(lens.getByRole("status")).toHaveText("3 values");
  await button(lens, "/OwnType").click();
  await expect(lens.getByRole("heading", { name: "OwnType" })).toBeVisible();
  const [exported] = await downloads(page, () => button(lens, "Export bytes").click());
  expect([...exported.bytes]).toEqual([4, 2]);
  await pick(page, button(lens, "Replace bytes"), { name: "new.bin", bytes: [1, 2, 3] });
  await expect(line(lens, "/OwnType")).toContainText("3 bytes");
});

test("the hex view and the tree select each other", async ({ page, lens }) => {
  const [start, end] = open(fixture("unreal/ue5.sav")).span("/Player/Gold");
  await openFiles(lens, SAMPLE);
  await select(lens, "/Player/Gold");
  await tab(lens, "Hex");
  await expect(lens.locator(".digits .selected")).toHaveCount(end - start);
  await lens.locator(`.digits [data-offset="${end - 4}"]`).click();
  await expect(lens.locator(".readings")).toContainText("i321250");
  await lens.locator(`.digits [data-offset="${end}"]`).click();
  await expect(line(lens, "/Player/Position")).toHaveAttribute("aria-selected", "true");
  await page.keyboard.press("ArrowLeft");
  await expect(line(lens, "/Player/Gold")).toHaveAttribute("aria-selected", "true");
  await type(lens, "Go to offset", "0xe");
  await expect(line(lens, "/$header/packageVersionUE5")).toHaveAttribute("aria-selected", "true");
  await type(lens, "Go to offset", "999999");
  await expect(lens.getByRole("alert")).toContainText("Give an offset from 0");
});

test("search finds names, text and numbers, and pauses on a flood", async ({ lens }) => {
  await openFiles(lens, fixturePath("manor-lords/saveGame_0.sav"));
  for (const [query, path] of [
    ["nextraid", "/daysUntilNextRaid"],
    ["mühl", "/savedRegions/4/CustomName"],
    ["1250", "/savedLords/1/treasury"],
  ]) {
    await search(lens, query);
    await button(lens, path.slice(1).replaceAll("/", " › ")).click();
    await expect(line(lens, path)).toHaveAttribute("aria-selected", "true");
  }
  await search(lens, "255");
  await expect(lens.getByRole("status")).toHaveText("1,000 matches so far");
  await button(lens, "Search on").click();
  await expect(lens.getByRole("status")).toHaveText("2,000 matches so far");
});

test("the tree groups dotted names, and is sorted and filtered by name", async ({ lens }) => {
  const save = open(fixture("unreal/ue5.sav"));
  for (let number = 40; number > 0; number--) {
    save.insert(`/Chest.Cave${number}`, { type: "BoolProperty", value: false });
  }
  await openFiles(lens, { name: "flags.sav", bytes: save.toBytes() });
  await tab(lens, "Tree");
  const names = lens.locator(".line .key");
  await expect(names.last()).toHaveText("Chest");
  await names.last().click();
  await expect(line(lens, "/Chest.Cave40")).toContainText(/^\s*Cave40/);

  await button(lens, "Sort by name").click();
  await expect(names.nth(2)).toHaveText("Chest");
  await expect(names.nth(3)).toHaveText("Cave1");

  await field(lens, "Filter by name").fill("gold");
  await expect(names).toHaveText(["Player", "Gold"]);
  await line(lens, "/Player/Gold").locator(".value").dblclick();
  await type(lens, "Value of Gold", "7");
  await expect(line(lens, "/Player/Gold")).toContainText("7");
  await select(lens, "/Chest.Cave7");
  await expect(field(lens, "Filter by name")).toHaveValue("");
});

test("two saves are compared", async ({ page, lens }) => {
  const other = open(fixture("unreal/ue5.sav"));
  other.set("/Player/Level", 15);
  other.remove("/Quests/0");
  other.insert("/bFerryFound", { type: "BoolProperty", value: true });
  await openFiles(lens, SAMPLE);
  await tab(lens, "Compare");
  await pick(page, button(lens, "Choose the other save"), {
    name: "later.sav",
    bytes: other.toBytes(),
  });
  await expect(lens.getByRole("listitem")).toHaveText([
    /Level\s+14\s+→\s+15/,
    /Quests › FindTheFerry\s+removed/,
    /bFerryFound\s+added\s+true/,
  ]);
});

async function setInTree(lens, path, value) {
  await select(lens, path);
  await line(lens, path).locator(".value").dblclick();
  await type(lens, `Value of ${path.split("/").at(-1)}`, value);
  await expect(line(lens, path).locator(".value")).toHaveText(`${value}`);
}

const exportedPaths = async (page, lens) => {
  const [{ bytes }] = await downloads(page, () => button(lens, "Export as a patch").click());
  return JSON.parse(bytes).map(({ path }) => path);
};

test("a stale comparison exports only what it lists", async ({ page, lens }) => {
  const other = open(fixture("unreal/ue5.sav"));
  other.set("/Player/Inventory/1/Count", 15);
  await openFiles(lens, SAMPLE);
  await tab(lens, "Compare");
  await pick(page, button(lens, "Choose the other save"), {
    name: "b.sav",
    bytes: other.toBytes(),
  });
  await expect(lens.getByRole("listitem")).toHaveText([/Inventory › Id Rope › Count/]);
  await setInTree(lens, "/Player/Gold", 5);
  await tab(lens, "Compare");
  await expect(lens).toContainText("has changed since this comparison");
  expect(await exportedPaths(page, lens)).toEqual(["/Player/Inventory/[Id=Rope]/Count"]);
  await button(lens, "Compare again").click();
  await expect(lens.getByRole("listitem")).toHaveCount(2);
});

test("Changes names the item, and a double click reverts one step", async ({ page, lens }) => {
  await openFiles(lens, SAMPLE);
  await setInTree(lens, "/Player/Inventory/1/Count", 9);
  await setInTree(lens, "/Player/Gold", 5);
  await setInTree(lens, "/Player/Level", 6);
  await tab(lens, "Changes");
  await button(lens, "Revert Player › Level").dblclick({ delay: 100 });
  await expect(button(lens, "Revert Player › Inventory › Id Rope › Count")).toBeVisible();
  expect(await exportedPaths(page, lens)).toEqual([
    "/Player/Inventory/[Id=Rope]/Count",
    "/Player/Gold",
  ]);
});

test("JSON goes out and in, for the save or one node, and the payload goes out", async ({
  page,
  lens,
}) => {
  const exported = async (label) => {
    await button(lens, "Export").click();
    return (await downloads(page, () => button(lens.getByRole("dialog"), label).click()))[0];
  };
  const edited = ({ name, bytes }, old, next) => ({
    name,
    bytes: Buffer.from(`${bytes}`.replace(old, next)),
  });
  await openFiles(lens, fixturePath("containers/palworld-plz.sav"));
  expect((await exported("Export the payload")).bytes).toEqual(fixture("unreal/ue4.sav"));
  await openFiles(lens, edited(await exported("Export JSON"), "Before the bridge", "Dropped"));
  await tab(lens, "Tree");
  await expect(line(lens, "/SlotName")).toContainText("Dropped");

  const document = edited(await exported("Export JSON"), "Dropped", "Imported");
  await button(lens, "Export").click();
  await pick(page, button(lens.getByRole("dialog"), "Import JSON"), document);
  await expect(line(lens, "/SlotName")).toContainText("Imported");

  await select(lens, "/Player");
  await expect(lens.getByRole("heading", { name: "Player" })).toBeVisible();
  const [node] = await downloads(page, () => button(lens, "Export JSON").click());
  await pick(page, button(lens, "Import JSON"), edited(node, "Wanderer", "Rover"));
  await expect(line(lens, "/Player")).toContainText("Rover");
  expect((await download(page)).name).toBe("palworld-plz.sav");
});

test("a guessed layout is marked, and another can be chosen", async ({ lens }) => {
  const file = "wrappers/guesses.sav";
  const save = open(fixture(file));
  const { path } = save.children("").find((row) => save.readings(row.path).length > 1);
  const other = save.readings(path).find(({ current }) => !current);
  await openFiles(lens, fixturePath(file));
  await select(lens, path);
  await expect(line(lens, path)).toContainText("guess");
  await expect(lens).toContainText("The layout is a guess.");
  const layouts = lens.getByRole("group", { name: "Layouts" });
  await layouts.getByText(other.layout, { exact: true }).click();
  await expect(layouts.getByRole("button", { pressed: true })).toContainText(other.layout);
});

test("a save that opens in part says how much, and why edits must keep their length", async ({
  lens,
}) => {
  const file = "wrappers/records.sav";
  const save = open(fixture(file));
  const { understoodBytes, totalBytes } = save.check();
  const { path, note } = save.children("").find((row) => row.note?.includes("length"));
  await openFiles(lens, fixturePath(file));
  await tab(lens, "Warnings");
  const percent = Math.floor((100 * understoodBytes) / totalBytes);
  await expect(lens).toContainText(new RegExp(`understands ${percent}[.%].* is not decoded`));
  await select(lens, path);
  await expect(lens.getByRole("region", { name: "Selected node" })).toContainText(note.slice(1));
});

test("a database inside a save is exported and replaced", async ({ page, lens }) => {
  const file = "wrappers/database.sav";
  const { path } = open(fixture(file))
    .search("a")
    .find(({ type }) => type === "SQLite database");
  await openFiles(lens, fixturePath(file));
  await select(lens, path);
  const [database] = await downloads(page, () => button(lens, "Export the database").click());
  expect(database.name).toMatch(/\.sqlite$/);
  expect(`${database.bytes.subarray(0, 15)}`).toBe("SQLite format 3");
  database.bytes[database.bytes.length - 1] ^= 1;
  await pick(page, button(lens, "Replace the database"), database);
  await expect(button(lens, "Undo")).toBeEnabled();
  expect(Buffer.from(open((await download(page)).bytes).bytes(path))).toEqual(database.bytes);
});
