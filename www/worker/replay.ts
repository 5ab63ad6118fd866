// Makes a save from its original and its replay log, and writes it.
import { open, type Save, write } from "../../pkg/src/index.ts";
import {
  asFailure,
  isAttachment,
  type LogEntry,
  type Opened,
  type Remarks,
  type Replay,
  type WriteOptions,
  type Written,
} from "../protocol.ts";
import { editReport } from "./describe.ts";
import { openFile, readBlob } from "./read.ts";

type Loaded = { save: Save } & Pick<Opened, "fromDocument" | "stopped">;

/** Opens a save, or the one that an exported document describes. */
async function load(blob: Blob, needed: Blob[], asBytes: boolean): Promise<Loaded> {
  const options = { companions: await Promise.all(needed.map(readBlob)), asBytes };
  try {
    return { save: await openFile(blob, options), fromDocument: false };
  } catch (error) {
    if (asFailure(error).code !== "document") throw error;
    return { save: open(write(await readBlob(blob)), options), fromDocument: true };
  }
}

export async function perform(save: Save, { name, args }: LogEntry): Promise<Remarks> {
  const values = await Promise.all(args.map((arg) => (arg instanceof Blob ? readBlob(arg) : arg)));
  const outcome = Reflect.apply(save[name], save, values);
  if (!isAttachment({ name })) return { remarks: Array.isArray(outcome) ? outcome : [] };
  const remarks = [outcome.message];
  if (outcome.warning) remarks.push(`However, ${outcome.warning}.`);
  return { attached: outcome, remarks };
}

/** It stops at an edit that is refused, since those after it could hit something else. */
export async function replay({ original, needed, asBytes, log }: Replay): Promise<Loaded> {
  const loaded = await load(original, needed, asBytes);
  for (const [index, entry] of log.entries()) {
    try {
      await perform(loaded.save, entry);
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) throw error;
      // A companion may wait for a later one. Any edit that needs it fails by itself.
      if (isAttachment(entry)) continue;
      return { ...loaded, stopped: { index, failure: asFailure(error) } };
    }
  }
  return loaded;
}

export async function writeSave(save: Save, options: WriteOptions): Promise<Written> {
  const { name, editedPartner, withReport } = options;
  if (editedPartner) save.attach(await readBlob(editedPartner));
  const { bytes, partner, lacksPartner, warnings, files, removed } = save.save();
  const problems = save.problems();
  // `save` repeats each new problem as a warning, and the page lists them apart.
  const repeated = new Set(problems.filter(({ isNew }) => isNew).map(({ message }) => message));
  return {
    file: new Blob([bytes]),
    partner: partner && new Blob([partner]),
    usualPartnerName: save.partnerName(name),
    lacksPartner,
    files: files.map((file) => ({ name: file.name, blob: new Blob([file.bytes]) })),
    removed,
    warnings: warnings.filter((warning) => !repeated.has(warning)),
    problems,
    report: withReport ? editReport(save) : undefined,
  };
}

/** Runs `use` on a save that is not the open one. */
export async function withReplayed<T>(source: Replay, use: (save: Save) => Promise<T>): Promise<T> {
  const { save, stopped } = await replay(source);
  try {
    if (stopped) throw stopped.failure;
    return await use(save);
  } finally {
    save.free();
  }
}
