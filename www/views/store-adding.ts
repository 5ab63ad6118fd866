// Adding Steam saves to a Game Pass store: what each would be called there, and the user's consent.
import { html, nothing } from "lit-html";
import { nameOf } from "../choosing.ts";
import type { Additions, Entry, GamePass } from "../protocol.ts";
import type { Session } from "../session.ts";
import type { FileSet } from "../working-copy.ts";
import { button, closeDialog, count, dialog, type Html, picker, sentence } from "./parts.ts";

const MOST_LEFT_OUT = 5;

export class StoreAdding {
  #store: GamePass | undefined;
  #additions: Additions | undefined;

  constructor(
    private readonly session: Session,
    private readonly set: FileSet,
  ) {}

  button(store: GamePass): Html {
    if (!store.canAdd || store.refusal || this.session.host.isReadOnly) return nothing;
    return button("Add a Steam save", () => this.#show(store));
  }

  #show(store: GamePass | undefined): void {
    this.#store = store;
    this.#additions = undefined;
    this.session.render();
  }

  async #choose(store: GamePass, entries: Entry[]): Promise<void> {
    const { session, set } = this;
    const own = set.saveList?.saves.filter(({ entry }) => entry.store?.id === store.id) ?? [];
    const game = own.find((save) => save.game !== null)?.game ?? null;
    const additions = await session.work("Reading…", "Nothing was added", () =>
      session.worker.call("planAdditions", store, game, entries),
    );
    if (!additions) return this.#show(undefined);
    this.#additions = additions;
    session.render();
  }

  #plan(store: GamePass, { files, leftOut }: Additions): Html {
    const isThere = ({ path }: Entry) =>
      store.files.some(({ name }) => name === path) ||
      this.set.addedTo(store).some((added) => added.path === path);
    const row = (file: Entry) => html`<li>
      <code>${file.path}</code>
      <span class="badge ${isThere(file) ? "guess" : ""}">
        ${isThere(file) ? "Replaces the store's, and any edits to it" : "New"}
      </span>
    </li>`;
    const cause = ({ entry, failure }: Additions["leftOut"][number]) =>
      html`<p class="small">${nameOf(entry)} is left out. ${sentence(failure.reason)}</p>`;
    const more = leftOut.length - MOST_LEFT_OUT;
    return html`<ul class="files">${files.map(row)}</ul>
      ${leftOut.slice(0, MOST_LEFT_OUT).map(cause)}
      ${more > 0 ? html`<p class="small">And ${count(more)} more are left out.</p>` : nothing}`;
  }

  render(): Html {
    const store = this.#store;
    if (!store) return nothing;
    const additions = this.#additions;
    const choose = (entries: Entry[]) => this.#choose(store, entries);
    const add = () => {
      this.#show(undefined);
      if (additions) this.session.opener.addToStore(this.set, additions.files);
    };
    return dialog(
      "Add a Steam save",
      () => this.#show(undefined),
      html`<p>
          Choose the save with the files that go with it, or its folder. You will get a new store,
          and yours is not changed. This follows other tools' steps, and has never been tried on the
          Xbox app.
        </p>
        ${additions ? this.#plan(store, additions) : nothing}
        <div class="buttons end">
          <button autofocus @click=${closeDialog}>Cancel</button>
          ${picker("Choose a folder", choose, { folder: true })}
          ${picker("Choose files", choose, { multiple: true })}
          ${additions?.files.length ? button("Add to the store", add, "primary") : nothing}
        </div>`,
    );
  }
}
