// The page's copy of a table: the order of its rows, and those that are in sight, fetched a page
// at a time. Filtering and sorting are done in the core.
import type { TableQuery, TableRow } from "../../pkg/src/index.ts";
import type { OpenSave } from "../open-save.ts";
import type { Failure } from "../protocol.ts";
import { contentsOf, type Sample } from "../questions/tables.ts";

const PAGE = 30;

export class TableRows {
  /** The rows to show, in order. */
  indexes: Uint32Array | undefined;
  /** How many rows the table had when `indexes` was made. */
  total = 0;
  sample: Sample | undefined;
  refusal: Failure | undefined;
  /** What the order is wanted for, and the revision at which that last changed. */
  #wanted = { key: "", revision: -1, hasCome: false };
  #orderMoves = -1;
  #sampleMoves = -1;
  #rows = new Map<number, TableRow>();
  #changed = new Set<string>();
  #rowsMoves = -1;

  constructor(
    private readonly save: OpenSave,
    private readonly id: string,
    private readonly changed: () => void,
  ) {}

  /** Whether rows may have moved since they were drawn, so that a click could hit another. */
  get isStale(): boolean {
    const { moves, isMoving } = this.save;
    return isMoving || this.#orderMoves !== moves || this.#rowsMoves !== moves;
  }

  /** Setting a cell does not sort again, or its row would jump away. */
  arrange(query: TableQuery, count: number): void {
    const { save, id } = this;
    const key = JSON.stringify([query, save.moves, count]);
    if (key !== this.#wanted.key) this.#wanted = { key, revision: save.revision, hasCome: false };
    const wanted = this.#wanted;
    if (!wanted.hasCome) {
      const order = save.ask("orderAt", id, query, wanted.revision);
      this.refusal = save.refusal("orderAt", id, query, wanted.revision);
      if (order) {
        [this.indexes, this.total, this.#orderMoves] = [order.indexes, order.total, save.moves];
        wanted.hasCome = true;
      }
    }
    const sample = this.#sampleMoves !== save.moves && save.ask("sampleAt", id, save.moves);
    if (sample) [this.sample, this.#sampleMoves] = [sample, save.moves];
  }

  /** Asks for the rows on some lines. Until they come, those from before stay in their place. */
  fetch(lines: number[]): void {
    const { save, id } = this;
    const rows = new Map<number, TableRow>();
    const changed = new Set<string>();
    const haveMoved = this.#rowsMoves !== save.moves;
    let isWhole = true;
    for (const page of new Set(lines.map((line) => Math.floor(line / PAGE)))) {
      const indexes = [...(this.indexes?.subarray(page * PAGE, (page + 1) * PAGE) ?? [])];
      const fetched = save.ask("rowsAt", id, indexes, save.moves);
      isWhole &&= fetched !== undefined;
      for (const index of indexes) {
        const row = (fetched?.rows ?? this.#rows).get(index);
        if (row) rows.set(index, row);
      }
      for (const cell of fetched?.changed ?? (haveMoved ? [] : this.#changed)) changed.add(cell);
    }
    this.#rows = rows;
    this.#changed = changed;
    if (isWhole) {
      this.#rowsMoves = save.moves;
      this.#widenSample();
    }
  }

  /** A row in sight may have a value or an action that none of the sampled ones had. */
  #widenSample(): void {
    const { sample } = this;
    if (!sample) return;
    const widened = { ...sample, ...contentsOf([...this.#rows.values()], sample) };
    if (JSON.stringify(widened) === JSON.stringify(sample)) return;
    this.sample = widened;
    queueMicrotask(this.changed);
  }

  at(index: number): TableRow | undefined {
    return this.#rows.get(index);
  }

  isChanged(cell: string): boolean {
    return this.#changed.has(cell);
  }
}
