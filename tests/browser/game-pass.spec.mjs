// A Game Pass store goes in as a folder or a zip, and comes out whole.
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unpack } from "../../pkg/dist/index.js";
import {
  below,
  dropFolder,
  fetched,
  readFolder,
  unzip,
  writeFolder,
  zip,
} from "./files-support.mjs";
import { parseStore, ticksOf } from "./game-pass-parser.mjs";
import {
  button,
  corpusPath,
  drop,
  expect,
  expectAccessible,
  field,
  fixture,
  fixturePath,
  hasCorpus,
  open,
  pick,
  section,
  test,
  type,
} from "./setup.mjs";

const ACCOUNT = "000900000ABCDEF0";
const STORE = `${ACCOUNT}_00000000000000000000000012345678`;
const COMMUNITY = "Release/v2/SaveGame_Vanilla_0";

const made = (game) => readFolder(fixturePath(`game-pass/${game}`));
const asZip = (files) => zip(below(`wgs/${STORE}`, files), { name: `${STORE}.zip` });
const choose = (lens, name) => lens.locator("button.slot").filter({ hasText: name }).click();
const blobNamed = ({ blobs }, name) => blobs.find((blob) => blob.name.includes(name));

function stateOfDecay() {
  if (!hasCorpus) return made("state-of-decay-2");
  const folder = corpusPath("game-pass/state-of-decay-2");
  return readFolder(join(folder, readdirSync(folder)[0]));
}

/** Where the header's sync flags are: after the version, the count, two strings and a time. */
const flagsAt = (index) => 16 + 2 * index.readUInt32LE(12) + 8;

test("a dropped store comes back with one blob changed, and an index that says so", async ({
  page,
  lens,
}, info) => {
  const files = stateOfDecay();
  const wgs = { ...below(STORE, files), ...below(`${STORE} - Copy`, files), "t/1": "temporary" };
  await dropFolder(page, writeFolder(info.outputPath("wgs"), wgs));
  await expect(lens.getByRole("heading", { name: "State of Decay 2" })).toHaveCount(1);
  await expect(lens).not.toContainText("not opened");
  await choose(lens, `${COMMUNITY}.sav`);
  await type(lens, "Food", 99);
  const began = ticksOf(Date.now());
  const download = await fetched(page, lens, "Download");
  await expect(lens.getByRole("dialog")).toContainText("has been given to the Xbox app");
  await expect(lens.locator(".title")).not.toContainText("edited");

  const written = unzip(download.bytes);
  const before = parseStore(files);
  const after = parseStore(written);
  expect(after.header).toEqual({ ...before.header, flags: 2, time: after.header.time });
  expect(after.header.time >= began && after.header.time <= ticksOf(Date.now())).toBe(true);
  const [entry] = before.entries;
  const size = BigInt(after.blobs.reduce((sum, { bytes }) => sum + bytes.length, 0));
  const generation = entry.generation + 1;
  expect(after.entries).toEqual([
    { ...entry, generation, state: 2, size, time: after.header.time },
  ]);
  expect(after.header.time % 10_000n).toBe(0n);

  const old = blobNamed(before, COMMUNITY);
  const changed = blobNamed(after, COMMUNITY);
  const others = ({ blobs }) => blobs.filter((blob) => blob.name !== old.name);
  expect(others(after)).toEqual(others(before));
  expect([changed.inCloud, changed.onDisk === old.onDisk]).toEqual([old.inCloud, false]);
  expect(Object.keys(written)).toHaveLength(Object.keys(files).length);
  expect(open(changed.bytes).get("@food")).toBe(99);
  expect(open(old.bytes).diff(open(changed.bytes))).toHaveLength(1);

  expect(unzip((await fetched(page, lens, "Download the untouched store")).bytes)).toEqual(files);
  const steam = unzip((await fetched(page, lens, "Download as Steam files")).bytes);
  expect(steam[`${COMMUNITY}.sav`]).toEqual(changed.bytes);
  expect(Object.keys(steam)).toHaveLength(before.blobs.length);
});

