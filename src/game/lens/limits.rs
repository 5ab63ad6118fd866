//! How much a lens may hold, and ask for.

use std::{collections::BTreeSet, sync::Mutex};

use crate::bytes::{Result, bail};

pub const FILE_BYTES: usize = 2 << 20;
pub const SECTIONS: usize = 30;
pub const FIELDS: usize = 500;
pub const TABLES: usize = 100;
pub const COLUMNS: usize = 50;
pub const ACTIONS: usize = 100;
/// Of counters, and of the map's layers.
pub const LISTINGS: usize = 50;
/// Of the edits of one action.
pub const EDITS: usize = 1000;
/// Of the paths in `has` and `copies`, and of the values in `is`.
pub const ALTERNATIVES: usize = 20;
pub const NAMES: usize = 20_000;
pub const TEXT_CHARACTERS: usize = 1000;
pub const PATH_STEPS: usize = 32;
/// Rows times columns, over all that it shows of one save.
pub const CELLS: usize = 500_000;

const KEPT_BYTES: usize = 16 << 20;

/// Gives text the lifetime that the API's ids, units and notes have. Each text is kept once, until
/// the program ends.
pub fn keep(text: &str) -> Result<&'static str> {
    struct Kept {
        texts: BTreeSet<&'static str>,
        bytes: usize,
    }
    static KEPT: Mutex<Kept> = Mutex::new(Kept {
        texts: BTreeSet::new(),
        bytes: 0,
    });

    let mut kept = KEPT.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    if let Some(known) = kept.texts.get(text) {
        return Ok(known);
    }
    if kept.bytes + text.len() > KEPT_BYTES {
        bail!(
            Limit,
            "this program has read more than 16 MiB of different notes in lenses"
        );
    }
    let text: &'static str = String::from(text).leak();
    kept.bytes += text.len();
    kept.texts.insert(text);
    Ok(text)
}
