// For each game: drop, change, download, and open again.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { unpack } from "../../pkg/dist/index.js";
import {
  button,
  differences,
  download,
  downloads,
  expect,
  field,
  fixturePath,
  hasCorpus,
  line,
  open,
  openFiles,
  pick,
  realOr,
  section,
  select,
  tab,
  test,
  type,
} from "./setup.mjs";

const WORLD = realOr("manor-lords/kraken/saveGame_1.sav", "manor-lords/saveGame_0.sav");
const PROGRESS = fixturePath("tears-of-the-kingdom/progress.sav");

const CASES = [
  [
    "State of Decay 2",
    realOr("state-of-decay-2/SaveGame_Vanilla_0.sav", "state-of-decay-2/SaveGame_Vanilla_0.sav"),
    "Influence",
    "9,000",
    1,
  ],
  [
    "Icarus mounts",
    realOr("icarus/mounts-ascii/Mounts.json", "icarus/Mounts.json"),
    "Name, row 1",
    "mâle alpha",
    2,
  ],
  [
    "an Icarus prospect",
    realOr("icarus/prospect-mounts.json", "icarus/Prospect.json"),
    "Level, row 1",
    "45",
    2,
    "Mounts",
  ],
  [
    "Brotherhood",
    realOr("brotherhood/b6.SAV", "brotherhood/ACBROTHERHOODSAVEGAME0.SAV"),
    "Florins",
    "999,999",
    1,
  ],
  [
    "Tears of the Kingdom",
    realOr("totk/v110-late/progress.sav", "tears-of-the-kingdom/progress.sav"),
    "Rupees",
    "54,321",
    1,
  ],
];

for (const [game, file, label, value, linked, place] of CASES) {
  test(`a named field of ${game} is changed, and only it`, async ({ page, lens }) => {
    await openFiles(lens, file);
    if (place) await section(lens, place);
    await type(lens, label, value);
    const saved = await download(page);
    expect(saved.name).toBe(basename(file));
    expect(differences(file, saved)).toHaveLength(linked);
    await openFiles(lens, saved);
    if (place) await section(lens, place);
    await expect(field(lens, label)).toHaveValue(value);
  });
}

test("a nested string of an Unreal save is made longer and not ASCII", async ({ page, lens }) => {
  const file = realOr("unreal/ue5.4_abiotic-player.sav", "unreal/ue5.sav");
  const { path, label } = open(readFileSync(file))
    .search("e", 5000)
    .find((row) => ["Str", "Name"].includes(row.type) && row.path.split("/").length > 3);
  await openFiles(lens, file);
  await select(lens, path);
  await page.keyboard.press("Enter");
  await type(lens, `Value of ${label}`, "Un texte bien plus long, déjà 日本語");
  await expect(line(lens, path)).toContainText("déjà");
  const saved = await download(page);
  expect(differences(file, saved)).toEqual([path]);
  await openFiles(lens, saved);
  await select(lens, path);
  await expect(field(lens, "Value")).toHaveValue("Un texte bien plus long, déjà 日本語");
});

test("the treasury of the Kraken world changes its own bytes only", async ({ page, lens }) => {
  await openFiles(lens, WORLD);
  await expect(lens).toContainText("No real Manor Lords save was available");
  await type(lens, "Treasury", 0x0a0b0c);
  const [before, after] = [unpack(readFileSync(WORLD)), unpack((await download(page)).bytes)];
  const [, end] = open(before).span("@treasury");
  Buffer.from(before.buffer).writeInt32LE(0x0a0b0c, end - 4);
  expect(Buffer.compare(before, after)).toBe(0);
});

test("a grid opens in ranges, and only what is in sight is drawn", async ({ page, lens }) => {
  await openFiles(lens, WORLD);
  const last = hasCorpus ? 999_999 : 4095;
  await select(lens, `/fertilityGridQuantized/${last}`);
  await page.keyboard.press("ArrowLeft");
  await expect(lens.locator('.line[aria-selected="true"]')).toContainText(
    ` … ${last.toLocaleString("en")}`,
  );
  await lens.getByRole("tree").evaluate((tree) => tree.scrollBy(0, 1500));
  await expect(line(lens, `/fertilityGridQuantized/${last - (last % 1000) + 55}`)).toBeVisible();
  expect(await lens.getByRole("treeitem").count()).toBeLessThan(60);
});

test("a world says that it needs its descriptor, and then both files come out", async ({
  page,
  lens,
}) => {
  await openFiles(lens, fixturePath("manor-lords/saveGame_0.sav"));
  await expect(lens).toContainText("needs its descriptor");
  await section(lens, "Regions");
  await type(lens, "Name, row 1", "A much longer name");
  await button(lens, "Download").click();
  const add = () =>
    pick(
      page,
      button(lens.getByRole("dialog", { name: "Before you download" }), "Add the file"),
      fixturePath("manor-lords/saveGame_0_descr.sav"),
    );
  const [world] = await downloads(page, add);
  const [descriptor] = await downloads(page, () =>
    button(lens, "Download saveGame_0_descr.sav").click(),
  );
  expect([world.name, descriptor.name]).toEqual(["saveGame_0.sav", "saveGame_0_descr.sav"]);
  expect(open(descriptor.bytes).get("/UncompressedSize")).toBe(unpack(world.bytes).length);
});

test("a name list is remembered, and can be forgotten", async ({ page, lens }) => {
  const expectNamed = async (names) => {
    await field(lens, "Filter by name").fill("SecretDoor");
    await expect(lens.getByText(/names? found/)).toContainText(`${names} name`);
  };
  const openTree = async () => {
    await page.reload();
    await openFiles(lens, PROGRESS);
    await tab(lens, "Tree");
  };
  await openTree();
  await expectNamed(0);
  await pick(page, button(lens, "Add a list"), fixturePath("companions/names.txt"));
  await expectNamed(1);
  await openTree();
  await expectNamed(1);
  await button(lens, "Forget lists").click();
  await expect(lens).toContainText("no longer be remembered");
  await openTree();
  await expectNamed(0);
  await button(lens, "Close this note").click();
  await expect(lens).not.toContainText("flags are named");
});

test("a GameDataList asks for its dictionary, then describes and resets flags", async ({
  page,
  lens,
}) => {
  await openFiles(lens, PROGRESS);
  await tab(lens, "Tree");
  await pick(page, button(lens, "Add a list"), fixturePath("companions/GameDataList.byml.zs"));
  await expect(lens.getByRole("alert")).toContainText("ZsDic.pack.zs");
  await pick(page, button(lens, "Add a list"), fixturePath("companions/ZsDic.pack.zs"));
  await expect(lens).toContainText("describes 7 flags");
  await select(lens, "/PlayerStatus.CurrentRupee");
  await expect(lens).toContainText("When a save is loaded");
  await button(lens, "Reset to default").click();
  await tab(lens, "Overview");
  await expect(field(lens, "Rupees")).toHaveValue("0");
});

test("a compressed BYML file opens read-only with its dictionary", async ({ lens }) => {
  await openFiles(
    lens,
    fixturePath("companions/GameDataList.byml.zs"),
    fixturePath("companions/ZsDic.pack.zs"),
  );
  await expect(line(lens, "/Data")).toBeVisible();
  await expect(button(lens, "Download")).toHaveCount(0);
});
