// What the first screen shows of the kept saves: the edits that can be resumed, what is kept and
// within which limits, and the switch. The dialog with the whole list is kept-saves.ts.
import { html, nothing, type TemplateResult } from "lit-html";
import type { KeptSession } from "../kept/layout.ts";
import { readSettings } from "../kept/settings.ts";
import { shownPath } from "../protocol.ts";
import type { Session } from "../session.ts";
import { ago, button, count, type Html, joined, synced } from "./parts.ts";

const MOST_OFFERED = 3;

export function sessionRow(session: Session, kept: KeptSession, more: Html = nothing): Html {
  const edited = kept.copies.filter(({ isEdited }) => isEdited);
  const copy = edited.at(-1);
  if (!copy) return nothing;
  const facts = [
    edited.length > 1 ? `and ${count(edited.length - 1, "other file")}` : null,
    copy.about.gameTitle,
    copy.slot && shownPath(copy.slot),
    `edited ${ago(kept.changedAt)}`,
    kept.hasUnsavedEdits ? "not downloaded" : "downloaded",
    session.keeper.openSessions.includes(kept.id) ? "open in another tab" : null,
  ];
  return html`<li class="resume">
    ${button(`Resume ${copy.name}`, () => session.opener.resume(kept.id), "accent")}
    <span class="small">${joined(facts)}</span>${more}
  </li>`;
}

export function resumeOffers(session: Session): Html {
  const sessions = session.keeper.resumable.slice(0, MOST_OFFERED);
  if (sessions.length === 0 || session.host.isReadOnly) return nothing;
  return html`<ul class="resumes" aria-label="Edits to resume">
    ${sessions.map((kept) => sessionRow(session, kept))}
  </ul>`;
}

export function keepingSwitch({ keeper }: Session): TemplateResult {
  const { originals, megabytes } = readSettings();
  const turn = (event: Event) => keeper.turn((event.target as HTMLInputElement).checked);
  const clearing = keeper.isPersistent
    ? "Clearing the browser's data removes them."
    : "The browser may still clear them, so keep a copy of your own.";
  return html`<div class="keep-switch">
    <label>
      <input type="checkbox" .checked=${synced(keeper.isOn, undefined)} @change=${turn} />
      Keep edits and originals in this browser
    </label>
    <p class="small">
      Up to ${count(originals, "original")} and ${count(megabytes)} MB; the oldest go first.
      ${clearing}
    </p>
  </div>`;
}

export function keepingStatement(session: Session): Html {
  const { keeper } = session;
  if (!keeper.isOffered || session.host.isReadOnly) return nothing;
  if (keeper.isForbidden) {
    return html`<p class="small">
      This browser does not let the page keep your edits or originals, so keep a copy of your own.
    </p>`;
  }
  return html`<div class="keeping">
    ${keepingSwitch(session)}${button("Your saves", session.showKeptSaves)}
  </div>`;
}
