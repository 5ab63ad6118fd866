// The Hex tab: a virtualised hex dump of the payload, linked both ways with the tree's selection.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Row } from "../../pkg/src/index.ts";
import { HexInspector } from "./hex-inspector.ts";
import { afterRender, count, type Html, remark } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const LINE_HEIGHT = 20;
const PAGE_BYTES = 4096;
/** A page of bytes may hold thousands of decoded values, so those are asked for in smaller parts. */
const DECODED_BYTES = 512;
/** Browsers cap an element's height, so past this the scroll bar moves several lines a pixel. */
const TALLEST = 4_000_000;
const WIDE_ENOUGH = 590;

const hex = (number: number, digits: number) => number.toString(16).padStart(digits, "0");

/** The classes of a byte in a decoded value: its kind, and whether the value starts or ends there. */
function fieldMarks({ kind, span }: Row, offset: number): string {
  const edges = [offset === span?.[0] && "first", offset + 1 === span?.[1] && "last"];
  return ["decoded", `of-${kind}`, ...edges].filter(Boolean).join(" ");
}

export class Hex {
  /** The offset of the first byte in sight. */
  #top = 0;
  #cursor = 0;
  #columns = 16;
  #lines = 30;
  #size = 0;
  /** The span that the view last moved to. */
  #followed = "";
  /** How many moves of the cursor the tree's selection has yet to follow. */
  #pendingChoices = 0;
  /** The selection that the cursor itself led to. */
  #chosenPath: string | undefined;
  #scrollTop = 0;
  #problem: string | undefined;
  /** The first of the two digits of a byte that is being typed at the cursor. */
  #digit: string | undefined;
  readonly #inspector: HexInspector;

  constructor(private readonly workspace: Workspace) {
    this.#inspector = new HexInspector(workspace);
  }

  get #lastTop(): number {
    return Math.max(0, Math.ceil(this.#size / this.#columns) - this.#lines) * this.#columns;
  }

  #scrollTo(offset: number): void {
    this.#top = Math.max(0, Math.min(offset - (offset % this.#columns), this.#lastTop));
  }

  #showCursor(): void {
    const shown = this.#lines * this.#columns;
    const ahead = this.#cursor - this.#top;
    if (ahead >= shown && ahead < shown + this.#columns) this.#scrollTo(this.#top + this.#columns);
    else if (ahead < 0 || ahead >= shown)
      this.#scrollTo(this.#cursor - (ahead >= -this.#columns && ahead < 0 ? 0 : 3 * this.#columns));
  }

  async #choose(offset: number): Promise<void> {
    const { save, session, tree } = this.workspace;
    this.#digit = undefined;
    this.#cursor = Math.max(0, Math.min(offset, this.#size - 1));
    this.#showCursor();
    session.render();
    const chosen = this.#cursor;
    this.#pendingChoices += 1;
    try {
      const path = await save.read("locate", chosen).catch(() => null);
      if (path !== null && chosen === this.#cursor) await tree.reveal(path);
    } finally {
      this.#pendingChoices -= 1;
      this.#chosenPath = this.workspace.selected;
    }
  }

