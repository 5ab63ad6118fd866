// Draws a map on its canvas, from the bottom up: pictures, the grid, lines, markers and labels.
import type { Axes, Layer } from "../../pkg/src/index.ts";
import { type Box, Camera, type Point } from "./map-camera.ts";
import { drawGrid } from "./map-grid.ts";
import { type LabelStyle, Labels } from "./map-labels.ts";
import {
  clusterRadius,
  colourOf,
  drawCluster,
  drawLine,
  drawMarker,
  drawRing,
  type Theme,
} from "./map-markers.ts";
import { positionOf, Scene, type Spot, type Thing } from "./map-scene.ts";

/** A drawing leaves more room than a map, for its labels. */
const DRAWING_FILLS = 0.7;
const RADIUS = { usual: 4.5, found: 5.5, player: 6.5, chosen: 11 };
const WEIGHT = { line: 1.8, chosen: 3.2 };
const FADED_ALPHA = 0.18;
/** A marker this near the canvas may reach onto it. */
const EDGE_PIXELS = 20;
/** Markers get their names if few are in sight, and from this magnification on if not too many. */
const NAMED = { few: 30, zoom: 2, most: 300 };

const STYLES = {
  landmark: { font: "600 13px", alpha: 1, rises: [20, -20], spacing: 0 },
  region: { font: "italic 500 12.5px", alpha: 0.7, rises: [0, 15, -15], spacing: 22 },
  marker: { font: "12px", alpha: 1, rises: [14, -14], spacing: 0 },
} satisfies Record<string, LabelStyle>;

/** A picture, and the part of the map that it covers. A negative side mirrors it. */
export interface Placed {
  bitmap: ImageBitmap;
  box: Box;
}

export interface Extras {
  pictures?: Placed[];
  /** With these, there is a grid. */
  axes?: Axes;
  chosen?: Thing;
}

type Context = CanvasRenderingContext2D;

/** Clears the canvas, at its present size. */
function prepare(camera: Camera): Context | null {
  const { canvas } = camera;
  camera.measure();
  const [width, height] = camera.size.map((side) => Math.round(side * devicePixelRatio)) as Point;
  // Setting either makes a new bitmap.
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  if (!context || width === 0 || height === 0) return null;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, ...camera.size);
  context.globalAlpha = 1;
  context.lineJoin = "round";
  context.textAlign = "center";
  context.textBaseline = "middle";
  return context;
}

function drawPicture(context: Context, camera: Camera, { bitmap, box }: Placed): void {
  context.save();
  context.translate(...camera.toPixel([box.left, box.top]));
  context.scale(box.width * camera.scale, box.height * camera.scale);
  context.drawImage(bitmap, 0, 0, 1, 1);
  context.restore();
}

export function drawMap(camera: Camera, scene: Scene, { pictures, axes, chosen }: Extras): void {
  const context = prepare(camera);
  if (!context) return;
  const { color, backgroundColor, fontFamily } = getComputedStyle(camera.canvas);
  const theme: Theme = { text: color, ground: backgroundColor, font: fontFamily };
  const labels = new Labels(context, camera, theme);
  const pixelsOf = ({ feature }: Thing) => feature.points.map((point) => camera.toPixel(point));
  const pixelOf = (thing: Thing) => camera.toPixel(positionOf(thing));
  const isInSight = ({ at }: Spot) => camera.shows(camera.toPixel(at), EDGE_PIXELS);

  for (const picture of pictures ?? []) drawPicture(context, camera, picture);
  if (axes) drawGrid(context, camera, { axes, theme, labels });
  for (const line of scene.lines) {
    context.globalAlpha = scene.isFaded(line) ? FADED_ALPHA : 1;
    drawLine(context, pixelsOf(line), WEIGHT.line, colourOf(line.index));
  }
  context.globalAlpha = FADED_ALPHA;
  for (const { at, things } of scene.faded.spots(camera).filter(isInSight))
    drawMarker(context, camera.toPixel(at), things[0] as Thing, RADIUS.usual, theme);

  context.globalAlpha = 1;
  context.font = `600 11px ${theme.font}`;
  const radius = scene.found ? RADIUS.found : RADIUS.usual;
  const spots = scene.markers.spots(camera).filter(isInSight);
  const singles = spots.flatMap(({ things }) => (things.length === 1 ? things : []));
  for (const thing of singles) {
    drawMarker(context, pixelOf(thing), thing, radius, theme);
    labels.avoid(pixelOf(thing), radius);
  }
  for (const { at, things } of spots.filter(({ things }) => things.length > 1)) {
    drawCluster(context, camera.toPixel(at), things, theme);
    labels.avoid(camera.toPixel(at), clusterRadius(things.length));
  }
  for (const thing of scene.landmarks) {
    const { isPlayer } = thing.layer;
    context.globalAlpha = scene.isFaded(thing) ? FADED_ALPHA : 1;
    drawMarker(context, pixelOf(thing), thing, isPlayer ? RADIUS.player : radius, theme);
    if (isPlayer) drawRing(context, pixelOf(thing), RADIUS.player + 1, theme.text);
  }
  context.globalAlpha = 1;
  if (chosen && chosen.feature.points.length > 1) {
    drawLine(context, pixelsOf(chosen), WEIGHT.chosen, theme.text);
  } else if (chosen) {
    // It may be in a cluster.
    drawMarker(context, pixelOf(chosen), chosen, RADIUS.found, theme);
    drawRing(context, pixelOf(chosen), RADIUS.chosen, theme.text);
  }

  const write = (things: Thing[], style: LabelStyle) => {
    for (const thing of things) {
      if (thing.feature !== chosen?.feature)
        labels.write(thing.feature.label, pixelOf(thing), style);
    }
  };
  if (chosen) labels.write(chosen.feature.label, pixelOf(chosen), STYLES.landmark);
  write(
    [...scene.landmarks, ...scene.lines.filter(({ layer }) => layer.labelled)],
    STYLES.landmark,
  );
  const isNear = camera.magnification >= NAMED.zoom || scene.found !== undefined;
  // Two hundred markers called "Korok" say no more than their colour does.
  const named = singles.filter(({ feature, layer }) => feature.label !== layer.label);
  const isSparse = spots.length <= NAMED.few;
  if (isSparse || (isNear && named.length <= NAMED.most)) write(named, STYLES.marker);
  write(scene.names, STYLES.region);
}

/** All the features of some layers. */
export function thingsOf(layers: Layer[]): Thing[] {
  return layers.flatMap((layer, index) =>
    layer.features.map((feature) => ({ feature, layer, index })),
  );
}

/** Draws layers so that they fill a canvas. */
export function drawWhole(canvas: HTMLCanvasElement, layers: Layer[]): void {
  const camera = new Camera(canvas);
  camera.fit(layers, DRAWING_FILLS);
  drawMap(camera, new Scene(thingsOf(layers)), {});
}
