// A late answer from the worker must not move, undo or misdirect what the user has done meanwhile.
import { hold } from "../support/slow-worker.mjs";
import { fetched } from "./files-support.mjs";
import {
  button,
  COMMUNITY,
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
  search,
  section,
  tab,
  test,
  type,
  WORLD,
} from "./setup.mjs";

test("the tabs are in place before the overview has come, and stay there", async ({
  page,
  lens,
}) => {
  const lift = await hold(page, "section");
  await openFiles(lens, WORLD);
  const tabs = ["Overview", "Map", "Search", "Changes", "Warnings", "Tree", "Hex", "Compare"];
  await expect(lens.getByRole("tab")).toHaveText(tabs);
  const places = () =>
    lens.getByRole("tab").evaluateAll((all) => all.map((tab) => tab.getBoundingClientRect().x));
  const before = await places();
  await lift();
  await type(lens, "Treasury", 1);
  await expect(lens.getByRole("tab", { name: "Changes" })).toContainText("1");
  expect(await places()).toEqual(before);
});

test("a node that is opened while the tree catches up with an edit stays open", async ({
  page,
  lens,
}) => {
  await openFiles(lens, fixturePath("unreal/ue5.sav"));
  await tab(lens, "Tree");
  await line(lens, "/SlotName").locator(".value").dblclick();
  await field(lens, "Value of SlotName").fill("Another");
  const lift = await hold(page, "row");
  await page.keyboard.press("Enter");
  await expect(button(lens, "Undo")).toBeEnabled();
  await line(lens, "/Player").locator(".key").click();
  await lift();
  await expect(line(lens, "/Player/Gold")).toBeVisible();
});

test("a link that is followed late does not take the focus later", async ({ page, lens }) => {
  await openFiles(lens, WORLD);
  await expect(field(lens, "Treasury")).toBeVisible();
  const lift = await hold(page, "details");
  await button(lens, "Show Treasury in the tree").click();
  await search(lens, "nextraid");
  await lift();
  await expect(lens.getByRole("status")).toHaveText("1 match");
  await tab(lens, "Tree");
  await expect(line(lens, "/savedLords/1/treasury")).toHaveAttribute("aria-selected", "true");
  await expect(lens.getByRole("tab", { name: "Tree" })).toBeFocused();
});

test("an edit to a save that is being replaced never reaches the next one", async ({
  page,
  lens,
}) => {
  await openFiles(lens, COMMUNITY);
  await expect(field(lens, "Food")).toBeVisible();
  const lift = await hold(page, "open");
  const next = { name: "next.sav", bytes: fixture("state-of-decay-2/SaveGame_Vanilla_0.sav") };
  await drop(lens, next);
  await page.waitForFunction(() => window.hold.isMet);
  await type(lens, "Food", 99);
  await lift();
  await expect(lens.locator(".title")).toContainText(next.name);
  expect(await download(page)).toEqual(next);
});

test("an action is done before the undo that follows it", async ({ page, lens }) => {
  await openFiles(lens, COMMUNITY);
  await type(lens, "Food", 99);
  await expect(button(lens, "Undo")).toBeEnabled();
  await section(lens, "Survivors");
  await expect(button(lens, "Cure everyone")).toBeVisible();
  const lift = await hold(page, "latestStep");
  await button(lens, "Cure everyone").click();
  await button(lens, "Undo").click();
  await lift();
  await expect(button(lens, "Redo")).toBeEnabled();
  expect(differences(COMMUNITY, await download(page))).toEqual([
    "/CommunitySave/CommunityResources[1]",
  ]);
});

test("a question that the worker died before answering is put to the next", async ({
  page,
  lens,
}) => {
  const lift = await hold(page, "section");
  await openFiles(lens, COMMUNITY);
  await page.workers()[0].evaluate(() => void setTimeout(() => self.close()));
  await expect(lens.getByRole("alert")).toContainText("recovered");
  await lift();
  await expect(field(lens, "Food")).toHaveValue("25");
});

test("closing asks about an edit that is still on its way", async ({ page, lens }) => {
  await openFiles(lens, COMMUNITY);
  await field(lens, "Food").fill("99");
  const lift = await hold(page, "apply");
  await button(lens, "Close this save").click();
  await button(lens, "Keep editing").click();
  await lift();
  expect(differences(COMMUNITY, await download(page))).toEqual([
    "/CommunitySave/CommunityResources[1]",
  ]);
});

test("an edit made while the file is being written still counts as unsaved", async ({
  page,
  lens,
}) => {
  await openFiles(lens, WORLD, DESCRIPTOR);
  await type(lens, "Treasury", 1);
  const lift = await hold(page, "write");
  await button(lens, "Download").click();
  await type(lens, "Treasury", 2);
  const [saved] = await downloads(page, lift);
  await fetched(page, lens, "Download saveGame_0_descr.sav");
  expect(open(saved.bytes).get("@treasury")).toBe(1);
  await expect(lens.getByRole("dialog")).toContainText("is not in this file");
  await button(lens, "Done").click();
  await expect(lens.locator(".title")).toContainText("edited");
});
