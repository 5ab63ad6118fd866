// The banners under the tabs, for what holds as long as the save is open. Each can be closed.
import { html, nothing, type TemplateResult } from "lit-html";
import { forgetLists } from "../name-lists.ts";
import { lackedFiles } from "../patterns.ts";
import type { Entry } from "../protocol.ts";
import { button, count, type Html, iconButton, picker, sentence } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

interface Note {
  id: string;
  tone: "info" | "warning";
  text: string;
  actions?: Html;
}

export class StandingNotes {
  readonly #closed = new Set<string>();

  constructor(private readonly workspace: Workspace) {}

  #attach(label: string): TemplateResult {
    const { session } = this.workspace;
    return picker(label, (entries: Entry[]) => session.attachChosen(entries), { multiple: true });
  }

  #details(): TemplateResult {
    return button("Details", () => this.workspace.show("Warnings"));
  }

  #onOpening(): Note[] {
    const { session, save } = this.workspace;
    const { info, missingPartner, relatedFiles } = save.state;
    const [warning] = info.warnings;
    const notes: Note[] = [];
    if (warning) {
      notes.push({
        id: "warning",
        tone: "warning",
        text: warning.message,
        actions: this.#details(),
      });
    }
    if (info.readOnly) {
      notes.push({ id: "read-only", tone: "info", text: `Read-only: ${info.readOnly}` });
    }
    for (const kind of lackedFiles(relatedFiles)) {
      // A partner matters only to saving, which goes wrong without it.
      const isPartner = kind.why === missingPartner;
      if (isPartner && !session.canEdit) continue;
      const actions = this.#attach(kind.pattern.includes("*") ? "Add the files" : "Add the file");
      const tone = isPartner ? "warning" : "info";
      notes.push({ id: kind.pattern, tone, text: kind.why, actions });
    }
    return notes;
  }

  #naming(): Note[] {
    const { session, save } = this.workspace;
    const [named, total] = save.info.named ?? [0, 0];
    const hasLists = save.companions.length > 0;
    // With every flag named, the note stays for the sake of its "Forget lists".
    if (total === 0 || (named === total && !hasLists)) return [];
    const forget = async () => {
      await forgetLists();
      session.tell({ tone: "info", text: "The lists so far will no longer be remembered." });
    };
    const text = `${count(named)} of ${count(total)} flags are named.`;
    const actions = html`${this.#attach("Add a list")}
      ${hasLists ? button("Forget lists", forget) : nothing}`;
    return [{ id: "names", tone: "info", text, actions }];
  }

  /** The overview's edits keep the game's rules. The tree's need not. */
  #brokenRules(): Note[] {
    const { save } = this.workspace;
    if (!save.info.edited || save.info.game === null) return [];
    const problem = save.ask("problems")?.find(({ isNew }) => isNew);
    if (!problem) return [];
    const text = `Your edits have made a problem: ${sentence(problem.message)}`;
    return [{ id: text, tone: "warning", text, actions: this.#details() }];
  }

  #consent(): Note[] {
    const { keeper, host } = this.workspace.session;
    // An article's line asks in its own words.
    if (!keeper.needsConsent || host.hasArticleLine) return [];
    const text =
      "This site can keep your save, its edits and its original in this browser, so that closing " +
      "the tab loses nothing. Nothing is uploaded.";
    const actions = html`${button("Keep them", () => keeper.turn(true))}
      ${button("No thanks", () => keeper.turn(false))}`;
    return [{ id: "consent", tone: "info", text, actions }];
  }

  #note({ id, tone, text, actions }: Note): Html {
    if (this.#closed.has(id)) return nothing;
    const close = () => {
      this.#closed.add(id);
      this.workspace.session.render();
    };
    return html`<div class="notice slim ${tone}">
      <p>${sentence(text)}</p>
      <div class="buttons end">${actions}${iconButton("close", "Close this note", close)}</div>
    </div>`;
  }

  render(): TemplateResult {
    const { tab, firstTab } = this.workspace;
    const notes = [
      ...this.#consent(),
      ...(tab === firstTab ? this.#onOpening() : []),
      ...(tab === "Tree" ? this.#naming() : []),
      ...(tab === "Tree" || tab === "Search" ? this.#brokenRules() : []),
    ];
    return html`${notes.map((note) => this.#note(note))}`;
  }
}
