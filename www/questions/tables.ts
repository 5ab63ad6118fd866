// Filtering and sorting a table's rows.
import type { Cell, TableRow } from "../../pkg/src/index.ts";
import { byName, fold, hasAll, wordsOf } from "./matching.ts";

export interface Sort {
  /** A column's position, or the rows' titles. */
  by: number | "title";
  direction: 1 | -1;
}

export interface Arrangement {
  filter: string;
  sort?: Sort;
  /** The rows to choose among, if not all. */
  among?: number[];
}

export interface Order {
  /** The rows to show. */
  indexes: number[];
  total: number;
  /** The ids of the row actions that apply to any row. */
  actions: string[];
  /** Whether any cell can be set. */
  isEditable: boolean;
  /** The positions of the columns that any row has a value in. */
  filled: number[];
  /** The position of the column that says what the titles do, or -1. */
  titleColumn: number;
  /** For each column, how many letters most of its values fit in. */
  lengths: number[];
}

/** Of some rows, those that each action applies to and those in which each column can be set. */
export interface Offered {
  actions: Map<string, number[]>;
  columns: Map<number, number[]>;
}

/** Enough rows to judge a column's width by. */
const SAMPLED_ROWS = 200;
const FITTING_SHARE = 0.9;

function wording(cell: Cell | undefined): string {
  return cell?.name ?? `${cell?.value ?? ""}`;
}

/** What a row is found by: its names and its ids, also those that only its details show. */
export function textOf({ title, cells }: TableRow): string {
  const values = cells.filter(({ value }) => typeof value !== "boolean");
  return fold(
    [title, ...values.map(({ name, value }) => `${name ?? ""} ${value ?? ""}`)].join(" "),
  );
}

function compare(a: TableRow, b: TableRow, by: Sort["by"]): number {
  if (by === "title") return byName(a.title, b.title);
  const [first, second] = [a.cells[by], b.cells[by]];
  const areNumbers = typeof first?.value === "number" && typeof second?.value === "number";
  if (areNumbers && !first.name) return Number(first.value) - Number(second.value);
  return byName(wording(first), wording(second));
}

function usualLength(rows: TableRow[], column: number): number {
  const lengths = rows.map(({ cells }) => wording(cells[column]).length).sort((a, b) => a - b);
  return lengths[Math.floor(lengths.length * FITTING_SHARE)] ?? 0;
}

export function arrange(rows: TableRow[], { filter, sort, among }: Arrangement): Order {
  const words = wordsOf(filter);
  const rowAt = (index: number) => rows[index] as TableRow;
  let indexes = among?.filter((index) => index < rows.length) ?? [...rows.keys()];
  if (words.length > 0) indexes = indexes.filter((index) => hasAll(textOf(rowAt(index)), words));
  if (sort) indexes.sort((a, b) => sort.direction * compare(rowAt(a), rowAt(b), sort.by));

  const columns = [...(rows[0]?.cells.keys() ?? [])];
  const sample = rows.slice(0, SAMPLED_ROWS);
  const isFilled = (cell: Cell | undefined) => cell?.editable || wording(cell) !== "";
  const saysTitle = (column: number) => {
    const alike = sample.filter(({ title, cells }) => {
      const said = wording(cells[column]);
      return title === said || (said === "" && column === 0) || /^Row \d+$/.test(title);
    });
    return alike.length >= sample.length * FITTING_SHARE;
  };
  return {
    indexes,
    total: rows.length,
    actions: [...new Set(rows.flatMap((row) => row.actions))],
    isEditable: rows.some(({ cells }) => cells.some((cell) => cell.editable)),
    filled: columns.filter((column) => rows.some(({ cells }) => isFilled(cells[column]))),
    titleColumn: columns.findIndex(saysTitle),
    lengths: columns.map((column) => usualLength(sample, column)),
  };
}

export function addTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export function offered(rows: TableRow[], indexes: number[]): Offered {
  const found: Offered = { actions: new Map(), columns: new Map() };
  for (const index of indexes) {
    const row = rows[index];
    if (!row) continue;
    for (const action of row.actions) addTo(found.actions, action, index);
    for (const [column, cell] of row.cells.entries()) {
      if (cell.editable) addTo(found.columns, column, index);
    }
  }
  return found;
}
