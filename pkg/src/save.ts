/// <reference lib="esnext.disposable" preserve="true" />
import { BlobReader, Handle } from "savelens-core";
import {
  blob,
  count,
  indexList,
  isBytes,
  mismatch,
  type OpenOptions,
  openOptions,
  optionalText,
  plainData,
  text,
  view,
  wholeNumber,
  wholeText,
} from "./arguments.js";
import { documentBytes, type ParsedDocument } from "./document.js";
import {
  type Difference,
  differencesAnswer,
  type Edits,
  editsAnswer,
  editsArgument,
  type Patch,
  patchAnswer,
} from "./edits.js";
import { requireLoaded } from "./init.js";
import type {
  Attached,
  Axes,
  Catalogue,
  Change,
  Check,
  Details,
  Edit,
  Field,
  Found,
  Info,
  Layer,
  LensReport,
  Overview,
  Preview,
  Problem,
  Reading,
  Readout,
  ReadValue,
  RelatedFiles,
  Row,
  Section,
  Step,
  Summary,
  Table,
  TableOffers,
  TableQuery,
  TableRow,
} from "./types.js";
import { type Bytes, failure, type InputValue, type JsonValue, type OwnBytes } from "./values.js";

const MATCHES_PER_STEP = 100;

/** The last two are for a checklist, whose rows then tick themselves in an article. */
export type TextFormat = "csv" | "markdown" | "wikitext" | "checklist-wikitext" | "checklist-html";

/** A written save, with whatever must be saved beside it. */
export interface Saved {
  bytes: OwnBytes;
  /** The attached file that describes this one, brought up to date. */
  partner: OwnBytes | undefined;
  /** Whether the save needs an updated partner file, and none is attached. */
  lacksPartner: boolean;
  warnings: string[];
  /** The files of `attachFile` that were changed or renamed. */
  files: SavedFile[];
  /** The names that such files had, and that none has now. Files of these names must go. */
  removed: string[];
}

/** A file, with its path from the save's folder. */
export interface SavedFile {
  name: string;
  bytes: OwnBytes;
}

/** What `readMany` gives: a `Readout` whose values are parsed. */
export interface ManyValues extends Omit<Readout, "values"> {
  values: ((Omit<ReadValue, "json"> & { value: JsonValue }) | null)[];
}

/**
 * An open save. A path is a JSON Pointer such as `/savedLords/1/treasury`, or a named field such as
 * `@treasury`. Each edit is one undo step, returns its warnings, and changes nothing if it throws.
 */
export class Save {
  #handle: Handle | undefined;
  /** Set while the module is calling the caller's code, and so cannot be called again. */
  #isBusy = false;

  constructor(bytes: Bytes, options: OpenOptions = {}) {
    requireLoaded();
    // Only `fromBlob` has a handle to give: the class is not exported.
    this.#handle =
      bytes instanceof Handle ? bytes : new Handle(view(bytes), ...openOptions(options));
  }

  /** Opens a `Blob` or a `File`, which is read in slices and so is never held twice. */
  static async fromBlob(file: Blob, options: OpenOptions = {}): Promise<Save> {
    requireLoaded();
    const reader = new BlobReader(blob(file));
    try {
      for (let slice = reader.next_slice(); slice; slice = reader.next_slice()) {
        reader.push(await slice);
      }
      return new Save(reader.open(...openOptions(options)) as unknown as Bytes);
    } finally {
      reader.free();
    }
  }

