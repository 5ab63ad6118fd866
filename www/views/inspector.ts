// The selected node: its editor, what is known about it, and what can be done with it.
import { html, nothing, type TemplateResult } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import type { Details, InputValue, Row } from "../../pkg/src/index.ts";
import type { Command, Entry } from "../protocol.ts";
import { editor, valueText } from "./editors.ts";
import { button, copyButton, type Html, picker, remark, sentence } from "./parts.ts";
import { exportFile, importFile } from "./saving.ts";
import { otherReadings } from "./understanding.ts";
import type { Workspace } from "./workspace.ts";

const DATABASE = "SQLite database";

const childPath = (parent: string, step: string | number) =>
  `${parent}/${`${step}`.replaceAll("~", "~0").replaceAll("/", "~1")}`;

function memberOf(typed: string): InputValue | undefined {
  if (/^(?:-?\d+|0x[\da-f]+)$/i.test(typed)) return BigInt(typed);
  if (/^-?\d*\.\d+$/.test(typed)) return Number(typed);
  return typed || undefined;
}

export class Inspector {
  constructor(private readonly workspace: Workspace) {}

  render(): Html {
    const { details } = this.workspace;
    const body = details ? keyed(details.row.path, this.#body(details)) : nothing;
    return html`<section class="inspector scroll" aria-label="Selected node">${body}</section>`;
  }

  #facts({ facts, default: usual }: Details): Html {
    const known = facts.map(([subject, text]) => ({ subject, text: sentence(text) }));
    if (usual !== null) known.unshift({ subject: "Default", text: usual });
    if (known.length === 0) return nothing;
    const items = known.map(({ subject, text }) => html`<dt>${subject}</dt><dd>${text}</dd>`);
    return html`<dl>${items}</dl>`;
  }

  /** What holds for a node holds for all that is in it. */
  #notes({ trail }: Details): TemplateResult[] {
    const notes = new Set(trail.flatMap(({ note }) => note ?? []));
    return [...notes].map((note) => html`<p class="notice info">${sentence(note)}</p>`);
  }

  #body(details: Details): TemplateResult {
    const { workspace } = this;
    const { row } = details;
    const structure = workspace.session.canEdit ? this.#structure(details) : nothing;
    if (row.path === "") {
      return html`<h3>The whole save</h3>
        <p class="small">
          Choose a line in the tree. Enter, or a second click on a value, edits it.
        </p>
        ${this.#facts(details)}${structure}`;
    }
    return html`<h3>${row.label}</h3>
      <p class="small">${row.type}</p>
      ${this.#notes(details)}${editor(workspace, details)}${this.#facts(details)}
      ${otherReadings(workspace, details)}
      <div class="buttons">
        ${copyButton("Copy path", () => row.path)}
        ${copyButton("Copy value", () => valueText(workspace, row.path))}
        ${button("Show bytes", () => workspace.show("Hex"))}
      </div>
      ${workspace.lenses.pinForm(details)}${structure}${this.#files(row)}`;
  }

  /** Applies an edit, then selects where its result is. */
  async #edit(command: Command, select: string, key?: string): Promise<void> {
    if (await this.workspace.session.edit(command, key)) await this.workspace.tree.reveal(select);
  }

  #structureButtons({ row, trail, default: usual }: Details): TemplateResult[] {
    const { path, index } = row;
    const parent = trail.at(-2);
    const buttons: TemplateResult[] = [];
    const offer = (label: string, command: Command, select: string, className = "") => {
      buttons.push(button(label, () => this.#edit(command, select), className));
    };
    if (usual !== null) offer("Reset to default", { name: "reset", args: [path] }, path);
    if (row.resizable && row.kind === "array" && row.hint !== "set") {
      const append: Command = { name: "insert", args: [childPath(path, "-")] };
      offer("Add an element", append, childPath(path, row.count));
    }
    if (row.removable && parent?.kind === "array") {
      offer("Insert before", { name: "insert", args: [path] }, path);
      offer("Duplicate", { name: "duplicate", args: [path] }, childPath(parent.path, index + 1));
    }
    if (row.removable) {
      offer("Remove", { name: "remove", args: [path] }, parent?.path ?? "", "danger");
    }
    return buttons;
  }

  #structure(details: Details): Html {
    const { row } = details;
    const buttons = this.#structureButtons(details);
    let form: Html = nothing;
    if (row.resizable && row.kind === "struct") form = this.#addProperty(row);
    else if (row.resizable && row.hint === "set") form = this.#addMember(row);
    if (buttons.length === 0 && form === nothing) return nothing;
    return html`<h4>Structure</h4>
      ${buttons.length > 0 ? html`<div class="buttons">${buttons}</div>` : nothing}${form}`;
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
    return html`<form class="buttons" @submit=${submitted}>
      ${inputs}<button>${label}</button>${remark(this.workspace.session.feedback.get(key))}
    </form>`;
  }

  #addProperty({ path, childTypes }: Row): TemplateResult {
    const options = childTypes.map((type) => html`<option value=${type}></option>`);
    const inputs = html`<input required spellcheck="false" placeholder="Name"
        aria-label="Name of the new property" />
      <input required spellcheck="false" list="types" placeholder="Type, such as ${childTypes[0]}"
        aria-label="Type of the new property" />
      <datalist id="types">${options}</datalist>`;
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
    const input = html`<input spellcheck="false" placeholder="Value"
      aria-label="Value of the new member" />`;
    return this.#form(key, "Add member", input, ([typed = ""]) => {
      const value = memberOf(typed);
      return this.#edit({ name: "insert", args: [childPath(path, "-"), value] }, path, key);
    });
  }

  #files({ path, label, kind, hint, type, locked }: Row): TemplateResult {
    const { workspace } = this;
    const { session, save } = workspace;
    const replace = (name: "set" | "importNode") => (entries: Entry[]) =>
      importFile(workspace, name, path, entries);
    const isBytes =
      kind === "bytes" || kind === "undecoded" || (kind === "array" && hint === "bytes");
    const exported = (ending: string, call: "exportNode" | "exportBytes") => () =>
      exportFile(workspace, `${label}.${ending}`, () => save.call(call, path));
    if (type === DATABASE) {
      return html`<h4>Files</h4><div class="buttons">
        ${button("Export the database", exported("sqlite", "exportBytes"))}
        ${session.canEdit ? picker("Replace the database", replace("set")) : nothing}
      </div>`;
    }
    const canReplace = session.canEdit && locked === null;
    return html`<h4>Files</h4><div class="buttons">
      ${button("Export JSON", exported("json", "exportNode"))}
      ${canReplace ? picker("Import JSON", replace("importNode")) : nothing}
      ${button("Export bytes", exported("bin", "exportBytes"))}
      ${canReplace && isBytes ? picker("Replace bytes", replace("set")) : nothing}
    </div>`;
  }
}
