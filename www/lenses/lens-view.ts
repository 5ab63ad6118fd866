// Lenses on the page: the form that pins a node, the notes on lenses, and the dialog that lists them.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Details, Lack, LensReport } from "../../pkg/src/index.ts";
import { download } from "../files.ts";
import { button, closeDialog, count, dialog, type Html, sentence } from "../views/parts.ts";
import type { Workspace } from "../views/workspace.ts";
import { ChecklistDialog, canBeChecklist } from "./checklist-dialog.ts";
import { LensEditor } from "./lens-editor.ts";
import { isPinned, type Lens, type Named, pinsOf } from "./lens-file.ts";
import type { Attached, LensStore } from "./lens-store.ts";
import { blankLens, canPin, type Pinning, pinning, withoutPin } from "./pins.ts";
import { rememberedLenses, type StoredLens } from "./remembered.ts";
import type { RemoteText } from "./remote.ts";

function originOf({ source, host }: Attached): string {
  if (source === "page") return `From ${host}`;
  if (source === "unstored") return "Yours. This browser would not remember it, so export it";
  return source === "shipped" ? "Comes with Savelens" : "Yours, remembered in this browser";
}

function isUsers({ source }: Attached): boolean {
  return source === "user" || source === "unstored";
}

export class LensView {
  /** The remembered lenses, while the dialog is open. */
  #stored: StoredLens[] | undefined;
  #editor: LensEditor | undefined;
  #checklist: ChecklistDialog | undefined;

  constructor(private readonly workspace: Workspace) {}

