//! How much a lens may hold, and ask for.

use std::sync::Mutex;

use rustc_hash::FxHashSet;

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
pub const LAYOUTS: usize = 500;
/// Of the fields of one layout.
pub const LAYOUT_FIELDS: usize = 1000;
pub const VERSIONS: usize = 12;
pub const DECODED_PATHS: usize = 200;
/// Of the keys of `beside` and of `where`.
pub const SIBLINGS: usize = 4;
/// Of the values of one key of `where`.
pub const WANTED_VALUES: usize = 200;
/// Of the bytes of an `is`.
pub const CONSTANT_BYTES: usize = 1024;
/// Of one letter of an alphabet, as UTF-8.
pub const LETTER_BYTES: usize = 16;
/// Of checksums, and of mirrors.
pub const CHECKSUMS: usize = 64;
pub const SLOTS: usize = 256;
/// Of the lookups that it takes to follow one.
pub const LOOKUP_CHAIN: usize = 8;
/// Of the elements that a `*` reads for one cell.
pub const LISTED: usize = 200;
/// Of the columns of all lazy tables. Their rows are not counted, since that would read them.
pub const LAZY_COLUMNS: usize = 200;
/// Rows times columns, over all that it shows of one save.
pub const CELLS: usize = 500_000;

/// Gives a lens's id, or the name of a layout's field, the `'static` lifetime that a game's has.
/// Each is kept once, until the program ends. All other text is freed with its lens.
pub fn intern(text: &str) -> &'static str {
    static KEPT: Mutex<Option<FxHashSet<&'static str>>> = Mutex::new(None);
    let mut kept = KEPT.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let kept = kept.get_or_insert_default();
    if let Some(known) = kept.get(text) {
        return known;
    }
    let text: &'static str = String::from(text).leak();
    kept.insert(text);
    text
}
