// Searching the whole save, and listing what was not decoded. Both stream, and both can be stopped.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Row, Warning } from "../../pkg/src/index.ts";
import { asFailure } from "../protocol.ts";
import { button, count, type Html, inputValue, Pager, remark, sentence } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

/** A search pauses after this many more matches, until the user asks for more. */
const BATCH = 1000;
const TYPING_PAUSE_MS = 200;

/** One search in the worker. */
class Scan {
  readonly rows: Row[] = [];
  readonly warnings: Warning[] = [];
  readonly revision: number;
  status: "running" | "paused" | "done" = "running";
  progress = 0;
  error: string | undefined;
  #runs = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly id: string,
    private readonly query: string | null,
  ) {
    this.revision = workspace.save.revision;
    this.#run(true);
  }

  stop(): void {
    if (this.status === "running") this.status = "paused";
    this.workspace.session.render();
  }

  async #run(isNew: boolean): Promise<void> {
    const { save, session } = this.workspace;
    const [run, enough] = [++this.#runs, this.rows.length + BATCH];
    this.status = "running";
    try {
      if (isNew) await save.call("startSearch", this.id, this.query);
      while (this.status === "running" && run === this.#runs) {
        const found = await save.call("continueSearch", this.id);
        if (!found) throw new Error("The search was interrupted. Start it again.");
        this.rows.push(...found.rows);
        this.warnings.push(...found.warnings);
        this.progress = found.progress;
        if (found.done || this.rows.length >= enough)
          Object.assign(this, { status: found.done ? "done" : "paused" });
        session.render();
      }
    } catch (error) {
      [this.status, this.error] = ["done", asFailure(error).message];
      session.render();
    }
  }

  render(noun: string): TemplateResult {
    const found = `${count(this.rows.length)} ${noun}${this.status === "done" ? "" : " so far"}`;
    return html`<div class="buttons">
      <span role="status">${found}</span>
      ${this.status === "running" ? html`<progress aria-label="Searching" value=${this.progress}></progress>${button("Stop", () => this.stop())}` : nothing}
      ${this.status === "paused" ? button("Search on", () => this.#run(false)) : nothing}
    </div>${remark(this.error ? { tone: "error", text: this.error } : undefined)}`;
  }
}

export class SearchView {
  #query = "";
  #scan: Scan | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #pager: Pager;

  constructor(private readonly workspace: Workspace) {
    this.#pager = new Pager(50, workspace.session.render);
  }

  dispose(): void {
    clearTimeout(this.#timer);
    this.#scan?.stop();
  }

  #start(): void {
    this.dispose();
    this.#pager.reset();
    this.#scan = this.#query.trim() ? new Scan(this.workspace, "search", this.#query) : undefined;
    this.workspace.session.render();
  }

  render(): Html {
    if (this.#scan && this.#scan.revision !== this.workspace.save.revision) this.#start();
    const typed = (event: Event) => {
      this.#query = inputValue(event);
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#start(), TYPING_PAUSE_MS);
    };
    const submitted = (event: Event) => {
      event.preventDefault();
      this.#start();
    };
    const rows = this.#scan?.rows ?? [];
    return html`<div class="page scroll">
      <form role="search" @submit=${submitted}>
        <input type="search" class="wide" placeholder="A name, some text or a number" aria-label="Search the save" spellcheck="false" .value=${this.#query} @input=${typed} />
      </form>
      ${this.#scan?.render(rows.length === 1 ? "match" : "matches") ?? html`<p class="empty">To find your money, search for the amount that the game shows.</p>`}
      <ul class="list">${this.#pager.slice(rows).map(
        (row) => html`
        <li>${this.workspace.link(row.path)}<span class="value ${row.kind}">${row.preview}</span><span class="type">${row.type}</span></li>`,
      )}
      </ul>
      ${this.#pager.render(rows.length)}
    </div>`;
  }
}

export class Problems {
  #scan: Scan | undefined;
  readonly #pager: Pager;

  constructor(private readonly workspace: Workspace) {
    this.#pager = new Pager(50, workspace.session.render);
  }

  dispose(): void {
    this.#scan?.stop();
  }

  render(): Html {
    const { save } = this.workspace;
    if (this.#scan?.revision !== save.revision) {
      this.dispose();
      this.#scan = new Scan(this.workspace, "undecoded", null);
    }
    const { warnings, cautions } = save.info;
    const known = [
      ...warnings,
      ...cautions.map((message) => ({ message, path: null, offset: null })),
    ];
    const item = ({ message, path, offset }: Warning) => html`<li class="stacked">
      ${path === null ? nothing : this.workspace.link(path)}
      <span>${sentence(message)}${offset === null ? "" : ` (At byte ${count(offset)}.)`}</span>
    </li>`;
    const undecoded = this.#scan?.warnings ?? [];
    return html`<div class="page scroll">
      <h3>Warnings</h3>
      ${known.length > 0 ? html`<ul class="list">${known.slice(0, 100).map(item)}</ul>` : html`<p class="small">There are none.</p>`}
      <h3>Not decoded</h3>
      <p class="small">Such values are kept as bytes and written back unchanged. They never cost the rest of the save.</p>
      ${this.#scan?.render(undecoded.length === 1 ? "value" : "values")}
      <ul class="list">${this.#pager.slice(undecoded).map(item)}</ul>
      ${this.#pager.render(undecoded.length)}
    </div>`;
  }
}
