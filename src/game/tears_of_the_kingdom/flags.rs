//! Reading and writing flags. Versions and mods differ in which flags they have, so a missing one
//! is passed over.

use crate::{
    bytes::Result,
    codec::json::Document,
    tree::{Draft, Place, Plain},
};

/// The list of 64-bit keys, each of which marks an object in the world.
pub const KEYS: &str = "Game";
/// What an index holds when it points at nothing.
pub const NO_INDEX: f64 = -1.0;

/// The root as the edits so far have left it.
pub fn now(draft: &Draft) -> Place {
    draft.tree.root().clone()
}

pub fn set(draft: &mut Draft, path: &str, value: impl Into<Plain>) -> Result<()> {
    match draft.tree.root().at(path) {
        Some(place) => draft.set_plain(&place.path(), value),
        None => Ok(()),
    }
}

/// The two flags which say that Link has ever had a thing.
pub fn obtained(id: &str) -> [String; 2] {
    [format!("IsGet.{id}"), format!("IsGetAnyway.{id}")]
}

pub fn set_obtained(draft: &mut Draft, id: &str, is_obtained: bool) -> Result<()> {
    for flag in obtained(id) {
        set(draft, &flag, is_obtained)?;
    }
    Ok(())
}

/// The keys that are set.
pub fn keys(root: &Place) -> Vec<u64> {
    let Some(list) = root.at(KEYS).filter(|list| list.len() > 0) else {
        return Vec::new();
    };
    let bytes = list.bytes().unwrap_or_default();
    let words = bytes.as_chunks().0.iter();
    words.map(|word| u64::from_le_bytes(*word)).collect()
}

/// The list sorts itself.
pub fn add_key(draft: &mut Draft, key: u64) -> Result<()> {
    let json = format!("\"{key}\"");
    let document = Document::parse(json.as_bytes())?;
    draft.insert(&format!("/{KEYS}/-"), Some(document.root()))
}

pub fn is_true(value: &Plain) -> bool {
    *value == Plain::Bool(true)
}
