// The screen of an open save: its header, its tabs, and the selected node that the views share.
import { html, nothing, type TemplateResult } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import { repeat } from "lit-html/directives/repeat.js";
import type { Details } from "../../pkg/src/index.ts";
import { LensView } from "../lenses/lens-view.ts";
import { patchOffer } from "../lenses/patch-view.ts";
import type { OpenSave } from "../open-save.ts";
import type { Entry } from "../protocol.ts";
import type { Session } from "../session.ts";
import { Actions } from "./actions.ts";
import { CataloguePicker } from "./catalogue-picker.ts";
import { changes } from "./changes.ts";
import { Compare } from "./compare.ts";
import { receive } from "./dropping.ts";
import { Hex } from "./hex.ts";
import { Inspector } from "./inspector.ts";
import { MapView } from "./map.ts";
import { Overview } from "./overview.ts";
import {
  afterRender,
  button,
  gameTitle,
  type Html,
  icon,
  iconButton,
  picker,
  size,
} from "./parts.ts";
import { Problems } from "./problems.ts";
import { Saving } from "./saving.ts";
import { SearchView } from "./search.ts";
import { StandingNotes } from "./standing-notes.ts";
import { TreeView } from "./tree.ts";
import { Understanding } from "./understanding.ts";

const PLAYERS_TABS = ["Overview", "Map", "Search", "Changes", "Warnings"] as const;
const MODDERS_TABS = ["Tree", "Hex", "Compare"] as const;
export type Tab = (typeof PLAYERS_TABS)[number] | (typeof MODDERS_TABS)[number];

/** The formats that store their names, so that an overview made from the save can be read. */
const NAMED_FORMATS = ["gvas", "json", "xml", "ini", "nbt", "nbt-le", "nrbf"];
/** The tables made from a larger save take seconds to read, where its tree is there at once. */
const LARGEST_AUTOMATIC_OVERVIEW = 16 * 2 ** 20;
/** As in the style sheets. */
const NARROW_WIDTH = 700;

export class Workspace {
  tab: Tab;
  readonly firstTab: Tab;
  /** The path of the selected node. */
  selected = "";
  isNarrow = false;
  readonly overview: Overview;
  readonly map: MapView;
  readonly tree: TreeView;
  readonly actions: Actions;
  readonly picker: CataloguePicker;
  readonly understanding: Understanding;
  readonly lenses: LensView;
  readonly compare: Compare;
  readonly #views: Record<Tab, () => Html>;
  readonly #notes: StandingNotes;
  readonly #saving: Saving;
  readonly #search: SearchView;
  readonly #problems: Problems;
  #panel: HTMLElement | undefined;
  #wantsFocus: string | undefined;

