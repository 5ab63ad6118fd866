// What the views ask beyond the package's methods. This runs in the worker, and cuts long answers
// down to what is in sight, so that the page never has to take in a whole table.

import type {
  Problem,
  Row,
  Save,
  Step,
  TableOffers,
  TableQuery,
  TableRow,
} from "../../pkg/src/index.ts";
import { rowId } from "../protocol.ts";
import { findMatches, type Listed, listing, type Matches, type TreeOptions } from "./listing.ts";
import { type Located, locate } from "./locating.ts";
import { fold, hasAll, wordsOf } from "./matching.ts";
import { type Sample, sampleOf } from "./tables.ts";

/** A field or a row that was found by its in-game name. */
export interface Named {
  section: string;
  /** The id of the row, if it is one. */
  row?: string;
  labels: string[];
}

const MOST_NAMED = 30;
/** Enough rows to lay a table out by. */
const SAMPLED_ROWS = 60;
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
  #matches: { filter: string; found: Matches } | undefined;

  constructor(save: Save) {
    this.#save = save;
  }

  orderAt(
    table: string,
    query: TableQuery,
    _revision: number,
  ): { indexes: Uint32Array; total: number } {
    return {
      indexes: this.#save.tableOrder(table, query),
      total: this.#save.tableHead(table).count,
    };
  }

  /** Judges a table by rows from all over it. */
  sampleAt(table: string, _moves: number): Sample {
    const { count } = this.#save.tableHead(table);
    const length = Math.min(count, SAMPLED_ROWS);
    const indexes = Array.from({ length }, (_, at) => Math.floor((at * count) / length));
    return sampleOf(this.#save.tableRows(table, indexes));
  }

  rowCount(table: string, _moves: number): number {
    return this.#save.tableHead(table).count;
  }

  /** Some rows by their indexes, with the ids of their changed cells. */
  rowsAt(
    table: string,
    wanted: number[],
    _moves: number,
  ): { rows: Map<number, TableRow>; changed: string[] } {
    const { count } = this.#save.tableHead(table);
    const indexes = wanted.filter((index) => index < count);
    const rows = this.#save.tableRows(table, indexes);
    return {
      rows: new Map(rows.map((row, at) => [indexes[at] as number, row])),
      changed: this.#save.changedInRows(table, indexes),
    };
  }

  offersAt(table: string, indexes: number[], _moves: number): TableOffers {
    return this.#save.tableOffers(table, indexes);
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
        if (found.length >= MOST_NAMED) return found;
        const matching = this.#save.tableOrder(table.id, { filter: query });
        const indexes = matching.slice(0, MOST_NAMED - found.length);
        for (const [at, row] of this.#save.tableRows(table.id, indexes).entries()) {
          const labels = [...new Set([label, table.label, row.title])];
          found.push({ section, row: rowId(table, indexes[at] as number), labels });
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

  /** `children` as the tree shows them: the JSON within a string is that string's one child. */
  branch(path: string, start: number, most: number): Row[] {
    if (this.#save.row(path).holdsJson) return [this.#save.row(`${path}/$json`)];
    return this.#save.children(path, start, most);
  }

  /** Some of a node's children, by position. */
  childrenAt(path: string, indexes: number[]): Row[] {
    return indexes.flatMap((index) => this.branch(path, index, 1));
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
