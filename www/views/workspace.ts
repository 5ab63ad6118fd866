// An open save: its header, its tabs, and the selected node that the views share.
import { html, nothing, type TemplateResult } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import { repeat } from "lit-html/directives/repeat.js";
import type { Details } from "../../pkg/src/index.ts";
import type { OpenSave } from "../open-save.ts";
import type { Entry } from "../protocol.ts";
import type { Session } from "../session.ts";
import { changes } from "./changes.ts";
import { Compare } from "./compare.ts";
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
import { Saving } from "./saving.ts";
import { Problems, SearchView } from "./search.ts";
import { standingNotes } from "./standing-notes.ts";
import { TreeView } from "./tree.ts";

type Tab = "Overview" | "Map" | "Tree" | "Hex" | "Search" | "Changes" | "Compare" | "Warnings";

export class Workspace {
  tab: Tab;
  /** The path of the selected node. */
  selected = "";
  readonly tree: TreeView;
  readonly #views: Record<Tab, () => Html>;
  readonly #saving: Saving;
  readonly #search: SearchView;
  readonly #problems: Problems;
  #wantsFocus: string | undefined;

  constructor(
    readonly session: Session,
    readonly save: OpenSave,
  ) {
    this.tab = save.info.game ? "Overview" : "Tree";
    this.tree = new TreeView(this);
    this.#saving = new Saving(this);
    this.#search = new SearchView(this);
    this.#problems = new Problems(this);
    const [overview, map, inspector, hex, compare] = [
      new Overview(this),
      new MapView(this),
      new Inspector(this),
      new Hex(this),
      new Compare(this),
    ];
    const beside = (side: Html) => html`<div class="explore">${this.tree.render()}${side}</div>`;
    this.#views = {
      Overview: () => overview.render(),
      Map: () => map.render(),
      Tree: () => beside(inspector.render()),
      Hex: () => beside(hex.render()),
      Search: () => this.#search.render(),
      Changes: () => changes(this),
      Compare: () => compare.render(),
      Warnings: () => this.#problems.render(),
    };
  }

  dispose(): void {
    this.#search.dispose();
    this.#problems.dispose();
  }

  get details(): Details | undefined {
    return this.save.ask("details", this.selected);
  }

  show(tab: Tab): void {
    [this.tab, this.#wantsFocus] = [tab, undefined];
    this.session.render();
  }

  /** Moves the focus to an element once it has been rendered. */
  focus(selector: string): void {
    this.#wantsFocus = selector;
    this.session.render();
  }

  async showInTree(path: string, { focus = true } = {}): Promise<void> {
    this.show("Tree");
    await this.tree.reveal(path, (error) =>
      this.session.report("That place is not in this save", error),
    );
    if (focus && this.tab === "Tree") this.focus(".rows");
  }

  /** A link to a node. */
  link(path: string, label = path || "/"): TemplateResult {
    return html`<button class="link" @click=${() => this.showInTree(path)}>${label}</button>`;
  }

  onKey(event: KeyboardEvent): void {
    const target = event.target as HTMLInputElement;
    const isText = target.matches("textarea, input:not([type=checkbox])");
    // While something is being typed, undo belongs to the text.
    const isTyping = isText && target.value !== target.dataset.shown;
    const chord = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.shiftKey ? "Shift+" : ""}${event.key.toLowerCase()}`;
    const undo = (name: "undo" | "redo") =>
      isTyping ? undefined : () => this.session.edit({ name, args: [] });
    const find = () => {
      this.show("Search");
      this.focus("input[type=search]");
    };
    const save = () => {
      target.blur();
      this.#saving.start();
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

  render(notice: Html): TemplateResult {
    const giveFocus = (panel: HTMLElement) => {
      const wanted = this.#wantsFocus && panel.querySelector<HTMLElement>(this.#wantsFocus);
      if (!wanted) return;
      this.#wantsFocus = undefined;
      wanted.focus();
    };
    return html`${this.#header()}${this.#tabs()}${notice}${standingNotes(this)}
      <div class="panel" id="panel" role="tabpanel" aria-label=${this.tab} ${afterRender(giveFocus)}>${keyed(this.tab, this.#views[this.tab]())}</div>
      ${this.#saving.render()}`;
  }

  #header(): TemplateResult {
    const { session, save } = this;
    const { info } = save;
    const showLibrary = () => {
      session.isShowingLibrary = true;
      session.render();
    };
    const editing = html`
      ${iconButton("undo", "Undo", () => session.edit({ name: "undo", args: [] }), !info.canUndo)}
      ${iconButton("redo", "Redo", () => session.edit({ name: "redo", args: [] }), !info.canRedo)}
      <button class="primary" @click=${() => this.#saving.start()}>${icon("download")}Download</button>`;
    return html`<div class="bar">
      <button class="quiet square home" title="Close this save" aria-label="Close this save" @click=${() => session.close()}>${icon("lens")}</button>
      <div class="title">
        <h2>${save.name}</h2>
        <span class="small">${gameTitle(info)} · ${size(info.payloadBytes)}${save.hasUnsavedEdits ? html` · <b class="unsaved">edited</b>` : nothing}</span>
      </div>
      <div class="buttons">
        ${session.library && session.library.saves.length > 1 ? button("Files", showLibrary, "quiet") : nothing}
        ${picker("Open", (entries: Entry[]) => session.take(entries), { className: "quiet", multiple: true })}
        ${button("Export", () => this.#saving.showExports(), "quiet")}
        ${session.canEdit ? editing : nothing}
      </div>
    </div>`;
  }

  #tabs(): TemplateResult {
    const { info } = this.save;
    const counts: Partial<Record<Tab, number>> = {
      Changes: info.edited ? this.save.ask("changes")?.length : 0,
      Warnings: info.warnings.length,
    };
    const isOffered: Partial<Record<Tab, boolean>> = {
      Overview: info.game !== null,
      Map: info.hasMap,
      Changes: this.session.canEdit,
    };
    const tabs = (Object.keys(this.#views) as Tab[]).filter((tab) => isOffered[tab] ?? true);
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
    const control = (tab: Tab) => html`
      <button role="tab" aria-controls="panel" aria-selected=${tab === this.tab} tabindex=${tab === this.tab ? 0 : -1} @click=${() => this.show(tab)}>
        ${tab}${counts[tab] ? html`<span class="badge">${counts[tab]}</span>` : nothing}
      </button>`;
    return html`<div class="tabs" role="tablist" aria-label="Views" @keydown=${onKey}>${repeat(tabs, (tab) => tab, control)}</div>`;
  }
}
