// Which of a map's things are drawn, and which are listed.
import type { Feature, Layer } from "../../pkg/src/index.ts";
import { byName, fold, hasAll, wordsOf } from "../questions/matching.ts";
import type { Point, Shown } from "./map-canvas.ts";
import { distance } from "./map-gestures.ts";

export const STATES = ["All", "Missing", "Done"] as const;

/** A feature in its layer. */
export interface Thing {
  feature: Feature;
  layer: Layer;
  /** The layer's position, which gives its colour. */
  index: number;
}

export interface Found extends Thing {
  /** The keywords that a search found it by. */
  keywords: string[];
}

export class MapFilter {
  layers: Layer[] = [];
  query = "";
  state: (typeof STATES)[number] = "All";
  /** The label of the layer whose things are listed. */
  listed: string | undefined;
  #level: string | undefined;
  readonly #switched = new Map<string, boolean>();
  readonly #texts = new WeakMap<Feature, string>();
  #found: { layers: Layer[]; key: string; things: Found[] } | undefined;

  get player(): Feature | undefined {
    return this.layers.find((layer) => layer.isPlayer && layer.features.length > 0)?.features[0];
  }

  get levels(): string[] {
    const levels = new Set<string>();
    for (const { features } of this.layers) {
      for (const { level } of features) if (level) levels.add(level);
    }
    const heightOf = (level: string) =>
      Number(/depth|under/i.test(level)) - Number(/sky/i.test(level));
    return [...levels].sort((a, b) => heightOf(a) - heightOf(b));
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
    const things: Found[] = [];
    for (const [index, layer] of this.layers.entries()) {
      if (this.listed !== undefined && layer.label !== this.listed) continue;
      for (const feature of layer.features) {
        if (!this.#isInState(feature)) continue;
        if (words.length > 0 && !hasAll(this.#textOf(feature, layer), words)) continue;
        const isWanted = (keyword: string) => words.length > 0 && hasAll(fold(keyword), words);
        things.push({ feature, layer, index, keywords: feature.keywords?.filter(isWanted) ?? [] });
      }
    }
    const origin = this.player?.points[0];
    if (!origin) return things.sort((a, b) => byName(a.feature.label, b.feature.label));
    const away = ({ feature }: Found) => distance(feature.points[0] as Point, origin);
    return things.sort((a, b) => away(a) - away(b));
  }

  /** What the search finds or the listed layer has, on all levels, nearest the player first. */
  get found(): Found[] | undefined {
    if (!this.isSearching && this.listed === undefined) return undefined;
    const key = JSON.stringify([this.query, this.listed, this.state]);
    if (this.#found?.layers !== this.layers || this.#found.key !== key) {
      this.#found = { layers: this.layers, key, things: this.#find() };
    }
    return this.#found.things;
  }

  /** What is drawn: the layers that are on, and whatever was found in the others. */
  shown(found: Set<Feature> | undefined): Shown[] {
    const { level } = this;
    const shown: Shown[] = [];
    for (const [index, layer] of this.layers.entries()) {
      const isOn = this.isOn(layer);
      const isDrawn = (feature: Feature) =>
        (isOn || found?.has(feature)) &&
        this.#isInState(feature) &&
        (feature.level ?? level) === level;
      const features = layer.features.filter(isDrawn);
      if (isOn || features.length > 0) shown.push({ layer, index, features });
    }
    return shown;
  }
}
