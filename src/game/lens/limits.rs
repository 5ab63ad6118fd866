//! How much a lens may hold, and ask for.

use std::sync::Mutex;

pub const FILE_BYTES: usize = 2 << 20;
pub const SECTIONS: usize = 30;
pub const FIELDS: usize = 500;
/// Of tables, of checklists, and of the game's tables that are decorated.
pub const TABLES: usize = 100;
/// Of the tables in one row.
pub const INNER_TABLES: usize = 10;
pub const TABLE_DEPTH: usize = 3;
pub const COLUMNS: usize = 50;
pub const ACTIONS: usize = 100;
/// Of counters, and of the map's layers.
pub const LISTINGS: usize = 50;
/// Of the edits of one action.
pub const EDITS: usize = 1000;
/// Of the entries of `has`, `copies`, `is` and every other short list.
pub const ALTERNATIVES: usize = 20;
pub const NAMES: usize = 20_000;
pub const LEVELS: usize = 1000;
pub const MAP_IMAGES: usize = 8;
pub const ICON_PIXELS: usize = 512;
pub const TEXT_CHARACTERS: usize = 1000;
pub const PATH_STEPS: usize = 32;
/// Rows times columns, over all that it shows of one save.
pub const CELLS: usize = 500_000;

/// Gives a lens's id the `'static` lifetime that the API has for a game's. Each id is kept once,
/// until the program ends. All other text is freed with its lens.
pub fn intern(id: &str) -> &'static str {
    static IDS: Mutex<Vec<&'static str>> = Mutex::new(Vec::new());
    let mut ids = IDS.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    if let Some(known) = ids.iter().find(|known| **known == id) {
        return known;
    }
    let id: &'static str = String::from(id).leak();
    ids.push(id);
    id
}
