// Making a lens without writing JSON: each pinned value becomes a field, and each list a table.
import type { Details, Row } from "../../pkg/src/index.ts";
import type { OpenSave } from "../open-save.ts";
import { type Field, freeId, type Lens, type Named, pinsOf } from "./lens-file.ts";

const BLUEPRINT_TAIL = /_\d+_[\dA-F]{32}(?=\/|$)/g;
const BYTE_VIEW = /^\/\$\w+@/;
const MOST_MATCHED_NAMES = 3;
/** How many of a save's first values are looked at for what tells its game. */
const SAMPLED_NAMES = 50;
const SHOWN_COLUMNS = 5;
const PINNED_SECTION = "pinned";
/** A class that is named with these words alone, such as `PlayerSaveGame_C`, is many games' class. */
const STOCK_WORDS =
  /^(b|bp|c|sg|my|base|common|custom|data|default|dynamic|easy|file|games?|global|main|object|options?|persistent|player|profile|saves?|savegame|settings?|slot|specific|state|system|test|user|values|world|v?\d+)$/;

/** The root and Savelens's own nodes are no part of a game. `/$u32@8` is. */
export function isGamesOwn(path: string): boolean {
  return path !== "" && (!path.startsWith("/$") || BYTE_VIEW.test(path));
}

/** XML's repeated tags are a struct, and have a key as a list does. */
function isList({ row, keyMember }: Details): boolean {
  return row.kind === "array" || keyMember !== null;
}

export function canPin(details: Details): boolean {
  const { path, hint, value } = details.row;
  return isGamesOwn(path) && (value !== null || (isList(details) && hint !== "bytes"));
}

function slug(text: string): string {
  const words = text.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").match(/[\p{L}\p{N}]+/gu) ?? ["value"];
  return words.join("-").toLowerCase();
}

/** A lens with nothing in it, for saves like this one. */
export async function blankLens(save: OpenSave): Promise<Lens> {
  const sections = [{ id: PINNED_SECTION, label: "Pinned" }];
  const { format, payloadBytes: size } = save.info;
  if (format === "bytes")
    return { lens: 1, id: `my-bytes-${size}`, title: "My lens", match: { size }, sections };
  const classPath = await save.read("get", "/$header/className").catch(() => "");
  const className = `${classPath ?? ""}`.split(/[./]/).at(-1) || undefined;
  const title = className?.replace(/_C$/, "") ?? "";
  const words = slug(title).split("-");
  if (className && !words.every((word) => STOCK_WORDS.test(word)))
    return { lens: 1, id: `my-${slug(title)}`, title, match: { class: className }, sections };
  // Unreal leaves out a value at its default, so a struct or a list is the surer sign of a game.
  const rows = await save.read("children", "", 0, SAMPLED_NAMES);
  const named = rows.filter(({ name }) => !name.startsWith("$"));
  const containers = named.filter(({ value }) => value === null);
  const has = (containers.length > 0 ? containers : named)
    .slice(0, MOST_MATCHED_NAMES)
    .map(({ path }) => path.replace(BLUEPRINT_TAIL, ""));
  const id = `my-${slug(`${title} ${has.join(" ")}`)}`;
  return { lens: 1, id, title: "My lens", match: { class: className, has }, sections };
}

async function columnsOf(save: OpenSave, list: Row, label: string): Promise<Field[]> {
  const head = await save.read("tableHead", list.path).catch(() => undefined);
  // A list of plain values has one column, which is the row itself.
  if (!head || head.columns.length === 0) return [{ id: "value", label, path: "" }];
  const columns: Field[] = [];
  for (const column of head.columns) {
    const id = freeId(slug(column.label), (id) => columns.some((earlier) => earlier.id === id));
    const path = `/${column.id}`.replace(BLUEPRINT_TAIL, "");
    const detail = columns.length >= SHOWN_COLUMNS || undefined;
    columns.push({ id, label: column.label, path, detail });
  }
  return columns;
}

/** Adds a pin to a lens. It reads nothing more, so it can be applied to the stored lens too. */
export type Pinning = (lens: Lens) => Lens;

/** Gives the id for a new pin in a lens: one that the game and the other lenses do not have. */
export async function pinId(save: OpenSave, label: string): Promise<(lens: Lens) => string> {
  const taken = new Set<string>();
  const firstFree = () => freeId(slug(label), (id) => taken.has(id));
  while ((await save.read("get", `@${firstFree()}`).catch(() => undefined)) !== undefined)
    taken.add(firstFree());
  return (lens) => {
    const own = [...pinsOf(lens).map(({ id }) => id), ...Object.keys(lens.names ?? {})];
    return freeId(slug(label), (id) => taken.has(id) || own.includes(id));
  };
}

/** A pin names each element on its way by what identifies it, so it holds in other saves. */
export async function pinning(save: OpenSave, details: Details, label: string): Promise<Pinning> {
  const { row, stablePath: path, keyMember } = details;
  const idIn = await pinId(save, label);
  if (!isList(details))
    return (lens) => ({
      ...lens,
      fields: [...(lens.fields ?? []), { id: idIn(lens), label, path }],
    });
  const columns = await columnsOf(save, row, label);
  // What tells the rows apart in this save may repeat in another, which would be no mistake.
  const key = keyMember ? { key: `/${keyMember.replaceAll(".", "/")}`, unique: false } : {};
  const rows = row.kind === "array" ? path : `${path}/*`;
  return (lens) => {
    const table = { id: idIn(lens), label, rows, ...key, columns };
    return { ...lens, tables: [...(lens.tables ?? []), table] };
  };
}

/** A checklist's names stay, since other things may use them and they were work to gather. */
export function withoutPin(lens: Lens, id: string): Lens {
  const isKept = (pin: Named) => pin.id !== id;
  return {
    ...lens,
    fields: lens.fields?.filter(isKept),
    tables: lens.tables?.filter(isKept),
    checklists: lens.checklists?.filter(isKept),
  };
}
