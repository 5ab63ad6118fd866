//! Tamed animals, at the station or out in a prospect.

use super::{WORLD, levels::Curve};
use crate::{
    bytes::{Result, bail, error},
    game::{Cell, Column, Sheet, cell::expect_number},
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
        let experience = experience.then(move |draft, points| {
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
        self.cell("AISetupRowName").then(move |draft, setup| {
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

    fn cells(&self) -> Vec<Cell> {
        let name = self
            .cell("MountName")
            .mirrored(Cell::at(&self.entry, "MountName"));
        let coat = if self.species() == "Mount_Horse" {
            self.variable("CosmeticSkinIndex")
        } else {
            self.cell("Variation")
        };
        let mut cells = vec![name, self.species_cell()];
        cells.extend(self.progress());
        cells.extend([self.cell("Sex"), self.cell("Lineage"), coat]);
        let generated = self.cell("bHasGeneratedGenetics");
        cells.extend(GENES.map(|gene| {
            let generated = generated.clone();
            self.listed("Genetics", ["GeneticValueName", "Value"], gene)
                .then(move |draft, _| generated.set_if_there(draft, &true.into()))
        }));
        cells.extend(ORDERS.map(|(_, order, _)| self.cell(&format!("{order}BehaviourState"))));
        cells.extend(VITALS.map(|(.., path)| self.cell(path)));
        cells.extend(
            [
                "OwnerName",
                "OwnerCharacterID/PlayerID",
                "OwnerCharacterID/ChrSlot",
            ]
            .map(|path| self.cell(path)),
        );
        cells.push(self.cell("IcarusActorGUID").read_only());
        cells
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

fn columns() -> Vec<Column> {
    let mut columns = vec![
        Column::text("name", "Name"),
        Column::choice(
            "species",
            "Species",
            species().map(|[kind, setup, _]| (setup, kind)),
        ),
        Column::number("level", "Level"),
        Column::number("experience", "Experience").usual(0.0, i32::MAX.into()),
        Column::choice("sex", "Sex", [(1.0, "female"), (2.0, "male")]),
        Column::members("lineage", "Lineage", "", LINEAGES),
        Column::number("coat", "Coat")
            .usual(0.0, 7.0)
            .note("Many species have only coat 0."),
    ];
    columns.extend(
        GENES.map(|gene| Column::number(&gene.to_ascii_lowercase(), gene).usual(0.0, 10.0)),
    );
    columns.extend(ORDERS.map(|(id, order, members)| {
        Column::members(
            id,
            order,
            &format!("EMount{order}BehaviourState::"),
            members,
        )
    }));
    columns.extend(VITALS.map(|(id, label, _)| Column::number(id, label)));
    columns.extend([
        Column::text("owner", "Owner"),
        Column::text("owner-id", "Owner's Steam id"),
        Column::number("owner-slot", "Owner's slot"),
    ]);
    columns.push(Column::number("id", "Id"));
    columns
}

pub fn describe(root: &Place, sheet: &mut Sheet) {
    let Some(list) = root
        .at("SavedMounts")
        .or_else(|| root.at(&format!("{WORLD}/StateRecorderBlobs")))
    else {
        return;
    };
    let mounts: Vec<Mount> = list.iter().filter_map(Mount::of).collect();
    let genes_at = columns()
        .iter()
        .position(|column| column.label == GENES[0])
        .unwrap_or_default();
    let mut rows = mounts
        .clone()
        .into_iter()
        .enumerate()
        .map(move |(index, mount)| {
            let mut cells = mount.cells();
            for (cell, gene) in cells[genes_at..].iter_mut().zip(GENES) {
                cell.alias = Some(format!("@mounts/{index}/genetics/{gene}"));
            }
            cells
        });
    sheet.table(
        "mounts",
        "Mounts",
        columns(),
        mounts.iter().map(|mount| mount.entry.clone()),
        move |_| rows.next().unwrap_or_default(),
    );
    let (to_clone, to_remove) = (mounts.clone(), mounts.clone());
    sheet.row_action("clone", "Clone", move |draft, row| {
        to_clone[row].clone_into(&list, draft)
    });
    sheet.row_action("remove", "Remove", move |draft, row| {
        draft.remove(&to_remove[row].entry.path())
    });

    for mount in mounts
        .iter()
        .filter(|mount| mount.record.number("Sex") == Some(0.0))
    {
        sheet.note(format!(
            "The sex of {} is 0, which is invalid. Choose female or male.",
            mount.cell("MountName").value
        ));
    }
    let (owners, talents): (Vec<usize>, Vec<Place>) = mounts
        .iter()
        .enumerate()
        .flat_map(|(index, mount)| {
            mount
                .record
                .each("Talents")
                .map(move |talent| (index, talent))
        })
        .unzip();
    let columns = vec![
        Column::text("mount", "Mount"),
        Column::text("talent", "Talent"),
        Column::number("rank", "Rank").usual(1.0, 4.0),
    ];
    let mut owners = owners.into_iter();
    sheet.table(
        "talents",
        "Talents",
        columns,
        talents.into_iter(),
        move |talent| {
            let (index, name) = (
                owners.next().unwrap_or_default(),
                Cell::at(talent, "TalentRowName"),
            );
            let rank = Cell {
                alias: Some(format!("@mounts/{index}/talents/{}", name.value)),
                ..Cell::at(talent, "TalentRank")
            };
            vec![mounts[index].cell("MountName").read_only(), name, rank]
        },
    );
}
