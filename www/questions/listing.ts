// The order in which the tree lists a node's children: filtered, sorted, and grouped by name.
import type { Row, Save } from "../../pkg/src/index.ts";
import { byName, fold } from "./matching.ts";

/** A child by its position, or a group of children. */
export type Listed = number | Group;

export interface Group {
  label: string;
  /** What the names in the group start with, and are shown without. */
  prefix: string;
  size: number;
  members: Listed[];
}

export interface TreeOptions {
  filter: string;
  isSorted: boolean;
}

/** The nodes whose names match a filter. */
export interface Matches {
  paths: Set<string>;
  /** For each node on the way to a match, the positions of the children that lead on. */
  ways: Map<string, Set<number>>;
  isComplete: boolean;
}

type Child = Pick<Row, "label" | "index">;

/** Fewer names than this are read at a glance, and stay flat. */
const FEWEST_GROUPED = 30;
/** Edits wait behind a filter, so it looks no longer than this below the top level. */
const FILTER_TIME_MS = 1500;
const MOST_DEEP_MATCHES = 2000;
const HASH = /^0x[\da-f]{8}$/;

const parentOf = (path: string) => path.slice(0, path.lastIndexOf("/"));

export function findMatches(save: Save, filter: string): Matches {
  const matches: Matches = { paths: new Set(), ways: new Map(), isComplete: true };
  const wanted = fold(filter);
  const add = (row: Row) => {
    matches.paths.add(row.path);
    for (let step = row; step.path !== ""; step = save.row(parentOf(step.path))) {
      const parent = parentOf(step.path);
      const known = matches.ways.get(parent);
      matches.ways.set(parent, (known ?? new Set<number>()).add(step.index));
      if (known) break;
    }
  };
  for (const [index, label] of save.childLabels("").entries()) {
    const [row] = fold(label).includes(wanted) ? save.children("", index, 1) : [];
    if (row) add(row);
  }
  const [deadline, most] = [Date.now() + FILTER_TIME_MS, matches.paths.size + MOST_DEEP_MATCHES];
  for (const found of save.searchInSteps(filter)) {
    for (const row of found.rows) {
      // Search also finds values. A map's key is a name, and so is a hash that it has named.
      const isName = fold(row.label).includes(wanted) || row.name === "key" || HASH.test(row.name);
      if (isName) add(row.name === "key" ? save.row(parentOf(row.path)) : row);
    }
    if (!found.done && (Date.now() > deadline || matches.paths.size > most)) {
      return { ...matches, isComplete: false };
    }
  }
  return matches;
}

function isInMatch({ paths }: Matches, path: string): boolean {
  for (let above = path; above !== ""; above = parentOf(above)) {
    if (paths.has(above)) return true;
  }
  return false;
}

/** Gathers `A.x` and `A.y` under `A`, where the first of them stood. Bare hashes go last. */
function grouped(rows: Child[], prefix: string): Listed[] {
  if (rows.length < FEWEST_GROUPED) return rows.map((row) => row.index);
  const families = new Map<string | number, Child[]>();
  const unnamed: number[] = [];
  for (const row of rows) {
    const dot = row.label.indexOf(".", prefix.length + 1);
    if (HASH.test(row.label)) unnamed.push(row.index);
    else addTo(families, dot < 0 ? row.index : row.label.slice(prefix.length, dot), row);
  }
  const listed: Listed[] = [];
  for (const [name, family] of families) {
    const inner = `${prefix}${name}.`;
    if (family.length === 1) listed.push(...grouped(family, inner));
    else
      listed.push({
        label: `${name}`,
        prefix: inner,
        size: family.length,
        members: grouped(family, inner),
      });
  }
  if (listed.length === 0 || unnamed.length < FEWEST_GROUPED) return listed.concat(unnamed);
  return [...listed, { label: "Unnamed", prefix: "", size: unnamed.length, members: unnamed }];
}

/** Null stands for all the children in their own order. */
export function listing(
  save: Save,
  node: Row,
  isSorted: boolean,
  matches: Matches | undefined,
): Listed[] | null {
  const isFiltered = matches && !isInMatch(matches, node.path);
  const isNamed = node.kind === "struct" || (node.hint === "map" && isSorted);
  if (!isFiltered && (!isNamed || (!isSorted && node.count < FEWEST_GROUPED))) return null;
  const kept = isFiltered ? [...(matches.ways.get(node.path) ?? [])].sort((a, b) => a - b) : null;
  if (!isNamed) return kept;
  let rows = save.childLabels(node.path).map((label, index): Child => ({ label, index }));
  if (kept) rows = kept.flatMap((index) => rows[index] ?? []);
  if (isSorted) rows.sort((a, b) => byName(a.label, b.label));
  // What a filter has found should be in sight.
  return kept ? rows.map((row) => row.index) : grouped(rows, "");
}

function addTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
