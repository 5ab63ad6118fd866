// The user's own picture under a map: choosing it, lining it up by two markers, and remembering it.
// IndexedDB has one record for each game and level, with the file and its two known points.
import { html, nothing, type TemplateResult } from "lit-html";
import { ifBlocked, withDatabase } from "../database.ts";
import { readPicture } from "../lenses/pictures.ts";
import type { Entry } from "../protocol.ts";
import type { Session } from "../session.ts";
import type { Box, Point } from "./map-camera.ts";
import type { Placed } from "./map-canvas.ts";
import { boxOf, covering, type KnownPoint, type KnownPoints, pixelAt } from "./map-placing.ts";
import { button, type Html, picker } from "./parts.ts";

const STORE = "pictures";
const LAYOUT = { name: "savelens-maps", version: 1, stores: { [STORE]: ["game", "level"] } };

interface Stored {
  game: string;
  /** Empty in a world with one level. */
  level: string;
  file: Blob;
  points: KnownPoints;
}

interface Picture extends Stored {
  bitmap: ImageBitmap;
}

interface LiningUp {
  picture: Picture;
  first?: KnownPoint;
  /** The marker whose place in the picture is asked for. */
  marker?: { label: string; point: Point };
}

export class OwnPictures {
  readonly #byLevel = new Map<string, Picture>();
  #liningUp: LiningUp | undefined;
  #isLoaded = false;

  constructor(
    private readonly session: Session,
    private readonly game: string,
  ) {}

  async #load(): Promise<void> {
    this.#isLoaded = true;
    const ofGame = IDBKeyRange.bound([this.game], [this.game, []]);
    const all: Stored[] | undefined = await withDatabase(LAYOUT, (database) =>
      database.getAll(STORE, ofGame),
    ).catch(ifBlocked);
    for (const stored of all ?? []) {
      const bitmap = await readPicture(stored.file).catch(() => undefined);
      if (bitmap && !this.#byLevel.has(stored.level))
        this.#byLevel.set(stored.level, { ...stored, bitmap });
    }
    this.session.render();
  }

  placed(level: string): Placed | undefined {
    if (!this.#isLoaded) void this.#load();
    const picture = this.#byLevel.get(level);
    const box = picture && boxOf(picture.bitmap, picture.points);
    return box && { bitmap: picture.bitmap, box };
  }

  async #keep(picture: Picture): Promise<void> {
    const { bitmap: _, ...stored } = picture;
    this.#byLevel.set(picture.level, picture);
    this.session.render();
    const key = await withDatabase(LAYOUT, (database) => database.put(STORE, stored)).catch(
      ifBlocked,
    );
    if (key !== undefined) return;
    const text = "This browser did not store the picture, so it lasts until the save is closed.";
    this.session.tell({ tone: "warning", text });
  }

  /** Puts a picture over the middle of `bounds`, and asks the user to line it up. */
  async add({ blob }: Entry, level: string, bounds: Box): Promise<void> {
    try {
      const bitmap = await readPicture(blob);
      // A copy, since the file on the disk may be moved.
      const file = new Blob([await blob.arrayBuffer()]);
      const picture = { game: this.game, level, file, bitmap, points: covering(bitmap, bounds) };
      this.#liningUp = { picture };
      await this.#keep(picture);
    } catch (error) {
      this.session.report("That picture cannot be used", error);
    }
  }

  async #remove(level: string): Promise<void> {
    this.#byLevel.delete(level);
    this.#lineUp(undefined);
    await withDatabase(LAYOUT, (database) => database.delete(STORE, [this.game, level])).catch(
      ifBlocked,
    );
  }

  #lineUp(liningUp: LiningUp | undefined): void {
    this.#liningUp = liningUp;
    this.session.render();
  }

  /** What the next click on the map of a level is for, while its picture is being lined up. */
  wanted(level: string): "marker" | "place" | undefined {
    if (this.#liningUp?.picture.level !== level) return undefined;
    return this.#liningUp.marker ? "place" : "marker";
  }

  takeMarker(label: string, point: Point): void {
    if (this.#liningUp) this.#lineUp({ ...this.#liningUp, marker: { label, point } });
  }

  /** Takes the point of the map at which the picture now shows the chosen marker's place. */
  takePlace(at: Point): void {
    if (!this.#liningUp?.marker) return;
    const { picture, first, marker } = this.#liningUp;
    const box = boxOf(picture.bitmap, picture.points) as Box;
    const known = { point: marker.point, pixel: pixelAt(picture.bitmap, box, at) };
    if (!first) {
      this.#lineUp({ picture, first: known });
    } else if (boxOf(picture.bitmap, [first, known])) {
      this.#liningUp = undefined;
      void this.#keep({ ...picture, points: [first, known] });
    } else {
      this.#lineUp({ picture, first });
      this.session.tell({ tone: "warning", text: "Choose two places that are far apart." });
    }
  }

  /** The instruction that stands over the map while a picture is being lined up. */
  instruction(level: string): Html {
    if (!this.#liningUp || !this.wanted(level)) return nothing;
    const { first, marker } = this.#liningUp;
    const which = first ? "a second marker, far from the first" : "a marker whose place you know";
    return html`<div class="chosen lining-up">
      <p role="status"><b>Line up the picture, ${first ? 2 : 1} of 2.</b>
        ${marker ? `Now choose where the picture shows ${marker.label}.` : `Choose ${which}.`}</p>
      ${button("Leave it as it is", () => this.#lineUp(undefined))}
    </div>`;
  }

  controls(level: string, add: (entries: Entry[]) => unknown): TemplateResult {
    const picture = this.#byLevel.get(level);
    const hint = html`<p class="small">
      Drop a picture of the game's map here to see it under the markers. It stays in this browser.
    </p>`;
    return html`<h3>Your picture${level && ` of this level`}</h3>
      ${picture ? nothing : hint}
      <div class="buttons">
        ${picker(picture ? "Change" : "Choose a picture", add)}
        ${picture ? button("Line up", () => this.#lineUp({ picture })) : nothing}
        ${picture ? button("Remove", () => this.#remove(level)) : nothing}
      </div>`;
  }
}
