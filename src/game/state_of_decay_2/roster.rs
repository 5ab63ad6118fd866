//! Survivors who leave a community, and those who come back to it.

use super::{
    bags::{Bag, Kind},
    equipment::POCKETS,
    item::Category,
    library::{Slots, position_in},
    missions,
    names::full_name,
    people::{self, HERO, MEMBERS, Survivor},
    properties::{self, List, current, document_of, places, root_of},
    skills, survivors, traits,
};
use crate::{
    bytes::{Result, bail, error},
    game::{Action, Cell, Column, TableOf, member_name},
    tree::{Draft, Place},
};

/// Ids that must be of someone in the community.
pub const CHOSEN: [&str; 2] = [
    "CommunitySave/LastPlayedSurvivorID",
    "CommunitySave/Enclave/SpokespersonID",
];
const NOT_ON_THE_WAY_OUT: [&str; 5] = [
    "bIsDead",
    "bIsDeparted",
    "bIsTaggedForDimiss",
    "bIsTaggedForDemotion",
    "bIsTaggedForSendingToLegacyPool",
];
/// What a survivor has before any skill or trait.
const BASE_VITALS: f64 = 100.0;

/// Adds a survivor to the community, or else to the legacy pool, and gives their place. Their
/// slots are left as they are.
pub fn admit(draft: &mut Draft, document: &str) -> Result<Place> {
    let root = draft.tree.root().clone();
    let survivor = match root.at("CommunitySave/Enclave") {
        Some(enclave) => {
            List::of_structs("SurvivorSaves", "SurvivorSave").push(draft, &enclave, document)?
        }
        None => {
            let pool = properties::ensure_struct(draft, &root, "LegacySave", "LegacySave")?;
            List::of_structs("LegacySurvivors", "SurvivorSave").push(draft, &pool, document)?
        }
    };
    for flag in NOT_ON_THE_WAY_OUT {
        properties::set(draft, &survivor, flag, false)?;
    }
    if people::is_leader(&survivor) && !people::leaders(&root).is_empty() {
        properties::set(draft, &survivor, "StandingLevel", HERO)?;
    }
    // It is the same for all the members of a real community.
    let members = places(&root, MEMBERS);
    if let Some(rate) = members
        .iter()
        .find_map(|member| member.number("PlagueRate"))
    {
        properties::set(draft, &survivor, "PlagueRate", rate)?;
    }
    current(draft, &survivor)
}

fn positions_below(place: &Place) -> Vec<usize> {
    Slots::below(place)
        .found
        .iter()
        .filter_map(position_in)
        .collect()
}

fn remove(survivor: &Survivor, draft: &mut Draft) -> Result<()> {
    let (root, name) = (root_of(&survivor.place), full_name(&survivor.place));
    let mut others = places(&root, MEMBERS);
    others.retain(|member| member.path() != survivor.place.path());
    if super::has_community(&root) && others.is_empty() {
        bail!(
            InvalidValue,
            "{name} is the last survivor, and a community needs one"
        );
    }
    if let Some(id) = survivor.place.number("ID") {
        if let Some(story) = missions::that_needs(&root, id) {
            bail!(
                InvalidValue,
                "{name} has a part in {story}; finish or abandon that first"
            );
        }
        let successor = others.iter().find_map(|member| member.number("ID"));
        for path in CHOSEN
            .into_iter()
            .filter(|path| root.number(path) == Some(id))
        {
            properties::set(draft, &root, path, successor.unwrap_or(-1.0))?;
        }
    }
    draft.remove(&survivor.place.path())?;
    let items = positions_below(&survivor.place);
    draft
        .reports
        .push(format!("Removed {name} and what they carried"));
    survivor.library.delete(draft, &items)
}

pub fn describe_removal(table: &mut TableOf<Place, Survivor>) {
    let action = Action::new("remove", "Remove").note("What they carry goes with them.");
    table.row_action(action, |survivor, _, draft| remove(survivor, draft));
}

