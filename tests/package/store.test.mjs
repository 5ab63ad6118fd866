// Game Pass stores and backups, in the built package.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { test } from "node:test";
import init, {
  backupsOf,
  bestBackup,
  forSteam,
  locateStores,
  nameInStore,
  openStore,
  rewriteStore,
  steamFiles,
} from "../../pkg/dist/index.js";
import { fixture, fixturePath } from "../support/files.mjs";

await init();

function folder(game) {
  const root = fixturePath(`game-pass/${game}`);
  const entries = readdirSync(root, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((place) => ({
      path: relative(root, place).replaceAll("\\", "/"),
      blob: new Blob([readFileSync(place)]),
    }));
}

const magicOf = (blob) => blob.slice(8, 11).text();

test("a wrong argument is an error with a code", async () => {
  const store = await openStore(folder("manor-lords"));
  for (const call of [
    () => locateStores(null),
    () => locateStores([5]),
    () => openStore(null),
    () => openStore([null]),
    () => openStore([{ path: "containers.index" }]),
    () => rewriteStore(null, []),
    () => rewriteStore(store, null),
    () => rewriteStore(store, [{ name: 1, blob: new Blob() }]),
    () => nameInStore(store, null),
    () => backupsOf(null, []),
    () => bestBackup("a", null),
    () => forSteam(null),
    () => steamFiles({}),
  ]) {
    await assert.rejects(async () => call(), { code: "invalid-value" }, String(call));
  }
});

test("a store without its index gives its files and is read-only", async () => {
  const files = folder("manor-lords").filter(({ path }) => path !== "containers.index");
  assert.deepEqual(locateStores(files.map(({ path }) => path)).stores, [""]);
  const store = await openStore(files);
  assert.equal(store.hasIndex, false);
  assert.equal(store.files.filter((file) => file.isUnlisted && file.blob.size > 0).length, 3);
  await assert.rejects(rewriteStore(store, []), { code: "read-only" });
});

test("a file is added only when that is asked for", async () => {
  const store = await openStore(folder("state-of-decay-2"));
  const added = [{ name: nameInStore(store, "SaveGame_Vanilla_2.sav"), blob: new Blob(["new"]) }];
  await assert.rejects(rewriteStore(store, added), { code: "not-found" });
  const again = await openStore((await rewriteStore(store, added, { add: true })).files);
  const file = again.files.find(({ name }) => name === "Release/v2/SaveGame_Vanilla_2.sav");
  assert.equal(await file.blob.text(), "new");
});

test("a Palworld world loses the store's header for Steam", async () => {
  const store = await openStore(folder("palworld"));
  const world = store.files.find((file) => file.hasPartHeader);
  assert.equal(await magicOf(world.blob), "CNK");
  const files = await steamFiles(store);
  assert.equal(files.length, 2);
  for (const { blob } of files) assert.equal(await magicOf(blob), "PlZ");
});

test("the best backup is the newest that is whole", async () => {
  const whole = fixture("unreal/ue5.sav");
  const cut = whole.subarray(0, -200);
  const file = (path, bytes, lastModified) => ({
    path,
    blob: new File([bytes], path, { lastModified }),
  });
  const files = [
    file("a.sav", cut, 4),
    file("a.sav.bak", cut, 3),
    file("a.sav.bak1", whole, 1),
    file("a.sav.bak2", whole, 2),
  ];
  assert.deepEqual(backupsOf("a.sav", ["a.sav", "a.bak", "b.bak"]), ["a.bak"]);
  const expected = { path: "a.sav.bak2", date: null, modified: 2, isOtherSlot: false };
  assert.deepEqual(await bestBackup("a.sav", files), expected);
  assert.equal(await bestBackup("a.sav", files.slice(0, 2)), null);
});
