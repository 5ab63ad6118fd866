// The Map tab. It holds the camera and the chosen thing, and redraws the canvas once a frame. The
// `map-*` modules have the rest: filters, the scene and its clusters, drawing, gestures and pictures.
import { html, nothing } from "lit-html";
import type { Layer } from "../../pkg/src/index.ts";
import type { Entry } from "../protocol.ts";
import { Camera, type Point } from "./map-camera.ts";
import { drawMap, type Placed, thingsOf } from "./map-canvas.ts";
import { mapCard } from "./map-card.ts";
import { MapFilter } from "./map-filter.ts";
import { Gestures, ZOOM_STEP } from "./map-gestures.ts";
import { coordinates, scaleBar } from "./map-grid.ts";
import { OwnPictures } from "./map-picture.ts";
import { boxOf, type KnownPoints } from "./map-placing.ts";
import { positionOf, type Thing } from "./map-scene.ts";
import { MapSide } from "./map-side.ts";
import { afterRender, chip, type Html, iconButton, waiting } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const INSTRUCTIONS =
  "Map. The arrow keys pan, plus and minus zoom, and Enter chooses what is nearest the middle.";
/** How far choosing a cluster zooms in on it. */
const CLUSTER_ZOOM = 3;

export class MapView {
  #camera: Camera | undefined;
  #chosen: Thing | undefined;
  #pointer: Point | undefined;
  /** `OpenSave.moves` when the layers came. */
  #moves = 0;
  #isDrawDue = false;
  readonly #rasters = new WeakMap<Layer, ImageBitmap | undefined>();
  readonly #filter = new MapFilter();
  readonly #gestures = new Gestures(this);
  readonly #side: MapSide;
  #own: OwnPictures | undefined;
  /** The row to go to, once the map is there. */
  #wantedRow: string | undefined;

  constructor(private readonly workspace: Workspace) {
    this.#side = new MapSide(workspace, this.#filter, (thing) => this.#visit(thing));
  }

  get #level(): string {
    return this.#filter.level ?? "";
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

  /** Opens the map at the thing that stands for a row, such as `@shrines/12`. */
  showRow(row: string): void {
    this.#wantedRow = row;
    this.workspace.show("Map");
  }

