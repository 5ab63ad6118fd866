// Lenses on the page: pinning in the tree, and the list of those that are attached.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Details, LensReport } from "../../pkg/src/index.ts";
import { download } from "../files.ts";
import { button, closeDialog, count, dialog, type Html, sentence } from "../views/parts.ts";
import type { Workspace } from "../views/workspace.ts";
import { blankLens, canPin, type Lens, pinsOf, withoutPin, withPin } from "./pins.ts";
import type { Attached } from "./shelf.ts";

function originOf({ source, host }: Attached): string {
  if (source === "page") return `From ${host}`;
  return source === "shipped" ? "Comes with Savelens" : "Yours, remembered in this browser";
}

export class LensView {
  #isListing = false;

  constructor(private readonly workspace: Workspace) {}

  get #attached(): Attached[] {
    return [...this.workspace.session.shelf.attached.values()];
  }

  #reportOn(id: string | null): LensReport | undefined {
    if (this.#attached.length === 0) return undefined;
    return this.workspace.save.ask("lenses")?.find((report) => report.id === id);
  }

  /** The game's name, if it is a lens that gives it. */
  get title(): string | undefined {
    const { game } = this.workspace.save.info;
    const lens = this.#attached.find(({ id }) => id === game);
    if (!lens || GAMES.some(({ id }) => id === game)) return undefined;
    return JSON.parse(lens.text).title ?? lens.id;
  }

  async #keep(lens: Lens): Promise<void> {
    const { session, save } = this.workspace;
    const text = `${JSON.stringify(lens, null, 2)}\n`;
    await session.shelf.keep(save, { name: `${lens.id}.json`, text });
    session.render();
  }

  async #pin(details: Details, label: string): Promise<void> {
    const { session, save, overview } = this.workspace;
    await session.work("Pinning…", "Nothing was pinned", async () => {
      const blank = await blankLens(save);
      const earlier = session.shelf.attached.get(blank.id);
      const lens = await withPin(save, earlier ? JSON.parse(earlier.text) : blank, details, label);
      await this.#keep(lens);
      overview.openSection(`${lens.id}:${lens.sections?.[0]?.id ?? lens.id}`);
    });
  }

  /** For the inspector. */
  pinForm(details: Details): Html {
    if (!canPin(details.row) || this.workspace.session.host.isReadOnly) return nothing;
    const submit = (event: SubmitEvent) => {
      event.preventDefault();
      const label = (event.target as Element).querySelector("input")?.value.trim();
      this.#pin(details, label || details.row.label);
    };
    return html`<h4>Make a lens</h4>
      <form class="buttons" @submit=${submit}>
        <input aria-label="Name in Overview" maxlength="200" placeholder=${details.row.label} />
        <button>Pin to Overview</button>
      </form>`;
  }

  /** For the foot of the overview: where its names come from. */
  footnote(): Html {
    const lenses = this.#attached;
    if (lenses.length === 0) return nothing;
    const show = () => {
      this.#isListing = true;
      this.workspace.session.render();
    };
    const line = (lens: Attached) => {
      const report = this.#reportOn(lens.id);
      return `Lens: ${report?.title ?? lens.name}. ${originOf(lens)}. ${report?.evidence ?? ""} `;
    };
    return html`<div class="lens-note">
      <p class="small evidence">${lenses.map(line)}</p>${button("Lenses", show, "quiet")}
    </div>`;
  }

  #pins(lens: Attached): Html {
    const { session } = this.workspace;
    const parsed: Lens = JSON.parse(lens.text);
    const unpin = (id: string) =>
      session.work("Unpinning…", "Nothing was unpinned", () => this.#keep(withoutPin(parsed, id)));
    const item = ({ id, label = id }: { id: string; label?: string }) => html`<li class="spread">
      <span>${label} <code>@${id}</code></span>
      <button class="quiet" aria-label="Unpin ${label}" @click=${() => unpin(id)}>Unpin</button>
    </li>`;
    return html`<ul class="list">${pinsOf(parsed).map(item)}</ul>`;
  }

  #card(lens: Attached): TemplateResult {
    const { session, save } = this.workspace;
    const { title = lens.name, lacks = [] } = this.#reportOn(lens.id) ?? {};
    const exportIt = () => download(new Blob([lens.text]), `${lens.id}.json`);
    const forget = () =>
      session.work("Forgetting…", "The lens was kept", () => session.shelf.forget(save, lens));
    const hidden = html`<details>
      <summary>${count(lacks.length, "thing")} hidden in this save</summary>
      <ul class="list">${lacks.map(
        ({ place, message }) => html`<li><code>${place}</code> ${sentence(message)}</li>`,
      )}</ul>
    </details>`;
    return html`<section class="stack" aria-label=${title}>
      <div><h3>${title}</h3><p class="small">${originOf(lens)}</p></div>
      ${lacks.length > 0 ? hidden : nothing}${lens.source === "user" ? this.#pins(lens) : nothing}
      <div class="buttons">
        ${button("Export the lens", exportIt)}
        ${lens.source === "user" ? button("Forget it", forget, "danger") : nothing}
      </div>
    </section>`;
  }

  render(): Html {
    if (!this.#isListing) return nothing;
    const close = () => {
      this.#isListing = false;
      this.workspace.session.render();
    };
    const body = html`<p>A lens names a game's values. Put one on a wiki, or give it to a friend to drop here.</p>
      ${this.#attached.map((lens) => this.#card(lens))}
      <div class="buttons end"><button autofocus @click=${closeDialog}>Done</button></div>`;
    return dialog("Lenses", close, body);
  }
}
