// Below the hex view: the number at the cursor as each common type, and an editor for plain bytes.
import { html, nothing, type TemplateResult } from "lit-html";
import { control, controlOfNode, feedbackOn } from "./controls.ts";
import { type Html, inputValue, remark } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const WIDE_TYPES = ["u16", "u32", "u64", "i16", "i32", "i64", "f32", "f64"];
const TYPES = ["u8", "i8", ...WIDE_TYPES, ...WIDE_TYPES.map((type) => `${type}be`)];
const TYPING_KEY = "hex";
const DECODED = "This byte is part of a decoded value. Change that value in the Tree tab.";

export class HexInspector {
  #type = "u32";
  /** Typed bytes are set one after another, since each first has to be located. */
  #typing: Promise<unknown> = Promise.resolve();
  /** The editor as last drawn. It stays while the next answer is awaited, or the dump would jump. */
  #lastEditor: Html = nothing;

  constructor(private readonly workspace: Workspace) {}

  /** Overwrites one byte of the payload, if it is among plain bytes. */
  setByte(offset: number, byte: number): void {
    const { save, session } = this.workspace;
    const set = async () => {
      const found = await save.read("locateRaw", offset);
      if (found)
        return session.edit(
          { name: "set", args: [`${found[0]}/$u8@${found[1]}`, byte] },
          TYPING_KEY,
        );
      session.feedback.set(TYPING_KEY, { tone: "error", text: DECODED });
      return session.render();
    };
    this.#typing = this.#typing
      .then(set)
      .catch((error) => session.report("Nothing was changed", error));
  }

  /** `bytes` are the eight from `cursor` on. */
  render(cursor: number, bytes: number[]): TemplateResult {
    this.#lastEditor = this.#editor(cursor);
    return html`${feedbackOn(this.workspace, TYPING_KEY)}${this.#lastEditor}
      ${this.#readings(cursor, bytes)}`;
  }

  #editor(cursor: number): Html {
    const { workspace } = this;
    const { save, session } = workspace;
    const found = session.canEdit ? save.ask("locateRaw", cursor) : null;
    if (!found) return found === undefined ? this.#lastEditor : nothing;
    const path = `${found[0]}/$${this.#type}@${found[1]}`;
    const row = save.ask("row", path);
    const choose = (event: Event) => {
      this.#type = inputValue(event);
      session.render();
    };
    const option = (type: string) =>
      html`<option .selected=${type === this.#type}>${type}</option>`;
    const caution = "Type hex digits to overwrite bytes. A game may check its file, and refuse it.";
    return html`${remark({ tone: "info", text: caution })}
      <div class="crumbs">
        <select aria-label="Type of the number" @change=${choose}>${TYPES.map(option)}</select>
        ${row ? control(workspace, controlOfNode(row, "Number at the cursor")) : nothing}
        ${row ? workspace.link(path, "Show in the tree") : nothing}
        <span class="small">${save.refusal("row", path) ? "It would pass the end" : nothing}</span>
      </div>${feedbackOn(workspace, path)}`;
  }

  #readings(cursor: number, bytes: number[]): TemplateResult {
    const view = new DataView(Uint8Array.from(bytes).buffer);
    const order = this.#type.endsWith("be") ? "be" : "";
    const isLittle = order === "";
    const readings = {
      offset: `0x${cursor.toString(16)}`,
      u8: view.getUint8(0),
      [`i16${order}`]: view.getInt16(0, isLittle),
      [`i32${order}`]: view.getInt32(0, isLittle),
      [`i64${order}`]: view.getBigInt64(0, isLittle),
      [`f32${order}`]: Number(view.getFloat32(0, isLittle).toPrecision(7)),
      [`f64${order}`]: Number(view.getFloat64(0, isLittle).toPrecision(12)),
    };
    const items = Object.entries(readings).map(
      ([type, value]) => html`<div><dt>${type}</dt><dd>${`${value}`}</dd></div>`,
    );
    return html`<dl class="readings">${items}</dl>`;
  }
}
