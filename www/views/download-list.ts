// Files that belong together. A browser may drop or block a second download that no click asked
// for, and tells the page nothing. So each file takes a click, and is shown as owed until then.
import { html, type TemplateResult } from "lit-html";
import type { NamedFile } from "../../pkg/src/store.ts";
import { download } from "../files.ts";

export class DownloadList {
  readonly #fetched = new Set<NamedFile>();

  constructor(
    readonly files: NamedFile[],
    private readonly changed: (list: DownloadList) => void,
  ) {}

  get isStarted(): boolean {
    return this.#fetched.size > 0;
  }

  get owed(): NamedFile[] {
    return this.files.filter((file) => !this.#fetched.has(file));
  }

  start(): void {
    const [first] = this.files;
    if (first) this.#fetch(first);
  }

  #fetch(file: NamedFile): void {
    download(file.blob, file.name);
    this.#fetched.add(file);
    this.changed(this);
  }

  render(): TemplateResult {
    return html`<ul class="files">${this.files.map((file) => this.#row(file))}</ul>`;
  }

  #row(file: NamedFile): TemplateResult {
    const isOwed = !this.#fetched.has(file);
    return html`<li class=${isOwed ? "owed" : ""}>
      <code>${file.name}</code>
      <button
        class=${isOwed ? "primary" : "quiet"}
        aria-label=${isOwed ? `Download ${file.name}` : `Download again: ${file.name}`}
        ?autofocus=${isOwed}
        @click=${() => this.#fetch(file)}
      >${isOwed ? "Download" : "Download again"}</button>
    </li>`;
  }
}
