// Chains of wrappers and the option `asBytes`, in the built package.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from "@zip.js/zip.js";
import lzString from "lz-string";
import init, { open, openBlob, parse, write } from "../../pkg/dist/index.js";
import { corpusPath, fixturePath, hasCorpus, realOr } from "../support/files.mjs";

await init();

test("JSON in gzip is edited, and Node's zlib reads the result", () => {
  const save = open(gzipSync('{"gold": 5}'));
  save.set("/gold", 700);
  assert.equal(save.info().container, "gzip");
  assert.equal(gunzipSync(save.toBytes()).toString(), '{"gold": 700}');
});

test("a file opens as bytes only when that is asked for", async () => {
  const file = Uint8Array.from({ length: 300 }, (_, index) => index % 7);
  assert.throws(() => open(file), { code: "unrecognised" });
  assert.throws(() => open(file, { asBytes: "yes" }), { code: "invalid-value" });
  assert.equal(open(file, { asBytes: true }).info().format, "bytes");
  assert.equal((await openBlob(new Blob([file]), { asBytes: true })).info().format, "bytes");
  assert.deepEqual([...write(parse(file, { asBytes: true }))], [...file]);
});

test("LZString's own package reads what is written, and writes what is read", () => {
  const items = Array.from({ length: 3000 }, (_, index) => `剣 ${(index * 7919) % 1000}`);
  const text = (gold) => JSON.stringify({ gold, items });
  const save = open(Buffer.from(lzString.compressToBase64(text(5))));
  save.set("/gold", 123456);
  assert.equal(lzString.decompressFromBase64(Buffer.from(save.toBytes()).toString()), text(123456));
});

/** The members of a zip end to end, as zip.js reads them with their CRCs checked. */
async function unzipped(file) {
  const entries = await new ZipReader(new Uint8ArrayReader(file)).getEntries();
  const options = { checkCrc32: true, useWebWorkers: false };
  const members = entries.map((entry) => entry.getData(new Uint8ArrayWriter(), options));
  return Buffer.concat(await Promise.all(members));
}

test("zip.js reads an edited zip, and finds no other change", async () => {
  const files = [
    fixturePath("chains/zip.sav"),
    realOr("other/plague-inc-Data.zip", "chains/zip.sav"),
  ];
  for (const file of files.map((path) => new Uint8Array(readFileSync(path)))) {
    const [save, expected] = [open(file, { asBytes: true }), await unzipped(file)];
    for (const offset of [2, 40, expected.length - 4]) {
      save.set(`/$u32@${offset}`, 123456789);
      expected.writeUInt32LE(123456789, offset);
      assert.ok(expected.equals(await unzipped(save.toBytes())));
    }
  }
});

test("LZString's form for a URI is written in that form", () => {
  for (let count = 50; count < 90; count += 1) {
    const items = Array.from({ length: count }, (_, at) => `item ${at * at}`);
    const text = (gold) => JSON.stringify({ gold, items });
    const save = open(Buffer.from(lzString.compressToEncodedURIComponent(text(5))));
    save.set("/gold", 999999);
    const written = Buffer.from(save.toBytes()).toString();
    assert.equal(written, lzString.compressToEncodedURIComponent(text(999999)));
  }
});

test("LZString's own package reads edited saves of RPG Maker", { skip: !hasCorpus }, () => {
  const read = (file) => JSON.parse(lzString.decompressFromBase64(Buffer.from(file).toString()));
  for (const name of ["escape-from-them-2", "episode-one"]) {
    const file = readFileSync(corpusPath(`other/${name}-file1.rpgsave`));
    const [save, expected] = [open(file), read(file)];
    save.set("/party/_gold", 987654);
    expected.party._gold = 987654;
    assert.deepEqual(read(save.toBytes()), expected);
  }
});
