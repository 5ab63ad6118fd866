// Lenses and patches on the page.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import AxeBuilder from "@axe-core/playwright";
import { parse, write } from "../../pkg/dist/index.js";
import { packageDir } from "../../scripts/lib/build.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { hasCorpus, root, shared } from "../../scripts/lib/shell.mjs";
import {
  button,
  differences,
  download,
  downloads,
  drop,
  editGold,
  expect,
  field,
  fixture,
  fixturePath,
  open,
  openFiles,
  pick,
  section,
  select,
  tab,
  test,
  type,
  WORLD,
} from "./setup.mjs";

const SAVE = fixturePath("unreal/ue5.sav");
const LENS = join(root, "tests/documents/lens-version-1.json");
const json = (name, value) => ({ name, bytes: Buffer.from(JSON.stringify(value)) });
const FIX = [
  { op: "test", path: "/Quests/MendTheMill", value: 1 },
  { op: "replace", path: "/Quests/MendTheMill", value: 3 },
];
const fix = (lens) => lens.getByRole("region", { name: "A fix" });

test("a dropped lens names the save, and is remembered until it is forgotten", async ({
  page,
  lens,
}) => {
  await openFiles(lens, SAVE);
  await drop(lens, LENS);
  await expect(lens.locator(".title")).toContainText("Adventure ·");
  await section(lens, "Things", "Inventory");
  await expect(lens.getByText("Hemp rope")).toBeVisible();

  await page.reload();
  await openFiles(lens, SAVE);
  await type(lens, "Ropes", 8);
  expect(differences(SAVE, await download(page, lens))).toEqual(["/Player/Inventory/1/Count"]);
  await button(lens, "Lenses").click();
  await button(lens, "Forget it").click();
  await expect(field(lens, "Ropes")).toHaveCount(0);
  await page.reload();
  await openFiles(lens, SAVE);
  await expect(lens.locator(".title")).toContainText("Unreal Engine save");
});

test("a lens with a mistake says where, and its text stays text", async ({ lens }) => {
  const gold = { id: "gold", path: "/Player/Gold" };
  const base = { lens: 1, id: "a", title: "<img src=x>", match: { class: "AdventureSave" } };
  await openFiles(lens, SAVE, json("a.json", { ...base, fields: [{ ...gold, lable: "Gold" }] }));
  await expect(lens.getByRole("alert")).toContainText(/fields\/0\/lable.*did you mean "label"/);
  await drop(lens, json("a.json", { ...base, fields: [{ ...gold, label: "<b>Gold</b>" }] }));
  await expect(field(lens, "<b>Gold</b>")).toHaveValue("1,250");
  await expect(lens.locator("img")).toHaveCount(0);
});

test("a lens made by pinning reads the same on the command line", async ({ page, lens }, info) => {
  await openFiles(lens, SAVE);
  const pins = { "/Player/Gold": "My gold", "/Quests/1/value": "Mill", "/Player/Inventory": "Bag" };
  for (const [path, name] of Object.entries(pins)) await pin(lens, path, name);
  await expect(field(lens, "My gold")).toHaveValue("1,250");
  await button(lens, "Lenses").click();
  const [exported] = await downloads(page, () => button(lens, "Export the lens").click());
  const file = info.outputPath(exported.name);
  writeFileSync(file, exported.bytes);
  const get = (id) => {
    const program = join(root, "target/debug/savelens");
    return JSON.parse(execFileSync(program, ["get", SAVE, id, "--with", file]));
  };
  expect(["@my-gold", "@mill", "@bag/1/id"].map(get)).toEqual([1250, 1, "Rope"]);
  expect(JSON.parse(exported.bytes).fields[1].path).toBe("/Quests/MendTheMill");
});

async function pin(lens, path, name) {
  await select(lens, path);
  await type(lens, "Name in Overview", name);
  await expect(lens.getByRole("tabpanel", { name: "Overview" })).toContainText(name);
}

test("XML's repeated tags are pinned as a table", async ({ lens }) => {
  const item = (name, count) => `<Item><Name>${name}</Name><Count>${count}</Count></Item>`;
  const bytes = `<Save><Bag>${item("Rope", 1)}${item("Torch", 2)}</Bag></Save>`;
  await openFiles(lens, { name: "slot.xml", bytes });
  await pin(lens, "/Save/Bag", "My bag");
  const count = () => lens.evaluate((element) => element.read(["@my-bag/Torch/count"]));
  await expect.poll(count).toEqual([2]);
});

