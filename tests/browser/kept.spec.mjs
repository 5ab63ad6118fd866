// Edits outlive the tab, originals are kept within limits, and storage never stops an edit.
import { readFileSync } from "node:fs";
import { fetched, readFolder, unzip, zip } from "./files-support.mjs";
import { parseStore } from "./game-pass-parser.mjs";
import { test } from "./host.mjs";
import { dumpKept, seedKept } from "./kept-support.mjs";
import {
  button,
  COMMUNITY,
  DESCRIPTOR,
  download,
  drop,
  expect,
  expectAccessible,
  field,
  fixture,
  fixturePath,
  open,
  openFiles,
  section,
  tab,
  type,
  WORLD,
} from "./setup.mjs";

const NAME = "SaveGame_Vanilla_0.sav";
const ORIGINAL = readFileSync(COMMUNITY);

async function visit(context, site) {
  const page = await context.newPage();
  await page.goto(site);
  return { page, lens: page.locator("save-lens") };
}

const untilKept = (lens) => expect(lens.locator(".title")).toContainText("kept in this browser");

async function edit(lens, label, value) {
  await type(lens, label, value);
  await untilKept(lens);
}

/** As when a phone ends a tab: no handler of the page runs. */
async function kill(page) {
  const session = await page.context().newCDPSession(page);
  session.send("Page.crash").catch(() => {});
  await page.waitForEvent("crash");
  await page.close();
}

/** The fixture's community with some food, as a file of that name. */
function community(name, food) {
  const save = open(ORIGINAL);
  save.set("@food", food);
  return { name, bytes: Buffer.from(save.toBytes()) };
}

async function editAndDownload(page, lens, file, label = "Ammo") {
  await openFiles(lens, file);
  await type(lens, label, 77);
  await expect(lens.locator(".title")).toContainText("edited");
  return download(page);
}

async function yourSaves(lens) {
  await button(lens, "Your saves").click();
  return lens.getByRole("dialog", { name: "Your saves" });
}

async function setLimit(lens, label, value) {
  const dialog = await yourSaves(lens);
  await type(dialog, label, value);
  await button(dialog, "Close").click();
}

const keptNames = async (page) =>
  (await page.evaluate(dumpKept)).originals.map(({ file }) => file.path).sort();

for (const isFull of [false, true]) {
  const store = isFull ? "a store at its limit" : "an empty store";
  test(`edits outlive a killed tab, and the original a restart, in ${store}`, async ({
    playwright,
    launchOptions,
    site,
  }, info) => {
    test.slow();
    const launch = () =>
      playwright.chromium.launchPersistentContext(info.outputPath("profile"), launchOptions);
    let context = await launch();
    let { page, lens } = await visit(context, site);
    if (isFull) {
      await setLimit(lens, "Most originals", 1);
      await editAndDownload(page, lens, community("old.sav", 1));
    }
    await openFiles(lens, COMMUNITY);
    await type(lens, "Food", 99);
    await button(lens, "Reveal the map").click();
    await type(lens, "Ammo", 5);
    await expect(lens.getByRole("tab", { name: "Changes" })).toContainText("3");
    await button(lens, "Undo").click();
    await expect(button(lens, "Redo")).toBeEnabled();
    await untilKept(lens);
    await kill(page);

    ({ page, lens } = await visit(context, site));
    await button(lens, `Resume ${NAME}`).click();
    await expect(button(lens, "Redo")).toBeEnabled();
    await tab(lens, "Changes");
    await expect(lens.locator(".step")).toHaveCount(2);
    const unbroken = open(ORIGINAL);
    unbroken.set("@food", 99);
    unbroken.run("@reveal");
    expect(await download(page)).toEqual({ name: NAME, bytes: Buffer.from(unbroken.toBytes()) });
    await context.close();

    context = await launch();
    ({ page, lens } = await visit(context, site));
    const originals = (await yourSaves(lens)).locator(".card");
    await expect(originals).toHaveText([/State of Decay 2.*saved 20.*Food.*99/s]);
    expect(await fetched(page, originals, "Download")).toEqual({ name: NAME, bytes: ORIGINAL });
    await context.close();
  });
}

