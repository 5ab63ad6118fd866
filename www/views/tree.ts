// The virtual tree: only the lines in sight are asked for and drawn.
import { html, nothing, type TemplateResult } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import type { Row } from "../../pkg/src/index.ts";
import { commit } from "./controls.ts";
import { valueText } from "./editors.ts";
import { Branch, lineOf, type Slot } from "./outline.ts";
import { afterRender, count, type Html, icon, remark } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const LINE_HEIGHT = 28;
const PAGE = 100;
const SPARE_LINES = 6;

export class TreeView {
  #root = new Branch("", 0, false);
  #revision = -1;
  #refreshing: Promise<unknown> = Promise.resolve();
  #turns: Promise<unknown> = Promise.resolve();
  /** The line that the keyboard is on, or -1. */
  #cursor = -1;
  #editing: string | undefined;
  #scrollTop = 0;
  #height = 900;
  #mustShowCursor = false;
  #scroller: HTMLElement | undefined;

  constructor(private readonly workspace: Workspace) {}

  /** Selects a node, and opens the way to it. */
  async reveal(path: string, onFailure: (error: unknown) => void = () => {}): Promise<void> {
    const details = await this.workspace.save.read("details", path).catch(onFailure);
    if (!details) return;
    const { trail, row } = details;
    await this.#sync();
    const slots: Slot[] = [];
    let branch = this.#root;
    for (const step of trail) {
      slots.push(...branch.openTo(step.index));
      const { branch: parent, slot } = slots.at(-1) as Slot;
      if (step.path === row.path) break;
      branch = parent.open.get(slot) ?? Branch.of(step);
      parent.open.set(slot, branch);
    }
    [this.#cursor, this.#mustShowCursor, this.workspace.selected] = [lineOf(slots), true, row.path];
    this.workspace.session.render();
  }

  /** Brings the open branches up to date with the save. */
  #sync(): Promise<unknown> {
    const { save, session } = this.workspace;
    if (this.#revision === save.revision) return this.#refreshing;
    this.#revision = save.revision;
    const lookUp = (path: string) => save.read("row", path).catch(() => undefined);
    this.#refreshing = this.#refreshing.then(async () => {
      const root = await lookUp("");
      if (!root) return;
      this.#root = await this.#root.refreshed(root, lookUp);
      if (!(await lookUp(this.workspace.selected))) this.#moveTo(this.#cursor);
      session.render();
    });
    return this.#refreshing;
  }

  #rowAt({ branch, slot }: Slot): Row | undefined {
    const index = branch.start + slot;
    return branch.step > 1
      ? undefined
      : this.workspace.save.ask("children", branch.path, index - (index % PAGE), PAGE)?.[
          index % PAGE
        ];
  }

  /** The row of a slot as it is now. Keys may come faster than pages of rows. */
  async #fetchRow({ branch, slot }: Slot): Promise<Row | undefined> {
    if (branch.step > 1) return undefined;
    return (
      await this.workspace.save
        .read("children", branch.path, branch.start + slot, 1)
        .catch(() => [])
    )[0];
  }

  #slotAt(line: number): Slot {
    return this.#root.locate(line).at(-1) as Slot;
  }

  async #moveTo(line: number): Promise<void> {
    this.#cursor = Math.max(0, Math.min(line, this.#root.lines - 1));
    this.#mustShowCursor = true;
    this.workspace.session.render();
    const slot = this.#slotAt(this.#cursor);
    this.workspace.selected = (await this.#fetchRow(slot))?.path ?? slot.branch.path;
    this.workspace.session.render();
  }

  async #toggle(place: Slot): Promise<void> {
    const { branch, slot } = place;
    if (!branch.open.delete(slot)) {
      const row = await this.#fetchRow(place);
      if (branch.step > 1) branch.open.set(slot, branch.range(slot));
      else if (row?.count) branch.open.set(slot, Branch.of(row));
    }
    this.workspace.session.render();
  }

  /** Edits a value in place, or opens a node that has none. */
  async #activate(place: Slot): Promise<void> {
    const { session } = this.workspace;
    const row = await this.#fetchRow(place);
    if (!row || row.value === null || row.computed || !session.canEdit) return this.#toggle(place);
    if (row.kind === "bool")
      return void (await session.edit({ name: "set", args: [row.path, !row.value] }));
    // A one-line box would drop line breaks.
    if (/[\r\n]/.test(`${row.value}`)) return this.workspace.focus("textarea");
    this.#editing = row.path;
    this.workspace.focus(".line input");
  }

  async #act(name: "remove" | "duplicate"): Promise<void> {
    const row = await this.#fetchRow(this.#slotAt(this.#cursor));
    if (row) await this.workspace.session.edit({ name, args: [row.path] });
  }

  /** Runs what the user asks for in order, each on a tree that has caught up with the edits before it. */
  #inTurn(action: () => unknown): void {
    this.#turns = this.#turns
      .then(() => this.#sync())
      .then(action)
      .catch(() => {});
  }

  #onKey(event: KeyboardEvent): void {
    const page = Math.floor(this.#height / LINE_HEIGHT) - 1;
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

  readonly #measure = (scroller: HTMLElement): void => {
    const top = this.#cursor * LINE_HEIGHT;
    if (scroller !== this.#scroller) scroller.scrollTop = this.#scrollTop;
    this.#scroller = scroller;
    if (this.#mustShowCursor) {
      const [least, most] = [top + LINE_HEIGHT - scroller.clientHeight, top];
      const isFar =
        scroller.scrollTop < least - LINE_HEIGHT || scroller.scrollTop > most + LINE_HEIGHT;
      scroller.scrollTop = isFar
        ? (least + most) / 2
        : Math.max(least, Math.min(scroller.scrollTop, most));
      this.#mustShowCursor = false;
    }
    if (scroller.scrollTop === this.#scrollTop && scroller.clientHeight === this.#height) return;
    [this.#scrollTop, this.#height] = [scroller.scrollTop, scroller.clientHeight];
    this.workspace.session.render();
  };

  render(): TemplateResult {
    this.#sync();
    const total = this.#root.lines;
    const first = Math.max(0, Math.floor(this.#scrollTop / LINE_HEIGHT) - SPARE_LINES);
    const end = Math.min(total, first + Math.ceil(this.#height / LINE_HEIGHT) + 2 * SPARE_LINES);
    const lines = Array.from({ length: Math.max(0, end - first) }, (_, offset) => first + offset);
    const { workspace } = this;
    const crumb = (path: string, label: string) =>
      html`<button class="link" @click=${() => this.reveal(path)}>${label}</button>`;
    return html`<div class="tree">
      <div class="crumbs" role="group" aria-label="Path of the selected node" ${afterRender((crumbs: HTMLElement) => crumbs.scrollTo(1e6, 0))}>
        ${crumb("", "Save")}${workspace.details?.trail.map(({ path, label }) => html`${icon("chevron")}${crumb(path, label)}`)}
      </div>
      <div class="rows" role="tree" aria-label="Contents of the save" tabindex="0" aria-activedescendant=${lines.includes(this.#cursor) ? `line-${this.#cursor}` : nothing}
        ${afterRender(this.#measure)} @scroll=${(event: Event) => this.#measure(event.target as HTMLElement)} @keydown=${(event: KeyboardEvent) => this.#onKey(event)}>
        <div role="presentation" .style=${`height: ${total * LINE_HEIGHT}px`}>${repeat(
          lines,
          (line) => line,
          (line) => this.#line(line),
        )}</div>
      </div>
      ${this.#editing ? remark(workspace.session.feedback.get(this.#editing)) : nothing}
    </div>`;
  }

  #line(line: number): TemplateResult {
    const trail = this.#root.locate(line);
    const place = trail.at(-1) as Slot;
    const { branch, slot } = place;
    const [row, range] = [this.#rowAt(place), branch.step > 1 ? branch.range(slot) : undefined];
    const hasChildren = range !== undefined || !!row?.count;
    const name = range
      ? `${count(range.start)} … ${count(range.start + range.count - 1)}`
      : row?.label;
    const clicked = (event: MouseEvent) => {
      const target = event.target as Element;
      if (target.matches("input")) return;
      const isOnValue = target.matches(".value") && row?.value !== null;
      this.#inTurn(async () => {
        const wasSelected = line === this.#cursor;
        await this.#moveTo(line);
        if (isOnValue && wasSelected) await this.#activate(this.#slotAt(this.#cursor));
        else if (!isOnValue && hasChildren && event.detail < 2)
          await this.#toggle(this.#slotAt(this.#cursor));
      });
    };
    return html`<div class="line" id="line-${line}" role="treeitem" aria-level=${trail.length} aria-posinset=${slot + 1} aria-setsize=${branch.slots}
      aria-selected=${line === this.#cursor} aria-expanded=${hasChildren ? branch.open.has(slot) : nothing} data-path=${row?.path ?? nothing}
      .style=${`top: ${line * LINE_HEIGHT}px; --depth: ${trail.length - 1}`} @click=${clicked}>
      <span class="key ${row && !branch.isArray ? "" : "index"}">${icon("chevron")}<span>${name ?? "…"}</span></span>
      ${row && row.path === this.#editing ? this.#input(row) : html`<span class="value ${row?.kind ?? ""}">${row?.value === "" ? "“”" : row?.preview}</span>`}
      <span class="type">${row?.type}</span>
    </div>`;
  }

  #input(row: Row): Html {
    const { workspace } = this;
    const stop = () => {
      this.#editing = undefined;
      workspace.session.feedback.delete(row.path);
      workspace.session.render();
    };
    const save = async (input: HTMLInputElement) =>
      input.value === `${row.value}` ||
      commit(workspace, row.path, input.value, row.kind !== "integer" && row.kind !== "float");
    const onKey = async (event: KeyboardEvent) => {
      if (
        event.key !== "Escape" &&
        !(event.key === "Enter" && (await save(event.target as HTMLInputElement)))
      )
        return;
      const warning = event.key === "Enter" && workspace.session.feedback.get(row.path);
      if (warning) workspace.session.tell(warning);
      stop();
      this.#scroller?.focus();
    };
    const onBlur = async (event: Event) =>
      this.#editing === row.path &&
      (await save(event.target as HTMLInputElement)) &&
      this.#editing === row.path &&
      stop();
    return html`<input aria-label="Value of ${row.label}" spellcheck="false" autocomplete="off" .value=${`${row.value}`}
      aria-invalid=${workspace.session.feedback.get(row.path)?.tone === "error"}
      @focus=${(event: Event) => (event.target as HTMLInputElement).select()} @keydown=${onKey} @blur=${onBlur} />`;
  }
}
