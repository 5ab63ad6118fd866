//! The maps that a community has been on. Each is an element of `MapSaves`, with its own vehicles,
//! enclaves, plague hearts and sites.

use crate::game::prelude::*;

pub const MAPS: &str = "MapSaveCollection/MapSaves/*";

/// The map that the community lives on.
pub fn home(root: &Place) -> Option<Place> {
    let id = root.text("CommunitySave/HomeMap/MapInstanceId");
    let maps = root.all(MAPS);
    let home = maps.iter().find(|map| map.text("MapInstanceId") == id);
    home.or(maps.first()).cloned()
}

/// The places at a path below the home map.
pub fn at_home(root: &Place, path: &str) -> Vec<Place> {
    home(root).map(|map| map.all(path)).unwrap_or_default()
}

pub fn on_any_map(root: &Place, path: &str) -> Vec<Place> {
    root.all(&format!("{MAPS}/{path}"))
}
