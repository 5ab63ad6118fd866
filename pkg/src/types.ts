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
prompt: string | null,
/**
 * Whether what it asks for is text or a number.
 */
control: Control,
/**
 * The least and greatest whole number that it takes, if it asks for one.
 */
allowed: [number, number] | null,
/**
 * What an empty input stands for.
 */
ifEmpty: string | null,
/**
 * The id of the catalogue that its input is picked from.
 */
catalogue: string | null,
/**
 * What its input may be, if there are few options.
 */
choices: Array<Choice>,
/**
 * The extension of the file that it takes. The input is then that file, as base64.
 */
file: string | null,
/**
 * Whether it changes nothing and gives a file, so that `download` takes it in place of `run`.
 */
download: boolean,
/**
 * What else the user should know.
 */
note: string | null,
/**
 * Why this edit is a guess, if no real save shows that it is right.
 */
guess: string | null, };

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
warning: string | null,
/**
 * Whether the file held the dictionaries that an earlier one was waiting for. That one has
 * now been read, and `kind` and `message` are its.
 */
tookWaiting: boolean, };

/**
 * One kind of file that belongs with a save.
 */
export type RelatedFiles = {
/**
 * Their path from the save's folder, in which one `*` stands for any part of a file's name.
 */
pattern: string,
/**
 * What a player would call them.
 */
label: string,
/**
 * What cannot be done without them.
 */
why: string,
/**
 * How many are attached.
 */
attached: number,
/**
 * The id of the lens that asks for them, unless a built-in game does.
 */
lens: string | null, };

/**
 * Everything that a column or an action can take.
 */
export type Catalogue = {
/**
 * What columns and actions refer to it by.
 */
id: string,
/**
 * The name to show.
 */
label: string,
/**
 * The heading of each of an entry's facts.
 */
facts: Array<string>,
/**
 * The things.
 */
entries: Array<CatalogueEntry>, };

/**
 * One thing in a catalogue.
 */
export type CatalogueEntry = {
/**
 * What is stored.
 */
id: Plain,
/**
 * The in-game name, or a tidied id where none is known.
 */
name: string,
/**
 * What helps to choose it: a text for each of the catalogue's headings.
 */
facts: Array<string>,
/**
 * An `https` address, to be followed only on a click.
 */
link?: string,
/**
 * Its picture.
 */
icon?: Icon, };

/**
 * The value of a field, or of one cell of a table.
 */
export type Cell = {
/**
 * The value in the player's units, or null if the save does not have it.
 */
value: Plain,
/**
 * The node that holds it, or the one that would. It is for looking: only the cell's id edits
 * the value together with all that is linked to it.
 */
path: string | null,
/**
 * Whether it can be set.
 */
editable: boolean,
/**
 * What the game calls the value, where that is not the value itself.
 */
name?: string,
/**
 * The usual range of this cell, in place of its column's.
 */
limits?: [number, number],
/**
 * The choices to offer for this cell, in place of its column's.
 */
options?: Array<Choice>,
/**
 * What else the user should know about this cell.
 */
remark?: string, };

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
 *
 * The understood, undecoded and opaque bytes add up to the total.
 */
export type Check = {
/**
 * Whether the payload came out the same. It is `None` for a file that is never written.
 */
identical: boolean | null,
/**
 * The size of the payload, with each compressed byte array that opens counted as unpacked.
 */
totalBytes: number,
/**
 * How many bytes were read as names, types and values.
 */
understoodBytes: number,
/**
 * How many bytes were kept without being understood: values that fit no layout, a game's own
 * records, and data after the properties.
 */
undecodedBytes: number,
/**
 * How many bytes are the content of byte arrays and blobs that open as nothing more.
 */
opaqueBytes: number,
/**
 * How many values were read by a guess at their layout. See [`Save::readings`].
 */
guessedValues: number,
/**
 * How many byte arrays each layout that the attached lenses try has fitted.
 */
layouts: Array<LayoutCount>,
/**
 * The arrays that they were tried on, and that stay bytes.
 */
unfitted: Array<Unfitted>,
/**
 * The lenses' checksums and mirrors.
 */
checksums: Array<ChecksumState>,
/**
 * The save's warnings, and one for each cause of undecoded values.
 */
warnings: Array<Warning>, };

/**
 * One of a lens's checksums or mirrors, in one slot.
 */
export type ChecksumState = {
/**
 * `checksum` or `mirror`.
 */
kind: string,
/**
 * Its offset in the payload.
 */
at: number,
/**
 * Whether it agrees with its range. That of an unused slot often does not.
 */
isRight: boolean, };

