// The JavaScript contract, on the built package.
import assert from "node:assert/strict";
import { test } from "node:test";
import init, { memoryBytes, open, parse, unpack, write } from "../../pkg/dist/index.js";
import { fixture } from "../support/files.mjs";

await init();

const same = (a, b) => assert.equal(Buffer.compare(a, b), 0);

test("awkward values survive JSON.stringify and JSON.parse", () => {
  const bytes = fixture("unreal/awkward.sav");
  const document = JSON.parse(JSON.stringify(parse(bytes)));
  assert.equal(document.savelens, 1);
  for (const form of [
    document,
    JSON.stringify(document),
    Buffer.from(JSON.stringify(document), "utf16le"),
  ])
    same(write(form), bytes);
  assert.ok(Object.hasOwn(open(bytes).get(""), "__proto__"));
  assert.equal({}.polluted, undefined);
});

test("values that JSON lacks reach the save unchanged", () => {
  const save = open(fixture("unreal/every-type-ue5.sav"));
  const cases = [
    ["/Float", Number.NaN, "NaN"],
    ["/Double", -0, "-0"],
    ["/Int", -0, 0],
    ["/Double", 1e300, 1e300],
    ["/UInt64", 2n ** 63n + 1n, "9223372036854775809"],
  ];
  for (const [path, value, expected] of cases) {
    save.set(path, value);
    assert.equal(open(save.toBytes()).get(path), expected);
  }
  assert.throws(() => save.set("/Int64", 2 ** 53 + 2), { code: "invalid-value", path: "/Int64" });
  assert.throws(() => save.set("/Wide", "\ud800"), /surrogate/);
  assert.throws(() => save.set("/Int", undefined), { code: "invalid-value" });
});

test("the handle does what the contract lists", () => {
  const bytes = fixture("manor-lords/saveGame_0.sav");
  const save = open(bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length));
  same(save.toBytes(), bytes);
  assert.equal(save.info().payloadBytes, unpack(bytes).length);
  assert.deepEqual(
    save.children("/savedLords", 1, 5).map((row) => row.path),
    ["/savedLords/1", "/savedLords/2"],
  );
  assert.equal(save.fields().find((field) => field.id === "@treasury").value, 1250);
  assert.equal(save.search("Outlaws")[0].path, "/savedLords/2/CustomName");
  assert.equal(save.attach(fixture("manor-lords/saveGame_0_descr.sav")).kind, "partner");
  save.insert("/savedLords/1/favour", { type: "IntProperty", value: 4 });
  save.remove("/savedLords/2");
  assert.deepEqual(
    [save.undo(), save.changes().length, save.redo(), save.get("@favour")],
    [true, 1, true, 4],
  );
  assert.equal(open(save.save().partner).get("/UncompressedSize"), save.payloadBytes());
  save.free();
  assert.throws(() => save.info(), /freed/);
});

test("a failure is an Error with its code and place, and the module stays usable", () => {
  const cut = fixture("state-of-decay-2/SaveUser.sav").subarray(0, 200);
  assert.throws(
    () => parse(cut),
    (error) => error instanceof Error && error.code === "truncated" && error.offset === 200,
  );
  assert.throws(() => open("text"), { code: "invalid-value" });
  assert.throws(() => open(fixture("unreal/ue4.sav")).get("/Player/Nothing"), {
    code: "not-found",
    path: "/Player/Nothing",
  });
  assert.equal(parse(fixture("unreal/ue4.sav")).format, "gvas");
});

test("opening and freeing saves gives the memory back", () => {
  const cycle = () => {
    for (const name of [
      "unreal/every-type-ue4.sav",
      "manor-lords/saveGame_0.sav",
      "icarus/Prospect.json",
      "state-of-decay-2/SaveGame_Vanilla_0.sav",
      "brotherhood/OPTIONS",
    ]) {
      const save = open(fixture(name));
      save.fields();
      save.search("a", 1);
      write(save.toDocument());
      save.free();
    }
  };
  for (let round = 0; round < 5; round += 1) cycle();
  const settled = memoryBytes();
  for (let round = 0; round < 60; round += 1) cycle();
  assert.equal(memoryBytes(), settled);
});

test("a call from inside another call of the same save is refused with a code", () => {
  const save = open(fixture("unreal/ue5.sav"));
  const codes = [];
  const tryAll = () => {
    for (const call of [() => save.set("/Player/Gold", 1), () => save.free()]) {
      assert.throws(call, ({ code }) => codes.push(code) > 0);
    }
  };
  save.writeJson(tryAll);
  assert.deepEqual(new Set(codes), new Set(["unsupported"]));
  assert.deepEqual(save.set("/Player/Gold", 2), []);
});

test("a part of a table is asked for by a query and by indexes", () => {
  const save = open(fixture("unreal/ue5.sav"));
  const table = "/Player/Inventory";
  const order = save.tableOrder(table, {
    filter: "common",
    sort: { column: "Count", descending: true },
  });
  const titles = save.tableRows(table, order).map(({ title }) => title);
  assert.deepEqual(titles, ["HealingHerb", "Rope", "Lantern"]);
  assert.deepEqual(save.tableRows(table, [0, 1, 2, 3]), save.table(table));
  assert.throws(() => save.tableOrder(table, { sort: 1 }), { code: "invalid-value" });
  assert.throws(() => save.tableOrder(table, { sort: { column: "No" } }), { code: "not-found" });
  assert.throws(() => save.tableRows(table, [-1]), { code: "invalid-value" });
  const { values } = save.readMany([`${table}/[Id=Rope]/Count`, "/Nothing"]);
  assert.deepEqual([values[0].value, values[1]], [3, null]);
});