test("a world finds its descriptor, both change in one store, and no account id shows", async ({
  page,
  lens,
}) => {
  const files = made("manor-lords");
  await drop(lens, asZip({ ...files, "notes.txt": Buffer.from("Dear diary, hello.") }));
  await expect(lens.getByRole("listitem").filter({ hasText: "rtsSettings.sav" })).toContainText(
    /cannot open this file.*2024-03-0\d/s,
  );
  const settings = await fetched(page, lens, "Download rtsSettings.sav");
  expect(settings.bytes).toEqual(blobNamed(parseStore(files), "rtsSettings").bytes);
  const markup = () => lens.evaluate((element) => element.shadowRoot.innerHTML);
  expect(await markup()).not.toContain(ACCOUNT);
  await choose(lens, "saveGame_0.sav");
  await section(lens, "Regions");
  await type(lens, "Name, row 1", "A much longer name");
  const download = await fetched(page, lens, "Download");
  expect(`${await markup()} ${download.name} ${download.bytes}`).not.toContain(ACCOUNT);

  const written = unzip(download.bytes);
  const { entries, blobs } = parseStore(written);
  expect(entries.map(({ state }) => state)).toEqual([2, 2, 1]);
  expect(open(blobs[1].bytes).get("/UncompressedSize")).toBe(unpack(blobs[0].bytes).length);
  expect(`${written["notes.txt"]}`).toBe("Dear diary, hello.");
});

test("a later download of a store keeps the edits of an earlier one", async ({ page, lens }) => {
  await drop(lens, asZip(made("state-of-decay-2")));
  for (const [label, value] of [
    ["Food", 99],
    ["Ammo", 55],
  ]) {
    await choose(lens, COMMUNITY);
    await expect(field(lens, label)).toBeVisible();
    await type(lens, label, value);
    await fetched(page, lens, "Download");
    await button(lens, "Done").click();
    await button(lens, "Files").click();
  }
  await choose(lens, "SaveUser");
  await expect(lens.locator(".title")).toContainText("SaveUser");
  const store = parseStore(unzip((await fetched(page, lens, "Download")).bytes));
  const community = open(blobNamed(store, COMMUNITY).bytes);
  expect([community.get("@food"), community.get("@ammo")]).toEqual([99, 55]);
});

test("a store in conflict is refused, and the edit can still be taken home", async ({
  page,
  lens,
}) => {
  const files = made("state-of-decay-2");
  files["containers.index"][flagsAt(files["containers.index"])] |= 16;
  await drop(lens, asZip(files));
  await choose(lens, COMMUNITY);
  await expect(lens.getByRole("alert")).toContainText(/cannot be put back.*open conflict/s);
  await type(lens, "Food", 99);
  await button(lens, "Download").click();
  await expect(lens.getByRole("dialog", { name: "The store was not written" })).toContainText(
    "open conflict",
  );
  await expect(lens.locator(".title")).toContainText("edited");
  const alone = await fetched(page, lens, "Download this save alone");
  expect([alone.name, open(alone.bytes).get("@food")]).toEqual(["SaveGame_Vanilla_0.sav", 99]);
});

test("a store that the game has written to meanwhile is refused", async ({ page, lens }, info) => {
  const files = made("state-of-decay-2");
  const folder = writeFolder(info.outputPath(STORE), files);
  await dropFolder(page, folder);
  await choose(lens, COMMUNITY);
  await type(lens, "Food", 99);
  const index = files["containers.index"];
  index[flagsAt(index)] = 2;
  writeFileSync(join(folder, "containers.index"), index);
  await button(lens, "Download").click();
  await expect(lens.getByRole("dialog")).toContainText("has changed since it was read");
});

test("a Palworld world is joined and read-only, and one part alone is called a part", async ({
  page,
  lens,
}) => {
  const files = made("palworld");
  await drop(lens, asZip(files));
  const steam = unzip((await fetched(page, lens, "Download as Steam files")).bytes);
  expect(Object.keys(steam).map((path) => path.replace(/^\w{32}/, ""))).toEqual([
    "/Level.sav",
    "/Players/00000000000000000000000000000001.sav",
  ]);
  expect(`${Object.values(steam)[0].subarray(8, 10)}`).toBe("Pl");
  await button(lens, "Done").click();
  await choose(lens, "/Level.sav");
  await expect(lens).toContainText(/Read-only: .*several parts/);
  await expect(button(lens, "Download")).toHaveCount(0);
  for (const part of ["Level-01", "Level-02"]) {
    await drop(lens, { name: part, bytes: blobNamed(parseStore(files), part).bytes });
    await expect(lens.getByRole("alert")).toContainText(new RegExp(`${part}.*\\bparts?\\b`, "s"));
    await expect(lens.getByRole("alert")).not.toContainText(/damaged|cut off/);
  }
});

