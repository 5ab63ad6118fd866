// Finding and changing a number in bytes that Savelens does not understand.
import { fetched, zip } from "./files-support.mjs";
import {
  button,
  download,
  drop,
  expect,
  field,
  fixture,
  fixturePath,
  line,
  open,
  openFiles,
  pick,
  search,
  select,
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

test("the tree opens to a match in JSON within a string", async ({ lens }) => {
  const inner = JSON.stringify({ purse: { coins: 995 } });
  await openFiles(lens, { name: "slot.json", bytes: JSON.stringify({ slot: 1, data: inner }) });
  await search(lens, "995");
  await lens.getByRole("button", { name: /coins$/ }).click();
  await expect(line(lens, "/data/$json/purse/coins")).toHaveAttribute("aria-selected", "true");
});

/** A file of no format, with a mark, and the money at 8. */
function plain(name, money) {
  const bytes = Buffer.alloc(64, 0xee);
  bytes.writeUInt32LE(money, 8);
  return { name, bytes };
}

test("a file opened as bytes is searched, edited in Hex and compared", async ({ page, lens }) => {
  await drop(lens, plain("a.bin", 70_001));
  await button(lens, "Open as bytes").click();
  await field(lens, "Search the save").fill("70001");
  await type(lens, "Value of $u32@8", 70_002);
  await tab(lens, "Hex");
  await lens.locator('.digits [data-offset="9"]').click();
  await page.keyboard.type("12");
  await expect(lens.getByRole("tab", { name: "Changes" })).toContainText("2");
  await button(lens, "Download").click();
  expect(await fetched(page, lens, "Download anyway")).toEqual(plain("a.bin", 70_258));
  await button(lens, "Done").click();
  await tab(lens, "Compare");
  await pick(page, button(lens, "Choose the other save"), plain("b.bin", 70_259));
  await expect(lens.getByText("1 difference from")).toBeVisible();
});

test("a match among bytes is pinned, and the lens opens the next such file", async ({ lens }) => {
  await drop(lens, plain("a.bin", 70_001));
  await button(lens, "Open as bytes").click();
  await field(lens, "Search the save").fill("70001");
  await lens.getByText("$u32@8").first().click();
  await field(lens, "Name in Overview").fill("Money");
  await button(lens, "Pin to Overview").click();
  await tab(lens, "Overview");
  await expect(field(lens, "Money")).toHaveValue("70,001");
  await drop(lens, plain("b.bin", 786));
  await expect(field(lens, "Money")).toHaveValue("786");
});

test("a lens opens the bytes that it matches, and no others", async ({ lens }) => {
  const fields = [{ id: "money", label: "Money", path: "/$u32@8" }];
  const text = JSON.stringify({ lens: 1, id: "plain", match: { size: 64 }, fields });
  await openFiles(lens, { name: "plain.json", bytes: text }, plain("a.bin", 786));
  await expect(field(lens, "Money")).toHaveValue("786");
  await drop(lens, { name: "b.bin", bytes: Buffer.alloc(65, 0xee) });
  await expect(button(lens, "Open as bytes")).toBeVisible();
  await drop(lens, zip({ "c.bin": plain("", 5).bytes, "d.bin": Buffer.alloc(65, 0xee) }));
  await expect(field(lens, "Money")).toHaveValue("5");
  await drop(lens, zip({ "d.bin": Buffer.alloc(65, 0xee) }));
  await button(lens, "Open as bytes").click();
  await expect(lens.locator(".title")).toContainText(/backup\.zip\s+Plain bytes/);
});

test("a shipped lens opens a cartridge's save, and colours Hex by its layout", async ({ lens }) => {
  await openFiles(lens, fixturePath("layouts/pokemon-red.sav"));
  await select(lens, "/Money");
  await tab(lens, "Hex");
  const byte = (offset) => lens.locator(`.digits [data-offset="${offset}"]`);
  await expect(byte(0x25f3)).toHaveAttribute("title", "Money: 3050");
  await expect(byte(0x25f6)).toHaveClass(/decoded of-text first/);
  await expect(byte(0x25f2)).not.toHaveClass(/decoded/);
  // Only its checksum tells it from another game's save of that size.
  await drop(lens, { name: "other.sav", bytes: Buffer.alloc(32_768, 0xee) });
  await expect(button(lens, "Open as bytes")).toBeVisible();
});
