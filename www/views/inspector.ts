// The selected node: its editor, what is known about it, and what can be done with it.
import { html, nothing, type TemplateResult } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import type { Details, Row } from "../../pkg/src/index.ts";
import type { Command, Entry } from "../protocol.ts";
import { editor, valueText } from "./editors.ts";
import { button, copyButton, type Html, picker, remark, sentence } from "./parts.ts";
import { exportFile, importFile } from "./saving.ts";
import type { Workspace } from "./workspace.ts";

const childPath = (parent: string, step: string | number) =>
  `${parent}/${`${step}`.replaceAll("~", "~0").replaceAll("/", "~1")}`;

export class Inspector {
  constructor(private readonly workspace: Workspace) {}

  render(): Html {
    const { details } = this.workspace;
    return html`<section class="inspector scroll" aria-label="Selected node">${details ? keyed(details.row.path, this.#body(details)) : nothing}</section>`;
  }

  #body(details: Details): TemplateResult {
    const { workspace } = this;
    const { row, facts } = details;
    const isRoot = row.path === "";
    const known = details.default === null ? facts : [["Default", details.default], ...facts];
    return html`<h3>${isRoot ? "The whole save" : row.label}</h3>
      <p class="small">${isRoot ? "Choose a line in the tree. Enter, or a second click on a value, edits it." : row.type}</p>
      ${isRoot ? nothing : editor(workspace, details)}
      ${known.length > 0 ? html`<dl>${known.map(([subject, text]) => html`<dt>${subject}</dt><dd>${subject === "Default" ? text : sentence(text ?? "")}</dd>`)}</dl>` : nothing}
      ${
        isRoot
          ? nothing
          : html`<div class="buttons">
        ${copyButton("Copy path", () => row.path)}${copyButton("Copy value", () => valueText(workspace, row.path))}
        ${button("Show bytes", () => workspace.show("Hex"))}
      </div>`
      }
      ${workspace.session.canEdit ? this.#structure(details) : nothing}
      ${isRoot ? nothing : this.#files(row)}`;
  }

  /** Applies an edit, then selects where its result is. */
  async #edit(command: Command, select: string, key?: string): Promise<void> {
    if (await this.workspace.session.edit(command, key)) await this.workspace.tree.reveal(select);
  }

  #structure({ row, trail, default: usual }: Details): Html {
    const { path, index } = row;
    const parent = trail.at(-2);
    const isElement = row.removable && parent?.kind === "array";
    const edit = (label: string, command: Command, select: string, className = "") =>
      button(label, () => this.#edit(command, select), className);
    const actions = [
      usual !== null && edit("Reset to default", { name: "reset", args: [path] }, path),
      row.resizable &&
        row.kind === "array" &&
        row.hint !== "set" &&
        edit(
          "Add an element",
          { name: "insert", args: [childPath(path, "-")] },
          childPath(path, row.count),
        ),
      isElement && edit("Insert before", { name: "insert", args: [path] }, path),
      isElement &&
        edit("Duplicate", { name: "duplicate", args: [path] }, childPath(parent.path, index + 1)),
      row.removable &&
        edit("Remove", { name: "remove", args: [path] }, parent?.path ?? "", "danger"),
    ].filter(Boolean);
    const form =
      row.resizable &&
      (row.kind === "struct" ? this.#addProperty(row) : row.hint === "set" && this.#addMember(row));
    return actions.length > 0 || form
      ? html`<h4>Structure</h4>${actions.length > 0 ? html`<div class="buttons">${actions}</div>` : nothing}${form || nothing}`
      : nothing;
  }

  #form(
    key: string,
    label: string,
    inputs: TemplateResult,
    submit: (values: string[]) => unknown,
  ): TemplateResult {
    const submitted = (event: SubmitEvent) => {
      event.preventDefault();
      submit(
        [...(event.target as Element).querySelectorAll("input")].map((input) => input.value.trim()),
      );
    };
    return html`<form class="buttons" @submit=${submitted}>${inputs}<button>${label}</button>${remark(this.workspace.session.feedback.get(key))}</form>`;
  }

  #addProperty({ path, childTypes }: Row): TemplateResult {
    const inputs = html`<input required spellcheck="false" placeholder="Name" aria-label="Name of the new property" />
      <input required spellcheck="false" list="types" placeholder="Type, such as ${childTypes[0]}" aria-label="Type of the new property" />
      <datalist id="types">${childTypes.map((type) => html`<option value=${type}></option>`)}</datalist>`;
    const key = `add ${path}`;
    return this.#form(key, "Add property", inputs, ([name = "", type = ""]) =>
      this.#edit(
        { name: "insert", args: [childPath(path, name), { type }] },
        childPath(path, name),
        key,
      ),
    );
  }

  #addMember({ path }: Row): TemplateResult {
    const key = `add ${path}`;
    const input = html`<input spellcheck="false" placeholder="Value" aria-label="Value of the new member" />`;
    return this.#form(key, "Add member", input, ([typed = ""]) => {
      const isNumber = /^(?:-?[\d.]+|0x[\da-f]+)$/i.test(typed);
      const value = isNumber
        ? typed.includes(".")
          ? Number(typed)
          : BigInt(typed)
        : typed || undefined;
      return this.#edit({ name: "insert", args: [childPath(path, "-"), value] }, path, key);
    });
  }

  #files({ path, label, kind, hint }: Row): TemplateResult {
    const { workspace } = this;
    const { session, save } = workspace;
    const replace = (name: "set" | "importNode") => (entries: Entry[]) =>
      importFile(workspace, name, path, entries);
    const isBytes =
      kind === "bytes" || kind === "undecoded" || (kind === "array" && hint === "bytes");
    return html`<h4>Files</h4><div class="buttons">
      ${button("Export JSON", () => exportFile(workspace, `${label}.json`, () => save.call("exportNode", path)))}
      ${session.canEdit ? picker("Import JSON", replace("importNode")) : nothing}
      ${button("Export bytes", () => exportFile(workspace, `${label}.bin`, () => save.call("exportBytes", path)))}
      ${session.canEdit && isBytes ? picker("Replace bytes", replace("set")) : nothing}
    </div>`;
  }
}
