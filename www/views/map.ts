// A game's map: pan, zoom, layers, and choosing a thing to select its node.
import { html, nothing, type TemplateResult } from "lit-html";
import type { Feature, Layer } from "../../pkg/src/index.ts";
import { Camera, colourOf, type Shown } from "./map-canvas.ts";
import { afterRender, button, count, type Html, iconButton } from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const CLICK_SLOP = 5;

export class MapView {
  #layers: Layer[] = [];
  #camera: Camera | undefined;
  #chosen: Feature | undefined;
  readonly #switched = new Map<string, boolean>();
  readonly #pictures = new WeakMap<Layer, ImageBitmap | undefined>();
  readonly #pointers = new Map<number, [number, number]>();
  #travelled = 0;
  #isDrawDue = false;

  constructor(private readonly workspace: Workspace) {}

  #isOn(layer: Layer): boolean {
    return this.#switched.get(layer.label) ?? layer.visible;
  }

  #shown(): Shown[] {
    return this.#layers.flatMap((layer, index) =>
      this.#isOn(layer) ? [{ layer, index, picture: this.#picture(layer) }] : [],
    );
  }

  #picture(layer: Layer): ImageBitmap | undefined {
    const { raster } = layer;
    if (raster && !this.#pictures.has(layer)) {
      this.#pictures.set(layer, undefined);
      const { save, session } = this.workspace;
      save.call("raster", raster).then(
        (picture) => this.#move(() => this.#pictures.set(layer, picture)),
        (error: unknown) => session.report(`${layer.label} could not be drawn`, error),
      );
    }
    return this.#pictures.get(layer);
  }

  /** Changes the view, and draws it at the next frame. */
  #move(change: (camera: Camera) => unknown): void {
    if (this.#camera) change(this.#camera);
    if (this.#isDrawDue) return;
    this.#isDrawDue = true;
    requestAnimationFrame(() => {
      this.#isDrawDue = false;
      this.#camera?.draw(this.#shown(), this.workspace.selected);
    });
  }

  readonly #mount = (canvas: HTMLCanvasElement): void => {
    const old = this.#camera;
    if (old?.canvas !== canvas) {
      this.#camera = new Camera(canvas);
      this.#camera.fit(this.#layers);
      if (old) Object.assign(this.#camera, { centre: old.centre, scale: old.scale });
    }
    this.#move(() => {});
  };

  #choose(feature: Feature | undefined): void {
    this.#chosen = feature;
    if (feature) this.workspace.tree.reveal(feature.path);
    this.workspace.session.render();
  }

  #onPointer(event: PointerEvent): void {
    const at: [number, number] = [event.offsetX, event.offsetY];
    const before = this.#pointers.get(event.pointerId);
    if (event.type === "pointerdown") {
      (event.target as Element).setPointerCapture(event.pointerId);
      this.#travelled = 0;
    } else if (!before) {
      return;
    } else if (event.type !== "pointermove") {
      this.#pointers.delete(event.pointerId);
      if (event.type === "pointerup" && this.#travelled < CLICK_SLOP)
        this.#choose(this.#camera?.pick(this.#shown(), at));
      return;
    } else {
      const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
      const apart = (a: [number, number], b: [number, number]) =>
        Math.hypot(a[0] - b[0], a[1] - b[1]);
      this.#travelled += apart(at, before);
      this.#move((camera) =>
        other
          ? camera.zoom(apart(at, other) / (apart(before, other) || 1), other)
          : camera.pan(at[0] - before[0], at[1] - before[1]),
      );
    }
    this.#pointers.set(event.pointerId, at);
  }

  readonly #onWheel = {
    passive: false,
    handleEvent: (event: WheelEvent) => {
      event.preventDefault();
      this.#move((camera) =>
        camera.zoom(2 ** (-event.deltaY / (event.deltaMode === 0 ? 400 : 12)), [
          event.offsetX,
          event.offsetY,
        ]),
      );
    },
  };

  #onKey(event: KeyboardEvent): void {
    const keys: Record<string, (camera: Camera) => unknown> = {
      ArrowLeft: (camera) => camera.pan(60, 0),
      ArrowRight: (camera) => camera.pan(-60, 0),
      ArrowUp: (camera) => camera.pan(0, 60),
      ArrowDown: (camera) => camera.pan(0, -60),
      "+": (camera) => camera.zoom(1.5),
      "=": (camera) => camera.zoom(1.5),
      "-": (camera) => camera.zoom(1 / 1.5),
      Enter: (camera) => this.#choose(camera.pick(this.#shown(), camera.middle, Infinity)),
    };
    const action = keys[event.key];
    if (!action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.#move(action);
  }

  render(): Html {
    const layers = this.workspace.save.ask("layers");
    if (!layers?.length)
      return html`<p class="empty">${layers ? "This save has nothing to draw." : "Reading…"}</p>`;
    this.#layers = layers;
    const pointer = (event: PointerEvent) => this.#onPointer(event);
    const chosen = this.#chosen;
    return html`<div class="map">
      <div class="ground">
        <canvas tabindex="0" role="application" aria-label="Map. The arrow keys pan, plus and minus zoom, and Enter chooses what is nearest the middle."
          ${afterRender(this.#mount)} @pointerdown=${pointer} @pointermove=${pointer} @pointerup=${pointer} @pointercancel=${pointer}
          @wheel=${this.#onWheel} @keydown=${(event: KeyboardEvent) => this.#onKey(event)}></canvas>
        <div class="zoom">
          ${iconButton("plus", "Zoom in", () => this.#move((camera) => camera.zoom(1.5)))}
          ${iconButton("minus", "Zoom out", () => this.#move((camera) => camera.zoom(1 / 1.5)))}
          ${iconButton("fit", "Show everything", () => this.#move((camera) => camera.fit(layers)))}
        </div>
        ${
          chosen
            ? html`<div class="chosen" role="status">
          <span><b>${chosen.label || "Unnamed"}</b><br /><code>${chosen.path}</code></span>${button("Show in the tree", () => this.workspace.showInTree(chosen.path))}
        </div>`
            : nothing
        }
      </div>
      <section class="legend scroll" aria-label="Layers">
        <h3>Layers</h3>
        ${layers.map((layer, index) => this.#switch(layer, index))}
        ${layers.some((layer) => layer.raster) ? html`<p class="small">Pictures are stretched over the whole map. The save does not say what ground they cover.</p>` : nothing}
      </section>
    </div>`;
  }

  #switch(layer: Layer, index: number): TemplateResult {
    const toggled = () => {
      this.#switched.set(layer.label, !this.#isOn(layer));
      this.workspace.session.render();
    };
    const mark = layer.raster
      ? "area"
      : layer.features.some(({ points }) => points.length > 1)
        ? "stroke"
        : "dot";
    return html`<label>
      <input type="checkbox" .checked=${this.#isOn(layer)} @change=${toggled} />
      <span class="mark ${mark}" .style=${layer.raster ? "" : `background: ${colourOf(index)}`}></span>
      <span>${layer.label}</span>${layer.raster ? nothing : html`<span class="small">${count(layer.features.length)}</span>`}
    </label>`;
  }
}
