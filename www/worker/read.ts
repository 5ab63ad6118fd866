import { checkFileSize } from "../../pkg/src/index.ts";
import { fail } from "../protocol.ts";

export async function readBlob(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  checkFileSize(blob.size);
  const buffer = await blob.arrayBuffer().catch(() => {
    throw fail(
      "not-found",
      "the file could not be read; it may have changed or moved since it was chosen",
    );
  });
  return new Uint8Array(buffer);
}
