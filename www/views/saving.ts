// The Download and Export dialogs. prepare-download.ts writes what they hand out.

import { html, nothing, type TemplateResult } from "lit-html";
import type { Problem } from "../../pkg/src/index.ts";
import { download, readEntry } from "../files.ts";
import { steamFilesLabel } from "../game-pass.ts";
import type { Notice } from "../notices.ts";
import { baseName, type Command, type Entry } from "../protocol.ts";
import type { WorkingCopy } from "../working-copy.ts";
import { DownloadList } from "./download-list.ts";
import { OriginalNote } from "./original-note.ts";
import {
  afterRender,
  button,
  closeDialog,
  count,
  dialog,
  type Html,
  inWords,
  picker,
  sentence,
} from "./parts.ts";
import {
  type Form,
  type PreparedDownload,
  packed,
  prepareDownload,
  usualForm,
} from "./prepare-download.ts";
import { fileSteps, steamSteps, storeSteps, zipSteps } from "./steps.ts";
import type { Workspace } from "./workspace.ts";

const MOST_PROBLEMS = 8;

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
export function importFile(
  workspace: Workspace,
  name: "set" | "importNode",
  path: string,
  entries: Entry[],
): Promise<void> {
  return importWith(workspace, entries, (bytes) => ({ name, args: [path, bytes] }));
}

async function importWith(
  { session }: Workspace,
  [entry]: Entry[],
  command: (bytes: ArrayBuffer) => Command,
): Promise<void> {
  if (!entry) return;
  await session.work("Importing…", "Nothing was imported", async () =>
    session.edit(command(await readEntry(entry))),
  );
}

function warning(text: string): TemplateResult {
  return html`<p class="notice warning">${sentence(text)}</p>`;
}

export class Saving {
  #open: { prepared: PreparedDownload; list: DownloadList } | undefined;
  #originalNote: OriginalNote | undefined;
  #originals: DownloadList | undefined;
  #areOriginalsNew = false;
  #isShowingExports = false;
  #owedNotice: Notice | undefined;
  /** Whether the dialog's content has just been replaced, with the button that had the focus. */
  #wantsFocus = false;

  constructor(private readonly workspace: Workspace) {}

  /** Writes and checks the save. With nothing to warn of, the download starts at once. */
  async start(form?: Form): Promise<void> {
    const { session, save } = this.workspace;
    if (session.notice === this.#owedNotice) session.tell(undefined);
    const prepared = await session.work(
      "Writing and checking…",
      "The save was not written",
      async () => {
        // An edit that is still on its way decides the form too.
        await save.call("memoryBytes");
        const prepared = await prepareDownload(session, save, form ?? usualForm(save));
        this.#originalNote = new OriginalNote(session, prepared.included);
        if (!prepared.refusal) await this.#originalNote.keep();
        return prepared;
      },
    );
    this.#isShowingExports = false;
    this.#originals = undefined;
    this.#open = undefined;
    if (prepared) {
      if (this.workspace.showsRefusedValue)
        prepared.warnings.unshift("A value that you typed was refused, and is not in this file.");
      const list = new DownloadList(prepared.files, () => this.#fetched(prepared, list));
      this.#open = { prepared, list };
      this.#wantsFocus = true;
      const hasNewProblems = prepared.written.problems.some(({ isNew }) => isNew);
      if (prepared.warnings.length === 0 && !hasNewProblems) list.start();
    }
    session.render();
  }

  showExports(): void {
    this.#isShowingExports = true;
    this.workspace.session.render();
  }

  #fetched({ included }: PreparedDownload, list: DownloadList): void {
    const { session } = this.workspace;
    if (list.owed.length === 0) session.markDownloaded(included);
    this.#wantsFocus = true;
    session.render();
  }

  readonly #close = (): void => {
    const begun = [this.#open?.list, this.#originals].filter((list) => list?.isStarted);
    const [owed] = begun.flatMap((list) => list?.owed ?? []);
    if (owed) {
      this.#owedNotice = {
        tone: "warning",
        title: `${owed.name} has not been downloaded`,
        text: "What you have is not complete without it. Download again, and take every file.",
      };
      this.workspace.session.tell(this.#owedNotice);
    }
    this.#open = undefined;
    this.#originals = undefined;
    this.#isShowingExports = false;
    this.workspace.session.render();
  };

  render(): Html {
    if (!this.#open)
      return this.#isShowingExports ? this.#dialog("Export", this.#exports()) : nothing;
    const { prepared, list } = this.#open;
    if (prepared.refusal)
      return this.#dialog("The store was not written", this.#refused(prepared.refusal));
    if (!list.isStarted) return this.#dialog("Before you download", this.#before(prepared, list));
    const owed = list.owed.length;
    const more = `${owed === 1 ? "One more file" : `${owed} more files`} to download`;
    const title = owed > 0 ? more : "Your save is ready";
    return this.#dialog(title, this.#ready(prepared, list));
  }

  #dialog(title: string, body: TemplateResult): TemplateResult {
    const giveFocus = (content: HTMLElement) => {
      if (!this.#wantsFocus) return;
      this.#wantsFocus = false;
      content.querySelector<HTMLElement>("[autofocus]")?.focus();
      // On a phone the focus would scroll past what is to be read first.
      content.closest("dialog")?.scrollTo(0, 0);
    };
    return dialog(
      title,
      this.#close,
      html`<div class="saving" ${afterRender(giveFocus)}>${body}</div>`,
    );
  }

  #refused(reason: string): TemplateResult {
    return html`<p class="notice error" role="alert">${sentence(reason)}</p>
      <p>Your edits are still here, and you can keep them as a file.</p>
      <div class="buttons end">
        <button autofocus @click=${closeDialog}>Back</button>
        ${this.#aloneButton()}${this.#steamButton()}
      </div>`;
  }

  #before(prepared: PreparedDownload, list: DownloadList): TemplateResult {
    const attach = async (entries: Entry[]) => {
      await this.workspace.session.attachChosen(entries);
      await this.start(prepared.form);
    };
    const add = picker("Add the file", attach, { className: "primary" });
    return html`${prepared.warnings.map(warning)}${this.#newProblems(prepared)}${oldProblems(prepared)}
      <div class="buttons end">
        <button autofocus @click=${closeDialog}>Back</button>
        ${button("Download anyway", () => list.start())}
        ${prepared.written.lacksPartner ? add : nothing}
      </div>`;
  }

