// Reads Blobs in the worker, within the size limit, and with a plain error if one cannot be read.
import { checkFileSize, type OpenOptions, openBlob, type Save } from "../../pkg/src/index.ts";
import { unreadable } from "../protocol.ts";

export async function readBlob(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  checkFileSize(blob.size);
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (error) {
    throw unreadable(error);
  }
}

/** Reads a file straight into the module's memory, so that it is never held twice. */
export async function openFile(blob: Blob, options?: OpenOptions): Promise<Save> {
  try {
    return await openBlob(blob, options);
  } catch (error) {
    throw error instanceof DOMException ? unreadable(error) : error;
  }
}

export async function areEqual(blob: Blob, other: Blob | undefined): Promise<boolean> {
  if (blob.size !== other?.size) return false;
  const bytes = await readBlob(blob);
  const otherBytes = await readBlob(other);
  for (let at = 0; at < bytes.length; at += 1) {
    if (bytes[at] !== otherBytes[at]) return false;
  }
  return true;
}
