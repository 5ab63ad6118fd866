//! What a save is, and the state that it is in.

use serde::Serialize;

use super::{Save, document::node_document};
use crate::{
    bytes::{Error, Result, error},
    format::{self, Format, salvage::REST},
    tree::{self, Name, Place, Tree, Value, Warning},
};

const SAVING_REPAIRS: &str =
    "Saving repairs the file's stale sizes and checksums, even if nothing was edited.";

/// What a save is, and the state that it is in.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Info {
    /// `gvas`, `icarus`, `json`, `scimitar`, `gamedata`, `byml`, or `oodle` for a bare stream that
    /// holds no save.
    pub format: &'static str,
    /// The id of the game, if it is one with named fields.
    pub game: Option<&'static str>,
    /// Whether the save is of a kind that has [`Save::layers`].
    pub has_map: bool,
    /// What the payload is wrapped in, or `none`.
    pub container: String,
    /// The size of the payload as it was opened.
    pub payload_bytes: usize,
    /// How much of the payload was found on opening to be data in a game's own form, outside any
    /// property. [`Save::check`] counts all that is not understood.
    pub undecoded_bytes: usize,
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

/// One way to read a value whose type the save leaves open.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Reading {
    /// The name of the layout, for [`Save::read_as`].
    pub layout: String,
    /// The first element, read in this way.
    pub preview: String,
    /// Whether the value is shown in this way now.
    pub current: bool,
}

impl Save {
    /// What the save is, and the state that it is in.
    pub fn info(&self) -> Info {
        Info {
            format: self.format.id(),
            game: self.game_id(),
            has_map: self.description().has_map(),
            container: self.format.container(),
            payload_bytes: self.payload.len(),
            undecoded_bytes: self.format.undecoded_bytes(),
            warnings: self.all_warnings(),
            cautions: self.cautions(),
            damaged: self.damage().is_some(),
            read_only: self
                .check_writable()
                .err()
                .map(|error| error.cause().into()),
            named: self.named_share(),
            edited: self.history.is_edited(),
            can_undo: self.history.can_undo(),
            can_redo: self.history.can_redo(),
        }
    }

    /// The warning that says how the file is damaged, if it is.
    pub fn damage(&self) -> Option<Warning> {
        if let Some(loss) = &self.loss {
            return Some(loss_warning(loss));
        }
        if self.format.is_damaged() {
            return self.warnings.first().cloned();
        }
        unreadable_ends(&*self.format, &self.own_tree)
            .into_iter()
            .next()
    }

    pub(super) fn all_warnings(&self) -> Vec<Warning> {
        let mut warnings = self.warnings.clone();
        warnings.extend(self.companions.partner_mismatch.clone().map(Warning::new));
        warnings
    }

    fn cautions(&self) -> Vec<String> {
        if self.check_writable().is_err() {
            return Vec::new();
        }
        let mut cautions = self.cautions_of_format();
        if self.format.needs_repair() {
            cautions.push(SAVING_REPAIRS.into());
        }
        cautions
    }

    /// How many of the top-level hashes have a known name, and how many there are.
    fn named_share(&self) -> Option<(usize, usize)> {
        let mut known = 0;
        let mut all = 0;
        for name in self.tree.root().children()?.names() {
            if let Name::Hash(hash) = name {
                known += usize::from(self.names.get(*hash).is_some());
                all += 1;
            }
        }
        if all == 0 {
            return None;
        }
        Some((known, all))
    }

    /// The layouts that fit a value whose type the save leaves open, such as a map of structs
    /// before Unreal 5.4. `path` is that value or anything in it. Most values have none.
    pub fn readings(&self, path: &str) -> Result<Vec<Reading>> {
        let mut readings = Vec::new();
        for reading in self.readings_around(&self.place(path)?)?.1 {
            let tree = self.tree.with_root(reading.node);
            let first = tree.root().child(0);
            readings.push(Reading {
                layout: reading.layout,
                preview: first.as_ref().map(tree::preview).unwrap_or_default(),
                current: reading.is_current,
            });
        }
        Ok(readings)
    }

    /// Shows a value by another of its [`Save::readings`]. It is one undo step and changes no
    /// byte, so the file cannot remember the choice.
    pub fn read_as(&mut self, path: &str, layout: &str) -> Result<Vec<String>> {
        let (place, readings) = self.readings_around(&self.place(path)?)?;
        let Some(reading) = readings.iter().find(|reading| reading.layout == layout) else {
            let layouts: Vec<&str> = readings.iter().map(|reading| &*reading.layout).collect();
            let error = if layouts.is_empty() {
                error!(Unsupported, "the save says how this value is laid out")
            } else {
                let layouts = layouts.join("; ");
                error!(InvalidValue, "the layouts that fit are: {layouts}")
            };
            return Err(error.below(path));
        };
        let document = node_document(self.tree.with_root(reading.node.clone()).root())?;
        self.import_node(&place.path(), document.as_bytes())
    }

    /// The property that `place` is or lies in, and its readings.
    fn readings_around(&self, place: &Place) -> Result<(Place, Vec<format::Reading>)> {
        let mut outwards = place.outwards();
        let property = outwards.find(|place| matches!(place.node().name, Name::Text(_)));
        let property = property.unwrap_or(place).clone();
        let readings = (self.format.row().readings)(property.node())?;
        Ok((property, readings))
    }
}

pub(super) fn loss_warning(loss: &Error) -> Warning {
    let loss = loss.clone();
    (loss.context("the file is damaged, and only its first part is shown")).into()
}

/// A warning for the save, and for each save embedded in it, whose end could not be read and is
/// kept as bytes.
pub(super) fn unreadable_ends(format: &dyn Format, tree: &Tree) -> Vec<Warning> {
    let mut warnings = Vec::from_iter(unreadable_end(tree.root()));
    for inner in format.embedded_saves(tree.root()) {
        warnings.extend(unreadable_end(&inner));
    }
    warnings
}

fn unreadable_end(save: &Place) -> Option<Warning> {
    let mut names = save.children()?.names();
    let index = names.position(|name| *name == Name::Fixed(REST))?;
    let rest = save.child(index)?;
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
