// Breadcrumbs for a search hit: the label of each node from the root to it.
import type { Row, Save } from "../../pkg/src/index.ts";

/** A node, with the labels of the way to it. */
export interface Located {
  row: Row;
  labels: string[];
}

/**
 * A map's entry goes by its key, not its position. Whoever finds a key, such as an item's id, is
 * after its value, so that is given in its place.
 */
export function locate(save: Save, path: string): Located {
  const { row, trail } = save.details(path);
  const labels: string[] = [];
  for (const [depth, step] of trail.entries()) {
    const isEntry = trail[depth - 1]?.hint === "map";
    const isInEntry = trail[depth - 2]?.hint === "map";
    if (isEntry) {
      const [key, value] = save.children(step.path, 0, 2);
      labels.push(`${key?.value ?? step.label}`);
      if (key?.path === path && value) return { row: value, labels };
    } else if (!isInEntry || step.name !== "value") {
      labels.push(step.label);
    }
  }
  return { row, labels };
}
