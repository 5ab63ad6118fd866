// A Palworld world that we edited and moved, read by palworld-save-tools. It knows only the game's
// first months, so the worlds are from then.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import init, { open } from "../../pkg/dist/index.js";
import { findPython, pythonPackage } from "../../scripts/lib/python.mjs";
import { root } from "../../scripts/lib/shell.mjs";
import { corpusPath, fixturePath, hasCorpus, scratch } from "../support/files.mjs";

const HOST = "00000000-0000-0000-0000-000000000001";
const NEWCOMER = "c0ffee42-0000-0000-0000-000000000000";
const NIL = "00000000-0000-0000-0000-000000000000";

await init();
const python = findPython();
if (process.env.CI && !python) throw new Error("CI needs Python with pip");

function openWorld(folder) {
  const save = open(readFileSync(join(folder, "Level.sav")));
  save.attach(readFileSync(join(root, "lenses/palworld.json")));
  for (const name of readdirSync(join(folder, "Players")))
    save.attachFile(`Players/${name}`, readFileSync(join(folder, "Players", name)));
  return save;
}

function readByPeer({ bytes, files }) {
  const paths = ["Level.sav", "player.sav"].map((name) => join(scratch(), name));
  writeFileSync(paths[0], bytes);
  writeFileSync(paths[1], files[0].bytes);
  const env = {
    ...process.env,
    PYTHONPATH: pythonPackage(python, "palworld-save-tools", "0.24.0"),
  };
  const script = join(root, "tests/support/read_palworld.py");
  return JSON.parse(execFileSync(python, [script, ...paths], { env, maxBuffer: 2 ** 28 }));
}

function editMoveAndRead(folder, items) {
  const save = openWorld(folder);
  const player = `@players/${HOST}`;
  save.set("@pals/0/level", 10);
  save.run("@pals/0/clone");
  save.run("@pals/0/remove");
  save.run(`${player}/add-pal`, "Lamball");
  save.run("@pals/heal");
  for (const item of items) save.run(`${player}/items/add`, item);
  save.set(`${player}/items/Coal/count`, 500);
  save.run(`${player}/move`, NEWCOMER);
  const world = readByPeer(save.save());

  const withId = (map, { ID }) => map.find(({ key }) => key.ID === ID).value;
  const groups = world.GroupSaveDataMap.map(({ value }) => value.RawData);
  const guild = groups.find((group) => group.admin_player_uid === NEWCOMER);
  assert.equal(guild.players[0].player_uid, NEWCOMER);
  assert.equal(world.player.PlayerUId, NEWCOMER);

  const owned = [];
  for (const { key, value } of world.CharacterSaveParameterMap) {
    const own = value.RawData.object.SaveParameter;
    if (key.InstanceId === world.player.IndividualId.InstanceId)
      assert.equal(key.PlayerUId, NEWCOMER);
    if (own.IsPlayer) continue;
    const handles = guild.individual_character_handle_ids;
    const handle = handles.find(({ instance_id }) => instance_id === key.InstanceId);
    const { Slots } = withId(world.CharacterContainerSaveData, own.SlotID.ContainerId);
    const slot = Slots[own.SlotID.SlotIndex].RawData;
    assert.deepEqual([key.PlayerUId, handle.guid, slot.player_uid], [NIL, NIL, NIL]);
    assert.equal(slot.instance_id, key.InstanceId);
    assert.equal(withId(world.ItemContainerSaveData, own.EquipItemContainerId).Slots.length, 2);
    if (own.OwnerPlayerUId === NEWCOMER) owned.push([own.CharacterID, own.Level, own.Exp]);
  }
  assert.deepEqual(owned.slice(-2), [
    ["ChickenPal", 10, 843],
    ["Sheepball", undefined, undefined],
  ]);

  const { Slots } = withId(
    world.ItemContainerSaveData,
    world.player.inventoryInfo.CommonContainerId,
  );
  for (const item of items) {
    const { StackCount, ItemId } = Slots.find(({ ItemId }) => ItemId.StaticId === item);
    assert.equal(StackCount, item === "Coal" ? 500 : 1);
    const id = ItemId.DynamicId.LocalIdInCreatedWorld;
    const state = world.DynamicItemSaveData.find(({ ID }) => ID.LocalIdInCreatedWorld === id);
    assert.equal(state?.RawData.id.static_id, item === "Coal" ? undefined : item);
  }
}

test("palworld-save-tools reads a generated world after edits and a move", { skip: !python }, () =>
  editMoveAndRead(fixturePath("palworld/early"), ["Coal", "Axe_Tier_00", "ClothArmor"]),
);

test("palworld-save-tools reads a real one", { skip: !python || !hasCorpus }, () =>
  editMoveAndRead(corpusPath("palworld/coop-2024-01"), ["Coal", "PalEgg_Leaf_01"]),
);
