// Attaching the files that go with a save, and telling the user what came of it.
import { entryOf, fetchEntry } from "./files.ts";
import type { OpenSave } from "./open-save.ts";
import { asFailure, baseName, type Entry } from "./protocol.ts";
import type { Session } from "./session.ts";
import { rememberedLists, rememberList } from "./storage.ts";

/** A larger file is taken for a save without being tried. */
const LARGEST_COMPANION = 64 * 2 ** 20;

async function attach(
  session: Session,
  save: OpenSave,
  entry: Entry,
  { remember = true } = {},
): Promise<void> {
  const bytes = await entry.blob.arrayBuffer();
  const { attached, remarks } = await save.apply({ name: "attach", args: [bytes] });
  const copy = entryOf(new Blob([bytes]), baseName(entry.path));
  if (attached === "partner") save.partner = copy;
  else save.companions.push(copy);
  // How many flags are named is a standing note already.
  if (attached !== "name-list")
    session.tell({ tone: remarks.length > 1 ? "warning" : "info", text: remarks.join(" ") });
  else if (remember) await rememberList(copy);
}

/** Whether the file was a companion of the open save. */
export async function tryAttach(session: Session, entry: Entry): Promise<boolean> {
  const { save } = session;
  if (
    !save ||
    (!save.info.named && !save.state.missingPartner) ||
    entry.blob.size > LARGEST_COMPANION
  )
    return false;
  try {
    await attach(session, save, entry);
  } catch (error) {
    if (asFailure(error).code !== "needs-companion") return false;
    session.report(`${baseName(entry.path)} needs another file`, error);
  }
  return true;
}

export async function attachAll(session: Session, save: OpenSave, entries: Entry[]): Promise<void> {
  let waiting: Entry | undefined;
  for (const entry of entries) {
    try {
      await attach(session, save, entry);
    } catch (error) {
      if (asFailure(error).code === "needs-companion") waiting = entry;
      else session.report(`${baseName(entry.path)} was not attached`, error);
    }
  }
  if (!waiting) return;
  // What it waited for may have come after it.
  const title = `${baseName(waiting.path)} needs another file`;
  await attach(session, save, waiting).catch((error: unknown) => session.report(title, error));
}

/** Attaches the lists that the browser remembers, and the site's own. */
export async function attachNameLists(session: Session, save: OpenSave): Promise<void> {
  const [named, total] = save.info.named ?? [0, 0];
  if (named === total) return;
  const lists = await rememberedLists();
  if (session.host.namesUrl) {
    await fetchEntry(session.host.namesUrl).then(
      (list) => lists.push(list),
      (error: unknown) => session.report("The site's name list was not loaded", error),
    );
  }
  for (const list of lists.filter(
    ({ path }) => !save.companions.some((known) => known.path === path),
  )) {
    // A list for another game names nothing, which is no error here.
    await attach(session, save, list, { remember: false }).catch(() => {});
  }
  session.render();
}
