// The virtual tree: only the lines in sight are asked for and drawn.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Row } from "../../pkg/src/index.ts";
import type { TreeOptions } from "../questions/listing.ts";
import { feedbackOn, isSettable } from "./controls.ts";
import { valueText } from "./editors.ts";
import { Branch, countOf, lineOf, type Slot, type Source } from "./outline.ts";
import { afterRender, chip, count, type Html, icon, searchBox, typeOf } from "./parts.ts";
import { valueBox } from "./tree-box.ts";
import { eachLine, Viewport } from "./viewport.ts";
import type { Workspace } from "./workspace.ts";

const LINE_HEIGHT = 28;
const PAGE = 100;
const TYPING_PAUSE_MS = 250;

export class TreeView {
  #root = new Branch("", 0, false);
  #options: TreeOptions = { filter: "", isSorted: false };
  #typed = "";
  #typingTimer: ReturnType<typeof setTimeout> | undefined;
  /** What the open branches were last brought up to date with. */
  #synced = { revision: -1, moves: -1, named: 0, options: this.#options };
  #refreshing: Promise<unknown> = Promise.resolve();
  #turns: Promise<unknown> = Promise.resolve();
  /** The line that the keyboard is on, or -1. */
  #cursor = -1;
  #editing: string | undefined;
  readonly #viewport: Viewport;

  constructor(private readonly workspace: Workspace) {
    this.#viewport = new Viewport(workspace.session.render);
  }

