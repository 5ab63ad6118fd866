// An Icarus prospect in wasm, beside Node's own zlib and SHA-1.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { deflateSync, inflateSync } from "node:zlib";
import init, { open } from "savelens";
import { inputs } from "./inputs.mjs";
import { kb, race, report, reportCost, times } from "./measure.mjs";

const RUNS = 15;

/** @param {Uint8Array} file */
function packedWorld(file) {
  const { BinaryBlob } = JSON.parse(new TextDecoder().decode(file)).ProspectBlob;
  return Buffer.from(BinaryBlob, "base64");
}

export async function measure() {
  await init();
  const file = readFileSync(inputs.prospect.path);
  const packed = packedWorld(file);
  const opening = await race(
    RUNS,
    () => open(file).free(),
    () => createHash("sha1").update(inflateSync(packed)).digest(),
  );
  reportCost("Open an Icarus prospect in wasm", opening, "Node's inflate and SHA-1", 3);

  const save = open(file);
  save.set("@mounts/0/name", "Benchmark");
  const [world, written] = [save.payload(), packedWorld(save.toBytes())];
  assert.equal(Buffer.compare(inflateSync(written), world), 0);
  const theirs = () => deflateSync(world, { level: 6 });
  const writing = await race(RUNS, () => save.toBytes(), theirs);
  reportCost("Write it after an edit, verified", writing, "Node's deflate at level 6", 2);
  save.free();

  const theirSize = theirs().length;
  const ratio = written.length / theirSize;
  const size = `${kb(written.length)}, ${times(ratio)}`;
  report("Its compressed world", size, `Node's ${kb(theirSize)}`, "1.1× or less", ratio <= 1.1);
}
