// A late answer from the worker must not move, undo or misdirect what the user has done meanwhile.
import { hold } from "../support/slow-worker.mjs";
import {
  button,
  differences,
  download,
  drop,
  expect,
  field,
  fixture,
  fixturePath,
  line,
  openFiles,
  search,
  tab,
  test,
  type,
} from "./setup.mjs";

const WORLD = fixturePath("manor-lords/saveGame_0.sav");
const COMMUNITY = fixturePath("state-of-decay-2/SaveGame_Vanilla_0.sav");

test("the tabs are all in place before the overview has come", async ({ page, lens }) => {
  const lift = await hold(page, "overview");
  await openFiles(lens, WORLD);
  const tabs = ["Overview", "Map", "Tree", "Hex", "Search", "Changes", "Compare", "Warnings"];
  await expect(lens.getByRole("tab")).toHaveText(tabs);
  await lift();
  await expect(field(lens, "Treasury")).toBeVisible();
  await expect(lens.getByRole("tab")).toHaveText(tabs);
});

test("a node that is opened while the tree catches up with an edit stays open", async ({ page, lens }) => {
  await openFiles(lens, fixturePath("unreal/ue5.sav"));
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

test("an edit to a save that is being replaced never reaches the next one", async ({ page, lens }) => {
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
  const lift = await hold(page, "changes");
  await button(lens, "Cure everyone").click();
  await button(lens, "Undo").click();
  await lift();
  await expect(button(lens, "Redo")).toBeEnabled();
  expect(differences(COMMUNITY, await download(page))).toEqual(["/CommunitySave/CommunityResources[1]"]);
});

test("a question that the worker died before answering is put to the next", async ({ page, lens }) => {
  const lift = await hold(page, "overview");
  await openFiles(lens, COMMUNITY);
  await page.workers()[0].evaluate(() => void setTimeout(() => self.close()));
  await expect(lens.getByRole("alert")).toContainText("recovered");
  await lift();
  await expect(field(lens, "Food")).toHaveValue("25");
});
