// A game's map: its ground, its levels, and a card for the chosen thing.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Action, Feature, Field, Layer } from "../../pkg/src/index.ts";
import { fieldView, guessNotes } from "./fields.ts";
import { Camera, type Point, type Shown } from "./map-canvas.ts";
import { MapFilter, type Thing } from "./map-filter.ts";
import { Gestures, ZOOM_STEP } from "./map-gestures.ts";
import { isName, MapSide, standing } from "./map-side.ts";
import { afterRender, button, chip, type Html, iconButton, refuseWhile, waiting } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const INSTRUCTIONS =
  "Map. The arrow keys pan, plus and minus zoom, and Enter chooses what is nearest the middle.";
const MOST_SWITCHES = 2;
const MOST_KEYWORDS = 12;

export class MapView {
  #camera: Camera | undefined;
  #chosen: Thing | undefined;
  /** `OpenSave.moves` when the layers came. */
  #moves = 0;
  #isDrawDue = false;
  readonly #pictures = new WeakMap<Layer, ImageBitmap | undefined>();
  readonly #filter = new MapFilter();
  readonly #gestures = new Gestures(this);
  readonly #side: MapSide;

  constructor(private readonly workspace: Workspace) {
    this.#side = new MapSide(workspace, this.#filter, (thing) => this.#visit(thing));
  }

