// A second reader of Game Pass stores, which shares nothing with the crate's.
import assert from "node:assert/strict";

function cursor(bytes) {
  let at = 0;
  const take = (count) => {
    at += count;
    return bytes.subarray(at - count, at);
  };
  const u32 = () => take(4).readUInt32LE();
  return {
    take,
    u32,
    u64: () => take(8).readBigUInt64LE(),
    text: () => take(2 * u32()).toString("utf16le"),
    guid: () => {
      const raw = take(16);
      const order = [3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15];
      return Buffer.from(order.map((index) => raw[index]))
        .toString("hex")
        .toUpperCase();
    },
    finish: () => assert.equal(at, bytes.length),
  };
}

/** The index's header, and its entries with the blobs of each. */
export function parseStore(files) {
  const index = cursor(files["containers.index"]);
  const header = {
    version: index.u32(),
    count: index.u32(),
    displayName: index.text(),
    application: index.text(),
    time: index.u64(),
    flags: index.u32(),
    id: index.text(),
    quota: index.u64(),
  };
  const entries = Array.from({ length: header.count }, () => ({
    name: index.text(),
    displayName: index.text(),
    etag: index.text(),
    generation: index.take(1)[0],
    state: index.u32(),
    folder: index.guid(),
    time: index.u64(),
    unused: index.u64(),
    size: index.u64(),
  }));
  index.finish();
  return { header, entries, blobs: entries.flatMap((entry) => parseContainer(files, entry)) };
}

function parseContainer(files, { name, folder, generation }) {
  const listing = cursor(files[`${folder}/container.${generation}`]);
  assert.equal(listing.u32(), 4);
  const blobs = Array.from({ length: listing.u32() }, () => ({
    name: `${name}/${listing.take(128).toString("utf16le").replaceAll("\0", "")}`,
    inCloud: listing.guid(),
    onDisk: listing.guid(),
  }));
  listing.finish();
  return blobs.map((blob) => ({ ...blob, bytes: files[`${folder}/${blob.onDisk}`] }));
}

export const ticksOf = (unixMilliseconds) =>
  BigInt(unixMilliseconds) * 10_000n + 116_444_736_000_000_000n;
