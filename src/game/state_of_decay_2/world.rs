//! The maps that a community has been on.

use super::properties::places;
use crate::tree::Place;

pub const MAPS: &str = "MapSaveCollection/MapSaves/*";

/// The map that the community lives on.
pub fn home(root: &Place) -> Option<Place> {
    let id = root.text("CommunitySave/HomeMap/MapInstanceId");
    let maps = places(root, MAPS);
    let home = maps.iter().find(|map| map.text("MapInstanceId") == id);
    home.or(maps.first()).cloned()
}

/// The places at a pattern below the home map.
pub fn at_home(root: &Place, pattern: &str) -> Vec<Place> {
    match home(root) {
        Some(map) => places(&map, pattern),
        None => Vec::new(),
    }
}

pub fn on_any_map(root: &Place, pattern: &str) -> Vec<Place> {
    places(root, &format!("{MAPS}/{pattern}"))
}

/// The x and y of a vector, in centimetres.
pub fn ground(vector: &Place) -> Option<[f64; 2]> {
    Some([vector.number("x")?, vector.number("y")?])
}
