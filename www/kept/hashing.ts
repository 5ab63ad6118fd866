// Names a file by its content: the SHA-256 of the SHA-256s of its pieces of 4 MiB, in hex. The
// browser's digest takes no stream, and one call on a large save would hold up the page.
import type { FileRef } from "./layout.ts";

const PIECE_BYTES = 4 * 2 ** 20;

interface Hashed {
  hash: string;
  /** The same bytes, which no change on the disk can reach. */
  blob: Blob;
}

const hashed = new WeakMap<Blob, Hashed>();

async function hashOf(blob: Blob): Promise<Hashed> {
  const digests: ArrayBuffer[] = [];
  const pieces: Blob[] = [];
  for (let at = 0; at < blob.size; at += PIECE_BYTES) {
    const piece = await blob.slice(at, at + PIECE_BYTES).arrayBuffer();
    digests.push(await crypto.subtle.digest("SHA-256", piece));
    if (blob instanceof File) pieces.push(new Blob([piece]));
  }
  const digest = await crypto.subtle.digest("SHA-256", await new Blob(digests).arrayBuffer());
  const digits = Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0"));
  return { hash: digits.join(""), blob: blob instanceof File ? new Blob(pieces) : blob };
}

/** Gathers the files of the records that are being made. */
export class FileBatch {
  /** By hash. */
  readonly blobs = new Map<string, Blob>();

  async add(file: Blob): Promise<FileRef> {
    const { hash, blob } = hashed.get(file) ?? (await hashOf(file));
    hashed.set(file, { hash, blob });
    this.blobs.set(hash, blob);
    return { hash, bytes: blob.size };
  }
}