  #goTo(event: SubmitEvent): void {
    event.preventDefault();
    const typed = (event.target as Element).querySelector("input")?.value.trim() ?? "";
    const offset = Number(/^\d+$|^0x/i.test(typed) ? typed : `0x${typed}`);
    const isValid = Number.isInteger(offset) && offset < this.#size;
    this.#problem = isValid
      ? undefined
      : `Give an offset from 0 to ${this.#size - 1}, or 0x0 to 0x${hex(this.#size - 1, 1)}.`;
    if (isValid) this.#choose(offset);
    this.workspace.session.render();
  }

  #typeDigit(digit: string): void {
    if (this.#digit === undefined) {
      this.#digit = digit.toLowerCase();
      this.workspace.session.render();
      return;
    }
    this.#inspector.setByte(this.#cursor, Number.parseInt(this.#digit + digit, 16));
    this.#choose(this.#cursor + 1);
  }

  #onKey(event: KeyboardEvent): void {
    const isDigit =
      /^[\da-f]$/i.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (isDigit && this.workspace.session.canEdit) {
      this.#typeDigit(event.key);
      return;
    }
    const [line, page] = [this.#columns, this.#columns * this.#lines];
    const moves: Record<string, number> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -line,
      ArrowDown: line,
      PageUp: -page,
      PageDown: page,
      Home: -this.#size,
      End: this.#size,
      Escape: 0,
    };
    const move = moves[event.key];
    if (move === undefined) return;
    event.preventDefault();
    this.#choose(this.#cursor + move);
  }

  /** Keeps the scroll bar and `#top` in step, whichever of them moved. */
  readonly #measure = (scroller: HTMLElement): void => {
    const before = `${[this.#top, this.#columns, this.#lines]}`;
    this.#columns = scroller.clientWidth >= WIDE_ENOUGH ? 16 : 8;
    this.#lines = Math.max(1, Math.floor(scroller.clientHeight / LINE_HEIGHT));
    const travel = scroller.scrollHeight - scroller.clientHeight;
    const wasDragged =
      scroller.dataset.placed && scroller.scrollTop !== this.#scrollTop && travel > 0;
    this.#scrollTo(
      wasDragged ? Math.round((scroller.scrollTop / travel) * this.#lastTop) : this.#top,
    );
    if (!wasDragged) scroller.scrollTop = (this.#top / (this.#lastTop || 1)) * travel;
    this.#scrollTop = scroller.scrollTop;
    scroller.dataset.placed = "yes";
    if (before !== `${[this.#top, this.#columns, this.#lines]}`) this.workspace.session.render();
  };

  readonly #onWheel = {
    passive: false,
    handleEvent: (event: WheelEvent) => {
      if (event.ctrlKey) return;
      event.preventDefault();
      const lines =
        Math.sign(event.deltaY) *
        Math.ceil(Math.abs(event.deltaY) / (event.deltaMode === 0 ? 2 * LINE_HEIGHT : 1));
      this.#scrollTo(this.#top + lines * this.#columns);
      this.workspace.session.render();
    },
  };

  #byteAt(offset: number): number | undefined {
    return this.workspace.save.ask("payload", offset - (offset % PAGE_BYTES), PAGE_BYTES)?.[
      offset % PAGE_BYTES
    ];
  }

  render(): Html {
    const { save, selected } = this.workspace;
    this.#size = save.ask("payloadBytes") ?? 0;
    const span = selected === "" ? undefined : save.ask("span", selected);
    const [start, end] = span ?? [0, 0];
    if (selected !== this.#chosenPath) this.#chosenPath = undefined;
    // The selection lags behind the cursor. Following it back would put typed bytes elsewhere.
    const isFromCursor = this.#pendingChoices > 0 || this.#chosenPath !== undefined;
    if (span && this.#size > 0 && this.#followed !== `${span}`) {
      this.#followed = `${span}`;
      if (!isFromCursor && (this.#cursor < start || this.#cursor >= end)) this.#cursor = start;
      this.#showCursor();
    }
    const offsets = Array.from(
      { length: this.#lines + 1 },
      (_, line) => this.#top + line * this.#columns,
    ).filter((offset) => offset < this.#size);
    const clicked = (event: Event) => {
      const { offset } = (event.target as HTMLElement).dataset;
      if (offset) this.#choose(Number(offset));
    };
    const problem = this.#problem ?? save.refusal("payloadBytes")?.message;
    const atCursor = Array.from({ length: 8 }, (_, at) => this.#byteAt(this.#cursor + at) ?? 0);
    const height = Math.min(TALLEST, Math.ceil(this.#size / this.#columns) * LINE_HEIGHT);
    return html`<section class="hex" aria-label="Bytes">
      <form class="crumbs" @submit=${(event: SubmitEvent) => this.#goTo(event)}>
        <input placeholder="Offset, as 4096 or 0x1000" aria-label="Go to offset"
          spellcheck="false" />
        <button>Go</button><span class="small">${this.#extent(span)}</span>
      </form>
      ${problem ? remark({ tone: "error", text: problem }) : nothing}
      <div class="bytes" tabindex="0" role="group"
        aria-label="Payload in hexadecimal. The arrow keys move the cursor."
        ${afterRender(this.#measure)} @wheel=${this.#onWheel} @click=${clicked}
        @scroll=${(event: Event) => this.#measure(event.target as HTMLElement)}
        @keydown=${(event: KeyboardEvent) => this.#onKey(event)}>
        <div .style=${`height: ${height}px`}>
          <div class="window">${offsets.map((offset) => this.#line(offset, start, end))}</div>
        </div>
      </div>
      ${this.#inspector.render(this.#cursor, atCursor)}
    </section>`;
  }

  #extent(span: [number, number] | null | undefined): string {
    if (span) return `${count(span[1] - span[0], "byte")} at 0x${hex(span[0], 1)}`;
    if (span === null) return "This node is not in the payload";
    return this.#size > 0 ? count(this.#size, "byte") : "Reading…";
  }

  #line(first: number, start: number, end: number): TemplateResult {
    const page = this.workspace.save.ask("payload", first - (first % PAGE_BYTES), PAGE_BYTES);
    const part = first - (first % DECODED_BYTES);
    const values = this.workspace.save.ask("decodedValues", part, DECODED_BYTES);
    const cells = (spell: (byte: number, offset: number) => string) =>
      Array.from({ length: this.#columns }, (_, column) => {
        const offset = first + column;
        const byte = page?.[offset % PAGE_BYTES];
        const value = values?.find(({ span }) => span && offset >= span[0] && offset < span[1]);
        const marks = [
          value && fieldMarks(value, offset),
          offset >= start && offset < end && "selected",
          offset === this.#cursor && "cursor",
          byte === 0 && "zero",
        ];
        if (byte === undefined) return html`<span></span>`;
        const classes = marks.filter(Boolean).join(" ");
        const title = value ? `${value.label}: ${value.preview}` : nothing;
        return html`<span class=${classes} title=${title} data-offset=${offset}
          >${spell(byte, offset)}</span>`;
      });
    const digits = (byte: number, offset: number) =>
      this.#digit && offset === this.#cursor ? `${this.#digit}_` : hex(byte, 2);
    const character = (byte: number) =>
      byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·";
    return html`<div><span class="offset">${hex(first, 8)}</span
      ><span class="digits">${cells(digits)}</span
      ><span class="characters">${cells(character)}</span></div>`;
  }
}
