// A game's fields, actions, counters, pictures and tables. Nothing here knows any game.
import { html, nothing, type TemplateResult } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import type { Action, Counter, Field, Picture, Table } from "../../pkg/src/index.ts";
import { cellControl } from "./controls.ts";
import { button, count, type Html, iconButton, pictureOf, sentence } from "./parts.ts";
import { TableView } from "./table.ts";
import type { Workspace } from "./workspace.ts";

export class Overview {
  #table: TableView | undefined;
  readonly #openCounters = new Set<string>();

  constructor(private readonly workspace: Workspace) {}

  render(): Html {
    const { save, session } = this.workspace;
    const overview = save.ask("overview");
    if (!overview)
      return html`<p class="empty">${save.refusal("overview")?.message ?? "Reading…"}</p>`;
    const { notes, fields, tables, actions, counters, pictures } = overview;
    const groups = [...new Set(fields.map((field) => field.group))];
    const card = (title: string, body: unknown) =>
      html`<section class="card" aria-label=${title}><h3>${title}</h3>${body}</section>`;
    const isBare = fields.length + tables.length === 0;
    return html`<div class="overview scroll" tabindex="-1">
      ${notes.map((note) => html`<p class="notice info">${sentence(note)}</p>`)}
      ${isBare ? html`<p class="empty">This file has no named fields. ${this.workspace.link("", "Explore its tree.")}</p>` : nothing}
      <div class="cards">
        ${groups.map((group) =>
          card(
            group,
            fields.filter((field) => field.group === group).map((field) => this.#field(field)),
          ),
        )}
        ${actions.length > 0 && session.canEdit ? card("Actions", html`<div class="buttons">${actions.map((action) => this.#action(action))}</div>`) : nothing}
        ${
          counters.length > 0
            ? card(
                "Progress",
                counters.map((counter) => this.#counter(counter)),
              )
            : nothing
        }
        ${pictures.map((picture) => card(picture.label, this.#picture(picture)))}
      </div>
      ${this.#tables(tables)}
      <p class="small">${GAMES.find(({ id }) => id === save.info.game)?.evidence}</p>
    </div>`;
  }

  #field(field: Field): TemplateResult {
    const { id, label, unit, usual, note, path } = field;
    const range =
      usual && usual[1] < 1e6 ? `usually ${count(usual[0])} to ${count(usual[1])}` : null;
    const hint = [unit, range].filter(Boolean).join(", ");
    return html`<div class="field">
      <span class="name">${label}${hint ? html`<span class="small">${hint}</span>` : nothing}</span>
      ${cellControl(this.workspace, id, label, field, field)}
      ${path === null ? nothing : iconButton("tree", `Show ${label} in the tree`, () => this.workspace.showInTree(path))}
      ${note ? html`<p class="small">${note}</p>` : nothing}
    </div>`;
  }

  #action({ id, label }: Action): TemplateResult {
    const { session, save } = this.workspace;
    const steps = () => save.read("changes").catch(() => undefined);
    return button(label, async () => {
      // All three are sent at once, so that nothing the user does next can come between them.
      const [before, isDone, after] = await Promise.all([
        steps(),
        session.edit({ name: "run", args: [id] }),
        steps(),
      ]);
      if (!before || !isDone || !after) return;
      const changed = after[before.length]?.changes.length;
      session.tell({
        tone: "info",
        text: changed
          ? `${label}: ${count(changed, "value")} changed.`
          : `${label}: there was nothing to change.`,
      });
    });
  }

  #counter({ label, done, missing }: Counter): TemplateResult {
    const total = done + missing.length;
    const toggled = (event: Event) => {
      if ((event.target as HTMLDetailsElement).open) this.#openCounters.add(label);
      else this.#openCounters.delete(label);
      this.workspace.session.render();
    };
    const list =
      () => html`<p class="small">${missing.length > 0 ? "Missing:" : "Nothing is missing."}</p>
      <div class="missing">${missing.map((link) => this.workspace.link(link.path, link.label))}</div>`;
    return html`<details class="counter" @toggle=${toggled}>
      <summary><span>${label}</span><span>${count(done)} of ${count(total)}</span><progress aria-hidden="true" max=${total} value=${done}></progress></summary>
      ${this.#openCounters.has(label) ? list() : nothing}
    </details>`;
  }

  #picture({ label, path }: Picture): Html {
    const bytes = this.workspace.save.ask("bytes", path);
    return bytes ? html`<img class="picture" alt=${label} ${pictureOf(bytes)} />` : nothing;
  }

  /** One table at a time, which keeps the page short and quick. */
  #tables(tables: Table[]): Html {
    const shown = tables.find(({ id }) => id === this.#table?.id) ?? tables[0];
    if (!shown) return nothing;
    if (this.#table?.id !== shown.id) this.#table = new TableView(this.workspace, shown.id);
    const choose = (id: string) => () => {
      this.#table = new TableView(this.workspace, id);
      this.workspace.session.render();
    };
    return html`<section class="card tables" aria-label="Tables">
      <div class="chips">${tables.map(
        ({ id, label, count: rows }) => html`
        <button aria-pressed=${id === shown.id} @click=${choose(id)}>${label}<span class="small">${count(rows)}</span></button>`,
      )}
      </div>
      ${keyed(this.#table, this.#table.render(shown))}
    </section>`;
  }
}
