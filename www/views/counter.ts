// One counter's things: which are missing, by name.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Counter, Link, Table } from "../../pkg/src/index.ts";
import { fold, hasAll, wordsOf } from "../questions/matching.ts";
import { chip, count, type Html, icon, Pager, searchBox } from "./parts.ts";
import type { TableView } from "./table.ts";
import type { Workspace } from "./workspace.ts";

const LINKS_A_PAGE = 120;

/** The table that lists a counter's things, if it can also tell the missing ones from the rest. */
export function tableOf({ table, missing }: Counter, tables: Table[]): Table | undefined {
  const hasRows = missing.every(({ row }) => row?.startsWith(`${table}/`));
  return hasRows ? tables.find(({ id }) => id === table) : undefined;
}

export class CounterView {
  #showsAll: boolean | undefined;
  #filter = "";
  readonly #pager: Pager;

  constructor(private readonly workspace: Workspace) {
    this.#pager = new Pager(LINKS_A_PAGE, workspace.session.render);
  }

  /** What goes beside the counter's name. */
  heading({ done, missing, layer }: Counter): TemplateResult {
    const { map, save } = this.workspace;
    const show = () => map.showMissing(layer ?? "", missing.length === 0);
    const onMap = html`<button @click=${show}>${icon("pin")}Show on the map</button>`;
    return html`<span class="small">${count(done)} of ${count(done + missing.length)}</span>
      <div class="buttons end">${layer !== null && save.info.hasMap ? onMap : nothing}</div>`;
  }

  inTable({ missing }: Counter, table: Table, view: TableView): TemplateResult {
    this.#showsAll ??= missing.length === 0;
    const show = (all: boolean) => () => {
      this.#showsAll = all;
      this.workspace.session.render();
    };
    const tools = html`<div class="segments">
      ${chip("Missing", !this.#showsAll, show(false))}${chip("All", this.#showsAll, show(true))}
    </div>`;
    const indexOf = ({ row }: Link) => Number(row?.slice(table.id.length + 1));
    return view.render(table, { tools, among: this.#showsAll ? undefined : missing.map(indexOf) });
  }

  asLinks({ label, missing }: Counter): Html {
    if (missing.length === 0) return html`<p class="empty">Nothing is missing.</p>`;
    const { workspace } = this;
    const words = wordsOf(this.#filter);
    const shown = missing.filter((link) => hasAll(fold(link.label), words));
    const filtered = (filter: string) => {
      this.#filter = filter;
      workspace.session.render();
    };
    const item = ({ label, path, row }: Link) => {
      const open = () => (row ? workspace.overview.openRow(row) : workspace.showInTree(path));
      return html`<li><button class="link" @click=${open}>${label}</button></li>`;
    };
    return html`<section class="card" aria-label="Missing">
      <div class="spread">
        <h3>${count(missing.length)} missing</h3>
        ${searchBox(`Filter ${label}`, this.#filter, filtered, "Filter")}
      </div>
      <ul class="missing">${this.#pager.slice(shown).map(item)}</ul>
      ${this.#pager.render(shown.length)}
    </section>`;
  }
}
