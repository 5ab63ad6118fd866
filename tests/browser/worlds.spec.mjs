// A world of several files is edited as one, and comes back as one. The game is a made-up lens.
import { below, dropFolder, fetched, unzip, writeFolder, zip } from "./files-support.mjs";
import { dumpKept } from "./kept-support.mjs";
import {
  button,
  download,
  drop,
  expect,
  expectAccessible,
  field,
  fixture,
  open,
  openFiles,
  pick,
  tab,
  test,
  type,
} from "./setup.mjs";

const SAVE = fixture("unreal/ue5.sav");
const WORLD = { "World.sav": SAVE, "Party/a.sav": SAVE, "Party/b.sav": SAVE };
const FIRST = "/$files/Party~1a.sav";
const LENS = {
  name: "party.json",
  bytes: JSON.stringify({
    lens: 1,
    id: "party",
    title: "Party",
    match: { class: "AdventureSave" },
    files: [{ pattern: "Party/*.sav", label: "the party", why: "Purses need the party's files." }],
    fields: [
      { id: "gold", label: "Gold", path: "/Player/Gold" },
      { id: "purse", label: "Purse", path: `${FIRST}/data/Player/Gold` },
      { id: "file", label: "File", path: `${FIRST}/name` },
    ],
  }),
};

const goldOf = (bytes) => open(bytes).get("/Player/Gold");
const goldIn = ({ bytes }) =>
  Object.fromEntries(Object.entries(unzip(bytes)).map(([path, file]) => [path, goldOf(file)]));
const GOLD = goldOf(SAVE);

test("a folder opens as its world, which is resumed, downloaded and kept whole", async ({
  page,
  lens,
}, info) => {
  await drop(lens, LENS);
  await expect(lens.getByRole("status")).toContainText("Ready");
  const folder = { ...WORLD, ...below("backup/1", WORLD) };
  await dropFolder(page, writeFolder(info.outputPath("world"), folder));
  await type(lens, "Gold", 1);
  await type(lens, "Purse", 2);
  await type(lens, "File", "Party/c.sav");
  await expect(lens.getByRole("tab", { name: "Changes" })).toContainText("3");
  await expect(lens.locator(".title")).toContainText("kept in this browser");
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await button(lens, "Resume World.sav").click();
  await expect(field(lens, "Purse")).toHaveValue("2");

  const edited = await fetched(page, lens, "Download");
  expect(goldIn(edited)).toEqual({ "World.sav": 1, "Party/c.sav": 2 });
  const dialog = lens.getByRole("dialog");
  await expect(dialog).toContainText(/Delete this old file.*Party\/a\.sav/s);
  await expectAccessible(page, lens);
  expect(unzip((await fetched(page, dialog, "Download the original")).bytes)).toEqual(WORLD);
  await button(dialog, "Done").click();

  // The folder may now hold that download, so the next one must undo it there too.
  await button(lens, "Undo").click();
  await button(lens, "Undo").click();
  expect(goldIn(await fetched(page, lens, "Download"))).toEqual({
    "World.sav": 1,
    "Party/a.sav": GOLD,
  });
  await expect(dialog).toContainText(/Delete this old file.*Party\/c\.sav/s);
  await button(dialog, "Done").click();

  await tab(lens, "Compare");
  await button(lens, "Compare with the original").click();
  await expect(lens.getByText("1 difference from")).toBeVisible();
  await button(lens, "Your saves").click();
  expect(unzip((await fetched(page, dialog, "Download")).bytes)).toEqual(WORLD);
});