test("a world resumes with its descriptor, and both originals are kept", async ({ page, lens }) => {
  await openFiles(lens, WORLD, DESCRIPTOR);
  await section(lens, "Regions");
  await edit(lens, "Name, row 1", "A much longer name");
  const both = async () => [
    await fetched(page, lens, "Download"),
    await fetched(page, lens, "Download saveGame_0_descr.sav"),
  ];
  const unbroken = await both();
  await page.reload();
  await button(lens, "Resume saveGame_0.sav").click();
  expect(await both()).toEqual(unbroken);
  await button(lens, "Done").click();
  const kept = await fetched(page, await yourSaves(lens), "Download saveGame_0_descr.sav");
  expect(kept.bytes).toEqual(readFileSync(DESCRIPTOR));
});

test("a Game Pass store resumes with the edits of all its files", async ({ context, site }) => {
  let { page, lens } = await visit(context, site);
  await drop(lens, zip(readFolder(fixturePath("game-pass/state-of-decay-2"))));
  await lens.getByRole("button", { name: /Vanilla_0/ }).click();
  await edit(lens, "Food", 99);
  await button(lens, "Files").click();
  await lens.getByRole("button", { name: /SaveUser/ }).click();
  await type(lens, "Prestige", 7);
  await untilKept(lens);
  await page.close();

  ({ page, lens } = await visit(context, site));
  await expect(lens.locator(".resume")).toContainText("and 1 other file");
  await button(lens, "Resume SaveUser.sav").click();
  const { blobs } = parseStore(unzip((await fetched(page, lens, "Download")).bytes));
  const saveOf = (name) => open(blobs.find((blob) => blob.name.includes(name)).bytes);
  expect([saveOf("Vanilla").get("@food"), saveOf("User").get("@prestige")]).toEqual([99, 7]);
  await expect(lens.getByRole("dialog")).toContainText("If you have played since");
  expect(await keptNames(page)).toEqual([NAME, "SaveUser.sav"]);
});

test("a folder that is too large to keep still resumes its edited files", async ({
  page,
  lens,
}) => {
  await setLimit(lens, "Most MB", 1);
  const film = { name: "film.bin", bytes: Buffer.alloc(1_100_000, "x") };
  await drop(lens, community("one.sav", 1), community("two.sav", 2), film);
  for (const name of ["one.sav", "two.sav"]) {
    await lens.getByRole("button", { name }).click();
    await expect(lens.locator(".title")).toContainText(name);
    await edit(lens, "Ammo", 77);
    await button(lens, "Files").click();
  }
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await button(lens, "Resume two.sav").click();
  await button(lens, "Files").click();
  await lens.getByRole("button", { name: /^one.sav/ }).click();
  await expect(field(lens, "Food")).toHaveValue("1");
  await expect(field(lens, "Ammo")).toHaveValue("77");
});

test("edits that are discarded, or downloaded and closed, are not offered", async ({
  page,
  lens,
}) => {
  await openFiles(lens, COMMUNITY);
  await edit(lens, "Food", 99);
  await button(lens, "Close this save").click();
  await button(lens, "Discard edits").click();
  await expect.poll(() => page.evaluate(dumpKept)).toMatchObject({ sessions: [], originals: [] });
  expect((await page.evaluate(dumpKept)).files).toEqual({});
  await editAndDownload(page, lens, COMMUNITY);
  await button(lens, "Close this save").click();
  await expect.poll(async () => (await page.evaluate(dumpKept)).sessions).toEqual([]);
  expect(await keptNames(page)).toEqual([NAME]);
});

test("two tabs keep their own edits, even of one resumed save", async ({ context, site }) => {
  const first = await visit(context, site);
  await openFiles(first.lens, COMMUNITY);
  await edit(first.lens, "Food", 11);
  const second = await visit(context, site);
  await expect(second.lens.locator(".resume")).toContainText("open in another tab");
  await button(second.lens, `Resume ${NAME}`).click();
  for (const [{ page, lens }, ammo] of [
    [second, 22],
    [first, 33],
  ]) {
    await type(lens, "Ammo", ammo);
    await expect(lens.getByRole("tab", { name: "Changes" })).toContainText("2");
    await download(page);
  }
  await expect.poll(async () => (await first.page.evaluate(dumpKept)).sessions).toHaveLength(2);
  const { sessions, originals, files } = await first.page.evaluate(dumpKept);
  const typed = sessions.map(({ copies }) => copies[0].log.at(-1).args[1].value);
  expect(typed.sort()).toEqual(["22", "33"]);
  expect(originals.map(({ edits }) => edits.length)).toEqual([2]);
  const stored = Object.values(files).filter((file) => file === ORIGINAL.toString("base64"));
  expect(stored).toHaveLength(1);
});

