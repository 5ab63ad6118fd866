// What the views ask beyond the package's methods. This runs in the worker, and cuts long answers
// down to what is in sight, so that the page never has to take in a whole table.
import type { Problem, Row, Save, Step, TableRow } from "../../pkg/src/index.ts";
import { findMatches, type Listed, listing, type Matches, type TreeOptions } from "./listing.ts";
import { type Located, locate } from "./locating.ts";
import { fold, hasAll, wordsOf } from "./matching.ts";
import {
  type Arrangement,
  addTo,
  arrange,
  type Offered,
  type Order,
  offered,
  textOf,
} from "./tables.ts";

/** A field or a row that was found by its in-game name. */
export interface Named {
  section: string;
  /** The id of the row, if it is one. */
  row?: string;
  labels: string[];
}

const MOST_NAMED = 30;
/** Enough of a filter's matches to fill the screen. */
const MOST_OPENED = 40;

/**
 * Answers for one state of a save. Every edit makes a new one, so what it keeps is never stale.
 *
 * The page shows the last answer to a question until the next comes. A question about positions
 * therefore takes `OpenSave.moves`, which makes it another question once rows may have moved.
 */
export class Questions {
  readonly #save: Save;
  readonly #tables = new Map<string, TableRow[]>();
  readonly #changed = new Map<string, Map<number, string[]>>();
  #matches: { filter: string; found: Matches } | undefined;

  constructor(save: Save) {
    this.#save = save;
  }

  #rows(table: string): TableRow[] {
    const rows = this.#tables.get(table) ?? this.#save.table(table);
    this.#tables.set(table, rows);
    return rows;
  }

  tableOrder(table: string, arrangement: Arrangement, _moves: number): Order {
    return arrange(this.#rows(table), arrangement);
  }

  rowCount(table: string, _moves: number): number {
    return this.#rows(table).length;
  }

  tableRows(table: string, indexes: number[], _moves: number): (TableRow | undefined)[] {
    const rows = this.#rows(table);
    return indexes.map((index) => rows[index]);
  }

  /** The ids of the changed cells in some rows. */
  changedCells(table: string, indexes: number[], _moves: number): string[] {
    const byRow = this.#changed.get(table) ?? new Map<number, string[]>();
    if (!this.#changed.has(table)) {
      for (const id of this.#save.changed(table)) {
        addTo(byRow, Number.parseInt(id.slice(table.length + 1), 10), id);
      }
      this.#changed.set(table, byRow);
    }
    return indexes.flatMap((index) => byRow.get(index) ?? []);
  }

  offeredFor(table: string, indexes: number[], _moves: number): Offered {
    return offered(this.#rows(table), indexes);
  }

  problemsAt(_revision: number): Problem[] {
    return this.#save.problems();
  }

  stepCount(): number {
    return this.#save.changes().length;
  }

  /** How many steps there are, and the last of them. */
  latestStep(): { count: number; step: Step | undefined } {
    const steps = this.#save.changes();
    return { count: steps.length, step: steps.at(-1) };
  }

  /** The first fields and rows that a game has under a name. */
  findNamed(query: string, _moves: number): Named[] {
    const words = wordsOf(query);
    const found: Named[] = [];
    for (const { id: section, label } of this.#save.sections()) {
      const { fields, tables } = this.#save.section(section);
      for (const field of fields) {
        const text = fold(`${field.label} ${field.name ?? ""} ${field.value}`);
        if (hasAll(text, words)) found.push({ section, labels: [label, field.label] });
      }
      for (const table of tables) {
        for (const [index, row] of this.#rows(table.id).entries()) {
          if (found.length >= MOST_NAMED) return found;
          if (!hasAll(textOf(row), words)) continue;
          const labels = [...new Set([label, table.label, row.title])];
          found.push({ section, row: `${table.id}/${index}`, labels });
        }
      }
    }
    return found;
  }

  /** Nodes as they are now. One that has gone is left out. */
  locateAll(paths: string[]): Located[] {
    const located = new Map<string, Located>();
    for (const path of paths) {
      try {
        const found = locate(this.#save, path);
        located.set(found.row.path, found);
      } catch (error) {
        if (error instanceof WebAssembly.RuntimeError) throw error;
      }
    }
    return [...located.values()];
  }

  /** Some of a node's children, by position. */
  childrenAt(path: string, indexes: number[]): Row[] {
    return indexes.flatMap((index) => this.#save.children(path, index, 1));
  }

  #matchesOf(filter: string): Matches {
    if (this.#matches?.filter !== filter) {
      this.#matches = { filter, found: findMatches(this.#save, filter) };
    }
    return this.#matches.found;
  }

  listing(path: string, { filter, isSorted }: TreeOptions): Listed[] | null {
    const matches = filter ? this.#matchesOf(filter) : undefined;
    return listing(this.#save, this.#save.row(path), isSorted, matches);
  }

  /** How many names match, and the first of them. */
  filterTree(filter: string): { count: number; isComplete: boolean; first: string[] } {
    const { paths, isComplete } = this.#matchesOf(filter);
    return { count: paths.size, isComplete, first: [...paths].slice(0, MOST_OPENED) };
  }
}
