// The published schemas say what the core does.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import Ajv from "ajv/dist/2020.js";
import init, { open } from "../../pkg/dist/index.js";
import { root } from "../../scripts/lib/shell.mjs";
import { fixture } from "../support/files.mjs";

await init();

const read = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));
const validator = (name) =>
  new Ajv({ allowUnionTypes: true }).compile(read(`pkg/dist/schemas/${name}.schema.json`));

function succeeds(work) {
  try {
    work(open(fixture("unreal/ue5.sav")));
    return true;
  } catch {
    return false;
  }
}

/** Copies of a JSON value with one member misspelt, or of another type. */
function* slips(value) {
  if (typeof value !== "object" || value === null) return;
  const withMember = (key, member) =>
    Array.isArray(value) ? value.with(key, member) : { ...value, [key]: member };
  for (const [key, member] of Object.entries(value)) {
    yield withMember(key, [[]]);
    // An edit may have members of its author's, and any value.
    if (key !== "edits") for (const slip of slips(member)) yield withMember(key, slip);
  }
  if (!Array.isArray(value)) yield { ...value, misspelt: 1 };
}

test("the shipped lenses fit the schema", () => {
  const isValid = validator("lens");
  for (const name of readdirSync(join(root, "lenses")))
    assert.ok(isValid(read(`lenses/${name}`)), `${name}: ${JSON.stringify(isValid.errors)}`);
});

for (const file of [
  "tests/documents/lens-version-1.json",
  "tests/native/lenses/every-key.json",
  "tests/native/lenses/linked.json",
]) {
  test(`the schema and the core agree on ${file}, and on every slip in it`, () => {
    const isValid = validator("lens");
    const lens = read(file);
    const attaches = (value) => succeeds((save) => save.attach(Buffer.from(JSON.stringify(value))));
    assert.ok(isValid(lens) && attaches(lens));
    const all = [...slips(lens)];
    assert.ok(all.length > 100);
    for (const slip of all) assert.equal(isValid(slip), attaches(slip), JSON.stringify(slip));
  });
}

test("the schema has every key that the core reads", () => {
  const schema = readFileSync(join(root, "schemas/lens.schema.json"), "utf8");
  const folder = join(root, "src/game/lens");
  const source = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".rs"))
    .map((name) => readFileSync(join(folder, name), "utf8"))
    .join("");
  const keys = new Set(source.match(/(?<=\.(required|optional|list|flag|one_or_more)\(\s*")\w+/g));
  assert.ok(keys.size > 50);
  assert.deepEqual(
    [...keys].filter((key) => !schema.includes(`"${key}":`)),
    [],
  );
});

test("the schema and the core agree on patches", () => {
  const isValid = validator("patch");
  const path = "/Player/Gold";
  const cases = [
    [true, { op: "test", path, value: 1250, comment: "ignored" }],
    [true, { op: "replace", path, value: 1 }],
    [true, { op: "copy", from: "/VisitedPlaces/0", path: "/VisitedPlaces/-" }],
    [true, { op: "remove", path }],
    [false, { op: "replace", path }],
    [false, { op: "set", path, value: 1 }],
    [false, { op: "move", path }],
    [false, { op: "remove", path: 5 }],
  ];
  for (const [isRight, edit] of cases) {
    const outcomes = [isValid([edit]), succeeds((save) => save.apply([edit]))];
    assert.deepEqual(outcomes, [isRight, isRight], JSON.stringify(edit));
  }
});
