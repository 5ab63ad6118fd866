import { Handle } from "savelens-core";
import { requireLoaded } from "./init.js";
import type {
  Attached,
  Catalogue,
  Change,
  Check,
  Details,
  Field,
  Found,
  Info,
  Layer,
  Overview,
  Problem,
  Row,
  Section,
  Step,
  Summary,
  Table,
  TableRow,
} from "./types.js";
import {
  type Bytes,
  documentBytes,
  failure,
  type InputValue,
  type JsonValue,
  type SaveDocument,
  stringify,
  view,
} from "./values.js";

type OwnBytes = Uint8Array<ArrayBuffer>;

/** What some files need in order to open. */
export interface OpenOptions {
  /** Files that go with the save; see `attach`. */
  companions?: readonly Bytes[];
  /** The unpacked size of a bare Oodle stream that ends in a fill block, and so cannot tell it. */
  size?: number;
}

/** A written save, with whatever must be saved beside it. */
export interface Saved {
  bytes: OwnBytes;
  /** The attached file that describes this one, brought up to date. */
  partner: OwnBytes | undefined;
  /** Whether the save needs an updated partner file, and none is attached. */
  lacksPartner: boolean;
  warnings: string[];
}

/** Counts cross to the core as 32 bits, where `Infinity` would become 0. */
function clamp(count: number): number {
  return Math.min(Math.max(count, 0), 2 ** 31);
}

/**
 * An open save. A path is a JSON Pointer such as `/savedLords/1/treasury`, or a named field such as
 * `@treasury`. Each edit is one undo step, returns its warnings, and changes nothing if it throws.
 */
export class Save {
  #handle: Handle | undefined;

  constructor(bytes: Bytes, { companions = [], size }: OpenOptions = {}) {
    requireLoaded();
    this.#handle = new Handle(view(bytes), companions.map(view), size);
  }

  get #core(): Handle {
    if (!this.#handle) throw failure("unsupported", "this save has been freed");
    return this.#handle;
  }

  /** Gives the save's memory back. */
  free(): void {
    this.#handle?.free();
    this.#handle = undefined;
  }

