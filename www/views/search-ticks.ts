// The tick boxes of search matches, and the form that sets all ticked ones as one undo step.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Row } from "../../pkg/src/index.ts";
import { feedbackOn } from "./controls.ts";
import { readNumber } from "./numbers.ts";
import { button, count, type Html } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const FEEDBACK_KEY = "ticked matches";

/** What was typed, as JSON for a node of this kind, unless it is no such value. */
function jsonFor({ kind }: Row, typed: string): string | undefined {
  if (kind === "text") return JSON.stringify(typed);
  if (kind === "bool") return typed.trim().match(/^(true|false)$/)?.[0];
  const [reading, ...others] = readNumber(typed, { isFraction: kind === "float" });
  return others.length === 0 ? reading?.plain : undefined;
}

export class Ticks {
  readonly #ticked = new Map<string, Row>();
  /** Whether the edit is on its way. It moves nothing, so the matches can stay. */
  isSetting = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly onSet: () => void,
  ) {}

  clear(): void {
    this.#ticked.clear();
    this.workspace.session.feedback.delete(FEEDBACK_KEY);
  }

  #tick(rows: Row[], isTicked: boolean): void {
    for (const row of rows) {
      if (isTicked) this.#ticked.set(row.path, row);
      else this.#ticked.delete(row.path);
    }
    this.workspace.session.render();
  }

  box(row: Row, name: string): TemplateResult {
    const changed = (event: Event) => this.#tick([row], (event.target as HTMLInputElement).checked);
    return html`<input type="checkbox" aria-label="Tick ${name}"
      .checked=${this.#ticked.has(row.path)} @change=${changed} />`;
  }

  async #set(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const { session } = this.workspace;
    const typed = (event.target as Element).querySelector("input")?.value ?? "";
    // The patch is text, since a number of 64 bits would not survive JavaScript's.
    const edits: string[] = [];
    for (const row of this.#ticked.values()) {
      const value = jsonFor(row, typed);
      if (value === undefined) {
        const wanted = row.kind === "bool" ? "true or false" : "a number, without separators";
        session.feedback.set(FEEDBACK_KEY, { tone: "error", text: `${row.path} takes ${wanted}` });
        return session.render();
      }
      edits.push(`{"op": "replace", "path": ${JSON.stringify(row.path)}, "value": ${value}}`);
    }
    const label = `Set ${count(edits.length, "value")} to ${typed}`;
    this.isSetting = true;
    if (await session.edit({ name: "apply", args: [`[${edits}]`, label] }, FEEDBACK_KEY))
      this.onSet();
    this.isSetting = false;
    session.render();
  }

  /** `inSight` are the matches on this page that can be set. */
  render(inSight: Row[]): Html {
    const ticked = this.#ticked.size;
    if (ticked === 0 && inSight.length < 2) return nothing;
    const tickAll = button(
      `Tick these ${inSight.length}`,
      () => this.#tick(inSight, true),
      "quiet",
    );
    const form = html`<form class="buttons" @submit=${(event: SubmitEvent) => this.#set(event)}>
      <input aria-label="New value of the ticked matches" placeholder="New value"
        spellcheck="false" autocomplete="off" />
      <button class="primary">Set ${count(ticked, "value")}</button>
    </form>
    ${button("Untick all", () => this.#tick([...this.#ticked.values()], false), "quiet")}`;
    return html`<div class="buttons">
        ${inSight.some((row) => !this.#ticked.has(row.path)) ? tickAll : nothing}
        ${ticked > 0 ? form : nothing}
      </div>${feedbackOn(this.workspace, FEEDBACK_KEY)}`;
  }
}