test("the oldest original goes first, and a game's only one only if the user agrees", async ({
  page,
  lens,
}) => {
  test.slow();
  await setLimit(lens, "Most originals", 3);
  await editAndDownload(page, lens, WORLD, "Treasury");
  for (const food of [1, 2, 3]) await editAndDownload(page, lens, community(`${food}.sav`, food));
  expect(await keptNames(page)).toEqual(["2.sav", "3.sav", "saveGame_0.sav"]);

  await setLimit(lens, "Most originals", 1);
  await openFiles(lens, community("4.sav", 4));
  await edit(lens, "Ammo", 77);
  await fetched(page, lens, "Download");
  await expect(lens.getByRole("alert")).toContainText("would forget saveGame_0.sav (Manor Lords)");
  expect(await keptNames(page)).toEqual(["2.sav", "3.sav", "saveGame_0.sav"]);
  await button(lens, "Forget that, and keep this one").click();
  await expect(lens.getByRole("dialog")).toContainText("The original is kept");
  expect(await keptNames(page)).toEqual(["4.sav"]);
});

const OBSTACLES = {
  "storage is full": async (page, site) => {
    const session = await page.context().newCDPSession(page);
    const { origin } = new URL(site);
    await session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  },
  "would not store them": (page) =>
    page.addInitScript(() => {
      IDBFactory.prototype.open = IDBFactory.prototype.databases = () => {
        throw new DOMException("The user denied permission.", "SecurityError");
      };
    }),
};

for (const [cause, obstruct] of Object.entries(OBSTACLES)) {
  test.describe(() => {
    test.use({ serviceWorkers: "block" });
    test(`"${cause}" is said once, and stops no edit or download`, async ({ page, site }) => {
      await obstruct(page, site);
      await page.goto(site);
      const lens = page.locator("save-lens");
      await openFiles(lens, COMMUNITY);
      await type(lens, "Food", 99);
      await expect(lens.getByRole("alert")).toContainText(cause);
      await expect(lens.locator(".title")).not.toContainText("kept");
      await button(lens, "Dismiss").click();
      await type(lens, "Ammo", 77);
      const saved = open((await fetched(page, lens, "Download")).bytes);
      expect([saved.get("@food"), saved.get("@ammo")]).toEqual([99, 77]);
      await expect(lens.getByRole("dialog")).not.toContainText("is kept");
      await expect(lens.getByRole("alert")).toHaveCount(0);
    });
  });
}

test("a store that never answers holds up no edit or download", async ({ page, lens }) => {
  await page.evaluate(() => {
    crypto.subtle.digest = () => new Promise(() => {});
  });
  expect(open((await editAndDownload(page, lens, COMMUNITY)).bytes).get("@ammo")).toBe(77);
});

test("keeping can be switched off, and all of it wiped", async ({ page, lens }) => {
  await expect(lens).toContainText("Up to 30 originals and 300 MB");
  await editAndDownload(page, lens, COMMUNITY);
  const dialog = await yourSaves(lens);
  await dialog.getByRole("checkbox").uncheck();
  await button(dialog, "Forget everything").click();
  await button(dialog, "Forget for good").click();
  await expect(dialog).toContainText("None is kept");
  await page.reload();
  await expect(lens.getByRole("checkbox")).not.toBeChecked();
  await editAndDownload(page, lens, COMMUNITY);
  expect(await page.evaluate(dumpKept)).toBeNull();
});

test("a tab stops saying that its edits are kept once another has wiped them", async ({
  context,
  site,
}) => {
  const { lens } = await visit(context, site);
  await openFiles(lens, COMMUNITY);
  await edit(lens, "Food", 99);
  const dialog = await yourSaves((await visit(context, site)).lens);
  await button(dialog, "Forget everything").click();
  await button(dialog, "Forget for good").click();
  await expect(lens.locator(".title")).not.toContainText("kept in this browser");
  await edit(lens, "Food", 98);
});

