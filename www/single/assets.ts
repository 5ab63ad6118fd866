// Stands in for www/worker/assets.ts in the single file.
import { init } from "../../pkg/src/index.ts";
import * as zipLibrary from "../worker/zip-library.ts";
import { unpack } from "./packed.ts";

/** Filled in by the bundler. */
declare const WASM_MODULE: string;

let loading: Promise<void> | undefined;

export function loadCore(): Promise<void> {
  loading ??= unpack(WASM_MODULE).then(init);
  return loading;
}

export async function loadZipLibrary(): Promise<typeof zipLibrary> {
  return zipLibrary;
}
