// Warnings lists all that holds now, and a download warns of nothing that has been put right.
import {
  button,
  COMMUNITY,
  download,
  expect,
  field,
  fixturePath,
  open,
  openFiles,
  section,
  select,
  tab,
  test,
  type,
  WORLD,
} from "./setup.mjs";

const panel = (lens) => lens.getByRole("tabpanel");

test("a descriptor of another save stays under Warnings", async ({ lens }) => {
  await openFiles(lens, WORLD, fixturePath("manor-lords/full/saveGame_0_descr.sav"));
  await tab(lens, "Warnings");
  await expect(panel(lens).getByText("another size than this save has")).toHaveCount(1);
});

test("an edit's warning is listed for as long as the edit stands", async ({ lens }) => {
  const patch = JSON.stringify([{ op: "run", path: "@items/add", value: "Modded_Thing" }]);
  const prospect = fixturePath("icarus/account/Riverside.json");
  await openFiles(lens, prospect, { name: "fix.json", bytes: patch });
  await button(lens, "Apply the fix").click();
  await tab(lens, "Warnings");
  await expect(panel(lens)).toContainText(/Modded_Thing.*not among the known/);
  await button(lens, "Undo").click();
  await expect(panel(lens)).not.toContainText("Modded_Thing");
});

test("a refused value warns at download only while its box shows it", async ({ page, lens }) => {
  await openFiles(lens, WORLD);
  await type(lens, "Treasury", "lots");
  await button(lens, "Download").click();
  await expect(lens.getByRole("dialog")).toContainText("was refused");
  await button(lens, "Back").click();
  await select(lens, "/savedLords/1/treasury");
  await type(lens, "Value", 7);
  await expect(lens.locator(".title")).toContainText("edited");
  expect(open((await download(page)).bytes).get("@treasury")).toBe(7);
  await tab(lens, "Overview");
  await expect(field(lens, "Treasury")).toHaveAttribute("aria-invalid", "false");
});

test("nor does it warn from a section that has been left", async ({ page, lens }) => {
  await openFiles(lens, COMMUNITY);
  await type(lens, "Food", "lots");
  await expect(lens.getByRole("alert")).toBeVisible();
  await section(lens, "Survivors");
  expect((await download(page)).name).toBe("SaveGame_Vanilla_0.sav");
});
