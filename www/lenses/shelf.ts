// The lenses and the patch that an element holds, from wherever they came, and attaching them.
import { fetchEntry } from "../files.ts";
import type { Notice, Teller } from "../notices.ts";
import type { OpenSave } from "../open-save.ts";
import { asFailure, type Entry } from "../protocol.ts";
import { forgetLens, rememberedLenses, rememberLens } from "../storage.ts";
import { sortDropped, type Text, textOf } from "./recognise.ts";

/** A lens that is attached to the open save. */
export interface Attached extends Text {
  id: string;
  source: "page" | "shipped" | "user";
}

interface Owner extends Teller {
  readonly save: OpenSave | undefined;
  render(): void;
}

/** What a page's `lens` or `patch` attribute names. */
interface Linked {
  host: string;
  coming: Promise<Text | undefined>;
}

export class Shelf {
  /** By id. */
  readonly attached = new Map<string, Attached>();
  /** The patch that is on offer for the open save, or for the next. */
  patch: Text | undefined;
  readonly linked: { lens?: Linked; patch?: Linked } = {};
  /** Dropped lenses that have yet to meet a save. */
  #waiting: Text[] = [];

  constructor(private readonly owner: Owner) {}

  /** Follows an attribute. Nothing of a save is ever part of the request. */
  link(kind: "lens" | "patch", address: string | null): void {
    if (kind === "patch" && this.patch?.host) this.patch = undefined;
    this.linked[kind] = undefined;
    if (!address) return;
    const linked = { host: hostOf(address), coming: this.#fetch(kind, address) };
    this.linked[kind] = linked;
    const { save } = this.owner;
    if (!save) return;
    linked.coming.then(async (text) => {
      if (!text || this.linked[kind] !== linked || this.owner.save !== save) return;
      if (kind === "patch") this.patch = text;
      else await this.#attachOrReport(save, text, "page");
      this.owner.render();
    });
  }

  async #fetch(kind: string, address: string): Promise<Text | undefined> {
    try {
      const entry = await fetchEntry(address);
      const title = new URL(address, document.baseURI).searchParams.get("title");
      return { name: title ?? entry.path, text: await textOf(entry), host: hostOf(address) };
    } catch (error) {
      this.owner.report(`This page's ${kind} was not loaded`, error);
      return undefined;
    }
  }

  /** Keeps the lenses and the patch among dropped files, and returns the other files. */
  async take(entries: Entry[]): Promise<Entry[]> {
    const { lenses, patches, rest } = await sortDropped(entries);
    if (patches.length > 1) throw new Error("drop one patch at a time, so that each can be seen");
    this.patch = patches[0] ?? this.patch;
    const { save } = this.owner;
    if (!save || rest.length > 0) {
      this.#waiting.push(...lenses);
      if (rest.length === 0) this.owner.tell(readyNotice([...lenses, ...patches]));
      return rest;
    }
    for (const lens of lenses) {
      if (await this.#attachOrReport(save, lens, "user"))
        this.owner.tell({
          tone: "info",
          text: `${lens.name} is attached, and will be remembered.`,
        });
    }
    return rest;
  }

  /** What a save that is about to open may need. It never fails. */
  async gather(): Promise<{ ofPage?: Text; patch?: Text; remembered: Text[] }> {
    const { lens, patch } = this.linked;
    const [ofPage, ofPatch, remembered] = await Promise.all([
      lens?.coming,
      patch?.coming,
      rememberedLenses(),
    ]);
    return { ofPage, patch: ofPatch, remembered };
  }

  /** Attaches every lens that fits a newly opened save. The first one names the game. */
  async attachTo(save: OpenSave, gathered: Awaited<ReturnType<Shelf["gather"]>>): Promise<void> {
    this.attached.clear();
    if (!this.patch || this.patch.host) this.patch = gathered.patch;
    if (gathered.ofPage) await this.#attachOrReport(save, gathered.ofPage, "page");
    if (save.info.game === null && save.info.format === "gvas") {
      const tries = LENSES.map(({ title, text }) =>
        this.#try(save, { name: title, text }, "shipped"),
      );
      await Promise.all(tries);
    }
    for (const lens of gathered.remembered) {
      if (this.attached.get(idOf(lens))?.source !== "page") await this.#try(save, lens, "user");
    }
    for (const lens of this.#waiting.splice(0)) await this.#attachOrReport(save, lens, "user");
  }

  /** A lens for another game does not attach, which is no error here. */
  async #try(save: OpenSave, lens: Text, source: Attached["source"]): Promise<void> {
    await this.#attach(save, lens, source).catch(() => {});
  }

  async #attach(save: OpenSave, lens: Text, source: Attached["source"]): Promise<void> {
    await save.apply({ name: "attach", args: [new TextEncoder().encode(lens.text)] });
    this.attached.set(idOf(lens), { ...lens, id: idOf(lens), source });
  }

  async #attachOrReport(save: OpenSave, lens: Text, source: Attached["source"]): Promise<boolean> {
    try {
      if (source === "user") await this.keep(save, lens);
      else await this.#attach(save, lens, source);
      return true;
    } catch (error) {
      const title = `The lens ${lens.name} was not used`;
      this.owner.tell({ tone: "warning", title, text: asFailure(error).message });
      return false;
    }
  }

  /** Attaches a lens of the user's, and remembers it. */
  async keep(save: OpenSave, lens: Text): Promise<void> {
    await this.#attach(save, lens, "user");
    await rememberLens({ id: idOf(lens), name: lens.name, text: lens.text });
  }

  /** A lens cannot be detached, so an empty one takes its place until the save is closed. */
  async forget(save: OpenSave, { id, name, text }: Attached): Promise<void> {
    await forgetLens(id);
    const { lens, title, match } = JSON.parse(text);
    await this.#attach(save, { name, text: JSON.stringify({ lens, id, title, match }) }, "user");
    this.attached.delete(id);
  }
}

/** For a lens that the core has read. */
function idOf({ text }: Text): string {
  return JSON.parse(text).id;
}

function hostOf(address: string): string {
  try {
    return new URL(address, document.baseURI).host || "this page";
  } catch {
    return address;
  }
}

function readyNotice(files: Text[]): Notice {
  const names = files.map(({ name }) => name).join(" and ");
  return { tone: "info", title: `Ready: ${names}`, text: "Now open the save that it is for." };
}
