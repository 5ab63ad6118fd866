// Generated from the Rust types. Refresh with: UPDATE_FIXTURES=1 cargo test

/**
 * Several edits as one undo step.
 */
export type Action = {
/**
 * What `run` takes.
 */
id: string,
/**
 * The name to show.
 */
label: string,
/**
 * What to ask the user for, if the action takes text.
 */
prompt: string | null, };

/**
 * The outcome of [`Save::attach`].
 */
export type Attached = {
/**
 * What the file was.
 */
kind: CompanionKind,
/**
 * What came of it.
 */
message: string,
/**
 * Why it may be the wrong file.
 */
warning: string | null, };

/**
 * The value of a field, or of one cell of a table.
 */
export type Cell = {
/**
 * The value in the player's units, or null if the save does not have it.
 */
value: Plain,
/**
 * The node that holds it, or the one that would.
 */
path: string | null,
/**
 * Whether it can be set.
 */
editable: boolean, };

/**
 * One value that differs, with both sides in short for people to read.
 */
export type Change = {
/**
 * How it differs.
 */
kind: ChangeKind,
/**
 * The path on the old side, or on the new side for something added.
 */
path: string,
/**
 * The old value, unless it was added.
 */
old: string | null,
/**
 * The new value, unless it was removed.
 */
new: string | null, };

/**
 * How a value differs.
 */
export type ChangeKind = "added" | "removed" | "changed";

/**
 * The outcome of decoding and encoding every value.
 */
export type Check = {
/**
 * Whether the payload came out the same. It is `None` for a file that is never written.
 */
identical: boolean | null,
/**
 * How many bytes were kept without being understood.
 */
undecodedBytes: number,
/**
 * The save's warnings, and one for each undecoded value.
 */
warnings: Array<Warning>, };

/**
 * One option of a choice.
 */
export type Choice = {
/**
 * What is stored.
 */
value: Plain,
/**
 * What is shown.
 */
label: string, };

/**
 * The kind of a failure, for programs to branch on.
 */
export type Code = "unrecognised" | "unsupported" | "truncated" | "corrupt" | "syntax" | "limit" | "not-found" | "invalid-value" | "read-only" | "companion" | "document" | "needs-companion" | "verification";

/**
 * What a field, or a column of a table, means.
 */
export type Column = {
/**
 * A field's id starts with `@`. A column's is the last step of its cells' ids.
 */
id: string,
/**
 * The name to show.
 */
label: string,
/**
 * How it is edited.
 */
control: Control,
/**
 * The unit of a number.
 */
unit: string | null,
/**
 * The least and greatest value that the game is known to use. Passing them only warns.
 */
usual: [number, number] | null,
/**
 * The options of a choice.
 */
choices: Array<Choice>,
/**
 * What else the user should know.
 */
note: string | null, };

/**
 * What a companion turned out to be.
 */
export type CompanionKind = "partner" | "name-list" | "game-data-list" | "dictionaries";

/**
 * How a value is edited.
 */
export type Control = "text" | "number" | "toggle" | "choice";

/**
 * How much of something the player has done.
 */
export type Counter = {
/**
 * The name to show.
 */
label: string,
/**
 * How many are done.
 */
done: number,
/**
 * The rest.
 */
missing: Array<Link>, };

/**
 * All that is known about one node.
 */
export type Details = {
/**
 * The nodes from a child of the root down to this one. For the root it is empty.
 */
trail: Array<Row>,
/**
 * The node itself.
 */
row: Row,
/**
 * Values that an enum is known to take.
 */
choices: Array<string>,
/**
 * What else is known, as subject and text.
 */
facts: Array<[string, string]>,
/**
 * The default value as JSON, if a GameDataList gives one.
 */
default: string | null, };

/**
 * A point or a line on a map.
 */
export type Feature = {
/**
 * The name to show.
 */
label: string,
/**
 * The node that it stands for.
 */
path: string,
/**
 * One point, or the points of a line, with y growing downwards.
 */
points: Array<[number, number]>, };

