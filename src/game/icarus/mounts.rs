//! Tamed animals, at the station or out in a prospect.

use super::{WORLD, levels::Curve};
use crate::{
    bytes::{Result, bail, error},
    game::{Action, Cell, Column, Description, TableOf, expect_number},
    tree::{Draft, Place, Plain, join},
};

const GENES: [&str; 7] = [
    "Vitality",
    "Endurance",
    "Muscle",
    "Agility",
    "Toughness",
    "Hardiness",
    "Utility",
];
const LINEAGES: &[&str] = &[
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
const ORDERS: [(&str, &str, &[&str]); 3] = [
    (
        "combat",
        "Combat",
        &["DoNotEngage", "NeutralEngagement", "AggressiveEngagement"],
    ),
    (
        "movement",
        "Movement",
        &["Follow", "IdleWander", "IdleStanding", "IdleLying"],
    ),
    ("consumption", "Consumption", &["Any", "Assigned", "None"]),
];
const VITALS: [(&str, &str, &str); 5] = [
    ("health", "Health", "CharacterRecord/CurrentHealth"),
    ("stamina", "Stamina", "Stamina"),
    ("food", "Food", "FoodLevel"),
    ("water", "Water", "WaterLevel"),
    ("oxygen", "Oxygen", "OxygenLevel"),
];
/// Lines of: mount type, AI set-up, and actor class without its `BP_` and `_C`.
const SPECIES: &str = include_str!("../data/icarus-species.txt");

fn species() -> impl Iterator<Item = [&'static str; 3]> {
    SPECIES
        .lines()
        .filter_map(|line| line.split(' ').collect::<Vec<_>>().try_into().ok())
}

/// An element of the list, which in Mounts.json repeats some of the record that it holds.
#[derive(Clone)]
struct Mount {
    entry: Place,
    record: Place,
}

impl Mount {
    fn of(entry: Place) -> Option<Self> {
        let holder = entry.at("RecorderBlob").unwrap_or_else(|| entry.clone());
        let is_mount = entry.at("RecorderBlob").is_some()
            || holder
                .text("ComponentClassName")?
                .ends_with("MountCharacterRecorderComponent");
        Some(Self {
            record: holder.at("BinaryData").filter(|_| is_mount)?,
            entry,
        })
    }

    fn cell(&self, path: &str) -> Cell {
        Cell::at(&self.record, path)
    }

    /// The value beside a name in a list of pairs.
    fn listed(&self, list: &str, [key, value]: [&str; 2], name: &str) -> Cell {
        Cell::of(
            self.record
                .each(list)
                .find(|pair| pair.text(key).as_deref() == Some(name))
                .and_then(|pair| pair.at(value)),
        )
    }

    fn variable(&self, name: &str) -> Cell {
        self.listed("IntVariables", ["VariableName", "iVariable"], name)
    }

    fn species(&self) -> String {
        self.record.text("AISetupRowName").unwrap_or_default()
    }

    /// Level and experience, each of which sets the other.
    fn progress(&self) -> [Cell; 2] {
        let (curve, experience) = (Curve::of(&self.species()), self.cell("Experience"));
        let Some(points) = experience.value.number() else {
            return Default::default();
        };
        let copies = [
            self.variable("LastLevelAchieved"),
            Cell::at(&self.entry, "MountLevel"),
        ];
        let stored = copies
            .iter()
            .find(|copy| copy.editable)
            .cloned()
            .unwrap_or_else(|| Cell::fixed(curve.level(points) as f64));
        let experience = experience.also(move |draft, points| {
            let level = Plain::Number(curve.level(expect_number(points)?) as f64);
            copies
                .iter()
                .try_for_each(|copy| copy.set_if_there(draft, &level))
        });
        let linked = experience.clone();
        let level = stored.setting(move |draft, level| match expect_number(level)? {
            level if level.fract() != 0.0 || !(0.0..=curve.cap() as f64).contains(&level) => {
                bail!(
                    InvalidValue,
                    "expected a whole number from 0 to {}, this animal's highest level",
                    curve.cap()
                )
            }
            level if curve.level(points) == level as usize => linked.set(draft, &points.into()),
            level => linked.set(draft, &curve.experience(level as usize).into()),
        });
        [level, experience]
    }

    fn species_cell(&self) -> Cell {
        let mount = self.clone();
        self.cell("AISetupRowName").also(move |draft, setup| {
            let Some([kind, _, class]) = species()
                .find(|[_, known, _]| Plain::from(*known) == *setup && *known != mount.species())
            else {
                return Ok(());
            };
            let class = format!("BP_{class}_C");
            mount
                .cell("ActorClassName")
                .set(draft, &class.as_str().into())?;
            for (cell, value) in [
                (Cell::at(&mount.entry, "MountType"), kind.into()),
                (mount.cell("Variation"), Plain::Number(0.0)),
            ] {
                cell.set_if_there(draft, &value)?;
            }
            draft.warnings.push(
                "Talents are named for a species, and this animal keeps those of its old one."
                    .into(),
            );
            mount.rename_object(draft, &format!("{class}_{}", mount.object_name().1))
        })
    }

    /// The class and the number that the engine knows the actor by.
    fn object_name(&self) -> (String, u32) {
        let name = self.record.text("ObjectFName").unwrap_or_default();
        name.rsplit_once('_')
            .and_then(|(class, number)| Some((class.into(), number.parse().ok()?)))
            .unwrap_or((name.clone(), 0))
    }

    fn rename_object(&self, draft: &mut Draft, name: &str) -> Result<()> {
        let path = self.record.text("ActorPathName").unwrap_or_default();
        let level = path.rsplit_once('.').map_or("", |(level, _)| level);
        self.cell("ActorPathName")
            .set_if_there(draft, &format!("{level}.{name}").into())?;
        self.cell("ObjectFName").set_if_there(draft, &name.into())
    }

    fn gene(&self, gene: &str) -> Cell {
        let generated = self.cell("bHasGeneratedGenetics");
        self.listed("Genetics", ["GeneticValueName", "Value"], gene)
            .also(move |draft, _| generated.set_if_there(draft, &true.into()))
    }

    /// Appends a copy whose ids nothing else in the file has.
    fn clone_into(&self, list: &Place, draft: &mut Draft) -> Result<()> {
        let records: Vec<Self> = list
            .iter()
            .filter_map(|entry| {
                Some(Self {
                    record: entry
                        .at("RecorderBlob/BinaryData")
                        .or(entry.at("BinaryData"))?,
                    entry,
                })
            })
            .collect();
        let ids = records.iter().flat_map(|other| {
            [
                other.record.number("IcarusActorGUID"),
                other
                    .entry
                    .text("MountIconName")
                    .and_then(|id| id.parse().ok()),
            ]
        });
        let id = unused(ids.flatten().map(|id| id as u32).collect());
        let number = unused(records.iter().map(|other| other.object_name().1).collect());
        draft.insert_node(list, list.len(), self.entry.node().clone())?;
        let copy = Self::of(
            draft
                .tree
                .resolve(&join(&list.path(), &list.len().to_string()))?,
        )
        .ok_or_else(|| error!(NotFound, "the copy is no mount"))?;
        copy.cell("IcarusActorGUID")
            .set(draft, &f64::from(id).into())?;
        Cell::at(&copy.entry, "MountIconName").set_if_there(draft, &id.to_string().into())?;
        copy.rename_object(draft, &format!("{}_{number}", self.object_name().0))
    }
}

/// A positive 32-bit number that is not among `used`: the one after the greatest, if that fits.
fn unused(used: Vec<u32>) -> u32 {
    let greatest = used
        .iter()
        .copied()
        .filter(|&number| number < i32::MAX as u32)
        .max()
        .unwrap_or(0);
    (1..=greatest + 1)
        .rfind(|number| !used.contains(number))
        .unwrap_or(greatest + 1)
}

pub fn list(root: &Place) -> Option<Place> {
    root.at("SavedMounts")
        .or_else(|| root.at(&format!("{WORLD}/StateRecorderBlobs")))
}

fn mounts(root: &Place) -> Option<Vec<Mount>> {
    Some(list(root)?.iter().filter_map(Mount::of).collect())
}

fn gene_column(id: &str, gene: &str) -> Column {
    Column::number(id, gene).usual(0.0, 10.0)
}

fn rank_column(id: &str) -> Column {
    Column::number(id, "Rank").usual(1.0, 4.0)
}

fn mount_table() -> TableOf<Place, Mount> {
    let mut table = TableOf::new("mounts", "Mounts", mounts);
    table.path(|mount| mount.entry.path());
    table.column(Column::text("name", "Name"), |mount| {
        mount
            .cell("MountName")
            .mirrored(Cell::at(&mount.entry, "MountName"))
    });
    table.column(
        Column::choice(
            "species",
            "Species",
            species().map(|[kind, setup, _]| (setup, kind)),
        ),
        Mount::species_cell,
    );
    table.column(Column::number("level", "Level"), |mount| {
        mount.progress()[0].clone()
    });
    table.detail(
        Column::number("experience", "Experience").usual(0.0, i32::MAX.into()),
        |mount| mount.progress()[1].clone(),
    );
    table.column(
        Column::choice("sex", "Sex", [(1.0, "female"), (2.0, "male")]),
        |mount| mount.cell("Sex"),
    );
    table.column(
        Column::members("lineage", "Lineage", "", LINEAGES),
        |mount| mount.cell("Lineage"),
    );
    table.detail(
        Column::number("coat", "Coat")
            .usual(0.0, 7.0)
            .note("Many species have only coat 0."),
        |mount| {
            if mount.species() == "Mount_Horse" {
                mount.variable("CosmeticSkinIndex")
            } else {
                mount.cell("Variation")
            }
        },
    );
    for gene in GENES {
        table.detail(
            gene_column(&gene.to_ascii_lowercase(), gene),
            move |mount| mount.gene(gene),
        );
    }
    for (id, order, members) in ORDERS {
        let column = Column::members(
            id,
            order,
            &format!("EMount{order}BehaviourState::"),
            members,
        );
        table.detail(column, move |mount| {
            mount.cell(&format!("{order}BehaviourState"))
        });
    }
    for (id, label, path) in VITALS {
        table.detail(Column::number(id, label), move |mount| mount.cell(path));
    }
    table.detail(Column::text("owner", "Owner"), |mount| {
        mount.cell("OwnerName")
    });
    table.detail(Column::text("owner-id", "Owner's Steam id"), |mount| {
        mount.cell("OwnerCharacterID/PlayerID")
    });
    table.detail(Column::number("owner-slot", "Owner's slot"), |mount| {
        mount.cell("OwnerCharacterID/ChrSlot")
    });
    table.detail(Column::number("id", "Id"), |mount| {
        mount.cell("IcarusActorGUID").read_only()
    });
    table.aliases(|mount| {
        GENES
            .map(|gene| {
                (
                    gene_column(&format!("genetics/{gene}"), gene),
                    mount.gene(gene),
                )
            })
            .into()
    });
    table.aliases(|mount| {
        let rank = |talent: Place| {
            let name = talent.text("TalentRowName").unwrap_or_default();
            (
                rank_column(&format!("talents/{name}")),
                Cell::at(&talent, "TalentRank"),
            )
        };
        mount.record.each("Talents").map(rank).collect()
    });
    table.row_action(Action::new("clone", "Clone"), |mount, _, draft| {
        let (list, _) = mount
            .entry
            .parent()
            .ok_or_else(|| error!(NotFound, "the mount is in no list"))?;
        mount.clone_into(list, draft)
    });
    table.row_action(Action::new("remove", "Remove"), |mount, _, draft| {
        draft.remove(&mount.entry.path())
    });
    table
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("mounts", "Mounts");
    section.table(mount_table());
    section.notes(|root| {
        let sexless = mounts(root)
            .into_iter()
            .flatten()
            .filter(|mount| mount.record.number("Sex") == Some(0.0));
        sexless
            .map(|mount| {
                format!(
                    "The sex of {} is 0, which is invalid. Choose female or male.",
                    mount.cell("MountName").value
                )
            })
            .collect()
    });
    let mut talents = TableOf::of_places("talents", "Talents", |root: &Place| {
        Some(
            mounts(root)?
                .iter()
                .flat_map(|mount| mount.record.each("Talents"))
                .collect(),
        )
    });
    talents.column(Column::text("mount", "Mount"), |talent| {
        Cell::of(talent.owner().and_then(|record| record.at("MountName"))).read_only()
    });
    talents.column(Column::text("talent", "Talent"), |talent| {
        Cell::at(talent, "TalentRowName")
    });
    talents.column(rank_column("rank"), |talent| Cell::at(talent, "TalentRank"));
    section.table(talents);
}
