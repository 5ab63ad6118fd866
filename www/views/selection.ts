// Selecting several rows of a table, and editing them as one step.

import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Column, Edit, Plain, Table, TableOffers } from "../../pkg/src/index.ts";
import { rowId } from "../protocol.ts";
import { BulkSet } from "./bulk-set.ts";
import { button, count, guessBadge, type Html, iconButton } from "./parts.ts";
import { applies, editOf, rowActions, type TableAction } from "./row-actions.ts";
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

  #select(indexes: Iterable<number>, isSelected: boolean): void {
    for (const index of indexes) {
      if (isSelected) this.#indexes.add(index);
      else this.#indexes.delete(index);
    }
    this.workspace.session.render();
  }

  box(shown: Uint32Array, line: number, title: string): Html {
    const clicked = (event: MouseEvent) => {
      const from = event.shiftKey ? (this.#anchor ?? line) : line;
      const range = shown.slice(Math.min(from, line), Math.max(from, line) + 1);
      this.#anchor = line;
      this.#select(range, (event.target as HTMLInputElement).checked);
    };
    return html`<input type="checkbox" aria-label="Select ${title}"
      .checked=${live(this.has(shown[line] as number))} @click=${clicked} />`;
  }

  allBox(shown: Uint32Array): Html {
    const selected = this.#among(shown).length;
    const isAll = selected > 0 && selected === shown.length;
    return html`<input type="checkbox" aria-label="Select all" .checked=${live(isAll)}
      .indeterminate=${live(selected > 0 && !isAll)}
      @click=${() => this.#select(shown, !isAll)} />`;
  }

  #among(shown: Uint32Array): number[] {
    return this.#indexes.size === 0 ? [] : [...shown].filter((index) => this.has(index));
  }

  #perform(label: string, edits: Edit[]): void {
    this.workspace.actions.perform(label, { name: "applyEach", args: [edits, label] });
  }

  #action(action: TableAction, rows: string[]): TemplateResult {
    const edits = (input?: string) => rows.flatMap((row) => editOf(action, row, input) ?? []);
    const run = (input?: string) => this.#perform(action.label, edits(input));
    return html`<button class=${action.id === "remove" ? "danger" : ""}
      @click=${() => this.workspace.actions.confirm(action, run)}
      >${action.label}${guessBadge(action.guess)}</button>`;
  }

  #tools(table: Table, offered: TableOffers, selected: number[]): TemplateResult {
    // From the last row up, so that removing one does not move those still to do.
    const rows = [...selected].sort((a, b) => b - a).map((index) => rowId(table, index));
    const isForSeveral = (action: TableAction) =>
      action.file === null &&
      !action.download &&
      applies(action, offered.actions) &&
      editOf(action, table.id) !== undefined;
    const set = ({ id, label }: Column, value: Plain) => {
      const edits = rows.map((row): Edit => ({ op: "replace", path: `${row}/${id}`, value }));
      this.#perform(`Set ${label}`, edits);
    };
    const columns = table.columns.filter(({ id }) => offered.columns.includes(id));
    const ask = () => this.#bulkSet.open({ columns, rows: rows.length, onSet: set });
    const actions = rowActions(table).filter(isForSeveral);
    return html`${columns.length > 0 ? button("Set a value", ask) : nothing}
      ${actions.map((action) => this.#action(action, rows))}`;
  }

  /** Rows that the filter hides are left alone: the user cannot see that they are selected. */
  render(table: Table, shown: Uint32Array, isStale: boolean): Html {
    const { save } = this.workspace;
    if (this.#moves !== save.moves) this.#indexes.clear();
    this.#moves = save.moves;
    const selected = this.#among(shown);
    if (selected.length === 0) return nothing;
    const offered = save.ask("offersAt", table.id, selected, save.moves);
    const clear = () => this.#select([...this.#indexes], false);
    return html`<div class="bulk" role="group" aria-label="Selected rows">
      <b>${count(selected.length)} selected</b>
      ${offered && !isStale ? this.#tools(table, offered, selected) : nothing}
      ${iconButton("close", "Select none", clear)}${this.#bulkSet.render()}
    </div>`;
  }
}
