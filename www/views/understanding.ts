// How much of a save is understood, and the other ways to read a value whose layout is a guess.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Check, Details, Reading } from "../../pkg/src/index.ts";
import { asFailure } from "../protocol.ts";
import { showNumber } from "./numbers.ts";
import { button, count, guessNote, type Html, sentence, size } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

/** Measuring decodes everything, and edits wait behind it. A larger save is measured on request. */
const LARGEST_MEASURED_UNASKED = 8 << 20;

/** Never rounded to all or to nothing, which would not be true. */
function share(bytes: number, total: number): string {
  const percent = (100 * bytes) / total;
  if (bytes > 0 && percent < 0.1) return `under ${showNumber(0.1)}%`;
  return `${showNumber(Math.floor(10 * percent) / 10)}%`;
}

function inWords(check: Check): string {
  const { totalBytes, understoodBytes, undecodedBytes, opaqueBytes, guessedValues } = check;
  const part = (bytes: number) => `${share(bytes, totalBytes)} (${size(bytes)})`;
  const said = [`Savelens understands ${share(understoodBytes, totalBytes || 1)} of this save`];
  if (undecodedBytes > 0) said.push(`${part(undecodedBytes)} is not decoded`);
  if (opaqueBytes > 0) said.push(`${part(opaqueBytes)} is raw data, such as byte arrays`);
  if (guessedValues > 0) said.push(`the layout of ${count(guessedValues, "value")} is a guess`);
  return `${said.join("; ")}.`;
}

export class Understanding {
  #text: string | undefined;
  /** `OpenSave.moves` when it was measured. Setting a value changes too little to measure again. */
  #moves: number | undefined;

  constructor(private readonly workspace: Workspace) {}

  async #measure(): Promise<void> {
    const { save, session } = this.workspace;
    this.#moves = save.moves;
    try {
      this.#text = inWords(await save.read("check"));
    } catch (error) {
      this.#text = sentence(`it could not be measured: ${asFailure(error).message}`);
    }
    session.render();
  }

  /** For the foot of a page, where an answer that comes late moves nothing. */
  footnote(): Html {
    const isSmall = this.workspace.save.info.payloadBytes <= LARGEST_MEASURED_UNASKED;
    if (isSmall && this.#moves === undefined) this.#measure();
    return this.#text ? html`<p class="small">${this.#text}</p>` : nothing;
  }

  render(): TemplateResult {
    const { save, session } = this.workspace;
    const isSmall = save.info.payloadBytes <= LARGEST_MEASURED_UNASKED;
    if (isSmall && this.#moves !== save.moves) this.#measure();
    const measure = () => session.work("Measuring…", "It was not measured", () => this.#measure());
    const offer = html`<div class="buttons">${button("Measure it", measure)}</div>`;
    return html`<h3>How much is understood</h3>
      ${this.#text || isSmall ? html`<p>${this.#text ?? "Measuring…"}</p>` : offer}`;
  }
}

/** Says that the selected node is read by a guess, and offers the other layouts that fit. */
export function otherReadings({ session, save }: Workspace, { row, trail }: Details): Html {
  if (!trail.some(({ guessed }) => guessed)) return nothing;
  const readings = save.ask("readings", row.path) ?? [];
  const offer = ({ layout, preview, current }: Reading) => {
    const choose = () => session.edit({ name: "readAs", args: [row.path, layout] });
    return html`<button class="reading" aria-pressed=${current}
      ?disabled=${!session.canEdit} @click=${() => current || choose()}>
      <b>${layout}</b> <code>${preview}</code>
    </button>`;
  };
  const choice = html`<p class="small">Read it as another that fits. That changes no bytes.</p>
    <div class="readings-offered" role="group" aria-label="Layouts">${readings.map(offer)}</div>`;
  return html`${guessNote("The save does not say how this is laid out.", "The layout")}
    ${readings.length > 1 ? choice : nothing}`;
}
