// Reads a picture from a lens or from the user. Only PNG, JPEG and WebP are taken, which can run
// nothing, and the size is read from the header before any pixel is decoded.
import { fail } from "../protocol.ts";

const MOST_BYTES = 16_000_000;
const MOST_SIDE = 8192;

const SIGNATURES = { "image/png": /^.PNG/s, "image/jpeg": /^ÿØÿ/, "image/webp": /^RIFF.{4}WEBP/s };
const SIGNATURE_BYTES = 12;

/** The media type that a file's first bytes show, if it is a picture that we take. */
export async function pictureType(file: Blob): Promise<string | undefined> {
  const bytes = new Uint8Array(await file.slice(0, SIGNATURE_BYTES).arrayBuffer());
  const start = String.fromCharCode(...bytes);
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0];
}

/** The width and height in a JPEG's first frame header. */
function jpegSides(view: DataView): number[] {
  const NO_FRAMES = [0xc4, 0xc8, 0xcc];
  let at = 2;
  for (;;) {
    while (view.getUint8(at) !== 0xff || view.getUint8(at + 1) === 0xff) at += 1;
    const marker = view.getUint8(at + 1);
    if (marker >> 4 === 0xc && !NO_FRAMES.includes(marker))
      return [view.getUint16(at + 7), view.getUint16(at + 5)];
    at += 2 + view.getUint16(at + 2);
  }
}

/** The width and height in a WebP's first chunk: `VP8X`, `VP8L` or `VP8 `. */
function webpSides(view: DataView): number[] {
  const bits = (at: number, first: number, count: number) =>
    (view.getUint32(at, true) >>> first) & (2 ** count - 1);
  const kind = String.fromCharCode(view.getUint8(15));
  if (kind === "X") return [bits(23, 8, 24) + 1, bits(26, 8, 24) + 1];
  if (kind === "L") return [bits(21, 0, 14) + 1, bits(21, 14, 14) + 1];
  return [bits(26, 0, 14), bits(26, 16, 14)];
}

function sidesOf(type: string, view: DataView): number[] {
  if (type === "image/png") return [view.getUint32(16), view.getUint32(20)];
  return type === "image/jpeg" ? jpegSides(view) : webpSides(view);
}

export async function readPicture(file: Blob): Promise<ImageBitmap> {
  const type = await pictureType(file);
  if (!type) throw fail("unsupported", "it is not a PNG, JPEG or WebP picture");
  if (file.size > MOST_BYTES)
    throw fail("invalid-value", `the picture is over the limit of ${MOST_BYTES / 1e6} MB`);
  const bytes = await file.arrayBuffer();
  try {
    if (Math.max(...sidesOf(type, new DataView(bytes))) <= MOST_SIDE)
      return await createImageBitmap(new Blob([bytes], { type }));
  } catch {
    throw fail("unsupported", "the picture is damaged");
  }
  throw fail("invalid-value", `the picture is over the limit of ${MOST_SIDE} pixels a side`);
}
