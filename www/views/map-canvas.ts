// Draws a map's layers, and finds what lies under a point.
import type { Feature, Layer } from "../../pkg/src/index.ts";

/** Told apart on light and dark ground, and the first seven by most colour-blind people. */
const COLOURS = [
  ...["#3d9be0", "#9a86c9", "#b0894f", "#e0662f", "#1fa68a", "#d4a900", "#d55fa0"],
  ...["#6f9a2e", "#5667e0", "#d2434f", "#19a9bd", "#8a8f99"],
];
const REACH_PIXELS = 12;
/** How much nearer a line must be than a point, to be chosen over it. */
const LINE_HANDICAP_PIXELS = 4;
/** A drawing leaves more room, for its labels. */
const FILLED = { map: 0.9, drawing: 0.7 };
const ZOOM_RANGE = { out: 4, in: 2000 };
/** How far going to a feature zooms in, at least. */
const VISIT_ZOOM = 3;
/** With more features than this, a map is drawn finer until it is zoomed in. */
const CROWD = 400;
const WEIGHTS = { crowded: 1.5, usual: 2, found: 2.6, player: 3.2 };
const RING_RADIUS = 11;
const FADED = { done: 0.8, unfound: 0.15 };
const LABEL = { rise: 12, height: 16, outline: 4 };
/** A drawing's points closer than this add nothing but time. */
const FINEST_PIXELS = 2;

export const colourOf = (layer: number): string => COLOURS[layer % COLOURS.length] as string;

/** When the colours run out they come again, on another shape. */
const SHAPES = ["dot", "square", "diamond"] as const;
type Shape = (typeof SHAPES)[number];

export function shapeOf(layer: number): Shape {
  return SHAPES[Math.floor(layer / COLOURS.length) % SHAPES.length] as Shape;
}

export type Point = [number, number];

export interface Shown {
  layer: Layer;
  index: number;
  /** Those of its features that pass the filters. */
  features: Feature[];
  picture?: ImageBitmap;
}

export interface Emphasis {
  chosen?: Feature;
  /** What a search found. All else fades. */
  found?: Set<Feature>;
}

export class Camera {
  centre: Point = [0, 0];
  /** Pixels for each unit of the map. */
  scale = 1;
  #bounds = [-1, -1, 1, 1] as [number, number, number, number];
  #fitted = 1;

  constructor(readonly canvas: HTMLCanvasElement) {}

  /** Shows everything, on `share` of the canvas. */
  fit(layers: Layer[], share = FILLED.map): void {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const { points } of layers.flatMap((layer) => layer.features)) {
      for (const [x, y] of points) {
        left = Math.min(left, x);
        right = Math.max(right, x);
        top = Math.min(top, y);
        bottom = Math.max(bottom, y);
      }
    }
    if (left <= right) this.#bounds = [left, top, right, bottom];
    [left, top, right, bottom] = this.#bounds;
    this.centre = [(left + right) / 2, (top + bottom) / 2];
    const { clientWidth, clientHeight } = this.canvas;
    const across = clientWidth / Math.max(1, right - left);
    const down = clientHeight / Math.max(1, bottom - top);
    this.#fitted = share * Math.min(across, down);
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

  /** The feature nearest to a pixel. A point wins over a line that is about as near. */
  pick(shown: Shown[], pixel: Point, reach = REACH_PIXELS): Feature | undefined {
    const at = this.toMap(pixel);
    let best: Feature | undefined;
    let nearest = reach / this.scale;
    for (const feature of shown.flatMap(({ features }) => features)) {
      const { points } = feature;
      const handicap = points.length > 1 ? LINE_HANDICAP_PIXELS / this.scale : 0;
      for (const [index, point] of points.entries()) {
        const distance = distanceToSegment(at, point, points[index + 1] ?? point) + handicap;
        if (distance > nearest) continue;
        best = feature;
        nearest = distance;
      }
    }
    return best;
  }

