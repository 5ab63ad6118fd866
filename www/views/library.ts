// The file list of a folder, a zip or a Game Pass store: each store apart, and the likeliest save first.
import { html, nothing, type TemplateResult } from "lit-html";
import { isFaulty, nameOf } from "../choosing.ts";
import { download, readEntry } from "../files.ts";
import { steamFilesLabel, steamZipName, storeFileOf } from "../game-pass.ts";
import {
  type Entry,
  folderOf,
  type GamePass,
  type ListedSave,
  localDate,
  type SaveList,
  type Skipped,
  shownPath,
} from "../protocol.ts";
import type { Session } from "../session.ts";
import type { FileSet } from "../working-copy.ts";
import { OriginalNote } from "./original-note.ts";
import {
  button,
  closeDialog,
  count,
  dialog,
  gameTitle,
  type Html,
  icon,
  joined,
  Pager,
  picker,
  pictureOf,
  sentence,
  shortDate,
  size,
} from "./parts.ts";
import { writeEdited } from "./prepare-download.ts";
import { steamSteps } from "./steps.ts";
import { StoreAdding } from "./store-adding.ts";

const PAGE_SIZE = 50;
const MOST_REMARKS = 10;

export class Library {
  /** By the key of the list that each turns. */
  readonly #pagers = new Map<string, Pager>();
  readonly #adding: StoreAdding;
  /** The store whose files have just been downloaded. */
  #extracted:
    | { store: GamePass; removed: string[]; warnings: string[]; original: OriginalNote }
    | undefined;

  constructor(
    private readonly session: Session,
    readonly set: FileSet,
  ) {
    this.#adding = new StoreAdding(session, set);
  }

  render(saveList: SaveList): TemplateResult {
    const { session } = this;
    const back = () => {
      session.isShowingLibrary = false;
      session.render();
    };
    const take = (entries: Entry[]) => session.opener.take(entries);
    return html`<div class="library scroll">
      <div class="spread">
        <h2>Choose a save</h2>
        <div class="buttons">
          ${picker("Other files", take, { multiple: true })}
          ${button(session.save ? `Back to ${session.save.copy.title}` : "Back", back)}
        </div>
      </div>
      ${saveList.stores.map((store, index) => this.#store(saveList, store, `store ${index}`))}
      ${this.#loose(saveList)}${this.#afterExtracting()}${this.#adding.render()}
    </div>`;
  }

  #store(saveList: SaveList, store: GamePass, key: string): TemplateResult {
    const saves = saveList.saves.filter(({ entry }) => entry.store === store);
    const closed = saveList.skipped.filter(({ entry }) => entry.store === store);
    const remarks = [
      ...store.missing.map(({ name, cause }) => `${name}: ${cause}`),
      ...store.warnings,
    ];
    const remark = (text: string) => html`<p>${sentence(text)}</p>`;
    const more = remarks.length - MOST_REMARKS;
    const faults = html`<div class="notice warning"><div>
      ${remarks.slice(0, MOST_REMARKS).map(remark)}
      ${more > 0 ? remark(`And ${count(more)} more`) : nothing}
    </div></div>`;
    const rows = [
      ...saves.map((save) => () => this.#item(save, save.entry.path)),
      ...closed.map((file) => () => this.#closedItem(file)),
    ];
    const extract = button(steamFilesLabel(store), () => this.#extract(store));
    return html`<section aria-label="${store.title} on Game Pass">
      <div class="spread">
        <div>
          <h3>${store.title}</h3>
          <p class="small">
            Game Pass store${store.hasIndex ? "" : " that lacks its index"} ·
            ${count(store.files.length, "file")}
          </p>
        </div>
        <div class="buttons">
          ${this.#adding.button(store)}${store.files.length > 0 ? extract : nothing}
        </div>
      </div>
      ${remarks.length > 0 ? faults : nothing}${this.#paged(key, rows, (row) => row())}
    </section>`;
  }

  #loose({ saves, skipped, companions, stores }: SaveList): TemplateResult {
    const own = saves.filter(({ entry }) => !entry.store);
    const others = skipped.filter(({ entry }) => !entry.store && !companions.includes(entry));
    const root = commonFolder([...own, ...others].map(({ entry }) => entry.path));
    const pathOf = ({ path }: Entry) => shownPath(path.slice(root.length));
    const item = (save: ListedSave) => this.#item(save, pathOf(save.entry));
    const main = own.filter((save) => !save.isMinor);
    const profiles = own.filter((save) => save.isProfile);
    const minor = own.filter((save) => save.isMinor && !save.isProfile);
    const cause = ({ entry, failure }: Skipped) =>
      html`<li><code>${pathOf(entry)}</code> ${sentence(failure.message)}</li>`;
    const hint = html`<p class="notice info">
      These look like Game Pass files. Drop the whole wgs folder to see their real names.
    </p>`;
    const isPartOfStore = others.some(({ entry }) => /\/container\.\d+$/i.test(`/${entry.path}`));
    const minorList = html`<details ?open=${minor.length === own.length}>
      <summary>${count(minor.length, "other file")}: captions, backups and the like</summary>
      ${this.#paged("minor", minor, item)}
    </details>`;
    const skippedList = html`<details class="skipped" ?open=${others.some(isFaulty)}>
      <summary>${count(others.length, "file")} not opened</summary>
      ${this.#paged("skipped", [...others].sort(faultyFirst), cause)}
    </details>`;
    return html`${isPartOfStore && stores.length === 0 ? hint : nothing}
      ${stores.length > 0 && own.length > 0 ? html`<h3>Other saves</h3>` : nothing}
      ${this.#paged("main", main, item)}
      ${profiles.length > 0 ? html`<h3>Profile, unlocks and options</h3>` : nothing}
      ${this.#paged("profiles", profiles, item)}
      ${minor.length > 0 ? minorList : nothing}${others.length > 0 ? skippedList : nothing}`;
  }

  #paged<T>(key: string, items: T[], row: (item: T) => TemplateResult): Html {
    if (items.length === 0) return nothing;
    const pager = this.#pagers.get(key) ?? new Pager(PAGE_SIZE, this.session.render);
    this.#pagers.set(key, pager);
    return html`<ul>${pager.slice(items).map(row)}</ul>${pager.render(items.length)}`;
  }

