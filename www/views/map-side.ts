// What stands beside a map: its search, its layers, and the list of a layer's things.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Feature, Layer } from "../../pkg/src/index.ts";
import { type Found, type MapFilter, STATES } from "./map-filter.ts";
import { colourOf, shapeOf } from "./map-markers.ts";
import type { Thing } from "./map-scene.ts";
import { afterRender, chip, count, type Html, iconButton, searchBox } from "./parts.ts";
import { eachLine, Viewport } from "./viewport.ts";
import type { Workspace } from "./workspace.ts";

const LINE_HEIGHT = 46;

function mark(layer: Layer, index: number, isDone = false): TemplateResult {
  if (layer.raster) return html`<span class="mark area"></span>`;
  if (layer.isNames) return html`<span class="mark name" aria-hidden="true">A</span>`;
  const shape = layer.features.some(({ points }) => points.length > 1) ? "stroke" : shapeOf(index);
  return html`<span class="mark ${shape} ${isDone ? "done" : ""}"
    .style=${`color: ${colourOf(index)}`}></span>`;
}

/** Keywords also hold ids, which are for finding and not for reading. */
export const isName = (keyword: string): boolean => !keyword.includes("_");

/** Where a thing is and how it stands, in a few words. */
export function standing({ feature, layer }: Thing): string[] {
  const words = feature.label === layer.label ? [] : [layer.label];
  if (feature.level) words.push(feature.level);
  if (feature.done !== undefined) words.push(feature.done ? "Done" : "Missing");
  return words;
}

const isToGoTo = ({ feature, layer }: Thing): boolean => !feature.done && !layer.isPlayer;

export class MapSide {
  readonly #viewport: Viewport;

  constructor(
    private readonly workspace: Workspace,
    private readonly filter: MapFilter,
    private readonly visit: (thing: Thing) => void,
  ) {
    this.#viewport = new Viewport(workspace.session.render);
  }

  #change(changes: Partial<Pick<MapFilter, "query" | "listed" | "state">>): void {
    Object.assign(this.filter, changes);
    this.#viewport.show(0);
  }

  #layer(layer: Layer, index: number): TemplateResult {
    const { filter, workspace } = this;
    const { features, label } = layer;
    const toggled = () => {
      filter.toggle(layer);
      workspace.session.render();
    };
    const list = () => {
      this.#change({ listed: label });
      workspace.focus(".listed button");
    };
    const done = features.filter((feature) => feature.done).length;
    const canBeDone = features.some((feature) => feature.done !== undefined);
    const tally = `${canBeDone ? `${count(done)} of ` : ""}${count(features.length)}`;
    const more = html`<span class="small">${tally}</span>
      ${iconButton("chevron", `List ${label}`, list, features.length === 0)}`;
    return html`<div class="layer">
      <label>
        <input type="checkbox" .checked=${filter.isOn(layer)} @change=${toggled} />
        ${mark(layer, index)}<span>${label}</span>
      </label>
      ${layer.raster ? nothing : more}
    </div>`;
  }

  #layers(pictureControls: Html): TemplateResult {
    const { layers } = this.filter;
    const groupOf = (layer: Layer) => layer.group ?? "Layers";
    const group = (title: string) => {
      const members = layers.filter((layer) => groupOf(layer) === title);
      return html`<h3>${title}</h3>
        ${members.map((layer) => this.#layer(layer, layers.indexOf(layer)))}`;
    };
    const caveat = html`<p class="small">
      Pictures are stretched over the whole map. The save does not say what ground they cover.
    </p>`;
    return html`<section class="legend scroll" aria-label="Layers">
      ${[...new Set(layers.map(groupOf))].map(group)}
      ${layers.some((layer) => layer.raster) ? caveat : nothing}
      ${pictureControls}
    </section>`;
  }

  #item(things: Found[], line: number, chosen: Feature | undefined): TemplateResult {
    const thing = things[line] as Found;
    const { feature, layer, index, keywords } = thing;
    const isNearest = this.filter.player !== undefined && thing === things.find(isToGoTo);
    const badge = feature.done === false ? "Nearest missing" : "Nearest";
    const about = [...keywords.filter(isName), ...standing(thing)].filter(
      (word) => word !== this.filter.listed,
    );
    return html`<li .style=${`top: ${line * LINE_HEIGHT}px`} aria-posinset=${line + 1}
      aria-setsize=${things.length}>
      <button class="quiet" aria-current=${feature === chosen} @click=${() => this.visit(thing)}>
        ${mark(layer, index, feature.done)}<b>${feature.label || "Unnamed"}</b>
        ${isNearest ? html`<span class="badge">${badge}</span>` : nothing}
        <span class="small">${about.join(" · ")}</span>
      </button>
    </li>`;
  }

  #list(things: Found[], chosen: Feature | undefined): TemplateResult {
    const { listed, player } = this.filter;
    const viewport = this.#viewport;
    const back = () => {
      this.#change({ listed: undefined, query: "" });
      this.workspace.focus(".map-side input");
    };
    const lines = viewport.lines(things.length, LINE_HEIGHT);
    return html`<div class="listed">
        ${iconButton("back", "Back to the layers", back)}<h3>${listed ?? "Found"}</h3>
        <span class="small" role="status">
          ${count(things.length)}${player && things.length > 1 ? ", nearest first" : ""}
        </span>
      </div>
      <div class="things" ${afterRender(viewport.measure)} @scroll=${viewport.onScroll}>
        <ul aria-label=${listed ?? "Found"} .style=${`height: ${things.length * LINE_HEIGHT}px`}>
          ${eachLine(lines, (line) => this.#item(things, line, chosen))}
        </ul>
        ${things.length === 0 ? html`<p class="empty">There is none.</p>` : nothing}
      </div>`;
  }

  #states(): Html {
    const { layers, state } = this.filter;
    const hasStates = layers.some(({ features }) =>
      features.some(({ done }) => done !== undefined),
    );
    if (!hasStates) return nothing;
    return html`<div class="segments" role="group" aria-label="What to show">
      ${STATES.map((name) => chip(name, name === state, () => this.#change({ state: name })))}
    </div>`;
  }

  render(chosen: Feature | undefined, pictureControls: Html): TemplateResult {
    const { query, found } = this.filter;
    return html`<div class="map-side">
      <div class="map-tools">
        ${searchBox("Search the map", query, (typed) => this.#change({ query: typed }))}
        ${this.#states()}
      </div>
      ${found ? this.#list(found, chosen) : this.#layers(pictureControls)}
    </div>`;
  }
}
