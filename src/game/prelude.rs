//! The names that most of a game's files use, for `use crate::game::prelude::*`.

pub(crate) use super::{
    Action, CatalogueEntry, Cell, Column, Description, Display, Download, Feature, Layer,
    catalogue::tidy,
    cell::expect_number,
    data::{DataTable, Record, data_table},
    description::{SectionOf, TableOf, change_each},
    kit::{self, Fields, List, New},
    rules::Findings,
};
pub(crate) use crate::{
    bytes::{Order, Result, bail, counted, error},
    tree::{Draft, Edit, Place, Plain},
};

/// Says what an edit did, in a player's words: `report!(draft, "Added {name}")`.
macro_rules! report {
    ($draft:expr, $($text:tt)+) => {{
        let text = format!($($text)+);
        $draft.reports.push(text)
    }};
}

pub(crate) use report;
