//! An animal's species, which is its AI set-up together with its actor's class, and its coat.

use super::cloning;
use crate::game::{Control, icarus::prelude::*};

const SETUP: &str = "AISetupRowName";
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
const MOST_COATS: f64 = 8.0;
const SKIN: &str = "CosmeticSkinIndex";
/// What every species stores as its skin, but for the two kinds of horse.
const NO_SKIN: f64 = -1.0;

fn horse_coat(setup: &str) -> Option<usize> {
    HORSES.iter().position(|id| id.eq_ignore_ascii_case(setup))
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
    let choices = SPECIES.records().map(|one| (one.id(), label(one)));
    // A stored type goes before a name: `Horse` is the Terrenus, and `Horse_Standard` the white
    // horse, which the table lists last.
    let types = Vec::from_iter(SPECIES.records().map(|one| (one.id(), one.text("type"))));
    Column::choice("species", "Species", choices).also_takes(types.into_iter().rev())
}

pub fn coat_column() -> Column {
    Column::new("coat", "Coat", Control::Choice)
}

fn numbered<T>(names: impl IntoIterator<Item = T>) -> impl Iterator<Item = (f64, T)> {
    (0..).map(f64::from).zip(names)
}

impl Mount {
    pub(super) fn setup(&self) -> String {
        self.0.text(SETUP)
    }

    pub(super) fn species(&self) -> Option<Record> {
        SPECIES.find(&self.setup())
    }

    pub fn species_name(&self) -> String {
        kit::name_in(&SPECIES, &self.setup())
    }

    pub(super) fn species_cell(&self) -> Cell {
        let mount = self.clone();
        self.cell(SETUP)
            .on_change(move |draft, setup| match SPECIES.find(&setup.to_string()) {
                Some(new) if new.text("class") != mount.0.class() => {
                    mount.follow_species(draft, new)
                }
                _ => Ok(()),
            })
    }

    /// Changes all that goes with the set-up, which has just been set.
    fn follow_species(&self, draft: &mut Draft, new: Record) -> Result<()> {
        let (Self(actor), class) = (self, new.text("class"));
        kit::set(draft, &actor.record, "ActorClassName", class)?;
        kit::set(draft, &actor.entry, "MountType", new.text("type"))?;
        let number = cloning::object_number(actor).unwrap_or(0);
        cloning::rename_object(draft, actor, &format!("{class}_{number}"))?;

        kit::set(draft, &actor.record, "Variation", 0)?;
        let has_skin = new.id() == TERRENUS || horse_coat(new.id()).is_some();
        let skin = if has_skin { 0.0 } else { NO_SKIN };
        self.variable(SKIN).set_if_there(draft, &skin.into())?;

        if self.current(draft)?.curve().cap() != self.curve().cap() {
            self.current(draft)?.follow_experience(draft)?;
            if !actor.slots().is_empty() {
                let warning = "Pets have no saddle or cargo, so the game may drop what this \
                               animal carries.";
                draft.warn(warning.into());
            }
        }
        if self.current(draft)?.points_spent() > 0 {
            let warning = "Talents are named for a species, and this animal keeps those of its \
                           old one. Reset its talents to spend their points again.";
            draft.warn(warning.into());
        }
        Ok(())
    }

    pub(super) fn coat_cell(&self) -> Cell {
        if self.setup().eq_ignore_ascii_case(TERRENUS) {
            return self.variable(SKIN).options(numbered(TERRENUS_COATS));
        }
        if let Some(coat) = horse_coat(&self.setup()) {
            let setup = self.cell(SETUP);
            let mut cell = setup.clone().options(numbered(HORSE_COATS));
            cell.value = Plain::Number(coat as f64);
            return cell.setting(move |draft, coat| {
                let coat = kit::expect_whole(coat, 0..=HORSES.len() as i64 - 1, "")?;
                setup.set(draft, &HORSES[coat as usize].into())
            });
        }
        let count = self.species().and_then(|species| species.number("coats"));
        let names = (0..count.unwrap_or(MOST_COATS) as usize).map(|coat| format!("Coat {coat}"));
        self.cell("Variation").options(numbered(names))
    }
}
