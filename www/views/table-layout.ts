// Which columns and buttons a table shows at a given width. The rest are in a row's details.
import type { Column, Table } from "../../pkg/src/index.ts";
import type { Sample } from "../questions/tables.ts";
import { needsInput } from "./actions.ts";
import { applies, type TableAction } from "./row-actions.ts";
import { labelWithUnit } from "./values.ts";

/** Sizes in pixels. A letter's is an average, which is close enough to choose columns by. */
const LETTER = 7.2;
const SIDE = 36;
const BOX_PADDING = 34;
const BUTTON_PADDING = 22;
const HEADING_PADDING = 30;
const BADGE = 62;
const NARROWEST = { toggle: 56, number: 84, choice: 112, text: 120 };
const WIDEST = 250;
const TITLE = 170;
/** How far words spread into spare room. Any further, and the eye loses the row. */
const STRETCH = 1.8;
/** How far a heading spreads into spare room, since a font may be wider than the average. */
const HEADING_STRETCH = 1.25;
/** Below this width a row takes two lines. */
const STACK_BELOW = 520;
const MOST_STACKED = 3;
const MOST_BUTTONS = 3;
export const LINE = { row: 40, header: 36 };
/** The margin that stands in for the boxes that select rows. */
const MARGIN = 6;
const TWO_LINES = { row: 74, header: 58 };

export interface Shown {
  /** A column's position, or the rows' titles. */
  by: number | "title";
  /** Nothing for the rows' titles. */
  column?: Column;
  width: number;
}

export interface Layout {
  columns: Shown[];
  buttons: TableAction[];
  isStacked: boolean;
  canSelect: boolean;
  /** The value of `grid-template-columns`. */
  tracks: string;
  heights: { row: number; header: number };
}

export interface Setting {
  width: number;
  /** The row actions that the page may offer. */
  offered: TableAction[];
  canSelect: boolean;
}

const startOf = (canSelect: boolean) => (canSelect ? SIDE : MARGIN);
const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

function headingWidth(column: Column): number {
  return labelWithUnit(column).length * LETTER + HEADING_PADDING + (column.guess ? BADGE : 0);
}

function widthOf(column: Column, letters: number): number {
  let content = letters * LETTER + BOX_PADDING;
  if (column.control === "toggle") content = 0;
  if (column.control === "number" && !column.catalogue) content = Math.min(content, NARROWEST.text);
  if (column.display === "duration" || column.display === "timespan") content = NARROWEST.text;
  if (column.display === "date") content = TITLE;
  return Math.min(WIDEST, Math.max(NARROWEST[column.control], headingWidth(column), content));
}

function buttonWidth({ label, guess }: TableAction): number {
  return label.length * LETTER + BUTTON_PADDING + (guess ? BADGE : 0);
}

function wantedColumns({ columns, count }: Table, sample: Sample): Shown[] {
  const wanted: Shown[] = [];
  for (const [by, column] of columns.entries()) {
    if (column.detail || (count > 0 && !sample.filled.includes(by))) continue;
    wanted.push({ by, column, width: widthOf(column, sample.lengths[by] ?? 0) });
  }
  const showsTitle = count === 0 || wanted.some(({ by }) => by === sample.titleColumn);
  return showsTitle && wanted.length > 0 ? wanted : [{ by: "title", width: TITLE }, ...wanted];
}

function isWordy({ column }: Shown): boolean {
  return !column || column.catalogue !== null || ["text", "choice"].includes(column.control);
}

/** The width of a column where there is room to spare. */
function roomyWidth(shown: Shown): number {
  if (!shown.column || isWordy(shown)) return shown.width * STRETCH;
  return Math.max(shown.width, headingWidth(shown.column) * HEADING_STRETCH);
}

/** The first column has a line of its own, and the next few share another. */
function stacked(wanted: Shown[], room: number, canSelect: boolean): Layout {
  const columns = wanted.slice(0, 2);
  for (const next of wanted.slice(2, MOST_STACKED + 1)) {
    const least = [...columns.slice(1), next].map((shown) =>
      Math.min(shown.width, NARROWEST.choice),
    );
    if (sum(least) <= room + SIDE) columns.push(next);
  }
  // A name that is cut short can still be told, and a number cannot.
  const forNumber = Math.min(NARROWEST.number, Math.floor(room / (columns.length - 1)));
  const leastOf = (shown: Shown) => (isWordy(shown) ? 0 : Math.min(shown.width, forNumber));
  const shareOf = (shown: Shown) => Math.min(shown.width, NARROWEST.text);
  const below = columns.slice(1).map((shown) => `minmax(${leastOf(shown)}px, ${shareOf(shown)}fr)`);
  const tracks = `${startOf(canSelect)}px ${below.join(" ")} ${SIDE}px`;
  return { columns, buttons: [], isStacked: true, canSelect, tracks, heights: TWO_LINES };
}

export function layOut(
  table: Table,
  sample: Sample,
  { width, offered, canSelect }: Setting,
): Layout {
  const wanted = wantedColumns(table, sample);
  let room = width - startOf(canSelect) - SIDE;
  const fitsWhole = sum(wanted.map((shown) => Math.min(shown.width, TITLE))) <= room;
  if (width < STACK_BELOW && !fitsWhole && wanted.length > 1)
    return stacked(wanted, room, canSelect);

  const columns: Shown[] = [];
  for (const shown of wanted) {
    const least = Math.min(shown.width, TITLE);
    if (least > room && columns.length > 0) break;
    columns.push(shown);
    room -= least;
  }
  // Buttons must not cut the rows' names short.
  room -= Math.max(0, (columns[0]?.width ?? 0) - TITLE);
  const buttons: TableAction[] = [];
  const simple = offered.filter(
    (action) => !needsInput(action) && !action.download && applies(action, sample.actions),
  );
  // The game's first action is the most wanted, and removing the next.
  const [first, ...others] = simple.filter(({ id }) => id !== "remove");
  const removal = simple.filter(({ id }) => id === "remove");
  for (const action of [...(first ? [first] : []), ...removal, ...others]) {
    if (buttonWidth(action) > room || buttons.length === MOST_BUTTONS) continue;
    buttons.push(action);
    room -= buttonWidth(action);
  }
  buttons.sort((a, b) => Number(a.id === "remove") - Number(b.id === "remove"));
  const track = (shown: Shown, position: number) => {
    const least = position === 0 && room >= 0 ? shown.width : Math.min(shown.width, TITLE);
    return `minmax(${least}px, ${roomyWidth(shown)}px)`;
  };
  const end = SIDE + sum(buttons.map(buttonWidth));
  const last = `minmax(${end}px, 1fr)`;
  const tracks = `${startOf(canSelect)}px ${columns.map(track).join(" ")} ${last}`;
  return { columns, buttons, isStacked: false, canSelect, tracks, heights: LINE };
}
