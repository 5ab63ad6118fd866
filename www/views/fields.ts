// The fields, actions, counters and pictures of a section or a row, as cards.
import { html, nothing, type TemplateResult } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import type {
  Action,
  Column,
  Counter,
  Field,
  Layer,
  Overview,
  Picture,
} from "../../pkg/src/index.ts";
import { cellControl, feedbackOn } from "./controls.ts";
import { drawWhole } from "./map-canvas.ts";
import {
  afterRender,
  count,
  guessBadge,
  guessNote,
  type Html,
  iconButton,
  pictureOf,
  refuseWhile,
  sentence,
} from "./parts.ts";
import { cellText, labelWithUnit } from "./values.ts";
import type { Workspace } from "./workspace.ts";

const MOST_NAMED = 3;
/** Text longer than this takes the room of two fields. */
const LONG_TEXT = 16;
const LONG_LABEL = 18;
const ARROW_LETTERS = 3;
const BADGE_LETTERS = 7;
const LONG_NOTE = 44;

function isWide(field: Field): boolean {
  const notes = `${field.note ?? ""}${field.remark ?? ""}`;
  const arrow = field.catalogue !== null || field.control === "choice" ? ARROW_LETTERS : 0;
  const isLabelLong =
    field.control !== "toggle" &&
    labelWithUnit(field).length + (field.guess ? BADGE_LETTERS : 0) > LONG_LABEL;
  return (
    isLabelLong || cellText(field, field).length + arrow > LONG_TEXT || notes.length > LONG_NOTE
  );
}

function isSwitch({ session }: Workspace, field: Field): boolean {
  return field.control === "toggle" && field.editable && session.canEdit;
}

export function fieldView(workspace: Workspace, field: Field, isChanged = false): TemplateResult {
  const { id, label, note, path, remark, guess, catalogue, name, value } = field;
  const canEdit = field.editable && workspace.session.canEdit;

  const control = cellControl(workspace, { target: id, label, column: field, cell: field });
  const title = html`${labelWithUnit(field)}${canEdit ? guessBadge(guess) : nothing}`;
  const body = isSwitch(workspace, field)
    ? html`<label class="switch">${control}<span>${title}</span></label>`
    : html`<span class="name">${title}</span><div class="box">${control}</div>`;
  const showInTree = () => workspace.showInTree(path ?? "");
  // A box shows what is stored, so what the game calls that is said below it.
  const isInBox = canEdit && !catalogue && ["text", "number"].includes(field.control);
  const small = [isInBox ? name : undefined, remark, note].filter(Boolean);
  const showsId = catalogue !== null && value !== null && value !== "" && name !== `${value}`;
  return html`<div class="field ${isWide(field) ? "long" : ""} ${isChanged ? "changed" : ""}">
    ${body}
    ${path === null ? nothing : iconButton("tree", `Show ${label} in the tree`, showInTree)}
    <div class="below">
      ${showsId ? html`<code class="id" title=${`${value}`}>${value}</code>` : nothing}
      ${feedbackOn(workspace, id)}${small.map((text) => html`<p class="small">${text}</p>`)}
    </div>
  </div>`;
}

/** Why editing some columns is a guess. A reason that several share is given once. */
export function guessNotes({ session }: Workspace, columns: Column[]): Html[] {
  const labels = new Map<string, string[]>();
  for (const { guess, label } of session.canEdit ? columns : []) {
    if (guess !== null) labels.set(guess, [...(labels.get(guess) ?? []), `“${label}”`]);
  }
  const subject = (all: string[]) => (all.length > MOST_NAMED ? "these" : all.join(", "));
  return [...labels].map(([guess, all]) => guessNote(guess, `Editing ${subject(all)}`));
}

/** A card takes room in step with what it holds, so that a line of them is evenly full. */
function card(title: string, weight: number, body: unknown, hasHeading = true): TemplateResult {
  return html`<section class="card" aria-label=${title} .style=${`--weight: ${weight}`}>
    ${hasHeading ? html`<h3>${title}</h3>` : nothing}${body}
  </section>`;
}