  /** Opens the map at the list of what a layer lacks. */
  showMissing(layer: string, isComplete: boolean): void {
    Object.assign(this.#filter, {
      listed: layer,
      state: isComplete ? "All" : "Missing",
      query: "",
    });
    this.#chosen = undefined;
    this.workspace.show("Map");
    this.workspace.focus(".things button");
  }

  #found(): Set<Feature> | undefined {
    const { found } = this.#filter;
    return found && new Set(found.map(({ feature }) => feature));
  }

  #shown(found: Set<Feature> | undefined): Shown[] {
    const shown = this.#filter.shown(found);
    return shown.map((drawn) => ({ ...drawn, picture: this.#picture(drawn.layer) }));
  }

  #picture(layer: Layer): ImageBitmap | undefined {
    const { raster } = layer;
    if (raster && !this.#pictures.has(layer)) {
      this.#pictures.set(layer, undefined);
      const { save, session } = this.workspace;
      save.call("raster", raster).then(
        (picture) => this.move(() => this.#pictures.set(layer, picture)),
        (error: unknown) => session.report(`${layer.label} could not be drawn`, error),
      );
    }
    return this.#pictures.get(layer);
  }

  /** Changes the view, and draws it at the next frame. */
  move(change: (camera: Camera) => unknown): void {
    if (this.#camera) change(this.#camera);
    if (this.#isDrawDue) return;
    this.#isDrawDue = true;
    requestAnimationFrame(() => {
      this.#isDrawDue = false;
      const found = this.#found();
      this.#camera?.draw(this.#shown(found), { chosen: this.#chosen?.feature, found });
    });
  }

  readonly #mount = (canvas: HTMLCanvasElement): void => {
    const old = this.#camera;
    if (old?.canvas !== canvas) {
      this.#camera = new Camera(canvas);
      this.#camera.fit(this.#filter.layers);
      if (old) Object.assign(this.#camera, { centre: old.centre, scale: old.scale });
    }
    this.move(() => {});
  };

  chooseAt(pixel?: Point): void {
    const camera = this.#camera;
    if (!camera) return;
    const shown = this.#shown(this.#found());
    const feature = pixel ? camera.pick(shown, pixel) : camera.pick(shown, camera.middle, Infinity);
    const owner = feature && shown.find(({ features }) => features.includes(feature));
    this.#chosen = feature && owner && { feature, layer: owner.layer, index: owner.index };
    this.workspace.session.render();
  }

  #visit(thing: Thing): void {
    this.#chosen = thing;
    this.#filter.level = thing.feature.level ?? this.#filter.level;
    this.move((camera) => camera.visit(thing.feature));
    this.workspace.session.render();
  }

  /** Takes the layers as they are after an edit, and finds the chosen thing among them. */
  #adopt(layers: Layer[]): void {
    if (layers === this.#filter.layers) return;
    this.#filter.layers = layers;
    this.#moves = this.workspace.save.moves;
    const old = this.#chosen;
    if (!old) return;
    const index = layers.findIndex(({ label }) => label === old.layer.label);
    const layer = layers[index];
    // With one more or fewer, the thing in its place may be another.
    const isAsLong = layer?.features.length === old.layer.features.length;
    const feature = isAsLong ? layer.features[old.layer.features.indexOf(old.feature)] : undefined;
    this.#chosen = layer && feature && { feature, layer, index };
  }

  #levels(): Html {
    const filter = this.#filter;
    const { levels, level } = filter;
    if (levels.length < 2) return nothing;
    const choose = (name: string) => () => {
      filter.level = name;
      this.workspace.session.render();
    };
    return html`<div class="segments levels" role="group" aria-label="Level">
      ${levels.map((name) => chip(name, name === level, choose(name)))}
    </div>`;
  }

  #card(thing: Thing): TemplateResult {
    const { workspace } = this;
    const { save, actions, overview } = workspace;
    const { label, row, path, facts = [] } = thing.feature;
    const keywords = thing.feature.keywords?.filter(isName) ?? [];
    const sheet = row === undefined ? undefined : save.ask("rowDetails", row);
    const isSwitch = (field: Field) => field.control === "toggle" && field.editable;
    const switches = sheet?.fields.filter(isSwitch).slice(0, MOST_SWITCHES) ?? [];
    const bare = (field: Field) => fieldView(workspace, { ...field, path: null });
    const offer = (action: Action) => actions.button({ action, id: action.id });
    const close = () => {
      this.#chosen = undefined;
      workspace.session.render();
    };
    const isStale = () => save.isMoving || this.#moves !== save.moves;
    const listed = keywords.slice(0, MOST_KEYWORDS).join(", ");
    const more = keywords.length > MOST_KEYWORDS ? "…" : "";
    return html`<section class="chosen" aria-label="Chosen on the map">
      <div class="spread">
        <div role="status">
          <h3>${label || "Unnamed"}</h3>
          <p class="small">${standing(thing).join(" · ")}</p>
        </div>
        ${iconButton("close", "Close the card", close)}
      </div>
      <dl>${facts.map(([subject, text]) => html`<dt>${subject}</dt><dd>${text}</dd>`)}</dl>
      ${listed ? html`<p class="small">${listed}${more}</p>` : nothing}
      <div class="buttons" aria-disabled=${isStale() || nothing} @click=${refuseWhile(isStale)}>
        ${switches.map(bare)}
        ${sheet?.actions.map(offer)}
        ${row === undefined ? nothing : button("Details", () => overview.openRow(row))}
        ${path ? iconButton("tree", "Show in the tree", () => workspace.showInTree(path)) : nothing}
      </div>
      ${guessNotes(workspace, switches)}
    </section>`;
  }

  render(): Html {
    const { save } = this.workspace;
    const layers = save.ask("layers");
    if (!layers) return waiting(save.refusal("layers"));
    if (layers.length === 0) return html`<p class="empty">This save has nothing to draw.</p>`;
    this.#adopt(layers);
    const { onDown, onMove, onEnd, onWheel, onKey } = this.#gestures;
    const zoom = (factor: number) => () => this.move((camera) => camera.zoom(factor));
    return html`<div class="map">
      ${this.#side.render(this.#chosen?.feature)}
      <div class="ground">
        <canvas tabindex="0" role="application" aria-label=${INSTRUCTIONS}
          ${afterRender(this.#mount)} @pointerdown=${onDown} @pointermove=${onMove}
          @pointerup=${onEnd} @pointercancel=${onEnd} @wheel=${onWheel} @keydown=${onKey}></canvas>
        ${this.#levels()}
        <div class="zoom">
          ${iconButton("plus", "Zoom in", zoom(ZOOM_STEP))}
          ${iconButton("minus", "Zoom out", zoom(1 / ZOOM_STEP))}
          ${iconButton("fit", "Show everything", () => this.move((camera) => camera.fit(layers)))}
        </div>
        ${this.#chosen ? this.#card(this.#chosen) : nothing}
      </div>
    </div>`;
  }
}
