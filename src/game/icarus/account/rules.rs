//! What holds in an account's files.

use rustc_hash::FxHashSet;

use super::{characters, profile, stash};
use crate::{
    game::{Findings, icarus::talents::TalentList},
    tree::Place,
};

pub fn check_rules(root: &Place, findings: &mut Findings) {
    for row in repeats(root, profile::CURRENCY_LIST, "MetaRow") {
        let name = profile::currency_name(&row.text("MetaRow").unwrap_or_default());
        findings.add(
            "currency-once",
            &row,
            format!("The profile has {name} twice."),
        );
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
    let mut repeats = Vec::new();
    for element in root.each(list) {
        let value = element.text(key).unwrap_or_default().to_ascii_lowercase();
        if !value.is_empty() && !seen.insert(value) {
            repeats.push(element);
        }
    }
    repeats
}