function fieldCards(workspace: Workspace, { fields, title }: Overview, changed: string[]): Html[] {
  const groups = [...new Set(fields.map((field) => field.group))];
  return groups.map((group) => {
    const members = fields.filter((field) => field.group === group);
    const grid = (className: string, shown: Field[]) => {
      const view = (field: Field) => fieldView(workspace, field, changed.includes(field.id));
      const views = repeat(shown, (field) => field.id, view);
      return shown.length > 0 ? html`<div class=${className}>${views}</div>` : nothing;
    };
    const switches = members.filter((field) => isSwitch(workspace, field));
    const boxes = members.filter((field) => !isSwitch(workspace, field));
    const body = html`${grid("fields", boxes)}${grid("fields switches", switches)}
      ${guessNotes(
        workspace,
        members.filter((field) => field.editable),
      )}`;
    const weight = members.length + members.filter(isWide).length + Math.ceil(switches.length / 2);
    const hasHeading = groups.length > 1 || (group !== "" && group !== title);
    return card(group || "General", weight, body, hasHeading);
  });
}

function actionCard({ actions }: Workspace, all: Action[]): Html {
  const offered = all.filter((action) => actions.isOffered(action));
  if (offered.length === 0) return nothing;
  const offer = (action: Action) => actions.button({ action, id: action.id });
  const explained = (action: Action) =>
    html`<li>${offer(action)}<span class="small">${sentence(action.note ?? "")}</span></li>`;
  const bare = offered.filter(({ note }) => note === null);
  const noted = offered.filter(({ note }) => note !== null);
  const line = html`<div class="buttons">${bare.map(offer)}</div>`;
  const body = html`${bare.length > 0 ? line : nothing}
    ${noted.length > 0 ? html`<ul class="explained">${noted.map(explained)}</ul>` : nothing}`;
  return card("Actions", bare.length + 2 * noted.length, body);
}

function counterView({ overview }: Workspace, { label, done, missing }: Counter): TemplateResult {
  const total = done + missing.length;
  return html`<button class="counter ${missing.length === 0 ? "complete" : ""}"
    data-counter=${label} @click=${() => overview.openCounter(label)}>
    <span>${label}</span> <span class="small">${count(done)} of ${count(total)}</span>
    <progress aria-hidden="true" max=${total} value=${done}></progress>
  </button>`;
}

function pictureCard({ save }: Workspace, { label, path }: Picture): Html {
  const bytes = save.ask("bytes", path);
  if (!bytes) return nothing;
  return card(label, 2, html`<img class="picture" alt=${label} ${pictureOf(bytes)} />`);
}

function drawingCard(layers: Layer[], title: string): Html {
  if (layers.every(({ features }) => features.length === 0)) return nothing;
  const draw = (canvas: HTMLCanvasElement) => drawWhole(canvas, layers);
  const body = html`<div class="drawing">
    <canvas role="img" aria-label="A drawing of ${title}" ${afterRender(draw)}></canvas>
  </div>`;
  return card("Drawing", 2, body, false);
}

/** Actions as a plain line of buttons, where a card would push a table down. */
export function actionLine({ actions }: Workspace, all: Action[], isStale = () => false): Html {
  const offered = all.filter((action) => actions.isOffered(action));
  if (offered.length === 0) return nothing;
  return html`<div class="buttons action-line" aria-disabled=${isStale() || nothing}
    @click=${refuseWhile(isStale)}>
    ${offered.map((action) => actions.button({ action, id: action.id }))}
  </div>`;
}

/** `owner` is the id of the section or the row. */
export function cards(workspace: Workspace, sheet: Overview, owner: string): TemplateResult {
  const { save } = workspace;
  const hasChanges = save.info.edited && sheet.fields.length > 0;
  const changed = (hasChanges && save.ask("changed", owner)) || [];
  const counters = sheet.counters.map((counter) => counterView(workspace, counter));
  const progress = html`<div class="counters">${counters}</div>`;
  return html`<div class="cards">
    ${sheet.pictures.map((picture) => pictureCard(workspace, picture))}
    ${fieldCards(workspace, sheet, changed)}${drawingCard(sheet.drawing, sheet.title)}
    ${counters.length > 0 ? card("Completion", 2 * counters.length, progress, false) : nothing}
    ${actionCard(workspace, sheet.actions)}
  </div>`;
}
