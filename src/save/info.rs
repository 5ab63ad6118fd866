//! What a save is, and the state that it is in.

use serde::Serialize;

use super::Save;
use crate::{
    format::salvage::REST,
    tree::{Name, Tree, Value, Warning},
};

/// What a save is, and the state that it is in.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Info {
    /// `gvas`, `icarus`, `scimitar`, `gamedata`, `byml`, or `oodle` for a bare stream that holds no save.
    pub format: &'static str,
    /// The id of the game, if it is one with named fields.
    pub game: Option<&'static str>,
    /// Whether the save is of a kind that has [`Save::layers`].
    pub has_map: bool,
    /// What the payload is wrapped in, or `none`.
    pub container: String,
    /// The size of the payload as it was opened.
    pub payload_bytes: usize,
    /// What was found on opening. Undecoded values further down show in [`Save::check`].
    pub warnings: Vec<Warning>,
    /// What the user should know before saving an edit.
    pub cautions: Vec<String>,
    /// Whether part of the file is cut off or unreadable.
    pub damaged: bool,
    /// Why the save cannot be edited, if it cannot.
    pub read_only: Option<String>,
    /// Where names are stored as hashes: how many of the top-level ones are known, and of how many.
    pub named: Option<(usize, usize)>,
    /// Whether there are edits.
    pub edited: bool,
    /// Whether [`Save::undo`] would do anything.
    pub can_undo: bool,
    /// Whether [`Save::redo`] would do anything.
    pub can_redo: bool,
}

impl Save {
    /// What the save is, and the state that it is in.
    pub fn info(&self) -> Info {
        let hashes = || {
            self.tree
                .root()
                .children()
                .into_iter()
                .flat_map(|children| children.names())
                .filter_map(|name| {
                    if let Name::Hash(hash) = name {
                        Some(*hash)
                    } else {
                        None
                    }
                })
        };
        let named = (
            hashes()
                .filter(|&hash| self.names.get(hash).is_some())
                .count(),
            hashes().count(),
        );
        Info {
            format: self.format.id(),
            game: self.game_id(),
            has_map: self.description().has_map(),
            container: self.format.container(),
            payload_bytes: self.payload.len(),
            warnings: self.warnings.clone(),
            cautions: self.format.cautions(),
            damaged: self.loss.is_some() || damage(&self.tree).is_some(),
            read_only: self
                .check_writable()
                .err()
                .map(|error| error.cause().into()),
            named: (named.1 > 0).then_some(named),
            edited: self.history.is_edited(),
            can_undo: self.history.can_undo(),
            can_redo: self.history.can_redo(),
        }
    }
}

/// The warning for a save whose end could not be read, and is kept as bytes.
pub(super) fn damage(tree: &Tree) -> Option<Warning> {
    let rest = tree.root().child(
        tree.root()
            .children()?
            .names()
            .position(|name| *name == Name::Fixed(REST))?,
    )?;
    let Value::Undecoded(bytes, cause) = &rest.opened().ok()?.value else {
        return None;
    };
    let message = format!(
        "the save is damaged: {}. Its last {} bytes are kept as they are",
        cause.cause(),
        bytes.len()
    );
    Some(Warning {
        message,
        ..Warning::undecoded(&rest)?
    })
}