  static #coreOf(save: Save): Handle {
    if (!(save instanceof Save)) throw mismatch("another open save", save);
    return save.#core;
  }

  get #core(): Handle {
    if (!this.#handle) throw failure("unsupported", "this save has been freed");
    this.#refuseIfBusy();
    return this.#handle;
  }

  #refuseIfBusy(): void {
    if (!this.#isBusy) return;
    throw failure("unsupported", "a save cannot be used from inside one of its own calls");
  }

  /** Makes a call that may run the caller's code: a sink, or the getters of a value. */
  #guarded<Answer>(call: (core: Handle) => Answer): Answer {
    const core = this.#core;
    this.#isBusy = true;
    try {
      return call(core);
    } finally {
      this.#isBusy = false;
    }
  }

  /** Gives the save's memory back. */
  free(): void {
    this.#refuseIfBusy();
    this.#handle?.free();
    this.#handle = undefined;
  }

  /** `free`, for a save that was declared with `using`. */
  [Symbol.dispose](): void {
    this.free();
  }

  /** What the save is, and the state that it is in. */
  info(): Info {
    return this.#core.info();
  }

  /** Decodes every value and encodes it again. */
  check(): Check {
    return this.#core.check();
  }

  /** The value at a path. A struct is an object, and a 64-bit integer a decimal string. */
  get(path: string): JsonValue {
    return JSON.parse(this.#core.get(text(path)));
  }

  /** The values at many paths, with how each is shown. A path that leads nowhere gives `null`. */
  readMany(paths: readonly string[]): ManyValues {
    const { columns, values }: Readout = JSON.parse(this.#core.read_many(pathList(paths)));
    const parsed = ({ json, ...rest }: ReadValue) => ({ ...rest, value: JSON.parse(json) });
    return { columns, values: values.map((value) => value && parsed(value)) };
  }

  /** A page of a node's children. The root's path is `""`. */
  children(path = "", start = 0, most = Number.POSITIVE_INFINITY): Row[] {
    const rows = this.#core.children(text(path), count(start, "a start"), count(most, "a count"));
    return JSON.parse(rows);
  }

  /** A label for each child: its name, or its key in a map. It is far cheaper than rows. */
  childLabels(path = ""): string[] {
    return this.#core.child_labels(text(path));
  }

  /** One node, without its children. */
  row(path: string): Row {
    return this.#core.row(text(path));
  }

  /** A node, the way to it, and what is known about it. */
  details(path: string): Details {
    return this.#core.details(text(path));
  }

  /** The ways in which a value's bytes can be read, where the save does not say which is meant. */
  readings(path: string): Reading[] {
    return this.#core.readings(text(path));
  }

  /** The content of a blob, an array or undecoded bytes; the encoding of anything else. */
  bytes(path: string): OwnBytes {
    return this.#core.bytes(text(path)) as OwnBytes;
  }

  /** The first `limit` nodes that have `query` in their name or text, or as their number. */
  search(query: string, limit = 1000): Row[] {
    const most = count(limit, "a limit");
    const rows: Row[] = [];
    for (const found of this.searchInSteps(query)) {
      if (rows.push(...found.rows) >= most) break;
    }
    return rows.slice(0, most);
  }

  /**
   * A search a few milliseconds at a time. With `null`, it finds what was not decoded. With
   * `second`, it keeps only the places that also match in another save.
   */
  *searchInSteps(
    query: string | null,
    second?: { save: Save; query: string },
  ): Generator<Found, void> {
    const searcher = second
      ? this.#core.search_both(
          text(query as string, "a query"),
          Save.#coreOf(second.save),
          text(second.query, "a query"),
        )
      : this.#core.search(query === null ? null : text(query, "a query"));
    try {
      let found: Found;
      do {
        found = searcher.advance(MATCHES_PER_STEP);
        yield found;
      } while (!found.done);
    } finally {
      searcher.free();
    }
  }

  /** The first `limit` differences from this save to `other`. */
  diff(other: Save, limit = 10_000): Change[] {
    return this.#core.diff(Save.#coreOf(other), count(limit, "a limit"));
  }

  /** The game's named fields, with a field for each cell of its tables. */
  fields(): Field[] {
    return this.#core.fields();
  }

  /** The game's fields, counters, pictures and actions, and the heads of its tables. */
  overview(): Overview {
    return this.#core.overview();
  }

  /** The rows of one of the overview's tables. */
  table(id: string): TableRow[] {
    return this.#core.table(text(id, "an id"));
  }

  /** The indexes of the rows that match a query, in its order. With none, no row is read. */
  tableOrder(id: string, query: TableQuery = {}): Uint32Array {
    return this.#guarded((core) => core.table_order(text(id, "an id"), query));
  }

  /** Some rows of a table, by their indexes. No other row is read. */
  tableRows(id: string, indexes: ArrayLike<number>): TableRow[] {
    return this.#core.table_rows(text(id, "an id"), indexList(indexes));
  }

  /** The actions and the columns that at least one of some rows takes. */
  tableOffers(id: string, indexes: ArrayLike<number>): TableOffers {
    return this.#core.table_offers(text(id, "an id"), indexList(indexes));
  }

  /** The pages of the game's view. A save of no known game has one, whose ids are pointers. */
  sections(): Section[] {
    return this.#core.sections();
  }

  /** What one of `sections()` holds. */
  section(id: string): Overview {
    return this.#core.section(text(id, "an id"));
  }

  /** The columns and actions of any table that `table` has the rows of. */
  tableHead(id: string): Table {
    return this.#core.table_head(text(id, "an id"));
  }

  /** All of one row, such as `@survivors/0`: its cells as fields, its tables and its actions. */
  rowDetails(id: string): Overview {
    return this.#core.row_details(text(id, "an id"));
  }

  /** The things that a column or an action picks from. */
  catalogue(id: string): Catalogue {
    return this.#core.catalogue(text(id, "an id"));
  }

  /** The ids of the cells of a section, a table or a row that differ from the save as opened. */
  changed(id: string): string[] {
    return this.#core.changed(text(id, "an id"));
  }

  /** `changed` for some rows of a table. */
  changedInRows(id: string, indexes: ArrayLike<number>): string[] {
    return this.#core.changed_in_rows(text(id, "an id"), indexList(indexes));
  }

  /** The attached lenses, each with what it names that this save lacks. */
  lenses(): LensReport[] {
    return this.#core.lenses();
  }

  /** The rules of the game that the save breaks. */
  problems(): Problem[] {
    return this.#core.problems();
  }

  /** The file that an action marked as a download gives. */
  download(id: string): { name: string; bytes: OwnBytes } {
    const [name, bytes] = this.#core.download(text(id, "an id"));
    return { name, bytes };
  }

  /** A table as text for a spreadsheet or a wiki. */
  exportTable(id: string, format: TextFormat): string {
    return this.#core.export_table(text(id, "an id"), text(format, "a format"));
  }

  /** The save as a short report in Markdown. */
  report(): string {
    return this.#core.report();
  }

  /** What can be drawn on a map. */
  layers(): Layer[] {
    return JSON.parse(this.#core.layers());
  }

  /** How the points of `layers()` answer to the game's own coordinates. */
  axes(): Axes {
    return this.#core.axes();
  }

  /** What tells this save from others in a list. */
  summary(): Summary {
    return this.#core.summary();
  }

  /** The payload with the edits so far, or a part of it. */
  payload(start = 0, most = Number.POSITIVE_INFINITY): OwnBytes {
    return this.#core.payload(count(start, "a start"), count(most, "a count")) as OwnBytes;
  }

  /** The size of `payload()`. */
  payloadBytes(): number {
    return this.#core.payload_bytes();
  }

  /** The start and end of a node in `payload()`, if it lies there. */
  span(path: string): [number, number] | null {
    return this.#core.span(text(path));
  }

  /** The path of the innermost node that holds a byte of `payload()`. */
  locate(offset: number): string | null {
    return this.#core.locate(count(offset, "an offset")) ?? null;
  }

  /** For a byte of the payload among plain bytes: their path, and the offset for a `$u32@…` step. */
  locateRaw(offset: number): [path: string, offset: number] | null {
    return this.#core.locate_raw(count(offset, "an offset")) ?? null;
  }

  /** The values that a lens's layouts find in up to 64 KiB of `payload()`, with their spans. */
  decodedValues(start: number, length: number): Row[] {
    return this.#core.decoded_values(count(start, "a start"), count(length, "a count"));
  }

  /** Sets a value. An object sets the fields that it names; bytes fill a blob or an array. */
  set(path: string, value: InputValue | Bytes): string[] {
    if (isBytes(value)) return this.#core.set_bytes(text(path), view(value));
    return this.#guarded((core) => core.set(text(path), plainData(value)));
  }

  /** Sets a value from what a person typed: JSON, or a bare word for text or an enum. */
  setTyped(path: string, typed: string): string[] {
    return this.#core.set_typed(text(path), wholeText(typed, "what was typed"));
  }

  /**
   * Adds an element before the index that ends `path` (`-` appends), a map's entry under that key,
   * or a property of that name. A property's `value` is `{ type, value }`.
   */
  insert(path: string, value?: InputValue): string[] {
    const checked = value === undefined ? undefined : plainData(value);
    return this.#guarded((core) => core.insert(text(path), checked));
  }

  /** Inserts a copy of an element after it. */
  duplicate(path: string): string[] {
    return this.#core.duplicate(text(path));
  }

  /** Removes an element, a map entry, a set member or a property. */
  remove(path: string): string[] {
    return this.#core.remove(text(path));
  }

  /** Sets a flag to the default that an attached GameDataList gives. */
  reset(path: string): string[] {
    return this.#core.reset(text(path));
  }

  /** Runs one of the game's actions, such as `@cure` or `@mounts/0/clone`. */
  run(action: string, input?: string): string[] {
    return this.#core.run(text(action, "an action"), optionalText(input, "the input"));
  }

  /** One node as JSON text, with its name and type. */
  exportNode(path: string): string {
    return this.#core.export_node(text(path));
  }

  /** Replaces a node by a document from `exportNode`. The root also takes a whole save's. */
  importNode(path: string, document: JsonValue | Bytes): string[] {
    return this.#core.import_node(text(path), documentBytes(document));
  }

  /** Shows a value by another of its `readings`. It is an undo step, and changes no byte. */
  readAs(path: string, layout: string): string[] {
    return this.#core.read_as(text(path), text(layout, "a layout"));
  }

  /** Replaces the whole content by a payload that was unpacked and changed by another tool. */
  importPayload(payload: Bytes): string[] {
    return this.#core.import_payload(view(payload));
  }

  /** Makes a list of edits as one step, or none of them. An error's `edit` says which failed. */
  apply(edits: Edits, label?: string): string[] {
    return this.#guarded((core) =>
      core.apply(editsArgument(edits), optionalText(label, "a label")),
    );
  }

  /**
   * Makes those of the edits that can be made, as one step. A warning names the rows that were
   * left, and the step's label counts the others. It throws only if no edit can be made.
   */
  applyEach(edits: Edits, label: string): string[] {
    return this.#guarded((core) =>
      core.apply_each(editsArgument(edits), wholeText(label, "a label")),
    );
  }

  /** What `apply` would do, or how it would fail. The save stays as it is. */
  preview(edits: Edits): Preview {
    return this.#guarded((core) => core.preview(editsArgument(edits)));
  }

  /** Everything applied so far. Applied to the original, it gives the same file. */
  edits(): Edit[] {
    return editsAnswer(this.#core.edits());
  }

  /** `edits` as the text of a patch, with each value as it was written. */
  editsJson(): string {
    return this.#core.edits_json();
  }

  /** The edits that would make this save hold what `other` does. */
  patchTo(other: Save): Patch {
    return patchAnswer(this.#core.patch_to(Save.#coreOf(other)));
  }

  /** `diff`, with the path by identity of each difference. */
  compare(other: Save, limit = 10_000): Difference[] {
    return differencesAnswer(this.#core.compare(Save.#coreOf(other), count(limit, "a limit")));
  }

  /** `edits` as a patch that does the same to the same things in another save. */
  portableEdits(): Patch {
    return patchAnswer(this.#core.portable_edits());
  }

  /** For each of `changes()`, the paths by identity of its first 256 values. */
  stablePaths(): string[][] {
    return this.#core.stable_paths();
  }

  /** The warnings that the steps so far gave, each once. */
  editWarnings(): string[] {
    return this.#core.edit_warnings();
  }

  /** The steps so far, oldest first. */
  changes(): Step[] {
    return this.#core.changes();
  }

  /** Takes back one of `changes()`. It refuses if a later one would then hit something else. */
  revert(index: number): void {
    this.#core.revert(wholeNumber(index, "the number of a change"));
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
    return this.#core.attach(view(file));
  }

  /** The other files that belong with this save, if it has this name. */
  relatedFiles(fileName = ""): RelatedFiles[] {
    return this.#core.related_files(text(fileName, "a file name"));
  }

  /** Whether `other`, a path from the save's folder, is among `relatedFiles(fileName)`. */
  wantsFile(fileName: string, other: string): boolean {
    return this.#core.wants_file(text(fileName, "a file name"), text(other, "a file name"));
  }

  /** Adds one of `relatedFiles`, by its path from the save's folder. `save` then gives it back. */
  attachFile(name: string, file: Bytes): Attached {
    return this.#core.attach_file(text(name, "a file name"), view(file));
  }

  /** What the file that goes with this save is called, if the save has this name. */
  partnerName(fileName: string): string | null {
    return this.#core.partner_name(text(fileName, "a file name")) ?? null;
  }

  /** Why a partner file should be attached, if the save has one and it is not. */
  missingPartner(): string | null {
    return this.#core.missing_partner() ?? null;
  }

  /** A copy of the file as it was opened. */
  original(): OwnBytes {
    return this.#core.original() as OwnBytes;
  }

  /** The file with its edits, opened again and compared first. With none, the original bytes. */
  toBytes(): OwnBytes {
    return this.#core.to_bytes() as OwnBytes;
  }

  /** `toBytes`, with the partner file and what the user should be told. It repairs a stale hash. */
  save(): Saved {
    return saved(this.#core.save());
  }

  /** `save`, for a file that goes out under another name: its partner then names the new slot. */
  saveAs(fileName: string): Saved {
    return saved(this.#core.save(text(fileName, "a file name")));
  }

  /**
   * Hands the JSON document to `sink` in pieces of UTF-8, so that it need never be whole in memory.
   * A document with the values at `without` left out is for reading only.
   */
  writeJson(sink: (piece: OwnBytes) => void, without: readonly string[] = []): void {
    if (typeof sink !== "function") throw mismatch("a function", sink);
    const paths = pathList(without);
    this.#guarded((core) => core.write_json(sink, paths));
  }

  /** The save with its edits as a plain object. */
  toDocument(): ParsedDocument {
    return this.#core.to_document();
  }
}

function pathList(paths: readonly string[]): string[] {
  if (!Array.isArray(paths)) throw mismatch("a list of paths", paths);
  return Array.from(paths, (path) => text(path));
}

function saved(parts: ReturnType<Handle["save"]>): Saved {
  const [bytes, partner, lacksPartner, warnings, removed, ...others] = parts;
  const files: SavedFile[] = [];
  for (let at = 0; at < others.length; at += 2) {
    files.push({ name: others[at], bytes: others[at + 1] });
  }
  return { bytes, partner, lacksPartner, warnings, files, removed };
}
