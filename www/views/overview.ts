// A game's sections, and the rows and counters that open from them. Nothing here knows any game.

import { html, nothing, type TemplateResult } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import type { Decoration, Section, Overview as Sheet, Table } from "../../pkg/src/index.ts";
import { lensIcon } from "../lenses/icon.ts";
import type { Guide } from "../lenses/lens-file.ts";
import { rowIndex } from "../protocol.ts";
import { CounterView, tableOf } from "./counter.ts";
import { articleLink } from "./decoration.ts";
import { actionLine, cards } from "./fields.ts";
import { guidePage, guidesOf } from "./guide.ts";
import { button, count, type Html, icon, iconButton, sentence, waiting } from "./parts.ts";
import { TableView } from "./table.ts";
import type { Tab, Workspace } from "./workspace.ts";

/** With more than this many other things, a table would start below the fold. */
const MOST_ABOVE_TABLE = 8;
const MOST_ABOVE_TABLE_NARROW = 2;

interface OpenedRow {
  kind: "row";
  id: string;
  from: Tab;
  /** How many rows its table had. */
  rows?: number;
}

/** Something that was opened from a section. */
type Opened = OpenedRow | { kind: "counter"; label: string; view: CounterView };

/** What a section or a row shows at one time: its cards, or one of its tables. */
interface Part {
  label: string;
  table?: Table;
}

function weightOf({ fields, actions, counters, pictures, drawing }: Sheet): number {
  const large = pictures.length + drawing.length;
  return fields.length + actions.length + 2 * counters.length + large * (MOST_ABOVE_TABLE + 1);
}

/** What goes into cards. A row's actions stand by its name, and a list's in a line above it. */
function inCards(sheet: Sheet, owner: string): Sheet {
  const isList = sheet.tables.length > 0 && sheet.fields.length + sheet.counters.length === 0;
  return isRow(owner) || isList ? { ...sheet, actions: [] } : sheet;
}

/** A table's label, without a first step that all of `tables` have, which tells none apart. */
function shortLabel({ label, labelSteps: [first, ...rest] }: Table, tables: Table[]): string {
  const startsAlike = ({ labelSteps }: Table) => labelSteps.length > 1 && labelSteps[0] === first;
  return tables.length > 1 && tables.every(startsAlike) ? rest.join(" › ") : label;
}

export class Overview {
  #section: string | undefined;
  /** The label of the guide that is shown in place of a section. */
  #guide: string | undefined;
  #trail: Opened[] = [];
  /** The chosen part's label, by section and by kind of row. */
  readonly #parts = new Map<string, string>();
  readonly #tables = new Map<string, TableView>();

  constructor(private readonly workspace: Workspace) {}

  /** Shows a section, at its fields if `atFields`. */
  openSection(id: string, atFields = false): void {
    this.#section = id;
    this.#guide = undefined;
    this.#trail = [];
    if (atFields) this.#parts.delete(id);
    this.workspace.show("Overview");
  }

