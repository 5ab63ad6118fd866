// Where a picture lies on a map, given two of its pixels and the points that they show.
import type { Box, Point } from "./map-camera.ts";

export interface KnownPoint {
  /** In the map's units. */
  point: Point;
  /** In the picture's pixels. */
  pixel: Point;
}

export type KnownPoints = [KnownPoint, KnownPoint];

interface Size {
  width: number;
  height: number;
}

/** Along an axis on which two pixels differ by less than this share, they tell no scale. */
const LEAST_SPREAD = 0.1;

/** The part of the map that the picture covers, unless the two points are one. */
export function boxOf(picture: Size, [first, second]: KnownPoints): Box | undefined {
  const apart = (axis: 0 | 1) => second.pixel[axis] - first.pixel[axis];
  const scaleOn = (axis: 0 | 1) => (second.point[axis] - first.point[axis]) / apart(axis);
  const length = Math.hypot(apart(0), apart(1));
  const tellsScale = (axis: 0 | 1) => Math.abs(apart(axis)) >= LEAST_SPREAD * length;
  const across = tellsScale(0) ? scaleOn(0) : Math.abs(scaleOn(1));
  const down = tellsScale(1) ? scaleOn(1) : Math.abs(scaleOn(0));
  const area = across * down;
  if (!Number.isFinite(area) || area === 0) return undefined;
  return {
    left: first.point[0] - first.pixel[0] * across,
    top: first.point[1] - first.pixel[1] * down,
    width: picture.width * across,
    height: picture.height * down,
  };
}

/** Points that put a picture over the middle of `bounds`, large enough to cover it. */
export function covering(picture: Size, bounds: Box): KnownPoints {
  const scale = Math.max(bounds.width / picture.width, bounds.height / picture.height) || 1;
  const [x, y] = [bounds.left + bounds.width / 2, bounds.top + bounds.height / 2];
  const [across, down] = [(picture.width * scale) / 2, (picture.height * scale) / 2];
  return [
    { point: [x - across, y - down], pixel: [0, 0] },
    { point: [x + across, y + down], pixel: [picture.width, picture.height] },
  ];
}

/** The pixel of a picture that lies at a point of the map. */
export function pixelAt(picture: Size, box: Box, [x, y]: Point): Point {
  return [
    ((x - box.left) / box.width) * picture.width,
    ((y - box.top) / box.height) * picture.height,
  ];
}
