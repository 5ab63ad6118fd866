// Unpacks a zip within the same limits as a save. The browser inflates and checks each file. The zip
// libraries that check CRCs would add a tenth to the widget's download.
import { checkFileSize } from "../../pkg/src/index.ts";
import { type Entry, fail } from "../protocol.ts";

const MOST_BYTES = 2 ** 30;
const MOST_FILES = 10_000;
const [LOCAL_HEADER, DIRECTORY_HEADER, DIRECTORY_END] = [0x04034b50, 0x02014b50, 0x06054b50];
const [STORED, DEFLATED] = [0, 8];
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);
const STORED_BLOCK = 0xffff;

interface Member {
  name: string;
  method: number;
  modified: number;
  crc: number;
  packedSize: number;
  size: number;
  offset: number;
}

const viewOf = async (blob: Blob) => new DataView(await blob.arrayBuffer());
const unusable = (cause: string) =>
  fail("corrupt", `this zip ${cause}; extract it yourself and open the save`);

export async function isZip(blob: Blob): Promise<boolean> {
  const start = await viewOf(blob.slice(0, 4));
  return start.byteLength === 4 && [LOCAL_HEADER, DIRECTORY_END].includes(start.getUint32(0, true));
}

export async function unzip({ path, blob }: Entry): Promise<Entry[]> {
  checkFileSize(blob.size);
  try {
    const members = (await readDirectory(blob)).filter(
      ({ name }) => !name.endsWith("/") && !name.startsWith("__MACOSX/"),
    );
    for (const { size } of members) checkFileSize(size);
    if (members.reduce((total, { size }) => total + size, 0) > MOST_BYTES)
      throw fail("limit", "the zip would unpack to more than the limit of 1 GiB");
    const entries: Entry[] = [];
    for (const member of members)
      entries.push({
        path: `${path}/${member.name}`,
        blob: await extract(blob, member),
        modified: member.modified,
      });
    return entries;
  } catch (error) {
    throw error instanceof Error && !("reason" in error) ? unusable("is damaged") : error;
  }
}

async function readDirectory(blob: Blob): Promise<Member[]> {
  // The directory's end is the last 22 bytes, unless a comment follows it.
  const tail = await viewOf(blob.slice(-(22 + 0xffff)));
  let end = tail.byteLength - 22;
  while (end >= 0 && tail.getUint32(end, true) !== DIRECTORY_END) end -= 1;
  if (end < 0) throw unusable("is cut off");
  const [count, size, start] = [
    tail.getUint16(end + 10, true),
    tail.getUint32(end + 12, true),
    tail.getUint32(end + 16, true),
  ];
  if (start === 0xffffffff) throw unusable("is in the Zip64 format");
  if (count > MOST_FILES)
    throw fail("limit", `the zip has more than the limit of ${MOST_FILES} files`);
  const directory = await viewOf(blob.slice(start, start + size));
  let at = 0;
  return Array.from({ length: count }, () => {
    const [short, long] = [
      (field: number) => directory.getUint16(at + field, true),
      (field: number) => directory.getUint32(at + field, true),
    ];
    if (long(0) !== DIRECTORY_HEADER) throw unusable("is damaged");
    if (short(8) & 1) throw unusable("is encrypted");
    if ([long(20), long(24), long(42)].includes(0xffffffff))
      throw unusable("is in the Zip64 format");
    const [method, time, date] = [short(10), short(12), short(14)];
    if (method !== STORED && method !== DEFLATED)
      throw unusable(`uses compression method ${method}`);
    const member = {
      name: new TextDecoder()
        .decode(new Uint8Array(directory.buffer, at + 46, short(28)))
        .replaceAll("\\", "/"),
      modified: new Date(
        1980 + (date >> 9),
        ((date >> 5) & 15) - 1,
        date & 31,
        time >> 11,
        (time >> 5) & 63,
        2 * (time & 31),
      ).getTime(),
      method,
      crc: long(16),
      packedSize: long(20),
      size: long(24),
      offset: long(42),
    };
    at += 46 + short(28) + short(30) + short(32);
    return member;
  });
}

/** Dresses a file as gzip, so that the browser's decoder checks its CRC and size. */
async function extract(
  zip: Blob,
  { name, method, crc, packedSize, size, offset }: Member,
): Promise<Blob> {
  const header = await viewOf(zip.slice(offset, offset + 30));
  const start = offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  const data = zip.slice(start, start + packedSize);
  const gzip = new Blob([
    GZIP_HEADER,
    ...(method === STORED ? storedBlocks(data) : [data]),
    Uint32Array.of(crc, size),
  ]);
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  let room = size;
  // The size was only declared, so the data is held to it as it comes.
  const write = (piece: Uint8Array<ArrayBuffer>) => {
    room -= piece.length;
    if (room < 0) throw unusable(`is damaged: ${name} is larger than it says`);
    pieces.push(piece);
  };
  await gzip
    .stream()
    .pipeThrough(new DecompressionStream("gzip"))
    .pipeTo(new WritableStream({ write }));
  return new Blob(pieces);
}

function* storedBlocks(data: Blob): Generator<BlobPart> {
  for (let at = 0; at <= data.size; at += STORED_BLOCK) {
    const block = data.slice(at, at + STORED_BLOCK);
    yield* [
      Uint8Array.of(block.size < STORED_BLOCK ? 1 : 0),
      Uint16Array.of(block.size, ~block.size),
      block,
    ];
  }
}