test("an original is compared, opened and forgotten, and its edits are done again", async ({
  page,
  lens,
}) => {
  await editAndDownload(page, lens, COMMUNITY);
  await openFiles(lens, community("today.sav", 3));
  const dialog = await yourSaves(lens);
  const wide = page.viewportSize();
  await page.setViewportSize({ width: 360, height: 740 });
  await expectAccessible(page, lens);
  await page.setViewportSize(wide);
  await button(dialog, "Compare").click();
  await expect(lens.getByRole("status")).toContainText("1 difference");

  await button(await yourSaves(lens), "Do it again").click();
  await expect(lens.locator(".patch")).toContainText(/Nothing has been changed yet.*Ammo.*77/s);
  await lens.locator(".patch .primary").click();
  await expect(lens.locator(".title")).toContainText("edited");
  const today = open((await download(page)).bytes);
  expect([today.get("@food"), today.get("@ammo")]).toEqual([3, 77]);

  await button(field(await yourSaves(lens), NAME), "Open").click();
  await expect(lens.locator(".title")).toContainText(NAME);
  expect((await download(page)).bytes).toEqual(ORIGINAL);
  await button(field(await yourSaves(lens), NAME), "Forget").click();
  await button(dialog, "Forget for good").click();
  await expect.poll(() => keptNames(page)).toEqual(["today.sav"]);
});

test("the widget keeps nothing without `remember`, or before the reader agrees", async ({
  page,
  host,
}) => {
  const lens = page.locator("save-lens");
  const stored = async () => [
    await page.evaluate(dumpKept),
    await page.evaluate(() => localStorage.length),
  ];
  for (const attribute of ["", "remember"]) {
    await host(`<save-lens ${attribute}></save-lens>`);
    await editAndDownload(page, lens, COMMUNITY);
    expect(await stored()).toEqual([null, 0]);
    await expect(button(lens, "Keep them")).toHaveCount(attribute ? 1 : 0);
  }
  await button(lens, "Keep them").click();
  await edit(lens, "Food", 99);
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await expect(button(lens, `Resume ${NAME}`)).toBeVisible();
  await button(await yourSaves(lens), "Forget everything").click();
  await button(lens, "Forget for good").click();
  await expect.poll(stored).toEqual([null, 0]);
});

test.describe("the layout of version 1", () => {
  const path = new URL("../documents/kept-saves-version-1.json", import.meta.url);
  const stored = () => JSON.parse(readFileSync(path, "utf8"));

  async function seed(page, kept) {
    await page.evaluate(seedKept, kept);
    await page.reload();
  }

  test("resumes, and gives its original and its edits", async ({ page, lens }) => {
    const kept = stored();
    await seed(page, kept);
    await button(lens, "Resume two.sav").click();
    await expect(field(lens, "Ammo")).toHaveValue("55");
    await expect(button(lens, "Redo")).toBeEnabled();
    const dialog = await yourSaves(lens);
    const original = await fetched(page, dialog, "Download");
    expect(original.name).toBe("one.sav");
    expect(original.bytes.toString("base64")).toBe(kept.files[kept.originals[0].file.hash]);
    await button(dialog, "Do it again").click();
    await lens.locator(".patch .primary").click();
    await expect(field(lens, "Food")).toHaveValue("99");
    await button(lens, "Files").click();
    await lens.getByRole("button", { name: /^one.sav/ }).click();
    await expect(lens.locator(".title")).toContainText("one.sav");
    await expect(field(lens, "Food")).toHaveValue("99");
  });

  test("keeps the edits before one that is now refused, and loses none", async ({ page, lens }) => {
    const kept = stored();
    const { log } = kept.sessions[0].copies.at(-1);
    log.push({ name: "set", args: [{ value: "@gone" }, { value: 1 }], companion: null }, log[0]);
    await seed(page, kept);
    await button(lens, "Resume two.sav").click();
    await expect(lens.getByRole("alert")).toContainText(/last \d edits could not be made.*@gone/s);
    await expect(field(lens, "Ammo")).toHaveValue("55");
    await untilKept(lens);
    expect((await page.evaluate(dumpKept)).sessions).toContainEqual(kept.sessions[0]);
  });
});

test("a released name list is still attached", async ({ page, lens }) => {
  await page.evaluate(
    (text) => {
      const opening = indexedDB.open("savelens", 1);
      opening.onupgradeneeded = () =>
        opening.result
          .createObjectStore("name-lists", { keyPath: "path" })
          .put({ path: "names.txt", blob: new Blob([text]), modified: 0 });
      return new Promise((resolve) => opening.addEventListener("success", resolve));
    },
    `${fixture("companions/names.txt")}`,
  );
  await openFiles(lens, fixturePath("tears-of-the-kingdom/progress.sav"));
  await tab(lens, "Tree");
  await expect(button(lens, "Forget lists")).toBeVisible();
});
