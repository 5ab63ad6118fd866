// Oodle in wasm, with no copy of the result on either side.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { decompressUnsafe } from "ooz-wasm";
import init, { open, unpack } from "savelens";
import { inputs, streamOffset } from "./inputs.mjs";
import { race, reportMean, reportSpeed } from "./measure.mjs";

const RUNS = 31;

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
}
