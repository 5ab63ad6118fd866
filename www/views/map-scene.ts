// What a map shows under its filters, sorted into lines, names and markers. Markers that crowd one
// square of a grid become a cluster. The grid is fixed to the map and changes with the zoom in
// steps, so clusters stand still while the map is dragged, and are worked out once for each step.
import type { Feature, Layer } from "../../pkg/src/index.ts";
import { type Camera, distance, type Point } from "./map-camera.ts";

/** A feature in its layer. */
export interface Thing {
  feature: Feature;
  layer: Layer;
  /** The layer's position, which gives its colour. */
  index: number;
}

/** One marker, or a cluster of several. */
export interface Spot {
  at: Point;
  things: Thing[];
}

/** A map with no more markers than this has no clusters. */
const CROWD = 150;
const FEWEST_CLUSTERED = 4;
/** The least side of a cluster's square, in pixels. */
const CELL_PIXELS = 52;
const STEPS_A_DOUBLING = 2;
/** The share of its square's side that a cluster keeps from the edge, so that none touches another. */
const CELL_MARGIN = 0.3;
/** From here on, markers that are still together are in one place, and zooming will not part them. */
const LAST_CLUSTERED_ZOOM = 256;
/** How much nearer a line must be than a marker, in pixels, to be chosen over it. */
const LINE_HANDICAP = 4;

export const positionOf = ({ feature }: Thing): Point => feature.points[0] as Point;

const alone = (thing: Thing): Spot => ({ at: positionOf(thing), things: [thing] });

/** The markers and clusters of a grid whose squares have this side. */
export function clustered(markers: Thing[], side: number): Spot[] {
  const cells = new Map<string, Thing[]>();
  for (const thing of markers) {
    const [x, y] = positionOf(thing);
    const key = `${Math.floor(x / side)} ${Math.floor(y / side)}`;
    const cell = cells.get(key);
    if (cell) cell.push(thing);
    else cells.set(key, [thing]);
  }
  const spots: Spot[] = [];
  for (const things of cells.values()) {
    if (things.length < FEWEST_CLUSTERED) {
      spots.push(...things.map(alone));
      continue;
    }
    const middle = (axis: 0 | 1) => {
      const mean = things.reduce((sum, thing) => sum + positionOf(thing)[axis], 0) / things.length;
      const start = Math.floor(mean / side);
      return side * Math.max(start + CELL_MARGIN, Math.min(mean / side, start + 1 - CELL_MARGIN));
    };
    spots.push({ at: [middle(0), middle(1)], things });
  }
  return spots;
}

/** Markers that are clustered among themselves. */
export class Markers {
  readonly things: Thing[] = [];
  #last: { side: number; spots: Spot[] } | undefined;

  spots(camera: Camera): Spot[] {
    const step = Math.ceil(STEPS_A_DOUBLING * Math.log2(CELL_PIXELS / camera.scale));
    const isCrowded = this.things.length > CROWD && camera.magnification < LAST_CLUSTERED_ZOOM;
    const side = isCrowded ? 2 ** (step / STEPS_A_DOUBLING) : 0;
    if (this.#last?.side !== side) {
      const spots = isCrowded ? clustered(this.things, side) : this.things.map(alone);
      this.#last = { side, spots };
    }
    return this.#last.spots;
  }
}

export class Scene {
  readonly lines: Thing[] = [];
  /** Names of regions, which have no marker. */
  readonly names: Thing[] = [];
  /** Markers that are never in a cluster: the player, and those of labelled layers. */
  readonly landmarks: Thing[] = [];
  readonly markers = new Markers();
  /** The markers that a search did not find. */
  readonly faded = new Markers();

  /** `found` is what a search found, if there is one. */
  constructor(
    things: Thing[],
    readonly found?: Set<Feature>,
  ) {
    for (const thing of things) {
      const { layer, feature } = thing;
      if (layer.isNames) this.names.push(thing);
      else if (feature.points.length > 1) this.lines.push(thing);
      else if (layer.isPlayer || layer.labelled) this.landmarks.push(thing);
      else if (this.isFaded(thing)) this.faded.things.push(thing);
      else this.markers.things.push(thing);
    }
  }

  isFaded({ feature, layer }: Thing): boolean {
    return this.found !== undefined && !this.found.has(feature) && !layer.isPlayer;
  }

  /** What is nearest to a pixel, within `reach` pixels of it. */
  pick(camera: Camera, pixel: Point, reach: number): Spot | undefined {
    const at = camera.toMap(pixel);
    let best: Spot | undefined;
    let nearest = reach / camera.scale;
    for (const thing of this.lines) {
      const away = distanceToLine(at, thing.feature.points) + LINE_HANDICAP / camera.scale;
      if (away > nearest) continue;
      best = alone(thing);
      nearest = away;
    }
    const spots = [this.faded.spots(camera), this.markers.spots(camera), this.landmarks.map(alone)];
    for (const spot of spots.flat()) {
      const away = distance(at, spot.at);
      if (away > nearest) continue;
      best = spot;
      nearest = away;
    }
    return best;
  }
}

function distanceToLine(at: Point, points: Point[]): number {
  let nearest = Infinity;
  for (const [index, from] of points.entries()) {
    const to = points[index + 1] ?? from;
    const along: Point = [to[0] - from[0], to[1] - from[1]];
    const projected = (at[0] - from[0]) * along[0] + (at[1] - from[1]) * along[1];
    const share = Math.max(0, Math.min(1, projected / (along[0] ** 2 + along[1] ** 2 || 1)));
    const foot: Point = [from[0] + share * along[0], from[1] + share * along[1]];
    nearest = Math.min(nearest, distance(at, foot));
  }
  return nearest;
}
