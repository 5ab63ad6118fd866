//! A game's view of a save, of one section of it, or of one row.

use serde::Serialize;

use super::{Action, Column, Decoration, Field, Layer};
use crate::game::Cell;

/// A part of a game's view that has a page of its own.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Section {
    /// What [`Save::section`](crate::Save::section) takes.
    pub id: String,
    /// The name to show.
    pub label: String,
}

/// A game's view of a save, of one section, or of one row.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Overview {
    /// What the user should know first.
    pub notes: Vec<String>,
    /// The fields outside tables.
    pub fields: Vec<Field>,
    /// The tables, without their rows.
    pub tables: Vec<Table>,
    /// Actions on the whole save.
    pub actions: Vec<Action>,
    /// Progress.
    pub counters: Vec<Counter>,
    /// Pictures.
    pub pictures: Vec<Picture>,
    /// The name of the section or the row.
    pub title: String,
    /// A sketch of the row's subject, such as a vehicle seen from above.
    pub drawing: Vec<Layer>,
    /// The link and the icon of a row.
    #[serde(flatten)]
    pub decoration: Decoration,
}

/// The head of a table. A cell's id is `@table/row/column`.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Table {
    /// The id, with its `@`.
    pub id: String,
    /// The name to show.
    pub label: String,
    /// What each cell of a row means.
    pub columns: Vec<Column>,
    /// How many rows there are.
    pub count: usize,
    /// What comes before a row's index in an id: `#` in a checklist whose keys are numbers, and
    /// otherwise nothing.
    pub index_mark: &'static str,
    /// Actions on the whole table, run as `@table/action`.
    pub actions: Vec<Action>,
    /// Actions on one row, run as `@table/row/action`.
    pub row_actions: Vec<Action>,
    /// Whether it counts what is done, and says so of each row in its column `done`.
    pub is_checklist: bool,
    /// For a list of the tree, which has no actions: the edits that its elements take.
    pub tree_edits: Vec<Structural>,
    /// For a list of the tree: the names on the way to it, which its label joins.
    pub label_steps: Vec<String>,
}

/// An edit that adds or removes something.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Structural {
    Insert,
    Duplicate,
    Remove,
}

/// A row of a table.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TableRow {
    /// The node that the row is about.
    pub path: String,
    /// A cell for each column.
    pub cells: Vec<Cell>,
    /// What to call the row.
    pub title: String,
    /// The ids of those of the table's row actions that apply to this row.
    pub actions: Vec<String>,
    /// Whether it has no name, so that its title only says which row it is.
    pub is_untitled: bool,
    /// Its link and its icon.
    #[serde(flatten)]
    pub decoration: Decoration,
}

/// How much of something the player has done.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Counter {
    /// The name to show.
    pub label: String,
    /// How many are done.
    pub done: usize,
    /// The rest.
    pub missing: Vec<Link>,
    /// The id of the table that lists these things.
    pub table: Option<String>,
    /// The label of the map's layer that shows them.
    pub layer: Option<String>,
}

/// A node with a name.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Link {
    /// The name to show.
    pub label: String,
    /// The node.
    pub path: String,
    /// The id of the row that stands for it.
    pub row: Option<String>,
}

/// A JPEG in the save.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Picture {
    /// What it shows.
    pub label: String,
    /// The blob that holds it.
    pub path: String,
}
