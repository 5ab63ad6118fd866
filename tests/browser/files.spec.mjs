// Files in and out: zips, folders, slots, and files that belong together.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { unpack } from "../../pkg/dist/index.js";
import { blocks } from "../support/docs.mjs";
import { hold } from "../support/slow-worker.mjs";
import {
  DEFLATE64,
  dropFolder,
  fetched,
  readFolder,
  STORED,
  unzip,
  writeFolder,
  zip,
} from "./files-support.mjs";
import { test } from "./host.mjs";
import {
  button,
  COMMUNITY,
  DESCRIPTOR,
  download,
  downloads,
  drop,
  expect,
  field,
  fixture,
  fixturePath,
  open,
  openFiles,
  pick,
  select,
  type,
  WORLD,
} from "./setup.mjs";

const SAVE = fixture("unreal/ue5.sav");
const NOTES = Buffer.from("Dear diary, hello.");

function slots() {
  const ofSlot = (name) => fixture(`tears-of-the-kingdom/slot_00/${name}.sav`);
  const caption = (date) => {
    const save = open(ofSlot("caption"));
    for (const [part, value] of Object.entries(date)) save.set(`/CaptionData.Date.${part}`, value);
    return Buffer.from(save.toBytes());
  };
  const progress = ofSlot("progress");
  return {
    "slot_00/progress.sav": progress,
    "slot_00/caption.sav": caption({ Year: 2025, Month: 12, Day: 14, Hour: 9, Minute: 30 }),
    "slot_01/caption.sav": caption({ Year: 2025, Month: 12, Day: 14, Hour: 21, Minute: 30 }),
    "slot_01/progress.sav": progress,
    "slot_01/footprint.sav": ofSlot("footprint"),
    "slot_02/caption.sav": caption({ Year: 1970, Month: 1, Day: 1 }),
    "slot_02/progress.sav": progress,
    "names.txt": fixture("companions/names.txt"),
  };
}

async function expectSlots(page, lens) {
  const rows = lens.locator(".slot:visible");
  await expect(rows).toHaveText([
    /slot_01 · Lookout Landing.*Tears of the Kingdom.*Newest\s+2025-12-14 21:30/s,
    /slot_00 · .*2025-12-14 09:30/s,
    /slot_02 · .*No date/s,
  ]);
  await expect(lens.getByText("Newest")).toHaveCount(1);
  await expect(rows.first().locator("img")).toHaveJSProperty("naturalWidth", 256);
  await rows.first().click();
  await expect(lens.locator(".title")).toContainText("slot_01/progress.sav");
  await lens.getByRole("tab", { name: "Map" }).click();
  await expect(lens.getByRole("checkbox", { name: "Path on the surface" })).toBeAttached();
  expect((await fetched(page, lens, "Download")).name).toBe("progress.sav");
  await expect(lens.getByRole("dialog")).toContainText("It came from slot_01");
  await button(lens.getByRole("dialog"), "Done").click();
  await button(lens, "Files").click();
  await lens.getByText("4 other files").click();
  await expect(rows).toHaveCount(7);
}

test("a zip lists its slots, newest first, with companions attached", async ({ page, lens }) => {
  await drop(lens, zip(slots()));
  await expectSlots(page, lens);
});

test("a folder does too", async ({ page, lens }, info) => {
  await dropFolder(page, writeFolder(info.outputPath("saves"), slots()));
  await expectSlots(page, lens);
});

test("ZIP64, Deflate64 and a name in an old code page are read", async ({ page, lens }) => {
  const rawName = Buffer.from("M\x81ller.sav", "latin1");
  const zips = {
    "large.sav": zip({ "large.sav": SAVE }, { isZip64: true }),
    "wide.sav": zip({ "wide.sav": { bytes: SAVE, method: DEFLATE64 } }),
    "Müller.sav": zip({ old: { bytes: SAVE, flags: 0, rawName } }),
  };
  for (const [name, file] of Object.entries(zips)) {
    await openFiles(lens, file);
    expect(await download(page)).toEqual({ name, bytes: SAVE });
  }
});

