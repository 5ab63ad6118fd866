// The codecs with their result copied out, in wasm and natively.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { decompress } from "ooz-wasm";
import init, { unpack } from "savelens";
import { fail, output } from "../scripts/lib/shell.mjs";
import { inputs, release, streamOffset } from "./inputs.mjs";
import { median, race, reportMean, reportSpeed } from "./measure.mjs";

const RUNS = 31;

/** @param {string} path */
function inWasm(path) {
  const file = readFileSync(path);
  const [stream, payload] = [file.subarray(streamOffset(path)), unpack(file)];
  const theirs = () => decompress(stream, payload.length);
  assert.equal(Buffer.compare(payload, theirs()), 0);
  return race(RUNS, () => unpack(file), theirs);
}

/** @param {string[]} args */
function natively(...args) {
  const printed = output(release("examples/codecs"), args);
  /** @type {[number, number][]} */
  const runs = JSON.parse(printed ?? fail(`codecs ${args.join(" ")} failed`));
  return {
    ours: median(runs.map(([ours]) => ours)),
    theirs: median(runs.map(([, theirs]) => theirs)),
  };
}

export async function measure() {
  await init();
  const wasm = [];
  for (const { name, path } of inputs.streams)
    wasm.push(reportSpeed(`Unpack in wasm: ${name}`, await inWasm(path), "ooz-wasm", 0.9));
  reportMean("Unpack in wasm", wasm, "ooz-wasm", 1.2);

  const native = [];
  for (const { path } of inputs.streams) {
    const { ours, theirs } = natively("oodle", path, `${streamOffset(path)}`);
    native.push(theirs / ours);
  }
  reportMean("Unpack natively", native, "oozextract", 1.2);

  const lzss = natively("lzss", inputs.brotherhood.path);
  reportSpeed("LZSS compression of a Brotherhood save", lzss, "liblzo2", 1);
}
