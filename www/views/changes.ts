// The Changes tab: a card for each undo step, with its changed values and a Revert button.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Change, Step } from "../../pkg/src/index.ts";
import { exportEditsButton } from "../lenses/patch-export.ts";
import { breadcrumbs, count, type Html, labelsOf } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const SHOWN = 8;
const MOST_LISTED = 200;

/** The keys of the lists that are open, for each open save. */
const unfolded = new WeakMap<Workspace, Set<string>>();

/** The lists of steps that a revert was sent from. Their indexes no longer hold. */
const reverted = new WeakSet<Step[]>();

/** The steps of a stable path in words: `[ID=102340]` is "ID 102340", and the key `=4` is "4". */
function stableLabels(stablePath: string): string[] {
  const inWords = (label: string) =>
    label.replace(/^\[([^=]*)=(.*)\]$/s, "$1 $2").replace(/^=/, "");
  return labelsOf(stablePath).map(inWords);
}

/** One changed value. It is named by `stablePath`, and the link leads to its position. */
export function changeItem(
  workspace: Workspace,
  { kind, path, old, new: next }: Change,
  stablePath = path,
): TemplateResult {
  const before = old === null ? nothing : html`<del>${old || "“”"}</del>`;
  const after = next === null ? nothing : html`<ins>${next || "“”"}</ins>`;
  return html`<li>
    ${workspace.link(path, breadcrumbs(stableLabels(stablePath)))}
    <span class="sides">
      ${kind === "changed" ? nothing : html`<span class="badge">${kind}</span>`}
      ${before}${kind === "changed" ? " → " : ""}${after}
    </span>
  </li>`;
}

/** A list that is drawn only once it is opened, since a step can change thousands of values. */
function folded<Item>(
  workspace: Workspace,
  key: string,
  summary: string,
  items: Item[],
  draw: (item: Item) => TemplateResult,
): Html {
  if (items.length === 0) return nothing;
  const opened = unfolded.get(workspace) ?? new Set();
  unfolded.set(workspace, opened);
  const toggled = (event: Event) => {
    if ((event.target as HTMLDetailsElement).open) opened.add(key);
    else opened.delete(key);
    workspace.session.render();
  };
  const rest = items.length - MOST_LISTED;
  const list = () => html`<ul class="list">${items.slice(0, MOST_LISTED).map(draw)}</ul>
    ${rest > 0 ? html`<p class="small">And ${count(rest)} more.</p>` : nothing}`;
  return html`<details .open=${opened.has(key)} @toggle=${toggled}>
    <summary>${summary}</summary>${opened.has(key) ? list() : nothing}
  </details>`;
}

/** The second click of a double click lands on whichever step has moved into this one's place. */
async function revertStep(
  { session, save }: Workspace,
  steps: Step[],
  index: number,
  click: MouseEvent,
) {
  if (click.detail > 1 || save.isMoving || reverted.has(steps)) return;
  reverted.add(steps);
  if (!(await session.edit({ name: "revert", args: [index] }))) reverted.delete(steps);
}

function stepCard(workspace: Workspace, step: Step, index: number, steps: Step[]): Html {
  const { label, reports, changes } = step;
  const revert = (click: MouseEvent) => revertStep(workspace, steps, index, click);
  const stablePaths = workspace.save.ask("stablePaths")?.[index] ?? [];
  const change = (item: Change) => changeItem(workspace, item, stablePaths[changes.indexOf(item)]);
  const report = (text: string) => html`<li>${text}</li>`;
  const isOneLine = reports.length === 1 && reports[0]?.startsWith(label);
  const path = (changes[0]?.path === label && stablePaths[0]) || label;
  const name = label.startsWith("/") ? stableLabels(path).join(" › ") : label;
  const said = isOneLine ? [] : reports;
  const plain = reports.length === 0 ? changes.slice(0, SHOWN) : [];
  const [moreSaid, stored] = [said.slice(SHOWN), changes.slice(plain.length)];
  const items = [...said.slice(0, SHOWN).map(report), ...plain.map(change)];
  const inFile = count(stored.length, plain.length > 0 ? "more value" : "value");
  return html`<section class="card step" aria-label="Change ${index + 1}">
    <div class="spread">
      <h3>${isOneLine ? reports[0] : name}</h3>
      <button aria-label="Revert ${name}" @click=${revert}>Revert</button>
    </div>
    ${items.length > 0 ? html`<ul class="list">${items}</ul>` : nothing}
    ${folded(workspace, `reports ${index}`, `${count(moreSaid.length)} more`, moreSaid, report)}
    ${folded(workspace, `values ${index}`, `${inFile} in the file`, stored, change)}
  </section>`;
}

export function changes(workspace: Workspace): Html {
  const steps = workspace.save.ask("changes") ?? [];
  const none = html`<p class="empty">
    No changes yet. Each edit will be listed here, with a way to take it back.
  </p>`;
  const cards = steps.map((step, index) => stepCard(workspace, step, index, steps)).reverse();
  const body = steps.length === 0 ? none : html`${exportEditsButton(workspace)}${cards}`;
  return html`<div class="page scroll">${body}</div>`;
}
