//! Tamed animals, at the station or out in a prospect. Each is one actor. In `Mounts.json` the
//! entry around its record repeats its name, level, species and id.

mod cloning;
mod levels;
mod rules;
mod species;
mod table;
mod training;

pub use rules::{check_links, check_record};

use crate::game::icarus::prelude::*;

#[derive(Clone)]
pub struct Mount(pub Actor);

impl AsRef<Place> for Mount {
    fn as_ref(&self) -> &Place {
        &self.0.record
    }
}

pub fn all(root: &Place) -> Vec<Mount> {
    actor::of_kind(root, MOUNT).map(Mount).collect()
}

impl Mount {
    fn cell(&self, path: &str) -> Cell {
        Cell::at(&self.0.record, path)
    }

    /// A value that only `Mounts.json` has.
    fn listed_cell(&self, key: &str) -> Cell {
        Cell::at(&self.0.entry, key)
    }

    fn variable(&self, name: &str) -> Cell {
        self.cell(&format!("IntVariables/[VariableName={name}]/iVariable"))
    }

    fn current(&self, draft: &Draft) -> Result<Self> {
        let actor = Actor::of(kit::current(draft, &self.0.entry)?);
        actor
            .map(Self)
            .ok_or_else(|| error!(NotFound, "the animal has no record"))
    }

    pub fn name(&self) -> String {
        let name = self
            .0
            .record
            .text("MountName")
            .filter(|name| !name.is_empty());
        name.unwrap_or_else(|| self.species_name())
    }

    pub fn holder(&self) -> Holder {
        let (actor, name) = (self.0.clone(), self.name());
        Holder { actor, name }
    }
}

pub fn describe(cache: &ActorCache, game: &mut Description) {
    let mut section = game.section("mounts", "Mounts");
    actor::note_unread(&mut section, cache, |actor| actor.kind == MOUNT);
    section.notes(|root| all(root).iter().filter_map(sexless_note).collect());
    section.table(table::mounts());
    let mut unlisted = game.unlisted();
    unlisted.requires(actor::why_unread);
    unlisted.table(training::all_talents());
}

fn sexless_note(mount: &Mount) -> Option<String> {
    let name = mount.name();
    let note = format!("The sex of {name} is 0, which is invalid. Choose female or male.");
    (mount.0.record.number("Sex")? == 0.0).then_some(note)
}
