// The part of a long list that is in sight. Lists draw that part only, to stay quick at any length.
import type { TemplateResult } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";

const SPARE_LINES = 4;

export class Viewport {
  width = 0;
  #top = 0;
  #height = 600;
  #scroller: HTMLElement | undefined;
  #wanted: number | undefined;
  #lineHeight = 1;
  /** The height of a header that stays above the lines. */
  #header = 0;

  constructor(private readonly changed: () => void) {}

  /** How many lines are in sight at once. */
  get page(): number {
    return Math.max(1, Math.floor((this.#height - this.#header) / this.#lineHeight) - 1);
  }

  /** Scrolls as little as brings a line into sight, or to its middle if it is far away. */
  show(line: number): void {
    this.#wanted = line;
    this.changed();
  }

  /** Takes the scrolling element, after every render and on every scroll. */
  readonly measure = (scroller: HTMLElement): void => {
    if (!scroller.isConnected || scroller.clientHeight === 0) return;
    if (scroller !== this.#scroller) scroller.scrollTop = this.#top;
    this.#scroller = scroller;
    if (this.#wanted !== undefined) {
      const most = this.#wanted * this.#lineHeight;
      const least = most + this.#lineHeight + this.#header - scroller.clientHeight;
      const nearest = Math.max(least, Math.min(scroller.scrollTop, most));
      const isFar = Math.abs(nearest - scroller.scrollTop) > this.#lineHeight;
      scroller.scrollTop = isFar ? (least + most) / 2 : nearest;
      this.#wanted = undefined;
    }
    const { scrollTop, clientHeight, clientWidth } = scroller;
    if (scrollTop === this.#top && clientHeight === this.#height && clientWidth === this.width) {
      return;
    }
    this.#top = scrollTop;
    this.#height = clientHeight;
    this.width = clientWidth;
    this.changed();
  };

  readonly onScroll = (event: Event): void => this.measure(event.currentTarget as HTMLElement);

  focus(): void {
    this.#scroller?.focus();
  }

  /** The lines to draw, of `total`. */
  lines(total: number, lineHeight: number, header = 0): number[] {
    this.#lineHeight = lineHeight;
    this.#header = header;
    const top = Math.min(this.#top, Math.max(0, total * lineHeight + header - this.#height));
    const first = Math.max(0, Math.floor(top / lineHeight) - SPARE_LINES);
    const end = Math.min(total, Math.ceil((top + this.#height) / lineHeight) + SPARE_LINES);
    return Array.from({ length: Math.max(0, end - first) }, (_, offset) => first + offset);
  }
}

/** Draws lines so that each keeps its element, and with it the focus, while the list scrolls. */
export function eachLine(lines: number[], draw: (line: number) => TemplateResult): unknown {
  return repeat(lines, (line) => line, draw);
}
