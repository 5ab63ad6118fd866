//! The lists in which a save keeps its survivors. Each holds the same struct, `SurvivorSave`.

use super::holder::{Holder, Kind};
use super::library::Library;
use crate::game::prelude::*;

pub const MEMBERS: &str = "CommunitySave/Enclave/SurvivorSaves/*";
pub const DEAD: &str = "CommunitySave/Enclave/DeadSurvivors/*/Survivor";
pub const DEPARTED: &str = "CommunitySave/Enclave/DepartedSurvivors/*/Survivor";
pub const LEGACY: &str = "LegacySave/LegacySurvivors/*";
const STRANGERS: &str =
    "MapSaveCollection/MapSaves/*/EnclaveCollection/EnclaveSaves/*/SurvivorSaves/*";

pub const STANDING: &str = "StandingLevel";

/// The living members of a community, or those in the legacy pool.
pub fn playable(root: &Place) -> Vec<Place> {
    [root.all(MEMBERS), root.all(LEGACY)].concat()
}

pub fn playable_with_items(root: &Place) -> Vec<Holder> {
    match Library::of_playable(root) {
        Some(library) => Holder::each(playable(root), &library, Kind::Survivor),
        None => Vec::new(),
    }
}

/// The player's own, whether they are still there or not.
pub fn own(root: &Place) -> Vec<Place> {
    [playable(root), root.all(DEAD), root.all(DEPARTED)].concat()
}

pub fn everyone(root: &Place) -> Vec<Place> {
    [own(root), root.all(STRANGERS)].concat()
}

pub fn with_id(root: &Place, id: f64) -> Option<Place> {
    let has_id = |survivor: &Place| survivor.number("ID") == Some(id);
    everyone(root).into_iter().find(has_id)
}

/// A community's living leaders, of whom there should be one at most.
pub fn leaders(root: &Place) -> Vec<Place> {
    root.all(&format!("{MEMBERS}[{STANDING}=Leader]"))
}

/// The survivor whose skill or trait `row` is.
pub fn owner_of(row: &Place) -> Result<&Place> {
    let nobody = || error!(NotFound, "this row belongs to no survivor");
    row.owner().ok_or_else(nobody)
}
