// What a player does: find a save, change it safely, and take it home.
import { writeFileSync } from "node:fs";

import { games } from "../../pkg/dist/index.js";
import {
  button,
  COMMUNITY,
  COMMUNITY_IN_FULL,
  DESCRIPTOR,
  differences,
  download,
  downloads,
  drop,
  expect,
  field,
  fixture,
  fixturePath,
  line,
  open,
  openFiles,
  openPart,
  pick,
  search,
  section,
  tab,
  test,
  type,
  WORLD,
} from "./setup.mjs";

test("the first screen has a sample and a path to copy for each game", async ({
  page,
  context,
  lens,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await expect(lens).toContainText("Your files stay on this device");
  for (const { title, locations, cloud } of games()) {
    const card = lens
      .getByRole("listitem")
      .filter({ has: page.getByRole("heading", { name: title }) });
    await card.getByText("Where are the saves?").click();
    await expect(card).toContainText(cloud);
    await button(card, "Copy").first().click();
    await expect
      .poll(() => page.evaluate(() => navigator.clipboard.readText()))
      .toBe(locations[0].path);
    await button(lens, `Try a sample: ${title}`).click();
    await expect(lens.locator(".title")).toContainText(title);
    await button(lens, "Close this save").click();
  }
  await button(lens, "Try a sample: Any Unreal Engine game").click();
  await expect(field(lens, "Slot Name")).toBeVisible();
});

test("a value past the usual limit warns, and a huge one is refused", async ({ lens }) => {
  await openFiles(lens, WORLD, DESCRIPTOR);
  await expect(lens.getByText("Usually 0 to 365")).toBeHidden();
  await field(lens, "Day of the year").focus();
  await expect(lens.getByText("Usually 0 to 365")).toBeVisible();
  await type(lens, "Day of the year", 400);
  await expect(lens.getByRole("alert")).toContainText("usually from 0 to 365");
  await type(lens, "Day of the year", 2 ** 31);
  await expect(lens.getByRole("alert")).toContainText("cannot be more than 2147483647");
  await field(lens, "Day of the year").press("Escape");
  await expect(field(lens, "Day of the year")).toHaveValue("400");
  await button(lens, "Show Treasury in the tree").click();
  await expect(line(lens, "/savedLords/1/treasury")).toHaveAttribute("aria-selected", "true");
});

test("a game's table is filtered by the names that it shows", async ({ page, lens }) => {
  await openFiles(lens, WORLD, DESCRIPTOR);
  await section(lens, "Regions");
  const rows = lens.locator("tbody tr");
  await button(lens, "Wealth").click();
  await lens.getByRole("button", { name: /^Wealth/ }).click();
  await expect(rows.first().getByRole("textbox").first()).toHaveValue("Mühlbach");
  await lens.getByLabel("Filter Regions").fill("baron");
  await expect(rows).toHaveCount(1);
  await type(lens, "Wealth, row 1", 777);
  const [saved] = await downloads(page, () => button(lens, "Download").click());
  expect(differences(WORLD, saved)).toEqual(["/savedRegions/0/regionalWealth"]);
});

test("actions and pictures work", async ({ lens }) => {
  await openFiles(lens, fixturePath("tears-of-the-kingdom/caption.sav"));
  await expect(lens.getByRole("img", { name: "The picture in the load menu" })).toHaveJSProperty(
    "naturalHeight",
    144,
  );
  await openFiles(lens, COMMUNITY);
  await section(lens, "Survivors");
  await button(lens, "Cure everyone").click();
  await lens.getByRole("button", { name: "Details of" }).nth(1).click();
  await expect(field(lens, "Plague")).toHaveValue("0");
  await button(lens, "Undo this").click();
  await expect(field(lens, "Plague")).toHaveValue("80");
});

test("a picker finds ids too, and takes an unknown one only on purpose", async ({ page, lens }) => {
  await openFiles(lens, COMMUNITY_IN_FULL);
  await section(lens, "Survivors");
  await button(lens, "Details of Scout Sample").click();
  await openPart(lens, "Skills");
  await button(lens, "Add a skill").click();
  const box = lens.getByRole("combobox", { name: "Search by name or id" });
  await box.fill("fighting_closecombat");
  await expect(lens.getByRole("option")).toHaveText([/^\s*Close Combat/]);
  await box.fill("Juggling");
  await box.press("Enter");
  await expect(lens.getByRole("option")).toHaveText([/Use “Juggling” as an id.*may not know it/s]);
  await expect(button(lens, "Undo")).toBeDisabled();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect(lens.getByRole("alert")).toContainText("Juggling is not among the known");
});

test("a guess is explained before it is made, and files go out and in", async ({ page, lens }) => {
  await openFiles(lens, COMMUNITY_IN_FULL);
  await section(lens, "Survivors");
  await button(lens, "Details of Scout Sample").click();
  await button(lens, "Copy guess").click();
  await expect(lens.getByRole("dialog")).toContainText("This is a guess.");
  await button(lens, "Cancel").click();
  await expect(button(lens, "Undo")).toBeDisabled();
  const exporting = () => button(lens.getByRole("tabpanel"), "Export").click();
  const [exported] = await downloads(page, exporting);
  await button(lens, "Back").click();
  await button(lens, "Import a survivor guess").click();
  await pick(page, lens.getByRole("button", { name: /^Choose a .* file/ }).first(), exported);
  await expect(button(lens, "Details of Scout Sample")).toHaveCount(2);
});

test("search finds a thing by its name in the game, and leads to its details", async ({ lens }) => {
  await openFiles(lens, COMMUNITY_IN_FULL);
  await search(lens, "scout sample");
  await button(lens, "Survivors › Scout Sample").click();
  await expect(field(lens, "First name")).toHaveValue("Scout");
  await button(lens, "Back").click();
  await expect(field(lens, "Search the save")).toHaveValue("scout sample");
});

test("the map finds a chest by what it holds, and its card leads to it", async ({ lens }) => {
  const file = "icarus/account/Riverside.json";
  const features = open(fixture(file))
    .layers()
    .flatMap((layer) => layer.features);
  const chest = features.find(({ keywords, row }) => row?.includes("stor") && keywords?.length);
  await openFiles(lens, fixturePath(file));
  await tab(lens, "Map");
  await field(lens, "Search the map").fill(chest.keywords[0]);
  await lens.getByRole("list", { name: "Found" }).getByText(chest.label).first().click();
  await button(lens.getByRole("region", { name: "Chosen on the map" }), "Details").click();
  await expect(lens.getByRole("table")).toContainText(chest.keywords[0]);
});

test("a rule that an edit in the tree breaks is told at once, and can be fixed", async ({
  lens,
}) => {
  await openFiles(lens, fixturePath("icarus/Mounts.json"));
  await search(lens, "Boulder");
  await lens
    .getByRole("textbox", { name: /^Value of/ })
    .first()
    .fill("Pebble");
  await lens
    .getByRole("textbox", { name: /^Value of/ })
    .first()
    .press("Enter");
  await expect(lens).toContainText("Your edits have made a problem");
  await button(lens, "Details").click();
  const problems = lens.getByRole("list", { name: "Problems" });
  await expect(problems).toContainText("From your edits");
  await button(problems, "Fix it").click();
  await expect(lens).toContainText("it keeps every rule");
});

test("the map pans, zooms, switches layers and selects a node", async ({ page, lens }) => {
  await openFiles(lens, WORLD, DESCRIPTOR);
  await tab(lens, "Map");
  const canvas = lens.locator("canvas");
  const { x, y, width, height } = await canvas.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  const drag = async () => {
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + 40, y + height / 2);
    await page.mouse.up();
  };
  const picture = () =>
    canvas.evaluate(async (element) => {
      await new Promise(requestAnimationFrame);
      return element.toDataURL();
    });
  for (const action of [
    drag,
    () => page.mouse.wheel(0, -200),
    () => lens.getByLabel("Fertility, red").check(),
    () => field(lens, "Roads").uncheck(),
  ]) {
    const before = await picture();
    await action();
    await expect.poll(picture).not.toBe(before);
  }
  await button(lens, "Show everything").click();
  // Two borders cross near the middle, so a click on one of them is sure to hit.
  for (let offset = -20; offset <= 20 && !(await lens.locator(".chosen").count()); offset += 5)
    await page.mouse.click(x + width / 2, y + height / 2 + offset);
  await button(lens, "Show in the tree").click();
  await expect(lens.locator('.line[aria-selected="true"]')).toHaveAttribute(
    "data-path",
    /^\/saved\w+\/\d+$/,
  );
  await openFiles(lens, fixturePath("tears-of-the-kingdom/footprint.sav"));
  await tab(lens, "Map");
  await expect(field(lens, "Path in the depths")).toBeChecked();
});

