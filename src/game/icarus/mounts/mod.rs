//! Tamed animals, at the station or out in a prospect.

mod herd;
mod levels;
mod rules;
mod species;
mod table;
mod training;

pub use rules::check_rules;

use super::{
    actor::{self, Actor},
    lists,
};
use crate::{
    game::{Cell, Description},
    tree::Place,
};

pub const KIND: &str = "IcarusMountCharacter";

/// In `Mounts.json` the actor's entry repeats the name, the level, the species and the id.
#[derive(Clone)]
pub struct Mount {
    pub actor: Actor,
}

pub fn all(root: &Place) -> Vec<Mount> {
    let mut actors = actor::of_kind(root, KIND);
    actors.extend(root.each("SavedMounts").filter_map(Actor::of));
    actors.into_iter().map(|actor| Mount { actor }).collect()
}

impl Mount {
    fn record(&self) -> &Place {
        &self.actor.record
    }

    fn cell(&self, path: &str) -> Cell {
        Cell::at(self.record(), path)
    }

    /// A value that only `Mounts.json` has.
    fn listed_cell(&self, key: &str) -> Cell {
        Cell::at(&self.actor.entry, key)
    }

    fn variable(&self, name: &str) -> Cell {
        let variable = lists::named(self.record(), "IntVariables", "VariableName", name);
        Cell::of(variable.and_then(|variable| variable.at("iVariable")))
    }

    pub fn name(&self) -> String {
        let name = self.actor.text("MountName");
        if name.is_empty() {
            self.species_name()
        } else {
            name
        }
    }
}

pub fn describe(game: &mut Description) {
    let mut section = actor::section(game, "mounts", "Mounts", |actor| actor.kind == KIND);
    section.notes(sexless_notes);
    section.table(table::mounts());
    let mut unlisted = game.unlisted();
    unlisted.requires(actor::why_unread);
    unlisted.table(training::all_talents());
}

fn sexless_notes(root: &Place) -> Vec<String> {
    let mut notes = Vec::new();
    for mount in all(root) {
        if mount.record().number("Sex") == Some(0.0) {
            let name = mount.name();
            notes.push(format!(
                "The sex of {name} is 0, which is invalid. Choose female or male."
            ));
        }
    }
    notes
}
