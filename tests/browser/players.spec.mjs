// What a player does: find a save, change it safely, and take it home.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { crc32, deflateRawSync } from "node:zlib";
import { games } from "../../pkg/dist/index.js";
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
  pick,
  tab,
  test,
  type,
  WORLD,
} from "./setup.mjs";

/** Every other file is stored, not deflated. `alter` may change the fields of each header. */
function zip(files, alter = (fields) => fields) {
  const [parts, directory] = [[], []];
  const words = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
  for (const [index, [name, bytes]] of Object.entries(files).entries()) {
    const data = index % 2 ? bytes : deflateRawSync(bytes);
    const fields = alter({ method: index % 2 ? 0 : 8, crc: crc32(bytes), size: bytes.length });
    const common = words(
      fields.method << 16,
      0x58210000,
      fields.crc,
      data.length,
      fields.size,
      name.length,
    );
    directory.push(
      words(0x02014b50, 20),
      common,
      Buffer.alloc(10),
      words(Buffer.concat(parts).length),
      Buffer.from(name),
    );
    parts.push(words(0x04034b50), Buffer.of(20, 0), common, Buffer.from(name), data);
  }
  const [body, list] = [Buffer.concat(parts), Buffer.concat(directory)];
  return {
    name: "backup.zip",
    bytes: Buffer.concat([
      body,
      list,
      words(0x06054b50, 0, Object.keys(files).length * 0x10001, list.length, body.length),
      Buffer.alloc(2),
    ]),
  };
}

function slots() {
  const caption = (hour) => {
    const save = open(fixture("tears-of-the-kingdom/caption.sav"));
    save.set("/CaptionData.Date.Hour", hour);
    return Buffer.from(save.toBytes());
  };
  const progress = fixture("tears-of-the-kingdom/progress.sav");
  return {
    "slot_00/progress.sav": progress,
    "slot_00/caption.sav": caption(9),
    "slot_01/caption.sav": caption(21),
    "slot_01/progress.sav": progress,
    "names.txt": fixture("companions/names.txt"),
  };
}

async function expectSlots(lens) {
  const newest = lens.locator(".slot").first();
  await expect(newest).toContainText(
    /slot_01\/progress\.sav.*Tears of the Kingdom.*Newest.*2025-12-14 21:30/s,
  );
  await expect(newest.locator("img")).toHaveJSProperty("naturalWidth", 256);
  await newest.click();
  await expect(lens).toContainText("Hidden koroks");
  await button(lens, "Files").click();
  await expect(lens.locator(".slot")).toHaveCount(4);
}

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
  await expect(line(lens, "/SlotName")).toBeVisible();
});

test("a zip lists its slots, newest first, with companions attached", async ({ lens }) => {
  await drop(lens, zip(slots()));
  await expectSlots(lens);
});

test("a folder does too", async ({ page, lens }, info) => {
  for (const [name, bytes] of Object.entries(slots())) {
    mkdirSync(dirname(info.outputPath("saves", name)), { recursive: true });
    writeFileSync(info.outputPath("saves", name), bytes);
  }
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [info.outputPath("saves")], dragOperationsMask: 1 };
  await expect(button(lens, "Choose a folder")).toBeVisible();
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, x: 600, y: 250, data });
  await expectSlots(lens);
});

test("a zip is held to the limits, its sizes and its checksums", async ({ lens }) => {
  const files = {
    "a.sav": fixture("unreal/ue4.sav"),
    "b.sav": fixture("unreal/ue5.sav"),
    "c.sav": fixture("unreal/ue5.sav"),
  };
  const cases = [
    [{ size: 2 ** 30 }, "512 MiB"],
    [{ size: 2 ** 29 }, "1 GiB"],
    [{ size: 9 }, "damaged"],
    [{ method: 14 }, "method 14"],
    [{ crc: 1 }, "damaged"],
  ];
  for (const [fields, message] of cases) {
    await drop(
      lens,
      zip(files, (usual) => ({ ...usual, ...fields })),
    );
    await expect(lens.getByRole("alert")).toContainText(message);
  }
});

test("a value past the usual limit warns, and one past its type is refused", async ({ lens }) => {
  await openFiles(lens, WORLD, DESCRIPTOR);
  await type(lens, "Day of the year", 400);
  await expect(lens.getByRole("alert")).toContainText("usually from 0 to 365");
  await type(lens, "Day of the year", 2 ** 31);
  await expect(lens.getByRole("alert")).toContainText("to 2147483647");
  await field(lens, "Day of the year").press("Escape");
  await expect(field(lens, "Day of the year")).toHaveValue("400");
  await button(lens, "Show Treasury in the tree").click();
  await expect(line(lens, "/savedLords/1/treasury")).toHaveAttribute("aria-selected", "true");
});

test("a table sorts, filters and edits in place", async ({ page, lens }) => {
  await openFiles(lens, WORLD, DESCRIPTOR);
  const rows = lens.locator("tbody tr");
  await button(lens, "Wealth").click();
  await lens.getByRole("button", { name: /^Wealth/ }).click();
  await expect(rows.first().getByRole("textbox").first()).toHaveValue("Mühlbach");
  await lens.getByLabel("Filter Regions").fill("baron");
  await expect(rows).toHaveCount(1);
  await type(lens, "Wealth, row 1", 777);
  const [saved] = await downloads(page, () => button(lens, "Download").click(), 2);
  expect(differences(WORLD, saved)).toEqual(["/savedRegions/0/regionalWealth"]);
});

test("actions and pictures work", async ({ lens }) => {
  await openFiles(lens, fixturePath("tears-of-the-kingdom/caption.sav"));
  await expect(lens.getByRole("img", { name: "The picture in the load menu" })).toHaveJSProperty(
    "naturalHeight",
    144,
  );
  await openFiles(lens, COMMUNITY);
  await button(lens, "Cure everyone").click();
  await expect(field(lens, "Plague, row 2")).toHaveValue("0");
  await button(lens, "Undo").click();
  await expect(field(lens, "Plague, row 2")).toHaveValue("80");
  await openFiles(lens, fixturePath("tears-of-the-kingdom/progress.sav"));
  await button(lens, "Remove row 1").click();
  await type(lens, "Its id in the game, spelt like those in the table", "Weapon_Sword_001");
  await expect(field(lens, "Item, row 3")).toHaveValue("Weapon_Sword_001");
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
    () => lens.getByLabel("Roads").uncheck(),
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
  await expect(lens.getByLabel("Path in the depths")).toBeChecked();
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
