// The box in which a value is edited on its line of the tree.
import { html, type TemplateResult } from "lit-html";
import type { Row } from "../../pkg/src/index.ts";
import { commit, controlOfNode, typedText } from "./controls.ts";
import { inputValue } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

export interface Editing {
  isOpen(): boolean;
  /** Closes the box. After a key, the tree takes the focus back. */
  stop(takesFocus: boolean): void;
}

export function valueBox(workspace: Workspace, row: Row, editing: Editing): TemplateResult {
  const { session } = workspace;
  const control = controlOfNode(row, `Value of ${row.label}`);
  const text = typedText(control);
  const isTaken = async (event: Event) => {
    const typed = inputValue(event);
    return typed === text || commit(workspace, control, typed);
  };
  const close = (takesFocus: boolean) => {
    const notice = session.feedback.get(row.path);
    if (notice?.tone === "warning") session.tell(notice);
    session.feedback.delete(row.path);
    editing.stop(takesFocus);
  };
  const onKey = async (event: KeyboardEvent) => {
    if (event.key === "Escape" || (event.key === "Enter" && (await isTaken(event)))) close(true);
  };
  const onBlur = async (event: Event) => {
    // A refusal may offer readings, and pressing one must not ask the question again.
    const isAnswering = (event as FocusEvent).relatedTarget instanceof HTMLButtonElement;
    if (isAnswering && session.feedback.has(row.path)) return;
    if (editing.isOpen() && (await isTaken(event))) close(false);
  };
  return html`<input aria-label=${control.label} spellcheck="false" autocomplete="off"
    .value=${text} aria-invalid=${session.feedback.get(row.path)?.tone === "error"}
    @focus=${(event: Event) => (event.target as HTMLInputElement).select()}
    @keydown=${onKey} @blur=${onBlur} />`;
}
