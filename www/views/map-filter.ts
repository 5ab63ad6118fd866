// Which of a map's things are drawn, and which are listed.
import type { Axes, Feature, Layer } from "../../pkg/src/index.ts";
import { byName, fold, hasAll, wordsOf } from "../questions/matching.ts";
import { distance } from "./map-camera.ts";
import { thingsOf } from "./map-canvas.ts";
import { positionOf, Scene, type Thing } from "./map-scene.ts";

export const STATES = ["All", "Missing", "Done"] as const;

export interface Found extends Thing {
  /** The keywords that a search found it by. */
  keywords: string[];
}

export class MapFilter {
  axes: Axes = { scale: [1, 1], metres: null, levels: [] };
  query = "";
  state: (typeof STATES)[number] = "All";
  /** The label of the layer whose things are listed. */
  listed: string | undefined;
  #layers: Layer[] = [];
  #things: Thing[] = [];
  #levels = new Set<string>();
  #level: string | undefined;
  readonly #switched = new Map<string, boolean>();
  readonly #texts = new WeakMap<Feature, string>();
  #found: { key: string; things: Found[] } | undefined;
  #scene: { key: string; scene: Scene } | undefined;

  get layers(): Layer[] {
    return this.#layers;
  }

  set layers(layers: Layer[]) {
    this.#layers = layers;
    this.#things = thingsOf(layers);
    this.#levels = new Set(this.#things.flatMap(({ feature }) => feature.level ?? []));
    this.#found = undefined;
    this.#scene = undefined;
  }

  get player(): Feature | undefined {
    return this.layers.find((layer) => layer.isPlayer && layer.features.length > 0)?.features[0];
  }

  /** The levels that have something on them, in the game's order. */
  get levels(): string[] {
    const known = this.axes.levels.filter((level) => this.#levels.has(level));
    return [...new Set([...known, ...this.#levels])];
  }

  get level(): string | undefined {
    return this.#level ?? this.player?.level ?? this.levels[0];
  }

  set level(level: string | undefined) {
    this.#level = level;
  }

  get isSearching(): boolean {
    return this.query.trim() !== "";
  }

  isOn(layer: Layer): boolean {
    return this.#switched.get(layer.label) ?? layer.visible;
  }

  toggle(layer: Layer): void {
    this.#switched.set(layer.label, !this.isOn(layer));
  }

  /** What cannot be done, such as a road, shows in every state. */
  #isInState({ done }: Feature): boolean {
    return done === undefined || this.state === "All" || done === (this.state === "Done");
  }

  #textOf(feature: Feature, layer: Layer): string {
    const { label, keywords = [], facts = [] } = feature;
    const text =
      this.#texts.get(feature) ??
      fold([layer.label, label, ...keywords, ...facts.map(([, fact]) => fact)].join(" "));
    this.#texts.set(feature, text);
    return text;
  }

  #find(): Found[] {
    const words = wordsOf(this.query);
    const isWanted = (keyword: string) => words.length > 0 && hasAll(fold(keyword), words);
    const things: Found[] = [];
    for (const thing of this.#things) {
      const { feature, layer } = thing;
      if (this.listed !== undefined && layer.label !== this.listed) continue;
      if (!this.#isInState(feature)) continue;
      if (words.length > 0 && !hasAll(this.#textOf(feature, layer), words)) continue;
      things.push({ ...thing, keywords: feature.keywords?.filter(isWanted) ?? [] });
    }
    const { player } = this;
    const origin = player?.points[0];
    if (!origin) return things.sort((a, b) => byName(a.feature.label, b.feature.label));
    const away = (thing: Thing) => {
      const { height } = thing.feature;
      const rise = height === undefined || player.height === undefined ? 0 : height - player.height;
      return Math.hypot(distance(positionOf(thing), origin), rise);
    };
    return things.sort((a, b) => away(a) - away(b));
  }

  get #searchKey(): string {
    return JSON.stringify([this.query, this.listed, this.state]);
  }

  /** What the search finds or the listed layer has, on all levels, nearest the player first. */
  get found(): Found[] | undefined {
    if (!this.isSearching && this.listed === undefined) return undefined;
    const key = this.#searchKey;
    if (this.#found?.key !== key) this.#found = { key, things: this.#find() };
    return this.#found.things;
  }

  /** What is drawn: the layers that are on, and whatever was found in the others. */
  get scene(): Scene {
    const { level } = this;
    const key = JSON.stringify([this.#searchKey, level, [...this.#switched]]);
    if (this.#scene?.key === key) return this.#scene.scene;
    const found = this.found && new Set(this.found.map(({ feature }) => feature));
    const isDrawn = ({ feature, layer }: Thing) =>
      (this.isOn(layer) || found?.has(feature)) &&
      this.#isInState(feature) &&
      (feature.level ?? level) === level;
    this.#scene = { key, scene: new Scene(this.#things.filter(isDrawn), found) };
    return this.#scene.scene;
  }
}