  constructor(
    readonly session: Session,
    readonly save: OpenSave,
  ) {
    const { game, format, payloadBytes } = save.info;
    const isDescribed = game !== null || session.lenses.attached.size > 0;
    const hasQuickOverview =
      NAMED_FORMATS.includes(format) && payloadBytes <= LARGEST_AUTOMATIC_OVERVIEW;
    const otherwise = format === "bytes" ? "Search" : "Tree";
    this.firstTab = isDescribed || hasQuickOverview ? "Overview" : otherwise;
    this.tab = this.firstTab;
    this.overview = new Overview(this);
    this.map = new MapView(this);
    this.tree = new TreeView(this);
    this.actions = new Actions(this);
    this.picker = new CataloguePicker(this);
    this.lenses = new LensView(this);
    this.understanding = new Understanding(this);
    this.#notes = new StandingNotes(this);
    this.#saving = new Saving(this);
    this.#search = new SearchView(this);
    this.#problems = new Problems(this);
    const inspector = new Inspector(this);
    const hex = new Hex(this);
    this.compare = new Compare(this);
    const beside = (side: Html) => html`<div class="explore">${this.tree.render()}${side}</div>`;
    this.#views = {
      Overview: () => this.overview.render(),
      Map: () => this.map.render(),
      Search: () => this.#search.render(),
      Changes: () => changes(this),
      Warnings: () => this.#problems.render(),
      Tree: () => beside(inspector.render()),
      Hex: () => (this.hasTree ? beside(hex.render()) : hex.render()),
      Compare: () => this.compare.render(),
    };
  }

  dispose(): void {
    this.#search.dispose();
    this.#problems.dispose();
  }

  /** Whether a box shows a value that was refused, which the user may take for the stored one. */
  get showsRefusedValue(): boolean {
    return Boolean(this.#panel?.querySelector(":is(input, textarea)[aria-invalid=true]"));
  }

  /** Plain bytes have none, unless a lens lays them out. */
  get hasTree(): boolean {
    return this.save.info.format !== "bytes" || Boolean(this.save.ask("row", "")?.count);
  }

  get details(): Details | undefined {
    return this.save.ask("details", this.selected);
  }

  show(tab: Tab): void {
    // A refused value goes with its box, which will show the stored one when it is drawn again.
    for (const [key, { tone }] of this.session.feedback) {
      if (tone === "error" && tab !== this.tab) this.session.feedback.delete(key);
    }
    this.tab = tab;
    this.#wantsFocus = undefined;
    this.session.render();
  }

  receive(entries: Entry[], isDropped: boolean): Promise<boolean> {
    return receive(this, entries, isDropped);
  }

  /** Moves the focus to an element once it has been rendered. */
  focus(selector: string): void {
    this.#wantsFocus = selector;
    this.session.render();
  }

  download(): void {
    this.#saving.start();
  }

  startSearch(): void {
    this.show("Search");
    this.focus("input[type=search]");
  }

  async showInTree(path: string, { focus = true } = {}): Promise<void> {
    this.show("Tree");
    await this.tree.reveal(path, (error) =>
      this.session.report("That place is not in this save", error),
    );
    if (focus && this.tab === "Tree") this.focus(".rows");
  }

  /** A link to a node. */
  link(path: string, label: unknown = path || "/"): TemplateResult {
    return html`<button class="link" @click=${() => this.showInTree(path)}>${label}</button>`;
  }

  onKey(event: KeyboardEvent): void {
    const target = event.target as HTMLInputElement;
    const isText = target.matches("textarea, input:not([type=checkbox])");
    // While something is being typed, undo belongs to the text.
    const isTyping = isText && target.value !== target.dataset.shown;
    const control = event.ctrlKey || event.metaKey ? "Ctrl+" : "";
    const chord = `${control}${event.shiftKey ? "Shift+" : ""}${event.key.toLowerCase()}`;
    const undo = (name: "undo" | "redo") =>
      isTyping ? undefined : () => this.session.edit({ name, args: [] });
    const find = () => this.startSearch();
    const save = () => {
      target.blur();
      this.download();
    };
    const actions: Record<string, (() => unknown) | undefined> = {
      "Ctrl+z": undo("undo"),
      "Ctrl+y": undo("redo"),
      "Ctrl+Shift+z": undo("redo"),
      "Ctrl+s": this.session.canEdit ? save : undefined,
      "Ctrl+f": find,
      "/": isText ? undefined : find,
    };
    const action = actions[chord];
    if (!action || event.altKey || target.closest("dialog")) return;
    event.preventDefault();
    action();
  }

  readonly #afterRender = (panel: HTMLElement): void => {
    this.#panel = panel;
    const isNarrow = panel.clientWidth <= NARROW_WIDTH;
    if (panel.isConnected && isNarrow !== this.isNarrow) {
      this.isNarrow = isNarrow;
      this.session.render();
    }
    const wanted = this.#wantsFocus && panel.querySelector<HTMLElement>(this.#wantsFocus);
    if (!wanted) return;
    this.#wantsFocus = undefined;
    wanted.focus();
  };

  /** What is rendered late must not take the focus from a user who has gone on. */
  readonly #keepFocus = {
    capture: true,
    handleEvent: () => {
      this.#wantsFocus = undefined;
    },
  };

  render(notice: Html): TemplateResult {
    return html`${this.#header()}${this.#tabs()}${notice}${this.lenses.notes()}
      ${this.#notes.render()}${patchOffer(this)}
      <div class="panel" id="panel" role="tabpanel" aria-label=${this.tab}
        ${afterRender(this.#afterRender)}
        @pointerdown=${this.#keepFocus} @focusin=${this.#keepFocus}>
        ${keyed(this.tab, this.#views[this.tab]())}
      </div>
      ${this.actions.render()}${this.picker.render()}
      ${this.lenses.render()}${this.#saving.render()}`;
  }

  #header(): TemplateResult {
    const { session, save } = this;
    const { info } = save;
    const editing = html`
      ${iconButton("undo", "Undo", () => session.edit({ name: "undo", args: [] }), !info.canUndo)}
      ${iconButton("redo", "Redo", () => session.edit({ name: "redo", args: [] }), !info.canRedo)}
      <button class="primary" @click=${() => this.download()}
        >${icon("download")}<span>Download</span></button>`;
    const kept = session.keeper.holds(save.copy.set) ? ", and kept in this browser" : "";
    const unsaved = html` · <b class="unsaved">edited</b><span class="wide-only">${kept}</span>`;
    const edited = save.copy.hasUnsavedEdits ? unsaved : nothing;
    const title = this.lenses.title ?? gameTitle(info);
    const take = (entries: Entry[]) => session.opener.take(entries);
    return html`<div class="bar">
      <button class="quiet square home" title="Close this save" aria-label="Close this save"
        @click=${() => session.close()}>${icon("lens")}</button>
      <div class="title">
        <h2>${save.copy.title}</h2>
        <span class="small">${title} · ${size(save.fileBytes)}${edited}</span>
      </div>
      <div class="buttons">
        ${session.library?.hasList ? button("Files", session.showLibrary, "quiet") : nothing}
        ${picker("Open", take, { className: "quiet", multiple: true })}
        ${session.keeper.isUsable ? button("Your saves", session.showKeptSaves, "quiet wide-only") : nothing}
        ${button("Export", () => this.#saving.showExports(), "quiet")}
        ${session.canEdit ? editing : nothing}
      </div>
    </div>`;
  }

  #tabs(): TemplateResult {
    const { info } = this.save;
    const counts: Partial<Record<Tab, number>> = {
      Changes: info.edited ? this.save.ask("stepCount") : 0,
      Warnings: this.#problems.warningCount,
    };
    const isOffered: Partial<Record<Tab, boolean>> = {
      Overview: this.firstTab === "Overview" || info.readOnly === null,
      Map: info.hasMap,
      Changes: this.session.canEdit,
    };
    const tabs = [...PLAYERS_TABS, ...MODDERS_TABS].filter((tab) => isOffered[tab] ?? true);
    const onKey = (event: KeyboardEvent) => {
      const at = tabs.indexOf(this.tab);
      const to = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      const next = (event.currentTarget as Element).querySelectorAll("button")[
        (to + tabs.length) % tabs.length
      ];
      next?.focus();
      next?.click();
    };
    const control = (tab: Tab) => html`<button role="tab" aria-controls="panel"
      class=${tab === MODDERS_TABS[0] ? "apart" : ""} aria-selected=${tab === this.tab}
      tabindex=${tab === this.tab ? 0 : -1} @click=${() => this.show(tab)}>
      ${tab}${counts[tab] ? html`<span class="badge">${counts[tab]}</span>` : nothing}
    </button>`;
    return html`<div class="tabs" role="tablist" aria-label="Views" @keydown=${onKey}>
      ${repeat(tabs, (tab) => tab, control)}
    </div>`;
  }
}
