// The part of a map that a canvas shows. A point is in the map's units, with y growing downwards,
// and a pixel is in CSS pixels from the canvas's top left corner.
import type { Feature, Layer } from "../../pkg/src/index.ts";

export type Point = [number, number];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

const FILLED = 0.9;
const ZOOM_RANGE = { out: 4, in: 2000 };
/** How far going to a feature zooms in, at least. */
const VISIT_ZOOM = 4;

export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The box around all features, if there are any. */
export function boundsOf(layers: Layer[]): Box | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { points } of layers.flatMap((layer) => layer.features)) {
    for (const [x, y] of points) {
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = Math.max(bottom, y);
    }
  }
  return left <= right ? { left, top, width: right - left, height: bottom - top } : undefined;
}

export class Camera {
  centre: Point = [0, 0];
  /** Pixels for each unit of the map. */
  scale = 1;
  /** The box around everything on the map. */
  bounds: Box = { left: -1, top: -1, width: 2, height: 2 };
  /** The canvas's size at the last `measure`. Asking for it at each point would force a layout. */
  size: Point = [0, 0];
  #fitted = 1;

  constructor(readonly canvas: HTMLCanvasElement) {
    this.measure();
  }

  measure(): void {
    this.size = [this.canvas.clientWidth, this.canvas.clientHeight];
  }

  /** Shows everything, on `share` of the canvas. */
  fit(layers: Layer[], share = FILLED): void {
    this.bounds = boundsOf(layers) ?? this.bounds;
    const { left, top, width, height } = this.bounds;
    this.centre = [left + width / 2, top + height / 2];
    const across = this.size[0] / Math.max(1, width);
    const down = this.size[1] / Math.max(1, height);
    this.#fitted = share * Math.min(across, down);
    this.scale = this.#fitted;
  }

  /** How many times larger the map is drawn than when it shows everything. */
  get magnification(): number {
    return this.scale / this.#fitted;
  }

  get middle(): Point {
    return [this.size[0] / 2, this.size[1] / 2];
  }

  toMap([x, y]: Point): Point {
    const { centre, size, scale } = this;
    return [centre[0] + (x - size[0] / 2) / scale, centre[1] + (y - size[1] / 2) / scale];
  }

  toPixel([x, y]: Point): Point {
    const { centre, size, scale } = this;
    return [size[0] / 2 + (x - centre[0]) * scale, size[1] / 2 + (y - centre[1]) * scale];
  }

  /** Whether a pixel is on the canvas, or within `margin` of it. */
  shows([x, y]: Point, margin = 0): boolean {
    return x >= -margin && y >= -margin && x <= this.size[0] + margin && y <= this.size[1] + margin;
  }

  pan(x: number, y: number): void {
    this.centre = [this.centre[0] - x / this.scale, this.centre[1] - y / this.scale];
  }

  /** Zooms so that what is at `pixel` stays there. */
  zoom(factor: number, pixel = this.middle): void {
    const before = this.toMap(pixel);
    this.scale = Math.max(
      this.#fitted / ZOOM_RANGE.out,
      Math.min(this.scale * factor, this.#fitted * ZOOM_RANGE.in),
    );
    const after = this.toMap(pixel);
    this.centre = [this.centre[0] + before[0] - after[0], this.centre[1] + before[1] - after[1]];
  }

  visit({ points }: Feature): void {
    this.centre = points[0] ?? this.centre;
    this.scale = Math.max(this.scale, this.#fitted * VISIT_ZOOM);
  }
}
