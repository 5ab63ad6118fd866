// Finding and changing a number in bytes that Savelens does not understand.
import {
  button,
  download,
  expect,
  field,
  fixture,
  open,
  openFiles,
  pick,
  search,
  tab,
  test,
  type,
} from "./setup.mjs";

/** A save whose byte array has the money twice, at 8 and 16, and 786 at 32. */
function withMoney(name, money) {
  const view = new DataView(new Uint8Array(64).fill(0xee).buffer);
  view.setUint32(8, money, true);
  view.setUint32(16, money, true);
  view.setUint32(32, 786, true);
  const save = open(fixture("unreal/ue5.sav"));
  save.set("/Explored", [...new Uint8Array(view.buffer)]);
  return { name, bytes: save.toBytes() };
}

test("a second save narrows a search, and the ticked matches are set as one step", async ({
  page,
  lens,
}) => {
  await openFiles(lens, withMoney("a.sav", 786));
  await search(lens, "786");
  await expect(lens.getByRole("status")).toHaveText("6 matches");
  await pick(page, button(lens, "Choose a second save"), withMoney("b.sav", 70_000));
  await field(lens, "The amount in b.sav").fill("70,000");
  await expect(lens.getByRole("status")).toHaveText("2 matches");
  await button(lens, "Tick these 2").click();
  await type(lens, "New value of the ticked matches", "lots");
  await expect(lens.getByRole("alert")).toContainText("takes a number");
  await type(lens, "New value of the ticked matches", 999_999);
  await expect(field(lens, "Value of Explored › $u32@16")).toHaveValue(/^999,?999$/);
  await tab(lens, "Changes");
  await expect(lens.getByRole("button", { name: /^Revert/ })).toHaveCount(1);
  const { bytes } = await download(page, lens);
  expect(open(bytes).diff(open(withMoney("c.sav", 999_999).bytes))).toEqual([]);
});

test("Hex overwrites plain bytes, and no others", async ({ page, lens }) => {
  const file = withMoney("a.sav", 786);
  const [start] = open(file.bytes).span("/Explored/$u32@8");
  await openFiles(lens, file);
  await tab(lens, "Hex");
  await type(lens, "Go to offset", start + 8);
  await expect(field(lens, "Number at the cursor")).toHaveValue("786");
  await type(lens, "Number at the cursor", 0xabcd);
  await lens.locator(`.digits [data-offset="${start}"]`).click();
  await page.keyboard.type("cdAB7");
  await page.keyboard.press("Escape");
  await expect(lens.locator(`.digits [data-offset="${start + 1}"]`)).toHaveText("ab");

  await type(lens, "Go to offset", 4);
  await lens.locator('.digits [data-offset="4"]').click();
  await page.keyboard.type("ff");
  await expect(lens.getByRole("alert").last()).toContainText("part of a decoded value");
  const { bytes } = await download(page, lens);
  expect(open(bytes).diff(open(withMoney("c.sav", 0xabcd).bytes))).toEqual([]);
});
