// Finds where the editor shows what an article's mark names.
import type { Layer, Save } from "../../pkg/src/index.ts";
import { fail, type MarkPlace } from "../protocol.ts";

export function placeOfMark(save: Save, mark: string): MarkPlace {
  const { columns, values } = save.readMany([mark]);
  const [value] = values;
  if (!value) throw fail("not-found", `it has no ${mark}`);
  const { section, row, path, column } = value;
  const hasRow = ({ features }: Layer) => features.some((feature) => feature.row === row);
  const isOnMap = row !== null && save.info().hasMap && save.layers().some(hasRow);
  let title = mark;
  if (row !== null) title = save.rowDetails(row).title;
  else if (column !== null) title = columns[column]?.label ?? mark;
  else if (path !== null) title = save.row(path).label;
  return { title, section, row, path, isOnMap };
}
