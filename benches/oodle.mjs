// Oodle in wasm, with no copy of the result on either side, and our Kraken encoder.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { decompressUnsafe } from "ooz-wasm";
import init, { open, pack, unpack, write } from "savelens";
import { inputs, streamOffset } from "./inputs.mjs";
import { kb, race, report, reportCost, reportMean, reportSpeed, times } from "./measure.mjs";
import { releasedPackage, SECOND_RELEASE } from "./releases.mjs";

const RUNS = 31;
const ENCODER_RUNS = 5;
const ARCHIVE_BLOCK = 1 << 17;

/** An edit that moves every block, so that none of the game's own is copied. @param {import("./inputs.mjs").Input} input */
function encodedSize({ name, path }) {
  const file = readFileSync(path);
  const save = open(file);
  save.set("/$header/className", `${save.get("/$header/className")}2`);
  const [ours, theirs] = [save.toBytes().length, file.length];
  save.free();
  const figure = `${kb(ours)}, ${times(ours / theirs)}`;
  const isMet = ours <= 1.1 * theirs;
  report(`Kraken, size: ${name}`, figure, `Oodle's ${kb(theirs)}`, "1.1× or less", isMet);
}

/**
 * Packs a file's payload again. An archive's goes into a bare stream a block, so that none is copied.
 * @param {import("./inputs.mjs").Input} input @param {boolean} isArchive
 */
async function encodingTime({ name, path }, isArchive) {
  /** @type {typeof import("savelens")} */
  const old = await import(`${pathToFileURL(join(releasedPackage(SECOND_RELEASE), "index.js"))}`);
  await old.init();
  const file = readFileSync(path);
  const payload = unpack(file);
  const bare = write('{ "savelens": 1, "format": "oodle", "root": { "data": "AAAA" } }');
  const [original, size] = isArchive ? [bare, ARCHIVE_BLOCK] : [file, payload.length];
  const packWith = (/** @type {typeof pack} */ packer) => () => {
    for (let at = 0; at < payload.length; at += size)
      packer(original, payload.subarray(at, at + size));
  };
  const time = await race(ENCODER_RUNS, packWith(pack), packWith(old.pack));
  reportCost(`Kraken in wasm, verified: ${name}`, time, SECOND_RELEASE, 2);
}

export async function measure() {
  await init();
  const ratios = [];
  for (const { name, path } of inputs.streams) {
    const file = readFileSync(path);
    const [stream, payload] = [file.subarray(streamOffset(path)), unpack(file)];
    const theirs = () => decompressUnsafe(stream, payload.length);
    assert.equal(Buffer.compare(payload, theirs()), 0);
    const time = await race(RUNS, () => open(file).free(), theirs);
    ratios.push(reportSpeed(`\`open\` in wasm: ${name}`, time, "`decompressUnsafe`", 1));
  }
  reportMean("`open` in wasm", ratios, "`decompressUnsafe`", 1.2);
  await encodingTime(inputs.world, false);
  if (!inputs.archive) return;
  await encodingTime(inputs.archive, true);
  encodedSize(inputs.archive);
}