test("a friend's pins join one's own, and so do another tab's", async ({ page, lens, site }) => {
  const otherPage = await page.context().newPage();
  await otherPage.goto(site);
  const other = otherPage.locator("save-lens");
  await openFiles(other, SAVE);
  await openFiles(lens, SAVE);
  await pin(lens, "/Player/Gold", "My gold");
  await pin(other, "/Player/Level", "My level");
  const fields = [{ id: "life", label: "Their health", path: "/Player/Health" }];
  const friends = {
    lens: 1,
    id: "my-adventure-save",
    title: "Theirs",
    match: { class: "AdventureSave" },
    fields,
  };
  await drop(lens, json("my-adventure-save.json", friends));
  await expect(lens).toContainText("is attached, and will be remembered");

  await page.reload();
  await openFiles(lens, SAVE);
  await expect(field(lens, "My gold")).toHaveValue("1,250");
  await expect(field(lens, "My level")).toHaveValue("14");
  await section(lens, "Theirs");
  await expect(field(lens, "Their health")).toHaveValue("87.5");
});

test("a lens with nothing left can be forgotten", async ({ page, lens }) => {
  await openFiles(lens, SAVE);
  await pin(lens, "/Player/Gold", "My gold");
  await button(lens, "Lenses").click();
  await button(lens, "Unpin My gold").click();
  await expect(button(lens, "Unpin My gold")).toHaveCount(0);
  await page.reload();
  await openFiles(lens, SAVE);
  await button(lens, "Lenses").click();
  await button(lens, "Forget it").click();
  await expect(button(lens, "Forget it")).toHaveCount(0);
  await expect(button(lens, "Lenses")).toHaveCount(0);
});

test("a pin on a class that many games have stays with its own game", async ({ lens }) => {
  const withStockClass = (name) => {
    const document = parse(fixture(`unreal/${name}`));
    const text = JSON.stringify(document).replace(/"\/Script\/Sample\.\w+"/, '"PlayerSaveGame_C"');
    const bytes = write(JSON.parse(text));
    expect(open(bytes).get("/$header/className")).toBe("PlayerSaveGame_C");
    return { name, bytes };
  };
  await openFiles(lens, withStockClass("ue5.sav"));
  await pin(lens, "/Player/Gold", "My gold");
  await openFiles(lens, withStockClass("every-type-ue5.sav"));
  await expect(lens.locator(".title")).toContainText("Unreal Engine save");
  await expect(lens.getByText("Reading…")).toHaveCount(0);
  await expect(button(lens, "Lenses")).toHaveCount(0);
  await openFiles(lens, withStockClass("ue5.sav"));
  await expect(field(lens, "My gold")).toHaveValue("1,250");
});

test.describe("with the requests in the test's hands", () => {
  test.use({ serviceWorkers: "block" });

  test("a slow lens stops no save, its failure stays in sight, and it can be fetched again", async ({
    page,
    site,
  }) => {
    const requests = [];
    await page.route("**/slow.json", (route) => requests.push(route));
    await page.goto(site);
    const lens = page.locator("save-lens");
    await lens.evaluate((element) => element.setAttribute("lens", "slow.json"));
    await openFiles(lens, SAVE);
    await expect(lens).toContainText("has not come yet");
    await requests[0].fulfill({ status: 503 });
    await openFiles(lens, SAVE);
    await expect(lens.getByRole("alert")).toContainText(/was not loaded.*503/s);
    await button(lens, "Try again").click();
    await expect.poll(() => requests.length).toBe(2);
    await requests[1].fulfill({ path: LENS });
    await expect(lens.locator(".title")).toContainText("Adventure ·");
    await expect(lens.getByRole("alert")).toHaveCount(0);
  });
});

test("a dropped patch is offered to one save, and not to the next", async ({ lens }) => {
  await drop(lens, json("mill.json", FIX));
  await expect(lens).toContainText("Ready: mill.json");
  await openFiles(lens, SAVE);
  await expect(fix(lens)).toBeVisible();
  await openFiles(lens, WORLD);
  await expect(field(lens, "Treasury")).toBeVisible();
  await expect(fix(lens)).toHaveCount(0);
});

test("a shipped lens applies itself on the page, and not in the package", async ({ lens }) => {
  test.skip(!hasCorpus, "there is no corpus");
  const file = join(shared, "corpus/unreal/ue4.27_drg-save6.sav");
  await expect(lens.getByText("Deep Rock Galactic")).toBeVisible();
  await openFiles(lens, file);
  await expect(field(lens, "Credits")).toHaveValue("78,223");
  expect(open(readFileSync(file)).info().game).toBe(null);
});