  #newProblems(prepared: PreparedDownload): Html {
    const problems = prepared.written.problems.filter(({ isNew }) => isNew);
    if (problems.length === 0) return nothing;
    const item = (problem: Problem) => html`<li>${sentence(problem.message)}</li>`;
    const more = problems.length - MOST_PROBLEMS;
    const show = (event: Event) => {
      closeDialog(event);
      this.workspace.show("Warnings");
    };
    const canFix = problems.some(({ fix }) => fix !== null);
    return html`<div class="notice warning problems-made">
      <strong>Your edits have caused ${count(problems.length, "new problem")}</strong>
      <ul>
        ${problems.slice(0, MOST_PROBLEMS).map(item)}
        ${more > 0 ? html`<li>And ${count(more)} more.</li>` : nothing}
      </ul>
      <button @click=${show}>${canFix ? "See and fix them" : "See them"}</button>
    </div>`;
  }

  #ready(prepared: PreparedDownload, list: DownloadList): TemplateResult {
    const { save } = this.workspace;
    const [owed] = list.owed;
    const owing = html`<p class="notice warning" role="status">
      ${save.name} is not complete without ${owed?.name}. Download that too.
    </p>`;
    const stale = warning(
      "What you changed while it was being written is not in this file. " +
        "To include it, press Done and save once more.",
    );
    const { untouched } = prepared;
    const original = untouched
      ? button("Download the untouched store", () => download(untouched.blob, untouched.name))
      : this.#originalButton();
    return html`${owed ? owing : html`<p>${this.#checked(prepared)}</p>`}
      ${save.copy.edits === prepared.written.edits ? nothing : stale}
      ${list.render()}${leftOut(prepared)}${oldProblems(prepared)}${this.#steps(prepared)}
      ${this.#originalNote?.render()}${this.#originalsOwed()}
      <div class="buttons end">
        ${prepared.form === "store" ? this.#steamButton() : nothing}
        ${prepared.form === "steam" ? nothing : original}
        <button class=${owed ? "" : "primary"} ?autofocus=${!owed}
          @click=${closeDialog}>Done</button>
      </div>`;
  }

  #checked({ form, included, replacements = [] }: PreparedDownload): string {
    if (form !== "files") {
      const names = inWords(replacements.map(({ name }) => baseName(name)));
      const whole = form === "store" ? "This is the whole store" : "These are the store's saves";
      const changed = names ? `with ${names} as you left it` : "with no changes";
      return `${whole}, ${changed}. The zip was read again and compared.`;
    }
    if (!included.some(({ copy }) => copy.isEdited)) return "You have made no edits.";
    return "It was opened again and compared with your edits before it was offered.";
  }

  #steps({ form, files, zipped, removed }: PreparedDownload): Html {
    const { save } = this.workspace;
    const { store } = save.copy.entry;
    if (zipped) return zipSteps(save, zipped, removed);
    if (!store) return fileSteps(save, files.length, removed);
    if (form === "store") return storeSteps(store, save.copy.set.isResumed);
    if (form === "steam") return steamSteps(store, removed);
    return html`<p>
      This is the save as a plain file, to keep or to use on Steam. Game Pass takes only a whole
      store.
    </p>`;
  }

  #steamButton(): Html {
    const { store } = this.workspace.save.copy.entry;
    return store ? button(steamFilesLabel(store), () => this.start("steam")) : nothing;
  }

  #aloneButton(): TemplateResult {
    return button("Download this save alone", () => this.start("files"));
  }

  #originalButton(): TemplateResult {
    const { session, save } = this.workspace;
    return button("Download the original", async () => {
      const world = [{ name: save.name, blob: await save.original }, ...save.copy.related];
      const files = await packed(session, world, "untouched").catch((error) => {
        // The notice is behind the dialog.
        this.#close();
        session.report("The original was not downloaded", error);
      });
      if (!files) return;
      this.#originals = new DownloadList(files, session.render);
      this.#areOriginalsNew = true;
      this.#originals.start();
    });
  }

  #originalsOwed(): Html {
    if (!this.#originals || this.#originals.files.length === 1) return nothing;
    // On a short screen the second file would be owed out of sight.
    const show = (section: HTMLElement) => {
      if (!this.#areOriginalsNew) return;
      this.#areOriginalsNew = false;
      section.querySelector<HTMLElement>(".owed button")?.focus();
      section.scrollIntoView({ block: "center" });
    };
    return html`<section aria-label="The originals" ${afterRender(show)}>
      <h3>The originals belong together too</h3>
      ${this.#originals.render()}
    </section>`;
  }

  #exports(): TemplateResult {
    const { workspace } = this;
    const { session, save } = workspace;
    const option = (control: Html, text: string) =>
      html`<li>${control}<span class="small">${text}</span></li>`;
    const exported = (label: string, ending: string, make: () => Promise<Blob>) =>
      button(label, () => {
        this.#close();
        exportFile(workspace, save.name + ending, make);
      });
    const importJson = (entries: Entry[]) => {
      this.#close();
      importFile(workspace, "importNode", "", entries);
    };
    const importPayload = (entries: Entry[]) => {
      this.#close();
      importWith(workspace, entries, (bytes) => ({ name: "importPayload", args: [bytes] }));
    };
    const ifEditable = (control: Html) => (session.canEdit ? control : nothing);
    const report = async () => new Blob([await save.read("report")]);
    const whole = save.copy.related.length > 0 ? `${save.name} alone,` : "The whole save";
    const options = [
      option(exported("Export a report", ".md", report), "A short summary in Markdown, to share."),
      option(
        exported("Export JSON", ".json", () => save.call("exportJson")),
        `${whole} as text that loses nothing. Drop it here to make a save of it again.`,
      ),
      ifEditable(
        option(
          picker("Import JSON", importJson),
          "Replace this save's content with an exported document, as one undo step.",
        ),
      ),
      option(
        exported("Export the payload", ".bin", () => save.call("exportBytes", null)),
        "The decompressed bytes, as the hex view shows them.",
      ),
      ifEditable(
        option(
          picker("Import a payload", importPayload),
          "Take such bytes back after another tool has changed them, as one undo step.",
        ),
      ),
      option(this.#originalButton(), "The file exactly as you opened it."),
    ];
    if (session.keeper.isUsable) {
      const show = () => {
        this.#close();
        session.showKeptSaves();
      };
      options.push(option(button("Earlier originals", show), "Those that Your saves has kept."));
    }
    if (save.copy.entry.store && session.canEdit) {
      options.push(
        option(this.#aloneButton(), "With your edits, as a plain file."),
        option(this.#steamButton(), "The store's saves, with your edits, as a zip."),
      );
    }
    return html`<ul class="options">${options}</ul>
      ${this.#originalsOwed()}
      <div class="buttons end"><button @click=${closeDialog}>Close</button></div>`;
  }
}

/** The other files of the folder whose edits have yet to be downloaded. */
function leftOut({ written, included }: PreparedDownload): Html {
  const isIncluded = (other: WorkingCopy) => included.some(({ copy }) => copy === other);
  const others = written.copy.set.copies.filter(
    (copy) => copy.hasUnsavedEdits && !isIncluded(copy),
  );
  if (others.length === 0) return nothing;
  const names = inWords(others.map(({ title }) => title));
  return warning(`Your edits to ${names} are not in this download. Open Files to get those too.`);
}

function oldProblems({ written }: PreparedDownload): Html {
  const old = written.problems.filter(({ isNew }) => !isNew);
  if (old.length === 0) return nothing;
  return html`<p class="small">
    The save already had ${count(old.length, "problem")} when you opened it. See Warnings.
  </p>`;
}
