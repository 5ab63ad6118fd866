// Says in a download's dialog whether the original has been kept, and asks before room is made for
// it by forgetting the only original of another game.
import { html, nothing } from "lit-html";
import type { OriginalsOutcome } from "../kept/keeper.ts";
import type { Session } from "../session.ts";
import type { WrittenCopy } from "../working-copy.ts";
import { button, type Html, inWords } from "./parts.ts";

export class OriginalNote {
  #outcome: OriginalsOutcome = { isKept: false, onlyOnes: [] };
  readonly #edited: WrittenCopy[];

  constructor(
    private readonly session: Session,
    written: WrittenCopy[],
  ) {
    this.#edited = written.filter(({ copy }) => copy.isEdited);
  }

  /** Any that the note has named may go for it. */
  readonly keep = async (): Promise<void> => {
    this.#outcome = await this.session.keeper.keepOriginals(this.#edited, this.#outcome.onlyOnes);
    this.session.render();
  };

  render(): Html {
    const { isKept, onlyOnes } = this.#outcome;
    if (isKept)
      return html`<p class="small">The original is kept in this browser, in Your saves.</p>`;
    if (onlyOnes.length === 0) return nothing;
    const names = onlyOnes.map(({ file, about }) => `${file.path} (${about.gameTitle})`);
    return html`<div class="notice warning problems-made" role="alert">
      <strong>The original has not been kept</strong>
      <p>
        Your saves is full. To make room it would forget ${inWords(names)}, and then have no original
        of that game.
      </p>
      ${button("Forget that, and keep this one", this.keep)}
    </div>`;
  }
}
