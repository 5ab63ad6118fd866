//! The JSON files of an account: profile, characters, stash, loadouts, accolades and bestiary.

mod characters;
mod profile;
mod records;
mod rules;
mod stash;
mod trapped;
mod unlocks;

pub use rules::check_rules;
pub use trapped::reads_beside;

use super::content;
use crate::{
    format::json::IcarusFile,
    game::{Column, Description, Sources},
};

pub fn describe(sources: &Sources, game: &mut Description) {
    let is = |file| content(&sources.root, file).is_some();
    if is(IcarusFile::Profile) {
        profile::describe(game);
    }
    if is(IcarusFile::Characters) {
        characters::describe(game);
    }
    if is(IcarusFile::Stash) {
        stash::describe(game);
        trapped::describe(sources, game);
    }
    if is(IcarusFile::Loadouts) {
        records::describe_loadouts(game);
    }
    if is(IcarusFile::AssociatedProspects) {
        records::describe_prospects(game);
    }
    if is(IcarusFile::Accolades) {
        records::describe_accolades(game);
    }
    if is(IcarusFile::Bestiary) {
        records::describe_bestiary(game);
    }
}

/// The game's counts are 32-bit, though JSON would take more.
fn amount(id: &str, label: &str) -> Column {
    Column::number(id, label).usual(0.0, i32::MAX.into())
}
