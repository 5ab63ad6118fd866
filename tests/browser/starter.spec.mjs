// A first save opens in the starter module, and is handed over to the whole one unnoticed.
import { writeFileSync } from "node:fs";
import { test } from "./host.mjs";
import {
  button,
  download,
  drop,
  editGold,
  expect,
  field,
  fixture,
  fixturePath,
  open,
  openFiles,
  search,
  type,
} from "./setup.mjs";

const WHOLE = /savelens_bg\.wasm/;
const STARTER = /savelens_starter\.wasm/;
const ADVENTURE = fixturePath("unreal/ue5.sav");
const LENS = {
  name: "purse.json",
  bytes: JSON.stringify({
    lens: 1,
    id: "adventure",
    title: "Adventure",
    match: { class: "AdventureSave" },
    fields: [{ id: "coins", label: "Coins", path: "/Player/Gold" }],
  }),
};

/** Keeps the whole module from arriving. Returns the way to let it through. */
async function holdBackWhole(context) {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await context.route(WHOLE, (route) => released.then(() => route.continue()));
  return release;
}

test.beforeEach(({ host }) => host("<save-lens></save-lens>"));

for (const [name, label, value] of [
  ["tears-of-the-kingdom/progress.sav", "Rupees", "1,337"],
  ["icarus/Prospect.json", "Name", "Sample"],
  ["unreal/ue5.sav", "Gold", "1,250"],
]) {
  test(`the first rows of ${name} do not wait for the whole module`, async ({ page, context }) => {
    await holdBackWhole(context);
    await drop(page.locator("save-lens"), fixturePath(name));
    await expect(field(page, label)).toHaveValue(value);
  });
}

test("an edit waits for the whole module, which gets the lens too", async ({ page, context }) => {
  const release = await holdBackWhole(context);
  const lens = page.locator("save-lens");
  await openFiles(lens, ADVENTURE, LENS);
  await type(lens, "Coins", 7);
  await expect(button(lens, "Undo")).toBeDisabled();
  release();
  expect(open((await download(page, lens)).bytes).get("/Player/Gold")).toBe(7);
  await expect.poll(() => page.workers().length).toBe(1);
});

test("a question that the starter lacks the code for is answered", async ({ page, context }) => {
  const release = await holdBackWhole(context);
  const lens = page.locator("save-lens");
  await openFiles(lens, ADVENTURE);
  await search(lens, "Rope");
  release();
  await expect(lens.getByRole("status")).toHaveText(/\d+ match(es)?$/);
  await expect(lens.getByRole("alert")).toHaveCount(0);
});

test("a file that the game replaces before the handover is not read again", async ({
  page,
  context,
}, info) => {
  const release = await holdBackWhole(context);
  const lens = page.locator("save-lens");
  const file = info.outputPath("slot.sav");
  writeFileSync(file, fixture("unreal/ue5.sav"));
  await lens.locator("input[type=file]").first().setInputFiles(file);
  await expect(lens.getByText(/^Savelens understands/)).toBeVisible();
  writeFileSync(file, fixture("unreal/ue4.sav"));
  release();
  const expected = open(fixture("unreal/ue5.sav"));
  expected.set("/Player/Gold", 5);
  expect((await editGold(page, lens, 5)).bytes).toEqual(Buffer.from(expected.toBytes()));
});

test("a host that lacks the starter still works", async ({ page, context }) => {
  await context.route(STARTER, (route) => route.fulfill({ status: 404, body: "Not found" }));
  const lens = page.locator("save-lens");
  await openFiles(lens, ADVENTURE);
  expect(open((await editGold(page, lens, 5)).bytes).get("/Player/Gold")).toBe(5);
});

test("an edit says so if the whole module cannot be had, and works later", async ({
  page,
  context,
}) => {
  await context.route(WHOLE, (route) => route.abort());
  const lens = page.locator("save-lens");
  await openFiles(lens, ADVENTURE, LENS);
  await type(lens, "Coins", 7);
  await expect(lens.getByRole("alert")).toContainText("could not be loaded");
  await expect(button(lens, "Undo")).toBeDisabled();
  await context.unrouteAll();
  await type(lens, "Coins", 8);
  expect(open((await download(page, lens)).bytes).get("/Player/Gold")).toBe(8);
});
