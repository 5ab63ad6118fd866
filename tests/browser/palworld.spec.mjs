// What Palworld's players come for. The page has no code for the game: all of it is the lens's.
import { readFileSync } from "node:fs";
import { openStore, rewriteStore } from "../../pkg/dist/index.js";
import { siteDir } from "../../scripts/lib/build.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { below, dropFolder, fetched, readFolder, unzip, zip } from "./files-support.mjs";
import {
  button,
  corpusPath,
  download,
  drop,
  expect,
  expectAccessible,
  field,
  fixturePath,
  hasCorpus,
  open,
  openFiles,
  openPart,
  section,
  test,
  type,
} from "./setup.mjs";

const LENS = readFileSync(new URL("../../pkg/dist/lenses/palworld.json", import.meta.url));
const WORLD = readFolder(fixturePath("palworld/latest"));
const HOST = "Players/00000000000000000000000000000001";
const NEW = "87333EC7000000000000000000000000";

/** A world as the package reads it. */
function openWorld(files) {
  const save = open(files["Level.sav"], { companions: [LENS] });
  for (const [name, bytes] of Object.entries(files)) {
    if (name.startsWith("Players/")) save.attachFile(name, bytes);
  }
  return save;
}

async function moveHost(lens) {
  await section(lens, "Move to a server");
  await lens.locator(".guide").getByRole("button", { name: /^Move/ }).click();
  const dialog = lens.getByRole("dialog");
  await dialog.getByRole("textbox").fill("a slip");
  await dialog.getByRole("button", { name: /^Move/ }).click();
  await expect(dialog.getByRole("alert")).toBeVisible();
  await expect(dialog.getByRole("textbox")).toHaveValue("a slip");
  await dialog.getByRole("textbox").fill(`${NEW}.sav`);
  await dialog.getByRole("button", { name: /^Move/ }).click();
  await expect(lens.locator(".guide")).toContainText("You have done this");
}

test("on a phone: find a pal, set its IVs, give its owner 500 spheres, and download", async ({
  page,
  lens,
}) => {
  test.skip(!hasCorpus, "needs the corpus");
  const folder = corpusPath("palworld/coop-2026-07");
  await page.setViewportSize({ width: 360, height: 720 });
  await dropFolder(page, folder);
  await field(lens, "Filter Pals").fill("daedream lexcellent");
  const pal = lens.locator("tbody tr").first();
  await expect(pal.getByLabel(/^Nickname/)).toHaveValue("Daedream");
  const id = await pal.getAttribute("data-row");
  await pal.getByRole("button", { name: /^Details/ }).click();
  await type(lens, "Health IV", 91);
  await type(lens, "Attack IV", 92);
  await type(lens, "Defence IV", 93);
  await section(lens, "Players");
  await button(lens, "Details of Lexcellent").click();
  await openPart(lens, "Bag");
  const spheres = lens.getByRole("row").filter({ has: page.getByTitle("(PalSphere)") });
  await type(spheres, "Count, row 2", 500);
  await expectAccessible(page, lens);

  const { name, bytes } = await download(page, lens);
  expect(name).toBe("Level.sav");
  const files = readFolder(folder);
  const [before, after] = [openWorld(files), openWorld({ ...files, [name]: bytes })];
  const ivs = ["health", "attack", "defence"].map((stat) => after.get(`${id}/iv-${stat}`));
  expect(ivs).toEqual([91, 92, 93]);
  expect(after.get(`@players/${after.get(`${id}/owner`)}/items/PalSphere/count`)).toBe(500);
  expect(before.diff(after)).toHaveLength(4);
});

test("the guide moves a host, from loose files, and says which old ones must go", async ({
  page,
  lens,
}) => {
  const loose = Object.entries(WORLD).map(([path, bytes]) => ({
    name: path.split("/").at(-1),
    bytes,
  }));
  await openFiles(lens, ...loose);
  await moveHost(lens);
  await expectAccessible(page, lens);
  const files = unzip((await fetched(page, lens, "Download now")).bytes);
  const names = ["Level.sav", `Players/${NEW}.sav`, `Players/${NEW}_dps.sav`];
  expect(Object.keys(files).sort()).toEqual(names);
  const deleted = lens.getByRole("listitem").filter({ hasText: "Delete these old files" });
  expect((await deleted.locator("code").allTextContents()).sort()).toEqual([
    `${HOST}.sav`,
    `${HOST}_dps.sav`,
  ]);
  const moved = openWorld(files);
  expect(moved.get("@players/87333ec7-0000-0000-0000-000000000000/name")).toBe("Ada");

  // Another save is opened, although any .sav has the name of a player's file.
  await button(lens, "Done").click();
  await openFiles(lens, fixturePath("unreal/ue5.sav"));
});

test("a world in a Game Pass store is moved into Steam's files", async ({ page, lens }) => {
  const asFiles = (folder) =>
    Object.entries(folder).map(([path, bytes]) => ({ path, blob: new Blob([bytes]) }));
  const id = "A".repeat(32);
  const added = asFiles(below(id, WORLD)).map(({ path, blob }) => ({ name: path, blob }));
  const store = await openStore(asFiles(readFolder(fixturePath("game-pass/palworld"))));
  const members = {};
  for (const { path, blob } of (await rewriteStore(store, added, { add: true })).files)
    members[path] = Buffer.from(await blob.arrayBuffer());
  await drop(lens, zip(members));
  await lens
    .locator("button.slot")
    .filter({ hasText: `${id}/Level.sav` })
    .click();
  await moveHost(lens);
  await button(lens, "Download").click();
  await expect(lens.getByRole("dialog")).toContainText("no file can be removed from a store");
  const files = Object.keys(unzip((await fetched(page, lens, "Download as Steam files")).bytes));
  expect(files).toContain(`${id}/Players/${NEW}.sav`);
  expect(files).not.toContain(`${id}/${HOST}.sav`);
});

test("the site fetches Palworld's names for its saves alone, and then has them offline", async ({
  page,
  context,
}) => {
  const asked = [];
  const log = ({ url }) => url.includes("palworld") && asked.push(url);
  const server = await serve({ "/": siteDir }, { log });
  await page.goto(server.url);
  const lens = page.locator("save-lens");
  await openFiles(lens, fixturePath("unreal/ue5.sav"));
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  expect(asked).toEqual([]);
  const level = fixturePath("palworld/latest/Level.sav");
  await openFiles(lens, level);
  await expect(lens).toContainText("need the players' files");
  expect(asked.sort()).toEqual(["/data/palworld.txt", "/lenses/palworld.json"]);
  server.close();
  await context.setOffline(true);
  await page.reload();
  await openFiles(lens, level);
  await expect(lens.getByRole("table", { name: "Pals" })).toBeVisible();
});

test("a failed fetch of its data is said, and can be tried again", async ({ context, lens }) => {
  await context.route(/data\/palworld/, (route) => route.abort(), { times: 1 });
  await drop(lens, { name: "Level.sav", bytes: WORLD["Level.sav"] });
  await expect(lens.getByRole("alert")).toContainText("could not be loaded");
  await button(lens, "Try again").click();
  await expect(lens).toContainText("need the players' files");
});
