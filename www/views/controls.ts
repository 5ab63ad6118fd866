// The controls that edit one value, for fields, table cells, search results and the inspector.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Cell, Choice, Column, Plain, Row } from "../../pkg/src/index.ts";
import type { Notice } from "../session.ts";
import type { Reading } from "./numbers.ts";
import { button, type Html, icon, inputValue, sentence, synced } from "./parts.ts";
import {
  cellText,
  howToType,
  isSigned,
  keyboardFor,
  type NumberStyle,
  numberText,
  readingsOf,
  usualRange,
} from "./values.ts";
import type { Workspace } from "./workspace.ts";

/** More choices than this are searched, not scrolled through. */
export const MOST_LISTED_CHOICES = 24;

export interface Control {
  /** The path or `@` id that is set. */
  target: string;
  label: string;
  value: Plain;
  /** What the game calls the value. */
  name?: string;
  kind: Column["control"];
  choices?: Choice[];
  style?: NumberStyle;
  isFraction?: boolean;
  /** Whether it is known to take negative numbers. */
  isSigned?: boolean;
  /** The answer that `value` came from. Until a new one comes, the control keeps what is in it. */
  answer: object;
}

/** The readings that a refusal of an ambiguous number offers. */
const offeredReadings = new WeakMap<Notice, Reading[]>();

export function isSettable({ computed, locked }: Row): boolean {
  return !computed && locked === null;
}

/** The control for a node of the tree. */
export function controlOfNode(row: Row, label: string): Control {
  const { path: target, value } = row;
  const control = { target, label, value, answer: row };
  if (row.kind === "bool") return { ...control, kind: "toggle" };
  if (row.kind !== "integer" && row.kind !== "float") return { ...control, kind: "text" };
  return { ...control, kind: "number", style: "exact", isFraction: row.kind === "float" };
}

export function typedText({ kind, value, style = null }: Control): string {
  return kind === "number" ? numberText(value, style) : `${value ?? ""}`;
}

/** Sets a value from what was typed. Text is taken as it is, so "12" stays text. */
export async function commit(
  { session }: Workspace,
  { target, kind, style = null, isFraction = false }: Control,
  typed: string,
): Promise<boolean> {
  if (kind === "text") return session.edit({ name: "set", args: [target, typed] }, target);
  const readings = readingsOf(typed, style, isFraction);
  let refusal = readings.length === 0 ? howToType(style) : undefined;
  if (readings.length > 1) refusal = `Which do you mean by ${typed.trim()}?`;
  if (refusal) {
    const notice: Notice = { tone: "error", text: refusal };
    offeredReadings.set(notice, readings);
    session.feedback.set(target, notice);
    session.render();
    return false;
  }
  // The core takes more, such as 0xff and NaN, and says what is wrong with the rest.
  const plain = readings[0]?.plain ?? typed.trim();
  return session.edit({ name: "setTyped", args: [target, plain] }, target);
}

/** What came of the last edit of a value. `subject` names it where its control is not beside. */
export function feedbackOn({ session }: Workspace, target: string, subject?: string): Html {
  const notice = session.feedback.get(target);
  if (!notice) return nothing;
  const offer = ({ plain, label }: Reading) =>
    button(label, () => session.edit({ name: "setTyped", args: [target, plain] }, target));
  return html`<p class="remark ${notice.tone}" role="alert">
    ${subject ? html`<b>${subject}:</b>` : nothing} ${sentence(notice.text)}
    ${offeredReadings.get(notice)?.map(offer)}
  </p>`;
}

function choiceControl(
  { label, value, name, choices = [] }: Control,
  revision: unknown,
  set: (value: Plain) => unknown,
): TemplateResult {
  const isKnown = choices.some((choice) => choice.value === value);
  const option = (choice: Choice) => html`<option value=${JSON.stringify(choice.value)}
    .selected=${synced(choice.value === value, revision)}>${choice.label}</option>`;
  const isUnset = value === null || value === "";
  const text = name ?? (isUnset ? "Not set" : `${value} (invalid or unknown)`);
  const unknown = html`<option disabled .selected=${synced(true, revision)}>${text}</option>`;
  return html`<select aria-label=${label} aria-invalid=${!isKnown && !isUnset && !name}
    @change=${(event: Event) => set(JSON.parse(inputValue(event)))}>
    ${isKnown ? nothing : unknown}${choices.map(option)}
  </select>`;
}

