// Which branches of the tree are open, and so which node is on which line. It holds no rows.
import type { Row } from "../../pkg/src/index.ts";
import type { Group, Listed } from "../questions/listing.ts";

/** An array with more elements than this is shown in ranges. */
const RANGE = 1000;

/** Where a branch learns about the save. */
export interface Source {
  row(path: string): Promise<Row | undefined>;
  listing(path: string): Promise<Listed[] | null>;
}

interface Extent {
  /** The first element of a range. */
  start?: number;
  /** The children in the order in which they are shown, if not all in their own. */
  listed?: Listed[] | null;
  group?: Group;
}

function holds(listed: Listed, index: number): boolean {
  if (typeof listed === "number") return listed === index;
  return listed.members.some((member) => holds(member, index));
}

/** An open node, or an open part of one: a range of an array, or a group of names. */
export class Branch {
  /** The open slots. A slot is a child or a part. */
  readonly open = new Map<number, Branch>();
  readonly start: number;
  readonly listed: Listed[] | null;
  readonly group: Group | undefined;
  /** How many elements a slot stands for. */
  readonly #step: number = 1;

  constructor(
    readonly path: string,
    readonly count: number,
    readonly isArray: boolean,
    { start = 0, listed = null, group }: Extent = {},
  ) {
    this.start = start;
    this.listed = listed;
    this.group = group;
    while (isArray && !listed && count > this.#step * RANGE) this.#step *= RANGE;
  }

  static async of(row: Row, source: Source): Promise<Branch> {
    const { path, kind } = row;
    return new Branch(path, countOf(row), kind === "array", { listed: await source.listing(path) });
  }

  get slots(): number {
    return this.listed?.length ?? Math.ceil(this.count / this.#step);
  }

  /** How many lines the branch takes, with all that is open below it. */
  get lines(): number {
    return [...this.open.values()].reduce((lines, child) => lines + child.lines, this.slots);
  }

  /** The position of the child that a slot stands for, unless it stands for a part. */
  childAt(slot: number): number | undefined {
    if (!this.listed) return this.#step === 1 ? this.start + slot : undefined;
    const listed = this.listed[slot];
    return typeof listed === "number" ? listed : undefined;
  }

  /** The part that a slot stands for, unless it stands for a child. */
  part(slot: number): Branch | undefined {
    const group = this.listed?.[slot];
    if (typeof group === "object") {
      return new Branch(this.path, group.size, this.isArray, { listed: group.members, group });
    }
    if (this.#step === 1) return undefined;
    const passed = slot * this.#step;
    const count = Math.min(this.#step, this.count - passed);
    return new Branch(this.path, count, true, { start: this.start + passed });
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

  /** Opens the parts that hold a child, and returns the slots down to it: none if it is hidden. */
  openTo(index: number): Slot[] {
    const slot =
      this.listed?.findIndex((listed) => holds(listed, index)) ??
      Math.floor((index - this.start) / this.#step);
    if (slot < 0) return [];
    if (this.childAt(slot) !== undefined) return [{ branch: this, slot }];
    const part = this.open.get(slot) ?? (this.part(slot) as Branch);
    this.open.set(slot, part);
    return [{ branch: this, slot }, ...part.openTo(index)];
  }

  /** The open nodes below this branch, through any parts. */
  #openNodes(): Branch[] {
    return [...this.open].flatMap(([slot, child]) =>
      this.childAt(slot) === undefined ? child.#openNodes() : [child],
    );
  }

  /** Opens the parts that were open in an earlier state of this branch. */
  #reopenParts(old: Branch): void {
    for (const [oldSlot, oldPart] of old.open) {
      if (old.childAt(oldSlot) !== undefined) continue;
      const isSame = (listed: Listed) =>
        typeof listed === "object" && listed.label === oldPart.group?.label;
      const slot = this.listed?.findIndex(isSame) ?? (this.#step === old.#step ? oldSlot : -1);
      const part = slot >= 0 && slot < this.slots ? this.part(slot) : undefined;
      if (!part) continue;
      this.open.set(slot, part);
      part.#reopenParts(oldPart);
    }
  }

  /** The same branch after an edit: nodes may have moved, grown or gone. */
  async refreshed(row: Row, source: Source, keepsOrder: boolean): Promise<Branch> {
    const fresh =
      keepsOrder && countOf(row) === this.count
        ? new Branch(row.path, this.count, this.isArray, { listed: this.listed })
        : await Branch.of(row, source);
    fresh.#reopenParts(this);
    for (const child of this.#openNodes()) {
      const now = await source.row(child.path);
      const place = now && countOf(now) ? fresh.openTo(now.index).at(-1) : undefined;
      if (!now || !place) continue;
      place.branch.open.set(place.slot, await child.refreshed(now, source, keepsOrder));
    }
    return fresh;
  }
}

/** How many children the tree shows for a node. A string that holds JSON has that as its one. */
export function countOf(row: Row | undefined): number {
  return row?.holdsJson ? 1 : (row?.count ?? 0);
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
