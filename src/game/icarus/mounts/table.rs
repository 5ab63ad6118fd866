//! The table of animals.

use super::{all, cloning, species, training};
use crate::game::icarus::prelude::*;

/// As (stored, shown), like the lists below.
const GENES: [(&str, &str); 7] = [
    ("Vitality", "Vigor"),
    ("Endurance", "Fitness"),
    ("Muscle", "Physique"),
    ("Agility", "Reflex"),
    ("Toughness", "Toughness"),
    ("Hardiness", "Adaptation"),
    ("Utility", "Instinct"),
];
const COMBAT: &[(&str, &str)] = &[
    ("DoNotEngage", "Do not engage"),
    ("NeutralEngagement", "Neutral"),
    ("AggressiveEngagement", "Aggressive"),
];
const MOVEMENT: &[(&str, &str)] = &[
    ("Follow", "Follow"),
    ("IdleWander", "Wander"),
    ("IdleStanding", "Stand"),
    ("IdleLying", "Lie down"),
];
const CONSUMPTION: &[(&str, &str)] = &[("Any", "Any"), ("Assigned", "Assigned"), ("None", "None")];
/// The game shows them as they are stored, but for `Fierce`.
const LINEAGES: [&str; 12] = [
    "Wild",
    "Brave",
    "Careful",
    "Timid",
    "Bold",
    "Hardy",
    "Stout",
    "Ambitious",
    "Alpha",
    "Resolute",
    "Fierce",
    "Savage",
];
/// An animal's greatest values are not stored. This is well above those of every real one.
const HIGH_NEED: f64 = 1e4;

type MountTable = TableOf<Place, Mount>;

pub fn mounts() -> MountTable {
    let mut table = TableOf::of_places("mounts", "Mounts", all);
    table.path(|mount| mount.0.entry.path());
    table.title(Mount::name);
    add_identity(&mut table);
    add_genes(&mut table);
    add_orders_and_needs(&mut table);
    add_owner(&mut table);
    table.aliases(training::learnt_ranks);
    table.table(training::talent_tree());
    table.table(items::table_of(|mount: &Mount| Some(mount.holder())));
    let clone = Action::new("clone", "Clone").reports("Cloned").guess(
        "No real save shows a clone. It gets its own id and containers, and in a prospect it \
         stands three metres away, where the height of the ground is not known.",
    );
    table.row_action(clone, cloning::clone);
    table.row_action(Action::new("remove", "Remove"), cloning::remove);
    table
}

fn add_identity(table: &mut MountTable) {
    table.group("Animal");
    table.column(Column::text("name", "Name"), |mount| {
        let listed = mount.listed_cell("MountName");
        mount.cell("MountName").mirrored(listed)
    });
    table.column(species::column(), Mount::species_cell);
    table.column(Column::number("level", "Level"), Mount::level_cell);
    let experience = Column::count("experience", "Experience").usual(0.0, i32::MAX.into());
    table.detail(experience, Mount::experience_cell);
    let sex = Column::choice("sex", "Sex", [(1.0, "female"), (2.0, "male")]);
    table.column_at(sex, "Sex");
    let lineages = LINEAGES.map(|stored| (stored, stored.replace("Fierce", "Unstable")));
    table.column_at(Column::choice("lineage", "Lineage", lineages), "Lineage");
    table.detail(species::coat_column(), Mount::coat_cell);
}

/// Every real animal with genes also says that it has them.
fn gene(mount: &Mount, name: &str) -> Cell {
    let has_genes = mount.cell("bHasGeneratedGenetics");
    let gene = mount.cell(&format!("Genetics/[GeneticValueName={name}]/Value"));
    gene.also(move |draft, _| has_genes.set_if_there(draft, &true.into()))
}

fn add_genes(table: &mut MountTable) {
    let column = |id: String, label| Column::count(&id, label).usual(0.0, 10.0);
    table.group("Genes");
    for (stored, shown) in GENES {
        let column = column(stored.to_ascii_lowercase(), shown);
        table.detail(column, move |mount| gene(mount, stored));
    }
    table.aliases(move |mount| {
        let alias = |(id, shown)| (column(format!("genetics/{id}"), shown), gene(mount, id));
        GENES.map(alias).into()
    });
}

fn add_orders_and_needs(table: &mut MountTable) {
    table.group("Orders");
    for (name, members) in [
        ("Combat", COMBAT),
        ("Movement", MOVEMENT),
        ("Consumption", CONSUMPTION),
    ] {
        let property = format!("{name}BehaviourState");
        let choice = |&(stored, shown)| (format!("EMount{property}::{stored}"), shown);
        let column = Column::choice(&name.to_ascii_lowercase(), name, members.iter().map(choice));
        table.detail_at(column, &property);
    }
    table.group("Needs");
    let health = Column::count("health", "Health").usual(1.0, HIGH_NEED);
    table.detail_at(health, "CharacterRecord/CurrentHealth");
    let need = |id, label| Column::number(id, label).usual(0.0, HIGH_NEED);
    table.detail_at(need("stamina", "Stamina"), "Stamina");
    table.detail_at(need("food", "Food"), "FoodLevel");
    table.detail_at(need("water", "Water"), "WaterLevel");
    table.detail_at(need("oxygen", "Oxygen"), "OxygenLevel");
}

fn add_owner(table: &mut MountTable) {
    table.group("Owner");
    table.detail_at(Column::text("owner", "Owner").optional(), "OwnerName");
    table.detail(roster::owner_id_column(), |mount| {
        roster::as_steam_id(mount.cell("OwnerCharacterID/PlayerID"))
    });
    table.detail_at(roster::owner_slot_column(), "OwnerCharacterID/ChrSlot");
    let id = Column::number("id", "Animal's id").display(Display::Id);
    table.detail_at(id.read_only(), "IcarusActorGUID");
}
