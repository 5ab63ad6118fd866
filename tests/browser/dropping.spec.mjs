// What is dropped on an open save to import or to compare does not replace it.
import { readFileSync } from "node:fs";
import {
  button,
  COMMUNITY,
  COMMUNITY_IN_FULL,
  download,
  drop,
  expect,
  fixturePath,
  open,
  openFiles,
  tab,
  test,
  WORLD,
} from "./setup.mjs";

const ZELDA = fixturePath("tears-of-the-kingdom/slot_00/progress.sav");

const exported = (path, table) => open(readFileSync(path)).download(`${table}/0/export`);

for (const [table, path, confirmation] of [
  ["@survivors", COMMUNITY_IN_FULL, "Import a survivor"],
  ["@bows", ZELDA],
  ["@autobuilds", ZELDA, "Import"],
]) {
  test(`a row exported from ${table} is imported into the open save`, async ({ page, lens }) => {
    await openFiles(lens, path);
    await drop(lens, exported(path, table));
    if (confirmation) await button(lens.getByRole("dialog"), confirmation).click();
    await expect(lens.locator(".title")).toContainText("edited");
    const rows = open(readFileSync(path)).table(table).length;
    expect(open((await download(page)).bytes).table(table)).toHaveLength(rows + 1);
  });
}

test("an export that the open save cannot take leaves it open, and says why", async ({ lens }) => {
  await openFiles(lens, WORLD);
  await drop(lens, exported(COMMUNITY_IN_FULL, "@survivors"));
  await expect(lens.getByRole("alert")).toContainText(/was not imported.*no place for such/s);
  await expect(lens.locator(".title")).toContainText("saveGame_0.sav");
});

test("a save that is dropped on Compare is compared", async ({ lens }) => {
  const other = open(readFileSync(COMMUNITY));
  other.set("@food", 99);
  const file = { name: "other.sav", bytes: other.toBytes() };
  await openFiles(lens, COMMUNITY);
  await tab(lens, "Compare");
  await drop(lens, file, WORLD);
  await expect(lens.getByRole("alert")).toContainText("Drop one save to compare");
  await drop(lens, file);
  await expect(lens.getByRole("status")).toContainText(/1 difference .*other\.sav/s);
  await expect(lens.locator(".title")).toContainText("SaveGame_Vanilla_0.sav");
});
