// What stays true of a save for as long as it is open.
import { html, nothing } from "lit-html";
import type { Entry } from "../protocol.ts";
import { forgetLists } from "../storage.ts";
import { button, count, type Html, picker, sentence } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const HOW_TO_NAME =
  "Add a name list (one name a line) to name more, or the game's GameDataList for defaults. Search finds any flag by its name, even without a list.";

export function standingNotes(workspace: Workspace): Html {
  const { session, save, tab } = workspace;
  const { info, missingPartner } = save.state;
  const attach = (label: string) =>
    picker(label, (entries: Entry[]) => session.attachChosen(entries), { multiple: true });
  const note = (tone: string, text: string, actions: Html = nothing) =>
    html`<div class="notice slim ${tone}"><p>${sentence(text)}</p><div class="buttons">${actions}</div></div>`;
  const forget = () =>
    forgetLists().then(() =>
      session.tell({ tone: "info", text: "Name lists will no longer be remembered." }),
    );
  const [named, total] = info.named ?? [0, 0];
  const hasLists = save.companions.length > 0;
  const naming = `${count(named)} of ${count(total)} flags are named. ${hasLists ? "Another list may name more." : HOW_TO_NAME}`;
  const [warning] = info.warnings;
  const isFirstTab = tab === (info.game ? "Overview" : "Tree");
  // With every flag named, the note stays for the sake of its "Forget lists".
  const showsNaming = (named < total || (total > 0 && hasLists)) && (isFirstTab || tab === "Tree");
  const details = button("Details", () => workspace.show("Warnings"));
  return html`
    ${warning && isFirstTab ? note("warning", warning.message, details) : nothing}
    ${info.readOnly && isFirstTab ? note("info", `Read-only: ${info.readOnly}`) : nothing}
    ${missingPartner && session.canEdit && isFirstTab ? note("warning", missingPartner, attach("Add the file")) : nothing}
    ${showsNaming ? note("info", naming, html`${attach("Add a list")}${hasLists ? button("Forget lists", forget) : nothing}`) : nothing}`;
}
