// Searching the whole save, and editing what is found in place.
import { html, nothing, type TemplateResult } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import type { Named } from "../questions/index.ts";
import type { Located } from "../questions/locating.ts";
import { control, controlOfNode, feedbackOn, isSettable } from "./controls.ts";
import { readNumber } from "./numbers.ts";
import { breadcrumbs, type Html, Pager, searchBox, size, typeOf } from "./parts.ts";
import { Scan } from "./scan.ts";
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
    Byte arrays and undecoded values were not searched (${size(unsearchedBytes)} in all).
  </p>`;
}

export class SearchView {
  #typed = "";
  #query = "";
  #scan: Scan | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The matches in sight. They stay while more are being looked up. */
  #located: Located[] = [];
  readonly #pager: Pager;

  constructor(private readonly workspace: Workspace) {
    this.#pager = new Pager(MATCHES_A_PAGE, workspace.session.render);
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
    this.#scan = this.#query.trim() ? new Scan(this.workspace, "search", this.#query) : undefined;
    this.workspace.session.render();
  }

  #match({ row, labels }: Located): TemplateResult {
    const { workspace } = this;
    const isOneLine = row.value !== null && !/[\r\n]/.test(`${row.value}`);
    const canEdit = workspace.session.canEdit && isOneLine && isSettable(row);
    const value = canEdit
      ? control(workspace, controlOfNode(row, `Value of ${labels.join(" › ")}`))
      : html`<span class="value ${row.kind}">${row.preview}</span>`;
    return html`<li>
      ${workspace.link(row.path, breadcrumbs(labels))}
      ${this.#scan?.rounded.has(row.path) ? html`<span class="small">close</span>` : nothing}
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
    return html`${this.#named()}${scan.render(rows.length === 1 ? "match" : "matches")}
      <ul class="list matches" aria-label="Matches">${items}</ul>
      ${this.#pager.render(rows.length)}${unsearched(scan)}`;
  }

  render(): Html {
    // A value that is set stays in the list, although it may no longer match.
    if (this.#scan && this.#scan.moves !== this.workspace.save.moves) this.#start();
    const typed = (text: string) => {
      this.#typed = text;
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#start(), TYPING_PAUSE_MS);
    };
    const submitted = (event: Event) => {
      event.preventDefault();
      this.#start();
    };
    const hint = html`<p class="empty">
      To find your money, search for the amount that the game shows, and change it right here.
      If several values match, spend a little, save again and see which has changed in Compare.
    </p>`;
    return html`<div class="page scroll">
      <form role="search" @submit=${submitted}>
        ${searchBox("Search the save", this.#typed, typed, "A name, some text or a number")}
      </form>
      ${this.#scan ? this.#results(this.#scan) : hint}
    </div>`;
  }
}
