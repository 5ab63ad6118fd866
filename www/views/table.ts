// A table as one scrolling list: sorted, filtered, and edited in place.

import { html, nothing, type TemplateResult } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import type { Column, Sort, Table, TableRow } from "../../pkg/src/index.ts";
import { lensIcon } from "../lenses/icon.ts";
import { rowId, rowIndex } from "../protocol.ts";
import { cellControl, feedbackOn } from "./controls.ts";
import { articleLink } from "./decoration.ts";
import { guessNotes } from "./fields.ts";
import {
  afterRender,
  count,
  guessBadge,
  type Html,
  iconButton,
  refuseWhile,
  searchBox,
  sentence,
} from "./parts.ts";
import { applies, offerOf, rowActions, type TableAction, tableActions } from "./row-actions.ts";
import { Selection } from "./selection.ts";
import { TableExport } from "./table-export.ts";
import { type Layout, LINE, layOut, type Shown } from "./table-layout.ts";
import { TableRows } from "./table-rows.ts";
import { labelWithUnit } from "./values.ts";
import { Viewport } from "./viewport.ts";
import type { Workspace } from "./workspace.ts";

const MOST_REMARKS = 3;
/** Taller than any screen. */
const TALLEST = 4000;

export interface TableOptions {
  /** The rows to show, if not all. */
  among?: number[];
  /** More controls, beside the filter. */
  tools?: Html;
}

export class TableView {
  #filter = "";
  #sort: Sort | undefined;
  /** The line that has the focus. It stays drawn when it is scrolled out of sight. */
  #focused: number | undefined;
  /** How many rows there were before an action that may add one. */
  #totalBefore: number | undefined;
  readonly #rows: TableRows;
  readonly #viewport: Viewport;
  readonly #selection: Selection;
  readonly #export: TableExport;

  constructor(
    private readonly workspace: Workspace,
    readonly id: string,
  ) {
    this.#rows = new TableRows(workspace.save, id, workspace.session.render);
    this.#viewport = new Viewport(workspace.session.render);
    this.#selection = new Selection(workspace);
    this.#export = new TableExport(workspace);
  }

  /** The rows in the order in which they are shown. */
  get indexes(): Uint32Array {
    return this.#rows.indexes ?? new Uint32Array();
  }

  readonly #refuseWhileStale = refuseWhile(() => this.#rows.isStale);

