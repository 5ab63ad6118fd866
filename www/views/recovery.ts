// Offers the newest whole copy of a damaged save, with its age and what differs, under the name
// that the game wants. Each damaged file is looked into once, when it is first shown.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Change } from "../../pkg/src/index.ts";
import { nameOf } from "../choosing.ts";
import { download, readEntry } from "../files.ts";
import type { KeptOriginal } from "../kept/layout.ts";
import { readEntries } from "../kept/records.ts";
import {
  asFailure,
  type Entry,
  folderName,
  folderOf,
  shownPath,
  type WholeCopy,
} from "../protocol.ts";
import type { Session } from "../session.ts";
import type { FileSet } from "../working-copy.ts";
import { ago, button, count, type Html, iconButton, labelsOf, shortDate, size } from "./parts.ts";

function origin({ source, entry }: WholeCopy, damaged: Entry): string {
  if (source === "kept") return "The original that Your saves has kept";
  if (source === "slot") return `The save in ${shownPath(folderName(entry.path))}`;
  const own = folderOf(damaged.path);
  return shownPath(entry.path.slice(entry.path.startsWith(own) ? own.length : 0));
}

/** What to know before the copy takes the damaged file's place. */
function caveat({ source, entry }: WholeCopy, damaged: Entry): string {
  if (source === "slot") return "The game can also load that slot where it is.";
  if (source === "kept") return "It was found by its name, so check that it is the same save.";
  if (folderOf(entry.path) === folderOf(damaged.path)) return "";
  return "The other files of that backup's folder belong with it, so restore those too.";
}

function age({ date }: WholeCopy): string {
  const time = Date.parse(date?.replace(" ", "T") ?? "");
  if (Number.isNaN(time)) return "Its date is not known.";
  return `It was saved on ${shortDate(date)}${time <= Date.now() ? `, ${ago(time)}` : ""}.`;
}

function difference({ kind, path, old, new: next }: Change): TemplateResult {
  const sides = { added: "only in the copy", removed: "not in the copy" };
  const what = kind === "changed" ? `${old} → ${next}` : sides[kind];
  return html`<li>${labelsOf(path).join(" › ")}: ${what}</li>`;
}

function differencesOf(damaged: Entry, { entry, differences }: WholeCopy): TemplateResult {
  const sizes = `It has ${size(entry.blob.size)}, and the damaged one ${size(damaged.blob.size)}.`;
  if (!differences) return html`<p>${sizes} Their values cannot be compared.</p>`;
  const { first, count: number, isAll } = differences;
  if (number === 0) return html`<p>${sizes} The values that can still be read are the same.</p>`;
  return html`<details>
    <summary>${sizes} ${isAll ? "" : "At least "}${count(number, "difference")}</summary>
    <ul>${first.map(difference)}</ul>
    ${number > first.length ? html`<p>Open either, and use Compare, for the rest.</p>` : nothing}
  </details>`;
}

export class Recovery {
  /** It is undefined while it is being looked for, if there is none, and once it is dismissed. */
  readonly #copies = new WeakMap<Entry, WholeCopy | undefined>();

  constructor(private readonly session: Session) {}

  /** Names such as progress.sav and Level.sav are the same in every slot and world. */
  async #keptFor(damaged: Entry) {
    const { keeper } = this.session;
    await keeper.refresh();
    const own = folderName(damaged.path);
    const mayBeIts = ({ file, slot, folder, members = [] }: KeptOriginal) => {
      const isOtherSlot = slot !== null && /^slot/i.test(own) && slot !== own;
      const isOtherWorld = members.length > 0 && own !== "" && Boolean(folder) && folder !== own;
      return file.path === nameOf(damaged) && !isOtherSlot && !isOtherWorld;
    };
    const originals = keeper.records.originals.filter(mayBeIts);
    if (originals.length === 0) return [];
    const entries = await readEntries(originals.map(({ file }) => file)).catch(() => []);
    return entries.map((entry, index) => {
      const { date = null, title = null } = originals[index]?.about ?? {};
      return { entry, date, title };
    });
  }

  async #find(damaged: Entry, set: FileSet | undefined): Promise<void> {
    const { session } = this;
    this.#copies.set(damaged, undefined);
    const { saves = [], skipped = [] } = set?.saveList ?? {};
    const listed = [...saves, ...skipped].map(({ entry }) => entry);
    const folder = listed.filter(({ store }) => store?.id === damaged.store?.id);
    const kept = await this.#keptFor(damaged);
    if (folder.length === 0 && kept.length === 0) return;
    try {
      this.#copies.set(damaged, await session.worker.call("findWholeCopy", damaged, folder, kept));
      session.render();
    } catch (error) {
      // The next render asks again. The damage itself has been reported already.
      if (asFailure(error).code === "cancelled") this.#copies.delete(damaged);
    }
  }

  /** `title` is the damaged file's name, as the screen shows it. */
  render(damaged: Entry, set: FileSet | undefined, title = nameOf(damaged)): Html {
    const { session } = this;
    if (!this.#copies.has(damaged)) this.#find(damaged, set);
    const copy = this.#copies.get(damaged);
    if (!copy) return nothing;
    const name = nameOf(damaged);
    const fetchIt = () =>
      session.work("Reading…", `${name} was not downloaded`, async () =>
        download(new Blob([await readEntry(copy.entry)]), name),
      );
    const openIt = () => session.opener.take([{ ...copy.entry, path: name, store: undefined }]);
    const dismiss = () => {
      this.#copies.set(damaged, undefined);
      session.render();
    };
    return html`<section class="notice info recovery" aria-label="A whole copy of ${title}">
      <div class="stack">
        <strong>There is a whole copy of ${title}</strong>
        <p>
          ${origin(copy, damaged)}${copy.title ? ` (${copy.title})` : ""} is whole. ${age(copy)}
          ${caveat(copy, damaged)}
        </p>
        ${differencesOf(damaged, copy)}
        <p class="small">Move the damaged file somewhere safe, and put the copy in its place.</p>
        <div class="buttons">
          ${button(`Download it as ${name}`, fetchIt, "primary")}${button("Open it", openIt)}
        </div>
      </div>
      ${iconButton("close", "Dismiss the copy", dismiss)}
    </section>`;
  }
}
