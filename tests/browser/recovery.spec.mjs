// A damaged save is offered its newest whole copy, under the name that the game wants.
import { fetched, zip } from "./files-support.mjs";
import {
  button,
  download,
  drop,
  expect,
  field,
  fixture,
  open,
  openFiles,
  test,
  type,
} from "./setup.mjs";

const COMMUNITY = fixture("state-of-decay-2/SaveGame_Vanilla_0.sav");
const PROSPECT = fixture("icarus/account/Riverside.json");

const cut = (bytes) => bytes.subarray(0, bytes.length >> 1);
const offer = (lens) => lens.getByRole("region", { name: /^A whole copy/ });

test("a cut prospect is offered the first of its backups that is whole", async ({ page, lens }) => {
  const older = open(PROSPECT);
  older.set("@name", "Older");
  const folder = {
    "Prospects/Riverside.json": cut(PROSPECT),
    "Prospects/Riverside.json.backup": cut(PROSPECT),
    "Prospects/Riverside.json.backup_1": PROSPECT,
    "Prospects/Riverside.json.backup_2": Buffer.from(older.toBytes()),
  };
  await drop(lens, zip(folder));
  await expect(offer(lens)).toContainText(/backup_1.* is whole.*saved on 20.* ago.*damaged one/s);
  await expect(lens.locator("button.slot:visible")).toHaveCount(2);
  const copy = await fetched(page, lens, "Download it as Riverside.json");
  expect(copy).toEqual({ name: "Riverside.json", bytes: PROSPECT });
});

test("a save that is all zeros is offered its .bak, which opens under its name", async ({
  lens,
}) => {
  const name = "SaveGame_Vanilla_0.sav";
  await drop(lens, { name, bytes: Buffer.alloc(3000) }, { name: `${name}.bak`, bytes: COMMUNITY });
  await button(offer(lens), "Open it").click();
  await expect(lens.locator(".title h2")).toHaveText(name);
  await expect(field(lens, "Food")).toHaveValue("25");
});

test("a damaged slot is offered another slot, in the list and when it is open", async ({
  lens,
}) => {
  const progress = fixture("tears-of-the-kingdom/slot_00/progress.sav");
  const zeroed = Buffer.from(progress).fill(0, progress.length >> 1);
  await drop(lens, zip({ "slot_00/progress.sav": zeroed, "slot_01/progress.sav": progress }));
  await expect(offer(lens)).toContainText(/slot_00.*slot_01.*can also load that slot/s);
  await lens.locator("button.slot").filter({ hasText: "Damaged" }).click();
  await expect(lens.locator(".title")).toContainText("progress.sav");
  await expect(offer(lens)).toContainText(/\d differences?/);
});

test("a damaged save that comes alone is offered its kept original", async ({ page, lens }) => {
  const original = { name: "SaveGame_Vanilla_0.sav", bytes: COMMUNITY };
  await openFiles(lens, original);
  await type(lens, "Food", 99);
  const { bytes } = await download(page);
  await button(lens, "Close this save").click();
  await drop(lens, { ...original, bytes: bytes.subarray(0, 20) });
  await expect(offer(lens)).toContainText("The original that Your saves has kept");
  expect(await fetched(page, lens, `Download it as ${original.name}`)).toEqual(original);
});
