// Which branches of the tree are open, and so which node is on which line. It holds no rows.
import type { Row } from "../../pkg/src/index.ts";

/** An array with more elements than this is shown in ranges. */
const RANGE = 1000;

/** An open node, or an open range of an array. */
export class Branch {
  /** The open slots. A slot is a child, or a range of `step` children. */
  readonly open = new Map<number, Branch>();
  readonly step: number = 1;

  constructor(
    readonly path: string,
    readonly count: number,
    readonly isArray: boolean,
    readonly start = 0,
  ) {
    while (isArray && count > this.step * RANGE) this.step *= RANGE;
  }

  static of({ path, count, kind }: Row): Branch {
    return new Branch(path, count, kind === "array");
  }

  get slots(): number {
    return Math.ceil(this.count / this.step);
  }

  /** How many lines the branch takes, with all that is open below it. */
  get lines(): number {
    return [...this.open.values()].reduce((lines, child) => lines + child.lines, this.slots);
  }

  /** The range that a slot stands for, where `step` is more than 1. */
  range(slot: number): Branch {
    return new Branch(
      this.path,
      Math.min(this.step, this.count - slot * this.step),
      true,
      this.start + slot * this.step,
    );
  }

  /** The slots from this branch down to the one on a line. */
  locate(line: number): Slot[] {
    let passed = 0;
    for (const [slot, child] of [...this.open].sort(([a], [b]) => a - b)) {
      const below = line - passed - slot - 1;
      if (below < 0) break;
      const { lines } = child;
      if (below < lines) return [{ branch: this, slot }, ...child.locate(below)];
      passed += lines;
    }
    return [{ branch: this, slot: line - passed }];
  }

  /** Opens the ranges that hold a child, and returns the slots down to it. */
  openTo(index: number): Slot[] {
    const slot = Math.floor((index - this.start) / this.step);
    if (this.step === 1) return [{ branch: this, slot }];
    const range = this.open.get(slot) ?? this.range(slot);
    this.open.set(slot, range);
    return [{ branch: this, slot }, ...range.openTo(index)];
  }

  /** The open nodes below this branch, through any ranges. */
  openNodes(): Branch[] {
    const children = [...this.open.values()];
    return this.step === 1 ? children : children.flatMap((range) => range.openNodes());
  }

  /** The same branch after an edit: nodes may have moved, grown or gone. */
  async refreshed(row: Row, lookUp: (path: string) => Promise<Row | undefined>): Promise<Branch> {
    const fresh = Branch.of(row);
    for (const slot of this.step > 1 && this.step === fresh.step ? this.open.keys() : []) {
      if (slot < fresh.slots) fresh.open.set(slot, fresh.range(slot));
    }
    for (const child of this.openNodes()) {
      const now = await lookUp(child.path);
      const place = now?.count ? fresh.openTo(now.index).at(-1) : undefined;
      if (now && place) place.branch.open.set(place.slot, await child.refreshed(now, lookUp));
    }
    return fresh;
  }
}

export interface Slot {
  branch: Branch;
  slot: number;
}

/** The reverse of `Branch.locate`. */
export function lineOf(trail: Slot[]): number {
  const linesBefore = ({ branch, slot }: Slot) =>
    [...branch.open].reduce((lines, [at, child]) => lines + (at < slot ? child.lines : 0), slot);
  return trail.reduce((line, step) => line + linesBefore(step) + 1, -1);
}
