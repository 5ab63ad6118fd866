// Selecting several rows of a table, and editing them as one step.
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Action, Column, Edit, Plain, Table } from "../../pkg/src/index.ts";
import type { Offered } from "../questions/tables.ts";
import { needsInput } from "./actions.ts";
import { BulkSet } from "./bulk-set.ts";
import { button, count, guessBadge, type Html, iconButton } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

export class Selection {
  readonly #indexes = new Set<number>();
  /** `OpenSave.moves` when they were selected. */
  #moves = 0;
  /** The line from which Shift selects. */
  #anchor: number | undefined;
  readonly #bulkSet: BulkSet;

  constructor(private readonly workspace: Workspace) {
    this.#bulkSet = new BulkSet(workspace);
  }

  has(index: number): boolean {
    return this.#indexes.has(index);
  }

  #select(indexes: number[], isSelected: boolean): void {
    for (const index of indexes) {
      if (isSelected) this.#indexes.add(index);
      else this.#indexes.delete(index);
    }
    this.workspace.session.render();
  }

  box(shown: number[], line: number, title: string): Html {
    const clicked = (event: MouseEvent) => {
      const from = event.shiftKey ? (this.#anchor ?? line) : line;
      const range = shown.slice(Math.min(from, line), Math.max(from, line) + 1);
      this.#anchor = line;
      this.#select(range, (event.target as HTMLInputElement).checked);
    };
    return html`<input type="checkbox" aria-label="Select ${title}"
      .checked=${live(this.has(shown[line] as number))} @click=${clicked} />`;
  }

  allBox(shown: number[]): Html {
    const selected = shown.filter((index) => this.has(index)).length;
    const isAll = selected > 0 && selected === shown.length;
    return html`<input type="checkbox" aria-label="Select all" .checked=${live(isAll)}
      .indeterminate=${live(selected > 0 && !isAll)}
      @click=${() => this.#select(shown, !isAll)} />`;
  }

  #perform(label: string, edits: Edit[], selected: number): void {
    const rows = count(selected, "row");
    const share = edits.length < selected ? `${count(edits.length)} of ${rows}` : rows;
    const said = `${label}: ${share}`;
    this.workspace.actions.perform(label, { name: "apply", args: [edits, said] }, said);
  }

  #action({ id }: Table, action: Action, indexes: number[], selected: number): TemplateResult {
    const isRaw = id.startsWith("/");
    const editOf = (index: number): Edit =>
      isRaw
        ? { op: "remove", path: `${id}/${index}` }
        : { op: "run", path: `${id}/${index}/${action.id}` };
    // From the last row up, so that removing one does not move those still to do.
    const edits = () => [...indexes].sort((a, b) => b - a).map(editOf);
    const run = () => this.#perform(action.label, edits(), selected);
    return html`<button class=${action.id === "remove" ? "danger" : ""}
      @click=${() => this.workspace.actions.confirm(action, run)}
      >${action.label}${guessBadge(action.guess)}</button>`;
  }

  #tools(table: Table, offered: Offered, selected: number): TemplateResult {
    const isForSeveral = (action: Action) =>
      !needsInput(action) &&
      !action.download &&
      offered.actions.has(action.id) &&
      (!table.id.startsWith("/") || action.id === "remove");
    const set = (column: Column, value: Plain) => {
      const indexes = offered.columns.get(table.columns.indexOf(column)) ?? [];
      const editOf = (index: number): Edit => ({
        op: "replace",
        path: `${table.id}/${index}/${column.id}`,
        value,
      });
      const edits = [...indexes].sort((a, b) => b - a).map(editOf);
      this.#perform(`Set ${column.label}`, edits, selected);
    };
    const columns = table.columns.filter((_, position) => offered.columns.has(position));
    const ask = () => this.#bulkSet.open({ columns, rows: selected, onSet: set });
    const offer = (action: Action) =>
      this.#action(table, action, offered.actions.get(action.id) ?? [], selected);
    return html`${columns.length > 0 ? button("Set a value", ask) : nothing}
      ${table.rowActions.filter(isForSeveral).map(offer)}`;
  }

  /** Rows that the filter hides are left alone: the user cannot see that they are selected. */
  render(table: Table, shown: number[], isStale: boolean): Html {
    const { save } = this.workspace;
    if (this.#moves !== save.moves) this.#indexes.clear();
    this.#moves = save.moves;
    const selected = shown.filter((index) => this.has(index));
    if (selected.length === 0) return nothing;
    const offered = save.ask("offeredFor", table.id, selected, save.moves);
    const clear = () => this.#select([...this.#indexes], false);
    return html`<div class="bulk" role="group" aria-label="Selected rows">
      <b>${count(selected.length)} selected</b>
      ${offered && !isStale ? this.#tools(table, offered, selected.length) : nothing}
      ${iconButton("close", "Select none", clear)}${this.#bulkSet.render()}
    </div>`;
  }
}
