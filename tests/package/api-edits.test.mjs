// Edits as data, and what crosses the boundary to the module.
import assert from "node:assert/strict";
import { test } from "node:test";
import init, {
  checkFileSize,
  memoryBytes,
  open,
  openBlob,
  pack,
  parse,
  unpack,
  write,
} from "../../pkg/dist/index.js";
import { fixture } from "../support/files.mjs";

await init();

const same = (a, b) => assert.equal(Buffer.compare(a, b), 0);

// First, because the module's memory never shrinks.
test("memory grows with the edits, and 20,000 of them can all be undone", () => {
  const save = open(fixture("unreal/every-type-ue5.sav"));
  save.set("/Many", new Uint8Array(4 * 64 * 20_000));
  const before = memoryBytes();
  for (let edit = 0; edit < 20_000; edit += 1) save.set(`/Many/${64 * edit}`, edit + 1);
  assert.ok(memoryBytes() - before < 100 * 2 ** 20, `${memoryBytes() - before} bytes more`);
  for (let edit = 0; edit < 19_000; edit += 1) save.undo();
  assert.deepEqual([save.get(`/Many/${64 * 999}`), save.get(`/Many/${64 * 1000}`)], [1000, 0]);
  save.free();
});

test("a list of edits is one step, and edits() makes the same file again", () => {
  const bytes = fixture("unreal/every-type-ue5.sav");
  const save = open(bytes);
  const patch = [
    { op: "test", path: "/Bool", value: save.get("/Bool") },
    { op: "replace", path: "/UInt64", value: 2n ** 63n + 1n },
    { op: "replace", path: "/Float", value: -0 },
    { op: "add", path: "/Many/-", value: 7 },
  ];
  assert.equal(save.preview(patch).changes.length, 3);
  assert.equal(save.info().edited, false);
  save.apply(patch, "A fix");
  assert.deepEqual(
    save.changes().map((step) => step.label),
    ["A fix"],
  );
  assert.deepEqual([save.get("/UInt64"), save.get("/Float")], ["9223372036854775809", "-0"]);
  save.set("/Double", Number.NaN);
  save.duplicate("/Many/0");
  save.insert("/Many/3");
  save.importNode("/Wide", save.exportNode("/Wide").replace(/"value": ".*"/, '"value": "new"'));
  const text = save.editsJson();
  for (const form of [save.edits(), text, Buffer.from(`\ufeff${text}`, "utf16le")]) {
    const again = open(bytes);
    again.apply(form);
    same(again.toBytes(), save.toBytes());
  }
  const patched = open(bytes);
  patched.apply(JSON.stringify(patched.patchTo(save).edits));
  assert.deepEqual(patched.diff(save), []);
});

test("a key called __proto__ stays a key in edits()", () => {
  const save = open(fixture("unreal/awkward.sav"));
  save.set("", JSON.parse('{"__proto__": {"polluted": false}}'));
  assert.deepEqual(Object.keys(save.edits()[0].value), ["__proto__"]);
});

test("an error says which edit failed, and nothing is changed", () => {
  const save = open(fixture("unreal/ue5.sav"));
  const first = { op: "replace", path: "/Player/Gold", value: 1 };
  const cases = [
    [{ op: "test", path: "/Player/Gold", value: 2 }, "test-failed"],
    [{ op: "remove", path: "/Nothing" }, "not-found"],
    [{ op: "paint", path: "" }, "invalid-value"],
    [{ op: "replace", path: "/Player", value: new Map() }, "invalid-value"],
    [null, "invalid-value"],
  ];
  for (const [second, code] of cases) {
    assert.throws(() => save.apply([first, second]), { code, edit: 1, message: /^edit 2: / });
  }
  assert.equal(save.info().edited, false);
});

test("a wrong argument is an error with a code, and changes nothing", () => {
  const bytes = fixture("unreal/ue5.sav");
  const save = open(bytes);
  save.set("/Player/Gold", 1);
  const calls = [
    () => save.get(5),
    () => save.row(),
    () => save.run("@cure", 5),
    () => save.table({}),
    () => save.revert(undefined),
    () => save.revert(0.5),
    () => save.revert(-1),
    () => save.revert("0"),
    () => save.set("/Player", new Map([["Gold", 2]])),
    () => save.set("/Player", new Date()),
    () => save.set("/VisitedPlaces", new Set(["a"])),
    () => save.set("/VisitedPlaces", [undefined]),
    () => save.set("/Player", { Gold: new Uint8Array(1) }),
    () => save.set("/Player/Gold", 2n ** 70n),
    () => save.setTyped("/SlotName", "\ud800"),
    () => save.insert("/VisitedPlaces/-", () => {}),
    () => save.apply({ op: "remove", path: "/Quests" }),
    () => save.children("", "one"),
    () => save.search(5),
    () => save.diff(bytes),
    () => save.attach({ byteLength: 4 }),
    () => save.writeJson(),
    () => open(bytes, null),
    () => open(bytes, { companions: bytes }),
    () => open(bytes, { size: -1 }),
    () => write(undefined),
    () => checkFileSize("large"),
  ];
  for (const call of calls) assert.throws(call, { code: "invalid-value" }, `${call}`);
  assert.throws(() => save.revert(2 ** 32), { code: "not-found" });
  const circle = {};
  circle.Gold = circle;
  assert.throws(() => save.set("/Player", circle), { code: "limit" });
  assert.equal(save.changes().length, 1);
});

test("what a sink throws comes back as it is", () => {
  const save = open(fixture("unreal/ue5.sav"));
  const full = new RangeError("the disk is full");
  const sink = () => {
    throw full;
  };
  assert.throws(
    () => save.writeJson(sink),
    (error) => error === full,
  );
  assert.deepEqual(save.set("/Player/Gold", 1), []);
});

test("a document may hold the values that JSON.stringify would change", () => {
  const document = parse(fixture("unreal/every-type-ue5.sav"));
  const entry = (name) => document.root.find((found) => found.name === name);
  entry("Float").value = -0;
  entry("Double").value = Number.NaN;
  entry("Int64").value = -(2n ** 63n);
  const save = open(write(document));
  assert.deepEqual(
    ["/Float", "/Double", "/Int64"].map((path) => save.get(path)),
    ["-0", "NaN", "-9223372036854775808"],
  );
  entry("Int64").value = 2 ** 53 + 2;
  assert.throws(() => write(document), { code: "invalid-value", path: "/Int64" });
});

test("a Blob opens as its bytes do, across the slices that it is read in", async () => {
  const large = open(fixture("unreal/every-type-ue5.sav"));
  large.set(
    "/Many",
    Uint32Array.from({ length: 2_500_000 }, (_, index) => index),
  );
  const bytes = large.toBytes();
  const save = await openBlob(new Blob([bytes]));
  same(save.toBytes(), bytes);
  await assert.rejects(openBlob(bytes), { code: "invalid-value" });
  await assert.rejects(openBlob(new Blob(["no save"])), (error) => error.code !== undefined);
});

test("disposing of a save frees it", () => {
  const save = open(fixture("unreal/ue5.sav"));
  save[Symbol.dispose]();
  assert.throws(() => save.info(), /freed/);
});

test("a payload that another tool changed goes back in", () => {
  const bytes = fixture("manor-lords/saveGame_0.sav");
  const edited = open(bytes);
  edited.set("@treasury", 9000);
  const payload = unpack(edited.toBytes());
  assert.equal(open(pack(bytes, payload)).get("@treasury"), 9000);
  const save = open(bytes);
  save.importPayload(payload);
  assert.deepEqual([save.get("@treasury"), save.changes().length], [9000, 1]);
});
