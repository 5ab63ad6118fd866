// Making a lens without writing JSON: each pinned value becomes a field, and each list a table.
import type { Details, Row } from "../../pkg/src/index.ts";
import type { OpenSave } from "../open-save.ts";

const BLUEPRINT_TAIL = /_\d+_[\dA-F]{32}(?=\/|$)/g;
const MOST_MATCHED_NAMES = 3;
const SHOWN_COLUMNS = 5;
export const PINNED_SECTION = "pinned";

interface Named {
  id: string;
  label: string;
}

interface Field extends Named {
  path: string;
  detail?: boolean;
}

interface Table extends Named {
  rows: string;
  columns: Field[];
}

/** As much of a lens as pinning touches. Whatever else its author has added is kept. */
export interface Lens {
  lens: 1;
  id: string;
  title?: string;
  match: { class?: string; has?: string[] };
  sections?: Named[];
  fields?: Field[];
  tables?: Table[];
}

export function canPin({ path, kind, hint, value }: Row): boolean {
  if (path === "" || path.startsWith("/$")) return false;
  return value !== null || (kind === "array" && hint !== "bytes");
}

function slug(text: string): string {
  const words = text.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").match(/[\p{L}\p{N}]+/gu) ?? ["value"];
  return words.join("-").toLowerCase();
}

function unusedId(label: string, taken: string[]): string {
  let id = slug(label);
  for (let number = 2; taken.includes(id); number += 1) id = `${slug(label)}-${number}`;
  return id;
}

/** A lens with nothing in it, for saves like this one. */
export async function blankLens(save: OpenSave): Promise<Lens> {
  const sections = [{ id: PINNED_SECTION, label: "Pinned" }];
  const classPath = await save.read("get", "/$header/className").catch(() => "");
  const className = `${classPath ?? ""}`.split(/[./]/).at(-1);
  if (className) {
    const title = className.replace(/_C$/, "");
    return { lens: 1, id: `my-${slug(title)}`, title, match: { class: className }, sections };
  }
  const rows = await save.read("children", "", 0, 2 * MOST_MATCHED_NAMES);
  const named = rows.filter(({ name }) => !name.startsWith("$")).slice(0, MOST_MATCHED_NAMES);
  const id = `my-${slug(named.map(({ name }) => name).join(" "))}`;
  return { lens: 1, id, title: "My lens", match: { has: named.map(({ path }) => path) }, sections };
}

/** The path as it holds in other saves: with no Blueprint tails, and through maps by key. */
async function portablePath(save: OpenSave, { trail }: Details): Promise<string> {
  const steps: string[] = [];
  for (const [depth, row] of trail.entries()) {
    let step = row.path.slice(row.path.lastIndexOf("/") + 1);
    if (trail[depth - 1]?.hint === "map") {
      const key = await save.read("get", `${row.path}/key`);
      if (typeof key !== "object")
        step = `[key=${`${key}`.replaceAll("~", "~0").replaceAll("/", "~1")}]`;
    }
    steps.push(step);
  }
  return `/${steps.join("/")}`.replace(BLUEPRINT_TAIL, "");
}

async function columnsOf(save: OpenSave, list: Row, label: string): Promise<Field[]> {
  const head = await save.read("tableHead", list.path).catch(() => undefined);
  // A list of plain values has one column, which is the row itself.
  if (!head || head.columns.length === 0) return [{ id: "value", label, path: "" }];
  const columns: Field[] = [];
  for (const column of head.columns) {
    const id = unusedId(
      column.label,
      columns.map((earlier) => earlier.id),
    );
    const path = `/${column.id}`.replace(BLUEPRINT_TAIL, "");
    const detail = columns.length >= SHOWN_COLUMNS || undefined;
    columns.push({ id, label: column.label, path, detail });
  }
  return columns;
}

export function pinsOf({ fields = [], tables = [] }: Lens): Named[] {
  return [...fields, ...tables];
}

export async function withPin(
  save: OpenSave,
  lens: Lens,
  details: Details,
  label: string,
): Promise<Lens> {
  const taken = pinsOf(lens).map(({ id }) => id);
  let id = unusedId(label, taken);
  // The game, or another lens, may have that id.
  while (
    await save.read("get", `@${id}`).then(
      () => true,
      () => false,
    )
  ) {
    taken.push(id);
    id = unusedId(label, taken);
  }
  const path = await portablePath(save, details);
  if (details.row.kind !== "array")
    return { ...lens, fields: [...(lens.fields ?? []), { id, label, path }] };
  const columns = await columnsOf(save, details.row, label);
  return { ...lens, tables: [...(lens.tables ?? []), { id, label, rows: path, columns }] };
}

export function withoutPin(lens: Lens, id: string): Lens {
  const isKept = (pin: Named) => pin.id !== id;
  return { ...lens, fields: lens.fields?.filter(isKept), tables: lens.tables?.filter(isKept) };
}
