// The frame around every screen: notices, progress, and the question before edits are dropped.
import { html, nothing, type TemplateResult } from "lit-html";
import { classMap } from "lit-html/directives/class-map.js";
import { keyed } from "lit-html/directives/keyed.js";
import type { Article } from "../article/article.ts";
import { articleLine } from "../article/line.ts";
import { type Failure, fail, shownPath } from "../protocol.ts";
import type { Session } from "../session.ts";
import type { KeptSaves } from "./kept-saves.ts";
import type { Library } from "./library.ts";
import {
  button,
  closeDialog,
  dialog,
  type Html,
  iconButton,
  inWords,
  reportOffer,
  sentence,
} from "./parts.ts";
import type { Recovery } from "./recovery.ts";
import { welcome } from "./welcome.ts";
import type { Workspace } from "./workspace.ts";

type Views = typeof import("./after-opening.ts");

const MOST_RECOVERIES = 20;

const ADVICE: Partial<Record<Failure["code"], string>> = {
  unrecognised:
    "Check that this is the save itself. The first screen says where each game keeps them.",
  unsupported: "Your file has not been changed. If the game has another save, try that one.",
  truncated: "Copy the file again with the game closed, or use a backup.",
  corrupt: "Copy the file again with the game closed, or use a backup.",
  syntax: "Put that place right in a text editor, or use a backup.",
  limit: "Real saves are far below this limit, so the file is probably damaged. Try a backup.",
  companion: "Drop both files at once, or open the save first.",
  "needs-companion": "Drop that file here too.",
  "invalid-value": "Correct that value and try again.",
  verification:
    "No file was made, and your edits are still here. Take back the latest change and try again.",
  crashed: "Close other tabs to free some memory, and try again.",
  network:
    "Check the address and the connection, then try again. " +
    "A file on your device can be opened all the same.",
};

const OUR_FAULT =
  "Nothing is wrong with your file. Check the connection and try again, or reload the page.";

function adviceOn({ code, isOurs }: Failure): string | undefined {
  if (!isOurs) return ADVICE[code];
  return code === "network" ? OUR_FAULT : "Nothing is wrong with your file.";
}

export class Shell {
  workspace: Workspace | undefined;
  isDropTarget = false;
  views: Views | undefined;
  #library: Library | undefined;
  #recovery: Recovery | undefined;
  #keptSaves: KeptSaves | undefined;
  #failedImports = 0;

  constructor(private readonly session: Session) {}

  get shownWorkspace(): Workspace | undefined {
    return this.session.isShowingLibrary ? undefined : this.workspace;
  }

  /** Most readers of an article never open a save, so all but the first screen is fetched late. */
  async loadViews(): Promise<Views> {
    // A browser remembers that an import failed, and would never ask for that address again.
    const again = `./savelens-views.js?retry=${this.#failedImports}`;
    try {
      this.views ??= await (this.#failedImports ? import(again) : import("./after-opening.ts"));
      return this.views as Views;
    } catch {
      this.#failedImports += 1;
      throw { ...fail("network", "a part of the page could not be loaded"), isOurs: true };
    }
  }

  /** Starts afresh for the save that has just been opened or closed. */
  reset(path: string | null): void {
    const { save } = this.session;
    this.workspace?.dispose();
    this.workspace = save && this.views && new this.views.Workspace(this.session, save);
    if (path !== null) this.workspace?.showInTree(path, { focus: false });
    this.session.render();
  }

  render(isDark: boolean, article: Article): TemplateResult {
    const { isFolded } = article;
    const workspace = isFolded ? undefined : this.shownWorkspace;
    const classes = classMap({
      dark: isDark,
      folded: isFolded,
      editing: workspace !== undefined,
      comparing: workspace?.tab === "Compare",
      "drop-target": this.isDropTarget,
    });
    const folded = () => html`${this.#banners()}${this.workspace?.lenses.notes()}`;
    return html`<div class="app ${classes}" lang="en" tabindex="-1"
      @keydown=${(event: KeyboardEvent) => workspace?.onKey(event)}>
      ${articleLine(article)}${isFolded ? folded() : this.#screen()}
      ${article.menu?.view(this.workspace)}${this.#kept()}${this.#progress()}${this.#question()}
    </div>`;
  }

  #screen(): unknown {
    const workspace = this.shownWorkspace;
    if (workspace) return keyed(workspace, workspace.render(this.#banners()));
    const list = this.session.isShowingLibrary ? this.#list() : undefined;
    return html`${this.#banners()}${list ?? welcome(this.session)}`;
  }

  #list(): TemplateResult | undefined {
    const { library } = this.session;
    if (!library?.saveList || !this.views) return undefined;
    if (this.#library?.set !== library)
      this.#library = new this.views.Library(this.session, library);
    return this.#library.render(library.saveList);
  }

  #kept(): Html {
    if (!this.session.isShowingKeptSaves || !this.views) return nothing;
    this.#keptSaves ??= new this.views.KeptSaves(this.session);
    return this.#keptSaves.render(this.shownWorkspace);
  }

  /** The notice, and the offer of a whole copy for each damaged save that the screen is about. */
  #banners(): TemplateResult {
    const { session, views } = this;
    if (!views) return html`${this.#notice()}`;
    this.#recovery ??= new views.Recovery(session);
    const recovery = this.#recovery;
    const { notice, save, library, isShowingLibrary } = session;
    const offers: Html[] = [];
    if (notice?.damaged) {
      offers.push(recovery.render(notice.damaged, undefined));
    } else if (isShowingLibrary) {
      for (const entry of library?.saveList?.damaged.slice(0, MOST_RECOVERIES) ?? [])
        offers.push(
          recovery.render(entry, library, shownPath(entry.path.split("/").slice(-2).join("/"))),
        );
    } else if (save?.info.damaged) {
      offers.push(recovery.render(save.copy.entry, save.copy.set));
    }
    return html`${this.#notice()}<div class="recoveries">${offers}</div>`;
  }

  #notice(): Html {
    const { notice } = this.session;
    if (!notice) return nothing;
    const advice = notice.failure && adviceOn(notice.failure);
    const role = notice.tone === "info" ? "status" : "alert";
    return html`<div class="notice ${notice.tone}" role=${role}>
      <div>
        ${notice.title ? html`<strong>${notice.title}</strong>` : nothing}
        <p>${sentence(notice.text)}</p>
        ${notice.lines?.map((line) => html`<p>${sentence(line)}</p>`)}
        ${advice ? html`<p>${advice}</p>` : nothing}${reportOffer(notice)}
      </div>
      <div class="buttons end">
        ${notice.action ? button(notice.action.label, notice.action.run) : nothing}
        ${iconButton("close", "Dismiss", () => this.session.tell(undefined))}
      </div>
    </div>`;
  }

  #progress(): Html {
    const { busy, question } = this.session;
    if (!busy || question) return nothing;
    return html`<div class="busy" role="status">
      <span>${busy.label}</span>
      <progress aria-label=${busy.label} value=${busy.fraction ?? nothing}></progress>
      ${button("Cancel", () => this.session.cancel())}
    </div>`;
  }

  #question(): Html {
    const { question } = this.session;
    if (!question) return nothing;
    return dialog(
      "Discard your edits?",
      () => question.answer(false),
      html`
      <p>Your edits to <b>${inWords(question.titles)}</b> have not been downloaded.</p>
      <div class="buttons end">
        <button autofocus @click=${closeDialog}>Keep editing</button>
        ${button("Discard edits", () => question.answer(true), "danger")}
      </div>`,
    );
  }
}
