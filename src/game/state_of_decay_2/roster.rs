//! Survivors who leave a community, and those who come back to it. The dead and the departed are
//! each a list of records that hold a `Survivor`.

use super::holder::{Holder, Kind};
use super::people::{self, MEMBERS, STANDING};
use super::{equipment::POCKETS, item::RUCKSACK, library::positions_below, names::full_name};
use super::{health, missions, skills, sources, traits};
use crate::game::prelude::*;

/// Ids that must be of someone in the community.
pub const CHOSEN: [&str; 2] = [
    "CommunitySave/LastPlayedSurvivorID",
    "CommunitySave/Enclave/SpokespersonID",
];
/// The flags that say that a survivor is gone, or is about to go.
const LEAVING_FLAGS: [&str; 5] = [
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
pub fn admit(draft: &mut Draft, survivor: New) -> Result<Place> {
    let root = kit::root(draft);
    let (owner, list) = match root.at("CommunitySave/Enclave") {
        Some(enclave) => (enclave, "SurvivorSaves"),
        None => {
            let pool = kit::ensure_struct(draft, &root, "LegacySave", "LegacySave")?;
            (pool, "LegacySurvivors")
        }
    };
    let survivor = List::of_structs(list, "SurvivorSave").push(draft, &owner, survivor)?;
    for flag in LEAVING_FLAGS {
        kit::set(draft, &survivor, flag, false)?;
    }
    if kit::member(&survivor, STANDING) == "Leader" && !people::leaders(&root).is_empty() {
        kit::set(draft, &survivor, STANDING, "Hero")?;
    }
    // It is the same for all the members of a real community.
    if let Some(rate) = root.all(&format!("{MEMBERS}/PlagueRate")).first() {
        kit::set(draft, &survivor, "PlagueRate", rate)?;
    }
    kit::current(draft, &survivor)
}

pub fn remove(survivor: &Holder, draft: &mut Draft) -> Result<()> {
    let Holder { place, library, .. } = survivor;
    let (root, name) = (kit::root_of(place), full_name(place));
    let mut others = root.all(MEMBERS);
    others.retain(|member| member.path() != place.path());
    if super::has_community(&root) && others.is_empty() {
        let why = "a community needs one";
        bail!(InvalidValue, "{name} is the last survivor, and {why}");
    }
    sources::require(&root, &[sources::MISSIONS])?;
    if let Some(id) = place.number("ID") {
        if let Some(story) = missions::that_needs(&root, id) {
            let advice = "finish or abandon that first";
            bail!(InvalidValue, "{name} has a part in {story}; {advice}");
        }
        let successor = others.iter().find_map(|member| member.number("ID"));
        for path in CHOSEN.iter().filter(|path| root.number(path) == Some(id)) {
            kit::set(draft, &root, path, successor.unwrap_or(-1.0))?;
        }
    }
    kit::remove(draft, place)?;
    report!(draft, "Removed {name} and what they carried");
    library.delete(draft, &positions_below(place))
}

/// Moves the survivor of a record of the dead or the departed among the members again.
fn readmit(record: &Place, draft: &mut Draft) -> Result<Place> {
    let survivor = kit::require(record, "Survivor", "survivor in that record")?;
    kit::remove(draft, record)?;
    report!(draft, "{} is back", full_name(&survivor));
    admit(draft, (&survivor).into())
}

fn revive(record: &Place, draft: &mut Draft) -> Result<()> {
    let locker = Holder::locker(&kit::root_of(record))?;
    let survivor = readmit(record, draft)?;
    health::cure(&survivor, draft)?;
    skills::add_core(draft, &kit::current(draft, &survivor)?)?;
    traits::restore(draft, &survivor)?;
    for vital in ["CurrentHealth", "CurrentStamina"] {
        Cell::float(&survivor, vital).raise_to(draft, BASE_VITALS)?;
    }
    let survivor = Holder::new(survivor, &locker.library, Kind::Survivor);
    survivor.resize(draft, survivor.slots().len().max(POCKETS))?;
    match record.at("DeadBodyInventory") {
        Some(body) => loot(draft, &locker, &positions_below(&body)),
        None => Ok(()),
    }
}

/// Puts in the locker what lay on a body that is no longer there.
fn loot(draft: &mut Draft, locker: &Holder, positions: &[usize]) -> Result<()> {
    let library = &locker.library;
    for stored in positions.iter().filter_map(|&at| library.at(at)) {
        let name = stored.name();
        if stored.category == RUCKSACK {
            draft.warn(format!("{name} was on the body, and is lost."));
        } else {
            locker.put(draft, &library.copy_of(stored))?;
            report!(draft, "{name} went to the locker");
        }
    }
    library.delete(draft, positions)
}

pub fn name_in(record: &Place) -> String {
    let survivor = record.at("Survivor");
    survivor.as_ref().map(full_name).unwrap_or_default()
}

/// A community that has lost nobody has no such table.
fn records(id: &str, label: &str, list: &str) -> TableOf<Place, Place> {
    let mut table = TableOf::at(id, label, &format!("CommunitySave/Enclave/{list}"));
    table.column(Column::text("name", "Name"), name_in);
    let standing = Column::text("standing", "Standing");
    table.column(standing, |row| kit::member(row, "Survivor/StandingLevel"));
    let kills = Column::count("kills", "Zombies killed").read_only();
    table.column_at(kills, "Survivor/ZombiesKilled");
    table
}

pub fn describe(game: &mut Description) {
    let bring_back = |guess: &'static str| Action::new("bring-back", "Bring back").guess(guess);
    let mut dead = records("dead", "The dead", "DeadSurvivors");
    let action = bring_back(
        "The game keeps no skills of the dead, so they start again with those of their traits. \
         No real save shows anyone who came back.",
    );
    dead.row_action(action, |record, _, draft| revive(record, draft));
    let mut departed = records("departed", "The departed", "DepartedSurvivors");
    departed.column(Column::text("trade", "Fifth skill"), |record| {
        record.at("Survivor").as_ref().map(skills::fifth)
    });
    let action = bring_back("No real save shows anyone who came back.");
    departed.row_action(action, |record, _, draft| readmit(record, draft).map(drop));
    let mut section = game.section("survivors", "");
    section.table(dead);
    section.table(departed);
}
