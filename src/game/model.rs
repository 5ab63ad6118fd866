//! What a game tells the page and the command line. They draw it without knowing the game.

use serde::Serialize;

use super::Cell;
use crate::tree::Plain;

/// Declares data that crosses to JavaScript.
macro_rules! data {
    ($($item:item)+) => {$(
        #[derive(Clone, Debug, Default, Serialize)]
        #[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
        #[serde(rename_all = "camelCase")]
        #[non_exhaustive]
        $item
    )+};
}

data! {
    /// A game that has named fields.
    pub struct GameInfo {
        /// What `info` reports as the game.
        pub id: &'static str,
        /// The name to show.
        pub title: &'static str,
        /// Where the game keeps its saves.
        pub locations: &'static [Location],
        /// What to do about cloud sync.
        pub cloud: &'static str,
        /// What was checked on real files, and what was not.
        pub evidence: &'static str,
        /// The files of a generated sample, relative to the samples folder.
        pub samples: &'static [&'static str],
    }

    /// A folder of saves.
    pub struct Location {
        /// The store or system.
        pub platform: &'static str,
        /// The folder, in a form that can be pasted.
        pub path: &'static str,
    }

    /// What tells one save from others in a list.
    pub struct Summary {
        /// The save's own name or place.
        pub title: Option<String>,
        /// When it was saved, as `2024-01-31 18:05:00`.
        pub date: Option<String>,
        /// The path of a JPEG thumbnail.
        pub thumbnail: Option<String>,
        /// Whether the file only describes the saves beside it.
        pub is_caption: bool,
    }

    /// How a value is edited.
    #[derive(Copy, PartialEq)]
    #[allow(missing_docs)]
    pub enum Control {
        #[default]
        Text,
        Number,
        Toggle,
        Choice,
    }

    /// One option of a choice.
    pub struct Choice {
        /// What is stored.
        pub value: Plain,
        /// What is shown.
        pub label: String,
    }

    /// What a field, or a column of a table, means.
    pub struct Column {
        /// A field's id starts with `@`. A column's is the last step of its cells' ids.
        pub id: String,
        /// The name to show.
        pub label: String,
        /// How it is edited.
        pub control: Control,
        /// The unit of a number.
        pub unit: Option<&'static str>,
        /// The least and greatest value that the game is known to use. Passing them only warns.
        pub usual: Option<(f64, f64)>,
        /// The options of a choice.
        pub choices: Vec<Choice>,
        /// What else the user should know.
        pub note: Option<&'static str>,
    }

    /// A named value.
    pub struct Field {
        /// The heading that it belongs under.
        pub group: String,
        /// What it means.
        #[serde(flatten)]
        pub column: Column,
        /// What it holds.
        #[serde(flatten)]
        pub cell: Cell,
    }

    /// The head of a table. A cell's id is `@table/row/column`.
    pub struct Table {
        /// The id, with its `@`.
        pub id: String,
        /// The name to show.
        pub label: String,
        /// What each cell of a row means.
        pub columns: Vec<Column>,
        /// How many rows there are.
        pub count: usize,
        /// Actions on the whole table, run as `@table/action`.
        pub actions: Vec<Action>,
        /// Actions on one row, run as `@table/row/action`.
        pub row_actions: Vec<Action>,
    }

    /// A row of a table.
    pub struct TableRow {
        /// The node that the row is about.
        pub path: String,
        /// A cell for each column.
        pub cells: Vec<Cell>,
    }

    /// Several edits as one undo step.
    pub struct Action {
        /// What `run` takes.
        pub id: String,
        /// The name to show.
        pub label: String,
        /// What to ask the user for, if the action takes text.
        pub prompt: Option<&'static str>,
    }

    /// How much of something the player has done.
    pub struct Counter {
        /// The name to show.
        pub label: String,
        /// How many are done.
        pub done: usize,
        /// The rest.
        pub missing: Vec<Link>,
    }

    /// A node with a name.
    pub struct Link {
        /// The name to show.
        pub label: String,
        /// The node.
        pub path: String,
    }

    /// A JPEG in the save.
    pub struct Picture {
        /// What it shows.
        pub label: String,
        /// The blob that holds it.
        pub path: String,
    }

    /// A game's view of a save.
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
    }

    /// One layer of a map.
    pub struct Layer {
        /// The name to show.
        pub label: String,
        /// Whether it is shown at first.
        pub visible: bool,
        /// Whether its features carry their labels on the map.
        pub labelled: bool,
        /// Points and lines.
        pub features: Vec<Feature>,
        /// A picture in place of features.
        pub raster: Option<Raster>,
    }

    /// A point or a line on a map.
    pub struct Feature {
        /// The name to show.
        pub label: String,
        /// The node that it stands for.
        pub path: String,
        /// One point, or the points of a line, with y growing downwards.
        pub points: Vec<[f32; 2]>,
    }

    /// A square picture: one byte of each element of an array, stretched over the whole map.
    pub struct Raster {
        /// The array.
        pub path: String,
        /// The length of a side, in elements.
        pub side: usize,
        /// The size of an element, in bytes.
        pub stride: usize,
        /// Which byte of an element is shown.
        pub channel: usize,
    }
}

impl Column {
    fn new(id: &str, label: &str, control: Control) -> Self {
        Self {
            id: id.into(),
            label: label.into(),
            control,
            ..Self::default()
        }
    }

    pub(super) fn text(id: &str, label: &str) -> Self {
        Self::new(id, label, Control::Text)
    }

    pub(super) fn number(id: &str, label: &str) -> Self {
        Self::new(id, label, Control::Number)
    }

    pub(super) fn toggle(id: &str, label: &str) -> Self {
        Self::new(id, label, Control::Toggle)
    }

    /// A choice among (stored, shown) pairs.
    pub(super) fn choice<V: Into<Plain>>(
        id: &str,
        label: &str,
        choices: impl IntoIterator<Item = (V, &'static str)>,
    ) -> Self {
        let choices = choices
            .into_iter()
            .map(|(value, label)| Choice {
                value: value.into(),
                label: label.into(),
            })
            .collect();
        Self {
            choices,
            ..Self::new(id, label, Control::Choice)
        }
    }

    /// A choice among names, each stored after `prefix`.
    pub(super) fn members(id: &str, label: &str, prefix: &str, names: &[&'static str]) -> Self {
        Self::choice(
            id,
            label,
            names.iter().map(|name| (format!("{prefix}{name}"), *name)),
        )
    }

    pub(super) fn usual(self, least: f64, greatest: f64) -> Self {
        Self {
            usual: Some((least, greatest)),
            ..self
        }
    }

    pub(super) fn unit(self, unit: &'static str) -> Self {
        Self {
            unit: Some(unit),
            ..self
        }
    }

    pub(super) fn note(self, note: &'static str) -> Self {
        Self {
            note: Some(note),
            ..self
        }
    }
}

impl Layer {
    pub(super) fn new(label: &str, features: impl IntoIterator<Item = Feature>) -> Self {
        let is_drawable = |feature: &Feature| {
            !feature.points.is_empty()
                && feature
                    .points
                    .as_flattened()
                    .iter()
                    .all(|axis| axis.is_finite())
        };
        Self {
            label: label.into(),
            visible: true,
            features: features.into_iter().filter(is_drawable).collect(),
            ..Self::default()
        }
    }
}
