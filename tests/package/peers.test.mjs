// What we write, read by code that is not ours.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import lz4 from "lz4js";
import { decompress } from "ooz-wasm";
import init, { open, write } from "../../pkg/dist/index.js";
import { fixture, realOr } from "../support/files.mjs";

await init();

const same = (a, b) => assert.equal(Buffer.compare(a, b), 0);

function edited(file, path, value) {
  const save = open(readFileSync(file));
  save.set(path, value);
  return { file: Buffer.from(save.toBytes()), payload: save.payload(), save };
}

test("ooz-wasm decodes our Kraken around every chunk and block edge", () => {
  let state = 1;
  const random = (below) => {
    state = (state * 48271) % 0x7fffffff;
    return state % below;
  };
  const sizes = [0, 1, 2, 3, 4].flatMap((chunks) =>
    [-17, -16, -9, -8, -1, 0, 1, 7, 8, 9, 16, 17, 24, 25, 40, 700].map(
      (past) => chunks * 2 ** 17 + past,
    ),
  );
  for (const [size, noise] of sizes
    .filter((size) => size > 0)
    .flatMap((size) => [0, 2, 8].map((noise) => [size, noise]))) {
    const data = Buffer.alloc(size);
    for (let at = 1; at < size; ) {
      const [end, distance, isNoise] = [
        Math.min(size, at + 1 + random(2 ** random(12))),
        1 + random(at),
        random(8) < noise,
      ];
      for (; at < end; at += 1) data[at] = isNoise ? random(256) : data[at - distance];
    }
    same(
      decompress(
        write({ savelens: 1, format: "oodle", root: { data: data.toString("base64") } }),
        size,
      ),
      data,
    );
  }
});

test("ooz-wasm decodes an edited world", () => {
  const { file, payload } = edited(
    realOr("manor-lords/kraken/saveGame_1.sav", "manor-lords/saveGame_0.sav"),
    "@regions/0/name",
    "Größer",
  );
  same(decompress(file, payload.length), payload);
});

test("lz4js decodes an edited community", () => {
  const name = "state-of-decay-2/SaveGame_Vanilla_0.sav";
  const { file, payload, save } = edited(realOr(name, name), "@name", "Nouvelle cité");
  const start = save.bytes("/$header").length + 12;
  const [packedSize, size] = [file.readUInt32LE(start - 8), file.readUInt32LE(start - 4)];
  const theirs = Buffer.alloc(size);
  assert.equal(lz4.decompressBlock(file, theirs, start, packedSize, 0), size);
  same(theirs, payload);
  assert.equal(file.length, start + packedSize + 40);
});

test("Node's zlib and crypto agree with an edited prospect", () => {
  const { file, payload } = edited(
    realOr("icarus/prospect-mounts.json", "icarus/Prospect.json"),
    "@mounts/0/name",
    "mâle alpha",
  );
  const { BinaryBlob, ...checks } = JSON.parse(file).ProspectBlob;
  const packed = Buffer.from(BinaryBlob, "base64");
  const world = inflateSync(packed);
  same(world, payload);
  assert.ok(world.includes(Buffer.from("mâle alpha", "utf16le")));
  const Hash = createHash("sha1").update(world).digest("hex");
  assert.deepEqual(checks, {
    Key: "actors",
    Hash,
    TotalLength: packed.length,
    DataLength: packed.length,
    UncompressedLength: world.length,
  });
});

test("Node's SHA-1 agrees at every length of a last block", () => {
  const lengths = new Set();
  for (let letters = 1; letters <= 64; letters++) {
    const save = open(fixture("icarus/Prospect.json"));
    save.set(save.fields().find(({ id }) => id === "@mounts/0/name").path, "a".repeat(letters));
    const { BinaryBlob, Hash } = JSON.parse(Buffer.from(save.toBytes())).ProspectBlob;
    const world = inflateSync(Buffer.from(BinaryBlob, "base64"));
    assert.equal(Hash, createHash("sha1").update(world).digest("hex"));
    lengths.add(world.length % 64);
    save.free();
  }
  assert.equal(lengths.size, 64);
});

test("Node's JSON agrees with a renamed mount", () => {
  const { file } = edited(
    realOr("icarus/mounts-ascii/Mounts.json", "icarus/Mounts.json"),
    "@mounts/0/name",
    "mâle alpha",
  );
  const [mount] = JSON.parse(new TextDecoder("utf-16le").decode(file)).SavedMounts;
  assert.equal(mount.MountName, "mâle alpha");
  assert.ok(
    Buffer.from(mount.RecorderBlob.BinaryData).includes(Buffer.from("mâle alpha\0", "utf16le")),
  );
});
