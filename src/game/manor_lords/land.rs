//! Lords, regions and what lies in them.
//!
//! Things refer to one another by position. A lord lists the centres of their regions. A building
//! does not name its region, so it is counted to the one whose centre is nearest.

use std::rc::Rc;

use crate::tree::Place;

pub const LORDS: &str = "savedLords";
pub const REGIONS: &str = "savedRegions";
pub const BUILDINGS: &str = "savedBuildings";
pub const HOLDINGS: &str = "commandedRegionLocations";
pub const POSITION: &str = "transf/Translation";
pub const NEAREST_CENTRE: &str = "A building counts to the region whose centre is nearest.";
/// How far apart, in centimetres, two positions may be and still mean one place.
const SAME_PLACE: f64 = 100.0;

pub type Point = [f64; 2];

pub fn point(vector: &Place) -> Option<Point> {
    Some([vector.number("x")?, vector.number("y")?])
}

pub fn point_at(place: &Place, path: &str) -> Option<Point> {
    point(&place.at(path)?)
}

fn distance([x, y]: Point, [other_x, other_y]: Point) -> f64 {
    (other_x - x).hypot(other_y - y)
}

/// The engine may leave out a centre that is at the origin.
pub fn is_centre_of(region: &Place, vector: &Place) -> bool {
    let centre = point_at(region, "Center").unwrap_or_default();
    point(vector).is_some_and(|point| distance(centre, point) < SAME_PLACE)
}

pub fn is_player(lord: &Place) -> bool {
    !lord.is_true("isAI") && !lord.is_true("isBandit")
}

pub fn player(root: &Place) -> Option<Place> {
    root.each(LORDS).find(is_player)
}

pub fn holds(lord: &Place, region: &Place) -> bool {
    lord.each(HOLDINGS).any(|held| is_centre_of(region, &held))
}

pub fn index_of(element: &Place) -> usize {
    element.parent().map(|(_, index)| index).unwrap_or_default()
}

pub fn lord_name(lord: &Place) -> String {
    let name = lord.text("CustomName").filter(|name| !name.is_empty());
    let name = name.unwrap_or_else(|| format!("Lord {}", lord.step()));
    if is_player(lord) {
        format!("{name} (you)")
    } else {
        name
    }
}

pub struct Region {
    pub place: Place,
    pub lord: Option<Place>,
    centre: Point,
}

impl Region {
    pub fn name(&self) -> String {
        let name = self
            .place
            .text("CustomName")
            .filter(|name| !name.is_empty());
        name.unwrap_or_else(|| format!("Region {}", index_of(&self.place) + 1))
    }

    pub fn is_players(&self) -> bool {
        self.lord.as_ref().is_some_and(is_player)
    }
}

/// The regions of a world, for finding the one that a thing is in.
pub struct Land {
    root: Place,
    pub regions: Vec<Region>,
}

/// Something that lies in the land.
#[derive(Clone)]
pub struct Sited {
    pub place: Place,
    pub land: Rc<Land>,
    /// The path of its position.
    position: &'static str,
}

impl Land {
    pub fn of(root: &Place) -> Rc<Self> {
        let lords: Vec<_> = root.each(LORDS).collect();
        let region = |place: Place| Region {
            lord: lords.iter().find(|lord| holds(lord, &place)).cloned(),
            centre: point_at(&place, "Center").unwrap_or_default(),
            place,
        };
        Rc::new(Self {
            root: root.clone(),
            regions: root.each(REGIONS).map(region).collect(),
        })
    }

    /// The elements of one of the world's lists.
    pub fn things(self: &Rc<Self>, list: &str, position: &'static str) -> Vec<Sited> {
        let sited = |place| Sited {
            place,
            land: self.clone(),
            position,
        };
        self.root.each(list).map(sited).collect()
    }

    pub fn buildings(self: &Rc<Self>) -> Vec<Sited> {
        self.things(BUILDINGS, POSITION)
    }
}

impl Sited {
    pub fn region(&self) -> Option<&Region> {
        let here = point_at(&self.place, self.position)?;
        let away = |region: &Region| distance(region.centre, here);
        self.land
            .regions
            .iter()
            .min_by(|one, other| away(one).total_cmp(&away(other)))
    }

    pub fn region_name(&self) -> String {
        self.region().map(Region::name).unwrap_or_default()
    }

    pub fn is_in_players_region(&self) -> bool {
        self.region().is_some_and(Region::is_players)
    }
}
