// The "Your saves" dialog: the kept originals with what was changed in each, the edits that can be
// resumed, and the limits, the switch and the wipe.
import { html, nothing, type TemplateResult } from "lit-html";
import { download } from "../files.ts";
import {
  bytesOf,
  type KeptEdits,
  type KeptFile,
  type KeptOriginal,
  type KeptSession,
  type RememberedSave,
  worldOf,
} from "../kept/layout.ts";
import { readEntries, readFile } from "../kept/records.ts";
import { changeSettings, type Limits, readSettings } from "../kept/settings.ts";
import { localDate, shownPath } from "../protocol.ts";
import type { Session } from "../session.ts";
import { keepingSwitch, sessionRow } from "./keeping.ts";
import {
  ago,
  button,
  closeDialog,
  count,
  dialog,
  type Html,
  joined,
  shortDate,
  size,
} from "./parts.ts";
import { needsZip, packed } from "./prepare-download.ts";
import type { Workspace } from "./workspace.ts";

const EVERYTHING = "everything";

export class KeptSaves {
  /** The id of what the user has asked to forget, and has yet to confirm. */
  #forgetting: string | undefined;
  /** The open save, if it is in sight. */
  #workspace: Workspace | undefined;

  constructor(private readonly session: Session) {}

  readonly #close = (): void => {
    this.#forgetting = undefined;
    this.session.isShowingKeptSaves = false;
    this.session.render();
  };

  #askToForget(id: string | undefined): void {
    this.#forgetting = id;
    this.session.render();
  }

  /** What is forgotten may be the only copy, so it takes a second button in another place. */
  #confirmation(id: string, question: string, forget: () => Promise<void>): Html {
    if (this.#forgetting !== id) return nothing;
    const confirm = () => forget().then(() => this.#askToForget(undefined));
    return html`<div class="notice warning" role="alert">
      <p>${question} That cannot be undone.</p>
      <div class="buttons end">
        ${button("Keep", () => this.#askToForget(undefined))}
        ${button("Forget for good", confirm, "danger")}
      </div>
    </div>`;
  }

  async #download(kept: KeptFile[]): Promise<void> {
    try {
      const entries = await readEntries(kept);
      const files = entries.map(({ path, blob }) => ({ name: path, blob }));
      const [first] = await packed(this.session, files, "untouched");
      if (first) download(first.blob, first.name);
    } catch (error) {
      // The notice is behind the dialog.
      this.#close();
      this.session.report(`${kept[0]?.path} was not downloaded`, error);
    }
  }

  #open(original: KeptOriginal): void {
    this.#close();
    this.session.opener.take(() => readEntries(worldOf(original)));
  }

  #compare(workspace: Workspace, { file }: KeptOriginal): void {
    this.#close();
    workspace.show("Compare");
    workspace.compare.compareWith(`the kept ${file.path}`, readFile(file));
  }

  /** Offers the edits as a patch, which shows what it would do before it does it. */
  async #repeat({ file }: KeptOriginal, { patch, downloadedAt }: KeptEdits): Promise<void> {
    const { session } = this;
    const { save } = session;
    this.#close();
    if (!patch) return;
    await session.work("Reading…", "Those edits could not be read", async () => {
      const text = await (await readFile(patch)).text();
      const heading = `Your edits to ${file.path} of ${shortDate(localDate(downloadedAt))}`;
      if (session.save === save) session.lenses.patch = { name: file.path, text, heading };
    });
  }

  #isOfOpenGame({ about }: KeptOriginal): boolean {
    return this.#workspace?.save.copy.about.game === about.game;
  }

  #edits(original: KeptOriginal, edits: KeptEdits): TemplateResult {
    const rest = edits.count - edits.lines.length;
    const canRepeat = edits.patch && this.session.canEdit && this.#isOfOpenGame(original);
    return html`<div class="edits">
      <div>
        <p class="small">Changed ${ago(edits.downloadedAt)}</p>
        <ul>
          ${edits.lines.map((line) => html`<li>${line}</li>`)}
          ${rest > 0 ? html`<li>And ${count(rest)} more</li>` : nothing}
        </ul>
      </div>
      ${canRepeat ? button("Do it again", () => this.#repeat(original, edits)) : nothing}
    </div>`;
  }

  #original(original: KeptOriginal): TemplateResult {
    const { id, file, members = [], slot, about } = original;
    const workspace = this.#isOfOpenGame(original) ? this.#workspace : undefined;
    const title = slot === null ? file.path : `${shownPath(slot)}/${file.path}`;
    const date = shortDate(about.date ?? localDate(file.modified));
    const facts = [about.gameTitle, about.title, date && `saved ${date}`, size(file.bytes)];
    if (members.length > 0) facts.push(`with ${count(members.length, "more file")}`);
    const forget = () => this.session.keeper.forget(original);
    const isZipped = needsZip(members.map(({ path }) => path));
    const [, ...others] = worldOf(original);
    const downloadOf = (other: KeptFile) =>
      button(`Download ${other.path}`, () => this.#download([other]));
    return html`<li class="card" aria-label=${title}>
      <div><h4>${title}</h4><p class="small">${joined(facts)}</p></div>
      ${original.edits.map((edits) => this.#edits(original, edits))}
      <div class="buttons">
        ${button("Download", () => this.#download(isZipped ? [file, ...others] : [file]), "accent")}
        ${isZipped ? nothing : others.map(downloadOf)}
        ${button("Open", () => this.#open(original))}
        ${workspace ? button("Compare", () => this.#compare(workspace, original)) : nothing}
        ${button("Forget", () => this.#askToForget(id), "quiet danger")}
      </div>
      ${this.#confirmation(id, `Forget the original of ${title}?`, forget)}
    </li>`;
  }

  #originals(): TemplateResult {
    const originals = this.session.keeper.records.originals.toSorted((a, b) => b.keptAt - a.keptAt);
    let about = "Each is a file as it was before you edited it.";
    if (!this.#workspace) about += " Open today's save to compare it, or to make the same edits.";
    if (originals.length === 0) about = "None is kept.";
    if (originals.length === 0 && this.session.keeper.isOn)
      about += " When you download an edited save, its original will be here.";
    return html`<h3>Originals</h3>
      <p class="small">${about}</p>
      <ul class="stack" aria-label="Originals">
        ${originals.map((original) => this.#original(original))}
      </ul>`;
  }

  #sessions(): Html {
    const { session } = this;
    const { keeper } = session;
    if (keeper.resumable.length === 0) return nothing;
    const row = (kept: KeptSession) => {
      const forgetting = html`${button("Forget", () => this.#askToForget(kept.id), "quiet danger")}
        ${this.#confirmation(kept.id, "Forget these edits?", () => keeper.forget(kept))}`;
      return sessionRow(
        session,
        kept,
        keeper.openSessions.includes(kept.id) ? nothing : forgetting,
      );
    };
    return html`<h3>Edits to resume</h3>
      <ul class="resumes" aria-label="Edits to resume">${keeper.resumable.map(row)}</ul>`;
  }

  #remembered(): Html {
    const { keeper } = this.session;
    if (keeper.records.remembered.length === 0) return nothing;
    const row = (save: RememberedSave) => {
      const { name, about } = save.copy;
      const facts = [about.gameTitle, about.title, `kept ${ago(save.keptAt)}`];
      return html`<li class="resume">
        <b>${name}</b><span class="small">${joined(facts)}</span>
        ${button("Forget", () => keeper.forget(save), "quiet danger")}
      </li>`;
    };
    return html`<h3>Remembered for this site's articles</h3>
      <ul class="resumes" aria-label="Remembered">${keeper.records.remembered.map(row)}</ul>`;
  }

  #limit(name: keyof Limits, label: string): TemplateResult {
    const changed = ({ target }: Event) => {
      const box = target as HTMLInputElement;
      if (!box.reportValidity()) return;
      changeSettings({ [name]: box.valueAsNumber });
      this.session.keeper.retry();
    };
    return html`<label>${label}
      <input type="number" class="number" required min="1" step="1"
        .value=${`${readSettings()[name]}`} @change=${changed} />
    </label>`;
  }

  #settings(): TemplateResult {
    const { keeper } = this.session;
    const { originals } = keeper.records;
    const question =
      "Forget every kept save and original, and all the edits that could be resumed?";
    return html`<h3>What is kept</h3>
      ${keepingSwitch(this.session)}
      <div class="buttons limits">
        ${this.#limit("originals", "Most originals")}${this.#limit("megabytes", "Most MB")}
      </div>
      <p class="small">
        ${count(originals.length, "original")} and ${size(bytesOf(keeper.records))} are kept now. A
        lower limit takes effect when something is next kept. A game's only original never goes
        unless you agree.
      </p>
      ${this.#confirmation(EVERYTHING, question, () => keeper.wipe())}`;
  }

  render(workspace: Workspace | undefined): TemplateResult {
    this.#workspace = workspace;
    return dialog(
      "Your saves",
      this.#close,
      html`<div class="kept stack">${this.#originals()}${this.#sessions()}
          ${this.#remembered()}${this.#settings()}</div>
        <div class="spread">
          ${button("Forget everything", () => this.#askToForget(EVERYTHING), "quiet danger")}
          <button @click=${closeDialog}>Close</button>
        </div>`,
    );
  }
}
