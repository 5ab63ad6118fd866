// A lens's guide: numbered steps for a job that is partly done outside Savelens.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Guide, GuideStep } from "../lenses/lens-file.ts";
import { button, guessNote, type Html, sentence, waiting } from "./parts.ts";
import { pathToCopy } from "./welcome.ts";
import type { Workspace } from "./workspace.ts";

/** The guides of the attached lenses that are for this save, if it can be edited. */
export function guidesOf({ session, save }: Workspace): Guide[] {
  if (!session.canEdit) return [];
  const guides = [...session.lenses.attached.values()].flatMap(({ guides = [] }) => guides);
  return guides.filter(({ when }) => when === undefined || save.ask("row", when));
}

/** The button of a row's action, after the row's name. */
function actionOf(
  workspace: Workspace,
  run: string,
  otherwise = "This save has no such row",
): Html {
  const { save, actions } = workspace;
  const row = run.slice(0, run.lastIndexOf("/"));
  const name = run.slice(row.length);
  const isRun = save.ask("edits")?.some(({ op, path }) => op === "run" && path === run);
  const done = html`<p class="remark info" role="status">You have done this. Changes lists it.</p>`;
  // Run twice, an action may well take itself back.
  if (isRun) return done;
  const sheet = save.ask("rowDetails", row);
  if (!sheet && !save.refusal("rowDetails", row)) return waiting(undefined);
  const action = sheet?.actions.find(({ id }) => `/${id}`.endsWith(name));
  if (!sheet || !action) return html`<p class="remark warning">${sentence(otherwise)}</p>`;
  return html`<div class="buttons">
    <b>${sheet.title}</b>${actions.button({ action, id: run, className: "accent" })}
  </div>`;
}

function step(workspace: Workspace, own: GuideStep): TemplateResult {
  const { text, copy, guess = null, run, otherwise, download } = own;
  return html`<li><div class="stack">
    <p>${text}</p>
    ${copy ? pathToCopy(copy) : nothing}${guessNote(guess)}
    ${run ? actionOf(workspace, run, otherwise) : nothing}
    ${download ? html`<div>${button("Download now", () => workspace.download())}</div>` : nothing}
  </div></li>`;
}

export function guidePage(workspace: Workspace, { label, note, steps }: Guide): TemplateResult {
  return html`<section class="guide stack" aria-label=${label}>
    <h2>${label}</h2>
    ${note ? html`<p>${note}</p>` : nothing}
    <ol>${steps.map((own) => step(workspace, own))}</ol>
  </section>`;
}