/**
 * How often one of a lens's layouts gave a byte array its children.
 */
export type LayoutCount = {
/**
 * The layout's name.
 */
name: string,
/**
 * How many arrays it fitted.
 */
fitted: number, };

/**
 * The byte arrays at one path of a lens's `decode` that no layout fitted.
 */
export type Unfitted = {
/**
 * The path, as the lens has it.
 */
path: string,
/**
 * How many there are. Empty ones do not count.
 */
count: number, };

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
export type Code = "unrecognised" | "unsupported" | "truncated" | "corrupt" | "syntax" | "limit" | "not-found" | "invalid-value" | "read-only" | "companion" | "document" | "needs-companion" | "verification" | "test-failed";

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
 * The least and greatest number that it takes, where it refuses others.
 */
allowed: [number, number] | null,
/**
 * The options of a choice.
 */
choices: Array<Choice>,
/**
 * What else the user should know.
 */
note: string | null,
/**
 * The id of the catalogue that names its values, and that they are picked from.
 */
catalogue: string | null,
/**
 * Whether a table leaves this column to the row's details.
 */
detail: boolean,
/**
 * How it is shown.
 */
display: Display | null,
/**
 * Why editing it is a guess, if no real save shows that it is right.
 */
guess: string | null, };

/**
 * What a companion turned out to be.
 */
export type CompanionKind = "partner" | "name-list" | "game-data-list" | "dictionaries" | "related" | "lens" | "member";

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
missing: Array<Link>,
/**
 * The id of the table that lists these things.
 */
table: string | null,
/**
 * The label of the map's layer that shows them.
 */
layer: string | null, };

/**
 * A thing's article and picture.
 */
export type Decoration = {
/**
 * An `https` address, to be followed only on a click.
 */
link?: string,
/**
 * Its picture.
 */
icon?: Icon, };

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
default: string | null,
/**
 * The path that finds the same thing in another save, as in `/Items/[Id=Rope]/Count`. An
 * element that nothing identifies keeps its position in it.
 */
stablePath: string,
/**
 * For a list, the member that tells its elements apart, such as `Id` or `Item.Id`.
 */
keyMember: string | null, };

/**
 * How a value is shown, where its control does not say.
 */
export type Display = "duration" | "time-of-day" | "colour" | "id" | "date" | "timespan";

/**
 * One operation of a JSON Patch. A path is a JSON Pointer or a named field.
 */
export type Edit = { "op": "test", path: string, value: JsonText, } | { "op": "replace", path: string, value: JsonText, form?: ValueForm, } | { "op": "add", path: string, value: JsonText, form?: ValueForm, } | { "op": "remove", path: string, } | { "op": "move", from: string, path: string, } | { "op": "copy", from: string, path: string, } | { "op": "run", path: string, value?: string, };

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
points: Array<[number, number]>,
/**
 * The id of the row that it stands for, whose details and actions go with it.
 */
row?: string,
/**
 * Whether the player has done or found it, for a thing that can be.
 */
done?: boolean,
/**
 * The level that it lies on, in a world that has several.
 */
level?: string,
/**
 * How high it lies, in the units of its points. Distances count it where both ends have one.
 */
height?: number,
/**
 * What else a search finds it by, such as the items in a chest.
 */
keywords?: Array<string>,
/**
 * What else is known, as subject and text.
 */
facts?: Array<[string, string]>,
/**
 * An `https` address, to be followed only on a click.
 */
link?: string,
/**
 * Its picture.
 */
icon?: Icon, };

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
 * The least and greatest number that it takes, where it refuses others.
 */
allowed: [number, number] | null,
/**
 * The options of a choice.
 */
choices: Array<Choice>,
/**
 * What else the user should know.
 */
note: string | null,
/**
 * The id of the catalogue that names its values, and that they are picked from.
 */
catalogue: string | null,
/**
 * Whether a table leaves this column to the row's details.
 */
detail: boolean,
/**
 * How it is shown.
 */
display: Display | null,
/**
 * Why editing it is a guess, if no real save shows that it is right.
 */
guess: string | null,
/**
 * The value in the player's units, or null if the save does not have it.
 */
value: Plain,
/**
 * The node that holds it, or the one that would. It is for looking: only the cell's id edits
 * the value together with all that is linked to it.
 */
path: string | null,
/**
 * Whether it can be set.
 */
editable: boolean,
/**
 * What the game calls the value, where that is not the value itself.
 */
name?: string,
/**
 * The usual range of this cell, in place of its column's.
 */
limits?: [number, number],
/**
 * The choices to offer for this cell, in place of its column's.
 */
options?: Array<Choice>,
/**
 * What else the user should know about this cell.
 */
