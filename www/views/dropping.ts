// Files that are dropped on an open save and must not replace it: a save to compare it with, a
// picture for the map, and an exported survivor, item or blueprint, which an action imports.
import { nameOf } from "../choosing.ts";
import { base64Of } from "../files.ts";
import { pictureType } from "../lenses/pictures.ts";
import { type Entry, isZip } from "../protocol.ts";
import type { Workspace } from "./workspace.ts";

/** The first keys of the JSON files that the games export. Without a save, they open as JSON. */
const EXPORTED_JSON = /^\s*\{\s*"(savelensItem|stateOfDecay2Survivor)"/;
const SAMPLE_BYTES = 64;

/** The `file` of the actions that would take this, if it is something that a game exports. */
async function exportedKind({ path, blob }: Entry): Promise<string | undefined> {
  if (/\.cai$/i.test(path)) return "cai";
  const start = blob.slice(0, SAMPLE_BYTES).text();
  // A file that cannot be read is reported by whoever opens it.
  return EXPORTED_JSON.test(await start.catch(() => "")) ? "json" : undefined;
}

async function importExported(workspace: Workspace, entry: Entry, kind: string): Promise<void> {
  const { session, save, actions } = workspace;
  try {
    if (!session.canEdit) throw new Error("the open save cannot be edited here");
    const input = await base64Of(entry.blob);
    const { id, action } = await save.call("findImport", kind, input);
    const run = () => actions.perform(action.label, { name: "run", args: [id, input] });
    actions.confirm({ ...action, file: null }, run);
  } catch (error) {
    session.report(`${nameOf(entry)} was not imported`, error);
  }
}

/** Returns whether the files have been dealt with. If not, they are to be opened. */
export async function receive(
  workspace: Workspace,
  entries: Entry[],
  isDropped: boolean,
): Promise<boolean> {
  const { session } = workspace;
  const [entry, second] = entries;
  if (!entry) return false;
  if (
    workspace.tab === "Map" &&
    !second &&
    (await pictureType(entry.blob).catch(() => undefined))
  ) {
    await workspace.map.addPicture(entries);
    return true;
  }
  const kind = await exportedKind(entry);
  if (kind && !second) {
    await importExported(workspace, entry, kind);
  } else if (kind && (await Promise.all(entries.map(exportedKind))).every(Boolean)) {
    session.tell({ tone: "warning", text: "Drop one file to import at a time." });
  } else if (!isDropped || workspace.tab !== "Compare") {
    return false;
  } else if (second || (await isZip(entry))) {
    const text = "Drop one save to compare with. To open several files, press Open.";
    session.tell({ tone: "warning", text });
  } else {
    await workspace.compare.compareWith(nameOf(entry), entry.blob);
  }
  return true;
}
