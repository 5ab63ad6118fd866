// Attaching the files that go with a save, and telling the user what came of it.
import { entryOf, fetchEntry, readEntry } from "./files.ts";
import { rememberedLists, rememberList } from "./name-lists.ts";
import type { Notifier } from "./notices.ts";
import type { OpenSave } from "./open-save.ts";
import { type Applied, asFailure, baseName, type Entry } from "./protocol.ts";

/** A larger file is taken for a save without being tried. */
const LARGEST_COMPANION = 64 * 2 ** 20;

/** Attaches a copy in memory, since the log must outlast the file on the disk. */
async function give(save: OpenSave, entry: Entry): Promise<Applied & { copy: Entry }> {
  const blob = new Blob([await readEntry(entry)]);
  const applied = await save.attach({ ...entry, blob });
  return { ...applied, copy: entryOf(blob, baseName(entry.path)) };
}

async function attach(notifier: Notifier, save: OpenSave, entry: Entry): Promise<void> {
  const { attached, remarks, copy } = await give(save, entry);
  // How many flags are named is a standing note already.
  if (attached?.kind === "name-list") await rememberList(copy);
  else notifier.tell({ tone: attached?.warning ? "warning" : "info", text: remarks.join(" ") });
}

/** Whether the file was a companion of the open save. */
export async function tryAttach(
  notifier: Notifier,
  save: OpenSave,
  entry: Entry,
): Promise<boolean> {
  const takesCompanions = save.info.named !== null || save.state.missingPartner !== null;
  if (!takesCompanions || entry.blob.size > LARGEST_COMPANION) return false;
  try {
    await attach(notifier, save, entry);
  } catch (error) {
    if (asFailure(error).code !== "needs-companion") return false;
    notifier.report(`${baseName(entry.path)} needs another file`, error);
  }
  return true;
}

export async function attachAll(
  notifier: Notifier,
  save: OpenSave,
  entries: Entry[],
): Promise<void> {
  let need: unknown;
  for (const entry of entries) {
    try {
      await attach(notifier, save, entry);
    } catch (error) {
      if (asFailure(error).code === "needs-companion") need = error;
      else notifier.report(`${baseName(entry.path)} was not attached`, error);
    }
  }
  // What a file waited for may have come after it.
  const waiting = save.copy.attachments.findLast(({ kind }) => kind === "waiting");
  if (need && waiting) notifier.report(`${baseName(waiting.path)} needs another file`, need);
}

/** Attaches the lists that the browser remembers, and the site's own. */
export async function attachNameLists(
  notifier: Notifier,
  save: OpenSave,
  siteList: string | null,
): Promise<void> {
  const [named, total] = save.info.named ?? [0, 0];
  if (named === total) return;
  const lists = await rememberedLists();
  try {
    if (siteList) lists.push(await fetchEntry(siteList));
  } catch (error) {
    notifier.report("The site's name list was not loaded", error);
  }
  const attached = new Set(save.companions.map(({ path }) => path));
  for (const list of lists) {
    // A list for another game names nothing, which is no error here.
    if (!attached.has(list.path)) await give(save, list).catch(() => {});
  }
}