remark?: string, };

/**
 * One stretch of a search.
 */
export type Found = {
/**
 * The nodes that match.
 */
rows: Array<Row>,
/**
 * For each of them, the labels on the way from the root, with a map's entry under its key.
 */
trails: Array<Array<string>>,
/**
 * Why each undecoded node among them was not decoded.
 */
warnings: Array<Warning>,
/**
 * Whether `rows` hold numbers that a game would show as the query, rounded or cut short.
 * They come after all exact matches.
 */
rounded: boolean,
/**
 * Whether `rows` hold numbers or text that were found within plain bytes, and so may be there
 * by chance. They come last, with the likeliest first.
 */
raw: boolean,
/**
 * How many plain bytes were not searched in every way, because there were too many matches.
 */
unsearchedBytes: number,
/**
 * How much of the save has been searched, from 0 to 1. It starts again for `rounded`.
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
 * One picture of a lens's sheet of icons.
 */
export type Icon = {
/**
 * The id of the lens that has the sheet.
 */
sheet: string,
/**
 * Its position in the sheet, counted from 0 along each row in turn.
 */
index: number, };

/**
 * What a save is, and the state that it is in.
 */
export type Info = {
/**
 * `gvas`, `icarus`, `json`, `scimitar`, `gamedata`, `byml`, or `oodle` for a bare stream that
 * holds no save.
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
 * How much of the payload was found on opening to be data in a game's own form, outside any
 * property. [`Save::check`] counts all that is not understood.
 */
undecodedBytes: number,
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
 * A JSON value as text, so that its numbers keep every digit until their type is known.
 */
export type JsonText = null | boolean | number | bigint | string | readonly JsonText[] | { readonly [key: string]: JsonText };

/**
 * What a value is made of.
 */
export type Kind = "null" | "bool" | "integer" | "float" | "text" | "bytes" | "undecoded" | "array" | "struct";

/**
 * Something of a lens that is hidden in this save.
 */
export type Lack = {
/**
 * Where it stands in the lens, as a JSON Pointer.
 */
place: string,
/**
 * Why it is hidden.
 */
message: string, };

/**
 * How a map's points answer to the game's own measures.
 */
export type Axes = {
/**
 * What a point's x and y are multiplied by to give the game's coordinates.
 */
scale: [number, number],
/**
 * How many metres one unit of the points is, if that is known.
 */
metres: number | null,
/**
 * The levels of a world that has several, the highest first.
 */
levels: Array<string>, };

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
raster: Raster | null,
/**
 * The heading that it is listed under.
 */
group: string | null,
/**
 * The id of the table that lists its features.
 */
table: string | null,
/**
 * Whether it shows where the player is, from where distances are measured.
 */
isPlayer: boolean,
/**
 * Whether its features are names of regions, with no marker. Where there is no room for all,
 * the earlier ones are written.
 */
isNames: boolean, };

/**
 * An attached lens, and how it fits the save.
 */
export type LensReport = {
/**
 * The lens's id.
 */
id: string,
/**
 * The name to show.
 */
title: string,
/**
 * What its author says that it was checked on.
 */
evidence: string | null,
/**
 * What it names and cannot show, in this save.
 */
lacks: Array<Lack>, };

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
path: string,
/**
 * The id of the row that stands for it.
 */
row: string | null, };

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
 * A game's view of a save, of one section, or of one row.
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
pictures: Array<Picture>,
/**
 * The name of the section or the row.
 */
title: string,
/**
 * A sketch of the row's subject, such as a vehicle seen from above.
 */
drawing: Array<Layer>,
/**
 * An `https` address, to be followed only on a click.
 */
link?: string,
/**
 * Its picture.
 */
icon?: Icon, };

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
 * What a list of edits would do.
 */
export type Preview = {
/**
 * The values that would change.
 */
changes: Array<Change>,
/**
 * The [stable path](crate::Details::stable_path) of each of the first 256 changes.
 */
stablePaths: Array<string>,
/**
 * What named fields and actions would do, in a player's words.
 */
reports: Array<string>,
/**
 * What [`Save::apply`] would return.
 */
warnings: Array<string>,
/**
 * The game's rules that would be broken, and are not now.
 */
problems: Array<Problem>, };

/**
 * A broken rule.
 */
export type Problem = {
/**
 * The rule's id.
 */
rule: string,
/**
 * The node that breaks it.
 */
path: string,
/**
 * What is wrong, in a player's words.
 */
message: string,
/**
 * Edits that mend it, if there is a sure way.
 */
fix: Array<Edit> | null,
/**
 * Whether the save did not have it when it was opened.
 */
isNew: boolean, };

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
 * What one path leads to.
 */
