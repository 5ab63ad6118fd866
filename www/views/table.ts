// A game's table: sorted, filtered, and edited in place.
import { html, nothing, type TemplateResult } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import type { Action, Plain, Table, TableRow } from "../../pkg/src/index.ts";
import { cellControl, cellText } from "./controls.ts";
import { iconButton, inputValue, Pager, remark } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const collator = new Intl.Collator(undefined, { numeric: true });

function compare(a: Plain | undefined, b: Plain | undefined): number {
  return typeof a === "number" && typeof b === "number"
    ? a - b
    : collator.compare(`${a ?? ""}`, `${b ?? ""}`);
}

export class TableView {
  #filter = "";
  #sort: { column: number; direction: 1 | -1 } | undefined;
  /** The rows to show, by index. An edit does not sort again, or its row would jump away. */
  #order: { of: number; indexes: number[] } | undefined;
  #pager: Pager | undefined;

  constructor(
    private readonly workspace: Workspace,
    readonly id: string,
  ) {}

  #rearrange(): void {
    this.#order = undefined;
    this.#pager?.reset();
    this.workspace.session.render();
  }

  #arrange({ columns }: Table, rows: TableRow[]): number[] {
    const wanted = this.#filter.trim().toLowerCase();
    const matches = (row: TableRow) =>
      columns.some((column, at) =>
        cellText(column, row.cells[at]?.value ?? null)
          .toLowerCase()
          .includes(wanted),
      );
    const indexes = rows.flatMap((row, index) => (!wanted || matches(row) ? [index] : []));
    const sort = this.#sort;
    const key = (index: number) => sort && rows[index]?.cells[sort.column]?.value;
    return sort ? indexes.sort((a, b) => sort.direction * compare(key(a), key(b))) : indexes;
  }

  render(table: Table): TemplateResult {
    const { session, save } = this.workspace;
    const rows = save.ask("table", table.id);
    // Wide tables get fewer rows, to hold a page's controls to a few hundred.
    this.#pager ??= new Pager(table.columns.length > 12 ? 10 : 25, session.render);
    if (rows && this.#order?.of !== rows.length)
      this.#order = { of: rows.length, indexes: this.#arrange(table, rows) };
    const indexes = this.#order?.indexes ?? [];
    const filtered = (event: Event) => {
      this.#filter = inputValue(event);
      this.#rearrange();
    };
    return html`<div class="spread">
        <input type="search" placeholder="Filter" aria-label="Filter ${table.label}" .value=${this.#filter} @input=${filtered} />
        ${session.canEdit ? table.actions.map((action) => this.#action(action)) : nothing}
      </div>
      <div class="table-frame" tabindex="0" role="group" aria-label="${table.label} table"><table aria-label=${table.label}>
        <thead><tr>${table.columns.map((_, column) => this.#heading(table, column))}<th><span class="hidden">Actions</span></th></tr></thead>
        <tbody>${repeat(
          this.#pager.slice(indexes),
          (index) => index,
          (index) => rows?.[index] && this.#row(table, rows[index], index),
        )}</tbody>
      </table></div>
      ${rows && indexes.length === 0 ? html`<p class="empty">${rows.length > 0 ? "No row matches." : "There are none in this save."}</p>` : nothing}
      ${this.#pager.render(indexes.length)}`;
  }

  #heading({ columns }: Table, column: number): TemplateResult {
    const { label, unit, note, control } = columns[column] ?? {};
    const direction = this.#sort?.column === column ? this.#sort.direction : undefined;
    const sort = () => {
      this.#sort = direction === -1 ? undefined : { column, direction: direction ? -1 : 1 };
      this.#rearrange();
    };
    return html`<th scope="col" class=${control ?? ""} aria-sort=${direction ? (direction > 0 ? "ascending" : "descending") : nothing}>
      <button title=${note ?? nothing} @click=${sort}>${label}${unit ? ` (${unit})` : ""}</button>
    </th>`;
  }

  #row(
    { id, columns, rowActions }: Table,
    { path, cells }: TableRow,
    index: number,
  ): TemplateResult {
    const { workspace } = this;
    const run = (action: Action) => () =>
      workspace.session.edit({ name: "run", args: [`${id}/${index}/${action.id}`] });
    const actions = workspace.session.canEdit ? rowActions : [];
    return html`<tr>
      ${columns.map((column, at) => html`<td class=${column.control}>${cells[at] && cellControl(workspace, `${id}/${index}/${column.id}`, `${column.label}, row ${index + 1}`, column, cells[at])}</td>`)}
      <td class="actions">
        ${actions.map((action) => html`<button class="quiet" aria-label="${action.label} row ${index + 1}" @click=${run(action)}>${action.label}</button>`)}
        ${iconButton("tree", `Show row ${index + 1} in the tree`, () => workspace.showInTree(path))}
      </td>
    </tr>`;
  }

  #action({ id, label, prompt }: Action): TemplateResult {
    const { session } = this.workspace;
    const key = `${this.id}/${id}`;
    const submit = async (event: SubmitEvent) => {
      event.preventDefault();
      const form = event.target as HTMLFormElement;
      if (await session.edit({ name: "run", args: [key, form.querySelector("input")?.value] }, key))
        form.reset();
    };
    return html`<form class="buttons" @submit=${submit}>
      ${prompt ? html`<input class="prompt" required spellcheck="false" placeholder=${prompt} aria-label=${prompt} />` : nothing}
      <button>${label}</button>${remark(session.feedback.get(key))}
    </form>`;
  }
}