  /** What the save is, and the state that it is in. */
  info(): Info {
    return JSON.parse(this.#core.info());
  }

  /** Decodes every value and encodes it again. */
  check(): Check {
    return JSON.parse(this.#core.check());
  }

  /** The value at a path. A struct is an object, and a 64-bit integer a decimal string. */
  get(path: string): JsonValue {
    return JSON.parse(this.#core.get(path));
  }

  /** A page of a node's children. The root's path is `""`. */
  children(path = "", start = 0, count = Number.POSITIVE_INFINITY): Row[] {
    return JSON.parse(this.#core.children(path, clamp(start), clamp(count)));
  }

  /** One node, without its children. */
  row(path: string): Row {
    return JSON.parse(this.#core.row(path));
  }

  /** A node, the way to it, and what is known about it. */
  details(path: string): Details {
    return JSON.parse(this.#core.details(path));
  }

  /** The content of a blob, an array or undecoded bytes; for anything else, the bytes that encode it. */
  bytes(path: string): OwnBytes {
    return this.#core.bytes(path) as OwnBytes;
  }

  /** The first `limit` nodes that have `query` in their name or text, or as their number. */
  search(query: string, limit = 1000): Row[] {
    const rows: Row[] = [];
    for (const found of this.searchInSteps(query)) {
      if (rows.push(...found.rows) >= limit) break;
    }
    return rows.slice(0, limit);
  }

  /** A search a few milliseconds at a time. With `null`, it finds the values that were not decoded. */
  *searchInSteps(query: string | null): Generator<Found, void> {
    const searcher = this.#core.search(query);
    try {
      let found: Found;
      do {
        found = JSON.parse(searcher.advance(100));
        yield found;
      } while (!found.done);
    } finally {
      searcher.free();
    }
  }

  /** The first `limit` differences from this save to `other`. */
  diff(other: Save, limit = 10_000): Change[] {
    return JSON.parse(this.#core.diff(other.#core, clamp(limit)));
  }

  /** The game's named fields, with a field for each cell of its tables. */
  fields(): Field[] {
    return JSON.parse(this.#core.fields());
  }

  /** The game's fields, counters, pictures and actions, and the heads of its tables. */
  overview(): Overview {
    return JSON.parse(this.#core.overview());
  }

  /** The rows of one of the overview's tables. */
  table(id: string): TableRow[] {
    return JSON.parse(this.#core.table(id));
  }

  /** The pages of the game's view. A save of no known game has one, whose ids are pointers. */
  sections(): Section[] {
    return JSON.parse(this.#core.sections());
  }

  /** What one of `sections()` holds. */
  section(id: string): Overview {
    return JSON.parse(this.#core.section(id));
  }

  /** The columns and actions of any table that `table` has the rows of. */
  tableHead(id: string): Table {
    return JSON.parse(this.#core.table_head(id));
  }

  /** All of one row, such as `@survivors/0`: its cells as fields, its own tables and its actions. */
  rowDetails(id: string): Overview {
    return JSON.parse(this.#core.row_details(id));
  }

  /** The things that a column or an action picks from. */
  catalogue(id: string): Catalogue {
    return JSON.parse(this.#core.catalogue(id));
  }

  /** The ids of the cells of a section, a table or a row that differ from the save as opened. */
  changed(id: string): string[] {
    return this.#core.changed(id);
  }

  /** The rules of the game that the save breaks. */
  problems(): Problem[] {
    return JSON.parse(this.#core.problems());
  }

  /** The file that an action marked as a download gives. */
  download(id: string): { name: string; bytes: OwnBytes } {
    const [name, bytes] = this.#core.download(id);
    return { name, bytes };
  }

  /** A table as text for a spreadsheet or a wiki. */
  exportTable(id: string, format: "csv" | "markdown" | "wikitext"): string {
    return this.#core.export_table(id, format);
  }

  /** The save as a short report in Markdown. */
  report(): string {
    return this.#core.report();
  }

  /** What can be drawn on a map. */
  layers(): Layer[] {
    return JSON.parse(this.#core.layers());
  }

  /** What tells this save from others in a list. */
  summary(): Summary {
    return JSON.parse(this.#core.summary());
  }

  /** The payload with the edits so far, or a part of it. */
  payload(start = 0, count = Number.POSITIVE_INFINITY): OwnBytes {
    return this.#core.payload(clamp(start), clamp(count)) as OwnBytes;
  }

  /** The size of `payload()`. */
  payloadBytes(): number {
    return this.#core.payload_bytes();
  }

  /** The start and end of a node in `payload()`, if it lies there. */
  span(path: string): [number, number] | null {
    return JSON.parse(this.#core.span(path));
  }

  /** The path of the innermost node that holds a byte of `payload()`. */
  locate(offset: number): string | null {
    return this.#core.locate(clamp(offset)) ?? null;
  }

  /** Sets a value. An object sets the fields that it names; bytes replace a blob's or an array's content. */
  set(path: string, value: InputValue | Bytes): string[] {
    if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer)
      return this.#core.set_bytes(path, view(value));
    return this.#core.set(path, stringify(value));
  }

  /** Sets a value from what a person typed: JSON, or a bare word for text or an enum. */
  setTyped(path: string, typed: string): string[] {
    return this.#core.set_typed(path, typed);
  }

  /**
   * Adds an element before the index that ends `path` (`-` appends), or a property of that name.
   * An element's `value` is its value; a property's is `{ type, value }`.
   */
  insert(path: string, value?: InputValue): string[] {
    return this.#core.insert(path, value === undefined ? undefined : stringify(value));
  }

  /** Inserts a copy of an element after it. */
  duplicate(path: string): string[] {
    return this.#core.duplicate(path);
  }

  /** Removes an element, a map entry, a set member or a property. */
  remove(path: string): string[] {
    return this.#core.remove(path);
  }

  /** Sets a flag to the default that an attached GameDataList gives. */
  reset(path: string): string[] {
    return this.#core.reset(path);
  }

  /** Runs one of the game's actions, such as `@cure` or `@mounts/0/clone`. */
  run(action: string, input?: string): string[] {
    return this.#core.run(action, input);
  }

  /** One node as JSON text, with its name and type. */
  exportNode(path: string): string {
    return this.#core.export_node(path);
  }

  /** Replaces a node by a document from `exportNode`. At the root, a whole save's document serves too. */
  importNode(path: string, document: JsonValue | Bytes): string[] {
    return this.#core.import_node(path, documentBytes(document));
  }

  /** The edits so far, oldest first. */
  changes(): Step[] {
    return JSON.parse(this.#core.changes());
  }

  /** Takes back one of `changes()` and keeps the later ones. */
  revert(index: number): void {
    this.#core.revert(index);
  }

  /** Returns whether there was anything to undo. */
  undo(): boolean {
    return this.#core.undo();
  }

  /** Returns whether there was anything to redo. */
  redo(): boolean {
    return this.#core.redo();
  }

  /** Adds a Manor Lords descriptor, a name list, a GameDataList, or the dictionary pack for one. */
  attach(file: Bytes): Attached {
    return JSON.parse(this.#core.attach(view(file)));
  }

  /** What the file that goes with this save is called, if the save has this name. */
  partnerName(fileName: string): string | null {
    return this.#core.partner_name(fileName) ?? null;
  }

  /** Why a partner file should be attached, if the save has one and it is not. */
  missingPartner(): string | null {
    return this.#core.missing_partner() ?? null;
  }

  /** The file with its edits, opened again and compared first. With none, the original bytes. */
  toBytes(): OwnBytes {
    return this.#core.to_bytes() as OwnBytes;
  }

  /** `toBytes`, with the partner file and what the user should be told. A stale hash is repaired. */
  save(): Saved {
    const [bytes, partner, lacksPartner, warnings] = this.#core.save();
    return { bytes, partner, lacksPartner, warnings };
  }

  /** Hands the JSON document to `sink` in pieces of UTF-8, so that it need never be whole in memory. */
  writeJson(sink: (piece: OwnBytes) => void): void {
    this.#core.write_json(sink);
  }

  /** The save with its edits as a plain object. */
  toDocument(): SaveDocument {
    const decoder = new TextDecoder();
    let text = "";
    this.writeJson((piece) => {
      text += decoder.decode(piece, { stream: true });
    });
    return JSON.parse(text);
  }
}
