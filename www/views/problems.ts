// The Warnings tab: the game's rules that the save breaks, its warnings, and what was not decoded.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Problem, Warning } from "../../pkg/src/index.ts";
import { storeRefusalOf } from "../game-pass.ts";
import { lackedFiles } from "../patterns.ts";
import { button, count, type Html, iconButton, Pager, sentence } from "./parts.ts";
import { Scan } from "./scan.ts";
import type { Workspace } from "./workspace.ts";

const ITEMS_A_PAGE = 50;
const MOST_WARNINGS = 100;

function unplaced(message: string): Warning {
  return { message, path: null, offset: null };
}

export class Problems {
  #scan: Scan | undefined;
  readonly #problemPager: Pager;
  readonly #undecodedPager: Pager;

  constructor(private readonly workspace: Workspace) {
    this.#problemPager = new Pager(ITEMS_A_PAGE, workspace.session.render);
    this.#undecodedPager = new Pager(ITEMS_A_PAGE, workspace.session.render);
  }

  dispose(): void {
    this.#scan?.stop();
  }

  #problem({ message, path, fix, isNew }: Problem): TemplateResult {
    const { workspace } = this;
    const mend = () =>
      workspace.actions.perform(
        "Fix",
        { name: "apply", args: [fix ?? [], `Fix: ${message}`] },
        "That is put right",
      );
    return html`<li class="problem">
      <p>${isNew ? html`<span class="badge guess">From your edits</span>` : nothing}
        ${sentence(message)}</p>
      ${fix && workspace.session.canEdit ? button("Fix it", mend) : nothing}
      ${iconButton("tree", "Show it in the tree", () => workspace.showInTree(path))}
    </li>`;
  }

  #problems(): Html {
    const { save } = this.workspace;
    if (save.info.game === null) return nothing;
    // A fix names places by position, so one from before the last edit must not be offered.
    const problems = save.isMoving ? undefined : save.ask("problemsAt", save.revision);
    const newFirst = [...(problems ?? [])].sort((a, b) => Number(b.isNew) - Number(a.isNew));
    let about = "These break a rule that the game's saves are thought to keep.";
    if (!problems) about = save.refusal("problemsAt", save.revision)?.message ?? "Checking…";
    else if (problems.length === 0 && save.info.damaged)
      about = "None was found, but the part that is damaged could not be checked.";
    else if (problems.length === 0) about = "None: it keeps every rule that we know of this game.";
    return html`<h3>Problems</h3>
      <p class="small">${about}</p>
      <ul class="list" aria-label="Problems">
        ${this.#problemPager.slice(newFirst).map((problem) => this.#problem(problem))}
      </ul>
      ${this.#problemPager.render(newFirst.length)}`;
  }

  /** The save's own, and those of the edits that stand. */
  #warnings(): Warning[] {
    const { session, save } = this.workspace;
    const messages = save.info.edited ? [...(save.ask("editWarnings") ?? [])] : [];
    const refusal = storeRefusalOf(save.copy.entry);
    if (refusal && session.canEdit) messages.push(refusal);
    return [...save.info.warnings, ...messages.map(unplaced)];
  }

  get warningCount(): number {
    return this.#warnings().length;
  }

  #warning({ message, path, offset }: Warning): TemplateResult {
    return html`<li class="stacked">
      ${path === null ? nothing : this.workspace.link(path)}
      <span>${sentence(message)}${offset === null ? "" : ` (At byte ${count(offset)}.)`}</span>
    </li>`;
  }

  render(): Html {
    const { save } = this.workspace;
    const problems = this.#problems();
    if (this.#scan?.revision !== save.revision) {
      this.dispose();
      this.#scan = new Scan(this.workspace, "undecoded", null);
    }
    const lacked = lackedFiles(save.state.relatedFiles).map(({ why }) => why);
    const ofSaving = [...save.info.cautions, ...lacked];
    const cautions = this.workspace.session.canEdit ? ofSaving : [];
    const known = [...this.#warnings(), ...cautions.map(unplaced)];
    const list = (items: Warning[]) =>
      html`<ul class="list">${items.map((warning) => this.#warning(warning))}</ul>`;
    const none = html`<p class="small">There are none.</p>`;
    const undecoded = this.#scan.warnings;
    return html`<div class="page scroll">
      ${problems}
      <h3>Warnings</h3>
      ${known.length > 0 ? list(known.slice(0, MOST_WARNINGS)) : none}
      ${this.workspace.understanding.render()}
      <h3>Not decoded</h3>
      <p class="small">
        Such values are kept as bytes and written back unchanged. They never cost the rest of the
        save.
      </p>
      ${this.#scan.render(undecoded.length === 1 ? "value" : "values")}
      ${list(this.#undecodedPager.slice(undecoded))}${this.#undecodedPager.render(undecoded.length)}
    </div>`;
  }
}