  get #store(): LensStore {
    return this.workspace.session.lenses;
  }

  get #attached(): Attached[] {
    return [...this.#store.attached.values()];
  }

  #reportOn(id: string): LensReport | undefined {
    return this.workspace.save.ask("lenses")?.find((report) => report.id === id);
  }

  /** What a lens names and cannot show. */
  lacksOf(lens: Attached): Lack[] {
    return [...(this.#reportOn(lens.id)?.lacks ?? []), ...this.#store.missingPictures(lens)];
  }

  /** The game's name, if it is a lens that gives it. Pins may fit other games, so theirs does not. */
  get title(): string | undefined {
    const { game } = this.workspace.save.info;
    if (GAMES.some(({ id }) => id === game)) return undefined;
    return this.#attached.find(({ id }) => !isPinned(id))?.title;
  }

  async #list(): Promise<void> {
    this.#stored = await rememberedLenses();
    this.workspace.session.render();
  }

  /** The lens that pins go into: the one in the editor, or else the user's for this game. */
  async #pinned(): Promise<Lens> {
    const blank = await blankLens(this.workspace.save);
    const own = this.#attached.filter(isUsers);
    const withId = (wanted?: string) => own.find(({ id }) => id === wanted);
    const earlier =
      withId(this.#editor?.id) ?? withId(blank.id) ?? own.find(({ id }) => isPinned(id));
    return earlier ? JSON.parse(earlier.text) : blank;
  }

  async #pin(prepare: () => Promise<Pinning>): Promise<void> {
    const { session, save, overview } = this.workspace;
    await session.work("Pinning…", "Nothing was pinned", async () => {
      const lens = await this.#pinned();
      await this.#store.change(save, lens, await prepare());
      overview.openSection(`${lens.id}:${lens.sections?.[0]?.id ?? lens.id}`);
    });
  }

  #edit(lens: Attached): void {
    const { session } = this.workspace;
    this.#editor = new LensEditor(this.workspace, lens, () => {
      this.#editor = undefined;
      session.render();
    });
    this.workspace.show("Overview");
  }

  /** Opens the editor on the lens that pins go into. */
  #write(): void {
    const { session, save } = this.workspace;
    session.work("Opening the editor…", "The lens cannot be edited", async () => {
      const lens = await this.#pinned();
      await this.#store.change(save, lens, (stored) => stored);
      const attached = this.#store.attached.get(lens.id);
      if (attached) this.#edit(attached);
    });
  }

  /** For the inspector. */
  pinForm(details: Details): Html {
    const { session, save } = this.workspace;
    const { row } = details;
    if (session.host.isReadOnly || !(canPin(details) || canBeChecklist(row))) return nothing;
    const labelIn = ({ target }: Event) =>
      (target as Element).closest("form")?.querySelector("input")?.value.trim() || row.label;
    const makeChecklist = (event: Event) => {
      const label = labelIn(event);
      session.work("Reading…", "That cannot be a checklist", async () => {
        this.#checklist = await ChecklistDialog.of(this.workspace, details, label);
      });
    };
    const submit = (event: SubmitEvent) => {
      event.preventDefault();
      const label = labelIn(event);
      if (canPin(details)) this.#pin(() => pinning(save, details, label));
      else makeChecklist(event);
    };
    const checklistButton = html`<button type="button" @click=${makeChecklist}>Make a checklist</button>`;
    return html`<h4>Make a lens</h4>
      <form class="buttons" @submit=${submit}>
        <input aria-label="Name in Overview" maxlength="200" placeholder=${row.label} />
        ${canPin(details) ? html`<button>Pin to Overview</button>` : nothing}
        ${canBeChecklist(row) ? checklistButton : nothing}
        ${this.#editor ? nothing : html`<button type="button" class="quiet" @click=${() => this.#write()}>Write it by hand</button>`}
      </form>`;
  }

  /** For the foot of the overview: where its names come from. */
  footnote(): Html {
    const lenses = this.#attached;
    if (lenses.length === 0) return nothing;
    const line = (lens: Attached) =>
      `Lens: ${lens.title}. ${originOf(lens)}. ${lens.evidence ?? ""} `;
    return html`<div class="lens-note">
      <p class="small evidence">${lenses.map(line)}</p>${button("Lenses", () => this.#list(), "quiet")}
    </div>`;
  }

  /** Says what is still on its way or failed, for as long as that is so. */
  notes(): TemplateResult[] {
    const note = (remote: RemoteText) => {
      const what = `The ${remote === this.#store.linked.patch ? "fix" : "lens"} from ${remote.host}`;
      if (!remote.failure)
        return html`<p class="notice info" role="status">${what} has not come yet. It will be used when it does.</p>`;
      const retry = () => {
        remote.fetch();
        this.workspace.session.render();
      };
      return html`<div class="notice warning lens-note" role="alert">
        <p><b>${what} was not loaded.</b> ${sentence(remote.failure.message)}</p>
        ${button("Try again", retry)}
      </div>`;
    };
    return this.#store.outstanding.map(note);
  }

  #pins(attached: Attached): TemplateResult {
    const { session, save } = this.workspace;
    const lens: Lens = JSON.parse(attached.text);
    const unpin = (id: string) =>
      session.work("Unpinning…", "Nothing was unpinned", () =>
        this.#store.change(save, lens, (stored) => withoutPin(stored, id)),
      );
    const item = ({ id, label = id }: Named) => html`<li class="spread">
      <span>${label} <code>@${id}</code></span>
      <button class="quiet" aria-label="Unpin ${label}" @click=${() => unpin(id)}>Unpin</button>
    </li>`;
    return html`<ul class="list">${pinsOf(lens).map(item)}</ul>`;
  }

  #forget(id: string): void {
    const { session, save } = this.workspace;
    session.work("Forgetting…", "The lens was kept", async () => {
      await this.#store.forget(save, id);
      if (this.#editor?.id === id) this.#editor = undefined;
      this.#stored = this.#stored?.filter((lens) => lens.id !== id);
    });
  }

  #card(lens: Attached): TemplateResult {
    const lacks = this.lacksOf(lens);
    const edit = (event: Event) => {
      closeDialog(event);
      this.#edit(lens);
    };
    const hidden = html`<details>
      <summary>${count(lacks.length, "part")} of the lens hidden in this save</summary>
      <ul class="list">${lacks.map(
        ({ place, message }) => html`<li><code>${place}</code> ${sentence(message)}</li>`,
      )}</ul>
    </details>`;
    return html`<section class="stack" aria-label=${lens.title}>
      <div><h3>${lens.title}</h3><p class="small">${originOf(lens)}</p></div>
      ${lens.evidence ? html`<p class="small">${lens.evidence}</p>` : nothing}
      ${lacks.length > 0 ? hidden : nothing}${isUsers(lens) ? this.#pins(lens) : nothing}
      <div class="buttons">
        ${button("Export the lens", () => exportLens(lens))}
        ${this.workspace.session.host.isReadOnly ? nothing : html`<button @click=${edit}>Edit its text</button>`}
        ${isUsers(lens) ? button("Forget it", () => this.#forget(lens.id), "danger") : nothing}
      </div>
    </section>`;
  }

  #others(stored: StoredLens[]): Html {
    const others = stored.filter(({ id }) => !this.#store.attached.has(id));
    if (others.length === 0) return nothing;
    const item = (lens: StoredLens) => html`<li class="spread"><span>${lens.name}</span><span>
      <button class="quiet" aria-label="Export ${lens.name}" @click=${() => exportLens(lens)}>Export</button>
      <button class="quiet" aria-label="Forget ${lens.name}" @click=${() => this.#forget(lens.id)}>Forget</button>
    </span></li>`;
    return html`<details>
      <summary>Remembered for other saves: ${count(others.length)}</summary>
      <ul class="list">${others.map(item)}</ul>
    </details>`;
  }

  render(): TemplateResult {
    return html`${this.#editor?.render(exportLens)}${this.#checklistDialog()}${this.#listDialog()}`;
  }

  #checklistDialog(): Html {
    const checklist = this.#checklist;
    const close = () => {
      this.#checklist = undefined;
      this.workspace.session.render();
    };
    return checklist?.render(() => this.#pin(() => checklist.pinning()), close) ?? nothing;
  }

  #listDialog(): Html {
    if (!this.#stored) return nothing;
    const close = () => {
      this.#stored = undefined;
      this.workspace.session.render();
    };
    const body = html`<p>A lens names a game's values. Put one on a wiki, or give it to a friend to drop here.</p>
      ${this.#attached.map((lens) => this.#card(lens))}${this.#others(this.#stored)}
      <div class="buttons end"><button autofocus @click=${closeDialog}>Done</button></div>`;
    return dialog("Lenses", close, body);
  }
}

function exportLens({ id, text }: StoredLens): void {
  download(new Blob([text]), `${id}.json`);
}
