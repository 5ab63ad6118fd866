// LensStore: finds the lenses for a save and attaches them, and holds the patch on offer.
//
// A lens comes from the `lens` attribute, from those that ship with Savelens, from the browser's
// storage, or from a drop. Of two with one id, a dropped one wins, then the page's, then the user's.
import type { Notice, Notifier } from "../notices.ts";
import type { OpenSave } from "../open-save.ts";
import { asFailure, type Entry } from "../protocol.ts";
import { attachFromFolder } from "../related-files.ts";
import {
  freeId,
  isPinned,
  type Lens,
  type LensProbe,
  lensText,
  type MapImage,
  pinsOf,
  type Shipped,
} from "./lens-file.ts";
import { LensPictures } from "./lens-pictures.ts";
import { sortDropped, type Text } from "./recognise.ts";
import { forgetLens, rememberedLenses, type StoredLens, updateLens } from "./remembered.ts";
import { RemoteText } from "./remote.ts";

/** A lens that is attached to the open save. */
export interface Attached extends Text, Pick<Lens, "evidence" | "icons" | "mapImages" | "guides"> {
  id: string;
  title: string;
  /** `unstored` is a user's lens that the browser would not keep. */
  source: "page" | "shipped" | "user" | "unstored";
}

interface Owner extends Notifier {
  readonly save: OpenSave | undefined;
  render(): void;
}

/** What belongs to one save, so that none of it passes to the next. */
interface OfSave {
  /** By id. */
  attached: Map<string, Attached>;
  patch?: Text;
  /** The text of each lens that the worker's save has, by id. A replayed log may have brought some. */
  texts: Map<string, string>;
  /** The fetches that it wants, and whether each has been used. */
  used: Map<RemoteText, boolean>;
}

/** Dropped files that have yet to meet a save. */
interface Waiting {
  lenses: Text[];
  patch?: Text;
  /** If so they are for a save among those files, and for no later one. */
  cameWithFiles?: boolean;
}

export class LensStore {
  /** What the `lens` and `patch` attributes name. */
  readonly linked: { lens?: RemoteText; patch?: RemoteText } = {};
  /** The shipped lenses that have matched a save, by id. */
  readonly #shipped = new Map<string, RemoteText>();
  readonly #saves = new WeakMap<OpenSave, OfSave>();
  #waiting: Waiting = { lenses: [] };

  readonly #pictures = new LensPictures(() => this.owner.render());

  constructor(private readonly owner: Owner) {}

