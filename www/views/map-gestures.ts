// Moving about a map with a mouse, fingers or keys.
import { type Camera, distance, type Point } from "./map-camera.ts";

const CLICK_SLOP = 5;
const REACH_PIXELS = { pointer: 14, finger: 24 };
const PAN_PIXELS = 60;
export const ZOOM_STEP = 1.5;
/** How far the wheel turns to double the scale, by its `deltaMode`. */
const DOUBLING = { pixels: 400, lines: 12 };

export interface Steered {
  move(change: (camera: Camera) => unknown): void;
  /** Chooses what is within `reach` of a pixel, or with no pixel what is nearest the middle. */
  chooseAt(pixel?: Point, reach?: number): void;
  /** Tells where the pointer is, or that it has left. */
  pointAt(pixel?: Point): void;
}

export class Gestures {
  readonly #pointers = new Map<number, Point>();
  #travelled = 0;

  constructor(private readonly map: Steered) {}

  readonly onDown = (event: PointerEvent): void => {
    (event.target as Element).setPointerCapture(event.pointerId);
    this.#travelled = 0;
    this.#pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  };

  readonly onMove = (event: PointerEvent): void => {
    const at: Point = [event.offsetX, event.offsetY];
    this.map.pointAt(at);
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.#travelled += distance(at, before);
    this.#pointers.set(event.pointerId, at);
    this.map.move((camera) => {
      if (other) camera.zoom(distance(at, other) / (distance(before, other) || 1), other);
      else camera.pan(at[0] - before[0], at[1] - before[1]);
    });
  };

  readonly onEnd = (event: PointerEvent): void => {
    const wasDown = this.#pointers.delete(event.pointerId);
    const isClick = wasDown && event.type === "pointerup" && this.#travelled < CLICK_SLOP;
    const reach = event.pointerType === "touch" ? REACH_PIXELS.finger : REACH_PIXELS.pointer;
    if (isClick) this.map.chooseAt([event.offsetX, event.offsetY], reach);
  };

  readonly onLeave = (): void => this.map.pointAt();

  readonly onWheel = {
    passive: false,
    handleEvent: (event: WheelEvent) => {
      event.preventDefault();
      const doubling = event.deltaMode === 0 ? DOUBLING.pixels : DOUBLING.lines;
      const factor = 2 ** (-event.deltaY / doubling);
      this.map.move((camera) => camera.zoom(factor, [event.offsetX, event.offsetY]));
    },
  };

  readonly onKey = (event: KeyboardEvent): void => {
    const keys: Record<string, (camera: Camera) => unknown> = {
      ArrowLeft: (camera) => camera.pan(PAN_PIXELS, 0),
      ArrowRight: (camera) => camera.pan(-PAN_PIXELS, 0),
      ArrowUp: (camera) => camera.pan(0, PAN_PIXELS),
      ArrowDown: (camera) => camera.pan(0, -PAN_PIXELS),
      "+": (camera) => camera.zoom(ZOOM_STEP),
      "=": (camera) => camera.zoom(ZOOM_STEP),
      "-": (camera) => camera.zoom(1 / ZOOM_STEP),
      Enter: () => this.map.chooseAt(),
    };
    const action = keys[event.key];
    if (!action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.map.pointAt();
    this.map.move(action);
  };
}
