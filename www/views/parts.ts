// Small pieces that several views share.
import { html, noChange, nothing, type TemplateResult } from "lit-html";
import {
  Directive,
  directive,
  type ElementPart,
  type Part,
  type PropertyPart,
} from "lit-html/directive.js";
import type { Row } from "../../pkg/src/index.ts";
import { entryOf } from "../files.ts";
import type { Entry, Failure } from "../protocol.ts";
import type { Notice } from "../session.ts";
import { showNumber } from "./numbers.ts";

export type Html = TemplateResult | typeof nothing;

const FLASH_MS = 1200;

const ICONS = {
  lens: "M10.5 17a6.5 6.5 0 1 0 0-13 6.5 6.5 0 0 0 0 13Zm4.8-1.7L20.5 20.5M8 9h5M8 12h3",
  upload: "M12 15V4m-4.5 4.5L12 4l4.5 4.5M4 15v4h16v-4",
  download: "M12 4v11m-4.5-4.5L12 15l4.5-4.5M4 15v4h16v-4",
  undo: "M9 14 4 9l5-5M4 9h10a5.5 5.5 0 0 1 0 11h-3",
  redo: "m15 14 5-5-5-5m5 5H10a5.5 5.5 0 0 0 0 11h3",
  close: "M6 6l12 12M18 6 6 18",
  chevron: "m9 6 6 6-6 6",
  tree: "M6 4v13h6M6 9h6m3 0h4m-4 8h4",
  lock: "M6 11h12v9H6zm2.5 0V7.5a3.5 3.5 0 0 1 7 0V11",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  fit: "M4 9V4h5m6 0h5v5m0 6v5h-5m-6 0H4v-5",
  back: "m15 6-6 6 6 6",
  search: "M10.5 16a5.5 5.5 0 1 0 0-11 5.5 5.5 0 0 0 0 11Zm4-1.5L19 19",
  pin: "M12 21s-6.5-6-6.5-11a6.5 6.5 0 0 1 13 0c0 5-6.5 11-6.5 11Zm0-9a2 2 0 1 0 0-4 2 2 0 0 0 0 4",
};

