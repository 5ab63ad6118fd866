// Where the worker finds the parts of Savelens that it loads late. Both lie beside its script.
import { init } from "../../pkg/src/index.ts";
import type * as ZipLibrary from "./zip-library.ts";

export function loadCore(): Promise<void> {
  return init();
}

let failedImports = 0;

export async function loadZipLibrary(): Promise<typeof ZipLibrary> {
  const url = new URL("./savelens-zip.js", import.meta.url);
  // A browser remembers that an import failed, and would never ask for that address again.
  if (failedImports > 0) url.search = `retry=${failedImports}`;
  try {
    return await import(url.href);
  } catch (error) {
    failedImports += 1;
    throw error;
  }
}
