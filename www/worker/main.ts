// The Web Worker's entry point. It holds the open `Save`, and runs the page's calls on it in order.
// Each call names the save that it is meant for, and gets back a value or a failure as plain data.
import { expose } from "comlink";
import { type Found, memoryBytes, type Raster, type Save } from "../../pkg/src/index.ts";
import {
  type Applied,
  asFailure,
  fail,
  isAttachment,
  type LogEntry,
  type Opened,
  type Outcome,
  type ReadName,
  type Replay,
  type State,
  type WriteOptions,
  type Written,
} from "../protocol.ts";
import { Questions } from "../questions/index.ts";
import { planAdditions } from "./additions.ts";
import { loadCore } from "./assets.ts";
import { about } from "./describe.ts";
import { fetchAllData, withGameData } from "./game-data.ts";
import { findImport } from "./imports.ts";
import { loaded } from "./loading.ts";
import { placeOfMark } from "./marks.ts";
import { hasLensForBytes } from "./probing.ts";
import { areEqual } from "./read.ts";
import { findWholeCopy } from "./recovery.ts";
import { perform, replay, withReplayed, writeSave } from "./replay.ts";
import { listSaves } from "./save-list.ts";
import { alone, writeSteamFiles, writeStore } from "./stores.ts";
import { zipOf } from "./zip.ts";

/** Red in the lowest byte, as a canvas has it. */
const RASTER_GREEN = 0x50a03c;
const ALPHA_SHIFT = 24;

let save: Save | undefined;
/** What the page calls that save. */
let saveId: number | undefined;
let saveName = "";
/** The lenses and files that it has been given. */
let attachments: LogEntry[] = [];
/** Made on first use, and dropped with every change to the save. */
let questions: Questions | undefined;
const searches = new Map<string, Generator<Found, void>>();

function current(): Save {
  if (!save) throw fail("not-found", "no save is open");
  return save;
}

function state(): State {
  return {
    info: current().info(),
    missingPartner: current().missingPartner(),
    relatedFiles: current().relatedFiles(saveName),
  };
}

/** Opens a file to set beside the open save, and reads it alike: with what fits of its attachments. */
async function loadOther(original: Blob): Promise<Save> {
  const asBytes = current().info().format === "bytes";
  return (await replay({ name: saveName, original, needed: [], asBytes, log: attachments })).save;
}

/** A search that frees the second save when it ends. */
function* search(...[query, second]: Parameters<Save["searchInSteps"]>): Generator<Found, void> {
  try {
    yield* current().searchInSteps(query, second);
  } finally {
    second?.save.free();
  }
}

function endSearch(id: string): void {
  searches.get(id)?.return();
  searches.delete(id);
}

const api = {
  listSaves,
  hasLensForBytes,
  findWholeCopy,
  planAdditions,
  writeStore,
  writeSteamFiles,
  alone,
  areEqual,
  zipOf,

  /** The open save stays open unless this succeeds. */
  async open(id: number, source: Replay): Promise<Opened> {
    const { save: next, ...opened } = await replay(source);
    for (const id of searches.keys()) endSearch(id);
    save?.free();
    questions = undefined;
    save = next;
    saveId = id;
    saveName = source.name;
    attachments = source.log.filter(isAttachment);
    return { ...state(), ...opened };
  },

  /** A copy in memory. The file on the disk cannot be read again once the user has replaced it. */
  takeOriginal: (): Blob => new Blob([current().original()]),

  read(name: ReadName, args: unknown[]): unknown {
    questions ??= new Questions(current());
    const target = name in questions ? questions : current();
    return Reflect.apply(Reflect.get(target, name), target, args);
  },

  async apply(entry: LogEntry): Promise<Applied> {
    questions = undefined;
    const remarks = await perform(current(), entry);
    if (isAttachment(entry)) attachments.push(entry);
    return { ...state(), ...remarks };
  },

  findImport: (kind: string, input: string) => findImport(current(), kind, input),

  placeOfMark: (path: string) => placeOfMark(current(), path),

  async startSearch(id: string, query: string | null, second?: { blob: Blob; query: string }) {
    const other = second && { save: await loadOther(second.blob), query: second.query };
    endSearch(id);
    searches.set(id, search(query, other));
  },

  continueSearch: (id: string): Found | undefined => searches.get(id)?.next().value ?? undefined,

  async compare(blob: Blob, limit: number) {
    const other = await loadOther(blob);
    try {
      return current().compare(other, limit);
    } finally {
      other.free();
    }
  },

  async patchTo(blob: Blob) {
    const other = await loadOther(blob);
    try {
      const { text, warnings } = current().patchTo(other);
      return { text, warnings };
    } finally {
      other.free();
    }
  },

  about: (name: string) => about(current(), name),

  write: (options: WriteOptions): Promise<Written> => writeSave(current(), options),

  /** Writes a file that was edited earlier, and is not open now. */
  writeReplayed: (source: Replay, options: WriteOptions): Promise<Written> =>
    withReplayed(source, (other) => writeSave(other, options)),

  exportJson(): Blob {
    const pieces: Uint8Array<ArrayBuffer>[] = [];
    current().writeJson((piece) => pieces.push(piece));
    return new Blob(pieces, { type: "application/json" });
  },

  exportBytes: (path: string | null): Blob =>
    new Blob([path === null ? current().payload() : current().bytes(path)]),

  exportNode: (path: string): Blob =>
    new Blob([current().exportNode(path)], { type: "application/json" }),

  /** One channel of a grid, as green that is the more opaque the higher the value. */
  raster({ path, side, stride, channel }: Raster): Promise<ImageBitmap> {
    const cells = current().bytes(path);
    const image = new ImageData(side, side);
    const pixels = new Uint32Array(image.data.buffer);
    for (let index = 0; index < pixels.length; index += 1)
      pixels[index] = ((cells[index * stride + channel] ?? 0) << ALPHA_SHIFT) | RASTER_GREEN;
    return createImageBitmap(image);
  },

  memoryBytes,
  fetchAllData,

  /** Every call loads the module first, and this does no more. */
  warmUp(): void {},
};

export type Api = typeof api;

let queue: Promise<unknown> = Promise.resolve();

/** Runs calls strictly in turn, although reading a file lets the next message in. */
function call(
  meantFor: number | undefined,
  name: keyof Api,
  ...args: unknown[]
): Promise<Outcome<unknown>> {
  const outcome = queue.then(() => answer(meantFor, name, args));
  queue = outcome;
  return outcome;
}

async function answer(
  meantFor: number | undefined,
  name: keyof Api,
  args: unknown[],
): Promise<Outcome<unknown>> {
  try {
    await loaded("the program", loadCore);
    // An edit made while the next save was opening must not be done to that one.
    if (save && meantFor !== undefined && meantFor !== saveId)
      throw fail("cancelled", "another save was opened");
    return { value: await withGameData(() => Reflect.apply(api[name], api, args)) };
  } catch (error) {
    // After a trap the module's memory cannot be trusted.
    const isTrap = error instanceof WebAssembly.RuntimeError;
    return { failure: isTrap ? fail("crashed", error.message) : asFailure(error) };
  }
}

/** Holds a lock while this worker lives, which is how the page learns of a silent death. */
function holdLock(name: string): Promise<boolean> {
  return new Promise((held) => {
    if (!navigator.locks) return held(false);
    navigator.locks.request(name, () => new Promise(() => held(true))).catch(() => held(false));
  });
}

const exposed = { call, holdLock };
export type Exposed = typeof exposed;
expose(exposed);