/**
 * A named value.
 */
export type Field = {
/**
 * The heading that it belongs under.
 */
group: string,
/**
 * A field's id starts with `@`. A column's is the last step of its cells' ids.
 */
id: string,
/**
 * The name to show.
 */
label: string,
/**
 * How it is edited.
 */
control: Control,
/**
 * The unit of a number.
 */
unit: string | null,
/**
 * The least and greatest value that the game is known to use. Passing them only warns.
 */
usual: [number, number] | null,
/**
 * The options of a choice.
 */
choices: Array<Choice>,
/**
 * What else the user should know.
 */
note: string | null,
/**
 * The value in the player's units, or null if the save does not have it.
 */
value: Plain,
/**
 * The node that holds it, or the one that would.
 */
path: string | null,
/**
 * Whether it can be set.
 */
editable: boolean, };

/**
 * One stretch of a search.
 */
export type Found = {
/**
 * The nodes that match.
 */
rows: Array<Row>,
/**
 * Why each undecoded node among them was not decoded.
 */
warnings: Array<Warning>,
/**
 * How much of the save has been searched, from 0 to 1.
 */
progress: number,
/**
 * Whether the whole save has been searched.
 */
done: boolean, };

/**
 * A game that has named fields.
 */
export type GameInfo = {
/**
 * What `info` reports as the game.
 */
id: string,
/**
 * The name to show.
 */
title: string,
/**
 * Where the game keeps its saves.
 */
locations: Array<Location>,
/**
 * What to do about cloud sync.
 */
cloud: string,
/**
 * What was checked on real files, and what was not.
 */
evidence: string,
/**
 * The files of a generated sample, relative to the samples folder.
 */
samples: Array<string>, };

/**
 * What a value means beyond its kind, so that a view can offer a fitting editor.
 */
export type Hint = "enum" | "color" | "linear-color" | "date" | "duration" | "guid" | "vector" | "text" | "bytes" | "map" | "set";

/**
 * What a save is, and the state that it is in.
 */
export type Info = {
/**
 * `gvas`, `icarus`, `scimitar`, `gamedata`, `byml`, or `oodle` for a bare stream that holds no save.
 */
format: string,
/**
 * The id of the game, if it is one with named fields.
 */
game: string | null,
/**
 * Whether the save is of a kind that has [`Save::layers`].
 */
hasMap: boolean,
/**
 * What the payload is wrapped in, or `none`.
 */
container: string,
/**
 * The size of the payload as it was opened.
 */
payloadBytes: number,
/**
 * What was found on opening. Undecoded values further down show in [`Save::check`].
 */
warnings: Array<Warning>,
/**
 * What the user should know before saving an edit.
 */
cautions: Array<string>,
/**
 * Whether part of the file is cut off or unreadable.
 */
damaged: boolean,
/**
 * Why the save cannot be edited, if it cannot.
 */
readOnly: string | null,
/**
 * Where names are stored as hashes: how many of the top-level ones are known, and of how many.
 */
named: [number, number] | null,
/**
 * Whether there are edits.
 */
edited: boolean,
/**
 * Whether [`Save::undo`] would do anything.
 */
canUndo: boolean,
/**
 * Whether [`Save::redo`] would do anything.
 */
canRedo: boolean, };

/**
 * What a value is made of.
 */
export type Kind = "null" | "bool" | "integer" | "float" | "text" | "bytes" | "undecoded" | "array" | "struct";

/**
 * One layer of a map.
 */
export type Layer = {
/**
 * The name to show.
 */
label: string,
/**
 * Whether it is shown at first.
 */
visible: boolean,
/**
 * Whether its features carry their labels on the map.
 */
labelled: boolean,
/**
 * Points and lines.
 */
features: Array<Feature>,
/**
 * A picture in place of features.
 */
raster: Raster | null, };

/**
 * A node with a name.
 */
export type Link = {
/**
 * The name to show.
 */
label: string,
/**
 * The node.
 */
path: string, };

/**
 * A folder of saves.
 */