  #openGuide({ label }: Guide): void {
    this.#guide = label;
    this.#trail = [];
    this.workspace.show("Overview");
  }

  openRow(id: string): void {
    const from = this.workspace.tab;
    if (from !== "Overview") this.#trail = [];
    this.#open({ kind: "row", id, from });
  }

  openCounter(label: string): void {
    this.#open({ kind: "counter", label, view: new CounterView(this.workspace) });
  }

  #open(opened: Opened): void {
    this.#guide = undefined;
    this.#trail.push(opened);
    this.workspace.show("Overview");
    this.workspace.focus(".back");
  }

  #back(): void {
    const left = this.#trail.pop();
    if (left?.kind === "row") {
      this.workspace.show(left.from);
      this.workspace.focus(`[data-row="${CSS.escape(left.id)}"] .square`);
    } else if (left) {
      this.workspace.focus(`[data-counter="${CSS.escape(left.label)}"]`);
    }
  }

  #tableView(id: string): TableView {
    const view = this.#tables.get(id) ?? new TableView(this.workspace, id);
    this.#tables.set(id, view);
    return view;
  }

  render(): Html {
    const { save } = this.workspace;
    const sections = save.ask("sections");
    const section = sections?.find(({ id }) => id === this.#section) ?? sections?.[0];
    if (!sections) return waiting(save.refusal("sections"));
    if (!section) return this.#bare();
    const guides = guidesOf(this.workspace);
    const guide = guides.find(({ label }) => label === this.#guide);
    if (guide) {
      const aside = this.#sectionButtons(sections, guides, guide);
      return frame(aside, guide.label, guidePage(this.workspace, guide));
    }
    const sheet = save.ask("section", section.id);
    const opened = this.#trail.at(-1);
    // With no sections to list, the side is free for the tables.
    const hasPartsAside = sections.length + guides.length === 1;
    let body = waiting(save.refusal("section", section.id));
    if (opened?.kind === "row") body = this.#row(opened);
    else if (sheet && opened) body = this.#counter(sheet, opened.label, opened.view);
    else if (sheet) body = this.#sheet(sheet, section.id, !hasPartsAside);
    const aside = hasPartsAside
      ? sheet && this.#partButtons(sheet, section.id, "sections")
      : this.#sectionButtons(sections, guides, section);
    const isFirst = section === sections[0] && !opened;
    const evidence = GAMES.find(({ id }) => id === save.info.game)?.evidence;
    const footnote = html`<p class="small evidence">${evidence}</p>`;
    const place = opened?.kind === "row" ? kindOfRow(opened.id) : (opened ?? section.id);
    const page = html`${body}${isFirst && evidence && sheet ? footnote : nothing}
      ${sheet && !opened ? this.workspace.lenses.footnote() : nothing}`;
    return frame(aside, place, page);
  }

  #bare(): TemplateResult {
    const { workspace } = this;
    const way = workspace.hasTree
      ? workspace.link("", "Explore its tree.")
      : button("See its bytes.", () => workspace.show("Hex"), "link");
    return html`<p class="empty">This file has no named fields. ${way}</p>`;
  }

  #sectionButtons(sections: Section[], guides: Guide[], current: Section | Guide): TemplateResult {
    const item = (page: Section | Guide) => {
      const open = () => ("id" in page ? this.openSection(page.id) : this.#openGuide(page));
      return html`<button aria-current=${page === current} @click=${open}
        ><span>${page.label}</span></button>`;
    };
    const pages = [...sections, ...guides];
    return html`<nav class="sections" aria-label="Sections">${pages.map(item)}</nav>`;
  }

  #partsOf(sheet: Sheet, owner: string): { parts: Part[]; current?: Part; areCardsAbove: boolean } {
    // Among several counters, each is the way to its table.
    const counted = (sheet.counters.length > 1 ? sheet.counters : []).map((counter) =>
      tableOf(counter, sheet.tables),
    );
    const tables = sheet.tables.filter((table) => !counted.includes(table));
    const parts: Part[] = tables.map((table) => ({ label: table.label, table }));
    const most = this.workspace.isNarrow ? MOST_ABOVE_TABLE_NARROW : MOST_ABOVE_TABLE;
    const weight = weightOf(inCards(sheet, owner));
    const areCardsAbove = weight <= most && this.workspace.save.info.game !== null;
    if (!areCardsAbove && weight > 0) parts.unshift({ label: "General" });
    const chosen = this.#parts.get(kindOfRow(owner));
    const current = parts.find((part) => keyOf(part) === chosen) ?? parts[0];
    return { parts, current, areCardsAbove };
  }

  #partButtons(sheet: Sheet, owner: string, className: string): Html {
    const { parts, current } = this.#partsOf(sheet, owner);
    if (parts.length < 2) return nothing;
    const item = (part: Part) => {
      const choose = () => {
        this.#parts.set(kindOfRow(owner), keyOf(part));
        if (!isRow(owner)) this.#trail = [];
        this.workspace.session.render();
      };
      const rows = part.table && html` <span class="small">${count(part.table.count)}</span>`;
      return html`<button aria-current=${part === current} title=${part.label} @click=${choose}
        ><span>${part.table ? shortLabel(part.table, sheet.tables) : part.label}</span>${rows}</button>`;
    };
    return html`<nav class=${className} aria-label="Parts">${parts.map(item)}</nav>`;
  }

  #sheet(sheet: Sheet, owner: string, showsParts: boolean): TemplateResult {
    const { workspace } = this;
    const { parts, current, areCardsAbove } = this.#partsOf(sheet, owner);
    const table = current?.table;
    const shown = inCards(sheet, owner);
    const loose = shown === sheet || isRow(owner) ? [] : sheet.actions;
    const above = weightOf(shown) > 0 ? cards(workspace, shown, owner) : nothing;
    const isBare = weightOf(sheet) + sheet.tables.length + sheet.notes.length === 0;
    const isGeneral = workspace.save.info.game === null && !isRow(owner) && !table;
    const needsTitle = table && parts.length === 1 && table.label !== sheet.title;
    const note = (text: string) => html`<p class="notice info">${sentence(text)}</p>`;
    return html`${sheet.notes.map(note)}${isGeneral ? this.#moneyHint() : nothing}
      ${isBare ? this.#bare() : nothing}${areCardsAbove ? above : nothing}
      ${actionLine(workspace, loose)}
      ${showsParts ? this.#partButtons(sheet, owner, "chips") : nothing}
      ${needsTitle ? html`<h3>${table.label}</h3>` : nothing}
      ${table ? keyed(table.id, this.#tableView(table.id).render(table)) : nothing}
      ${table || areCardsAbove ? nothing : above}
      ${isGeneral ? workspace.understanding.footnote() : nothing}`;
  }

  #moneyHint(): TemplateResult {
    return html`<div class="notice info hint">
      <p>Looking for your money? Search for the amount that the game shows.</p>
      ${button("Search the save", () => this.workspace.startSearch())}
    </div>`;
  }

  #heading(title: string, more: unknown, decoration: Decoration = {}): TemplateResult {
    return html`<div class="heading">
      <button class="quiet back" @click=${() => this.#back()}>${icon("back")}Back</button>
      ${lensIcon(this.workspace, decoration.icon)}
      <h2>${title}</h2>${articleLink(decoration, title)}${more}
    </div>`;
  }

  /** Buttons to the rows before and after, in the order that their table shows. */
  #neighbours(id: string): Html {
    const table = id.slice(0, id.lastIndexOf("/"));
    const indexes = this.#tables.get(table)?.indexes ?? new Uint32Array();
    const line = indexes.indexOf(rowIndex(id));
    if (line < 0 || indexes.length < 2) return nothing;
    const turn = (name: "back" | "chevron", label: string, index: number | undefined) => {
      const go = () => {
        const other = id.replace(/\d+$/, `${index}`);
        this.#trail.splice(-1, 1, { kind: "row", id: other, from: "Overview" });
        this.workspace.session.render();
      };
      return iconButton(name, label, go, index === undefined);
    };
    return html`<div class="turn">
      ${turn("back", "Previous row", indexes[line - 1])}
      ${turn("chevron", "Next row", indexes[line + 1])}
    </div>`;
  }

  #row(opened: OpenedRow): TemplateResult {
    const { save } = this.workspace;
    const { id } = opened;
    const rows = save.ask("rowCount", id.slice(0, id.lastIndexOf("/")), save.moves);
    opened.rows ??= rows;
    // When rows come or go, this position may be another row's.
    const hasMoved = rows !== undefined && rows !== opened.rows;
    if (hasMoved) queueMicrotask(() => this.#trail.at(-1) === opened && this.#back());
    const sheet = hasMoved ? undefined : save.ask("rowDetails", id);
    const isStale = () => save.isMoving || rows === undefined;
    const body = sheet && keyed(id, this.#sheet(sheet, id, true));
    const title = sheet?.title || `Row ${rowIndex(id) + 1}`;
    const actions = actionLine(this.workspace, sheet?.actions ?? [], isStale);
    return html`${this.#heading(sheet ? title : "", html`${actions}${this.#neighbours(id)}`, sheet)}
      ${body ?? waiting(save.refusal("rowDetails", id))}`;
  }

  #counter({ counters, tables }: Sheet, label: string, view: CounterView): TemplateResult {
    const counter = counters.find((known) => known.label === label);
    if (!counter) return this.#heading(label, nothing);
    const { save } = this.workspace;
    const isElsewhere = counter.table !== null && !tables.some(({ id }) => id === counter.table);
    const other = isElsewhere ? save.ask("tableHead", counter.table ?? "") : undefined;
    const table = tableOf(counter, other ? [other] : tables);
    return html`${this.#heading(label, view.heading(counter))}
      ${table ? view.inTable(counter, table, this.#tableView(table.id)) : view.asLinks(counter)}`;
  }
}

/** A page starts at its top whenever `place` changes. */
function frame(aside: unknown, place: unknown, page: TemplateResult): TemplateResult {
  const sheet = html`<div class="sheet scroll" tabindex="-1">${page}</div>`;
  return html`<div class="overview">${aside}${keyed(place, sheet)}</div>`;
}

function isRow(owner: string): boolean {
  return /^[@/]/.test(owner);
}

/** The same for all rows of a table, so that going to the next survivor stays on their skills. */
function kindOfRow(id: string): string {
  return id.replace(/\/#?\d+(?=\/|$)/g, "/*");
}

function keyOf({ table }: Part): string {
  return table ? kindOfRow(table.id) : "";
}
