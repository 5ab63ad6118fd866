//! A survivor's traits: the list `Traits`, which includes their injuries and what describes them.
//!
//! Each trait's row holds a copy of its buffs, so the buffs change whenever the trait does.

use super::facts::{self, Buff, is_built_in, trait_name};
use super::{holder::Holder, names::full_name, people, skills};
use crate::game::prelude::*;

const LIST: List = List::of_structs("Traits", "SurvivorTraitSave");
const ID: &str = "TraitResourceID";
pub const BUFFS: List = List::of_structs("CharacterBuffRecords", "TraitCharacterBuffSave");
/// What the game stores for a buff that has its usual strength.
const NO_OVERRIDE: f64 = f32::MAX as f64;

pub fn id(row: &Place) -> String {
    kit::text(row, ID)
}

pub fn find(survivor: &Place, id: &str) -> Option<Place> {
    kit::named(survivor, LIST.name, ID, id)
}

pub fn push(draft: &mut Draft, survivor: &Place, id: &str, buffs: &[Buff]) -> Result<()> {
    let row = Fields::new().name(ID, id).list(BUFFS, buff_records(buffs));
    LIST.push(draft, survivor, row).map(drop)
}

pub fn buff_records(buffs: &[Buff]) -> Vec<New> {
    let record = |buff: &Buff| {
        let stat = format!("ECharacterStatType::{}", buff.stat);
        Fields::new()
            .name("BuffResourceID", &buff.id)
            .property("StatType", "ByteProperty(ECharacterStatType)", stat)
            .float("BuffDeltaOverride", NO_OVERRIDE)
    };
    buffs.iter().map(record).map(New::from).collect()
}

pub fn stored_buffs(row: &Place) -> Vec<Buff> {
    let buff = |record: Place| Buff {
        id: kit::text(&record, "BuffResourceID"),
        stat: kit::member(&record, "StatType"),
    };
    BUFFS.elements(row).map(buff).collect()
}

/// A trait's buffs depend on it alone, so anyone alive who has it shows those that the table lacks.
fn buffs_of(root: &Place, id: &str) -> Option<Vec<Buff>> {
    facts::listed_buffs(id).or_else(|| {
        let everyone = people::everyone(root).into_iter();
        let mut living = everyone.filter(|survivor| !survivor.is_true("bIsDead"));
        let row = living.find_map(|survivor| find(&survivor, id))?;
        Some(stored_buffs(&row))
    })
}

/// Traits that repeat what some of a survivor's properties say.
pub struct Descriptor {
    pub label: &'static str,
    prefix: &'static str,
    properties: &'static [&'static str],
}

pub static AGE: Descriptor = Descriptor {
    label: "age",
    prefix: "Descriptor_Age_",
    properties: &["AgeRange"],
};
pub static PRONOUN: Descriptor = Descriptor {
    label: "pronoun",
    prefix: "Descriptor_Pronoun_",
    properties: &["Pronoun"],
};
pub static OUTLOOK: Descriptor = Descriptor {
    label: "outlook",
    prefix: "Descriptor_Philosophy_",
    properties: &["Philosophy1", "Philosophy2"],
};

impl Descriptor {
    /// The traits that the properties ask for.
    pub fn wanted(&self, survivor: &Place) -> Vec<String> {
        let mut wanted = Vec::new();
        for property in self.properties {
            let member = kit::member(survivor, property).replace("MiddleAged", "MiddleAge");
            if !facts::is_none(&member) {
                wanted.push(format!("{}{member}", self.prefix));
            }
        }
        wanted.dedup();
        wanted
    }

    pub fn rows(&self, survivor: &Place) -> Vec<Place> {
        let is_its = |row: &Place| id(row).starts_with(self.prefix);
        LIST.elements(survivor).filter(is_its).collect()
    }

    /// The cell of one of its properties, which the traits follow.
    pub fn cell(&'static self, survivor: &Place, index: usize) -> Cell {
        let survivor = survivor.clone();
        Cell::at(&survivor, self.properties[index]).also(move |draft, _| {
            let survivor = kit::current(draft, &survivor)?;
            let (wanted, rows) = (self.wanted(&survivor), self.rows(&survivor));
            for (row, id) in rows.iter().zip(&wanted) {
                kit::set(draft, row, ID, id.as_str())?;
            }
            for id in wanted.iter().skip(rows.len()) {
                push(draft, &survivor, id, &[])?;
            }
            kit::remove_all(draft, rows.into_iter().skip(wanted.len()).collect())
        })
    }
}

