// Opening the general formats: beside a peer or a floor, and beside a save a tenth of the size.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import lzString from "lz-string";
import init, { open } from "savelens";
import { fail, output } from "../scripts/lib/shell.mjs";
import { release, work } from "./inputs.mjs";
import { ini, items, json, nbt, nrbf, xml } from "./made-saves.mjs";
import { cost, median, mib, race, report, reportCost, times } from "./measure.mjs";

/** @typedef {import("./made-saves.mjs").Item} Item */
/**
 * @typedef {object} Format
 * @property {(list: Item[]) => Buffer} make
 * @property {(index: number) => string} count The path of an item's count.
 * @property {[string, (file: Buffer) => unknown]} [peer] Without one, the floor is `JSON.parse` of the same items.
 */

const RUNS = 5;
/** As XML, these are 20 MB. */
const ITEMS = 200_000;

const parsed = (/** @type {Buffer} */ text) => JSON.parse(text.toString());
const inItems = (/** @type {number} */ index) => `/Items/${index}/Count`;
const inXml = (/** @type {number} */ index) => `/Save/Items/Item#${index + 1}/Count`;

/** @type {Record<string, Format>} */
const FORMATS = {
  XML: { make: xml, count: inXml },
  INI: { make: ini, count: (index) => `/${index}/Count` },
  NBT: { make: nbt, count: inItems },
  BinaryFormatter: { make: nrbf, count: (index) => `/${index}/Count` },
  "JSON in gzip": {
    make: (list) => gzipSync(json(list)),
    count: inItems,
    peer: ["Node's gunzip and `JSON.parse`", (file) => parsed(gunzipSync(file))],
  },
  "JSON in LZString": {
    make: (list) => Buffer.from(lzString.compressToBase64(json(list).toString())),
    count: inItems,
    peer: [
      "lz-string and `JSON.parse`",
      (file) => JSON.parse(lzString.decompressFromBase64(file.toString())),
    ],
  },
  "JSON within a string": {
    make: (list) => Buffer.from(JSON.stringify({ data: json(list).toString() })),
    count: (index) => `/data/$json${inItems(index)}`,
    peer: ["`JSON.parse` of both", (file) => JSON.parse(parsed(file).data)],
  },
};

/** Reading the last item makes a lazy format step over all the others. @param {Format} format @param {Item[]} list */
function opening({ make, count }, list) {
  const file = make(list);
  const run = () => {
    const save = open(file);
    assert.equal(save.get(count(list.length - 1)), list.at(-1)?.Count);
    save.free();
  };
  return { file, run };
}

/** @param {Item[]} list */
function largeXmlNatively(list) {
  const [path, file] = [join(work, "large.xml"), xml(list)];
  writeFileSync(path, file);
  const name = `${Math.round(file.length / 1e6)} MB of XML`;
  /** @type {[number, number][]} */
  const runs = JSON.parse(
    output(release("examples/codecs"), ["xml", path]) ?? fail("the XML was not read"),
  );
  const [ours, theirs] = [median(runs.map(([ours]) => ours)), median(runs.map(([, its]) => its))];
  reportCost(`Open ${name} natively`, { ours, theirs }, "quick-xml reading it twice", 1);
  const { memory } = cost([release("savelens"), "get", path, inXml(list.length - 1)]);
  report(
    `\`get\` of the last value in ${name}, peak memory`,
    `${mib(memory)}, ${times(memory / file.length)}`,
    `its input, ${mib(file.length)}`,
    "under 4×",
    memory < 4 * file.length,
  );
}

export async function measure() {
  await init();
  const [few, many] = [items(ITEMS / 10), items(ITEMS)];
  largeXmlNatively(many);
  const asJson = json(many);
  for (const [name, format] of Object.entries(FORMATS)) {
    const [small, large] = [opening(format, few), opening(format, many)];
    const [peer, read] = format.peer ?? ["`JSON.parse` of the same items", () => parsed(asJson)];
    const work = `Open ${name} in wasm, and read the last of 200,000 items`;
    reportCost(work, await race(RUNS, large.run, () => read(large.file)), peer, 3);
    reportCost(
      `${name}: ten times the size`,
      await race(RUNS, large.run, small.run),
      "20,000:",
      15,
    );
  }
}
