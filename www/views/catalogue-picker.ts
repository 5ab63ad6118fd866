// Choosing one of thousands of things by its name.
import { html, nothing, type TemplateResult } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import type { Catalogue, CatalogueEntry, Choice, Plain } from "../../pkg/src/index.ts";
import { lensIcon } from "../lenses/icon.ts";
import { fold, hasAll, unpunctuated, wordsOf } from "../questions/matching.ts";
import {
  afterRender,
  closeDialog,
  count,
  dialog,
  guessNote,
  type Html,
  inputValue,
  sentence,
} from "./parts.ts";
import { eachLine, Viewport } from "./viewport.ts";
import type { Workspace } from "./workspace.ts";

const LINE_HEIGHT = 48;

export interface Request {
  title: string;
  /** The catalogue to choose from. `choices` come before its entries. */
  catalogue: string | null;
  choices: Choice[];
  current?: Plain;
  note: string | null;
  guess: string | null;
  onPick(id: Plain): unknown;
}

interface Candidate {
  entry: CatalogueEntry;
  name: string;
  /** All that it is found by. */
  text: string;
}

function candidateOf(entry: CatalogueEntry): Candidate {
  const name = fold(entry.name);
  return { entry, name, text: `${name} ${fold(`${entry.id} ${entry.facts.join(" ")}`)}` };
}

/** The very thing first, then names that start so, names that match, and matching ids or facts. */
function ranked(candidates: Candidate[], query: string): CatalogueEntry[] {
  const words = wordsOf(query);
  const whole = words.join(" ");
  const rankOf = ({ entry, name }: Candidate) => {
    if (name === whole || `${entry.id}`.toLowerCase() === whole) return 0;
    if (unpunctuated(name) === unpunctuated(whole)) return 1;
    if (name.startsWith(whole)) return 2;
    return hasAll(name, words) ? 3 : 4;
  };
  return candidates
    .filter(({ text }) => hasAll(text, words))
    .map((candidate) => ({ entry: candidate.entry, rank: rankOf(candidate) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ entry }) => entry);
}

/** One use of the picker. */
class Choosing {
  #query = "";
  #active = 0;
  #headings: string[] = [];
  #entries: CatalogueEntry[] | undefined;
  /** Made for the first search, so that opening the picker need not wait for it. */
  #candidates: Candidate[] | undefined;
  #shown: CatalogueEntry[] = [];
  /** What was typed, offered as an id of its own. */
  #unknown: CatalogueEntry | undefined;
  #problem: string | undefined;
  readonly #viewport: Viewport;

  constructor(
    private readonly workspace: Workspace,
    readonly request: Request,
  ) {
    this.#viewport = new Viewport(workspace.session.render);
    const chosen = request.choices.map(({ value, label }) => ({
      id: value,
      name: label,
      facts: [],
    }));
    if (request.catalogue === null) {
      this.#fill({ facts: [], entries: chosen });
      return;
    }
    workspace.save.read("catalogue", request.catalogue).then(
      ({ facts, entries }) => this.#fill({ facts, entries: [...chosen, ...entries] }),
      (error: Error) => {
        this.#problem = error.message;
        workspace.session.render();
      },
    );
  }

  #fill({ facts, entries }: Pick<Catalogue, "facts" | "entries">): void {
    this.#headings = facts;
    this.#entries = entries;
    this.#search(this.#query);
    if (!this.#query) this.#moveTo(entries.findIndex((entry) => this.#isCurrent(entry)));
  }

