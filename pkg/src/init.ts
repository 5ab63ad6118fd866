// Loads the wasm module once, from beside the script or from what the caller gives.
import instantiate, { setGameDataSource } from "savelens-core";
import { dataOf } from "./game-data.js";
import { type Bytes, failure } from "./values.js";

/** A module with one function that uses a SIMD instruction. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 10, 1, 8, 0, 65, 0, 253, 15,
  253, 98, 11,
];

interface NodeProcess {
  getBuiltinModule(name: "node:fs"): { readFileSync(url: URL): Uint8Array };
}

let loading: Promise<void> | undefined;
let memory: WebAssembly.Memory | undefined;

/**
 * Loads the WebAssembly module. With no argument it is found beside this file, in a browser, a
 * bundler or Node. Further calls do nothing.
 */
export function init(source?: URL | string | Bytes | WebAssembly.Module): Promise<void> {
  loading ??= load(source).catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

async function load(
  source: URL | string | Bytes | WebAssembly.Module = new URL(
    "./savelens_bg.wasm",
    import.meta.url,
  ),
) {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw failure(
      "unsupported",
      "this browser lacks WebAssembly with SIMD, or has it turned off; " +
        "Savelens needs Chrome 111, Firefox 121, Safari 16.4 or later",
    );
  }
  // Node cannot fetch a file. An import of node:fs would trip bundlers, so it is asked for by name.
  const node = (globalThis as { process?: Partial<NodeProcess> }).process;
  const isFile = source instanceof URL && source.protocol === "file:";
  const module = (isFile && node?.getBuiltinModule?.("node:fs").readFileSync(source)) || source;
  ({ memory } = await instantiate({ module_or_path: module }));
  setGameDataSource(dataOf);
}

export function requireLoaded(): void {
  if (!memory) throw failure("unsupported", "call `await init()` first");
}

/** The size of the module's memory. It grows to fit the largest work so far, and never shrinks. */
export function memoryBytes(): number {
  return memory?.buffer.byteLength ?? 0;
}