/// The buffs of a trait that the survivor may be given.
fn admit(draft: &mut Draft, survivor: &Place, id: &str) -> Result<Vec<Buff>> {
    let name = trait_name(id);
    if facts::is_none(id) {
        bail!(InvalidValue, "a trait needs a name");
    }
    if find(survivor, id).is_some() {
        bail!(InvalidValue, "{} already has {name}", full_name(survivor));
    }
    if is_built_in(id) {
        let source = "a survivor's age, pronoun or outlook";
        bail!(InvalidValue, "{name} follows from {source}; set that");
    }
    if facts::is_injury(id) {
        let why = "whose strength only play decides";
        bail!(Unsupported, "{name} is spelt as an injury, {why}");
    }
    let buffs = buffs_of(&kit::root_of(survivor), id);
    if buffs.is_none() {
        let warning = format!("The effects of {name} are not known, so it was given none.");
        draft.warn(warning);
    }
    Ok(buffs.unwrap_or_default())
}

fn add(survivor: &Place, id: &str, draft: &mut Draft) -> Result<()> {
    let buffs = admit(draft, survivor, id)?;
    push(draft, survivor, id, &buffs)?;
    report!(draft, "{} gained {}", full_name(survivor), trait_name(id));
    skills::grant(draft, survivor, id)
}

fn change(draft: &mut Draft, row: &Place, new: &str) -> Result<()> {
    let (survivor, old) = (people::owner_of(row)?, id(row));
    if is_built_in(&old) {
        let old = trait_name(&old);
        bail!(
            InvalidValue,
            "every survivor needs {old}; add a trait instead"
        );
    }
    let buffs = admit(draft, survivor, new)?;
    skills::outlast(draft, survivor, &old)?;
    kit::set(draft, row, ID, new)?;
    BUFFS.replace(draft, row, buff_records(&buffs))?;
    skills::grant(draft, survivor, new)
}

fn remove(row: &Place, draft: &mut Draft) -> Result<()> {
    let (survivor, id) = (people::owner_of(row)?, id(row));
    skills::outlast(draft, survivor, &id)?;
    report!(draft, "{} lost {}", full_name(survivor), trait_name(&id));
    kit::remove(draft, row)
}

/// Gives a survivor who was dead the buffs and the skills of their traits again.
pub fn restore(draft: &mut Draft, survivor: &Place) -> Result<()> {
    let root = kit::root(draft);
    for row in LIST.elements(&kit::current(draft, survivor)?) {
        if stored_buffs(&row).is_empty()
            && let Some(buffs) = buffs_of(&root, &id(&row)).filter(|buffs| !buffs.is_empty())
        {
            BUFFS.replace(draft, &row, buff_records(&buffs))?;
        }
        skills::grant(draft, survivor, &id(&row))?;
    }
    Ok(())
}

fn trait_cell(row: &Place) -> Option<Cell> {
    let (cell, row) = (Cell::of(row.at(ID)?), row.clone());
    let cell = cell.named(trait_name(&id(&row)));
    Some(cell.changing(move |draft, new| change(draft, &row, &new.to_string())))
}

/// The columns and row actions, which one survivor's table and everyone's share.
pub fn describe_rows<Owner: 'static>(table: &mut TableOf<Owner, Place>) {
    table.title(|row| trait_name(&id(row)));
    let column = Column::text("trait", "Trait").catalogue("traits");
    table.column(column, trait_cell);
    let effects = Column::text("effects", "Effects");
    table.column(effects, |row| facts::effects(&stored_buffs(row)));
    table.row_action_if(
        Action::new("remove", "Remove"),
        |row| !is_built_in(&id(row)),
        |row, _, draft| remove(row, draft),
    );
}

/// The table in one survivor's details.
pub fn table() -> TableOf<Holder, Place> {
    let mut table = TableOf::of_places("traits", "Traits", |owner: &Holder| {
        let mut rows = owner.place.all("Traits/*");
        rows.retain(|row| !facts::is_hidden(&id(row)));
        rows
    });
    table.key(id);
    describe_rows(&mut table);
    let action = Action::new("add", "Add a trait").picks("Trait", "traits");
    table.action(action, |owner, id, draft| add(&owner.place, id, draft));
    table
}