  #visitWantedRow(): void {
    const row = this.#wantedRow;
    this.#wantedRow = undefined;
    const filter = this.#filter;
    const thing = row && thingsOf(filter.layers).find(({ feature }) => feature.row === row);
    if (!thing) return;
    Object.assign(filter, { listed: undefined, state: "All", query: "" });
    if (!filter.isOn(thing.layer)) filter.toggle(thing.layer);
    this.#visit(thing);
  }

  #raster(layer: Layer): ImageBitmap | undefined {
    const { raster } = layer;
    if (raster && !this.#rasters.has(layer)) {
      this.#rasters.set(layer, undefined);
      const { save, session } = this.workspace;
      save.call("raster", raster).then(
        (bitmap) => this.move(() => this.#rasters.set(layer, bitmap)),
        (error: unknown) => session.report(`${layer.label} could not be drawn`, error),
      );
    }
    return this.#rasters.get(layer);
  }

  /** The user's picture, and over it those that the save holds. */
  #pictureOfLens(): Placed | undefined {
    const { mapImages } = this.workspace.session.lenses;
    const image = mapImages.find(({ level }) => (level ?? this.#level) === this.#level);
    if (!image) return undefined;
    const [across, down] = this.#filter.axes.scale;
    const points = image.points.map(({ x, y, pixel }) => ({
      point: [x / across, y / down],
      pixel,
    }));
    const box = boxOf(image.bitmap, points as KnownPoints);
    return box && { bitmap: image.bitmap, box };
  }

  #pictures(camera: Camera): Placed[] {
    const ground = this.#own?.placed(this.#level) ?? this.#pictureOfLens();
    const pictures = ground ? [ground] : [];
    for (const layer of this.#filter.layers) {
      const bitmap = this.#filter.isOn(layer) && this.#raster(layer);
      if (bitmap) pictures.push({ bitmap, box: camera.bounds });
    }
    return pictures;
  }

  /** Puts a picture that the user gave under the level in sight. */
  readonly addPicture = async ([entry]: Entry[]): Promise<void> => {
    if (entry && this.#camera) await this.#own?.add(entry, this.#level, this.#camera.bounds);
  };

  /** Changes the view, and draws it at the next frame. */
  move(change: (camera: Camera) => unknown): void {
    const camera = this.#camera;
    if (!camera) return;
    change(camera);
    if (this.#isDrawDue) return;
    this.#isDrawDue = true;
    requestAnimationFrame(() => {
      this.#isDrawDue = false;
      if (this.#camera) this.#draw(this.#camera);
    });
  }

  #draw(camera: Camera): void {
    const { scene, axes } = this.#filter;
    drawMap(camera, scene, { pictures: this.#pictures(camera), axes, chosen: this.#chosen });
    const bar = camera.canvas.parentElement?.querySelector<HTMLElement>(".scale");
    if (!bar) return;
    const { text, pixels } = scaleBar(camera, axes);
    bar.textContent = text;
    bar.style.width = `${pixels}px`;
    this.pointAt(this.#pointer);
  }

  /** The position changes with each move of the pointer, so it is written without a render. */
  pointAt(pixel?: Point): void {
    this.#pointer = pixel;
    const camera = this.#camera;
    const position = camera?.canvas.parentElement?.querySelector(".position");
    if (!camera || !position) return;
    const point = camera.toMap(pixel ?? camera.middle);
    position.textContent = coordinates(camera, this.#filter.axes, point);
  }

  readonly #mount = (canvas: HTMLCanvasElement): void => {
    const old = this.#camera;
    if (old?.canvas !== canvas) {
      this.#camera = new Camera(canvas);
      this.#camera.fit(this.#filter.layers);
      if (old) Object.assign(this.#camera, { centre: old.centre, scale: old.scale });
    }
    this.#visitWantedRow();
    this.move(() => {});
  };

  chooseAt(given?: Point, reach = Infinity): void {
    const camera = this.#camera;
    if (!camera) return;
    const pixel = given ?? camera.middle;
    if (this.#own?.wanted(this.#level) === "place") {
      this.#own.takePlace(camera.toMap(pixel));
      return;
    }
    const spot = this.#filter.scene.pick(camera, pixel, reach);
    if (spot && spot.things.length > 1) {
      camera.centre = spot.at;
      this.move(() => camera.zoom(CLUSTER_ZOOM));
    } else {
      this.#choose(spot?.things[0]);
    }
  }

  #choose(thing: Thing | undefined): void {
    this.#chosen = thing;
    if (thing && this.#own?.wanted(this.#level))
      this.#own.takeMarker(thing.feature.label || "it", positionOf(thing));
    this.workspace.session.render();
  }

  #visit(thing: Thing): void {
    this.#filter.level = thing.feature.level ?? this.#filter.level;
    this.move((camera) => camera.visit(thing.feature));
    this.#choose(thing);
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

  #card(): Html {
    const { save } = this.workspace;
    const [thing, camera] = [this.#chosen, this.#camera];
    if (this.#own?.wanted(this.#level)) return this.#own.instruction(this.#level);
    if (!thing || !camera) return nothing;
    return mapCard(this.workspace, thing, {
      coordinates: coordinates(camera, this.#filter.axes, positionOf(thing), thing.feature.height),
      isStale: () => save.isMoving || this.#moves !== save.moves,
      close: () => this.#choose(undefined),
    });
  }

  render(): Html {
    const { save, session } = this.workspace;
    const [layers, axes] = [save.ask("layers"), save.ask("axes")];
    if (!layers || !axes) return waiting(save.refusal("layers"));
    if (layers.length === 0) return html`<p class="empty">This save has nothing to draw.</p>`;
    this.#filter.axes = axes;
    this.#adopt(layers);
    if (save.info.game !== null) this.#own ??= new OwnPictures(session, save.info.game);
    const { onDown, onMove, onEnd, onLeave, onWheel, onKey } = this.#gestures;
    const zoom = (factor: number) => () => this.move((camera) => camera.zoom(factor));
    const pictureControls = this.#own?.controls(this.#level, this.addPicture) ?? nothing;
    return html`<div class="map">
      ${this.#side.render(this.#chosen?.feature, pictureControls)}
      <div class="ground">
        <canvas tabindex="0" role="application" aria-label=${INSTRUCTIONS}
          ${afterRender(this.#mount)} @pointerdown=${onDown} @pointermove=${onMove}
          @pointerup=${onEnd} @pointercancel=${onEnd} @pointerleave=${onLeave} @wheel=${onWheel}
          @keydown=${onKey}></canvas>
        <div class="measures"><span class="position"></span><span class="scale"></span></div>
        ${this.#levels()}
        <div class="zoom">
          ${iconButton("plus", "Zoom in", zoom(ZOOM_STEP))}
          ${iconButton("minus", "Zoom out", zoom(1 / ZOOM_STEP))}
          ${iconButton("fit", "Show everything", () => this.move((camera) => camera.fit(layers)))}
        </div>
        ${this.#card()}
      </div>
    </div>`;
  }
}