test("a store whose index is of another version still gives up its saves", async ({ lens }) => {
  const files = made("state-of-decay-2");
  files["containers.index"][0] = 13;
  await drop(lens, asZip(files));
  await expect(lens).toContainText("version 13");
  expect(await lens.evaluate((element) => element.shadowRoot.innerHTML)).not.toContain(ACCOUNT);
  await expect(lens).not.toContainText("containers.index: containers.index");
  await expect(field(lens, "Food")).toHaveValue("25");
  await button(lens, "Files").click();
  await expect(lens.locator("button.slot")).toHaveCount(2);
  expect(await lens.evaluate((element) => element.shadowRoot.innerHTML)).not.toContain(ACCOUNT);
});

test("a store with no index gives up its saves, and says what it is", async ({ page, lens }) => {
  const { "containers.index": _index, ...files } = made("state-of-decay-2");
  await drop(lens, asZip(files));
  await expect(lens).toContainText("Game Pass store that lacks its index");
  await expect(lens.getByText("unknown to the Xbox app")).toHaveCount(2);
  await choose(lens, "Vanilla_0");
  expect(open((await fetched(page, lens, "Download")).bytes).get("@food")).toBe(25);
});

test("a Steam save is added to a store, and stays in its later downloads", async ({
  page,
  lens,
}) => {
  const files = made("manor-lords");
  const steam = (name) => ({
    name: `saveGame_7${name}.sav`,
    mimeType: "application/octet-stream",
    buffer: fixture(`manor-lords/saveGame_0${name}.sav`),
  });
  await drop(lens, asZip(files));
  await button(lens, "Add a Steam save").click();
  const dialog = lens.getByRole("dialog");
  await pick(page, button(dialog, "Choose files"), { ...steam(""), bytes: steam("").buffer });
  await expect(dialog).toContainText("Choose saveGame_7_descr.sav with it");
  await expect(button(dialog, "Add to the store")).toHaveCount(0);
  await dialog.locator("input[multiple]").setInputFiles([steam(""), steam("_descr")]);
  await button(dialog, "Add to the store").click();
  await expect(lens.locator(".title")).toContainText("saveGame_7.sav");
  await button(lens, "Files").click();
  await choose(lens, "saveGame_0.sav");
  await expect(lens.locator(".title")).toContainText("saveGame_0.sav");
  const { entries } = parseStore(files);
  const after = parseStore(unzip((await fetched(page, lens, "Download")).bytes));
  expect(after.entries.map(({ state }) => state)).toEqual([...entries.map(() => 1), 5, 5]);
  expect(blobNamed(after, "saveGame_7/").bytes).toEqual(steam("").buffer);
});

test("the stores of other games are listed under their real names", async ({ page, lens }) => {
  test.skip(!hasCorpus, "it needs the corpus");
  await dropFolder(page, corpusPath("game-pass"));
  const plague = lens.getByRole("region", { name: "A Plague Tale Requiem" });
  await expect(plague).toContainText(/slot00\/data.*2022-10-1\d/s);
  await expect(lens.getByRole("region", { name: /Eiyuden/ })).toContainText("data is missing");
  const files = unzip((await fetched(page, plague, "Download the files")).bytes);
  expect(files["slot00/data"]).toHaveLength(587_120);
});

test("axe finds nothing serious in a store's screens, and nothing overflows a phone", async ({
  page,
  lens,
}) => {
  await page.setViewportSize({ width: 360, height: 740 });
  const loose = { name: "loose.sav", bytes: fixture("unreal/ue5.sav") };
  await drop(lens, asZip(made("manor-lords")), loose);
  await expect(lens).toContainText("Other saves");
  await expectAccessible(page, lens);
  await choose(lens, "saveGame_0.sav");
  await type(lens, "Treasury", 1);
  await fetched(page, lens, "Download");
  await expectAccessible(page, lens);
});
