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
  columns: Field[];
}

export interface Match {
  class?: string;
  has?: string[];
}

/** Whatever else its author has written is kept when the page changes it. */
export interface Lens {
  lens: 1;
  id: string;
  title?: string;
  match: Match;
  sections?: Named[];
  fields?: Field[];
  tables?: Table[];
}

export function lensText(lens: Lens): string {
  return `${JSON.stringify(lens, null, 2)}\n`;
}

/** Whether pinning made it. Such ids say only which game it is for, so two people's are the same. */
export function isPinned(id: string): boolean {
  return id.startsWith("my-");
}

export function pinsOf({ fields = [], tables = [] }: Lens): Named[] {
  return [...fields, ...tables];
}

/** `wanted`, or else the first of `wanted-2`, `wanted-3`… that is free. */
export function freeId(wanted: string, isTaken: (id: string) => boolean): string {
  let id = wanted;
  for (let number = 2; isTaken(id); number += 1) id = `${wanted}-${number}`;
  return id;
}