test("a zip whose folders end in a backslash gives its store", async ({ lens }) => {
  const files = { "wgs\\": Buffer.of(), "wgs\\store\\": Buffer.of() };
  for (const [path, bytes] of Object.entries(readFolder(fixturePath("game-pass/manor-lords")))) {
    const name = `wgs/store/${path}`.replaceAll("/", "\\");
    Object.assign(files, { [name.replace(/[^\\]*$/, "")]: Buffer.of(), [name]: bytes });
  }
  await drop(lens, zip(files));
  await expect(lens.getByRole("heading", { name: "Manor Lords" })).toBeVisible();
  await expect(lens).not.toContainText("not opened");
});

test("Brotherhood's OPTIONS is listed in plain sight", async ({ lens }) => {
  const names = ["ACBROTHERHOODSAVEGAME0.SAV", "OPTIONS"];
  await drop(lens, ...names.map((name) => fixturePath(`brotherhood/${name}`)));
  await lens.locator(".slot:visible").filter({ hasText: "OPTIONS" }).click();
  await expect(lens.locator(".title")).toContainText("OPTIONS");
});

test("a profile beside the save that opens is pointed to", async ({ lens }) => {
  await openFiles(lens, COMMUNITY, fixturePath("state-of-decay-2/SaveUser.sav"));
  await expect(lens.getByRole("status")).toContainText("You can also open SaveUser.sav");
  await button(lens, "Show the files").click();
  await lens.locator(".slot:visible").filter({ hasText: "SaveUser.sav" }).click();
  await expect(lens.locator(".title")).toContainText("SaveUser.sav");
});

test("a bad member is listed with its cause, and the save beside it opens", async ({ lens }) => {
  const members = {
    "checksum is wrong": { method: STORED, crc: 1 },
    bzip2: { method: 12 },
    encrypted: { flags: 1 },
    "512 MiB": { size: 2 ** 29 + 1 },
    "damaged in the zip": { size: 9 },
  };
  for (const [cause, fields] of Object.entries(members)) {
    await openFiles(lens, zip({ "notes.txt": { bytes: NOTES, ...fields }, "good.sav": SAVE }));
    await expect(lens.locator(".title")).toContainText("good.sav");
    await expect(lens.getByRole("alert")).toContainText(new RegExp(`notes.txt: .*${cause}`));
  }
});

test("a zip that is empty, cut off, damaged or too large says so", async ({ lens }) => {
  const huge = { bytes: SAVE, size: 2 ** 29 };
  const whole = zip({ "a.sav": SAVE });
  const zips = {
    "zip is empty": zip({}),
    "cut off": { ...whole, bytes: whole.bytes.subarray(0, -30) },
    damaged: zip({ "a.sav": { bytes: SAVE, crc: 1 } }),
    "1 GiB": zip({ "a.sav": huge, "b.sav": huge, "c.sav": huge }),
  };
  for (const [message, file] of Object.entries(zips)) {
    await drop(lens, file);
    await expect(lens.getByRole("alert")).toContainText(message);
  }
});

test("no name from a zip leads out of the zip that we write", async ({ page, lens }) => {
  const store = readFolder(fixturePath("game-pass/state-of-decay-2"));
  await drop(lens, zip({ ...store, "../../up.txt": NOTES, "C:\\root.txt": NOTES, "/top": NOTES }));
  await lens.getByRole("button", { name: /Vanilla_0/ }).click();
  await type(lens, "Food", 99);
  const paths = Object.keys(unzip((await fetched(page, lens, "Download")).bytes));
  expect(paths).toEqual(expect.arrayContaining(["_/_/up.txt", "C_/root.txt", "top"]));
});

test("a file that has become unreadable is listed, and stops nothing", async ({
  page,
  lens,
}, info) => {
  const files = { "a.sav": SAVE, "b.sav": SAVE, "locked.sav": SAVE };
  const folder = writeFolder(info.outputPath("saves"), files);
  const lift = await hold(page, "listSaves");
  await dropFolder(page, folder);
  await page.waitForFunction(() => window.hold.isMet);
  rmSync(join(folder, "locked.sav"));
  await lift();
  await expect(lens.locator(".slot")).toHaveCount(2);
  await expect(lens.getByText(/locked\.sav.*could not be read/)).toBeVisible();
});

