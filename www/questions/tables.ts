// What a table's layout depends on, judged from some of its rows.
import type { Cell, TableRow } from "../../pkg/src/index.ts";

/** What some rows have in them. Rows that come into sight later can add to it. */
export interface Contents {
  /** The ids of the row actions that apply to any of them. */
  actions: string[];
  /** Whether any cell can be set. */
  isEditable: boolean;
  /** The positions of the columns that any of them has a value in. */
  filled: number[];
}

export interface Sample extends Contents {
  /** The position of the column that says what the titles do, or -1. */
  titleColumn: number;
  /** For each column, how many letters most of its values fit in. */
  lengths: number[];
}

const FITTING_SHARE = 0.9;

function wording(cell: Cell | undefined): string {
  return cell?.name ?? `${cell?.value ?? ""}`;
}

function usualLength(rows: TableRow[], column: number): number {
  const lengths = rows.map(({ cells }) => wording(cells[column]).length).sort((a, b) => a - b);
  return lengths[Math.floor(lengths.length * FITTING_SHARE)] ?? 0;
}

/** What `rows` have in them, together with what is `known`. */
export function contentsOf(rows: TableRow[], known?: Contents): Contents {
  const filledIn = ({ cells }: TableRow) =>
    cells.flatMap((cell, column) => (cell.editable || wording(cell) !== "" ? column : []));
  return {
    actions: [...new Set([...(known?.actions ?? []), ...rows.flatMap((row) => row.actions)])],
    isEditable: known?.isEditable || rows.some(({ cells }) => cells.some((cell) => cell.editable)),
    filled: [...new Set([...(known?.filled ?? []), ...rows.flatMap(filledIn)])],
  };
}

export function sampleOf(rows: TableRow[]): Sample {
  const columns = [...(rows[0]?.cells.keys() ?? [])];
  const saysTitle = (column: number) => {
    const alike = rows.filter(({ title, isUntitled, cells }) => {
      const said = wording(cells[column]);
      return title === said || (said === "" && column === 0) || isUntitled;
    });
    return alike.length >= rows.length * FITTING_SHARE;
  };
  return {
    ...contentsOf(rows),
    titleColumn: columns.findIndex(saysTitle),
    lengths: columns.map((column) => usualLength(rows, column)),
  };
}
