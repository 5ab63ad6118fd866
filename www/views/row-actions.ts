// The buttons of a table and of its rows: a game's actions, or the edits of a list of the tree.
import type { Action, Edit, Structural, Table } from "../../pkg/src/index.ts";
import type { Command } from "../protocol.ts";
import type { Offer } from "./actions.ts";

export interface TableAction extends Action {
  /** Set where the button makes an edit of the tree, and runs no action. */
  treeEdit?: Structural;
}

const LABELS = { insert: "Add", duplicate: "Duplicate", remove: "Remove" };

function asAction(treeEdit: Structural): TableAction {
  return {
    treeEdit,
    id: treeEdit === "insert" ? "add" : treeEdit,
    label: LABELS[treeEdit],
    prompt: null,
    control: "text",
    allowed: null,
    ifEmpty: null,
    catalogue: null,
    choices: [],
    file: null,
    download: false,
    note: null,
    guess: null,
  };
}

export function tableActions({ actions, treeEdits }: Table): TableAction[] {
  return [...actions, ...treeEdits.filter((edit) => edit === "insert").map(asAction)];
}

export function rowActions({ rowActions, treeEdits }: Table): TableAction[] {
  return [...rowActions, ...treeEdits.filter((edit) => edit !== "insert").map(asAction)];
}

/** `applicable` are the ids of the game's actions that apply. A tree's edits always do. */
export function applies(action: TableAction, applicable: string[]): boolean {
  return action.treeEdit !== undefined || applicable.includes(action.id);
}

/** `owner` is the id of the table or the row. */
export function offerOf(action: TableAction, owner: string): Offer {
  const { treeEdit: name } = action;
  const command: Command | undefined = name && {
    name,
    args: [name === "insert" ? `${owner}/-` : owner],
  };
  return { action, id: `${owner}/${action.id}`, command };
}

/** The edit that an action makes on one of several rows, if it can be made on several. */
export function editOf(
  { id, treeEdit }: TableAction,
  row: string,
  input?: string,
): Edit | undefined {
  if (!treeEdit) return { op: "run", path: `${row}/${id}`, ...(input && { value: input }) };
  return treeEdit === "remove" ? { op: "remove", path: row } : undefined;
}
