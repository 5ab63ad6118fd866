// Each file has one original and one list of edits, however often it is left and opened again.
import { unpack } from "../../pkg/dist/index.js";
import { fetched, readFolder, unzip, zip } from "./files-support.mjs";
import { parseStore } from "./game-pass-parser.mjs";
import {
  button,
  download,
  drop,
  expect,
  field,
  fixture,
  fixturePath,
  open,
  section,
  select,
  test,
  type,
} from "./setup.mjs";

const COMMUNITY = fixture("state-of-decay-2/SaveGame_Vanilla_0.sav");

const storeOf = (game) => readFolder(fixturePath(`game-pass/${game}`));
const blobOf = ({ bytes }, name) =>
  parseStore(unzip(bytes)).blobs.find((blob) => blob.name.includes(name)).bytes;

async function choose(lens, name) {
  await lens.locator("button.slot").filter({ hasText: name }).click();
  await expect(lens.locator(".title")).toContainText(name.split("/").at(-1));
}

async function edit(lens, label, value) {
  await type(lens, label, value);
  await expect(lens.locator(".title")).toContainText("edited");
}

const WAYS_TO_LEAVE = {
  "downloaded alone": async (page, lens) => {
    await button(lens, "Export").click();
    await fetched(page, lens, "Download this save alone");
    await button(lens, "Done").click();
  },
  "not downloaded": () => {},
};

for (const [way, leave] of Object.entries(WAYS_TO_LEAVE)) {
  test(`a store holds the edits of a save that was ${way}`, async ({ page, lens }) => {
    await drop(lens, zip(storeOf("state-of-decay-2")));
    await choose(lens, "Vanilla_0");
    await edit(lens, "Food", 99);
    await leave(page, lens);
    await button(lens, "Files").click();
    await choose(lens, "SaveUser");
    await edit(lens, "Prestige", 7);
    const store = await fetched(page, lens, "Download");
    expect(open(blobOf(store, "Vanilla_0")).get("@food")).toBe(99);
    expect(open(blobOf(store, "SaveUser")).get("@prestige")).toBe(7);
    await expect(lens.getByRole("dialog")).toContainText(/SaveUser\.sav and .*Vanilla_0\.sav as/);
    expect(await lens.evaluate((element) => element.unsaved)).toBe(false);
  });
}

for (const [kind, files, name] of [
  ["store", storeOf("state-of-decay-2"), "Vanilla_0"],
  ["folder", { "a/one.sav": COMMUNITY, "b/two.sav": COMMUNITY }, "one.sav"],
]) {
  test(`a save of a ${kind} reopens with its edits, Undo and original`, async ({ page, lens }) => {
    await drop(lens, zip(files));
    await choose(lens, name);
    const original = await download(page);
    await edit(lens, "Food", 99);
    await download(page);
    await button(lens, "Files").click();
    await lens.locator("button.slot").filter({ hasNotText: name }).click();
    await expect(lens.locator(".title")).not.toContainText(name);
    await button(lens, "Files").click();
    await choose(lens, name);
    await expect(field(lens, "Food")).toHaveValue("99");
    await button(lens, "Export").click();
    expect(await fetched(page, lens, "Download the original")).toEqual(original);
    await button(lens, "Close").click();
    await button(lens, "Undo").click();
    await expect(field(lens, "Food")).toHaveValue("25");
  });
}

test("edits to a file that is not open are asked about before they are dropped", async ({
  lens,
}) => {
  await drop(lens, zip({ "one.sav": COMMUNITY, "two.sav": COMMUNITY }));
  await choose(lens, "one.sav");
  await edit(lens, "Food", 99);
  await button(lens, "Files").click();
  await expect(lens.locator(".slot").filter({ hasText: "one.sav" })).toContainText(
    "not downloaded",
  );
  await choose(lens, "two.sav");
  expect(await lens.evaluate((element) => element.unsaved)).toBe(true);
  await button(lens, "Close this save").click();
  await expect(lens.getByRole("dialog")).toContainText("Your edits to one.sav have not");
});

test("a download names the other files whose edits it lacks", async ({ page, lens }) => {
  await drop(lens, zip({ "one.sav": COMMUNITY, "two.sav": COMMUNITY }));
  await choose(lens, "one.sav");
  await edit(lens, "Food", 99);
  await button(lens, "Files").click();
  await choose(lens, "two.sav");
  await edit(lens, "Food", 98);
  await fetched(page, lens, "Download");
  await expect(lens.getByRole("dialog")).toContainText("edits to one.sav are not in this download");
});

test("a descriptor keeps its own edit and its world's size, whichever is open", async ({
  page,
  lens,
}) => {
  const folder = Object.fromEntries(
    ["saveGame_0.sav", "saveGame_0_descr.sav", "other.sav"].map((name) => [
      name,
      name === "other.sav" ? COMMUNITY : fixture(`manor-lords/${name}`),
    ]),
  );
  await drop(lens, zip(folder));
  await choose(lens, "saveGame_0.sav");
  await section(lens, "Regions");
  await edit(lens, "Name, row 1", "A much longer name");
  await button(lens, "Files").click();
  await lens.getByText("1 other file").click();
  await choose(lens, "saveGame_0_descr.sav");
  await select(lens, "/saveName");
  await field(lens, "Value").fill("Renamed");
  await field(lens, "Value").blur();
  const descriptor = open((await fetched(page, lens, "Download")).bytes);
  const world = await fetched(page, lens, "Download saveGame_0.sav");
  expect(descriptor.get("/saveName")).toBe("Renamed");
  expect(descriptor.get("/UncompressedSize")).toBe(unpack(world.bytes).length);
});

test("Steam's files say what the store lacks", async ({ page, lens }) => {
  const files = storeOf("manor-lords");
  delete files[Object.keys(files).find((path) => path.endsWith("0D0200"))];
  await drop(lens, zip(files));
  await choose(lens, "saveGame_0.sav");
  await button(lens, "Export").click();
  await fetched(page, lens, "Download as Steam files");
  await expect(lens.getByRole("dialog")).toContainText(/lists rtsSettings.*not in the zip/s);
  await expect(lens.getByRole("dialog")).not.toContainText("every file");
});
