//! The JSON files of an account: profile, characters, stash, loadouts, accolades and bestiary.
//! Each is told by a key at its root.

mod characters;
mod profile;
mod small_files;
mod stash;
mod trapped;
mod unlocks;

pub use trapped::{files, reads_beside};

use crate::{
    format::json::IcarusFile,
    game::{Sources, icarus::prelude::*},
};

pub fn describe(sources: &Sources, game: &mut Description) {
    let keys = sources.root.iter().map(|child| child.step());
    let mut files: Vec<_> = keys.filter_map(|key| IcarusFile::with_key(&key)).collect();
    files.dedup();
    for file in files {
        match file {
            IcarusFile::Profile => profile::describe(game),
            IcarusFile::Characters => characters::describe(game),
            IcarusFile::Stash => {
                stash::describe(game);
                trapped::describe(sources, game);
            }
            IcarusFile::Loadouts => small_files::describe_loadouts(game),
            IcarusFile::AssociatedProspects => small_files::describe_prospects(game),
            IcarusFile::Accolades => small_files::describe_accolades(game),
            IcarusFile::Bestiary => small_files::describe_bestiary(game),
            IcarusFile::Prospect | IcarusFile::Mounts => {}
        }
    }
}

/// The game's counts are 32-bit, though JSON would take more.
fn amount(id: &str, label: &str) -> Column {
    Column::count(id, label).usual(0.0, i32::MAX.into())
}

pub fn check_rules(root: &Place, findings: &mut Findings) {
    for row in repeats(root, profile::CURRENCY_LIST, "MetaRow") {
        let name = profile::currency_name(&kit::text(&row, "MetaRow"));
        let message = format!("The profile has {name} twice.");
        findings.add("currency-once", &row, message);
    }
    if let Some(talents) = TalentList::of_account(root) {
        talents.check_rules("The profile", findings);
    }
    for character in repeats(root, characters::LIST, "ChrSlot") {
        let name = characters::name_of(&character);
        let message = format!("{name} is in the slot of another character.");
        findings.add("character-slot", &character, message);
    }
    for character in root.each(characters::LIST) {
        if let Some(talents) = TalentList::of_account(&character) {
            talents.check_rules(&characters::name_of(&character), findings);
        }
    }
    for item in repeats(root, stash::LIST, stash::GUID) {
        let message = format!("{} has the id of another item.", stash::name_of(&item));
        findings.add("stash-id", &item, message);
    }
}

/// The elements of a list whose `key` an earlier one has too.
fn repeats(root: &Place, list: &str, key: &str) -> Vec<Place> {
    let mut seen = FxHashSet::default();
    let is_repeat = |element: &Place| {
        let value = kit::text(element, key).to_ascii_lowercase();
        !value.is_empty() && !seen.insert(value)
    };
    root.each(list).filter(is_repeat).collect()
}
