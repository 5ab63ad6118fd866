// A map's measures: the game's own coordinates, the grid that shows them, and the scale bar.
import type { Axes } from "../../pkg/src/index.ts";
import type { Camera, Point } from "./map-camera.ts";
import type { Labels } from "./map-labels.ts";
import type { Theme } from "./map-markers.ts";

/** The most pixels between two lines of the grid, and in the scale bar. */
const LONGEST = { step: 220, bar: 110 };
const ALPHA = { line: 0.09, number: 0.62 };
const INSET = { side: 5, top: 9 };
const METRES_A_KILOMETRE = 1000;

/** The largest of 1, 2, 5, 10, 20 and so on, or of their tenths, that is no more than `most`. */
export function roundStep(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  const factor = [5, 2].find((factor) => factor * power <= most) ?? 1;
  return factor * power;
}

/** A number with no separators, as games show a position, and the decimals that `step` needs. */
function spelt(number: number, step: number): string {
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  // Adding zero turns -0 into 0.
  return `${Number(number.toFixed(decimals)) + 0}`;
}

/** A point as the game would show it, to a thousandth of the map's width at least. */
export function coordinates(
  camera: Camera,
  { scale }: Axes,
  point: Point,
  height?: number,
): string {
  const extent = Math.max(camera.bounds.width, camera.bounds.height, 1);
  const step = Math.abs(extent * scale[0]) / 1000;
  const numbers = [point[0] * scale[0], point[1] * scale[1]];
  if (height !== undefined) numbers.push(height);
  // Whole coordinates are cut short, as in the games' tables.
  return numbers.map((number) => spelt(step < 1 ? number : Math.trunc(number), step)).join(", ");
}

/** A round distance, and its length in pixels. */
export function scaleBar(
  camera: Camera,
  { scale, metres }: Axes,
): { text: string; pixels: number } {
  const perPixel = (metres ?? Math.abs(scale[0])) / camera.scale;
  const length = roundStep(LONGEST.bar * perPixel);
  const pixels = length / perPixel;
  if (metres === null) return { text: spelt(length, length), pixels };
  if (length < METRES_A_KILOMETRE) return { text: `${spelt(length, length)} m`, pixels };
  return { text: `${length / METRES_A_KILOMETRE} km`, pixels };
}

/** Where the grid's lines cross one axis, with their coordinates. */
function linesAlong(axis: 0 | 1, camera: Camera, { scale }: Axes): [number, string][] {
  const step = roundStep(Math.abs((LONGEST.step * scale[axis]) / camera.scale));
  const ends = [camera.toMap([0, 0]), camera.toMap(camera.size)];
  const [least = 0, most = 0] = ends.map((end) => end[axis] * scale[axis]).sort((a, b) => a - b);
  const first = Math.ceil(least / step);
  const lines: [number, string][] = [];
  // Counted from 0, since far from the origin adding 1 to `first` may not change it.
  for (let line = 0; line <= (most - least) / step; line += 1) {
    const coordinate = (first + line) * step;
    const point = coordinate / scale[axis];
    lines.push([Math.round(camera.toPixel([point, point])[axis]), spelt(coordinate, step)]);
  }
  return lines;
}

export function drawGrid(
  context: CanvasRenderingContext2D,
  camera: Camera,
  { axes, theme, labels }: { axes: Axes; theme: Theme; labels: Labels },
): void {
  const [width, height] = camera.size;
  const [columns, rows] = [linesAlong(0, camera, axes), linesAlong(1, camera, axes)];
  context.save();
  context.fillStyle = theme.text;
  context.globalAlpha = ALPHA.line;
  for (const [x] of columns) context.fillRect(x, 0, 1, height);
  for (const [y] of rows) context.fillRect(0, y, width, 1);

  context.globalAlpha = ALPHA.number;
  context.font = `10.5px ${theme.font}`;
  context.textAlign = "left";
  context.strokeStyle = theme.ground;
  context.lineWidth = 3;
  const write = (text: string, x: number, y: number) => {
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
    labels.avoid([x + INSET.top, y], INSET.top);
  };
  for (const [x, text] of columns) write(text, x + INSET.side, INSET.top);
  for (const [y, text] of rows) {
    // The corner is the columns'.
    if (y > 3 * INSET.top) write(text, INSET.side, y - INSET.top);
  }
  context.restore();
}