test("a file that nothing reads opens as bytes, and resumes as such", async ({ page, lens }) => {
  const bytes = Buffer.alloc(64, 7);
  const patch = JSON.stringify([{ op: "replace", path: "/$u32@8", value: 4242 }]);
  await drop(lens, { name: "own.dat", bytes });
  await button(lens, "Open as bytes").click();
  await expect(lens.locator(".title")).toContainText("Plain bytes");
  await drop(lens, { name: "fix.json", bytes: patch });
  await button(lens, "Apply the fix").click();
  await expect(lens.locator(".title")).toContainText("kept in this browser");
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await button(lens, "Resume own.dat").click();
  await button(lens, "Download").click();
  await expect(lens.getByRole("dialog")).toContainText(/check/i);
  bytes.writeUInt32LE(4242, 8);
  expect(await fetched(page, lens, "Download anyway")).toEqual({ name: "own.dat", bytes });
});

test("an empty folder gets a message", async ({ page, lens }, info) => {
  await dropFolder(page, writeFolder(info.outputPath("empty"), {}));
  await expect(lens.getByRole("alert")).toContainText("The folder is empty");
});

test("a second file is owed until it is fetched, under the name it came with", async ({
  page,
  lens,
}) => {
  const renamed = { name: "my descriptor.sav", bytes: readFileSync(DESCRIPTOR) };
  await openFiles(lens, WORLD, renamed);
  await type(lens, "Treasury", 1);
  expect((await fetched(page, lens, "Download")).name).toBe("saveGame_0.sav");
  await expect(lens.getByRole("dialog", { name: "One more file to download" })).toBeVisible();
  await button(lens, "Done").click();
  await expect(lens.getByRole("alert")).toContainText(`${renamed.name} has not been downloaded`);
  expect(await lens.evaluate((element) => element.unsaved)).toBe(true);

  await fetched(page, lens, "Download");
  await expect(button(lens, `Download ${renamed.name}`)).toBeFocused();
  const [descriptor] = await downloads(page, () => page.keyboard.press("Enter"));
  expect(descriptor.name).toBe(renamed.name);
  await expect(lens.getByRole("dialog", { name: "Your save is ready" })).toBeVisible();
  expect(await lens.evaluate((element) => element.unsaved)).toBe(false);
  await expect(lens.getByRole("alert")).toHaveCount(0);

  await page.setViewportSize({ width: 800, height: 400 });
  expect((await fetched(page, lens, "Download the original")).bytes).toEqual(readFileSync(WORLD));
  await expect(button(lens, `Download ${renamed.name}`)).toBeFocused();
  await expect(button(lens, `Download ${renamed.name}`)).toBeInViewport({ ratio: 1 });
  expect(await fetched(page, lens, `Download ${renamed.name}`)).toEqual(renamed);
});

test("a payload that another tool has changed is imported as one step", async ({ page, lens }) => {
  await openFiles(lens, COMMUNITY);
  const changed = open(readFileSync(COMMUNITY));
  changed.set("@food", 77);
  const importPayload = async (bytes) => {
    await button(lens, "Export").click();
    await pick(page, button(lens, "Import a payload"), { name: "payload.bin", bytes });
  };
  await importPayload(NOTES);
  await expect(lens.getByRole("alert")).toContainText("Nothing was changed");
  await importPayload(changed.payload());
  await expect(field(lens, "Food")).toHaveValue("77");
  expect(unpack((await download(page)).bytes)).toEqual(changed.payload());
  await button(lens, "Undo").click();
  await expect(field(lens, "Food")).toHaveValue("25");
});

