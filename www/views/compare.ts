// What differs between the open save and another.
import { html, nothing } from "lit-html";
import type { Change } from "../../pkg/src/index.ts";
import { baseName, type Entry } from "../protocol.ts";
import { changeItem } from "./changes.ts";
import { button, count, type Html, inputValue, Pager, picker } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const MOST_DIFFERENCES = 20_000;

export class Compare {
  #result: { name: string; changes: Change[]; revision: number } | undefined;
  #filter = "";
  readonly #pager: Pager;

  constructor(private readonly workspace: Workspace) {
    this.#pager = new Pager(50, workspace.session.render);
  }

  async #compare(name: string, other: Blob | Promise<Blob>): Promise<void> {
    const { session, save } = this.workspace;
    await session.work("Comparing…", `${name} could not be compared`, async () => {
      const companions = save.companions.map(({ blob }) => blob);
      const changes = await save.call("compare", await other, companions, MOST_DIFFERENCES);
      this.#result = { name, changes, revision: save.revision };
      this.#pager.reset();
    });
  }

  render(): Html {
    const { session, save } = this.workspace;
    const chosen = ([entry]: Entry[]) => entry && this.#compare(baseName(entry.path), entry.blob);
    const filtered = (event: Event) => {
      this.#filter = inputValue(event);
      session.render();
    };
    const result = this.#result;
    const wanted = this.#filter.toLowerCase();
    const shown =
      result?.changes.filter(
        (change) => !wanted || Object.values(change).join(" ").toLowerCase().includes(wanted),
      ) ?? [];
    return html`<div class="page scroll">
      <p>To find an unknown flag, save just before and just after doing one thing in the game, and compare the two.</p>
      <div class="buttons">
        ${picker("Choose the other save", chosen, { className: "primary" })}
        ${save.info.edited ? button("Compare with the original", () => this.#compare("the original", save.original)) : nothing}
      </div>
      ${
        result
          ? html`
        <div class="spread">
          <h3 role="status">${result.changes.length === MOST_DIFFERENCES ? "The first " : ""}${count(result.changes.length, "difference")} from ${save.name} to ${result.name}</h3>
          <input type="search" placeholder="Filter" aria-label="Filter differences" .value=${this.#filter} @input=${filtered} />
        </div>
        ${result.revision === save.revision ? nothing : html`<p class="small">The open save has changed since this comparison.</p>`}
        <ul class="list">${this.#pager.slice(shown).map((change) => changeItem(this.workspace, change))}</ul>
        ${this.#pager.render(shown.length)}`
          : nothing
      }
    </div>`;
  }
}
