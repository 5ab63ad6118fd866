// The controls that edit one value, for fields, table cells and the inspector.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Cell, Column, Plain } from "../../pkg/src/index.ts";
import { type Html, inputValue, remark, synced } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

export interface Control {
  /** The path or `@` id that is set. */
  target: string;
  label: string;
  value: Plain;
  kind: Column["control"];
  choices?: Column["choices"];
  /** The answer that `value` came from. Until a new one comes, the control keeps what the user put in it. */
  reading: object;
}

/** Sets a value from what was typed. Text is taken as it is, so "12" stays text. */
export function commit(
  { session }: Workspace,
  target: string,
  typed: string,
  isText: boolean,
): Promise<boolean> {
  return session.edit(
    isText
      ? { name: "set", args: [target, typed] }
      : { name: "setTyped", args: [target, typed.trim()] },
    target,
  );
}

export function control(
  workspace: Workspace,
  { target, label, value, kind, choices = [], reading }: Control,
): TemplateResult {
  const { session } = workspace;
  const feedback = session.feedback.get(target);
  const isInvalid = feedback?.tone === "error";
  const revision = isInvalid ? feedback : reading;
  const set = (next: Plain) => session.edit({ name: "set", args: [target, next] }, target);
  if (kind === "toggle") {
    return html`<input type="checkbox" aria-label=${label} .checked=${synced(value === true, revision)}
      @change=${(event: Event) => set((event.target as HTMLInputElement).checked)} />${remark(feedback)}`;
  }
  if (kind === "choice") {
    const isKnown = choices.some((choice) => choice.value === value);
    return html`<select aria-label=${label} aria-invalid=${!isKnown} @change=${(event: Event) => set(JSON.parse(inputValue(event)))}>
      ${isKnown ? nothing : html`<option disabled .selected=${synced(true, revision)}>${value} (invalid or unknown)</option>`}
      ${choices.map((choice) => html`<option value=${JSON.stringify(choice.value)} .selected=${synced(choice.value === value, revision)}>${choice.label}</option>`)}
    </select>${remark(feedback)}`;
  }
  const cancel = (event: KeyboardEvent) => {
    if (event.key !== "Escape") return;
    (event.target as HTMLInputElement).value = `${value}`;
    session.feedback.delete(target);
    session.render();
  };
  // A refused value stays in its box, beside the reason.
  return html`<input class=${kind} aria-label=${label} aria-invalid=${isInvalid} spellcheck="false" autocomplete="off"
    .value=${synced(`${value}`, isInvalid ? undefined : reading)} @keydown=${cancel}
    @change=${(event: Event) => commit(workspace, target, inputValue(event), kind === "text")} />${remark(feedback)}`;
}

/** A cell's value as a person reads it. */
export function cellText({ choices }: Column, value: Plain): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return choices.find((choice) => choice.value === value)?.label ?? `${value ?? ""}`;
}

export function cellControl(
  workspace: Workspace,
  target: string,
  label: string,
  column: Column,
  cell: Cell,
): Html {
  const { value, editable } = cell;
  if (!editable || !workspace.session.canEdit)
    return html`<span class="shown ${column.control}">${cellText(column, value)}</span>`;
  return control(workspace, {
    target,
    label,
    value,
    kind: column.control,
    choices: column.choices,
    reading: cell,
  });
}