test("the download says which problems are new", async ({ page, lens }) => {
  const path = "/CommunitySave/LastPlayedSurvivorID";
  const community = fixturePath("state-of-decay-2/full/SaveGame_Vanilla_0.sav");
  const broken = open(readFileSync(community));
  broken.set(path, 4242);
  const [problem] = broken.problems().filter(({ isNew }) => isNew);
  await openFiles(lens, community);
  await select(lens, path);
  await type(lens, "Value", 4242);
  await button(lens, "Download").click();
  const dialog = lens.getByRole("dialog");
  await expect(dialog).toContainText("Your edits have caused 1 new problem");
  await expect(dialog.getByText(problem.message)).toHaveCount(1);
  const saved = await fetched(page, lens, "Download anyway");
  await button(lens, "Done").click();

  await openFiles(lens, saved);
  await type(lens, "Food", 99);
  await fetched(page, lens, "Download");
  await expect(dialog).toContainText(/already had \d+ problems? when you opened it/);
  await expect(dialog).not.toContainText("new problem");
});

test("a GameDataList that waits for its dictionary is handed over once", async ({ page, lens }) => {
  await openFiles(lens, fixturePath("tears-of-the-kingdom/progress.sav"));
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    window.attached = 0;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.argumentList?.some(({ value }) => value?.name === "attach")) window.attached += 1;
      post.call(this, message, ...rest);
    };
  });
  const names = ["GameDataList.byml.zs", "ZsDic.pack.zs"];
  await drop(lens, ...names.map((name) => fixturePath(`companions/${name}`)));
  await expect(lens).toContainText("describes 7 flags");
  await expect(lens.getByRole("progressbar", { name: "Opening" })).toHaveCount(0);
  expect(await page.evaluate(() => window.attached)).toBe(2);
});

test.describe("with no service worker", () => {
  test.use({ serviceWorkers: "block" });

  test("the zip library is fetched for the first zip, and again if that failed", async ({
    page,
    context,
    site,
  }) => {
    let requests = 0;
    await context.route(/savelens-zip\.js/, (route) => {
      requests += 1;
      return requests === 1 ? route.abort() : route.continue();
    });
    await page.goto(site);
    const lens = page.locator("save-lens");
    await openFiles(lens, WORLD, DESCRIPTOR);
    expect(requests).toBe(0);
    await drop(lens, zip({ "a.sav": SAVE }));
    await expect(lens.getByRole("alert")).toContainText("Savelens did not load");
    await openFiles(lens, zip({ "a.sav": SAVE }));
    expect(requests).toBe(2);
  });

  for (const part of ["savelens_bg.wasm", "savelens-views.js", "savelens-worker.js", "data/"]) {
    test(`"Try again" opens the save after ${part} has failed`, async ({ page, context, site }) => {
      await context.route(new RegExp(part), (route) => route.abort());
      await page.goto(site);
      const lens = page.locator("save-lens");
      await drop(lens, COMMUNITY);
      await expect(lens.getByRole("alert")).toContainText("Savelens did not load");
      await context.unrouteAll();
      await button(lens, "Try again").click();
      await expect(field(lens, "Food")).toHaveValue("25");
    });
  }

  for (const [what, response] of Object.entries({
    missing: { status: 404, body: "Not found" },
    "a web page": { contentType: "text/html", body: "<!doctype html>" },
    "cut off": { contentType: "application/wasm", body: Buffer.from("\0asm\x01\0\0\0\x01\x7f") },
  })) {
    test(`a module that is ${what} is not blamed on the save`, async ({ page, context, site }) => {
      await context.route(/\.wasm/, (route) => route.fulfill(response));
      await page.goto(site);
      const lens = page.locator("save-lens");
      await drop(lens, WORLD);
      const alert = lens.getByRole("alert");
      await expect(alert).toContainText(/Savelens did not load.*Nothing is wrong with your file/s);
      await expect(alert).not.toContainText("saveGame_0");
      await context.unrouteAll();
      await openFiles(lens, WORLD);
    });
  }
});

test("a zip is read from a CDN, under the embedding guide's policy", async ({ page, host }) => {
  const [policy] = blocks("docs/embedding.md", "csp");
  const meta = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; ${policy}">`;
  await host(blocks("docs/embedding.md", "html")[0], { script: meta });
  const lens = page.locator("save-lens");
  await drop(lens, zip({ "wide.sav": { bytes: SAVE, method: DEFLATE64 } }));
  await expect(lens.locator(".title")).toContainText("wide.sav");
});
