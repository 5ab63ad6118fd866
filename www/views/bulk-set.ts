// Asking for one value to put into several rows.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Column, Plain } from "../../pkg/src/index.ts";
import type { Reading } from "./numbers.ts";
import { closeDialog, count, dialog, guessNote, type Html, inputValue } from "./parts.ts";
import {
  howToType,
  isSigned,
  keyboardFor,
  labelWithUnit,
  readingsOf,
  usualRange,
} from "./values.ts";
import type { Workspace } from "./workspace.ts";

export interface Request {
  columns: Column[];
  rows: number;
  onSet(column: Column, value: Plain): void;
}

const YES_OR_NO = [
  { value: true, label: "Yes" },
  { value: false, label: "No" },
];

/** A 64-bit integer stays text, since a double would round it. */
function numberOf({ plain }: Reading): Plain {
  return plain.includes(".") || Number.isSafeInteger(Number(plain)) ? Number(plain) : plain;
}

function choicesOf(column: Column): Column["choices"] {
  return column.control === "toggle" ? YES_OR_NO : column.choices;
}

export class BulkSet {
  #request: Request | undefined;
  #position = 0;
  /** What a number that was not taken may mean. */
  #readings: Reading[] | undefined;

  constructor(private readonly workspace: Workspace) {}

  open(request: Request): void {
    this.#request = request;
    // An amount is what several rows are most often given.
    const isAmount = ({ control, catalogue }: Column) => control === "number" && !catalogue;
    this.#choose(Math.max(0, request.columns.findIndex(isAmount)));
  }

  #choose(position: number): void {
    this.#position = position;
    this.#readings = undefined;
    this.workspace.session.render();
  }

  #submit(event: SubmitEvent, column: Column, set: (value: Plain) => void): void {
    event.preventDefault();
    const typed = `${new FormData(event.target as HTMLFormElement).get("value")}`;
    const choice = choicesOf(column)[Number(typed)];
    if (column.catalogue) {
      closeDialog(event);
      this.workspace.picker.open({ ...column, title: column.label, onPick: set });
    } else if (choice || column.control !== "number") {
      closeDialog(event);
      set(choice ? choice.value : typed);
    } else {
      const readings = readingsOf(typed, column.display, false);
      if (readings.length === 1) {
        closeDialog(event);
        set(numberOf(readings[0] as Reading));
      }
      this.#readings = readings.length === 1 ? undefined : readings;
      this.workspace.session.render();
    }
  }

  #valueBox(column: Column): Html {
    if (column.catalogue) return nothing;
    const options = choicesOf(column).map(
      ({ label }, at) => html`<option value=${at}>${label}</option>`,
    );
    const keyboard = keyboardFor(column.display, isSigned(column));
    const box =
      options.length > 0
        ? html`<select name="value">${options}</select>`
        : html`<input name="value" autofocus spellcheck="false" autocomplete="off"
            inputmode=${column.control === "number" ? keyboard : nothing}
            placeholder=${usualRange(column) ?? nothing} />`;
    return html`<label class="stack">New value${box}</label>`;
  }

  #doubt(column: Column, set: (value: Plain) => void): Html {
    const readings = this.#readings;
    if (!readings) return nothing;
    const offer = (reading: Reading) => {
      const take = (event: Event) => {
        closeDialog(event);
        set(numberOf(reading));
      };
      return html`<button type="button" @click=${take}>${reading.label}</button>`;
    };
    const refusal = howToType(column.display) ?? "That is not a number.";
    return html`<p class="remark error" role="alert">
      ${readings.length > 0 ? "Which do you mean?" : refusal} ${readings.map(offer)}
    </p>`;
  }

  #form({ columns, onSet }: Request): TemplateResult {
    const column = columns[this.#position] as Column;
    const set = (value: Plain) => onSet(column, value);
    const option = (known: Column, at: number) =>
      html`<option value=${at} ?selected=${known === column}>${labelWithUnit(known)}</option>`;
    return html`<form class="stack"
      @submit=${(event: SubmitEvent) => this.#submit(event, column, set)}>
      <label class="stack">What to set
        <select @change=${(event: Event) => this.#choose(Number(inputValue(event)))}>
          ${columns.map(option)}
        </select>
      </label>
      ${this.#valueBox(column)}${this.#doubt(column, set)}${guessNote(column.guess)}
      <div class="buttons end">
        <button type="button" @click=${closeDialog}>Cancel</button>
        <button class="primary">${column.catalogue ? "Choose" : "Set"}</button>
      </div>
    </form>`;
  }

  render(): Html {
    const request = this.#request;
    if (!request) return nothing;
    const close = () => {
      this.#request = undefined;
      this.workspace.session.render();
    };
    return dialog(`Set a value in ${count(request.rows, "row")}`, close, this.#form(request));
  }
}
