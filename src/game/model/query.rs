//! Asking for a part of a table.

use serde::{Deserialize, Serialize};

/// Which rows of a table to give, and in what order.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional_fields))]
#[serde(default)]
pub struct TableQuery {
    /// Words that must all occur in a row's title or cells, whatever their case and accents.
    pub filter: Option<String>,
    /// With none, the rows keep the table's own order.
    pub sort: Option<Sort>,
    /// The indexes of the rows to choose among, if not all.
    pub among: Option<Vec<u32>>,
}

/// An order of rows. Numbers go by size, and `Slot 9` comes before `Slot 10`.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional_fields))]
#[serde(default)]
pub struct Sort {
    /// A column's id. With none, the rows go by their titles.
    pub column: Option<String>,
    /// Whether the greatest comes first.
    pub descending: bool,
}

/// What can be done to at least one of some rows.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TableOffers {
    /// The ids of row actions.
    pub actions: Vec<String>,
    /// The ids of the columns that can be set.
    pub columns: Vec<String>,
}
