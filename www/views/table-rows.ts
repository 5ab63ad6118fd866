// The rows of a table that are in sight, fetched a page at a time.
import type { TableRow } from "../../pkg/src/index.ts";
import type { OpenSave } from "../open-save.ts";
import type { Arrangement, Order } from "../questions/tables.ts";

const PAGE = 30;

export class TableRows {
  order: Order | undefined;
  /** What `order` was asked with. */
  #orderKey = "";
  #orderMoves = -1;
  #rows = new Map<number, TableRow>();
  #changed = new Set<string>();
  #rowsMoves = -1;

  constructor(
    private readonly save: OpenSave,
    private readonly id: string,
  ) {}

  /** Whether rows may have moved since they were drawn, so that a click could hit another. */
  get isStale(): boolean {
    const { moves, isMoving } = this.save;
    return isMoving || this.#orderMoves !== moves || this.#rowsMoves !== moves;
  }

  /** Setting a cell does not sort again, or its row would jump away. */
  arrange(arrangement: Arrangement): void {
    const { save, id } = this;
    const order = save.ask("tableOrder", id, arrangement, save.moves);
    const key = JSON.stringify([arrangement, save.moves, order?.total]);
    if (!order) return;
    const isNew = key !== this.#orderKey || !this.order;
    this.order = isNew
      ? order
      : { ...(this.order as Order), actions: order.actions, filled: order.filled };
    this.#orderKey = key;
    this.#orderMoves = save.moves;
  }

  /** Asks for the rows on some lines. Until they come, those from before stay in their place. */
  fetch(lines: number[]): void {
    const { save, id } = this;
    const rows = new Map<number, TableRow>();
    const changed = new Set<string>();
    const haveMoved = this.#rowsMoves !== save.moves;
    let isWhole = true;
    for (const page of new Set(lines.map((line) => Math.floor(line / PAGE)))) {
      const indexes = this.order?.indexes.slice(page * PAGE, (page + 1) * PAGE) ?? [];
      const fetched = save.ask("tableRows", id, indexes, save.moves);
      isWhole &&= fetched !== undefined;
      for (const [at, index] of indexes.entries()) {
        const row = fetched ? fetched[at] : this.#rows.get(index);
        if (row) rows.set(index, row);
      }
      const marks = save.info.edited ? save.ask("changedCells", id, indexes, save.moves) : [];
      for (const cell of marks ?? (haveMoved ? [] : this.#changed)) changed.add(cell);
    }
    this.#rows = rows;
    this.#changed = changed;
    if (isWhole) this.#rowsMoves = save.moves;
  }

  at(index: number): TableRow | undefined {
    return this.#rows.get(index);
  }

  isChanged(cell: string): boolean {
    return this.#changed.has(cell);
  }
}
