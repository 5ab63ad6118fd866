//! A survivor's traits, which include their injuries and what describes them.
//!
//! Each trait's row holds a copy of its buffs, so the buffs change whenever the trait does.

use super::{
    facts::{
        Buff, NONE, buff_list, buff_records, buffs_of, effects, find_trait, is_ailment,
        is_built_in, is_hidden, is_injury, stored_buffs, trait_id, trait_list, trait_name,
        trait_record,
    },
    names::full_name,
    properties::{self, current, member, root_of},
    skills::{self, survivor_of},
};
use crate::{
    bytes::{Result, bail, counted},
    game::{Action, Cell, Column, TableOf},
    tree::{Draft, Place},
};

/// A counter that is 0 in a healthy survivor.
pub struct Ailment {
    pub id: &'static str,
    pub label: &'static str,
    pub counter: &'static str,
}

const fn ailment(id: &'static str, label: &'static str, counter: &'static str) -> Ailment {
    Ailment { id, label, counter }
}

pub static AILMENTS: [Ailment; 7] = [
    ailment("fatigue", "Fatigue", "FatigueCounter"),
    ailment("sickness", "Sickness", "SicknessCounter"),
    ailment("plague", "Plague", "PlagueTimer"),
    ailment("trauma", "Trauma", "TraumaCounter"),
    ailment("injury", "Injury", "InjuryRecoveryCounter"),
    ailment(
        "painkillers",
        "Painkiller addiction",
        "PainkillerAddictionCounter",
    ),
    ailment(
        "stimulants",
        "Stimulant addiction",
        "StimulantAddictionCounter",
    ),
];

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
            let member = member(survivor, property).replace("MiddleAged", "MiddleAge");
            if !member.is_empty() && member != NONE {
                wanted.push(format!("{}{member}", self.prefix));
            }
        }
        wanted.dedup();
        wanted
    }

    pub fn rows(&self, survivor: &Place) -> Vec<Place> {
        survivor
            .each("Traits")
            .filter(|row| trait_id(row).starts_with(self.prefix))
            .collect()
    }

    /// Makes the traits say what the properties now do.
    pub fn follow(&self, draft: &mut Draft, survivor: &Place) -> Result<()> {
        let survivor = current(draft, survivor)?;
        let (wanted, rows) = (self.wanted(&survivor), self.rows(&survivor));
        for (row, id) in rows.iter().zip(&wanted) {
            properties::set(draft, row, "TraitResourceID", id.as_str())?;
        }
        for row in rows.iter().skip(wanted.len()).rev() {
            draft.remove(&row.path())?;
        }
        for id in wanted.iter().skip(rows.len()) {
            trait_list().push(draft, &survivor, &trait_record(id, &[]))?;
        }
        Ok(())
    }
}

/// The buffs of a trait that the survivor may be given.
fn admit(draft: &mut Draft, survivor: &Place, id: &str) -> Result<Vec<Buff>> {
    let name = trait_name(id);
    if id.is_empty() || id.eq_ignore_ascii_case(NONE) {
        bail!(InvalidValue, "a trait needs a name");
    }
    if find_trait(survivor, id).is_some() {
        bail!(InvalidValue, "{} already has {name}", full_name(survivor));
    }
    if is_built_in(id) {
        bail!(
            InvalidValue,
            "{name} follows from a survivor's age, pronoun or outlook; set that"
        );
    }
    if is_injury(id) {
        bail!(
            Unsupported,
            "{name} is spelt as an injury, whose strength only play decides"
        );
    }
    let buffs = buffs_of(&root_of(survivor), id);
    if buffs.is_none() {
        draft.warnings.push(format!(
            "The effects of {name} are not known, so it was given none."
        ));
    }
    Ok(buffs.unwrap_or_default())
}

fn add(survivor: &Place, id: &str, draft: &mut Draft) -> Result<()> {
    let buffs = admit(draft, survivor, id)?;
    trait_list().push(draft, survivor, &trait_record(id, &buffs))?;
    draft
        .reports
        .push(format!("{} gained {}", full_name(survivor), trait_name(id)));
    skills::grant(draft, survivor, id)
}

fn change(draft: &mut Draft, row: &Place, id: &str) -> Result<()> {
    let (survivor, old) = (survivor_of(row)?, trait_id(row));
    if id == old {
        return Ok(());
    }
    if is_built_in(&old) {
        bail!(
            InvalidValue,
            "every survivor needs {}; add a trait instead",
            trait_name(&old)
        );
    }
    let buffs = admit(draft, &survivor, id)?;
    skills::outlast(draft, &survivor, &old)?;
    properties::set(draft, row, "TraitResourceID", id)?;
    buff_list().replace(draft, row, &buff_records(&buffs))?;
    skills::grant(draft, &survivor, id)
}

