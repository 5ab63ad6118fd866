// Reads a list of names from a pasted table: a spreadsheet's cells, CSV, Markdown or wikitext.
import { readNumber } from "../views/numbers.ts";
import type { NameEntry } from "./lens-file.ts";

type Column = "id" | keyof NameEntry;

/** What a heading may be, for each thing that a column can hold. */
const HEADINGS: Record<Column, RegExp> = {
  id: /^(.* )?(id|key|bit|flag|code)$/,
  name: /^(.* )?(name|title|label)$/,
  group: /^(group|category|kind|type|region|area)$/,
  link: /^(link|url|article)$/,
  icon: /^icon$/,
  x: /^x$/,
  y: /^y$/,
  level: /^(level|layer|floor)$/,
};
const NUMBER_COLUMNS: Column[] = ["icon", "x", "y"];
const LINK = /https:\/\/[^\s\])]+/;

function wikiRows(text: string): string[][] {
  const rows: string[][] = [[]];
  // A link's bar does not end a cell.
  const lines = text.replace(/\[\[(?:[^\]|]*\|)*([^\]]*)\]\]/g, "$1").split("\n");
  for (const line of lines.map((line) => line.trim())) {
    if (line.startsWith("|-")) rows.push([]);
    else if (/^[|!](?![}+])/.test(line)) {
      const cells = line.slice(1).split(/\|\||!!/);
      rows.at(-1)?.push(...cells.map((cell) => cell.replace(/^[^|{]*=[^|{]*\|/, "")));
    }
  }
  return rows;
}

function markdownRows(text: string): string[][] {
  const lines = text.split("\n").filter((line) => !/^[\s|:-]*$/.test(line));
  return lines.map((line) =>
    line
      .trim()
      .replace(/^\||\|$/g, "")
      .split("|"),
  );
}

/** Cells may be in double quotes, as spreadsheets write those with a separator or a line break. */
function separatedRows(text: string): string[][] {
  const [firstLine = ""] = text.split("\n");
  const separator = text.includes("\t")
    ? "\t"
    : ([";", ","].find((mark) => firstLine.includes(mark)) ?? "\t");
  const cell = new RegExp(`(?:"((?:[^"]|"")*)"|([^${separator}\\n]*))(${separator}|\\n|$)`, "g");
  const rows: string[][] = [[]];
  for (const [, quoted, plain = "", end] of text.matchAll(cell)) {
    rows.at(-1)?.push(quoted?.replaceAll('""', '"') ?? plain);
    if (end !== separator) rows.push([]);
  }
  return rows;
}

function rowsOf(pasted: string): string[][] {
  const text = pasted.replace(/\r\n?/g, "\n").replace(/^[\n\uFEFF]+/, "");
  let split = separatedRows;
  if (/^\s*(\{\||\|-\s*$)/m.test(text)) split = wikiRows;
  else if (/^\s*\|/.test(text)) split = markdownRows;
  const rows = split(text).map((row) => row.map((cell) => cell.trim()));
  return rows.filter((row) => row.some((cell) => cell !== ""));
}

/** A cell without its bold marks, and with a link's text in place of the link. */
function plainText(cell: string): string {
  const unlinked = cell
    .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
    .replace(/\[https?:\S+ ([^\]]*)\]/g, "$1");
  return unlinked.replace(/'{2,}|\*\*|`|<\/?code>/g, "").trim();
}

const folded = (text: string) => text.replace(/^.*::|[^\p{L}\p{N}]/gu, "").toLowerCase();

/**
 * The entries of a list of names, by id. A first row of headings says what each column holds.
 * Without one, the ids are the column that has most of `known`, and the next is the name.
 * With names alone, each takes the known id that is spelt like it, or else its position if
 * `isNumbered`.
 */
export function readNames(
  pasted: string,
  known: string[],
  isNumbered: boolean,
): Record<string, string | NameEntry> {
  const rows = rowsOf(pasted);
  const headed = (heading: string) =>
    (Object.keys(HEADINGS) as Column[]).find((key) =>
      HEADINGS[key].test(plainText(heading).toLowerCase()),
    );
  let columns = (rows[0] ?? []).map(headed);
  const knownIds = new Map(known.map((id) => [folded(id), id]));
  if (columns.includes("id") || columns.includes("name")) rows.shift();
  else columns = guessColumns(rows, new Set(known.map((id) => id.toLowerCase())));
  const names = rows.map((row, index) => {
    const cellOf = (column: Column) => row[columns.indexOf(column)] ?? "";
    const name = plainText(cellOf("name"));
    const implied = isNumbered ? `${index}` : (knownIds.get(folded(name)) ?? name);
    const id = columns.includes("id") ? plainText(cellOf("id")) : implied;
    const more = details(cellOf);
    const entry = Object.keys(more).length > 0 ? { name: name || id, ...more } : name;
    return [id, entry] as const;
  });
  return Object.fromEntries(names.filter(([id]) => id !== ""));
}

function guessColumns(rows: string[][], known: Set<string>): (Column | undefined)[] {
  const width = Math.min(3, rows[0]?.length ?? 0);
  if (width < 2) return ["name"];
  const hits = (index: number) =>
    rows.filter((row) => known.has(row[index]?.toLowerCase() ?? "")).length;
  return hits(1) > hits(0) ? ["name", "id", "group"] : ["id", "name", "group"];
}

/** What a row says beyond its id and its name. */
function details(cellOf: (column: Column) => string): Partial<NameEntry> {
  const entry: Record<string, string | number | undefined> = {
    group: plainText(cellOf("group")) || undefined,
    level: plainText(cellOf("level")) || undefined,
    link: (cellOf("link").match(LINK) ?? cellOf("name").match(LINK))?.[0],
  };
  for (const column of NUMBER_COLUMNS) {
    // Wikis write fractions with a point, whatever the reader's language.
    const [reading] = readNumber(cellOf(column), { locale: "en", isFraction: true });
    const number = Number(reading?.plain);
    if (Number.isFinite(number)) entry[column] = number;
  }
  if (entry.x === undefined || entry.y === undefined) entry.x = entry.y = undefined;
  return Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== undefined));
}
