// The menu that a marked row of an article opens: show that thing in the editor, or on the map.
// It is drawn in the element's shadow root, so the article gains no markup for it.
import { html, nothing } from "lit-html";
import type { MarkPlace } from "../protocol.ts";
import { afterRender, button, closeDialog, dialog, type Html } from "../views/parts.ts";
import type { Workspace } from "../views/workspace.ts";

/** A click on one of these is the article's own. */
const INTERACTIVE = "a, button, input, select, textarea, label, summary, save-lens";

export class RowMenu {
  #open: { place: MarkPlace; row: Element; workspace: Workspace } | undefined;

  constructor(
    private readonly render: () => void,
    private readonly showEditor: () => void,
  ) {}

  /** Opens the menu if the event is a press on a row that has a state. */
  async press(event: MouseEvent | KeyboardEvent, workspace: Workspace): Promise<void> {
    const { target } = event;
    if (!(target instanceof Element) || target.closest(INTERACTIVE)) return;
    const row = target.closest("[data-savelens-state]");
    const isPress =
      "key" in event ? event.key === "Enter" && target === row : getSelection()?.isCollapsed;
    if (!row || !isPress || event.defaultPrevented) return;
    // Or the same key would go on to press the menu's first button.
    if ("key" in event) event.preventDefault();
    const path = row.getAttribute("data-savelens-done")?.trim() ?? "";
    await workspace.session.work("Looking…", "That is not in this save", async () => {
      this.#open = { place: await workspace.save.call("placeOfMark", path), row, workspace };
    });
  }

  readonly #close = (): void => {
    this.#open = undefined;
    this.render();
  };

  view(shown: Workspace | undefined): Html {
    if (!this.#open || this.#open.workspace !== shown) return nothing;
    const { place, row, workspace } = this.#open;
    const go = (show: () => unknown) => () => {
      this.#close();
      this.showEditor();
      show();
    };
    const inEditor = () => {
      if (place.section) workspace.overview.openSection(place.section, place.row === null);
      if (place.row) workspace.overview.openRow(place.row);
      if (!place.section && !place.row) workspace.showInTree(place.path ?? "");
    };
    const onMap = () => workspace.map.showRow(place.row ?? "");
    // A style attribute would break a page's Content-Security-Policy.
    const putBelowRow = ({ style }: HTMLElement) =>
      style.setProperty("--top", `${row.getBoundingClientRect().bottom}px`);
    const body = html`<div class="buttons">
      ${button("Open in the editor", go(inEditor), "accent")}
      ${place.isOnMap ? button("Show on the map", go(onMap)) : nothing}
      <button class="quiet" @click=${closeDialog}>Close</button>
    </div>`;
    // A click on the backdrop has the dialog as its target.
    const dismiss = ({ target }: Event) => target instanceof HTMLDialogElement && target.close();
    return html`<div class="row-menu" ${afterRender(putBelowRow)} @click=${dismiss}>
      ${dialog(place.title, this.#close, body)}
    </div>`;
  }
}