export type Location = {
/**
 * The store or system.
 */
platform: string,
/**
 * The folder, in a form that can be pasted.
 */
path: string, };

/**
 * A game's view of a save.
 */
export type Overview = {
/**
 * What the user should know first.
 */
notes: Array<string>,
/**
 * The fields outside tables.
 */
fields: Array<Field>,
/**
 * The tables, without their rows.
 */
tables: Array<Table>,
/**
 * Actions on the whole save.
 */
actions: Array<Action>,
/**
 * Progress.
 */
counters: Array<Counter>,
/**
 * Pictures.
 */
pictures: Array<Picture>, };

/**
 * A JPEG in the save.
 */
export type Picture = {
/**
 * What it shows.
 */
label: string,
/**
 * The blob that holds it.
 */
path: string, };

/**
 * A childless value as JSON has it. Integers of 64 bits and floats that JSON lacks are text.
 */
export type Plain = null | boolean | number | string;

/**
 * A square picture: one byte of each element of an array, stretched over the whole map.
 */
export type Raster = {
/**
 * The array.
 */
path: string,
/**
 * The length of a side, in elements.
 */
side: number,
/**
 * The size of an element, in bytes.
 */
stride: number,
/**
 * Which byte of an element is shown.
 */
channel: number, };

/**
 * One node, without its children.
 */
export type Row = {
/**
 * The path that leads here.
 */
path: string,
/**
 * The last step of the path, unescaped.
 */
name: string,
/**
 * The name to show, which may be shorter.
 */
label: string,
/**
 * The position among its siblings.
 */
index: number,
/**
 * The type, as the format calls it.
 */
type: string,
/**
 * What the value is made of.
 */
kind: Kind,
/**
 * What the value means.
 */
hint: Hint | null,
/**
 * The value of a number, truth value or text, and otherwise null.
 */
value: Plain,
/**
 * The value in one short line.
 */
preview: string,
/**
 * How many children it has.
 */
count: number,
/**
 * The start and end of an unedited node in the payload as it was opened.
 */
span: [number, number] | null,
/**
 * The least and greatest integer that fits, as decimal text.
 */
range: [string, string] | null,
/**
 * Whether the writer works the value out.
 */
computed: boolean,
/**
 * Whether children can be added.
 */
resizable: boolean,
/**
 * Whether the node can be removed.
 */
removable: boolean,
/**
 * The types offered for a new named child.
 */
childTypes: Array<string>, };

/**
 * One undo step: an edit with everything that is linked to it.
 */
export type Step = {
/**
 * What the user did: a path, a field's label or an action's.
 */
label: string,
/**
 * The values that changed.
 */
changes: Array<Change>, };

/**
 * What tells one save from others in a list.
 */
export type Summary = {
/**
 * The save's own name or place.
 */
title: string | null,
/**
 * When it was saved, as `2024-01-31 18:05:00`.
 */
date: string | null,
/**
 * The path of a JPEG thumbnail.
 */
thumbnail: string | null,
/**
 * Whether the file only describes the saves beside it.
 */
isCaption: boolean, };

/**
 * The head of a table. A cell's id is `@table/row/column`.
 */
export type Table = {
/**
 * The id, with its `@`.
 */
id: string,
/**
 * The name to show.
 */
label: string,
/**
 * What each cell of a row means.
 */
columns: Array<Column>,
/**
 * How many rows there are.
 */
count: number,
/**
 * Actions on the whole table, run as `@table/action`.
 */
actions: Array<Action>,
/**
 * Actions on one row, run as `@table/row/action`.
 */
rowActions: Array<Action>, };

/**
 * A row of a table.
 */
export type TableRow = {
/**
 * The node that the row is about.
 */
path: string,
/**
 * A cell for each column.
 */
cells: Array<Cell>, };

/**
 * Something that the user should know about a save.
 */
export type Warning = {
/**
 * What is the matter.
 */
message: string,
/**
 * The node concerned.
 */
path: string | null,
/**
 * The place in the payload.
 */
offset: number | null, };
