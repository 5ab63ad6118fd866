//! The table of animals.

use super::{Mount, all, species, training};
use crate::{
    game::{
        Action, Cell, Column, Display, TableOf,
        icarus::{
            items::{self, Holder},
            lists,
            prospect::roster,
        },
    },
    tree::Place,
};

/// As (stored, shown).
const GENES: [(&str, &str); 7] = [
    ("Vitality", "Vigor"),
    ("Endurance", "Fitness"),
    ("Muscle", "Physique"),
    ("Agility", "Reflex"),
    ("Toughness", "Toughness"),
    ("Hardiness", "Adaptation"),
    ("Utility", "Instinct"),
];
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

struct Order {
    name: &'static str,
    /// As (stored, shown).
    members: &'static [(&'static str, &'static str)],
}

const ORDERS: [Order; 3] = [
    Order {
        name: "Combat",
        members: &[
            ("DoNotEngage", "Do not engage"),
            ("NeutralEngagement", "Neutral"),
            ("AggressiveEngagement", "Aggressive"),
        ],
    },
    Order {
        name: "Movement",
        members: &[
            ("Follow", "Follow"),
            ("IdleWander", "Wander"),
            ("IdleStanding", "Stand"),
            ("IdleLying", "Lie down"),
        ],
    },
    Order {
        name: "Consumption",
        members: &[("Any", "Any"), ("Assigned", "Assigned"), ("None", "None")],
    },
];

/// An animal's greatest values are not stored. This is well above those of every real one.
const HIGH_NEED: f64 = 1e4;

type MountTable = TableOf<Place, Mount>;

pub fn mounts() -> MountTable {
    let mut table = TableOf::new("mounts", "Mounts", |root| Some(all(root)));
    table.path(|mount| mount.actor.entry.path());
    table.title(Mount::name);
    add_identity(&mut table);
    add_genes(&mut table);
    add_orders_and_needs(&mut table);
    add_owner(&mut table);
    table.aliases(training::learnt_ranks);
    table.table(training::talent_tree());
    table.table(items::table_of(|mount: &Mount| {
        Some(Holder::new(mount.actor.clone(), mount.name()))
    }));
    let clone = Action::new("clone", "Clone").guess(
        "No real save shows a clone. It gets its own id and containers, and in a prospect it \
         stands three metres away, where the height of the ground is not known.",
    );
    table.row_action(clone, |mount, _, draft| mount.clone_beside(draft));
    table.row_action(Action::new("remove", "Remove"), |mount, _, draft| {
        mount.remove(draft)
    });
    table
}

fn add_identity(table: &mut MountTable) {
    table.group("Animal");
    table.column(Column::text("name", "Name"), |mount| {
        mount
            .cell("MountName")
            .mirrored(mount.listed_cell("MountName"))
    });
    table.column(species::column(), Mount::species_cell);
    table.column(Column::number("level", "Level"), Mount::level_cell);
    let experience = Column::number("experience", "Experience").usual(0.0, i32::MAX.into());
    table.detail(experience, Mount::experience_cell);
    let sex = Column::choice("sex", "Sex", [(1.0, "female"), (2.0, "male")]);
    table.column(sex, |mount| mount.cell("Sex"));
    let lineage = |stored| {
        (
            stored,
            if stored == "Fierce" {
                "Unstable"
            } else {
                stored
            },
        )
    };
    let lineage = Column::choice("lineage", "Lineage", LINEAGES.map(lineage));
    table.column(lineage, |mount| mount.cell("Lineage"));
    table.detail(species::coat_column(), Mount::coat_cell);
}

fn gene_column(id: &str, label: &str) -> Column {
    Column::number(id, label).usual(0.0, 10.0)
}

/// Every real animal with genes also says that it has them.
fn gene(mount: &Mount, name: &str) -> Cell {
    let gene = lists::named(mount.record(), "Genetics", "GeneticValueName", name);
    let has_genes = mount.cell("bHasGeneratedGenetics");
    Cell::of(gene.and_then(|gene| gene.at("Value")))
        .also(move |draft, _| has_genes.set_if_there(draft, &true.into()))
}

fn add_genes(table: &mut MountTable) {
    table.group("Genes");
    for (stored, shown) in GENES {
        let column = gene_column(&stored.to_ascii_lowercase(), shown);
        table.detail(column, move |mount| gene(mount, stored));
    }
    table.aliases(|mount| {
        let mut aliases = Vec::new();
        for (stored, shown) in GENES {
            let column = gene_column(&format!("genetics/{stored}"), shown);
            aliases.push((column, gene(mount, stored)));
        }
        aliases
    });
}

fn add_orders_and_needs(table: &mut MountTable) {
    table.group("Orders");
    for Order { name, members } in ORDERS {
        let property = format!("{name}BehaviourState");
        let choice = |(stored, shown): &(&str, &'static str)| {
            (format!("EMount{property}::{stored}"), *shown)
        };
        let column = Column::choice(&name.to_ascii_lowercase(), name, members.iter().map(choice));
        table.detail(column, move |mount| mount.cell(&property));
    }
    table.group("Needs");
    let health = Column::count("health", "Health").usual(1.0, HIGH_NEED);
    table.detail(health, |mount| mount.cell("CharacterRecord/CurrentHealth"));
    let mut need = |id, label, path: &'static str| {
        table.detail(
            Column::number(id, label).usual(0.0, HIGH_NEED),
            move |mount| mount.cell(path),
        );
    };
    need("stamina", "Stamina", "Stamina");
    need("food", "Food", "FoodLevel");
    need("water", "Water", "WaterLevel");
    need("oxygen", "Oxygen", "OxygenLevel");
}

fn add_owner(table: &mut MountTable) {
    table.group("Owner");
    table.detail(Column::text("owner", "Owner").optional(), |mount| {
        mount.cell("OwnerName")
    });
    table.detail(roster::owner_id_column(), |mount| {
        roster::as_steam_id(mount.cell("OwnerCharacterID/PlayerID"))
    });
    table.detail(roster::owner_slot_column(), |mount| {
        mount.cell("OwnerCharacterID/ChrSlot")
    });
    let id = Column::number("id", "Animal's id").display(Display::Id);
    table.detail(id, |mount| mount.cell("IcarusActorGUID").read_only());
}
