// Every edit as old and new, each of which can be taken back.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Change, Step } from "../../pkg/src/index.ts";
import { count, type Html } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const SHOWN_CHANGES = 8;

export function changeItem(
  workspace: Workspace,
  { kind, path, old, new: next }: Change,
): TemplateResult {
  return html`<li>
    ${workspace.link(path)}
    <span class="sides">
      ${kind === "changed" ? nothing : html`<span class="badge">${kind}</span>`}
      ${old === null ? nothing : html`<del>${old || "“”"}</del>`}${kind === "changed" ? " → " : ""}${next === null ? nothing : html`<ins>${next || "“”"}</ins>`}
    </span>
  </li>`;
}

export function changes(workspace: Workspace): Html {
  const steps = workspace.save.ask("changes") ?? [];
  const step = (
    { label, changes }: Step,
    index: number,
  ) => html`<section class="card" aria-label="Change ${index + 1}">
    <div class="spread">
      <h3>${label}</h3>
      <button aria-label="Revert ${label}" @click=${() => workspace.session.edit({ name: "revert", args: [index] })}>Revert</button>
    </div>
    <ul class="list">${changes.slice(0, SHOWN_CHANGES).map((change) => changeItem(workspace, change))}</ul>
    ${
      changes.length > SHOWN_CHANGES
        ? html`<details><summary>${count(changes.length - SHOWN_CHANGES)} more</summary>
      <ul class="list">${changes.slice(SHOWN_CHANGES, 500).map((change) => changeItem(workspace, change))}</ul></details>`
        : nothing
    }
  </section>`;
  return html`<div class="page scroll">
    ${steps.length === 0 ? html`<p class="empty">No changes yet. Each edit will be listed here, with a way to take it back.</p>` : steps.map(step).reverse()}
  </div>`;
}