fn remove(row: &Place, draft: &mut Draft) -> Result<()> {
    let (survivor, id) = (survivor_of(row)?, trait_id(row));
    skills::outlast(draft, &survivor, &id)?;
    draft
        .reports
        .push(format!("{} lost {}", full_name(&survivor), trait_name(&id)));
    draft.remove(&row.path())
}

/// Gives a survivor who was dead the buffs and the skills of their traits again.
pub fn restore(draft: &mut Draft, survivor: &Place) -> Result<()> {
    let root = draft.tree.root().clone();
    for row in current(draft, survivor)?.each("Traits") {
        let id = trait_id(&row);
        if stored_buffs(&row).is_empty()
            && let Some(buffs) = buffs_of(&root, &id).filter(|buffs| !buffs.is_empty())
        {
            buff_list().replace(draft, &row, &buff_records(&buffs))?;
        }
        skills::grant(draft, survivor, &id)?;
    }
    Ok(())
}

fn ailments(survivor: &Place) -> Vec<Place> {
    let is_curable = |row: &Place| {
        let id = trait_id(row);
        is_ailment(&id) && skills::granted_by(survivor, &id).is_empty()
    };
    survivor.each("Traits").filter(is_curable).collect()
}

/// What is wrong with a survivor, in a word or two.
pub fn condition(survivor: &Place) -> Vec<&'static str> {
    let ids: Vec<_> = ailments(survivor).iter().map(trait_id).collect();
    let has = |counter| survivor.number(counter).is_some_and(|amount| amount > 0.0);
    let has_trait = |wanted: &str| ids.iter().any(|id| id == wanted);
    let mut words = Vec::new();
    if has("PlagueTimer") || has_trait("BloodPlague") {
        words.push("Blood plague");
    } else if has("SicknessCounter") || has_trait("Sickness") {
        words.push("Sick");
    }
    if has("TraumaCounter") || has("InjuryRecoveryCounter") || ids.iter().any(|id| is_injury(id)) {
        words.push("Injured");
    }
    if has("FatigueCounter") {
        words.push("Tired");
    }
    if has("PainkillerAddictionCounter") || has("StimulantAddictionCounter") {
        words.push("Addicted");
    }
    words
}

pub fn cure(draft: &mut Draft, survivor: &Place) -> Result<()> {
    for ailment in &AILMENTS {
        properties::set(draft, survivor, ailment.counter, 0.0)?;
    }
    for row in ailments(survivor).iter().rev() {
        draft.remove(&row.path())?;
    }
    Ok(())
}

pub fn cure_all(draft: &mut Draft, survivors: &[Place]) -> Result<()> {
    let ill = survivors
        .iter()
        .filter(|survivor| !condition(survivor).is_empty());
    draft.reports.push(format!(
        "Cured {} of {}",
        ill.count(),
        counted(survivors.len(), "survivor")
    ));
    for survivor in survivors {
        cure(draft, survivor)?;
    }
    Ok(())
}

fn trait_cell(row: &Place) -> Cell {
    let (cell, row) = (Cell::at(row, "TraitResourceID"), row.clone());
    if !cell.editable {
        return cell;
    }
    cell.named(trait_name(&trait_id(&row)))
        .setting(move |draft, value| change(draft, &row, &value.to_string()))
}

/// The columns and row actions, which one survivor's table and everyone's share.
pub fn describe_rows<Owner: 'static>(table: &mut TableOf<Owner, Place>) {
    table.title(|row| trait_name(&trait_id(row)));
    table.column(
        Column::text("trait", "Trait").catalogue("traits"),
        trait_cell,
    );
    table.column(Column::text("effects", "Effects"), |row| {
        Cell::fixed(effects(&stored_buffs(row)))
    });
    table.row_action_if(
        Action::new("remove", "Remove"),
        |row| !is_built_in(&trait_id(row)),
        |row, _, draft| remove(row, draft),
    );
}

/// The table in one survivor's details.
pub fn table<Owner: 'static>(place_of: fn(&Owner) -> &Place) -> TableOf<Owner, Place> {
    let mut table = TableOf::of_places("traits", "Traits", move |owner| {
        let rows = place_of(owner).each("Traits");
        Some(rows.filter(|row| !is_hidden(&trait_id(row))).collect())
    });
    table.key(trait_id);
    describe_rows(&mut table);
    table.action(
        Action::new("add", "Add a trait").picks("Trait", "traits"),
        move |owner, id, draft| add(place_of(owner), id, draft),
    );
    table
}
