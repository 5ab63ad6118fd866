// Writes a map's labels where there is room. One that would cover a marker or an earlier label is
// left out until the map is zoomed in.
import type { Box, Camera, Point } from "./map-camera.ts";
import type { Theme } from "./map-markers.ts";

const LINE_HEIGHT = 15;
const OUTLINE = 3.5;
/** Boxes are filed by squares of this side, so that a new one is compared only with its neighbours. */
const BUCKET_PIXELS = 64;
const LONGEST_LABEL = 40;

export interface LabelStyle {
  /** As CSS has it, without the family. */
  font: string;
  alpha: number;
  /** How far above its point a label may stand, in order of preference. */
  rises: number[];
  /** The room that it keeps from other labels of its style. */
  spacing: number;
}

function overlap(a: Box, b: Box): boolean {
  const isBeside = a.left + a.width <= b.left || b.left + b.width <= a.left;
  return !isBeside && a.top + a.height > b.top && b.top + b.height > a.top;
}

function around([x, y]: Point, width: number, height: number): Box {
  return { left: x - width / 2, top: y - height / 2, width, height };
}

/** The boxes that are taken. */
class Occupied {
  readonly #buckets = new Map<string, Box[]>();

  *#bucketsOf({ left, top, width, height }: Box): Generator<Box[]> {
    const index = (pixel: number) => Math.floor(pixel / BUCKET_PIXELS);
    for (let column = index(left); column <= index(left + width); column += 1) {
      for (let row = index(top); row <= index(top + height); row += 1) {
        const key = `${column} ${row}`;
        const bucket = this.#buckets.get(key) ?? [];
        this.#buckets.set(key, bucket);
        yield bucket;
      }
    }
  }

  add(box: Box): void {
    for (const bucket of this.#bucketsOf(box)) bucket.push(box);
  }

  touches(box: Box): boolean {
    for (const bucket of this.#bucketsOf(box)) {
      if (bucket.some((other) => overlap(box, other))) return true;
    }
    return false;
  }
}

export class Labels {
  readonly #taken = new Occupied();
  #spaced = new Occupied();
  #style: LabelStyle | undefined;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly camera: Camera,
    private readonly theme: Theme,
  ) {}

  /** Keeps later labels off a marker. */
  avoid(pixel: Point, radius: number): void {
    this.#taken.add(around(pixel, 2 * radius, 2 * radius));
  }

  #use(style: LabelStyle): void {
    if (style === this.#style) return;
    const { context, theme } = this;
    this.#style = style;
    this.#spaced = new Occupied();
    context.font = `${style.font} ${theme.font}`;
    context.fillStyle = theme.text;
    context.strokeStyle = theme.ground;
    context.lineWidth = OUTLINE;
    context.globalAlpha = style.alpha;
  }

  write(label: string, [x, y]: Point, style: LabelStyle): void {
    const { context, camera } = this;
    if (!label || !camera.shows([x, y])) return;
    this.#use(style);
    // Measuring is slow, and most of a crowd's labels fail here.
    if (this.#spaced.touches(around([x, y], 1, 1)) && style.spacing > 0) return;
    const text = label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label;
    const width = context.measureText(text).width + OUTLINE;
    const across = Math.max(width / 2, Math.min(x, camera.size[0] - width / 2));
    for (const rise of style.rises) {
      const at: Point = [across, y - rise];
      const box = around(at, width, LINE_HEIGHT);
      if (this.#taken.touches(box) || this.#spaced.touches(box)) continue;
      this.#taken.add(box);
      this.#spaced.add(around(at, width + 2 * style.spacing, LINE_HEIGHT + 2 * style.spacing));
      context.strokeText(text, ...at);
      context.fillText(text, ...at);
      return;
    }
  }
}
