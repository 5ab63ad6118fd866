//! Where a save keeps its survivors.

use super::{
    bags::{Bag, Kind},
    library::Library,
    properties::{member, places},
};
use crate::tree::Place;

pub const MEMBERS: &str = "CommunitySave/Enclave/SurvivorSaves/*";
pub const DEAD: &str = "CommunitySave/Enclave/DeadSurvivors/*/Survivor";
pub const DEPARTED: &str = "CommunitySave/Enclave/DepartedSurvivors/*/Survivor";
pub const LEGACY: &str = "LegacySave/LegacySurvivors/*";
pub const STRANGERS: &str =
    "MapSaveCollection/MapSaves/*/EnclaveCollection/EnclaveSaves/*/SurvivorSaves/*";

pub const LEADER: &str = "ECharacterStanding::Leader";
pub const HERO: &str = "ECharacterStanding::Hero";

/// A survivor, with the library that has their items.
#[derive(Clone)]
pub struct Survivor {
    pub place: Place,
    pub library: Library,
}

impl Survivor {
    pub fn bag(&self) -> Bag {
        Bag {
            owner: self.place.clone(),
            library: self.library.clone(),
            kind: Kind::Carried,
        }
    }
}

/// The living members of a community, or those in the legacy pool.
pub fn playable(root: &Place) -> Vec<Place> {
    [places(root, MEMBERS), places(root, LEGACY)].concat()
}

pub fn playable_with_items(root: &Place) -> Vec<Survivor> {
    let Some(library) = library_of_playable(root) else {
        return Vec::new();
    };
    let survivor = |place| Survivor {
        place,
        library: library.clone(),
    };
    playable(root).into_iter().map(survivor).collect()
}

pub fn library_of_playable(root: &Place) -> Option<Library> {
    match root.at("CommunitySave") {
        Some(community) => Some(Library::of(&community)),
        None => Some(Library::of_legacy(&root.at("LegacySave")?)),
    }
}

/// The player's own, whether they are still there or not.
pub fn own(root: &Place) -> Vec<Place> {
    [playable(root), places(root, DEAD), places(root, DEPARTED)].concat()
}

pub fn everyone(root: &Place) -> Vec<Place> {
    [own(root), places(root, STRANGERS)].concat()
}

pub fn with_id(root: &Place, id: f64) -> Option<Place> {
    everyone(root)
        .into_iter()
        .find(|survivor| survivor.number("ID") == Some(id))
}

pub fn is_leader(survivor: &Place) -> bool {
    member(survivor, "StandingLevel") == "Leader"
}

/// A community's living leaders, of whom there should be one at most.
pub fn leaders(root: &Place) -> Vec<Place> {
    places(root, MEMBERS)
        .into_iter()
        .filter(is_leader)
        .collect()
}