test("a lone save says what needs its other files, and takes them later", async ({
  page,
  lens,
}) => {
  await openFiles(lens, LENS, { name: "World.sav", bytes: SAVE });
  await expect(lens).toContainText("Purses need the party's files.");
  await type(lens, "Gold", 1);
  const alone = await download(page, lens);
  expect([alone.name, goldOf(alone.bytes)]).toEqual(["World.sav", 1]);
  await pick(page, button(lens, "Add the files"), { name: "a.sav", bytes: SAVE.subarray(0, 40) });
  await expect(lens.getByRole("alert")).toContainText(/could not be attached.*Party\/a\.sav/s);
  await pick(page, button(lens, "Add the files"), { name: "a.sav", bytes: SAVE });
  await expect(lens).not.toContainText("Purses need");
  await type(lens, "Purse", 2);
  expect(goldIn(await download(page, lens))).toEqual({ "World.sav": 1, "Party/a.sav": 2 });

  await drop(lens, zip(WORLD));
  await expect(field(lens, "Purse")).toHaveValue(new RegExp(`^1,?${GOLD % 1000}$`));
});

/** Opens a folder, changes only another file of the world, downloads it and closes it. */
async function setPurse(page, lens, folder, gold) {
  await dropFolder(page, folder);
  await type(lens, "Purse", gold);
  const edited = unzip((await fetched(page, lens, "Download")).bytes);
  await button(lens.getByRole("dialog"), "Done").click();
  await button(lens, "Close this save").click();
  return edited;
}

test("a world's original stays when a later edit starts from the first one", async ({
  page,
  lens,
}, info) => {
  await drop(lens, LENS);
  const folder = writeFolder(info.outputPath("world"), WORLD);
  writeFolder(folder, await setPurse(page, lens, folder, 500));
  await setPurse(page, lens, folder, 900);
  const { originals, files } = await page.evaluate(dumpKept);
  const purseOf = ({ members }) =>
    goldOf(Buffer.from(files[members.find(({ path }) => path === "Party/a.sav").hash], "base64"));
  expect(new Set(originals.map(purseOf))).toEqual(new Set([GOLD, 500]));
});

test("a damaged world is offered the original of its own folder, and of no other", async ({
  page,
  lens,
}, info) => {
  await drop(lens, LENS);
  await setPurse(page, lens, writeFolder(info.outputPath("ours"), WORLD), 500);
  const damaged = { "World.sav": SAVE.subarray(0, 20), "notes.txt": "A note." };
  const offer = lens.getByRole("region", { name: /^A whole copy/ });
  await dropFolder(page, writeFolder(info.outputPath("ours"), damaged));
  await expect(offer).toContainText("check that it is the same save");
  await page.reload();
  await dropFolder(page, writeFolder(info.outputPath("theirs"), damaged));
  await expect(lens.getByRole("alert")).toContainText("World.sav");
  await page.waitForTimeout(1000);
  await expect(offer).toBeHidden();
});

test("gear leaves its prospect for the stash, and an edit that this would lose is named", async ({
  page,
  lens,
}, info) => {
  const account = {
    "MetaInventory.json": fixture("icarus/account/MetaInventory.json"),
    "Prospects/Riverside.json": fixture("icarus/account/Riverside.json"),
  };
  await dropFolder(page, writeFolder(info.outputPath("account"), account));
  await type(lens, "Name", "Renamed");
  await button(lens, "Files").click();
  await lens.getByRole("button", { name: /MetaInventory/ }).click();
  await lens.getByRole("button", { name: /^Workshop gear/ }).click();
  await lens.getByRole("button", { name: /^Return all/ }).click();
  const dialog = lens.getByRole("dialog");
  await button(dialog, "Return all").click();
  await expect(lens.getByText(/^Returned \d+ items? to the stash/)).toBeVisible();

  await button(lens, "Download").click();
  await expect(dialog).toContainText(/Riverside\.json here lacks the edits.*To have both/);
  const files = unzip((await fetched(page, dialog, "Download anyway")).bytes);
  expect(Object.keys(files)).toEqual(Object.keys(account));
  const stash = open(files["MetaInventory.json"]);
  stash.attachFile("Prospects/Riverside.json", files["Prospects/Riverside.json"]);
  expect(stash.table("@trapped").filter(({ cells }) => !cells.at(-1).value)).toEqual([]);
  expect(stash.get("/Items").length).toBeGreaterThan(
    open(account["MetaInventory.json"]).get("/Items").length,
  );
});
