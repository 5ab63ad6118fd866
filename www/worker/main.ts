// The worker holds the open save. The page asks it small questions and gets small answers.
import { expose } from "comlink";
import {
  type Found,
  init,
  memoryBytes,
  open,
  type Raster,
  type Save,
  write,
} from "../../pkg/src/index.ts";
import {
  type Applied,
  asFailure,
  type Command,
  type Entry,
  fail,
  type Opened,
  type Outcome,
  type ReadName,
  type State,
  type Written,
} from "../protocol.ts";
import { Questions } from "../questions/index.ts";
import { readBlob } from "./read.ts";
import { survey } from "./survey.ts";

let save: Save | undefined;
/** What the page calls that save. */
let saveId: number | undefined;
/** The file as it was read, until the page has taken its copy. */
let original: Uint8Array<ArrayBuffer> | undefined;
/** Made on first use, and dropped with every change to the save. */
let questions: Questions | undefined;
const searches = new Map<string, Generator<Found, void>>();

function current(): Save {
  if (!save) throw fail("not-found", "no save is open");
  return save;
}

function state(): State {
  return { info: current().info(), missingPartner: current().missingPartner() };
}

function endSearch(id: string): void {
  searches.get(id)?.return();
  searches.delete(id);
}

/** Opens a save, or the one that an exported document describes. */
async function load(blob: Blob, companions: Blob[]) {
  const options = { companions: await Promise.all(companions.map(readBlob)) };
  const bytes = await readBlob(blob);
  try {
    return { save: open(bytes, options), bytes, fromDocument: false };
  } catch (error) {
    if (asFailure(error).code !== "document") throw error;
    const written = write(bytes);
    return { save: open(written, options), bytes: written, fromDocument: true };
  }
}

const api = {
  survey: (entries: Entry[], progress: (done: number, total: number) => void) =>
    survey(entries, progress),

  /** The open save stays open unless this succeeds. */
  async open(id: number, blob: Blob, companions: Blob[]): Promise<Opened> {
    const loaded = await load(blob, companions);
    for (const id of searches.keys()) endSearch(id);
    save?.free();
    questions = undefined;
    [save, saveId, original] = [loaded.save, id, loaded.bytes];
    return { ...state(), fromDocument: loaded.fromDocument };
  },

  /** A copy in memory. The file on the disk cannot be read again once the user has replaced it. */
  takeOriginal(): Blob {
    const copy = new Blob(original && [original]);
    original = undefined;
    return copy;
  },

  read(name: ReadName, args: unknown[]): unknown {
    questions ??= new Questions(current());
    const target = name in questions ? questions : current();
    return Reflect.apply(Reflect.get(target, name), target, args);
  },

  apply({ name, args }: Command): Applied {
    questions = undefined;
    if (name === "attach") {
      const { kind, message, warning } = current().attach(...args);
      return {
        ...state(),
        attached: kind,
        remarks: warning ? [message, `However, ${warning}.`] : [message],
      };
    }
    const outcome: unknown = Reflect.apply(current()[name], current(), args);
    return { ...state(), remarks: Array.isArray(outcome) ? outcome : [] };
  },

  startSearch(id: string, query: string | null): void {
    endSearch(id);
    searches.set(id, current().searchInSteps(query));
  },

  continueSearch: (id: string): Found | undefined => searches.get(id)?.next().value ?? undefined,

  async compare(blob: Blob, companions: Blob[], limit: number) {
    const other = (await load(blob, [])).save;
    try {
      for (const companion of companions) {
        const bytes = await readBlob(companion);
        // Only for its names, so one that does not fit is no loss.
        await (async () => other.attach(bytes))().catch(() => {});
      }
      return current().diff(other, limit);
    } finally {
      other.free();
    }
  },

  write(): Written {
    const { bytes, partner, ...rest } = current().save();
    return { file: new Blob([bytes]), partner: partner && new Blob([partner]), ...rest };
  },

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
    new Uint32Array(image.data.buffer).forEach((_, index, pixels) => {
      pixels[index] = ((cells[index * stride + channel] ?? 0) << 24) | 0x50a03c;
    });
    return createImageBitmap(image);
  },

  memoryBytes,
};

export type Api = typeof api;

let queue: Promise<unknown> = Promise.resolve();

/** Runs calls strictly in turn, although reading a file lets the next message in. */
function call(
  meantFor: number | undefined,
  name: keyof Api,
  ...args: unknown[]
): Promise<Outcome<unknown>> {
  const outcome = queue
    .then(async () => {
      await init().catch((error: unknown) => {
        throw error instanceof TypeError
          ? fail("network", `the program could not be loaded (${error.message})`)
          : error;
      });
      // An edit made while the next save was opening must not be done to that one.
      if (save && meantFor !== undefined && meantFor !== saveId)
        throw fail("cancelled", "another save was opened");
      return { value: await Reflect.apply(api[name], api, args) };
    })
    // After a trap the module's memory cannot be trusted.
    .catch((error: unknown) => ({
      failure:
        error instanceof WebAssembly.RuntimeError
          ? fail("crashed", error.message)
          : asFailure(error),
    }));
  queue = outcome;
  return outcome;
}

/** Holds a lock for as long as this worker lives, which is how the page learns of a silent death. */
function holdLock(name: string): Promise<boolean> {
  return new Promise((held) => {
    if (!navigator.locks) return held(false);
    navigator.locks.request(name, () => new Promise(() => held(true))).catch(() => held(false));
  });
}

const exposed = { call, holdLock };
export type Exposed = typeof exposed;
expose(exposed);
