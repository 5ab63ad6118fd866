// The Compare tab: a filtered, paged diff from the open save to another, and its export as a patch.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Difference } from "../../pkg/src/edits.ts";
import { exportDifferencesButton, type PatchText } from "../lenses/patch-export.ts";
import { baseName, type Entry } from "../protocol.ts";
import { fold, hasAll, wordsOf } from "../questions/matching.ts";
import { changeItem } from "./changes.ts";
import { button, count, type Html, Pager, picker, searchBox } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const MOST_DIFFERENCES = 20_000;
const DIFFERENCES_A_PAGE = 50;

interface Result {
  name: string;
  other: Blob;
  changes: Difference[];
  /** The same differences as a patch, if one was made before the open save changed again. */
  patch?: PatchText;
  /** The state of the open save that was compared. */
  revision: number;
}

export class Compare {
  #result: Result | undefined;
  #filter = "";
  readonly #pager: Pager;

  constructor(private readonly workspace: Workspace) {
    this.#pager = new Pager(DIFFERENCES_A_PAGE, workspace.session.render);
  }

  /** Lists the differences from the open save to `other`. */
  async compareWith(name: string, other: Blob | Promise<Blob>): Promise<void> {
    const { session, save } = this.workspace;
    await session.work("Comparing…", `${name} could not be compared`, async () => {
      const changes = await save.call("compare", await other, MOST_DIFFERENCES);
      this.#result = { name, other: await other, changes, revision: save.revision };
      this.#pager.reset();
      if (changes.length > 0 && changes.length < MOST_DIFFERENCES)
        void this.#keepPatch(this.#result);
    });
  }

  /** Makes the patch now, since after another edit it would hold more than is listed. */
  async #keepPatch(result: Result): Promise<void> {
    const { session, save } = this.workspace;
    // Exporting tries again, and reports the failure then.
    const patch = await save.call("patchTo", result.other).catch(() => undefined);
    if (save.revision === result.revision) result.patch = patch;
    session.render();
  }

  #exportButton({ other, changes, patch, revision }: Result): Html {
    const { save } = this.workspace;
    if (changes.length === 0 || (!patch && revision !== save.revision)) return nothing;
    return exportDifferencesButton(
      this.workspace,
      async () => patch ?? save.call("patchTo", other),
    );
  }

  #differences(result: Result): TemplateResult {
    const { name, other, changes, revision } = result;
    const { workspace } = this;
    const { session, save } = workspace;
    const filtered = (filter: string) => {
      this.#filter = filter;
      session.render();
    };
    const words = wordsOf(this.#filter);
    const matches = (change: Difference) => hasAll(fold(Object.values(change).join(" ")), words);
    const shown = words.length > 0 ? changes.filter(matches) : changes;
    const first = changes.length === MOST_DIFFERENCES ? "The first " : "";
    const stale = html`<div class="spread">
      <p class="small">The open save has changed since this comparison.</p>
      ${button("Compare again", () => this.compareWith(name, other))}
    </div>`;
    return html`<div class="spread">
        <h3 role="status">
          ${first}${count(changes.length, "difference")} from ${save.name} to ${name}
        </h3>
        ${searchBox("Filter differences", this.#filter, filtered, "Filter")}
        ${this.#exportButton(result)}
      </div>
      ${revision === save.revision ? nothing : stale}
      <ul class="list">
        ${this.#pager.slice(shown).map((change) => changeItem(workspace, change, change.stablePath))}
      </ul>
      ${this.#pager.render(shown.length)}`;
  }

  render(): Html {
    const { save } = this.workspace;
    const chosen = ([entry]: Entry[]) =>
      entry && this.compareWith(baseName(entry.path), entry.blob);
    const withOriginal = () => this.compareWith("the original", save.original);
    return html`<div class="page scroll">
      <p>
        To find an unknown flag, save just before and just after doing one thing in the game, and
        compare the two.
      </p>
      <div class="buttons">
        ${picker("Choose the other save", chosen, { className: "primary" })}
        ${save.info.edited ? button("Compare with the original", withOriginal) : nothing}
      </div>
      ${this.#result ? this.#differences(this.#result) : nothing}
    </div>`;
  }
}
