// Chains of wrappers and the option `asBytes`, in the built package.
import assert from "node:assert/strict";
import { test } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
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
