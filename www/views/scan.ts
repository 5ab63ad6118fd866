// Runs a search in the worker a step at a time, and collects its matches. It can be paused.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Row, Warning } from "../../pkg/src/index.ts";
import { asFailure } from "../protocol.ts";
import { button, count, remark } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

/** A search pauses after this many more matches, until the user asks for more. */
const BATCH = 1000;

/** Another save, and what the same place must hold there. */
export interface SecondSave {
  blob: Blob;
  query: string;
}

/** One search in the worker. */
export class Scan {
  readonly rows: Row[] = [];
  readonly warnings: Warning[] = [];
  /** The paths of those rows whose number only rounds to the query. */
  readonly rounded = new Set<string>();
  /** The paths of those that were found within plain bytes. */
  readonly raw = new Set<string>();
  unsearchedBytes = 0;
  readonly revision: number;
  moves: number;
  status: "running" | "paused" | "done" = "running";
  progress = 0;
  error: string | undefined;
  #runs = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly id: string,
    private readonly query: string | null,
    private readonly second?: SecondSave,
  ) {
    this.revision = workspace.save.revision;
    this.moves = workspace.save.moves;
    this.#run(true);
  }

  stop(): void {
    if (this.status === "running") this.status = "paused";
    this.workspace.session.render();
  }

  async #run(isNew: boolean): Promise<void> {
    const { save, session } = this.workspace;
    const run = ++this.#runs;
    const enough = this.rows.length + BATCH;
    this.status = "running";
    try {
      if (isNew) await save.call("startSearch", this.id, this.query, this.second);
      while (this.status === "running" && run === this.#runs) {
        const found = await save.call("continueSearch", this.id);
        if (!found) throw new Error("The search was interrupted. Start it again.");
        this.rows.push(...found.rows);
        this.warnings.push(...found.warnings);
        if (found.rounded) for (const row of found.rows) this.rounded.add(row.path);
        if (found.raw) for (const row of found.rows) this.raw.add(row.path);
        this.unsearchedBytes = found.unsearchedBytes;
        this.progress = found.progress;
        if (found.done || this.rows.length >= enough)
          Object.assign(this, { status: found.done ? "done" : "paused" });
        session.render();
      }
    } catch (error) {
      this.status = "done";
      this.error = asFailure(error).message;
      session.render();
    }
  }

  render(noun: string): TemplateResult {
    const found = `${count(this.rows.length)} ${noun}${this.status === "done" ? "" : " so far"}`;
    const running = html`<progress aria-label="Searching" value=${this.progress}></progress>
      ${button("Stop", () => this.stop())}`;
    return html`<div class="buttons">
      <span role="status">${found}</span>
      ${this.status === "running" ? running : nothing}
      ${this.status === "paused" ? button("Search on", () => this.#run(false)) : nothing}
    </div>${remark(this.error ? { tone: "error", text: this.error } : undefined)}`;
  }
}
