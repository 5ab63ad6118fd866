// The editor that fits a node: for enums, colours, dates, GUIDs, vectors and text.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Details, InputValue, Row } from "../../pkg/src/index.ts";
import { control, controlOfNode, feedbackOn, isSettable } from "./controls.ts";
import { showDuration, showNumber } from "./numbers.ts";
import { button, type Html, inputValue, remark, sentence, synced } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const TICKS_PER_MS = 10_000n;
const TICKS_PER_SECOND = 1e7;
const GUID_BYTES = 16;
const UNIX_EPOCH_TICKS = 621_355_968_000_000_000n;
const MOST_COMPONENTS = 4;
const CHANNELS = ["r", "g", "b"];

/** A value for the clipboard: text as it is, anything else as JSON. */
export async function valueText({ save }: Workspace, path: string): Promise<string> {
  const value = await save.read("get", path);
  return typeof value === "string" ? value : JSON.stringify(value, null, 2);
}

export function editor(workspace: Workspace, { row, choices }: Details): Html {
  if (!workspace.session.canEdit || !isSettable(row)) {
    const why = row.computed ? "This is worked out when the save is written." : row.locked;
    const note = why ? html`<p class="small">${sentence(why)}</p>` : nothing;
    return html`<p class="shown">${row.value ?? row.preview}</p>${note}`;
  }
  const set = (value: InputValue) =>
    workspace.session.edit({ name: "set", args: [row.path, value] }, row.path);
  if (choices.length > 0) return enumEditor(workspace, row, choices);
  switch (row.hint) {
    case "vector":
      return components(workspace, row);
    case "color":
    case "linear-color":
      return html`${colourEditor(workspace, row, set)}${components(workspace, row)}`;
    case "date":
      return html`${dateEditor(workspace, row, set)}${leaf(workspace, row, "Ticks")}`;
    case "duration":
      return html`${leaf(workspace, row, "Ticks")}
        <p class="small">${showDuration(Number(row.value) / TICKS_PER_SECOND)}</p>`;
    case "guid":
      return html`${leaf(workspace, row)}
        <div class="buttons">${button("New GUID", () => set(randomHex(GUID_BYTES)))}</div>`;
  }
  if (row.kind === "text" || row.hint === "text") return textEditor(workspace, row, set);
  if (row.value === null) return html`<p class="shown">${row.preview}</p>`;
  const range = row.range?.map((end) => showNumber(end)).join(" to ");
  return html`${leaf(workspace, row)}${range ? html`<p class="small">From ${range}</p>` : nothing}`;
}

function leaf(workspace: Workspace, row: Row, label = "Value"): TemplateResult {
  return labelled(
    label,
    html`${control(workspace, controlOfNode(row, label))}${feedbackOn(workspace, row.path)}`,
  );
}

function labelled(label: string, box: TemplateResult): TemplateResult {
  return html`<div class="labelled"><span>${label}</span>${box}</div>`;
}

function components(workspace: Workspace, row: Row): TemplateResult {
  const children = workspace.save.ask("children", row.path, 0, MOST_COMPONENTS);
  return html`${children?.map((child) => leaf(workspace, child, child.label))}`;
}

/** A save shows only the members that it uses, so others can be typed. */
function enumEditor(workspace: Workspace, row: Row, choices: string[]): TemplateResult {
  const options = choices.map((choice) => ({ value: choice, label: choice.replace(/^.*::/, "") }));
  const select = control(workspace, {
    target: row.path,
    label: "Known values",
    value: row.value ?? row.preview,
    kind: "choice",
    choices: options,
    answer: row,
  });
  const typed = row.value === null ? feedbackOn(workspace, row.path) : leaf(workspace, row);
  return html`${labelled("Known", select)}${typed}`;
}

function textEditor(
  { session, save }: Workspace,
  { path, value }: Row,
  set: (value: string) => unknown,
): TemplateResult {
  const text = `${value ?? ""}`;
  // A text area gives every line break as LF.
  const changed = (event: Event) =>
    set(text.includes("\r\n") ? inputValue(event).replaceAll("\n", "\r\n") : inputValue(event));
  const feedback = session.feedback.get(path);
  return html`<textarea aria-label="Value" rows="3" spellcheck="false"
    aria-invalid=${feedback?.tone === "error"}
    .value=${synced(text, feedback ? undefined : save.revision)} @change=${changed}></textarea>
    ${remark(feedback)}`;
}

function colourEditor(
  { save }: Workspace,
  row: Row,
  set: (value: InputValue) => unknown,
): TemplateResult {
  // Linear floats go through the sRGB curve, which is what the picker shows.
  const isLinear = row.hint === "linear-color";
  const toByte = (level: number) =>
    isLinear
      ? 255 * (level <= 0.0031308 ? 12.92 * level : 1.055 * level ** (1 / 2.4) - 0.055)
      : level;
  const fromByte = (byte: number) =>
    isLinear
      ? Math.fround(byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4)
      : byte;
  const children = save.ask("children", row.path, 0, MOST_COMPONENTS) ?? [];
  const digits = CHANNELS.map((name) => {
    const level = Number(children.find((child) => child.name === name)?.value) || 0;
    return Math.max(0, Math.min(255, Math.round(toByte(level))))
      .toString(16)
      .padStart(2, "0");
  });
  const changed = (event: Event) =>
    set(
      Object.fromEntries(
        CHANNELS.map((name, at) => [
          name,
          fromByte(Number.parseInt(inputValue(event).slice(1 + 2 * at, 3 + 2 * at), 16)),
        ]),
      ),
    );
  const box = html`<input type="color" aria-label="Colour"
    .value=${synced(`#${digits.join("")}`, save.revision)} @change=${changed} />`;
  return labelled("Colour", box);
}

function dateEditor(
  { save }: Workspace,
  { value }: Row,
  set: (value: bigint) => unknown,
): TemplateResult {
  const date = new Date(Number((BigInt(`${value}`) - UNIX_EPOCH_TICKS) / TICKS_PER_MS));
  const shown =
    date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999
      ? date.toISOString().slice(0, 19)
      : "";
  // On leaving, because this kind of box reports a change for every digit.
  const changed = (event: Event) => {
    const time = Date.parse(`${inputValue(event)}Z`);
    if (!Number.isNaN(time) && time !== Date.parse(`${shown}Z`))
      set(BigInt(time) * TICKS_PER_MS + UNIX_EPOCH_TICKS);
  };
  const box = html`<input type="datetime-local" step="1" aria-label="Date"
    .value=${synced(shown, save.revision)} @blur=${changed} />`;
  return labelled("Date", box);
}

function randomHex(bytes: number): string {
  return [...crypto.getRandomValues(new Uint8Array(bytes))]
    .map((byte) => byte.toString(16).padStart(2, "0"))
    .join("");
}
