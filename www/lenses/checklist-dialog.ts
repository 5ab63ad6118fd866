// The dialog that makes a checklist of a set, a list of flags or the bits of a number.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Details, Row } from "../../pkg/src/index.ts";
import type { OpenSave } from "../open-save.ts";
import { chip, closeDialog, count, dialog, inputValue } from "../views/parts.ts";
import type { Workspace } from "../views/workspace.ts";
import type { Lens } from "./lens-file.ts";
import { readNames } from "./pasted-names.ts";
import { isGamesOwn, type Pinning, pinId } from "./pins.ts";

/** As many names as a list may have. */
const MOST_IDS = 20_000;

/** One way in which a node can record what is done. */
interface Reading {
  label: string;
  /** The last step of `done`. */
  step: string;
  /** The ids that the save has. */
  ids: string[];
  isNumbered: boolean;
}

export function canBeChecklist({ path, kind, value }: Row): boolean {
  return isGamesOwn(path) && (value === null || kind === "integer");
}

/** The numbers of the bits that are set in some integers of one width. */
function setBits(integers: Row[]): string[] {
  const [least = "0", greatest = "4294967295"] = integers[0]?.range ?? [];
  const width = Math.min(64, (BigInt(greatest) - BigInt(least)).toString(2).length);
  const bitsOf = ({ value }: Row, index: number) =>
    [...Array(width).keys()]
      .filter((bit) => (BigInt(`${value}`) >> BigInt(bit)) & 1n)
      .map((bit) => `${index * width + bit}`);
  return integers.flatMap(bitsOf).slice(0, MOST_IDS);
}

async function readingsOf(save: OpenSave, { row, keyMember }: Details): Promise<Reading[]> {
  const bits = (integers: Row[]) => {
    return { label: "A bit for each", step: "$bit{id}", ids: setBits(integers), isNumbered: true };
  };
  if (row.kind === "integer") return [bits([row])];
  const children = await save.read("children", row.path, 0, MOST_IDS);
  const [first] = children;
  const reading = (label: string, step: string, ids: unknown[], isNumbered = false) => {
    return { label, step, ids: ids.map((id) => `${id}`), isNumbered };
  };
  if (row.kind !== "array" || row.hint === "map")
    return [
      reading(
        "A flag for each",
        "{id}",
        children.map(({ label }) => label),
      ),
    ];
  if (first?.kind === "bool")
    return [
      reading(
        "A flag for each",
        "{id}",
        children.map(({ index }) => index),
        true,
      ),
    ];
  if (first && first.value === null) {
    if (!keyMember) throw new Error("nothing in this list tells one row from another");
    const ids = await save.read("get", `${row.path}/*/${keyMember.replaceAll(".", "/")}`);
    return [reading("A row for each", `[${keyMember}={id}]`, ids as unknown[])];
  }
  const members = reading(
    "It lists those that are done",
    "={id}",
    children.map(({ value }) => value),
  );
  if (first?.kind !== "integer" || row.hint === "set") return [members];
  return row.hint === "bytes" ? [bits(children), members] : [members, bits(children)];
}

/** The Unreal type of a list, which a save leaves out while it is empty. */
async function omittedType(save: OpenSave, { row, stablePath }: Details): Promise<Lens["omitted"]> {
  if (row.kind !== "array" || stablePath.includes("[")) return undefined;
  const { type, layout } = JSON.parse(await save.read("exportNode", row.path)).node;
  return /^(Array|Set|Map)Property/.test(type) && !layout ? { [stablePath]: type } : undefined;
}

export class ChecklistDialog {
  #reading: Reading;
  #pasted = "";

  private constructor(
    private readonly workspace: Workspace,
    private readonly details: Details,
    private readonly label: string,
    private readonly readings: [Reading, ...Reading[]],
  ) {
    this.#reading = readings[0];
  }

  static async of(workspace: Workspace, details: Details, label: string): Promise<ChecklistDialog> {
    const readings = await readingsOf(workspace.save, details);
    return new ChecklistDialog(workspace, details, label, readings as [Reading, ...Reading[]]);
  }

  /** What was pasted, or else the ids that the save has. */
  get #names(): NonNullable<Lens["names"]>[string] {
    const { ids, isNumbered } = this.#reading;
    if (this.#pasted.trim()) return readNames(this.#pasted, ids, isNumbered);
    return Object.fromEntries(ids.map((id) => [id, isNumbered ? `${this.label} ${id}` : ""]));
  }

  async pinning(): Promise<Pinning> {
    const { label, details } = this;
    const [names, done] = [this.#names, `${details.stablePath}/${this.#reading.step}`];
    const omitted = await omittedType(this.workspace.save, details);
    const idIn = await pinId(this.workspace.save, label);
    return (lens) => {
      const id = idIn(lens);
      return {
        ...lens,
        ...(omitted && { omitted: { ...lens.omitted, ...omitted } }),
        checklists: [...(lens.checklists ?? []), { id, label, of: id, done }],
        names: { ...lens.names, [id]: names },
      };
    };
  }

  render(onMake: () => void, onClose: () => void): TemplateResult {
    const { render } = this.workspace.session;
    const names = Object.keys(this.#names);
    const listed = new Set(names.map((id) => id.toLowerCase()));
    const { ids } = this.#reading;
    const isListed = (id: string) =>
      listed.has(id.toLowerCase()) || listed.has(id.replace(/^.*::/, "").toLowerCase());
    const choice = (reading: Reading) =>
      chip(reading.label, reading === this.#reading, () => {
        this.#reading = reading;
        render();
      });
    const paste = (event: Event) => {
      this.#pasted = inputValue(event);
      render();
    };
    const make = (event: Event) => {
      onMake();
      closeDialog(event);
    };
    const example = ids.slice(0, 3).map((id) => `${id}\tIts name`);
    const body = html`
      <p>A save knows only what you have found. Paste the whole list from a spreadsheet or a wiki's
        table, to see what is missing. Headings may be id, name, group, link, x, y and level.</p>
      ${this.readings.length > 1 ? html`<div class="chips">${this.readings.map(choice)}</div>` : nothing}
      <textarea class="pasted-names" aria-label="Names" rows="9" wrap="off" spellcheck="false" autofocus
        placeholder=${["id\tname", ...example].join("\n")} @input=${paste}></textarea>
      <p class="small" role="status">
        ${count(names.length, "name")}, with ${count(ids.filter(isListed).length)} of the ${count(ids.length)} that this save has.
      </p>
      <div class="buttons end">
        <button @click=${closeDialog}>Cancel</button>
        <button class="primary" ?disabled=${names.length === 0} @click=${make}>Make the checklist</button>
      </div>`;
    return dialog(`A checklist: ${this.label}`, onClose, body);
  }
}
