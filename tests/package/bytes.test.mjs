// Chains of wrappers and the option `asBytes`, in the built package.
import assert from "node:assert/strict";
import { test } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import lzString from "lz-string";
import init, { open, openBlob, parse, write } from "../../pkg/dist/index.js";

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
