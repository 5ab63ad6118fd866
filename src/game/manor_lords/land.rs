//! Lords, regions and what lies in them.
//!
//! Things refer to one another by position. A lord lists the centres of their regions. A building
//! does not name its region, so it is counted to the one whose centre is nearest.

use std::rc::Rc;

use super::name_or;
use crate::game::prelude::*;

pub const LORDS: &str = "savedLords";
pub const REGIONS: &str = "savedRegions";
pub const BUILDINGS: &str = "savedBuildings";
pub const HOLDINGS: &str = "commandedRegionLocations";
pub const POSITION: &str = "transf/Translation";
pub const NEAREST_CENTRE: &str = "A building counts to the region whose centre is nearest.";
/// How far apart, in centimetres, two positions may be and still mean one place.
const SAME_PLACE: f64 = 100.0;

type Point = [f64; 2];

pub fn point(place: &Place, path: &str) -> Option<Point> {
    let vector = place.at(path)?;
    Some([vector.number("x")?, vector.number("y")?])
}

pub fn on_map(place: &Place, path: &str) -> Option<[f32; 2]> {
    Some(point(place, path)?.map(|axis| axis as f32))
}

fn distance([x, y]: Point, [other_x, other_y]: Point) -> f64 {
    (other_x - x).hypot(other_y - y)
}

/// The engine may leave out a centre that is at the origin.
fn centre(region: &Place) -> Point {
    point(region, "Center").unwrap_or_default()
}

pub fn is_centre_of(region: &Place, vector: &Place) -> bool {
    point(vector, "").is_some_and(|point| distance(centre(region), point) < SAME_PLACE)
}

pub fn is_player(lord: &Place) -> bool {
    !lord.is_true("isAI") && !lord.is_true("isBandit")
}

pub fn player(root: &Place) -> Option<Place> {
    root.each(LORDS).find(is_player)
}

pub fn lords_of(region: &Place) -> impl Iterator<Item = Place> {
    let holds = |lord: &Place| lord.each(HOLDINGS).any(|held| is_centre_of(region, &held));
    kit::root_of(region).each(LORDS).filter(holds)
}

pub fn is_players(region: &Place) -> bool {
    lords_of(region).next().is_some_and(|lord| is_player(&lord))
}

pub fn lord_name(lord: &Place) -> String {
    let ending = if is_player(lord) { " (you)" } else { "" };
    name_or(lord, format!("Lord {}", lord.step())) + ending
}

pub fn region_name(region: &Place) -> String {
    name_or(region, format!("Region {}", kit::position(region) + 1))
}

/// The regions of a world with their centres, for finding the one that a thing is in.
pub struct Land {
    root: Place,
    regions: Vec<(Point, Place)>,
}

/// Something that lies in a region.
pub struct Located {
    pub place: Place,
    land: Rc<Land>,
    /// The path of its position.
    position: &'static str,
}

impl AsRef<Place> for Located {
    fn as_ref(&self) -> &Place {
        &self.place
    }
}

impl Land {
    pub fn of(root: &Place) -> Rc<Self> {
        let regions = root.each(REGIONS).map(|region| (centre(&region), region));
        let (root, regions) = (root.clone(), regions.collect());
        Rc::new(Self { root, regions })
    }

    /// The elements of one of the world's lists.
    pub fn things(self: Rc<Self>, list: &str, position: &'static str) -> Vec<Located> {
        let located = |place| Located {
            place,
            land: self.clone(),
            position,
        };
        self.root.each(list).map(located).collect()
    }

    pub fn buildings(self: Rc<Self>) -> Vec<Located> {
        self.things(BUILDINGS, POSITION)
    }
}

impl Located {
    pub fn region(&self) -> Option<&Place> {
        let (here, regions) = (point(&self.place, self.position)?, self.land.regions.iter());
        let away = |(centre, _): &(Point, Place)| distance(*centre, here);
        let (_, nearest) = regions.min_by(|one, other| away(one).total_cmp(&away(other)))?;
        Some(nearest)
    }
}

/// Those that lie in the player's regions.
pub fn only_players(mut things: Vec<Located>) -> Vec<Located> {
    things.retain(|thing| thing.region().is_some_and(is_players));
    things
}

pub fn add_region_column(table: &mut TableOf<Place, Located>) {
    table.column(Column::text("region", "Nearest region"), |thing| {
        thing.region().map(region_name).unwrap_or_default()
    });
}
