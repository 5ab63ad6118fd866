// The saves among several dropped files, newest first.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Entry, Listed, Survey } from "../protocol.ts";
import type { Session } from "../session.ts";
import {
  button,
  count,
  gameTitle,
  icon,
  Pager,
  picker,
  pictureOf,
  sentence,
  size,
} from "./parts.ts";

const MOST_SKIPPED = 100;

export class Library {
  readonly #pager: Pager;

  constructor(private readonly session: Session) {
    this.#pager = new Pager(50, session.render);
  }

  render({ saves, companions, skipped }: Survey): TemplateResult {
    const { session } = this;
    const back = () => {
      session.isShowingLibrary = false;
      session.render();
    };
    const others = skipped.filter(
      ({ path }) => !companions.some((companion) => companion.path === path),
    );
    return html`<div class="library scroll">
      <div class="spread">
        <h2>Choose a save</h2>
        <div class="buttons">
          ${picker("Other files", (entries: Entry[]) => session.take(entries), { multiple: true })}
          ${button(session.save ? `Back to ${session.save.name}` : "Back", back)}
        </div>
      </div>
      <ul>${this.#pager.slice(saves).map((save) => this.#item(save, save === saves[0] && saves.length > 1))}</ul>
      ${this.#pager.render(saves.length)}
      ${
        others.length === 0
          ? nothing
          : html`<details ?open=${others.some(({ failure }) => failure.code !== "unrecognised")}>
        <summary>${count(others.length, "file")} not opened</summary>
        ${others.slice(0, MOST_SKIPPED).map(({ path, failure }) => html`<p><code>${path}</code> ${sentence(failure.message)}</p>`)}
      </details>`
      }
    </div>`;
  }

  #item(save: Listed, isNewest: boolean): TemplateResult {
    const facts = [
      gameTitle(save),
      save.title,
      size(save.entry.blob.size),
      save.isCaption ? "describes a slot" : null,
    ];
    return html`<li><button class="slot ${save.isCaption ? "minor" : ""}" @click=${() => this.session.openListed(save)}>
      <span class="thumbnail">${save.thumbnail ? html`<img alt="" ${pictureOf(save.thumbnail)} />` : icon("tree")}</span>
      <span class="about"><b>${save.entry.path}</b><span class="small">${facts.filter(Boolean).join(" · ")}</span></span>
      <span class="when">${isNewest ? html`<span class="badge">Newest</span>` : nothing}<span class="small">${save.date.slice(0, 16)}</span></span>
    </button></li>`;
  }
}
