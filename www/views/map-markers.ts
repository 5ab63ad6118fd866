// How one thing looks on a map's canvas: a marker, a cluster or a line, in its layer's colour.
import type { Point } from "./map-camera.ts";
import type { Thing } from "./map-scene.ts";

/** Told apart on light and dark ground, and the first seven by most colour-blind people. */
const COLOURS = [
  ...["#3d9be0", "#9a86c9", "#b0894f", "#e0662f", "#1fa68a", "#d4a900", "#d55fa0"],
  ...["#6f9a2e", "#5667e0", "#d2434f", "#19a9bd", "#8a8f99"],
];
/** When the colours run out they come again, on another shape. */
const SHAPES = ["dot", "square", "diamond"] as const;
const STROKE = { outline: 1.5, ring: 2, cluster: 3.5 };
const CLUSTER_RADIUS = { least: 9, aDigit: 2 };
/** A line's points closer than this add nothing but time. */
const FINEST_PIXELS = 2;
const TURN = 2 * Math.PI;

type Context = CanvasRenderingContext2D;
type Shape = (typeof SHAPES)[number];

/** The page's own colours and font. */
export interface Theme {
  text: string;
  ground: string;
  font: string;
}

export const colourOf = (layer: number): string => COLOURS[layer % COLOURS.length] as string;

export function shapeOf(layer: number): Shape {
  return SHAPES[Math.floor(layer / COLOURS.length) % SHAPES.length] as Shape;
}

/** A marker that is done is hollow, so that it differs by more than its colour. */
export function drawMarker(
  context: Context,
  [x, y]: Point,
  { index, feature }: Thing,
  radius: number,
  theme: Theme,
): void {
  const shape = shapeOf(index);
  context.beginPath();
  if (shape === "dot") {
    context.arc(x, y, radius, 0, TURN);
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
  context.lineWidth = STROKE.outline;
  context.fillStyle = feature.done ? theme.ground : colourOf(index);
  context.strokeStyle = feature.done ? colourOf(index) : theme.ground;
  context.fill();
  context.stroke();
}

export function clusterRadius(count: number): number {
  return CLUSTER_RADIUS.least + CLUSTER_RADIUS.aDigit * `${count}`.length;
}

/** A count in a ring, of which each layer has its share. `things` are in the order of their layers. */
export function drawCluster(context: Context, at: Point, things: Thing[], theme: Theme): void {
  const radius = clusterRadius(things.length) - STROKE.cluster / 2;
  context.beginPath();
  context.arc(...at, radius, 0, TURN);
  context.fillStyle = theme.ground;
  context.fill();
  context.lineWidth = STROKE.cluster;
  let first = 0;
  for (const [position, { index }] of things.entries()) {
    if (things[position + 1]?.index === index) continue;
    context.beginPath();
    context.arc(
      ...at,
      radius,
      (TURN * first) / things.length,
      (TURN * (position + 1)) / things.length,
    );
    context.strokeStyle = colourOf(index);
    context.stroke();
    first = position + 1;
  }
  context.fillStyle = theme.text;
  context.fillText(`${things.length}`, ...at);
}

export function drawRing(context: Context, centre: Point, radius: number, colour: string): void {
  context.lineWidth = STROKE.ring;
  context.strokeStyle = colour;
  context.beginPath();
  context.arc(...centre, radius, 0, TURN);
  context.stroke();
}

export function drawLine(context: Context, pixels: Point[], weight: number, colour: string): void {
  let [last = [0, 0]] = pixels;
  context.beginPath();
  context.lineWidth = weight;
  context.strokeStyle = colour;
  context.moveTo(...last);
  for (const pixel of pixels) {
    const step = Math.abs(pixel[0] - last[0]) + Math.abs(pixel[1] - last[1]);
    if (step < FINEST_PIXELS && pixel !== pixels.at(-1)) continue;
    context.lineTo(...pixel);
    last = pixel;
  }
  context.stroke();
}
