// The released package keeps working. tests/released/ is the record.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as savelens from "savelens";
import { fixture } from "../support/files.mjs";

await savelens.init();

const read = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), "utf8"));

/** A shape has each value's type in its place. `null` is any type; a list has some such element. */
function hasShape(found, shape) {
  if (shape === null) return true;
  if (shape === "bytes") return found instanceof Uint8Array;
  if (typeof shape === "string") return typeof found === shape;
  if (typeof found !== "object" || found === null) return false;
  if (Array.isArray(shape))
    return Array.isArray(found) && shape.every((one) => found.some((item) => hasShape(item, one)));
  return Object.entries(shape).every(([key, one]) => key in found && hasShape(found[key], one));
}

for (const [release, folder] of [
  ["first", "../released"],
  ["second", "../released/198a1d7"],
]) {
  const released = read(`${folder}/javascript.json`);
  const { calls } = await import(`${folder}/calls.mjs`);

  test(`the ${release} release's exports, methods and entry points are there`, () => {
    const lacking = (names, owner) => names.filter((name) => !owner[name]);
    assert.deepEqual(lacking(released.exports, savelens), []);
    assert.deepEqual(lacking(released.methods, savelens.Save.prototype), []);
    assert.deepEqual(lacking(released.entryPoints, read("../../package.json").exports), []);
  });

  for (const [name, call] of Object.entries(calls(savelens, fixture))) {
    test(`${name} answers with the ${release} release's keys and types`, () => {
      const [answer, shape] = [call(), released.answers[name]];
      assert.ok(hasShape(answer, shape), `expected ${JSON.stringify(shape)}`);
    });
  }
}

test("a lost key and a changed type are noticed", () => {
  assert.ok(hasShape({ a: 1, b: 2 }, { a: "number" }));
  assert.ok(!hasShape({ a: 1 }, { b: null }));
  assert.ok(!hasShape([{ a: 1 }], [{ a: "string" }]));
});