export function icon(name: keyof typeof ICONS): TemplateResult {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"
    ><path d=${ICONS[name]} /></svg>`;
}

export function iconButton(
  name: keyof typeof ICONS,
  label: string,
  onClick: () => unknown,
  disabled = false,
): TemplateResult {
  return html`<button class="quiet square" title=${label} aria-label=${label}
    ?disabled=${disabled} @click=${onClick}>${icon(name)}</button>`;
}

export function button(label: string, onClick: () => unknown, className = ""): TemplateResult {
  return html`<button class=${className} @click=${onClick}>${label}</button>`;
}

/** A button that opens the file picker. */
export function picker(
  label: string,
  onPick: (entries: Entry[]) => unknown,
  { className = "", folder = false, multiple = false } = {},
): TemplateResult {
  const picked = (event: Event) => {
    const input = event.target as HTMLInputElement;
    const entries = [...(input.files ?? [])].map((file) => entryOf(file));
    // Or choosing the same file again would do nothing.
    input.value = "";
    if (entries.length > 0 || folder) onPick(entries);
  };
  const choose = (event: Event) =>
    ((event.currentTarget as Element).nextElementSibling as HTMLInputElement).click();
  return html`<button class=${className} @click=${choose}>${label}</button><input type="file"
    hidden aria-label=${label} ?multiple=${multiple} ?webkitdirectory=${folder}
    @change=${picked} />`;
}

/** A button that copies text, and says for a moment that it has. */
export function copyButton(
  label: string,
  text: () => string | Promise<string>,
  className = "",
): TemplateResult {
  const copy = async (event: Event) => {
    const target = event.currentTarget as HTMLElement;
    try {
      await navigator.clipboard.writeText(await text());
      target.dataset.flash = "Copied";
    } catch {
      target.dataset.flash = "Not copied";
    }
    setTimeout(() => delete target.dataset.flash, FLASH_MS);
  };
  return html`<button class=${className} @click=${copy}>${label}</button>`;
}

/** An error's report. It is shown too, so that it can be checked, or copied by hand in a frame. */
export function reportOffer({ report }: Notice): Html {
  if (!report) return nothing;
  return html`<details class="report">
    <summary>Report this</summary>
    <p class="small">This holds nothing of your save. The message above may, so it is left out.</p>
    <pre>${report}</pre>
    ${copyButton("Copy the report", () => report)}
  </details>`;
}

export function remark(notice: Notice | undefined): Html {
  return notice
    ? html`<p class="remark ${notice.tone}" role="alert">${sentence(notice.text)}</p>`
    : nothing;
}

/** What stands in for an answer that has not come, or was refused. */
export function waiting(failure: Failure | undefined): TemplateResult {
  return html`<p class="empty">${failure ? sentence(failure.message) : "Reading…"}</p>`;
}

export function guessBadge(guess: string | null): Html {
  return guess === null ? nothing : html` <span class="badge guess" title=${guess}>guess</span>`;
}

/** A node's type. One that the save does not state is marked, even where types are left out. */
export function typeOf({ type, guessed }: Row): TemplateResult {
  const badge = guessBadge(guessed ? "The save does not say how this is laid out." : null);
  return html`<span class="type ${guessed ? "guessed" : ""}">${badge} ${type}</span>`;
}

/** Says why an edit is a guess. `subject` names the edit where that is not plain. */
export function guessNote(guess: string | null, subject = "This"): Html {
  if (guess === null) return nothing;
  return html`<p class="remark warning"><b>${subject} is a guess.</b> ${sentence(guess)}</p>`;
}

/** A path's steps for reading, without the suffix that Blueprints give to names. */
export function labelsOf(path: string): string[] {
  const steps = path.split("/").slice(path.startsWith("/") ? 1 : 0);
  const label = (step: string) =>
    step
      .replaceAll("~1", "/")
      .replaceAll("~0", "~")
      .replace(/_\d+_[\dA-F]{32}$/, "");
  return path === "" ? ["The whole save"] : steps.map(label);
}

/** The way to something, with its own name last and strongest. */
export function breadcrumbs(labels: string[]): TemplateResult {
  const above = labels.slice(0, -1).map((label) => `${label} › `);
  return html`<span class="above">${above.join("")}</span>${labels.at(-1)}`;
}

/** One of several buttons of which one is pressed. */
export function chip(label: unknown, isPressed: boolean, onClick: () => unknown): TemplateResult {
  return html`<button aria-pressed=${isPressed} @click=${onClick}>${label}</button>`;
}

export function searchBox(
  label: string,
  value: string,
  onInput: (value: string) => unknown,
  placeholder = label,
): TemplateResult {
  return html`<input type="search" placeholder=${placeholder} aria-label=${label}
    spellcheck="false" autocomplete="off" .value=${value}
    @input=${(event: Event) => onInput(inputValue(event))} />`;
}

/** The core's messages are clauses. */
export function sentence(text: string): string {
  return text
    .replace(/^[a-z]+ /, (word) => word.charAt(0).toUpperCase() + word.slice(1))
    .replace(/(?<![.?…])$/, ".");
}

export function count(number: number, noun?: string): string {
  return `${showNumber(number)}${noun ? ` ${noun}${number === 1 ? "" : "s"}` : ""}`;
}

/** As in "A, B and C". */
export function inWords(names: string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}

export function size(bytes: number): string {
  if (bytes < 1000) return count(bytes, "byte");
  return bytes < 1e6 ? `${Math.round(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** Facts on one line, without those that are not known. */
export function joined(facts: (string | null | undefined)[]): string {
  return facts.filter(Boolean).join(" · ");
}

/** A save's date without its seconds. */
export function shortDate(date: string | null): string | undefined {
  return date?.slice(0, "2024-01-31 18:05".length);
}

/** A length of time in its largest unit, as in "3 hours". */
export function duration(milliseconds: number): string {
  const minutes = Math.floor(milliseconds / 60_000);
  if (minutes < 1) return "less than a minute";
  if (minutes < 60) return count(minutes, "minute");
  const hours = Math.floor(minutes / 60);
  return hours < 48 ? count(hours, "hour") : count(Math.floor(hours / 24), "day");
}

export function ago(time: number): string {
  return `${duration(Date.now() - time)} ago`;
}

export function gameTitle(
  { game, format }: { game: string | null; format: string },
  lensTitle?: string,
): string {
  const formats: Record<string, string> = {
    gvas: "Unreal Engine save",
    gamedata: "GameData save",
    byml: "BYML file",
    oodle: "Oodle stream",
    bytes: "Plain bytes",
    xml: "XML save",
    ini: "INI file",
    nbt: "NBT save",
    "nbt-le": "NBT save",
    nrbf: ".NET save",
  };
  return GAMES.find(({ id }) => id === game)?.title ?? lensTitle ?? formats[format] ?? format;
}

export function inputValue(event: Event): string {
  return (event.target as HTMLInputElement).value;
}

/**
 * Binds a control's `value` or `checked` without fighting the user: it is written when the value
 * changes, and when `revision` does, unless the control is being typed in or there is no revision.
 */
export const synced = directive(
  class extends Directive {
    #shown: [unknown, unknown] | undefined;

    render(value: unknown, _revision: unknown): unknown {
      return value;
    }

    override update(part: Part, [value, revision]: [unknown, unknown]): unknown {
      const { element, name } = part as PropertyPart;
      const [oldValue, oldRevision] = this.#shown ?? [Symbol(), undefined];
      this.#shown = [value, revision];
      const isTyping = name === "value" && element.matches(":focus");
      if (value !== oldValue || (revision !== oldRevision && revision !== undefined && !isTyping)) {
        Reflect.set(element, name, value);
        element.dataset.shown = `${value}`;
      }
      return noChange;
    }
  },
);

/** Calls `use` with an element after each render, once it is in the document. */
export const afterRender = directive(
  class extends Directive {
    render(_use: (element: never) => void): unknown {
      return noChange;
    }

    override update(part: Part, [use]: [(element: never) => void]): unknown {
      queueMicrotask(() => use((part as ElementPart).element as never));
      return noChange;
    }
  },
);

/** Shows a picture. Its URL is given up once it has loaded. */
export const pictureOf = directive(
  class extends Directive {
    #shown: unknown;

    render(_source: Blob | Uint8Array<ArrayBuffer>): unknown {
      return noChange;
    }

    override update(part: Part, [source]: [Blob | Uint8Array<ArrayBuffer>]): unknown {
      const image = (part as ElementPart).element as HTMLImageElement;
      if (source !== this.#shown) {
        const url = URL.createObjectURL(
          source instanceof Blob ? source : new Blob([source], { type: "image/jpeg" }),
        );
        image.onload = image.onerror = () => URL.revokeObjectURL(url);
        image.src = url;
      }
      this.#shown = source;
      return noChange;
    }
  },
);

/** A listener that keeps an event from all that is inside. Unlike `inert`, it leaves the focus. */
export function refuseWhile(isRefused: () => boolean): EventListenerObject & EventListenerOptions {
  return {
    capture: true,
    handleEvent(event) {
      if (!isRefused()) return;
      event.preventDefault();
      event.stopPropagation();
    },
  };
}

export function dialog(title: string, onClose: () => void, body: TemplateResult): TemplateResult {
  // Only once: a render can come between its closing and the event that says so.
  const show = (element: HTMLDialogElement) => {
    if (!element.isConnected || element.dataset.shown === title) return;
    element.dataset.shown = title;
    if (!element.open) element.showModal();
  };
  return html`<dialog aria-label=${title} ${afterRender(show)} @close=${onClose}
    ><h2>${title}</h2>${body}</dialog>`;
}

/** Closes the dialog that a button is in, which gives the focus back to where it was. */
export function closeDialog(event: Event): void {
  (event.currentTarget as Element).closest("dialog")?.close();
}

/** Shows a long list a page at a time, since the page must stay quick whatever its length. */
export class Pager {
  #page = 0;

  constructor(
    private readonly pageSize: number,
    private readonly changed: () => void,
  ) {}

  reset(): void {
    this.#page = 0;
  }

  slice<T>(items: readonly T[]): T[] {
    this.#page = Math.max(0, Math.min(this.#page, Math.ceil(items.length / this.pageSize) - 1));
    return items.slice(this.#page * this.pageSize, (this.#page + 1) * this.pageSize);
  }

  render(total: number): Html {
    if (total <= this.pageSize) return nothing;
    const start = this.#page * this.pageSize;
    const turn = (pages: number) => () => {
      this.#page += pages;
      this.changed();
    };
    const end = Math.min(total, start + this.pageSize);
    return html`<div class="pager">
      <span>${count(start + 1)}–${count(end)} of ${count(total)}</span>
      <button ?disabled=${start === 0} @click=${turn(-1)}>Previous</button>
      <button ?disabled=${end === total} @click=${turn(1)}>Next</button>
    </div>`;
  }
}