  /** The arrow keys go up and down a column. */
  #onKey(event: KeyboardEvent): void {
    const target = event.target as HTMLElement;
    const cell = target.closest<HTMLTableCellElement>("td, th");
    if (!cell || target.matches("select") || !["ArrowDown", "ArrowUp"].includes(event.key)) return;
    event.preventDefault();
    const row = cell.parentElement;
    const next = event.key === "ArrowDown" ? row?.nextElementSibling : row?.previousElementSibling;
    const controls =
      next?.children[cell.cellIndex]?.querySelectorAll("input, select, button") ?? [];
    const control = [...controls].at(-1) ?? next?.querySelector("input, select, button");
    (control as HTMLElement | null | undefined)?.focus();
  }

  #showAddedRow(): void {
    const { total, isStale } = this.#rows;
    if (isStale || this.#totalBefore === undefined) return;
    const line = this.indexes.indexOf(total - 1);
    if (total > this.#totalBefore && line >= 0) this.#viewport.show(line);
    this.#totalBefore = undefined;
  }

  render(table: Table, { among, tools = nothing }: TableOptions = {}): TemplateResult {
    const { actions } = this.workspace;
    this.#rows.arrange({ filter: this.#filter, sort: this.#sort, among }, table.count);
    const { refusal } = this.#rows;
    const filtered = (filter: string) => {
      this.#filter = filter;
      this.#viewport.show(0);
    };
    const total = table.count;
    const onDone = () => {
      this.#totalBefore = total;
    };
    const offer = (action: TableAction) => {
      const className = action.id === "add" ? "accent" : "";
      return actions.button({ ...offerOf(action, this.id), className, onDone });
    };
    const isPart = this.#rows.indexes && this.indexes.length < total;
    const layout = this.#layOut(table);
    const { row, header } = layout?.heights ?? LINE;
    // It goes by all the rows, so that the table keeps its size while a filter is typed.
    const content = `--content: ${Math.min(TALLEST, header + Math.max(1, total) * row + 1)}px`;
    const empty = html`<p class="empty">${sentence(refusal?.message ?? "")}</p>`;
    return html`<section class="card table-card" aria-label=${table.label} .style=${content}>
      <div class="toolbar">
        ${searchBox(`Filter ${table.label}`, this.#filter, filtered, "Filter")}${tools}
        <span class="small tally">
          ${isPart ? `${count(this.indexes.length)} of ` : ""}${count(total, "row")}
        </span>
        <div class="table-actions">${tableActions(table).map(offer)}</div>
        ${this.#export.render(table)}
      </div>
      ${this.#selection.render(table, this.indexes, this.#rows.isStale)}
      ${refusal ? empty : this.#frame(table, layout)}
      ${this.#remarks(table)}
    </section>`;
  }

  #layOut(table: Table): Layout | undefined {
    const { actions, session } = this.workspace;
    const { indexes, sample } = this.#rows;
    const { width } = this.#viewport;
    if (!indexes || !sample || width === 0) return undefined;
    const offered = rowActions(table).filter((action) => actions.isOffered(action));
    const hasEdits = sample.isEditable || offered.some((action) => applies(action, sample.actions));
    return layOut(table, sample, {
      width,
      offered,
      canSelect: session.canEdit && hasEdits && table.count > 1,
    });
  }

  #frame(table: Table, layout: Layout | undefined): TemplateResult {
    const viewport = this.#viewport;
    const { indexes, total } = this.#rows;
    let message = "Reading…";
    if (indexes) message = total > 0 ? "No row matches." : "There are none in this save.";
    const columns = layout?.columns.flatMap(({ column }) => column ?? []) ?? [];
    return html`${guessNotes(this.workspace, columns)}
      <div class="table-frame" ${afterRender(viewport.measure)} @scroll=${viewport.onScroll}>
        ${layout && table.count > 0 ? this.#table(table, layout) : nothing}
        ${this.indexes.length === 0 ? html`<p class="empty">${message}</p>` : nothing}
      </div>`;
  }

  #table(table: Table, layout: Layout): TemplateResult {
    const { indexes } = this;
    const { heights, tracks, columns, isStacked } = layout;
    const lines = this.#viewport.lines(indexes.length, heights.row, heights.header);
    const focused = this.#focused;
    if (focused !== undefined && focused < indexes.length && !lines.includes(focused)) {
      lines.push(focused);
      lines.sort((a, b) => a - b);
    }
    this.#rows.fetch(lines);
    this.#showAddedRow();
    const guard = this.#refuseWhileStale;
    const sizes = `--tracks: ${tracks}; --row: ${heights.row}px; --header: ${heights.header}px`;
    return html`<table class=${isStacked ? "stacked" : ""} aria-label=${table.label}
      aria-rowcount=${indexes.length + 1} .style=${sizes}>
      <thead><tr aria-rowindex="1">
        <td class="select">${layout.canSelect ? this.#selection.allBox(indexes) : nothing}</td>
        ${columns.map((shown) => this.#heading(shown))}
        <th class="actions"><span class="hidden">Actions</span></th>
      </tr></thead>
      <tbody .style=${`height: ${indexes.length * heights.row}px`}
        aria-disabled=${this.#rows.isStale || nothing}
        @click=${guard} @beforeinput=${guard} @change=${guard}
        @keydown=${(event: KeyboardEvent) => this.#onKey(event)}>
        ${repeat(
          lines,
          (line) => indexes[line],
          (line) => this.#row(table, layout, line),
        )}
      </tbody>
    </table>`;
  }

  #heading({ by, column }: Shown): TemplateResult {
    const current = this.#sort?.column === column?.id ? this.#sort : undefined;
    const sort = () => {
      const next = { column: column?.id, descending: current !== undefined };
      this.#sort = current?.descending ? undefined : next;
      this.#viewport.show(0);
    };
    const sorted = current?.descending ? "descending" : "ascending";
    const label = column ? labelWithUnit(column) : "Name";
    const kind = by === this.#rows.sample?.titleColumn ? "text" : kindOf(column);
    return html`<th scope="col" class=${kind} aria-sort=${current ? sorted : nothing}>
      <button title=${column?.note ?? label} @click=${sort}
        ><span>${label}</span>${guessBadge(column?.guess ?? null)}</button>
    </th>`;
  }

  #row(table: Table, layout: Layout, line: number): Html {
    const { actions, overview } = this.workspace;
    const index = this.indexes[line] as number;
    const row = this.#rows.at(index);
    if (!row) return nothing;
    const id = rowId(table, index);
    const offer = (action: TableAction) => {
      const name = `${action.label} row ${index + 1}`;
      return actions.button({ ...offerOf(action, id), name, className: "quiet" });
    };
    const open = () => overview.openRow(id);
    const clicked = (event: Event) => {
      if (!(event.target as Element).closest("a, button, input, select, .select")) open();
    };
    const focused = () => {
      this.#focused = line;
    };
    return html`<tr aria-rowindex=${line + 2} data-row=${id}
      class=${this.#selection.has(index) ? "selected" : ""}
      .style=${`top: ${line * layout.heights.row}px`} @click=${clicked} @focusin=${focused}>
      <td class="select">
        ${layout.canSelect ? this.#selection.box(this.indexes, line, row.title) : nothing}
      </td>
      ${layout.columns.map((shown) => this.#cell(table, shown, row, index))}
      <td class="actions">
        ${layout.buttons.filter((action) => applies(action, row.actions)).map(offer)}
        ${iconButton("chevron", `Details of ${row.title}`, open)}
      </td>
    </tr>`;
  }

  #cell(table: Table, { by, column }: Shown, row: TableRow, index: number): TemplateResult {
    const cell = by === "title" ? undefined : row.cells[by];
    const target = `${rowId(table, index)}/${column?.id}`;
    const isTitle = by === "title" || by === this.#rows.sample?.titleColumn;
    // A name leads to the details, unless editing it is what the table is for.
    const hasMore = table.columns.some(({ detail }) => detail);
    const isLink = isTitle && (!cell?.editable || (column?.catalogue !== null && hasMore));
    const changed = this.#rows.isChanged(target) ? "changed" : "";
    const icon = isTitle ? lensIcon(this.workspace, row.icon) : nothing;
    const article = isTitle ? articleLink(row, row.title) : nothing;
    if (isLink || !column || !cell) {
      const id = cell?.name === undefined ? "" : ` (${cell.value})`;
      return html`<td class="text ${changed}">
        ${icon}<span class="shown name" title="${row.title}${id}">${row.title}</span>${article}
      </td>`;
    }
    const label = `${column.label}, row ${index + 1}`;
    return html`<td class="${kindOf(column)} ${changed}" title=${cell.remark ?? nothing}>
      ${icon}${cellControl(this.workspace, { target, label, column, cell })}${article}
    </td>`;
  }

  /** Rows are of one height, so what came of an edit in one is said below the table. */
  #remarks({ columns }: Table): Html[] {
    const remarks: Html[] = [];
    for (const target of this.workspace.session.feedback.keys()) {
      if (!target.startsWith(`${this.id}/`)) continue;
      const [row = "", ...steps] = target.slice(this.id.length + 1).split("/");
      const column = columns.find(({ id }) => id === steps.join("/"));
      const index = rowIndex(row);
      const title = this.#rows.at(index)?.title ?? `Row ${index + 1}`;
      if (column) remarks.push(feedbackOn(this.workspace, target, `${title}, ${column.label}`));
    }
    return remarks.slice(-MOST_REMARKS);
  }
}

function kindOf(column: Column | undefined): string {
  return !column || column.catalogue !== null ? "text" : column.control;
}
