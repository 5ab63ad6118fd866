// Attaches the other files of a save's world: those that came with it, and those that come later.
// What a save wants is its `relatedFiles()`, so nothing here knows any game.
import { readEntry } from "./files.ts";
import type { Notifier } from "./notices.ts";
import type { OpenSave } from "./open-save.ts";
import { type Wanted, wantedAmong, wantedBeside } from "./patterns.ts";
import { asFailure, type Entry, type Failure, folderOf } from "./protocol.ts";
import { count } from "./views/parts.ts";

const MOST_CAUSES = 3;

/** The files of its own folder that each save has been offered. */
const offered = new WeakMap<OpenSave, Set<Entry>>();

interface Outcome {
  /** What the core said of each file that it took. */
  remarks: string[];
  hasWarning: boolean;
  refused: (Wanted & { failure: Failure })[];
}

function isNew({ copy }: OpenSave, { name }: Wanted): boolean {
  return !copy.related.some((file) => file.name.toLowerCase() === name.toLowerCase());
}

/** Attaches copies in memory, since the log must outlast the files on the disk. */
async function attachEach(save: OpenSave, wanted: Wanted[]): Promise<Outcome> {
  const outcome: Outcome = { remarks: [], hasWarning: false, refused: [] };
  for (const file of wanted) {
    try {
      const path = folderOf(save.copy.entry.path) + file.name;
      const blob = new Blob([await readEntry(file.entry)]);
      const { remarks, attached } = await save.attachFile(file.name, { ...file.entry, path, blob });
      outcome.remarks.push(remarks.join(" "));
      outcome.hasWarning ||= Boolean(attached?.warning);
    } catch (error) {
      const failure = asFailure(error);
      if (failure.code === "cancelled" || failure.code === "crashed") throw error;
      outcome.refused.push({ ...file, failure });
    }
  }
  return outcome;
}

function tell(notifier: Notifier, { remarks, hasWarning, refused }: Outcome): void {
  const several = `${count(remarks.length, "file")} are attached, and are saved together with this one`;
  const text = remarks.length > 1 ? several : remarks[0];
  if (refused.length > 0) {
    const [first = "", ...lines] = refused
      .slice(0, MOST_CAUSES)
      .map(({ name, failure: { message } }) =>
        message.includes(name) ? message : `${name}: ${message}`,
      );
    const title = `${count(refused.length, "file")} could not be attached`;
    notifier.tell({ tone: "warning", title, text: first, lines: text ? [...lines, text] : lines });
  } else if (text) {
    notifier.tell({ tone: hasWarning ? "warning" : "info", text });
  }
}

/** Attaches what the save wants of the files that came with it, each once. */
export async function attachFromFolder(notifier: Notifier, save: OpenSave): Promise<void> {
  const { entry, set } = save.copy;
  const tried = offered.get(save) ?? new Set();
  offered.set(save, tried);
  const wanted = wantedBeside(entry, save.state.relatedFiles, set.saveList?.files ?? []).filter(
    (file) => !tried.has(file.entry) && isNew(save, file),
  );
  for (const file of wanted) tried.add(file.entry);
  const outcome = await attachEach(save, wanted);
  // A loose file that is refused was never one of them.
  const refused = outcome.refused.filter(({ isLoose }) => !isLoose);
  if (refused.length > 0 || outcome.hasWarning) tell(notifier, { ...outcome, refused });
}

/** Attaches those of some dropped files that the save lacks. Returns whether there was any. */
export async function tryAttachRelated(
  notifier: Notifier,
  save: OpenSave,
  entries: Entry[],
): Promise<boolean> {
  const wanted = wantedAmong(save.state.relatedFiles, entries).filter((file) => isNew(save, file));
  const outcome = await attachEach(save, wanted);
  if (outcome.remarks.length > 0) tell(notifier, outcome);
  return outcome.remarks.length > 0;
}

/** Attaches files that were chosen for that. Returns those that are not named as any that it wants. */
export async function attachChosenRelated(
  notifier: Notifier,
  save: OpenSave,
  entries: Entry[],
): Promise<Entry[]> {
  const wanted = wantedAmong(save.state.relatedFiles, entries);
  tell(notifier, await attachEach(save, wanted));
  return entries.filter((entry) => !wanted.some((file) => file.entry === entry));
}