/// Moves the survivor of a record of the dead or the departed among the members again.
fn readmit(record: &Place, draft: &mut Draft) -> Result<Place> {
    let survivor = record.at("Survivor");
    let survivor = survivor.ok_or_else(|| error!(NotFound, "this record has no survivor"))?;
    draft.remove(&record.path())?;
    draft
        .reports
        .push(format!("{} is back", full_name(&survivor)));
    admit(draft, &document_of(&survivor)?)
}

fn revive(record: &Place, draft: &mut Draft) -> Result<()> {
    let locker = Bag::locker(&root_of(record));
    let locker = locker.ok_or_else(|| error!(NotFound, "this save has no community"))?;
    let survivor = readmit(record, draft)?;
    traits::cure(draft, &survivor)?;
    skills::add_core(draft, &current(draft, &survivor)?)?;
    traits::restore(draft, &survivor)?;
    for vital in ["CurrentHealth", "CurrentStamina"] {
        if survivor.number(vital).unwrap_or_default() < BASE_VITALS {
            Cell::float(&survivor, vital).set(draft, &BASE_VITALS.into())?;
        }
    }
    let bag = Bag {
        owner: survivor,
        library: locker.library.clone(),
        kind: Kind::Carried,
    };
    bag.resize(draft, bag.slots().len().max(POCKETS))?;
    match record.at("DeadBodyInventory") {
        Some(body) => loot(draft, &locker, &positions_below(&body)),
        None => Ok(()),
    }
}

/// Puts in the locker what lay on a body that is no longer there.
fn loot(draft: &mut Draft, locker: &Bag, positions: &[usize]) -> Result<()> {
    let library = &locker.library;
    for stored in positions
        .iter()
        .filter_map(|&position| library.at(position))
    {
        if stored.category == Category::Resource {
            let warning = format!("{} was on the body, and is lost.", stored.name());
            draft.warnings.push(warning);
        } else {
            locker.put(draft, &library.copy_of(stored)?)?;
            draft
                .reports
                .push(format!("{} went to the locker", stored.name()));
        }
    }
    library.delete(draft, positions)
}

/// A table of records that each hold a survivor. A community that has lost nobody has none.
fn records(id: &str, label: &str, list: &'static str) -> TableOf<Place, Place> {
    let mut table = TableOf::of_places(id, label, move |root: &Place| {
        Some(root.at("CommunitySave/Enclave")?.at(list)?.iter().collect())
    });
    table.column(Column::text("name", "Name"), |record| {
        Cell::fixed(
            record
                .at("Survivor")
                .as_ref()
                .map(full_name)
                .unwrap_or_default(),
        )
    });
    table.column(Column::text("standing", "Standing"), |record| {
        Cell::fixed(member_name(&properties::text(
            record,
            "Survivor/StandingLevel",
        )))
    });
    table.column(Column::number("kills", "Zombies killed"), |record| {
        Cell::at(record, "Survivor/ZombiesKilled").read_only()
    });
    table
}

pub fn dead() -> TableOf<Place, Place> {
    let mut table = records("dead", "The dead", "DeadSurvivors");
    let action = Action::new("bring-back", "Bring back").guess(
        "The game keeps no skills of the dead, so they start again with those of their traits. \
         No real save shows anyone who came back.",
    );
    table.row_action(action, |record, _, draft| revive(record, draft));
    table
}

pub fn departed() -> TableOf<Place, Place> {
    let mut table = records("departed", "The departed", "DepartedSurvivors");
    table.column(Column::text("trade", "Fifth skill"), |record| {
        record
            .at("Survivor")
            .as_ref()
            .map(survivors::fifth_skill)
            .unwrap_or_default()
    });
    let action =
        Action::new("bring-back", "Bring back").guess("No real save shows anyone who came back.");
    table.row_action(action, |record, _, draft| readmit(record, draft).map(drop));
    table
}