  /** The key of a row is text, also where a number refers to it. */
  #isCurrent({ id }: CatalogueEntry): boolean {
    return `${id}` === `${this.request.current}`;
  }

  #matching(entries: CatalogueEntry[], typed: string): CatalogueEntry[] {
    if (!typed) return entries;
    this.#candidates ??= entries.map(candidateOf);
    return ranked(this.#candidates, typed);
  }

  #search(query: string): void {
    this.#query = query;
    if (!this.#entries) return;
    const typed = query.trim();
    this.#shown = this.#matching(this.#entries, typed);
    const isTyped = ({ id, name }: CatalogueEntry) =>
      [`${id}`, name].some((text) => text.toLowerCase() === typed.toLowerCase());
    this.#unknown = undefined;
    if (typed && !this.#shown.some(isTyped) && this.request.catalogue !== null) {
      const isNumbered = typeof this.#entries[0]?.id === "number" && /^-?\d+$/.test(typed);
      const id = isNumbered ? Number(typed) : typed;
      this.#unknown = { id, name: `Use “${typed}” as an id`, facts: [] };
      this.#shown.push(this.#unknown);
    }
    this.#moveTo(0);
    // A slip of the finger and Enter must not put an unknown id into the save.
    if (this.#shown[0] === this.#unknown) this.#active = -1;
  }

  #moveTo(line: number): void {
    this.#active = Math.max(0, Math.min(line, this.#shown.length - 1));
    this.#viewport.show(this.#active);
  }

  #pick(event: Event, entry: CatalogueEntry | undefined): void {
    if (!entry) return;
    closeDialog(event);
    this.request.onPick(entry.id);
  }

  #onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    const { page } = this.#viewport;
    const move = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page }[event.key];
    if (move === undefined && event.key !== "Enter") return;
    event.preventDefault();
    if (move === undefined) this.#pick(event, this.#shown[this.#active]);
    else this.#moveTo(this.#active + move);
  }

  #facts(entry: CatalogueEntry): string {
    if (entry === this.#unknown) return "Not a known one. The game may not know it either.";
    // Words explain themselves, and a number needs its heading.
    const said = (fact: string, at: number) =>
      /^[+-]?\d/.test(fact) || /^(yes|no)$/i.test(fact) ? `${this.#headings[at]} ${fact}` : fact;
    return entry.facts.map(said).filter(Boolean).join(" · ");
  }

  #option(line: number): TemplateResult {
    const entry = this.#shown[line] as CatalogueEntry;
    const isUnknown = entry === this.#unknown;
    const isCurrent = this.#isCurrent(entry);
    const facts = this.#facts(entry);
    return html`<div class="option ${isUnknown ? "warning" : ""}" id="option-${line}" role="option"
      aria-selected=${line === this.#active} aria-posinset=${line + 1}
      aria-setsize=${this.#shown.length} .style=${`top: ${line * LINE_HEIGHT}px`}
      @click=${(event: Event) => this.#pick(event, entry)}>
      <b>${lensIcon(this.workspace, entry.icon)}${entry.name}</b>
      ${isCurrent ? html`<span class="badge">Current</span>` : nothing}
      <span class="small" title=${facts}>${facts}</span>
      ${isUnknown ? nothing : html`<code title=${`${entry.id}`}>${entry.id}</code>`}
    </div>`;
  }

  #status(): string {
    if (this.#problem) return sentence(this.#problem);
    if (!this.#entries) return "Reading…";
    const matches = this.#shown.length - (this.#unknown ? 1 : 0);
    return `${count(matches)} of ${count(this.#entries.length)}`;
  }

  render(): TemplateResult {
    const { title, note, guess } = this.request;
    const viewport = this.#viewport;
    const lines = viewport.lines(this.#shown.length, LINE_HEIGHT);
    const active = lines.includes(this.#active) ? `option-${this.#active}` : nothing;
    return html`${note ? html`<p class="small">${sentence(note)}</p>` : nothing}${guessNote(guess)}
      <input class="wide" role="combobox" aria-label="Search by name or id" aria-expanded="true"
        aria-controls="options" aria-autocomplete="list" aria-activedescendant=${active}
        placeholder="Search by name or id" autofocus spellcheck="false" autocomplete="off"
        @input=${(event: Event) => this.#search(inputValue(event))}
        @keydown=${(event: KeyboardEvent) => this.#onKey(event)} />
      <div class="options-list" id="options" role="listbox" aria-label=${title} tabindex="-1"
        ${afterRender(viewport.measure)} @scroll=${viewport.onScroll}>
        <div role="presentation" .style=${`height: ${this.#shown.length * LINE_HEIGHT}px`}>
          ${eachLine(lines, (line) => this.#option(line))}
        </div>
      </div>
      <div class="spread">
        <span class="small" role="status">${this.#status()}</span>
        <button @click=${closeDialog}>Cancel</button>
      </div>`;
  }
}

export class CataloguePicker {
  #choosing: Choosing | undefined;

  constructor(private readonly workspace: Workspace) {}

  open(request: Request): void {
    this.#choosing = new Choosing(this.workspace, request);
    this.workspace.session.render();
  }

  render(): Html {
    const choosing = this.#choosing;
    if (!choosing) return nothing;
    const close = () => {
      if (this.#choosing === choosing) this.#choosing = undefined;
      this.workspace.session.render();
    };
    return html`${keyed(choosing, dialog(choosing.request.title, close, choosing.render()))}`;
  }
}
