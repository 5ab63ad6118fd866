// Downloading the edited save, and exporting it in other forms.
import { html, nothing, type TemplateResult } from "lit-html";
import { download } from "../files.ts";
import type { Entry, Written } from "../protocol.ts";
import { button, closeDialog, dialog, type Html, picker, sentence } from "./parts.ts";
import { whereSavesAre } from "./welcome.ts";
import type { Workspace } from "./workspace.ts";

/** Makes a file in the worker, with progress, and downloads it. */
export async function exportFile(
  { session }: Workspace,
  name: string,
  make: () => Promise<Blob>,
): Promise<void> {
  await session.work("Exporting…", "Nothing was exported", async () =>
    download(await make(), name),
  );
}

/** Replaces a node with what a chosen file holds: its bytes, or the value that it has as JSON. */
export async function importFile(
  { session }: Workspace,
  name: "set" | "importNode",
  path: string,
  [entry]: Entry[],
): Promise<void> {
  if (!entry) return;
  await session.work("Importing…", "Nothing was imported", async () =>
    session.edit({ name, args: [path, await entry.blob.arrayBuffer()] }),
  );
}

interface Offer {
  files: [Blob, string][];
  written: Written;
  /** How many edits there had been when it was written. */
  edits: number;
  warnings: string[];
  isDownloaded: boolean;
}

export class Saving {
  #offer: Offer | undefined;
  #isShowingExports = false;

  constructor(private readonly workspace: Workspace) {}

  /** Writes and checks the save. With nothing to warn of, the download starts at once. */
  async start(): Promise<void> {
    const { session, save } = this.workspace;
    const offer = await session.work(
      "Writing and checking…",
      "The save was not written",
      async (): Promise<Offer> => {
        const written = await save.call("write");
        const { edits } = save;
        const files: Offer["files"] = [[written.file, save.name]];
        if (written.partner)
          files.push([
            written.partner,
            (await save.read("partnerName", save.name)) ?? "partner.sav",
          ]);
        const isRefused = [...session.feedback.values()].some(({ tone }) => tone === "error");
        const refused = isRefused
          ? ["A value that you typed was refused, and is not in this file."]
          : [];
        return {
          files,
          written,
          edits,
          warnings: [...refused, ...written.warnings],
          isDownloaded: false,
        };
      },
    );
    this.#offer = offer;
    if (offer?.warnings.length === 0) this.#download(offer);
    session.render();
  }

  showExports(): void {
    this.#isShowingExports = true;
    this.workspace.session.render();
  }

  #download(offer: Offer): void {
    for (const [blob, name] of offer.files) download(blob, name);
    offer.isDownloaded = true;
    this.workspace.save.markSaved(offer.edits);
    this.workspace.session.render();
  }

  readonly #close = (): void => {
    [this.#offer, this.#isShowingExports] = [undefined, false];
    this.workspace.session.render();
  };

  render(): Html {
    if (this.#offer)
      return dialog(
        this.#offer.isDownloaded ? "Your save is ready" : "Before you download",
        this.#close,
        this.#offerBody(this.#offer),
      );
    return this.#isShowingExports ? dialog("Export", this.#close, this.#exports()) : nothing;
  }

  #original(): TemplateResult {
    const { save } = this.workspace;
    return button("Download the original", async () => {
      download(await save.original, save.name);
      if (save.partner) download(save.partner.blob, save.partner.path);
    });
  }

  #offerBody(offer: Offer): TemplateResult {
    const { session, save } = this.workspace;
    if (!offer.isDownloaded) {
      const attach = (entries: Entry[]) => session.attachChosen(entries).then(() => this.start());
      return html`${offer.warnings.map((warning) => html`<p class="notice warning">${sentence(warning)}</p>`)}
        <div class="buttons end">
          <button autofocus @click=${closeDialog}>Back</button>
          ${button("Download anyway", () => this.#download(offer))}
          ${offer.written.lacksPartner ? picker("Add the file", attach, { className: "primary" }) : nothing}
        </div>`;
    }
    const game = GAMES.find(({ id }) => id === save.info.game);
    const isSeveral = offer.files.length > 1;
    return html`
      <p>${save.info.edited ? "It was opened again and compared with your edits before it was offered." : "You have made no edits."}</p>
      ${save.edits === offer.edits ? nothing : html`<p class="notice warning">What you changed while it was being written is not in this file. To include it, press Done and save once more.</p>`}
      <ul class="files">${offer.files.map(([blob, name]) => html`<li><code>${name}</code>${button("Download again", () => download(blob, name), "quiet")}</li>`)}</ul>
      <ol>
        <li>Keep a copy of the original. We could not try this file in the game.</li>
        <li>The name must be exactly as above. If your browser added “(1)”, take that off.</li>
        <li>${isSeveral ? "These files belong together: put both in the save folder. Your browser may ask to allow the second." : "Put it in the save folder, in place of the old one."}</li>
      </ol>
      ${game ? html`<details><summary>Where is the save folder?</summary>${whereSavesAre(game)}</details>` : nothing}
      <div class="buttons end">${this.#original()}<button class="primary" autofocus @click=${closeDialog}>Done</button></div>`;
  }

  #exports(): TemplateResult {
    const { workspace } = this;
    const { session, save } = workspace;
    const importJson = (entries: Entry[]) => {
      this.#close();
      importFile(workspace, "importNode", "", entries);
    };
    const option = (control: TemplateResult, text: string) =>
      html`<li>${control}<span class="small">${text}</span></li>`;
    const exported = (label: string, ending: string, make: () => Promise<Blob>) =>
      button(label, () => {
        this.#close();
        exportFile(workspace, save.name + ending, make);
      });
    return html`<ul class="options">
        ${option(
          exported("Export JSON", ".json", () => save.call("exportJson")),
          "The whole save as text that loses nothing. Drop it here to make a save of it again.",
        )}
        ${session.canEdit ? option(picker("Import JSON", importJson), "Replace this save's content with an exported document, as one undo step.") : nothing}
        ${option(
          exported("Export the payload", ".bin", () => save.call("exportBytes", null)),
          "The decompressed bytes, as the hex view shows them.",
        )}
        ${option(this.#original(), "The file exactly as you opened it.")}
      </ul>
      <div class="buttons end"><button @click=${closeDialog}>Close</button></div>`;
  }
}
