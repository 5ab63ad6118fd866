//! An animal's species and coat.

use super::Mount;
use crate::{
    bytes::Result,
    game::{
        Cell, Column, Control, Record,
        icarus::{facts::SPECIES, lists},
        tidy,
    },
    tree::{Draft, Plain},
};

/// Its coat is a variable.
const TERRENUS: &str = "Mount_Horse";
const TERRENUS_COATS: [&str; 3] = ["Orange and white", "Brown", "Brown and white"];
/// A horse has a set-up for each coat, in the order of `HORSE_COATS`.
const HORSES: [&str; 3] = [
    "Mount_Horse_Standard_A1",
    "Mount_Horse_Standard_A2",
    "Mount_Horse_Standard_A3",
];
const HORSE_COATS: [&str; 3] = ["Brown", "Black", "White"];
/// No species has more.
const MOST_COATS: usize = 8;
const SKIN: &str = "CosmeticSkinIndex";
/// What every species stores as its skin, but for the two kinds of horse.
const NO_SKIN: f64 = -1.0;

fn horse_coat(setup: &str) -> Option<usize> {
    HORSES
        .iter()
        .position(|horse| horse.eq_ignore_ascii_case(setup))
}

fn label(species: Record) -> String {
    let name = species.text("name");
    match horse_coat(species.id()) {
        Some(coat) => format!("{name} ({})", HORSE_COATS[coat].to_lowercase()),
        None if species.text("type") == "DogSmall" => format!("{name} (small)"),
        None => name.into(),
    }
}

pub fn column() -> Column {
    let choices = SPECIES
        .records()
        .map(|species| (species.id(), label(species)));
    // A stored type goes before a name: `Horse` is the Terrenus, and `Horse_Standard` the white
    // horse, which the table lists last.
    let mut types: Vec<_> = SPECIES
        .records()
        .map(|species| (species.id(), species.text("type")))
        .collect();
    types.reverse();
    Column::choice("species", "Species", choices).also_takes(types)
}

pub fn coat_column() -> Column {
    Column::new("coat", "Coat", Control::Choice)
}

fn numbered(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<(f64, String)> {
    let numbers = (0..).map(f64::from);
    numbers.zip(names.into_iter().map(Into::into)).collect()
}

impl Mount {
    pub(super) fn setup(&self) -> String {
        self.actor.text("AISetupRowName")
    }

    pub(super) fn species(&self) -> Option<Record> {
        SPECIES.find(&self.setup())
    }

    pub fn species_name(&self) -> String {
        match self.species() {
            Some(species) => species.text("name").into(),
            None => tidy(&self.setup()),
        }
    }

    pub(super) fn coat_count(&self) -> Option<usize> {
        Some(self.species()?.number("coats")? as usize)
    }

    pub(super) fn species_cell(&self) -> Cell {
        let mount = self.clone();
        self.cell("AISetupRowName").also(move |draft, setup| {
            match SPECIES.find(&setup.to_string()) {
                Some(new) if !new.id().eq_ignore_ascii_case(&mount.setup()) => {
                    mount.follow_species(new, draft)
                }
                _ => Ok(()),
            }
        })
    }

    /// Changes all that goes with the set-up, which has just been set.
    fn follow_species(&self, new: Record, draft: &mut Draft) -> Result<()> {
        let class = new.text("class");
        if class == self.actor.class() {
            return Ok(());
        }
        lists::set_at(self.record(), "ActorClassName", class, draft)?;
        lists::set_at(&self.actor.entry, "MountType", new.text("type"), draft)?;
        self.rename_object(&format!("{class}_{}", self.object_number()), draft)?;

        lists::set_at(self.record(), "Variation", 0.0, draft)?;
        let has_skin = new.id() == TERRENUS || horse_coat(new.id()).is_some();
        let skin = if has_skin { 0.0 } else { NO_SKIN };
        self.variable(SKIN).set_if_there(draft, &skin.into())?;

        let changed = self.afresh(draft)?;
        if changed.curve().cap() != self.curve().cap() {
            changed.follow_experience(draft)?;
            self.warn_of_load(draft);
        }
        if self.afresh(draft)?.points_spent() > 0 {
            draft.warnings.push(
                "Talents are named for a species, and this animal keeps those of its old one. \
                 Reset its talents to spend their points again."
                    .into(),
            );
        }
        Ok(())
    }

    fn warn_of_load(&self, draft: &mut Draft) {
        let mut inventories = self.record().each("SavedInventories");
        if inventories.any(|inventory| inventory.each("Slots").next().is_some()) {
            draft.warnings.push(
                "Pets have no saddle or cargo, so the game may drop what this animal carries."
                    .into(),
            );
        }
    }

    pub(super) fn coat_cell(&self) -> Cell {
        let setup = self.setup();
        if setup.eq_ignore_ascii_case(TERRENUS) {
            return self.variable(SKIN).options(numbered(TERRENUS_COATS));
        }
        if let Some(coat) = horse_coat(&setup) {
            return self.horse_coat_cell(coat);
        }
        let count = self.coat_count().unwrap_or(MOST_COATS);
        let names = (0..count).map(|coat| format!("Coat {coat}"));
        self.cell("Variation").options(numbered(names))
    }

    fn horse_coat_cell(&self, coat: usize) -> Cell {
        let setup = self.cell("AISetupRowName");
        let mut cell = setup.clone().options(numbered(HORSE_COATS));
        cell.value = Plain::Number(coat as f64);
        cell.setting(move |draft, coat| {
            let coat = lists::expect_whole(coat, 0..=HORSES.len() as i64 - 1, "")?;
            setup.set(draft, &HORSES[coat as usize].into())
        })
    }
}
