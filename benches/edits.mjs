// Many small edits through the package, beside the first release and beside fewer edits.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as current from "savelens";
import { packageDir } from "../scripts/lib/build.mjs";
import { root } from "../scripts/lib/shell.mjs";
import { inputs } from "./inputs.mjs";
import { MIB, medians, mib, report, reportCost, reportSpeed, timed } from "./measure.mjs";
import { loadApart, releasedPackage } from "./releases.mjs";

/** @typedef {typeof current} Package */

const RUNS = 3;
const FIRST_RELEASE = "185ab87";

/**
 * Times `job` on a save that has just been opened.
 * @param {Package} savelens @param {string} path @param {(save: current.Save) => unknown} job
 */
function onNewSave(savelens, path, job) {
  const save = savelens.open(readFileSync(path));
  const time = timed(() => job(save));
  save.free();
  return time;
}

async function besideTheFirstRelease() {
  const [old, { path }] = [await loadApart(releasedPackage(FIRST_RELEASE)), inputs.progress];
  const survey = current.open(readFileSync(path));
  const rows = survey.table("@materials").length;
  survey.free();
  /** @type {Record<string, (save: current.Save) => unknown>} */
  const jobs = {
    [`${rows} sets of \`@materials/N/count\``]: (save) => {
      for (let row = 0; row < rows; row++) save.set(`@materials/${row}/count`, 777);
    },
    '`children("")` of a progress.sav': (save) => save.children(""),
  };
  for (const [name, job] of Object.entries(jobs)) {
    const time = await medians(RUNS, () => ({
      ours: onNewSave(current, path, job),
      theirs: onNewSave(old, path, job),
    }));
    reportSpeed(name, time, "0.1.0", 20);
  }
}

/** @param {number} size */
function fillMap(size) {
  const save = current.open(readFileSync(join(root, "fixtures/unreal/ue5.sav")));
  const keys = Array.from({ length: size }, (_, index) => `Quest${index}`);
  const inserts = timed(() => {
    for (const key of keys) save.insert("/Quests/-", { key, value: 1 });
  });
  const sets = timed(() => {
    for (const key of keys) save.set(`/Quests/${key}`, 2);
  });
  assert.equal(save.get(`/Quests/${keys.at(-1)}`), 2);
  save.free();
  return { inserts, sets };
}

/** Four times the entries take four times as long, where a quadratic cost would take sixteen. */
async function inLargeMaps() {
  const [small, large] = [
    await medians(RUNS, () => fillMap(1500)),
    await medians(RUNS, () => fillMap(6000)),
  ];
  reportCost(
    "6,000 inserts into a map",
    { ours: large.inserts, theirs: small.inserts },
    "1,500:",
    6,
  );
  reportCost("6,000 sets by key", { ours: large.sets, theirs: small.sets }, "1,500:", 6);
}

/**
 * Times a patch between two JSON objects, in which of every four keys one is changed, one removed
 * and one added. @param {number} size
 */
function patchWideObject(size) {
  /** @type {Record<string, number>[]} */
  const [before = {}, after = {}] = [{}, {}];
  for (let index = 0; index < size; index++) {
    if (index % 4 !== 0) before[`flag${index}`] = index;
    if (index % 4 !== 1) after[`flag${index}`] = index % 4 === 2 ? -index : index;
  }
  const openJson = (/** @type {object} */ flags) =>
    current.open(new TextEncoder().encode(JSON.stringify({ flags })));
  const [save, other] = [openJson(before), openJson(after)];
  let text = "";
  const making = timed(() => {
    text = save.patchTo(other).text;
  });
  const applying = timed(() => save.apply(text));
  assert.deepEqual(save.diff(other), []);
  const finding = timed(() => {
    for (const key of Object.keys(after)) save.get(`/flags/${key}`);
  });
  save.free();
  other.free();
  return { making, applying, finding };
}

async function inWideObjects() {
  const [small, large] = [
    await medians(RUNS, () => patchWideObject(8000)),
    await medians(RUNS, () => patchWideObject(80_000)),
  ];
  const making = { ours: large.making, theirs: small.making };
  reportCost("`patchTo` on a JSON object of 80,000 keys", making, "8,000:", 15);
  const applying = { ours: large.applying, theirs: small.applying };
  reportCost("`apply` of that patch", applying, "8,000:", 15);
  const finding = { ours: large.finding, theirs: small.finding };
  reportCost("`get` of each of its keys", finding, "8,000:", 15);
}

async function memoryOfManySets() {
  const savelens = await loadApart(packageDir);
  const save = savelens.open(readFileSync(inputs.world.path));
  const cells = save.row("/fertilityGridQuantized").count;
  const before = savelens.memoryBytes();
  for (let index = 0; index < 20_000; index++)
    save.set(`/fertilityGridQuantized/${(64 * index) % cells}/r`, index % 251);
  const growth = savelens.memoryBytes() - before;
  save.free();
  const name = "Wasm memory gained in 20,000 sets in a grid";
  report(name, mib(growth), `when open, ${mib(before)}`, "under 100 MiB", growth < 100 * MIB);
}

export async function measure() {
  await current.init();
  await besideTheFirstRelease();
  await inLargeMaps();
  await inWideObjects();
  await memoryOfManySets();
}
