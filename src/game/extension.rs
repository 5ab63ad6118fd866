//! Extensions: Rust that adds to a shipped lens what data cannot say, such as edits that change
//! several linked values, and rules. One is active only while the lens with its id is attached.

use super::{Description, Summary, data, palworld};
use crate::{bytes::Result, tree::Place};

const EXTENSIONS: &[&Extension] = &[&palworld::EXTENSION];

pub struct Extension {
    /// The lens's id, which also names the folder of its data files.
    pub id: &'static str,
    pub title: &'static str,
    /// Is called after the lens has described the save. See `description/extend.rs`.
    pub describe: fn(&mut Description),
    pub summary: fn(&Place) -> Summary,
}

/// Loads the data files of a lens's extension, if it has one. Attaching the lens does this, so
/// that no edit is the first to lack them.
pub fn load(lens: &str) -> Result<Option<&'static Extension>> {
    match EXTENSIONS.iter().find(|extension| extension.id == lens) {
        Some(extension) if data::load(extension.id, extension.title)? => Ok(Some(extension)),
        _ => Ok(None),
    }
}

pub fn of(lens: &str) -> Option<&'static Extension> {
    load(lens).ok().flatten()
}