export type ReadValue = {
/**
 * What [`Save::get`](crate::Save::get) gives.
 */
json: string,
/**
 * For a game's field or cell: how it is shown. For a checklist: its count, as `12 of 152`.
 */
cell: Cell | null,
/**
 * The position of the cell's column in [`Readout::columns`].
 */
column: number | null,
/**
 * Whether it is not false, 0 or empty. A checklist's row is done as it is counted, and a
 * checklist or a wildcard once all of it is.
 */
done: boolean,
/**
 * The id of the section that shows it.
 */
section: string | null,
/**
 * The id, by index, of the row that it is in.
 */
row: string | null,
/**
 * The node that holds it.
 */
path: string | null, };

/**
 * One way to read a value whose type the save leaves open.
 */
export type Reading = {
/**
 * The name of the layout, for [`Save::read_as`].
 */
layout: string,
/**
 * The first element, read in this way.
 */
preview: string,
/**
 * Whether the value is shown in this way now.
 */
current: boolean, };

/**
 * The answer to a list of paths.
 */
export type Readout = {
/**
 * The columns of the values' cells, each once.
 */
columns: Array<Column>,
/**
 * For each path, its value, unless the save lacks it.
 */
values: Array<ReadValue | null>, };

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
childTypes: Array<string>,
/**
 * Why the value cannot be changed, if it cannot.
 */
locked: string | null,
/**
 * What to know before editing here or below.
 */
note: string | null,
/**
 * Whether the layout is a guess, because the save does not say it.
 */
guessed: boolean,
/**
 * Whether it is text that holds JSON, which the step `$json` leads into.
 */
holdsJson: boolean, };

/**
 * A part of a game's view that has a page of its own.
 */
export type Section = {
/**
 * What [`Save::section`](crate::Save::section) takes.
 */
id: string,
/**
 * The name to show.
 */
label: string, };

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
changes: Array<Change>,
/**
 * What named fields and actions did, in a player's words.
 */
reports: Array<string>,
/**
 * The warnings that the step gave when it was made.
 */
warnings: Array<string>, };

/**
 * An order of rows. Numbers go by size, and `Slot 9` comes before `Slot 10`.
 */
export type Sort = {
/**
 * A column's id. With none, the rows go by their titles.
 */
column?: string,
/**
 * Whether the greatest comes first.
 */
descending: boolean, };

/**
 * An edit that adds or removes something.
 */
export type Structural = "insert" | "duplicate" | "remove";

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
isCaption: boolean,
/**
 * Whether it holds settings or the like, which a list shows after the saves.
 */
isMinor: boolean,
/**
 * Whether the save in its folder takes it through [`Save::attach`](crate::Save::attach).
 */
isCompanion: boolean, };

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
 * What comes before a row's index in an id: `#` in a checklist whose keys are numbers, and
 * otherwise nothing.
 */
indexMark: string,
/**
 * Actions on the whole table, run as `@table/action`.
 */
actions: Array<Action>,
/**
 * Actions on one row, run as `@table/row/action`.
 */
rowActions: Array<Action>,
/**
 * Whether it counts what is done, and says so of each row in its column `done`.
 */
isChecklist: boolean,
/**
 * For a list of the tree, which has no actions: the edits that its elements take.
 */
treeEdits: Array<Structural>,
/**
 * For a list of the tree: the names on the way to it, which its label joins.
 */
labelSteps: Array<string>, };

/**
 * What can be done to at least one of some rows.
 */
export type TableOffers = {
/**
 * The ids of row actions.
 */
actions: Array<string>,
/**
 * The ids of the columns that can be set.
 */
columns: Array<string>, };

/**
 * Which rows of a table to give, and in what order.
 */
export type TableQuery = {
/**
 * Words that must all occur in a row's title or cells, whatever their case and accents.
 */
filter?: string,
/**
 * With none, the rows keep the table's own order.
 */
sort?: Sort,
/**
 * The indexes of the rows to choose among, if not all.
 */
among?: Array<number>, };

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
cells: Array<Cell>,
/**
 * What to call the row.
 */
title: string,
/**
 * The ids of those of the table's row actions that apply to this row.
 */
actions: Array<string>,
/**
 * Whether it has no name, so that its title only says which row it is.
 */
isUntitled: boolean,
/**
 * An `https` address, to be followed only on a click.
 */
link?: string,
/**
 * Its picture.
 */
icon?: Icon, };

/**
 * How an edit's value is to be read, if it is not plain JSON.
 */
export type ValueForm = "document" | "blank";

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
