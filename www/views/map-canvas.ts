// Draws a map's layers, and finds what lies under a point.
import type { Feature, Layer } from "../../pkg/src/index.ts";

/** Told apart on light and dark ground, and by most people with colour blindness. */
const COLOURS = ["#3d9be0", "#9a86c9", "#b0894f", "#e0662f", "#1fa68a", "#d4a900", "#d55fa0"];
const REACH_PIXELS = 12;
const MARGIN = 0.9;

export const colourOf = (layer: number): string => COLOURS[layer % COLOURS.length] as string;

type Point = [number, number];

export interface Shown {
  layer: Layer;
  index: number;
  picture: ImageBitmap | undefined;
}

export class Camera {
  centre: Point = [0, 0];
  /** Pixels for each unit of the map. */
  scale = 1;
  #bounds = [-1, -1, 1, 1] as [number, number, number, number];
  #fitted = 1;

  constructor(readonly canvas: HTMLCanvasElement) {}

  fit(layers: Layer[]): void {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const { points } of layers.flatMap((layer) => layer.features)) {
      for (const [x, y] of points) {
        left = Math.min(left, x);
        right = Math.max(right, x);
        top = Math.min(top, y);
        bottom = Math.max(bottom, y);
      }
    }
    if (left <= right)
      this.#bounds = [left, top, Math.max(right, left + 1), Math.max(bottom, top + 1)];
    [left, top, right, bottom] = this.#bounds;
    this.centre = [(left + right) / 2, (top + bottom) / 2];
    this.#fitted =
      MARGIN *
      Math.min(this.canvas.clientWidth / (right - left), this.canvas.clientHeight / (bottom - top));
    this.scale = this.#fitted;
  }

  get middle(): Point {
    return [this.canvas.clientWidth / 2, this.canvas.clientHeight / 2];
  }

  toMap([x, y]: Point): Point {
    return [
      this.centre[0] + (x - this.middle[0]) / this.scale,
      this.centre[1] + (y - this.middle[1]) / this.scale,
    ];
  }

  pan(x: number, y: number): void {
    this.centre = [this.centre[0] - x / this.scale, this.centre[1] - y / this.scale];
  }

  /** Zooms so that what is at `pixel` stays there. */
  zoom(factor: number, pixel = this.middle): void {
    const before = this.toMap(pixel);
    this.scale = Math.max(this.#fitted / 4, Math.min(this.scale * factor, this.#fitted * 2000));
    const after = this.toMap(pixel);
    this.centre = [this.centre[0] + before[0] - after[0], this.centre[1] + before[1] - after[1]];
  }

  /** The feature nearest to a pixel. A point wins over a line that is about as near. */
  pick(shown: Shown[], pixel: Point, reach = REACH_PIXELS): Feature | undefined {
    const at = this.toMap(pixel);
    let [best, nearest]: [Feature | undefined, number] = [undefined, reach / this.scale];
    for (const feature of shown.flatMap(({ layer }) => layer.features)) {
      const handicap = feature.points.length > 1 ? 4 / this.scale : 0;
      feature.points.forEach((point, index) => {
        const distance =
          distanceToSegment(at, point, feature.points[index + 1] ?? point) + handicap;
        if (distance <= nearest) [best, nearest] = [feature, distance];
      });
    }
    return best;
  }

  draw(shown: Shown[], selected: string): void {
    const { canvas, scale } = this;
    const context = canvas.getContext("2d");
    if (!context) return;
    [canvas.width, canvas.height] = [
      canvas.clientWidth * devicePixelRatio,
      canvas.clientHeight * devicePixelRatio,
    ];
    context.scale(devicePixelRatio, devicePixelRatio);
    const [originX, originY] = [
      this.middle[0] - this.centre[0] * scale,
      this.middle[1] - this.centre[1] * scale,
    ];
    const toPixel = ([x, y]: Point): Point => [originX + x * scale, originY + y * scale];
    const { color: ink, backgroundColor: ground, fontFamily } = getComputedStyle(canvas);
    const [left, top, right, bottom] = this.#bounds;
    for (const { picture } of shown) {
      if (picture)
        context.drawImage(
          picture,
          ...toPixel([left, top]),
          (right - left) * scale,
          (bottom - top) * scale,
        );
    }
    const paint = (features: Feature[], colour: string, weight: number) => {
      Object.assign(context, {
        strokeStyle: colour,
        fillStyle: colour,
        lineWidth: weight,
        lineJoin: "round",
      });
      for (const { points } of features) trace(context, points.map(toPixel), weight);
    };
    for (const { layer, index } of shown)
      paint(layer.features, colourOf(index), layer.features.length > 200 ? 1.2 : 2);
    paint(
      shown.flatMap(({ layer }) => layer.features.filter(({ path }) => path === selected)),
      ink,
      3.5,
    );
    Object.assign(context, {
      font: `600 13px ${fontFamily}`,
      textAlign: "center",
      fillStyle: ink,
      strokeStyle: ground,
      lineWidth: 4,
    });
    for (const { label, points } of shown.flatMap(({ layer }) =>
      layer.labelled ? layer.features : [],
    )) {
      const [x, y] = toPixel(points[0] ?? [0, 0]);
      context.strokeText(label, x, y - 10);
      context.fillText(label, x, y - 10);
    }
  }
}

function trace(context: CanvasRenderingContext2D, pixels: Point[], weight: number): void {
  let [last = [0, 0]] = pixels;
  context.beginPath();
  if (pixels.length === 1) {
    context.arc(...last, 2 * weight, 0, 2 * Math.PI);
    context.fill();
    return;
  }
  context.moveTo(...last);
  for (const pixel of pixels) {
    // Points closer than this add nothing but time.
    if (Math.abs(pixel[0] - last[0]) + Math.abs(pixel[1] - last[1]) < 2 && pixel !== pixels.at(-1))
      continue;
    context.lineTo(...pixel);
    last = pixel;
  }
  context.stroke();
}

function distanceToSegment([x, y]: Point, [fromX, fromY]: Point, [toX, toY]: Point): number {
  const [alongX, alongY] = [toX - fromX, toY - fromY];
  const share = Math.max(
    0,
    Math.min(1, ((x - fromX) * alongX + (y - fromY) * alongY) / (alongX ** 2 + alongY ** 2 || 1)),
  );
  return Math.hypot(x - fromX - share * alongX, y - fromY - share * alongY);
}
