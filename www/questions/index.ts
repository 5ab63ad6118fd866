// What the views ask beyond the package's methods. This runs in the worker, and cuts long answers
// down to what is in sight, so that the page never has to take in a whole table.
import type { Row, Save } from "../../pkg/src/index.ts";

/** Answers for one state of a save. Every edit makes a new one, so what it keeps is never stale. */
export class Questions {
  constructor(private readonly save: Save) {}

  /** Some of a node's children, by position. */
  childrenAt(path: string, indexes: number[]): Row[] {
    return indexes.flatMap((index) => this.save.children(path, index, 1));
  }
}