  get #source(): Source {
    const { save } = this.workspace;
    const options = this.#options;
    return {
      row: (path) => save.read("row", path).catch(() => undefined),
      listing: (path) => save.read("listing", path, options).catch(() => null),
    };
  }

  /** Opens the way to a node, and gives its line. It has none if the filter hides it. */
  async #openTo(trail: Row[]): Promise<number | undefined> {
    const slots: Slot[] = [];
    let branch = this.#root;
    for (const step of trail) {
      const way = branch.openTo(step.index);
      const last = way.at(-1);
      if (!last) return undefined;
      slots.push(...way);
      if (step === trail.at(-1)) break;
      branch = last.branch.open.get(last.slot) ?? (await Branch.of(step, this.#source));
      last.branch.open.set(last.slot, branch);
    }
    return lineOf(slots);
  }

  /** Selects a node, and opens the way to it. */
  async reveal(path: string, onFailure: (error: unknown) => void = () => {}): Promise<void> {
    const details = await this.workspace.save.read("details", path).catch(onFailure);
    if (!details) return;
    await this.#sync();
    let line = await this.#openTo(details.trail);
    if (line === undefined) {
      this.#typed = "";
      this.#options = { ...this.#options, filter: "" };
      await this.#sync();
      line = await this.#openTo(details.trail);
    }
    this.#cursor = line ?? -1;
    this.workspace.selected = details.row.path;
    this.#viewport.show(Math.max(0, this.#cursor));
  }

  /** Lists the tree in another way, and opens the way to what a new filter finds. */
  #arrange(options: TreeOptions): void {
    const { save } = this.workspace;
    this.#options = options;
    this.#cursor = -1;
    this.#inTurn(async () => {
      const found = options.filter ? (await save.read("filterTree", options.filter)).first : [];
      const details = await Promise.all(found.map((path) => save.read("details", path)));
      for (const { trail } of details) {
        if (this.#options === options) await this.#openTo(trail);
      }
      this.#viewport.show(0);
    });
  }

  #follow(): void {
    const { selected, session } = this.workspace;
    if (selected !== "") this.reveal(selected).then(session.render);
  }

  /** Brings the open branches up to date with the save. */
  #sync(): Promise<unknown> {
    const { save, session } = this.workspace;
    const [before, options] = [this.#synced, this.#options];
    if (before.revision === save.revision && before.options === options) return this.#refreshing;
    const [named] = save.info.named ?? [0];
    this.#synced = { revision: save.revision, moves: save.moves, named, options };
    // Listing thousands of names takes a while, and setting a value changes none of them.
    const keepsOrder = before.moves === save.moves && before.options === options;
    const source = this.#source;
    this.#refreshing = this.#refreshing.then(async () => {
      const root = await source.row("");
      if (!root) return;
      this.#root = await this.#root.refreshed(root, source, keepsOrder);
      if (!(await source.row(this.workspace.selected))) this.#moveTo(this.#cursor);
      session.render();
    });
    // A name list regroups the lines, so the selected node must be found again.
    if (named !== before.named && before.revision >= 0) this.#refreshing.then(() => this.#follow());
    return this.#refreshing;
  }

  #rowAt({ branch, slot }: Slot): Row | undefined {
    const { save } = this.workspace;
    const index = branch.childAt(slot);
    if (index === undefined) return undefined;
    if (!branch.listed) {
      return save.ask("branch", branch.path, index - (index % PAGE), PAGE)?.[index % PAGE];
    }
    const first = slot - (slot % PAGE);
    const page = branch.listed.slice(first, first + PAGE).filter((at) => typeof at === "number");
    return save.ask("childrenAt", branch.path, page)?.find((row) => row.index === index);
  }

  /** The row of a slot as it is now. Keys may come faster than pages of rows. */
  async #fetchRow({ branch, slot }: Slot): Promise<Row | undefined> {
    const index = branch.childAt(slot);
    if (index === undefined) return undefined;
    const rows = await this.workspace.save.read("branch", branch.path, index, 1).catch(() => []);
    return rows[0];
  }

  #slotAt(line: number): Slot {
    return this.#root.locate(line).at(-1) as Slot;
  }

  async #moveTo(line: number): Promise<void> {
    this.#cursor = Math.max(0, Math.min(line, this.#root.lines - 1));
    this.#viewport.show(this.#cursor);
    const slot = this.#slotAt(this.#cursor);
    this.workspace.selected = (await this.#fetchRow(slot))?.path ?? slot.branch.path;
    this.workspace.session.render();
  }

  async #toggle(place: Slot): Promise<void> {
    const { branch, slot } = place;
    if (!branch.open.delete(slot)) {
      const row = await this.#fetchRow(place);
      const inner = row && countOf(row) ? await Branch.of(row, this.#source) : branch.part(slot);
      if (inner) branch.open.set(slot, inner);
    }
    this.workspace.session.render();
  }

  /** Edits a value in place, or opens a node that has none. */
  async #activate(place: Slot): Promise<void> {
    const { session } = this.workspace;
    const row = await this.#fetchRow(place);
    if (!row || row.value === null || !isSettable(row) || !session.canEdit)
      return this.#toggle(place);
    if (row.kind === "bool") {
      await session.edit({ name: "set", args: [row.path, !row.value] });
      return;
    }
    // A one-line box would drop line breaks.
    if (/[\r\n]/.test(`${row.value}`)) return this.workspace.focus("textarea");
    this.#editing = row.path;
    this.workspace.focus(".line input");
  }

  async #act(name: "remove" | "duplicate"): Promise<void> {
    const row = await this.#fetchRow(this.#slotAt(this.#cursor));
    if (row) await this.workspace.session.edit({ name, args: [row.path] });
  }

  /** Runs what the user asks for in order, each once the tree has caught up with earlier edits. */
  #inTurn(action: () => unknown): void {
    this.#turns = this.#turns
      .then(() => this.#sync())
      .then(action)
      .catch(() => {});
  }

  #onKey(event: KeyboardEvent): void {
    const { page } = this.#viewport;
    const here = () => this.#slotAt(Math.max(0, this.#cursor));
    const isOpen = () => here().branch.open.has(here().slot);
    const copy = async () =>
      navigator.clipboard.writeText(await valueText(this.workspace, this.workspace.selected));
    const actions: Record<string, () => unknown> = {
      ArrowDown: () => this.#moveTo(this.#cursor + 1),
      ArrowUp: () => this.#moveTo(this.#cursor - 1),
      PageDown: () => this.#moveTo(this.#cursor + page),
      PageUp: () => this.#moveTo(this.#cursor - page),
      Home: () => this.#moveTo(0),
      End: () => this.#moveTo(this.#root.lines),
      ArrowRight: () => (isOpen() ? this.#moveTo(this.#cursor + 1) : this.#toggle(here())),
      ArrowLeft: () => {
        const above = this.#root.locate(this.#cursor).slice(0, -1);
        return isOpen() ? this.#toggle(here()) : above.length > 0 && this.#moveTo(lineOf(above));
      },
      Enter: () => this.#activate(here()),
      F2: () => this.#activate(here()),
      " ": () => this.#activate(here()),
      Delete: () => this.#act("remove"),
      "Ctrl+d": () => this.#act("duplicate"),
      "Ctrl+c": copy,
    };
    const action = actions[`${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.key}`];
    if (!action || event.altKey || event.target !== event.currentTarget) return;
    event.preventDefault();
    this.#inTurn(action);
  }

  #tools(): TemplateResult {
    const { save, details } = this.workspace;
    const { filter, isSorted } = this.#options;
    const typed = (text: string) => {
      this.#typed = text;
      clearTimeout(this.#typingTimer);
      const apply = () => this.#arrange({ ...this.#options, filter: text.trim() });
      this.#typingTimer = setTimeout(apply, TYPING_PAUSE_MS);
      this.workspace.session.render();
    };
    const sort = () => this.#arrange({ filter, isSorted: !isSorted });
    const crumb = (path: string, label: string) =>
      html`<button class="link" @click=${() => this.reveal(path)}>${label}</button>`;
    const showEnd = (crumbs: HTMLElement) => crumbs.scrollTo(crumbs.scrollWidth, 0);
    const found = filter ? save.ask("filterTree", filter) : undefined;
    const more = found?.isComplete ? "" : " so far. Search looks through all of the save";
    const status = html`<p class="small found" role="status">
      ${count(found?.count ?? 0, "name")} found${more}
    </p>`;
    return html`<div class="tree-tools">
        <div class="crumbs" role="group" aria-label="Path of the selected node"
          ${afterRender(showEnd)}>
          ${crumb("", "Save")}
          ${details?.trail.map(({ path, label }) => html`${icon("chevron")}${crumb(path, label)}`)}
        </div>
        ${searchBox("Filter by name", this.#typed, typed)}
        <div class="segments">${chip("Sort by name", isSorted, sort)}</div>
      </div>
      ${found ? status : nothing}`;
  }

  render(): TemplateResult {
    this.#sync();
    const viewport = this.#viewport;
    const total = this.#root.lines;
    const lines = viewport.lines(total, LINE_HEIGHT);
    const active = lines.includes(this.#cursor) ? `line-${this.#cursor}` : nothing;
    if (!this.workspace.hasTree) {
      return html`<p class="empty">
        Plain bytes have no tree. Search finds numbers and text in them, and Hex shows them all.
      </p>`;
    }
    return html`<div class="tree">
      ${this.#tools()}
      <div class="rows" role="tree" aria-label="Contents of the save" tabindex="0"
        aria-activedescendant=${active} ${afterRender(viewport.measure)}
        @scroll=${viewport.onScroll} @keydown=${(event: KeyboardEvent) => this.#onKey(event)}>
        <div role="presentation" .style=${`height: ${total * LINE_HEIGHT}px`}>
          ${eachLine(lines, (line) => this.#line(line))}
        </div>
      </div>
      ${this.#editing ? feedbackOn(this.workspace, this.#editing) : nothing}
    </div>`;
  }

  #onClick(event: MouseEvent, line: number, hasValue: boolean, hasChildren: boolean): void {
    const target = event.target as Element;
    if (target.matches("input")) return;
    const isOnValue = target.matches(".value") && hasValue;
    const isSecondClick = event.detail > 1;
    this.#inTurn(async () => {
      const wasSelected = line === this.#cursor;
      await this.#moveTo(line);
      const place = this.#slotAt(this.#cursor);
      if (isOnValue && wasSelected) await this.#activate(place);
      else if (!isOnValue && hasChildren && !isSecondClick) await this.#toggle(place);
    });
  }

  #value(row: Row | undefined, part: Branch | undefined): Html {
    if (row && row.path === this.#editing) {
      const stop = (takesFocus: boolean) => {
        if (this.#editing !== row.path) return;
        this.#editing = undefined;
        if (takesFocus) this.#viewport.focus();
        this.workspace.session.render();
      };
      return valueBox(this.workspace, row, { isOpen: () => this.#editing === row.path, stop });
    }
    let text = row?.value === "" ? "“”" : row?.preview;
    if (part?.group) text = count(part.count, "value");
    return html`<span class="value ${row?.kind ?? ""}">${text}</span>`;
  }

  #line(line: number): TemplateResult {
    const trail = this.#root.locate(line);
    const place = trail.at(-1) as Slot;
    const { branch, slot } = place;
    const row = this.#rowAt(place);
    const part = branch.part(slot);
    const hasChildren = part !== undefined || countOf(row) > 0;
    let name = row?.label.slice(branch.group?.prefix.length) ?? "…";
    if (part)
      name = part.group?.label ?? `${count(part.start)} … ${count(part.start + part.count - 1)}`;
    const hasValue = row !== undefined && row.value !== null;
    return html`<div class="line" id="line-${line}" role="treeitem" aria-level=${trail.length}
      aria-posinset=${slot + 1} aria-setsize=${branch.slots} aria-selected=${line === this.#cursor}
      aria-expanded=${hasChildren ? branch.open.has(slot) : nothing}
      data-path=${row?.path ?? nothing}
      .style=${`top: ${line * LINE_HEIGHT}px; --depth: ${trail.length - 1}`}
      @click=${(event: MouseEvent) => this.#onClick(event, line, hasValue, hasChildren)}>
      <span class="key ${branch.isArray ? "index" : ""}"
        >${icon("chevron")}<span>${name}</span></span>
      ${this.#value(row, part)}${row ? typeOf(row) : nothing}
    </div>`;
  }
}