  draw(shown: Shown[], { chosen, found }: Emphasis = {}): void {
    const { canvas, scale, middle, centre } = this;
    const context = canvas.getContext("2d");
    if (!context) return;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineJoin = "round";
    const toPixel = ([x, y]: Point): Point => [
      middle[0] + (x - centre[0]) * scale,
      middle[1] + (y - centre[1]) * scale,
    ];
    const [left, top, right, bottom] = this.#bounds;
    const size: Point = [(right - left) * scale, (bottom - top) * scale];
    for (const { picture } of shown) {
      if (picture) context.drawImage(picture, ...toPixel([left, top]), ...size);
    }
    const total = shown.reduce((sum, { features }) => sum + features.length, 0);
    const isCrowded = total > CROWD && scale < this.#fitted * VISIT_ZOOM;
    const playerLast = [...shown].sort(
      (a, b) => Number(a.layer.isPlayer) - Number(b.layer.isPlayer),
    );
    for (const { layer, index, features } of playerLast) {
      context.strokeStyle = context.fillStyle = colourOf(index);
      let weight = isCrowded ? WEIGHTS.crowded : WEIGHTS.usual;
      if (layer.isPlayer) weight = WEIGHTS.player;
      for (const feature of features) {
        const isFound = found?.has(feature);
        context.globalAlpha = feature.done ? FADED.done : 1;
        if (found && !isFound && !layer.isPlayer) context.globalAlpha = FADED.unfound;
        const pixels = feature.points.map(toPixel);
        const own = isFound ? WEIGHTS.found : weight;
        if (pixels.length > 1) trace(context, pixels, own);
        else
          stamp(context, pixels[0] as Point, {
            radius: 2 * own,
            shape: shapeOf(index),
            isDone: feature.done,
          });
      }
    }
    context.globalAlpha = 1;
    const style = getComputedStyle(canvas);
    context.strokeStyle = style.color;
    if (chosen) highlight(context, chosen.points.map(toPixel));
    for (const { points } of shown.find(({ layer }) => layer.isPlayer)?.features ?? []) {
      if (points.length === 1) ring(context, toPixel(points[0] as Point), 2 * WEIGHTS.player);
    }
    const labelled = shown.filter(({ layer }) => layer.labelled || layer.isPlayer);
    const features = [...(chosen ? [chosen] : []), ...labelled.flatMap((layer) => layer.features)];
    writeLabels(context, style, features, toPixel);
  }
}

/** Draws layers so that they fill a canvas. */
export function drawWhole(canvas: HTMLCanvasElement, layers: Layer[]): void {
  const camera = new Camera(canvas);
  camera.fit(layers, FILLED.drawing);
  camera.draw(layers.map((layer, index) => ({ layer, index, features: layer.features })));
}

function highlight(context: CanvasRenderingContext2D, pixels: Point[]): void {
  const [first] = pixels;
  if (first && pixels.length === 1) ring(context, first, RING_RADIUS);
  else trace(context, pixels, WEIGHTS.player);
}

function ring(context: CanvasRenderingContext2D, centre: Point, radius: number): void {
  context.lineWidth = WEIGHTS.usual;
  context.beginPath();
  context.arc(...centre, radius, 0, 2 * Math.PI);
  context.stroke();
}

/** A label that would cover an earlier one is left out until the map is zoomed in. */
function writeLabels(
  context: CanvasRenderingContext2D,
  { color, backgroundColor, fontFamily }: CSSStyleDeclaration,
  features: Feature[],
  toPixel: (point: Point) => Point,
): void {
  context.font = `600 13px ${fontFamily}`;
  context.textAlign = "center";
  context.fillStyle = color;
  context.strokeStyle = backgroundColor;
  context.lineWidth = LABEL.outline;
  const { clientWidth, clientHeight } = context.canvas;
  const written: { x: number; y: number; width: number }[] = [];
  for (const { label, points } of features) {
    const [at, y] = toPixel(points[0] ?? [0, 0]);
    if (at < 0 || y < 0 || at > clientWidth || y > clientHeight) continue;
    const { width } = context.measureText(label);
    const x = Math.max(width / 2, Math.min(at, clientWidth - width / 2));
    const isCovering = written.some(
      (other) =>
        Math.abs(other.y - y) < LABEL.height && Math.abs(other.x - x) < (other.width + width) / 2,
    );
    if (isCovering) continue;
    written.push({ x, y, width });
    context.strokeText(label, x, y - LABEL.rise - LABEL.outline);
    context.fillText(label, x, y - LABEL.rise - LABEL.outline);
  }
}

/** A point that is done is hollow, so that it differs by more than its colour. */
function stamp(
  context: CanvasRenderingContext2D,
  [x, y]: Point,
  { radius, shape, isDone }: { radius: number; shape: Shape; isDone?: boolean },
): void {
  context.beginPath();
  if (shape === "dot") {
    context.arc(x, y, radius, 0, 2 * Math.PI);
  } else if (shape === "square") {
    context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
  } else {
    const reach = radius * Math.SQRT2;
    context.moveTo(x - reach, y);
    context.lineTo(x, y - reach);
    context.lineTo(x + reach, y);
    context.lineTo(x, y + reach);
    context.closePath();
  }
  context.lineWidth = WEIGHTS.crowded;
  if (isDone) context.stroke();
  else context.fill();
}

function trace(context: CanvasRenderingContext2D, pixels: Point[], weight: number): void {
  let [last = [0, 0]] = pixels;
  context.beginPath();
  context.lineWidth = weight;
  context.moveTo(...last);
  for (const pixel of pixels) {
    const step = Math.abs(pixel[0] - last[0]) + Math.abs(pixel[1] - last[1]);
    if (step < FINEST_PIXELS && pixel !== pixels.at(-1)) continue;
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
