// The author's editor: a lens's text beside the save, attached again at each pause in typing.
import {
  findNodeAtLocation,
  type Node,
  type ParseError,
  parseTree,
} from "jsonc-parser/lib/esm/main.js";
import { html, nothing, type TemplateResult } from "lit-html";
import { asFailure } from "../protocol.ts";
import { afterRender, button, iconButton, inputValue, sentence, synced } from "../views/parts.ts";
import type { Workspace } from "../views/workspace.ts";
import type { Attached } from "./lens-store.ts";
import { rememberedLenses } from "./remembered.ts";

const PAUSE_MS = 350;
/** In a narrower element the editor goes below the save. */
const BESIDE_WIDTH = 900;
/** One slip in JSON can make all that follows look wrong. */
const MOST_SYNTAX_ERRORS = 5;

interface Mistake {
  /** Counted from 1. */
  line: number;
  message: string;
  /** An error keeps the lens from being used. A warning is about something that it cannot show. */
  tone: "error" | "warning";
}

/** By jsonc-parser's `ParseErrorCode`. */
const SYNTAX_ERRORS: Record<number, string> = {
  3: "a key in double quotes is expected here, or a comma is left over",
  4: "a value is expected here, or a comma is left over",
  5: "a colon is missing",
  6: "a comma is missing before this",
  7: "a closing } is missing",
  8: "a closing ] is missing",
  9: "the lens has ended before this",
  10: "JSON has no comments",
  12: "a closing quote is missing",
};

/** A lens's text, parsed for the lines of its values. */
class Outline {
  readonly #errors: ParseError[] = [];
  readonly #root: Node | undefined;

  constructor(readonly text: string) {
    this.#root = parseTree(text, this.#errors, { disallowComments: true });
  }

  #lineAt(offset: number): number {
    return this.text.slice(0, offset).split("\n").length;
  }

  /** The first of each line. */
  get syntaxErrors(): Mistake[] {
    const byLine = new Map<number, Mistake>();
    for (const { error, offset } of this.#errors.slice(0, MOST_SYNTAX_ERRORS)) {
      const line = this.#lineAt(offset);
      const message = SYNTAX_ERRORS[error] ?? "this is not valid JSON";
      if (!byLine.has(line)) byLine.set(line, { line, message, tone: "error" });
    }
    return [...byLine.values()];
  }

  /** The line of the value at a JSON Pointer, or of the nearest one above it. */
  lineOf(pointer = ""): number {
    let node = this.#root;
    for (const step of pointer.split("/").slice(1)) {
      const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
      const child = node && findNodeAtLocation(node, [node.type === "array" ? Number(key) : key]);
      if (!child) break;
      node = child;
    }
    return this.#lineAt(node?.offset ?? 0);
  }
}

export class LensEditor {
  #text: string;
  /** The last text without a mistake, as it is attached. */
  #lens: Attached;
  #outline: Outline;
  #errors: Mistake[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Each attempt waits for the one before it. */
  #attempts = Promise.resolve();
  #isBeside = true;

  constructor(
    private readonly workspace: Workspace,
    lens: Attached,
    private readonly onClose: () => void,
  ) {
    this.#lens = lens;
    this.#text = lens.text;
    this.#outline = new Outline(lens.text);
  }

  get id(): string {
    return this.#lens.id;
  }

