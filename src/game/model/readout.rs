//! Many values at once, as an article shows them.

use serde::Serialize;

use super::Column;
use crate::game::Cell;

/// The answer to a list of paths.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Readout {
    /// The columns of the values' cells, each once.
    pub columns: Vec<Column>,
    /// For each path, its value, unless the save lacks it.
    pub values: Vec<Option<ReadValue>>,
}

/// What one path leads to.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ReadValue {
    /// What [`Save::get`](crate::Save::get) gives.
    pub json: String,
    /// For a game's field or cell: how it is shown. For a checklist: its count, as `12 of 152`.
    pub cell: Option<Cell>,
    /// The position of the cell's column in [`Readout::columns`].
    pub column: Option<usize>,
    /// Whether it is not false, 0 or empty. A checklist's row is done as it is counted, and a
    /// checklist or a wildcard once all of it is.
    pub done: bool,
    /// The id of the section that shows it.
    pub section: Option<String>,
    /// The id, by index, of the row that it is in.
    pub row: Option<String>,
    /// The node that holds it.
    pub path: Option<String>,
}

impl ReadValue {
    pub(crate) fn of_json(json: String) -> Self {
        // A 64-bit integer is text.
        const NOT_DONE: [&str; 7] = ["false", "0", "-0", "null", "[]", r#""""#, r#""0""#];
        Self {
            done: !NOT_DONE.contains(&json.as_str()),
            json,
            ..Self::default()
        }
    }
}
