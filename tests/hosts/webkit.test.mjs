// Files in and out in WebKit, the engine of Safari and of every browser on an iPhone.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { siteDir } from "../../scripts/lib/build.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { readFolder, unzip, zip } from "../browser/files-support.mjs";
import { parseStore } from "../browser/game-pass-parser.mjs";
import { fixture, fixturePath } from "../support/files.mjs";
import { drop } from "../support/page.mjs";
import { assertOnlyGoldChanged, SAVE } from "./setup.mjs";
import { startWebKit } from "./webkit-driver.mjs";

// The setup has built this by now.
const { open, unpack } = await import("../../pkg/dist/index.js");

const WORLD = "manor-lords/saveGame_0.sav";
const DESCRIPTOR = "manor-lords/saveGame_0_descr.sav";

test("saves are dropped, edited and downloaded in WebKit", {
  timeout: 300_000,
}, async (context) => {
  const server = await serve({ "/": siteDir });
  context.after(server.close);
  const { downloads, evaluate, find, goto, lens, until } = await startWebKit(context);
  await goto(server.url);

  const isUnsaved = () => evaluate(() => document.querySelector("save-lens").unsaved);
  const click = async (selector, text) => (await find(selector, text)).click();
  const edit = async (label, value) => {
    await (await find(`[aria-label="${label}"]`)).replaceText(value);
    await until(isUnsaved);
    await click(".bar button", "Download");
  };
  /** Waits for a download, and takes it out of the folder. */
  const arrived = async (name) => {
    const file = join(downloads, basename(name));
    await until(() => existsSync(file) && statSync(file).size > 0, name);
    const bytes = readFileSync(file);
    rmSync(file);
    return bytes;
  };

  await context.test("one file", async () => {
    await drop(lens, fixturePath(SAVE));
    await edit("Gold", "4242");
    assertOnlyGoldChanged(await arrived(SAVE), 4242);
    await click("dialog button", "Done");
  });

  await context.test("a world and its descriptor, edited and as they were", async () => {
    await drop(lens, fixturePath(WORLD), fixturePath(DESCRIPTOR));
    await click("nav button", "Regions");
    await edit("Name, row 1", "a much longer name");
    const world = await arrived(WORLD);
    assert.equal(open(world).get("@regions/0/name"), "a much longer name");
    assert.equal(await isUnsaved(), true);
    await click(".owed button");
    assert.equal(open(await arrived(DESCRIPTOR)).get("/UncompressedSize"), unpack(world).length);
    assert.equal(await isUnsaved(), false);

    await click("dialog button", "Download the original");
    assert.deepEqual(await arrived(WORLD), fixture(WORLD));
    await click(".owed button");
    assert.deepEqual(await arrived(DESCRIPTOR), fixture(DESCRIPTOR));
    await click("dialog button", "Done");
  });

  await context.test("a Game Pass store, from a zip and into one", async () => {
    await drop(lens, zip(readFolder(fixturePath("game-pass/state-of-decay-2"))));
    await click("button.slot", "Vanilla_0");
    await edit("Food", "99");
    const { blobs } = parseStore(unzip(await arrived("State of Decay 2 store, edited.zip")));
    assert.equal(open(blobs[0].bytes).get("@food"), 99);
    assert.deepEqual(readdirSync(downloads), []);
  });
});