test("a patch shows what it would change, and waits for a click", async ({ page, lens }) => {
  await openFiles(lens, SAVE, json("mill.json", FIX));
  await expect(fix(lens).locator("li")).toHaveText(/Quests.*1\s*→\s*3/s);
  expect(await lens.evaluate((element) => element.unsaved)).toBe(false);
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => ["serious", "critical"].includes(impact))).toEqual([]);
  await button(lens, "Apply the fix").click();
  expect(differences(SAVE, await download(page, lens))).toEqual(["/Quests/1/value"]);

  await drop(lens, json("mill.json", FIX));
  await expect(fix(lens)).toContainText("This fix is not for this save");
  await expect(button(lens, "Apply the fix")).toHaveCount(0);
});

test("Changes and Compare each export a patch that gives the same save", async ({ page, lens }) => {
  await openFiles(lens, WORLD);
  await type(lens, "Treasury", 77);
  await tab(lens, "Changes");
  const exportPatch = () => downloads(page, () => button(lens, "Export as a patch").click());
  const [ofEdits] = await exportPatch();
  const edited = await download(page, lens);

  await openFiles(lens, WORLD);
  await tab(lens, "Compare");
  await pick(page, button(lens, "Choose the other save"), edited);
  for (const patch of [ofEdits, ...(await exportPatch())]) {
    const save = open(readFileSync(WORLD));
    save.apply(JSON.parse(patch.bytes));
    expect(save.diff(open(edited.bytes))).toEqual([]);
    expect(save.get("@treasury")).toBe(77);
  }
});

test("a link carries a lens and a patch, names their host, and sends it nothing", async ({
  page,
  site,
}, info) => {
  writeFileSync(info.outputPath("lens.json"), readFileSync(LENS));
  writeFileSync(info.outputPath("fix.json"), JSON.stringify(FIX));
  const requests = [];
  const log = ({ method, url, headers }) =>
    requests.push([method, url, headers.cookie, headers.referer]);
  const wiki = await serve({ "/": info.outputPath() }, { log });
  await page.context().addCookies([{ name: "session", value: "secret", url: wiki.url }]);
  await page.goto(
    `${site}?${new URLSearchParams({ lens: `${wiki.url}lens.json`, patch: `${wiki.url}fix.json` })}`,
  );
  const lens = page.locator("save-lens");
  const { host } = new URL(wiki.url);
  await expect(lens).toContainText(`a lens and a fix from ${host}`);
  await openFiles(lens, SAVE);
  await expect(lens).toContainText(`Lens: Adventure. From ${host}.`);
  await expect(fix(lens)).toContainText(`A fix from ${host}`);
  await button(lens, "Apply the fix").click();
  await download(page, lens);
  wiki.close();
  expect(requests.sort()).toEqual([
    ["GET", "/fix.json", undefined, undefined],
    ["GET", "/lens.json", undefined, undefined],
  ]);
});

test("the name attribute names the file of a src", async ({ page, lens }) => {
  await lens.evaluate((element) => {
    element.setAttribute("name", "slot one.sav");
    element.setAttribute("src", "samples/unreal/ue5.sav");
  });
  expect((await editGold(page, lens, 5)).name).toBe("slot one.sav");
});

test("the single file works from the disk, and asks for nothing", async ({ page }) => {
  const url = pathToFileURL(join(packageDir, "savelens.html")).href;
  const requests = [];
  page.on(
    "request",
    (request) => request.url().startsWith("blob:") || requests.push(request.url()),
  );
  await page.goto(url);
  const lens = page.locator("save-lens");
  await button(lens, "Try a sample: Manor Lords").click();
  await expect(field(lens, "Treasury")).toBeVisible();
  await openFiles(lens, { name: "a.sav", bytes: fixture("unreal/ue5.sav") });
  expect(open((await editGold(page, lens, 5)).bytes).get("/Player/Gold")).toBe(5);
  expect(requests).toEqual([url]);
  const fetched = page.evaluate(() =>
    fetch("data:,x").then(
      () => "allowed",
      () => "refused",
    ),
  );
  expect(await fetched).toBe("refused");
});

test("a checklist whose keys are numbers ticks the row that was clicked", async ({
  page,
  lens,
}) => {
  const badges = {
    lens: 1,
    id: "badges",
    match: { has: ["/Badges"] },
    checklists: [{ id: "badges", of: { 1: "Walker", 2: "Sailor" }, done: "/Badges/$bit{id}" }],
  };
  await drop(lens, { name: "badges.json", bytes: JSON.stringify(badges) });
  await openFiles(lens, { name: "save.json", bytes: '{"Badges":0}' });
  const row = lens.getByRole("row").filter({ hasText: "Sailor" });
  await row.getByLabel(/^Done/).check();
  await expect(row.locator("td.changed")).toBeVisible();
  await button(lens, "Details of Sailor").click();
  await button(lens, "Previous row").click();
  await expect(lens.getByRole("heading", { name: "Walker" })).toBeVisible();
  expect(open((await download(page)).bytes).get("/Badges")).toBe(0b100);
});
