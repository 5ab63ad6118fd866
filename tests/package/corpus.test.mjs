// The corpus in wasm.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import init, { parse, unpack, write } from "../../pkg/dist/index.js";
import { corpusPath, hasCorpus } from "../support/files.mjs";

await init();

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

test("every corpus file gives its payload and survives the JSON route", {
  skip: !hasCorpus,
}, () => {
  const rows = readFileSync(corpusPath("manifest.tsv"), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));
  assert.ok(rows.length > 100);
  for (const [name, format, , size, sum, identical] of rows.filter(([, format]) => format)) {
    const [file, options] = [
      readFileSync(corpusPath(name)),
      format === "oodle" ? { size: Number(size) } : {},
    ];
    assert.equal(sha256(unpack(file, options)), sum, name);
    const written = write(JSON.stringify(parse(file, options)));
    assert.equal(
      sha256(identical === "file" ? written : unpack(written)),
      identical === "file" ? sha256(file) : sum,
      name,
    );
  }
});
