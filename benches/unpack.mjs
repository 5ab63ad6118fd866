// The codecs, in wasm and natively.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { decompress } from "ooz-wasm";
import init, { unpack } from "savelens";
import { fail, output } from "../scripts/lib/shell.mjs";
import { inputs, release } from "./inputs.mjs";
import { geometricMean, medians, report, reportSpeed, timed, times } from "./measure.mjs";

const RUNS = 61;

/** The peers take a bare stream, and Palworld puts a header before it. @param {string} path */
const streamOffset = (path) => (readFileSync(path).toString("latin1", 8, 11) === "PlM" ? 12 : 0);

/** @param {string} path */
function inWasm(path) {
  const file = readFileSync(path);
  const [stream, payload] = [file.subarray(streamOffset(path)), unpack(file)];
  assert.equal(Buffer.compare(payload, decompress(stream, payload.length)), 0);
  const [ours, theirs] = [
    () => timed(() => unpack(file)),
    () => timed(() => decompress(stream, payload.length)),
  ];
  // The collector frees the results every few calls. In a fixed order, one side could meet it every time.
  return medians(RUNS, () =>
    Math.random() < 0.5 ? { ours: ours(), theirs: theirs() } : { theirs: theirs(), ours: ours() },
  );
}

/** @param {string[]} args */
function natively(...args) {
  /** @type {[number, number][]} */
  const runs = JSON.parse(
    output(release("examples/codecs"), args) ?? fail(`codecs ${args.join(" ")} failed`),
  );
  return medians(runs.length, () => {
    const [ours, theirs] = runs.pop() ?? fail("a run is missing");
    return { ours, theirs };
  });
}

export async function measure() {
  await init();
  const wasm = [];
  for (const { name, path } of inputs.streams)
    wasm.push(reportSpeed(`Unpack in wasm: ${name}`, await inWasm(path), "ooz-wasm", 0.9));
  report(
    "Unpack in wasm: geometric mean",
    times(geometricMean(wasm)),
    "ooz-wasm",
    "1.2× or more",
    geometricMean(wasm) >= 1.2,
  );

  const native = [];
  for (const { path } of inputs.streams) {
    const { ours, theirs } = await natively("oodle", path, `${streamOffset(path)}`);
    native.push(theirs / ours);
  }
  const spread = `${times(geometricMean(native))} (${times(Math.min(...native))} to ${times(Math.max(...native))})`;
  report(
    "Unpack natively: geometric mean",
    spread,
    "oozextract",
    "1.2× or more",
    geometricMean(native) >= 1.2,
  );

  reportSpeed(
    "LZSS compression of a Brotherhood save",
    await natively("lzss", inputs.brotherhood.path),
    "liblzo2",
    1,
  );
}
