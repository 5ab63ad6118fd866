// The notice that offers a patch: a preview of what it would change, and the button that applies it.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Preview } from "../../pkg/src/index.ts";
import type { Failure } from "../protocol.ts";
import { changeItem } from "../views/changes.ts";
import { button, count, type Html, iconButton, sentence } from "../views/parts.ts";
import type { Workspace } from "../views/workspace.ts";
import type { Text } from "./recognise.ts";

const MOST_LISTED = 100;

function listed<Item>(items: Item[], draw: (item: Item, index: number) => unknown): Html {
  if (items.length === 0) return nothing;
  const rest = items.length - MOST_LISTED;
  return html`<ul class="list">${items.slice(0, MOST_LISTED).map(draw)}</ul>
    ${rest > 0 ? html`<p class="small">And ${count(rest)} more.</p>` : nothing}`;
}

/** The stored values are always there to see, since a patch's words may not cover all it does. */
function effects(
  workspace: Workspace,
  { reports, changes, stablePaths, warnings, problems }: Preview,
): TemplateResult {
  return html`<div class="effects scroll" tabindex="0" role="group" aria-label="What would change">
    ${[...problems.map(({ message }) => message), ...warnings].map((warning) => html`<p class="remark warning">${sentence(warning)}</p>`)}
    ${listed(reports, (report) => html`<li>${report}</li>`)}
    <details .open=${reports.length !== changes.length}>
      <summary>${count(changes.length, "value")} in the file</summary>
      ${listed(changes, (change, index) => changeItem(workspace, change, stablePaths[index]))}
    </details>
  </div>`;
}

function refusal(patch: Text, { code, message }: Failure): TemplateResult {
  const [subject, is] = patch.heading ? ["These edits", "are"] : ["This fix", "is"];
  const title =
    code === "test-failed"
      ? `${subject} ${is} not for this save.`
      : `${subject} cannot be applied.`;
  return html`<p role="alert"><b>${title}</b> ${sentence(message)}</p>`;
}

function offer(workspace: Workspace, patch: Text, dismiss: () => void): Html {
  const { save, actions } = workspace;
  const preview = save.ask("preview", patch.text);
  const failure = save.refusal("preview", patch.text);
  if (failure) return refusal(patch, failure);
  if (!preview) return html`<p>Looking at what it would change…</p>`;
  if (preview.changes.length === 0)
    return html`<p>This save already has all that it would set.</p>`;
  const apply = () => {
    dismiss();
    const label = patch.heading ?? `Fix: ${patch.name}`;
    actions.perform(patch.name, { name: "apply", args: [patch.text, label] });
  };
  const applyButton = button(patch.heading ? "Apply the edits" : "Apply the fix", apply, "primary");
  return html`<p>Nothing has been changed yet. In your save it would do this:</p>
    ${effects(workspace, preview)}
    <div class="buttons">${applyButton}${button("Not now", dismiss)}</div>`;
}

/** The patch that is on offer. It is never applied by itself. */
export function patchOffer(workspace: Workspace): Html {
  const { session } = workspace;
  const { patch } = session.lenses;
  if (!patch || !session.canEdit) return nothing;
  const dismiss = () => {
    session.lenses.patch = undefined;
    session.render();
  };
  const heading = patch.heading ?? `A fix${patch.host ? ` from ${patch.host}` : ""}: ${patch.name}`;
  return html`<section class="notice info patch" aria-label=${patch.heading ?? "A fix"}>
    <div class="stack">
      <strong>${heading}</strong>
      ${offer(workspace, patch, dismiss)}
    </div>
    ${iconButton("close", patch.heading ? "Dismiss the edits" : "Dismiss the fix", dismiss)}
  </section>`;
}