test("changes are listed as old and new, and undone, redone and reverted", async ({
  page,
  lens,
}) => {
  await openFiles(lens, COMMUNITY);
  await type(lens, "Food", 99);
  await type(lens, "Ammo", 55);
  await expect(lens.getByRole("tab", { name: "Changes" })).toContainText("2");
  await page.keyboard.press("Control+z");
  await expect(field(lens, "Ammo")).toHaveValue("12");
  await page.keyboard.press("Control+Shift+z");
  await expect(field(lens, "Ammo")).toHaveValue("55");
  await tab(lens, "Changes");
  await expect(lens.getByRole("region", { name: "Change 1" })).toContainText(/25\s+→\s+99/);
  await button(lens, "Revert Food").click();
  await expect(lens.getByRole("region")).toHaveCount(1);
  expect(differences(COMMUNITY, await download(page))).toEqual([
    "/CommunitySave/CommunityResources",
  ]);
});

test("unsaved edits are not replaced, left or lost to a bad file without a word", async ({
  page,
  lens,
}) => {
  await openFiles(lens, COMMUNITY);
  await field(lens, "Food").click();
  await type(lens, "Food", 99);
  await expect(lens.locator(".title")).toContainText("edited");
  await drop(lens, fixturePath("unreal/ue4.sav"));
  await button(lens, "Keep editing").click();
  await drop(lens, { name: "photo.png", bytes: Buffer.from("\x89PNG....", "latin1") });
  await button(lens, "Discard edits").click();
  await expect(lens.getByRole("alert")).toContainText(
    /photo\.png could not be opened.*PNG picture.*where each game keeps them/s,
  );
  await expect(field(lens, "Food")).toHaveValue("99");
  const asked = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  expect((await asked).type()).toBe("beforeunload");
  await (await asked).accept();
});

