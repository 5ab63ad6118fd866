// Describes a save and its edits for the list of kept saves, which is shown without the worker.
import { type Change, games, type Save } from "../../pkg/src/index.ts";
import type { About, EditReport } from "../protocol.ts";
import { attempt } from "./attempt.ts";

const MOST_LINES = 5;
const LONGEST_LINE = 200;
/** What a console writes when its clock was never set. */
const NO_CLOCK = "1970-01-01";

export function trueDate(date: string | null): string | null {
  return date?.startsWith(NO_CLOCK) ? null : date;
}

/** A lens's id would not do for `game`, since it changes with the lenses that are attached. */
export function about(save: Save, name: string): Omit<About, "gameTitle"> {
  const builtIn = games().find(({ id }) => id === save.info().game)?.id;
  const game = builtIn ?? attempt(() => save.get("/$header/className"));
  const { title, date } = save.summary();
  return { game: `${game || name}`, title, date: trueDate(date) };
}

function inWords({ kind, path, old, new: next }: Change): string {
  return kind === "changed" ? `${path}: ${old} → ${next}` : `${path}: ${kind}`;
}

export function editReport(save: Save): EditReport {
  const steps = attempt(() => save.changes()) ?? [];
  const all = steps.flatMap(({ reports, changes }) =>
    reports.length > 0 ? reports : changes.map(inWords),
  );
  const shortened = (line: string) =>
    line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line;
  const patch = attempt(() => new Blob([save.portableEdits().text]));
  return { lines: all.slice(0, MOST_LINES).map(shortened), count: all.length, patch };
}
