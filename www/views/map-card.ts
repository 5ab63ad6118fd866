// The card of the thing that is chosen on a map: where it is, what is known of it, and its actions.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Action, Field } from "../../pkg/src/index.ts";
import { lensIcon } from "../lenses/icon.ts";
import { hostOf } from "../lenses/remote.ts";
import { fieldView, guessNotes } from "./fields.ts";
import type { Thing } from "./map-scene.ts";
import { isName, standing } from "./map-side.ts";
import { button, iconButton, refuseWhile } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const MOST_SWITCHES = 2;
const MOST_KEYWORDS = 12;

interface Options {
  /** As the game shows them. */
  coordinates: string;
  /** Whether rows may have moved since the thing was drawn, so that its id could be another's. */
  isStale: () => boolean;
  close: () => void;
}

export function mapCard(
  workspace: Workspace,
  thing: Thing,
  { coordinates, isStale, close }: Options,
): TemplateResult {
  const { save, actions, overview } = workspace;
  const { label, row, path, link, icon, facts = [] } = thing.feature;
  const otherFacts = facts.filter(([, text]) => text !== coordinates);
  const keywords = thing.feature.keywords?.filter(isName) ?? [];
  const sheet = row === undefined ? undefined : save.ask("rowDetails", row);
  const isSwitch = (field: Field) => field.control === "toggle" && field.editable;
  const switches = sheet?.fields.filter(isSwitch).slice(0, MOST_SWITCHES) ?? [];
  const bare = (field: Field) => fieldView(workspace, { ...field, path: null });
  const offer = (action: Action) => actions.button({ action, id: action.id });
  const listed = keywords.slice(0, MOST_KEYWORDS).join(", ");
  const more = keywords.length > MOST_KEYWORDS ? "…" : "";
  return html`<section class="chosen" aria-label="Chosen on the map">
    <div class="spread">
      <div role="status">
        <h3>${lensIcon(workspace, icon)}${label || "Unnamed"}</h3>
        <p class="small">${standing(thing).join(" · ")}</p>
      </div>
      ${iconButton("close", "Close the card", close)}
    </div>
    <dl><dt>Coordinates</dt><dd>${coordinates}</dd>
      ${otherFacts.map(([subject, text]) => html`<dt>${subject}</dt><dd>${text}</dd>`)}</dl>
    ${listed ? html`<p class="small">${listed}${more}</p>` : nothing}
    <div class="buttons" aria-disabled=${isStale() || nothing} @click=${refuseWhile(isStale)}>
      ${switches.map(bare)}
      ${sheet?.actions.map(offer)}
      ${row === undefined ? nothing : button("Details", () => overview.openRow(row))}
      ${link ? html`<a href=${link} target="_blank" rel="noopener noreferrer">Read about it on ${hostOf(link)}</a>` : nothing}
      ${path ? iconButton("tree", "Show in the tree", () => workspace.showInTree(path)) : nothing}
    </div>
    ${guessNotes(workspace, switches)}
  </section>`;
}
