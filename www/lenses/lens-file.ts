// A lens file, as far as the page reads or writes one. The core checks it; docs/lenses.md has the rest.

export interface Named {
  id: string;
  label?: string;
  section?: string;
}

export interface Field extends Named {
  path: string;
  detail?: boolean;
}

export interface Table extends Named {
  rows: string;
  key?: string;
  columns: Field[];
}

export interface Checklist extends Named {
  of: string;
  done: string;
}

export interface NameEntry {
  name: string;
  link?: string;
  icon?: number;
  group?: string;
  x?: number;
  y?: number;
  level?: string;
}

/** A picture under the map, placed by two points that are known in the game and in the picture. */
export interface MapImage {
  image: string;
  level?: string;
  points: [MapPoint, MapPoint];
}

export interface MapPoint {
  x: number;
  y: number;
  pixel: [number, number];
}

export interface GuideStep {
  text: string;
  /** A folder, to be copied. */
  copy?: string;
  /** Why the step is a guess. */
  guess?: string;
  /** The id of a row's action, and what to say if the save lacks that row. */
  run?: string;
  otherwise?: string;
  download?: boolean;
}

export interface Guide {
  label: string;
  /** A path that the save must have. */
  when?: string;
  note?: string;
  steps: GuideStep[];
}

export interface Match {
  class?: string | string[];
  has?: string[];
  size?: number | number[];
}

/** Whatever else its author has written is kept when the page changes it. */
export interface Lens {
  lens: 1;
  id: string;
  title?: string;
  evidence?: string;
  match: Match;
  files?: unknown[];
  /** One that is `required` is part of what the lens matches. */
  checksums?: unknown[];
  sections?: Named[];
  fields?: Field[];
  tables?: Table[];
  checklists?: Checklist[];
  names?: Record<string, Record<string, string | NameEntry>>;
  omitted?: Record<string, string>;
  icons?: { image: string; size: number };
  mapImages?: MapImage[];
  guides?: Guide[];
}

/** As much of a lens as tells which saves it is for, and which other files go with them. */
export type LensProbe = Pick<Lens, "id" | "title" | "match" | "files" | "checksums">;

/** An entry of the index of shipped lenses. Only the single file, which fetches nothing, has `text`. */
export interface Shipped extends LensProbe {
  title: string;
  text?: string;
}

export function lensText(lens: Lens): string {
  return `${JSON.stringify(lens, null, 2)}\n`;
}

/** Whether pinning made it. Such ids say only which game it is for, so two people's are the same. */
export function isPinned(id: string): boolean {
  return id.startsWith("my-");
}

export function pinsOf({ fields = [], tables = [], checklists = [] }: Lens): Named[] {
  return [...fields, ...tables, ...checklists];
}

/** `wanted`, or else the first of `wanted-2`, `wanted-3`… that is free. */
export function freeId(wanted: string, isTaken: (id: string) => boolean): string {
  let id = wanted;
  for (let number = 2; isTaken(id); number += 1) id = `${wanted}-${number}`;
  return id;
}