  #item(save: ListedSave, path: string): TemplateResult {
    const { entry, thumbnail } = save;
    const isSlot = save.slot !== null && !save.isMinor;
    const heading = isSlot ? [shownPath(save.slot ?? ""), save.title] : [path];
    const facts = [
      isSlot ? null : save.title,
      entry.store ? null : gameTitle(save, save.lensTitle),
      isSlot ? path : size(entry.blob.size),
      save.members?.length ? `with ${count(save.members.length, "more file")}` : null,
      save.isCaption ? "describes a slot" : null,
      storeFileOf(entry)?.isUnlisted ? "unknown to the Xbox app" : null,
    ];
    const picture = thumbnail ? html`<img alt="" ${pictureOf(thumbnail)} />` : icon("tree");
    const open = () => this.session.opener.openListed(this.set, save);
    const copy = this.set.copyOf(entry);
    const edited = copy?.hasUnsavedEdits ? "Edited, not downloaded" : "Edited";
    return html`<li><button class="slot ${save.isMinor && !save.isProfile ? "minor" : ""}" @click=${open}>
      <span class="thumbnail ${thumbnail ? "" : "blank"}">${picture}</span>
      <span class="about">
        <b>${breakable(joined(heading))}</b><span class="small">${breakable(joined(facts))}</span>
      </span>
      <span class="when">
        ${copy?.isEdited ? html`<span class="badge">${edited}</span>` : nothing}
        ${entry.addedTo === undefined ? nothing : html`<span class="badge">Added</span>`}
        ${save.isDamaged ? html`<span class="badge guess">Damaged</span>` : nothing}
        ${save.isNewest ? html`<span class="badge">Newest</span>` : nothing}
        <span class="small">${shortDate(save.date) ?? "No date"}</span>
      </span>
    </button></li>`;
  }

  /** A store's file that is no save of a kind that we know can still be taken out. */
  #closedItem(file: Skipped): TemplateResult {
    const { entry, failure, isUnread } = file;
    const cause = isFaulty(file) ? sentence(failure.message) : "Savelens cannot open this file.";
    const unlisted = storeFileOf(entry)?.isUnlisted ? "unknown to the Xbox app" : null;
    const take = () =>
      this.session.work("Reading…", `${nameOf(entry)} was not downloaded`, async () =>
        download(await this.#contentOf(entry), nameOf(entry)),
      );
    const label = `Download ${entry.path}`;
    return html`<li class="slot closed">
      <button class="thumbnail blank" title=${label} aria-label=${label} ?disabled=${isUnread}
        @click=${take}>${icon("download")}</button>
      <span class="about">
        <b>${breakable(entry.path)}</b>
        <span class="small">${joined([size(entry.blob.size), unlisted, cause])}</span>
      </span>
      <span class="when small">${shortDate(localDate(entry.modified))}</span>
    </li>`;
  }

  async #contentOf(entry: Entry): Promise<Blob> {
    const file = { name: entry.path, blob: new Blob([await readEntry(entry)]) };
    return entry.store ? this.session.worker.call("alone", entry.store, file) : file.blob;
  }

  async #extract(store: GamePass): Promise<void> {
    const { session } = this;
    await session.work("Packing…", "Nothing was downloaded", async () => {
      const { included, replacements, removed, warnings } = await writeEdited(
        session,
        this.set,
        store,
      );
      const zip = await session.worker.call("writeSteamFiles", store, replacements, removed);
      const original = new OriginalNote(session, included);
      await original.keep();
      download(zip, steamZipName(store));
      session.markDownloaded(included);
      this.#extracted = { store, removed, warnings, original };
    });
  }

  #afterExtracting(): Html {
    if (!this.#extracted) return nothing;
    const { store, removed, warnings, original } = this.#extracted;
    const close = () => {
      this.#extracted = undefined;
      this.session.render();
    };
    const warning = (text: string) => html`<p class="notice warning">${sentence(text)}</p>`;
    return dialog(
      "Your files are ready",
      close,
      html`<p><code>${steamZipName(store)}</code></p>
        ${warnings.map(warning)}${steamSteps(store, removed)}${original.render()}
        <div class="buttons end">
          <button class="primary" autofocus @click=${closeDialog}>Done</button>
        </div>`,
    );
  }
}

/** A long path wraps after a slash, and not within a name. */
function breakable(text: string): TemplateResult[] {
  return text.split(/(?<=\/)/).map((piece) => html`${piece}<wbr />`);
}

function faultyFirst(a: Skipped, b: Skipped): number {
  return Number(isFaulty(b)) - Number(isFaulty(a));
}

/** The folder that holds all of these paths, which need not be repeated in each row. */
function commonFolder(paths: string[]): string {
  let folder = folderOf(paths[0] ?? "");
  for (const path of paths) {
    while (!path.startsWith(folder)) folder = folderOf(folder.slice(0, -1));
  }
  return folder;
}