  #of(save: OpenSave | undefined): OfSave {
    const known = save && this.#saves.get(save);
    const state = known ?? { attached: new Map(), texts: new Map(), used: new Map() };
    if (save) this.#saves.set(save, state);
    return state;
  }

  get attached(): ReadonlyMap<string, Attached> {
    return this.#of(this.owner.save).attached;
  }

  /** The patch that is on offer for the open save. */
  get patch(): Text | undefined {
    return this.#of(this.owner.save).patch;
  }

  set patch(patch: Text | undefined) {
    this.#of(this.owner.save).patch = patch;
  }

  /** What the open save still lacks, because it is slow or failed. */
  get outstanding(): RemoteText[] {
    return [...this.#of(this.owner.save).used.keys()].filter(({ file }) => !file);
  }

  /** The icon sheet of the attached lens with this id, once it has come. */
  iconSheet(id: string): { bitmap: ImageBitmap; size: number } | undefined {
    const lens = this.attached.get(id);
    const bitmap = lens?.icons && this.#pictures.get(lens, lens.icons.image)?.bitmap;
    return lens?.icons && bitmap && { bitmap, size: lens.icons.size };
  }

  /** The map images of the attached lenses that have come. */
  get mapImages(): (MapImage & { bitmap: ImageBitmap })[] {
    return [...this.attached.values()].flatMap((lens) =>
      (lens.mapImages ?? []).flatMap((image) => {
        const bitmap = this.#pictures.get(lens, image.image)?.bitmap;
        return bitmap ? [{ ...image, bitmap }] : [];
      }),
    );
  }

  /** Why pictures of a lens are missing, each with its place in the lens. */
  missingPictures(lens: Attached): { place: string; message: string }[] {
    const images = (lens.mapImages ?? []).map(({ image }, index) => [`/mapImages/${index}`, image]);
    return [["/icons", lens.icons?.image], ...images].flatMap(([place, image]) => {
      const failure = image && this.#pictures.get(lens, image)?.failure;
      return failure
        ? [{ place: `${place}/image`, message: `the picture is missing: ${failure}` }]
        : [];
    });
  }

  /** Follows an attribute. */
  link(kind: "lens" | "patch", address: string | null): void {
    const { used } = this.#of(this.owner.save);
    const earlier = this.linked[kind];
    if (earlier) used.delete(earlier);
    if (kind === "patch" && this.patch?.host) this.patch = undefined;
    this.linked[kind] = undefined;
    if (!address) return;
    const remote = new RemoteText(address, () => {
      if (this.linked[kind] !== remote) return;
      if (remote.file && kind === "lens") this.#pictures.load(remote.file);
      if (remote.failure) this.owner.report(`This page's ${kind} was not loaded`, remote.failure);
      // An open save has a standing note for it.
      if (remote.failure && this.owner.save) this.owner.tell(undefined);
      this.#useFetched();
    });
    this.linked[kind] = remote;
    used.set(remote, false);
  }

  /** Gives a save whatever has been fetched for it and not yet used. */
  async #useFetched(save = this.owner.save): Promise<void> {
    if (!save) return;
    const state = this.#of(save);
    for (const [remote, isUsed] of state.used) {
      if (isUsed || !remote.file) continue;
      state.used.set(remote, true);
      if (remote === this.linked.patch) state.patch ??= remote.file;
      else if (remote === this.linked.lens) await this.#attachOrWarn(save, remote.file, "page");
      else await this.#attachShipped(save, remote.file);
    }
    this.owner.render();
  }

  /** Keeps the lenses and the patch among dropped files, and returns the other files. */
  async take(entries: Entry[]): Promise<Entry[]> {
    const { lenses, patches, rest } = await sortDropped(entries);
    if (patches.length > 1) throw new Error("drop one patch at a time, so that each can be seen");
    const { save } = this.owner;
    for (const lens of lenses) this.#pictures.load(lens);
    if (this.#waiting.cameWithFiles) this.#waiting = { lenses: [] };
    if (save && rest.length === 0) {
      this.patch = patches[0] ?? this.patch;
      for (const lens of lenses) this.#tellOfDropped(await this.#keepDropped(save, lens));
      return rest;
    }
    this.#waiting = {
      lenses: [...this.#waiting.lenses, ...lenses],
      patch: patches[0] ?? this.#waiting.patch,
      cameWithFiles: rest.length > 0 && lenses.length + patches.length > 0,
    };
    if (rest.length === 0) this.owner.tell(readyNotice([...lenses, ...patches]));
    return rest;
  }

  /** Starts on what a save that is about to open needs. It never fails, and never hangs. */
  async gather(): Promise<StoredLens[]> {
    const { lens, patch } = this.linked;
    const [stored] = await Promise.all([
      rememberedLenses(),
      lens?.worthWaiting,
      patch?.worthWaiting,
    ]);
    return stored;
  }

  /** What tells each known lens's saves, for files that are not open yet. */
  async probes(): Promise<LensProbe[]> {
    const stored = await this.gather();
    const texts = [...this.#waiting.lenses, this.linked.lens?.file, ...stored];
    const own = texts.flatMap((file) => parsed(file?.text ?? "") ?? []);
    // Pins may fit other games, so they come last.
    const all = [...own, ...LENSES].sort((a, b) => Number(isPinned(a.id)) - Number(isPinned(b.id)));
    return all.map(({ id, title, match, files, checksums }) => ({
      id,
      title,
      match,
      files,
      checksums,
    }));
  }

  /** Attaches every lens that fits a newly opened save. The first one names the game. */
  async attachTo(save: OpenSave, stored: StoredLens[]): Promise<void> {
    const state = this.#of(save);
    for (const { name, args, companion } of save.copy.log) {
      const text = name === "attach" && !companion ? await (args[0] as Blob).text() : "";
      const lens = parsed(text);
      if (lens) state.texts.set(lens.id, text);
    }
    const isUnknownGame = !GAMES.some(({ id }) => id === save.info.game);
    const waiting = this.#waiting;
    this.#waiting = { lenses: [] };
    state.patch = waiting.patch;
    for (const remote of Object.values(this.linked)) if (remote) state.used.set(remote, false);
    await this.#useFetched(save);
    if (isUnknownGame) await Promise.all(LENSES.map((lens) => this.#tryShipped(save, lens)));
    for (const lens of stored) {
      // A lens for another game does not attach, which is no error here.
      if (state.attached.get(lens.id)?.source === "page") continue;
      const attached = await this.#attach(save, lens, "user").catch(() => undefined);
      if (attached) this.#pictures.load(lens, lens.pictures ?? {});
    }
    for (const lens of waiting.lenses) await this.#keepDropped(save, lens);
    await this.#useFetched(save);
  }

  /** Tries the index's entry, which is a lens that shows nothing, and fetches the rest if it fits. */
  async #tryShipped(save: OpenSave, { text, ...entry }: Shipped): Promise<void> {
    const { attached, used, texts } = this.#of(save);
    if (attached.has(entry.id)) return;
    // Replayed edits may rest on the replayed lens's layouts, which the entry lacks.
    const known = text ?? texts.get(entry.id);
    const file = { name: entry.title, text: known ?? JSON.stringify({ lens: 1, ...entry }) };
    try {
      await this.#attach(save, file, "shipped");
    } catch (error) {
      // Any other failure means that the lens is for another game.
      if (asFailure(error).isOurs) throw error;
      return;
    }
    if (text) return;
    let remote = this.#shipped.get(entry.id);
    if (!remote || remote.failure) {
      const address = new URL(`./lenses/${entry.id}.json`, import.meta.url).href;
      remote = new RemoteText(address, () => this.#useFetched());
      this.#shipped.set(entry.id, remote);
    }
    used.set(remote, false);
    await remote.worthWaiting;
  }

  /** Fills in a shipped lens, unless another has taken its place meanwhile. */
  async #attachShipped(save: OpenSave, file: Text): Promise<void> {
    const id = file.name.replace(/\.json$/, "");
    if (this.#of(save).attached.get(id)?.source === "shipped")
      await this.#attachOrWarn(save, file, "shipped");
  }

  async #attach(save: OpenSave, file: Text, source: Attached["source"]): Promise<Attached> {
    const { attached, texts } = this.#of(save);
    if (![...texts.values()].includes(file.text))
      await save.apply({ name: "attach", args: [new TextEncoder().encode(file.text)] });
    const { id, title = id, evidence, icons, mapImages, guides }: Lens = JSON.parse(file.text);
    const lens = { ...file, id, title, evidence, icons, mapImages, guides, source };
    attached.set(id, lens);
    texts.set(id, file.text);
    // A save that is still opening is given its files after all its lenses.
    if (save === this.owner.save) await attachFromFolder(this.owner, save);
    return lens;
  }

  async #attachOrWarn(save: OpenSave, file: Text, source: Attached["source"]): Promise<void> {
    await this.#attach(save, file, source).catch((error) => this.#warn(file, error));
  }

  #warn({ name }: Text, error: unknown): undefined {
    const { code, message } = asFailure(error);
    const title = `The lens ${name} was not used`;
    if (code !== "cancelled") this.owner.tell({ tone: "warning", title, text: message });
  }

  async #keepDropped(save: OpenSave, file: Text): Promise<Attached | undefined> {
    const apart = apartFromOwn(file, [...(await rememberedLenses()), ...this.attached.values()]);
    return this.keep(save, apart).catch((error) => this.#warn(file, error));
  }

  #tellOfDropped(lens: Attached | undefined): void {
    if (!lens) return;
    const future =
      lens.source === "user" ? "and will be remembered" : "but this browser would not remember it";
    this.owner.tell({ tone: "info", text: `${lens.name} is attached, ${future}.` });
  }

  /** Attaches a lens of the user's, and remembers it. */
  async keep(save: OpenSave, file: Text): Promise<Attached> {
    const lens = await this.#attach(save, file, "unstored");
    const { id, name, text } = lens;
    if (await updateLens(id, () => ({ id, name, text }))) lens.source = "user";
    this.#storePictures(lens);
    return lens;
  }

  /** Once they have come, which nothing waits for. */
  async #storePictures(lens: Attached): Promise<void> {
    const pictures = await this.#pictures.load(lens);
    if (Object.keys(pictures).length > 0)
      await updateLens(lens.id, (stored) =>
        stored?.text === lens.text ? { ...stored, pictures } : stored,
      );
  }

  /** Changes a lens of the user's. The change is made on the stored one, which another tab may have changed. */
  async change(save: OpenSave, lens: Lens, change: (lens: Lens) => Lens): Promise<void> {
    const changed = (from: Lens) => {
      return { id: lens.id, name: `${lens.id}.json`, text: lensText(change(from)) };
    };
    // First, so that what the core refuses is never stored.
    const own = await this.#attach(save, changed(lens), "unstored");
    const stored = await updateLens(lens.id, (old) => {
      return { ...old, ...changed(old ? JSON.parse(old.text) : lens) };
    });
    if (stored?.text === own.text) own.source = "user";
    else if (stored) await this.#attach(save, stored, "user");
  }

  /** A lens cannot be detached, so an empty one takes its place until the save is closed. */
  async forget(save: OpenSave, id: string): Promise<void> {
    await forgetLens(id);
    const { attached } = this.#of(save);
    const lens = attached.get(id);
    if (!lens || lens.source === "page") return;
    const { title, match } = JSON.parse(lens.text);
    const text = JSON.stringify({ lens: 1, id, title, match });
    await this.#attach(save, { name: lens.name, text }, "user");
    attached.delete(id);
    const shipped = LENSES.find((entry) => entry.id === id);
    if (shipped) await this.#tryShipped(save, shipped);
    await this.#useFetched(save);
  }
}

/** A lens that is not even JSON with an id is left to the core, which says where the mistake is. */
function parsed(text: string): Lens | undefined {
  try {
    const lens: Lens = JSON.parse(text);
    return typeof lens.id === "string" ? lens : undefined;
  } catch {
    return undefined;
  }
}

/** A dropped lens, under another id if it would replace pins that it does not have. */
function apartFromOwn(file: Text, known: StoredLens[]): Text {
  try {
    const lens: Lens = JSON.parse(file.text);
    const pins = new Set(pinsOf(lens).map((pin) => JSON.stringify(pin)));
    const wouldLosePins = ({ text }: StoredLens) =>
      pinsOf(JSON.parse(text)).some((pin) => !pins.has(JSON.stringify(pin)));
    if (!isPinned(lens.id)) return file;
    const id = freeId(lens.id, (id) => known.some((own) => own.id === id && wouldLosePins(own)));
    return id === lens.id ? file : { ...file, text: lensText({ ...lens, id }) };
  } catch {
    // The core says where the mistake is.
    return file;
  }
}

function readyNotice(files: Text[]): Notice {
  const names = files.map(({ name }) => name).join(" and ");
  return { tone: "info", title: `Ready: ${names}`, text: "Now open the save that it is for." };
}