  #typed(text: string): void {
    this.#text = text;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#attempts = this.#attempts.then(() => this.#attempt(text));
    }, PAUSE_MS);
    this.workspace.session.render();
  }

  async #attempt(text: string): Promise<void> {
    const outline = new Outline(text);
    let errors = outline.syntaxErrors;
    try {
      if (errors.length === 0) await this.#attach(text);
    } catch (error) {
      const { path, reason } = asFailure(error);
      errors = [{ line: outline.lineOf(path ?? "/match"), message: reason, tone: "error" }];
    }
    this.#outline = outline;
    this.#errors = errors;
    this.workspace.session.render();
  }

  async #attach(text: string): Promise<void> {
    const { session, save } = this.workspace;
    const earlier = this.#lens;
    const id = JSON.parse(text)?.id;
    if (id !== earlier.id && (await rememberedLenses()).some((other) => other.id === id))
      throw { path: "/id", message: "another lens of yours has this id" };
    const file = { name: `${id}.json`, text, address: earlier.address };
    this.#lens = await session.lenses.keep(save, file);
    if (id !== earlier.id) await session.lenses.forget(save, earlier.id);
  }

  /** Takes up a pin that was made meanwhile, unless that would lose what is being typed. */
  #follow(): void {
    const attached = this.workspace.session.lenses.attached.get(this.id);
    if (!attached || attached.text === this.#lens.text || this.#text !== this.#lens.text) return;
    this.#lens = attached;
    this.#text = attached.text;
    this.#outline = new Outline(attached.text);
  }

  get #mistakes(): Mistake[] {
    if (this.#errors.length > 0) return this.#errors;
    const warning = ({ place, message }: { place: string; message: string }): Mistake => {
      return { line: this.#outline.lineOf(place), message, tone: "warning" };
    };
    return this.workspace.lenses.lacksOf(this.#lens).map(warning);
  }

  #goTo(event: Event, line: number): void {
    const area = (event.target as Element).closest("aside")?.querySelector("textarea");
    if (!area) return;
    const lines = area.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    area.focus();
    area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    area.scrollTop = (area.scrollHeight * line) / lines.length - area.clientHeight / 2;
  }

  readonly #chooseSide = (aside: HTMLElement): void => {
    const isBeside = (aside.parentElement?.offsetWidth ?? BESIDE_WIDTH) >= BESIDE_WIDTH;
    if (isBeside === this.#isBeside) return;
    this.#isBeside = isBeside;
    this.workspace.session.render();
  };

  render(onExport: (lens: Attached) => void): TemplateResult {
    this.#follow();
    const mistakes = this.#mistakes;
    const numbers = this.#text.split("\n").map((_, index) => index + 1);
    const mark = ({ line, tone }: Mistake) =>
      html`<div class="marked-line ${tone}" .style=${`--line-number: ${line}`}></div>`;
    const scrolled = ({ target }: Event) => {
      const area = target as HTMLElement;
      area.parentElement?.style.setProperty("--scrolled", `${area.scrollTop}px`);
    };
    const item = ({ line, message, tone }: Mistake) => html`<li class="remark ${tone}">
      <button class="link" @click=${(event: Event) => this.#goTo(event, line)}>Line ${line}</button>
      ${sentence(message)}
    </li>`;
    const state =
      this.#errors.length > 0
        ? "The last version without a mistake is shown and kept."
        : "The save is shown through this lens as you type.";
    return html`<aside class="lens-editor ${this.#isBeside ? "beside" : ""}" aria-label="Lens editor"
      ${afterRender(this.#chooseSide)}>
      <div class="spread">
        <h3>${this.#lens.title}</h3>
        <div class="buttons">
          ${button("Export the lens", () => onExport({ ...this.#lens, text: this.#text }), "quiet")}
          ${iconButton("close", "Close the editor", this.onClose)}
        </div>
      </div>
      <div class="source">
        <div class="margin" aria-hidden="true">${mistakes.map(mark)}<pre>${numbers.join("\n")}</pre></div>
        <textarea aria-label="The lens's text" wrap="off" spellcheck="false" autocapitalize="off"
          aria-invalid=${this.#errors.length > 0} .value=${synced(this.#text, undefined)}
          @input=${(event: Event) => this.#typed(inputValue(event))} @scroll=${scrolled}></textarea>
      </div>
      <div role="status">
        ${mistakes.length > 0 ? html`<ul class="mistakes">${mistakes.map(item)}</ul>` : nothing}
        <p class="small">${state}</p>
      </div>
    </aside>`;
  }
}
