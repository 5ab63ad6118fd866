// A table as CSV, Markdown or wikitext.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Table } from "../../pkg/src/index.ts";
import { button, closeDialog, copyButton, dialog, iconButton } from "./parts.ts";
import { exportFile } from "./saving.ts";
import type { Workspace } from "./workspace.ts";

/** Without its byte order mark, Excel takes a file for the system's old code page. */
const FORMATS = [
  { id: "csv", label: "CSV", ending: "csv", mark: "\ufeff" },
  { id: "markdown", label: "Markdown", ending: "md", mark: "" },
  { id: "wikitext", label: "Wikitext", ending: "txt", mark: "" },
] as const;
const FOR_ARTICLES = [
  { id: "checklist-wikitext", label: "Checklist as wikitext", ending: "txt", mark: "" },
  { id: "checklist-html", label: "Checklist as HTML", ending: "html", mark: "" },
] as const;

export class TableExport {
  #isOpen = false;

  constructor(private readonly workspace: Workspace) {}

  #show(isOpen: boolean): void {
    this.#isOpen = isOpen;
    this.workspace.session.render();
  }

  #options({ id, label, isChecklist }: Table): TemplateResult {
    const { workspace } = this;
    const option = (format: (typeof FORMATS | typeof FOR_ARTICLES)[number]) => {
      const text = () => workspace.save.read("exportTable", id, format.id);
      const file = async () => new Blob([format.mark, await text()]);
      const download = () => exportFile(workspace, `${label}.${format.ending}`, file);
      return html`<li class="spread" aria-label=${format.label}>
        <b>${format.label}</b>
        <div class="buttons">${copyButton("Copy", text)}${button("Save as a file", download)}</div>
      </li>`;
    };
    const forArticles = html`<p class="small">
        For an article: rows that tick themselves from each reader's save, with none of your progress.
      </p>
      <ul class="stack">${FOR_ARTICLES.map(option)}</ul>`;
    return html`<p class="small">Every row and column, whatever the filter.</p>
      <ul class="stack">${FORMATS.map(option)}</ul>
      ${isChecklist ? forArticles : nothing}
      <div class="buttons end"><button @click=${closeDialog}>Close</button></div>`;
  }

  render(table: Table): TemplateResult {
    const title = `Export ${table.label}`;
    return html`${iconButton("download", title, () => this.#show(true))}
      ${this.#isOpen ? dialog(title, () => this.#show(false), this.#options(table)) : nothing}`;
  }
}