test("the original is one click away, even after the file on the disk is replaced", async ({
  page,
  lens,
}, info) => {
  writeFileSync(info.outputPath("OPTIONS"), fixture("brotherhood/OPTIONS"));
  await pick(page, button(lens, "Choose files"), info.outputPath("OPTIONS"));
  await field(lens, "Raiden").check();
  const [saved] = await downloads(page, () => button(lens, "Download").click());
  await expect(lens.getByRole("dialog")).toContainText("“(1)”");
  writeFileSync(info.outputPath("OPTIONS"), Buffer.concat([saved.bytes, saved.bytes]));
  const [original] = await downloads(page, () => button(lens, "Download the original").click());
  expect([saved.name, original.bytes]).toEqual(["OPTIONS", fixture("brotherhood/OPTIONS")]);
});

test("a switch does not flick back while its edit is on its way", async ({ lens }) => {
  await openFiles(lens, fixturePath("brotherhood/OPTIONS"));
  const written = await field(lens, "Raiden").evaluateHandle((box) => {
    const [values, { get, set }] = [
      [],
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "checked"),
    ];
    Object.defineProperty(box, "checked", {
      get,
      set: (value) => values.push(value) && set.call(box, value),
    });
    return values;
  });
  await field(lens, "Raiden").click();
  await expect(field(lens, "Raiden")).toHaveAttribute("data-shown", "true");
  expect(await written.jsonValue()).not.toContain(false);
});
