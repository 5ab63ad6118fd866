// The one line that an annotating element shows: choose a save, which is open and how old it is,
// and Update, Forget and the editor. Under it come the consent and the authors' check.
import { html, nothing, type TemplateResult } from "lit-html";
import type { OpenSave } from "../open-save.ts";
import type { Entry } from "../protocol.ts";
import {
  ago,
  button,
  closeDialog,
  count,
  dialog,
  type Html,
  icon,
  joined,
  picker,
} from "../views/parts.ts";
import type { Article } from "./article.ts";

const MOST_LOST = 50;

function invitation({ session, isAnnotating }: Article): TemplateResult {
  const { keeper } = session;
  const take = (entries: Entry[]) => session.opener.take(entries);
  const purpose = isAnnotating
    ? "See your own progress in this article."
    : "See what is in a save.";
  const hasKept = Object.values(keeper.records).some((records) => records.length > 0);
  return html`<p class="about">
      <b>${purpose}</b><span class="small">Drop it here. Nothing is uploaded.</span>
    </p>
    <div class="buttons">
      ${picker("Choose a save", take, { className: "primary", multiple: true })}
      ${hasKept ? button("Your saves", session.showKeptSaves, "quiet") : nothing}
    </div>`;
}

/** The game's own date, unless it is missing or lies ahead. */
function savedAt({ copy }: OpenSave): number {
  const time = Date.parse(copy.about.date?.replace(" ", "T") ?? "");
  return time <= Date.now() ? time : copy.entry.modified;
}

function controls(article: Article, save: OpenSave): TemplateResult {
  const { session, isEditorOpen, isHidingDone } = article;
  const { handle } = save.copy.set.origin;
  const change = (state: Partial<Article>) => () => {
    Object.assign(article, state);
    session.render();
  };
  const hiding = html`<label>
    <input type="checkbox" .checked=${isHidingDone}
      @change=${change({ isHidingDone: !isHidingDone })} />Hide what I have done
  </label>`;
  const update = handle
    ? button("Update", () => article.update(save, handle), "quiet")
    : picker("Update", (files) => session.opener.take(files), {
        className: "quiet",
        multiple: true,
      });
  const label = isEditorOpen ? "Close the editor" : "Open the editor";
  return html`<div class="buttons">
    ${article.marks?.rows ? hiding : nothing}${update}
    ${button("Forget", () => article.forget(save), "quiet")}
    ${article.isCompact ? button(label, change({ isEditorOpen: !isEditorOpen })) : nothing}
  </div>`;
}

function status(article: Article, save: OpenSave): TemplateResult {
  const { copy, info } = save;
  const age = savedAt(save) > 0 ? `saved ${ago(savedAt(save))}` : null;
  const facts = [
    copy.about.gameTitle,
    copy.about.title,
    copy.set.origin.isExample ? "an example" : age,
    info.damaged ? "damaged" : null,
    info.edited ? "with your edits" : null,
    article.session.keeper.remembers(copy) ? "remembered" : null,
  ];
  return html`<p class="about"><b>${copy.title}</b><span class="small">${joined(facts)}</span></p>
    ${controls(article, save)}`;
}

function note(text: unknown, action: Html = nothing, tone = "info"): TemplateResult {
  return html`<div class="notice slim ${tone}"><p>${text}</p>${action}</div>`;
}

function offers({ session, marks }: Article, { copy }: OpenSave): Html {
  const { keeper } = session;
  if (marks && marks.found === 0 && marks.lost.length > 0)
    return note("This save has none of what the article asks about.", nothing, "warning");
  if (keeper.isUsable && !keeper.isOn && !copy.set.origin.isExample) {
    const text = "Keep this save and your edits in this browser, for this site's other articles?";
    return note(
      text,
      button("Remember it", () => keeper.turn(true)),
    );
  }
  const unsaved = keeper.resumable.find(
    ({ id, copies, hasUnsavedEdits }) =>
      hasUnsavedEdits &&
      !keeper.openSessions.includes(id) &&
      copies[0]?.about.game === copy.about.game,
  );
  if (!unsaved || !session.canEdit || copy.edits > copy.downloadedEdits) return nothing;
  const resume = button(`Resume ${unsaved.copies.at(-1)?.name}`, () =>
    session.opener.resume(unsaved.id),
  );
  return note("You have edits that were not downloaded.", resume);
}

function check({ element, marks }: Article): Html {
  if (!element.hasAttribute("check") || !marks) return nothing;
  const { lost, found } = marks;
  const more = lost.length - MOST_LOST;
  return html`<div class="notice slim check ${lost.length > 0 ? "warning" : "info"}"><div>
    <p>For authors: ${count(found, "path")} found in this save, and ${count(lost.length)} not.</p>
    <ul>${lost.slice(0, MOST_LOST).map((path) => html`<li><code>${path}</code></li>`)}</ul>
    ${more > 0 ? html`<p>And ${count(more)} more.</p>` : nothing}
  </div></div>`;
}

function forgetting(article: Article, save: OpenSave): Html {
  if (!article.isAskingToForget) return nothing;
  const close = () => {
    article.isAskingToForget = false;
    article.session.render();
  };
  const forget = () => article.forget(save, { isConfirmed: true });
  return dialog(
    "Forget this game?",
    close,
    html`<p>
        With the save go any edits that you have not downloaded, and any originals of this game that
        are kept here. Your own files are not touched.
      </p>
      <div class="buttons end">
        <button autofocus @click=${closeDialog}>Keep</button>
        ${button("Forget for good", forget, "danger")}
      </div>`,
  );
}

/** Without `compact`, it is shown only while a save annotates the article. */
export function articleLine(article: Article): Html {
  const { save } = article.session;
  if (!article.hasLine) return nothing;
  if (!save) return html`<div class="article-line">${icon("lens")}${invitation(article)}</div>`;
  return html`<div class="article-line">${icon("lens")}${status(article, save)}</div>
    ${offers(article, save)}${check(article)}${forgetting(article, save)}`;
}
