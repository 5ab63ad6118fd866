// Reads the values that an article's marks name, and finds where the editor shows one.
import type { Field, JsonValue, Save } from "../../pkg/src/index.ts";
import type { MarkPlace, MarkValue } from "../protocol.ts";
import { attempt } from "./attempt.ts";

function isDone(value: JsonValue): boolean {
  // A 64-bit integer is a decimal string.
  return ![false, 0, "0", "", null].includes(value as never);
}

/** Finds the overview's field for a path. Each row and section is read once. */
class Fields {
  readonly #fields = new Map<string, Field[]>();

  constructor(private readonly save: Save) {}

  #cached(key: string, read: () => Field[]): Field[] {
    const fields = this.#fields.get(key) ?? attempt(read) ?? [];
    this.#fields.set(key, fields);
    return fields;
  }

  find(path: string): { field: Field; row?: string; section?: string } | undefined {
    if (!path.startsWith("@")) return undefined;
    const cut = path.lastIndexOf("/");
    const row = path.slice(0, cut);
    const cells = cut > 0 ? this.#cached(row, () => this.save.rowDetails(row).fields) : [];
    const cell = cells.find(({ id }) => id.endsWith(path.slice(cut)));
    if (cell) return { field: cell, row: cell.id.slice(0, cell.id.lastIndexOf("/")) };
    for (const { id: section } of this.save.sections()) {
      const fields = this.#cached(section, () => this.save.section(section).fields);
      const field = fields.find(({ id }) => id === path);
      if (field) return { field, section };
    }
    return undefined;
  }
}

/** `shown` are the paths whose text is wanted. A path that the save lacks gives null. */
export function readMarks(save: Save, paths: string[], shown: string[]): (MarkValue | null)[] {
  const fields = new Fields(save);
  const wanted = new Set(shown);
  return paths.map((path) => {
    const value = attempt(() => save.get(path)) ?? null;
    if (value === null) return null;
    const field = wanted.has(path) ? fields.find(path)?.field : undefined;
    return { value, done: isDone(value), field };
  });
}

export function placeOfMark(save: Save, path: string): MarkPlace {
  const { field, row, section } = new Fields(save).find(path) ?? {};
  if (!field) {
    const node = save.row(path);
    return { title: node.label, path: node.path, isOnMap: false };
  }
  const features = row && save.info().hasMap ? save.layers().flatMap((l) => l.features) : [];
  const title = row ? save.rowDetails(row).title : field.label;
  return { title, path, row, section, isOnMap: features.some((feature) => feature.row === row) };
}
