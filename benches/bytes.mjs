// A file that is opened as bytes, in wasm: searching it, and the memory that editing it takes.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { packageDir } from "../scripts/lib/build.mjs";
import { mib, race, report, reportCost } from "./measure.mjs";
import { loadApart } from "./releases.mjs";

const RUNS = 7;
const SIZE = 20_000_000;
const AMOUNT = 1_234_567;
const EDITS = 300;

/** Noise of which three bytes in four are zero, as in a save, with the amount at its end. @param {number} size */
function fileOf(size) {
  const file = createHash("shake128", { outputLength: size }).digest();
  for (const [at, byte] of file.entries()) if (byte >= 64) file[at] = 0;
  file.writeUInt32LE(AMOUNT, size - 4);
  return file;
}

/** The amount in each form that Search tries exactly, in both byte orders. */
function needles() {
  const numbers = [Uint32Array, Float32Array, Float64Array].map((type) => type.of(AMOUNT));
  const forms = [...numbers, BigUint64Array.of(BigInt(AMOUNT))];
  const little = forms.map(({ buffer }) => Buffer.from(buffer));
  const wide = () => Buffer.from(`${AMOUNT}`, "utf16le");
  const big = little.map((bytes) => Buffer.from(bytes).reverse());
  return [...little, ...big, Buffer.from(`${AMOUNT}`), wide(), wide().swap16()];
}

export async function measure() {
  const savelens = await loadApart(packageDir);
  const [small, large] = [fileOf(SIZE / 10), fileOf(SIZE)];

  const save = savelens.open(large, { asBytes: true });
  const before = savelens.memoryBytes();
  for (let edit = 1; edit <= EDITS; edit++) save.set(`/$u32@${edit * 1000}`, edit);
  while (save.undo());
  const growth = savelens.memoryBytes() - before;
  save.free();
  const editing = `Wasm memory gained in ${EDITS} edits of 20 MB of bytes, and in undoing them`;
  report(editing, mib(growth), `the file, ${mib(SIZE)}`, "under 10× that", growth < 10 * SIZE);

  const search = (/** @type {Buffer} */ file) => () => {
    const save = savelens.open(file, { asBytes: true });
    const paths = save.search(`${AMOUNT}`).map(({ path }) => path);
    assert.ok(paths.includes(`/$u32@${file.length - 4}`));
    save.free();
  };
  const forms = needles();
  const floor = await race(RUNS, search(large), () => forms.map((form) => large.indexOf(form)));
  const peer = `Node's \`indexOf\` for each of its ${forms.length} forms`;
  reportCost("Open 20 MB as bytes, and search for a number", floor, peer, 2);
  const scaling = await race(RUNS, search(large), search(small));
  reportCost("Bytes: ten times the size", scaling, "2 MB:", 15);
}