/** The control alone. `feedbackOn` gives what must be shown with it. */
export function control(workspace: Workspace, edited: Control): TemplateResult {
  const { session } = workspace;
  const { target, label, value, kind, style, answer } = edited;
  const feedback = session.feedback.get(target);
  const isInvalid = feedback?.tone === "error";
  const revision = isInvalid ? feedback : answer;
  const set = (next: Plain) => session.edit({ name: "set", args: [target, next] }, target);
  if (kind === "choice") return choiceControl(edited, revision, set);
  if (kind === "toggle") {
    return html`<input type="checkbox" aria-label=${label}
      .checked=${synced(value === true, revision)}
      @change=${(event: Event) => set((event.target as HTMLInputElement).checked)} />`;
  }
  if (style === "colour") {
    return html`<input type="color" aria-label=${label} .value=${synced(value, revision)}
      @change=${(event: Event) => set(inputValue(event))} />`;
  }
  const text = typedText(edited);
  const cancel = (event: KeyboardEvent) => {
    if (event.key !== "Escape") return;
    (event.target as HTMLInputElement).value = text;
    session.feedback.delete(target);
    session.render();
  };
  const isRounded = kind === "number" && !Number.isInteger(Number(value));
  const keyboard = keyboardFor(style ?? null, edited.isSigned || Number(value) < 0);
  // A refused value stays in its box, beside the reason.
  return html`<input class=${kind} aria-label=${label} aria-invalid=${isInvalid}
    inputmode=${kind === "number" ? keyboard : nothing}
    title=${isRounded ? value : nothing} spellcheck="false" autocomplete="off"
    .value=${synced(text, isInvalid ? undefined : answer)} @keydown=${cancel}
    @change=${(event: Event) => commit(workspace, edited, inputValue(event))} />`;
}

/** A game's value: a field, or a cell with its column. */
export interface Bound {
  target: string;
  label: string;
  column: Column;
  cell: Cell;
}

function pickerButton(
  workspace: Workspace,
  { target, label, column, cell }: Bound,
): TemplateResult {
  const open = () =>
    workspace.picker.open({
      title: column.label,
      catalogue: cell.options ? null : column.catalogue,
      choices: cell.options ?? column.choices,
      current: cell.value,
      note: column.note,
      guess: column.guess,
      onPick: (id) => workspace.session.edit({ name: "set", args: [target, id] }, target),
    });
  const text = cellText(column, cell) || "None";
  return html`<button class="pick" aria-haspopup="dialog" aria-label="${label}: ${text}"
    title=${`${cell.value ?? ""}`} @click=${open}><span>${text}</span>${icon("search")}</button>`;
}

function shownValue({ column, cell }: Bound): TemplateResult {
  const text = cellText(column, cell);
  const isColour = column.display === "colour" && /^#[\da-f]{6}$/i.test(`${cell.value}`);
  const swatch = html`<span class="swatch" .style=${`background: ${cell.value}`}></span>`;
  const full = cell.name === undefined ? text : `${text} (${cell.value})`;
  return html`<span class="shown ${column.control}" title=${full}
    >${isColour ? swatch : nothing}${text}</span>`;
}

export function cellControl(workspace: Workspace, bound: Bound): Html {
  const { target, label, column, cell } = bound;
  const { value } = cell;
  // A one-line box would drop line breaks, so such text is left to the tree.
  const hasLines = typeof value === "string" && /[\r\n]/.test(value);
  if (!cell.editable || !workspace.session.canEdit || hasLines) return shownValue(bound);
  const choices = cell.options ?? column.choices;
  if (column.catalogue || choices.length > MOST_LISTED_CHOICES) {
    return pickerButton(workspace, bound);
  }
  const box = control(workspace, {
    target,
    label,
    value,
    name: cell.name,
    kind: column.control,
    choices,
    style: column.display,
    isFraction: typeof value === "number" && !Number.isInteger(value),
    isSigned: isSigned(column),
    answer: cell,
  });
  const usual = usualRange(column, cell);
  return html`${box}${usual ? html`<span class="tip">${usual}</span>` : nothing}`;
}
