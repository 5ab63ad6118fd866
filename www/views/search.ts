// The Search tab: matches that are edited in place, and narrowing them by a second save.
import { html, nothing, type TemplateResult } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import type { Row } from "../../pkg/src/index.ts";
import { baseName, type Entry } from "../protocol.ts";
import type { Named } from "../questions/index.ts";
import type { Located } from "../questions/locating.ts";
import { control, controlOfNode, feedbackOn, isSettable } from "./controls.ts";
import { readNumber } from "./numbers.ts";
import { breadcrumbs, button, type Html, Pager, picker, searchBox, size, typeOf } from "./parts.ts";
import { Scan } from "./scan.ts";
import { Ticks } from "./search-ticks.ts";
import type { Workspace } from "./workspace.ts";

const TYPING_PAUSE_MS = 200;
const MATCHES_A_PAGE = 40;

/** A game shows its money with a sign and the reader's separators, and the save has it without. */
function queryOf(typed: string): string {
  const amount = typed.replace(/\p{Sc}/gu, "");
  const [reading] = /\d[^\d]\d|[^\0-\x7f]/.test(typed) ? readNumber(amount) : [];
  return reading?.plain ?? typed;
}

function unsearched({ status, unsearchedBytes }: Scan): Html {
  if (status !== "done" || unsearchedBytes === 0) return nothing;
  return html`<p class="small">
    There are too many matches in plain bytes, so ${size(unsearchedBytes)} of those were not
    searched in every way.
  </p>`;
}

export class SearchView {
  #typed = "";
  #query = "";
  #scan: Scan | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The matches in sight. They stay while more are being looked up. */
  #located: Located[] = [];
  /** The second save, and the amount that the game showed in it. */
  #second: { entry: Entry; typed: string } | undefined;
  readonly #pager: Pager;
  readonly #ticks: Ticks;

  constructor(private readonly workspace: Workspace) {
    this.#pager = new Pager(MATCHES_A_PAGE, workspace.session.render);
    this.#ticks = new Ticks(workspace, () => {
      if (this.#scan) this.#scan.moves = workspace.save.moves;
    });
  }

  dispose(): void {
    clearTimeout(this.#timer);
    this.#scan?.stop();
  }

  #start(): void {
    this.dispose();
    this.#pager.reset();
    this.#located = [];
    this.#query = queryOf(this.#typed);
    this.#ticks.clear();
    const { entry, typed = "" } = this.#second ?? {};
    const second = entry && typed.trim() ? { blob: entry.blob, query: queryOf(typed) } : undefined;
    this.#scan = this.#query.trim()
      ? new Scan(this.workspace, "search", this.#query, second)
      : undefined;
    this.workspace.session.render();
  }

  #startAfterPause(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#start(), TYPING_PAUSE_MS);
  }

  #canEdit(row: Row): boolean {
    const isOneLine = row.value !== null && !/[\r\n]/.test(`${row.value}`);
    return this.workspace.session.canEdit && isOneLine && isSettable(row);
  }

  #narrowing({ rows }: Scan): Html {
    const second = this.#second;
    const use = ([entry]: Entry[]) => {
      this.#second = entry && { entry, typed: "" };
      if (entry) this.workspace.focus("[data-second] input");
      else this.#start();
    };
    if (!second) {
      if (rows.length < 2) return nothing;
      return html`<div class="buttons">
        <span class="small">Which one is it? Change the amount in the game, and save again.</span>
        ${picker("Choose a second save", use)}
      </div>`;
    }
    const label = `The amount in ${baseName(second.entry.path)}`;
    const typed = (text: string) => {
      second.typed = text;
      this.#startAfterPause();
    };
    return html`<div class="buttons" data-second>
      <span class="small">Only what matches in the second save too:</span>
      ${searchBox(label, second.typed, typed)}
      ${button("Forget the second save", () => use([]), "quiet")}
    </div>`;
  }

  #match({ row, labels }: Located): TemplateResult {
    const { workspace } = this;
    const canEdit = this.#canEdit(row);
    const value = canEdit
      ? control(workspace, controlOfNode(row, `Value of ${labels.join(" › ")}`))
      : html`<span class="value ${row.kind}">${row.preview}</span>`;
    return html`<li>
      ${canEdit ? this.#ticks.box(row, labels.join(" › ")) : nothing}
      ${workspace.link(row.path, breadcrumbs(labels))}
      ${this.#scan?.rounded.has(row.path) ? html`<span class="small">close</span>` : nothing}
      ${this.#scan?.raw.has(row.path) ? html`<span class="small">in plain bytes</span>` : nothing}
      ${typeOf(row)}<span class="box">${value}</span>
      ${feedbackOn(workspace, row.path)}
    </li>`;
  }

  /** The save holds ids, so what the game calls a thing is looked for apart. */
  #named(): Html {
    const { save, overview } = this.workspace;
    if (save.info.game === null) return nothing;
    const found = save.ask("findNamed", this.#query, save.moves) ?? [];
    if (found.length === 0) return nothing;
    const item = ({ section, row, labels }: Named) => {
      const open = () => (row ? overview.openRow(row) : overview.openSection(section, true));
      return html`<li><button class="link" @click=${open}>${breadcrumbs(labels)}</button></li>`;
    };
    return html`<h3>In the overview</h3>
      <ul class="list matches named" aria-label="In the overview">${found.map(item)}</ul>
      <h3>In the tree</h3>`;
  }

  #results(scan: Scan): TemplateResult {
    const { rows } = scan;
    const paths = this.#pager.slice(rows).map((row) => row.path);
    this.#located = this.workspace.save.ask("locateAll", paths) ?? this.#located;
    const items = repeat(
      this.#located,
      ({ row }) => row.path,
      (located) => this.#match(located),
    );
    const settable = this.#located.map(({ row }) => row).filter((row) => this.#canEdit(row));
    return html`${this.#named()}${this.#narrowing(scan)}
      ${scan.render(rows.length === 1 ? "match" : "matches")}${this.#ticks.render(settable)}
      <ul class="list matches" aria-label="Matches">${items}</ul>
      ${this.#pager.render(rows.length)}${unsearched(scan)}`;
  }

  render(): Html {
    // A value that is set stays in the list, although it may no longer match.
    const hasMoved = this.#scan && this.#scan.moves !== this.workspace.save.moves;
    if (hasMoved && !this.#ticks.isSetting) this.#start();
    const typed = (text: string) => {
      this.#typed = text;
      this.#startAfterPause();
    };
    const submitted = (event: Event) => {
      event.preventDefault();
      this.#start();
    };
    const hint = html`<p class="empty">
      To find your money, search for the amount that the game shows, and change it right here.
      If several values match, spend a little and save again: the second save tells which it is.
    </p>`;
    return html`<div class="page scroll">
      <form role="search" @submit=${submitted}>
        ${searchBox("Search the save", this.#typed, typed, "A name, some text or a number")}
      </form>
      ${this.#scan ? this.#results(this.#scan) : hint}
    </div>`;
  }
}
