// Finds the action of a game that imports an exported file, by trying each that takes its kind.
import type { Action, Save } from "../../pkg/src/index.ts";
import { fail } from "../protocol.ts";

interface Import {
  id: string;
  action: Action;
}

/** `input` is the file as base64. If no action takes it, this throws the likeliest one's refusal. */
export function findImport(save: Save, kind: string, input: string): Import {
  const text = atob(input);
  const imports: Import[] = [];
  for (const table of save.sections().flatMap(({ id }) => save.section(id).tables)) {
    for (const action of table.actions.filter(({ file }) => file === kind)) {
      const found = { id: `${table.id}/${action.id}`, action };
      // An item's file names the table that it came from.
      if (text.includes(`"${table.id.slice(1)}"`)) imports.unshift(found);
      else imports.push(found);
    }
  }
  const refusals: unknown[] = [];
  for (const found of imports) {
    try {
      save.preview([{ op: "run", path: found.id, value: input }]);
      return found;
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) throw error;
      refusals.push(error);
    }
  }
  throw refusals[0] ?? fail("not-found", "the open save has no place for such a file");
}
