//! Positions. A save has x east, y up and z south; the game's map shows x, minus z, and the height
//! above its own sea level.

use std::ops::RangeInclusive;

use super::facts::{self, PLACES, REGIONS};
use crate::game::{Axes, prelude::*};

static AREAS: DataTable = data_table!("tears-of-the-kingdom/areas.tsv");

pub const POSITION: &str = "PlayerStatus.SavePos";
const SCENE: &str = "Sequence_CurrentBanc";
const OPEN_WORLD: &str = "MainField";
const PROLOGUE: &str = "OpeningField";
const SEA_LEVEL: f64 = 105.0;
/// Nearly all places on the surface lie between these heights.
const LOWEST_SURFACE: f64 = -110.0;
const HIGHEST_SURFACE: f64 = 910.0;
/// These heights have both summits and low islands in the sky.
const SHARED_HEIGHTS: RangeInclusive<f64> = 450.0..=1000.0;
/// How far away a known place may be, and still be on the same summit or island.
const SAME_GROUND: f64 = 300.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Sky,
    Surface,
    Depths,
}

impl Level {
    pub const ALL: [Self; 3] = [Self::Sky, Self::Surface, Self::Depths];

    pub fn label(self) -> &'static str {
        ["Sky", "Surface", "Depths"][self as usize]
    }

    /// As a stamp stores it.
    pub fn stored(self) -> &'static str {
        ["Sky", "Ground", "Underground"][self as usize]
    }
}

#[derive(Clone, Copy)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub z: f64,
    pub level: Level,
}

impl Point {
    /// A save has no level for a vector: `MapData.CurrentLayer` is Sky in every real one. So it is
    /// judged by the height, and where that does not tell, by the nearest known place.
    pub fn at(parent: &Place, path: &str) -> Option<Self> {
        let [x, y, z] = kit::vector(parent, path)?;
        let level = match y {
            ..LOWEST_SURFACE => Level::Depths,
            ..=HIGHEST_SURFACE => Level::Surface,
            _ => Level::Sky,
        };
        let mut point = Self { x, y, z, level };
        if SHARED_HEIGHTS.contains(&y)
            && let Some(known) = point.nearest(PLACES.records().map(Self::of_record), |it| *it)
            && point.distance_to(known) < SAME_GROUND
        {
            point.level = known.level;
        }
        Some(point)
    }

    pub fn of_record(place: Record) -> Self {
        let [x, y, z] = ["x", "y", "z"].map(|axis| place.number(axis).unwrap_or_default());
        let level = match place.text("level") {
            "sky" => Level::Sky,
            "depths" => Level::Depths,
            _ => Level::Surface,
        };
        Self { x, y, z, level }
    }

    pub fn distance_to(self, other: Self) -> f64 {
        let [x, y, z] = [self.x - other.x, self.y - other.y, self.z - other.z];
        (x * x + y * y + z * z).sqrt()
    }

    pub fn nearest<T>(self, all: impl Iterator<Item = T>, point: fn(&T) -> Self) -> Option<T> {
        let away = |one: &T| self.distance_to(point(one));
        all.min_by(|a, b| away(a).total_cmp(&away(b)))
    }

    /// Seen from above, with no height.
    pub fn flat_feature(self) -> Feature {
        Feature::at([[self.x as f32, self.z as f32]]).level(self.level.label())
    }

    pub fn feature(self) -> Feature {
        self.flat_feature().height((self.y - SEA_LEVEL) as f32)
    }

    /// As the game's map writes it.
    pub fn coordinates(self) -> String {
        let [east, north, height] = [self.x, -self.z, self.y - SEA_LEVEL].map(|axis| axis as i64);
        format!("{east}, {north}, {height}")
    }
}

/// One of the coordinates that the game's map shows.
#[derive(Clone, Copy)]
pub enum Axis {
    East,
    North,
    Height,
}

impl Axis {
    pub const ALL: [Self; 3] = [Self::East, Self::North, Self::Height];

    pub fn column(self) -> Column {
        match self {
            Self::East => Column::number("x", "East").usual(-5000.0, 5000.0),
            Self::North => Column::number("y", "North").usual(-4000.0, 4000.0),
            Self::Height => Column::number("height", "Height").usual(-3500.0, 3500.0),
        }
    }

    pub fn cell(self, vector: &Place) -> Cell {
        match self {
            Self::East => Cell::at(vector, "x").converted(1.0, 0.0),
            // A stamp has no height, so its second number is the world's z.
            Self::North => Cell::of(vector.at("z").or(vector.at("y"))).converted(-1.0, 0.0),
            Self::Height => Cell::at(vector, "y").converted(1.0, SEA_LEVEL),
        }
    }
}

/// The scene that Link is in, unless it is the open world. His position is then local to it.
fn room(root: &Place) -> Option<String> {
    root.text(SCENE).filter(|scene| scene != OPEN_WORLD)
}

pub fn room_name(root: &Place) -> Option<String> {
    let room = room(root)?;
    Some(match facts::region_name(&room) {
        Some(name) => name.into(),
        None if room == PROLOGUE => "the prologue".into(),
        None => tidy(&room),
    })
}

/// Where Link is in the world. Inside a shrine he counts as at its door.
pub fn link(root: &Place) -> Option<Point> {
    match room(root) {
        Some(room) => PLACES
            .find(&format!("DungeonState.{room}"))
            .map(Point::of_record),
        None => Point::at(root, POSITION),
    }
}

/// Gives the map the game's coordinates, and the names of the regions, which lie on every level.
pub fn describe_map(game: &mut Description) {
    game.axes = Axes {
        scale: [1.0, -1.0],
        metres: Some(1.0),
        levels: Level::ALL.map(|level| level.label().into()).into(),
    };
    game.map(|root| {
        let name = |area: Record| Feature {
            label: kit::name_in(&REGIONS, area.id()),
            ..Feature::at([["x", "z"].map(|axis| area.number(axis).unwrap_or_default() as f32)])
        };
        let mut regions = Layer::new("Regions", AREAS.records().map(name));
        regions.is_names = true;
        link_layer(root).into_iter().chain([regions]).collect()
    });
}

fn link_layer(root: &Place) -> Option<Layer> {
    let link = link(root)?;
    let feature = Feature {
        label: room_name(root).map_or("Link".into(), |room| format!("Link, inside {room}")),
        path: root.at(POSITION)?.path(),
        ..link.feature()
    };
    let feature = feature.fact("Position", link.coordinates());
    Some(Layer::new("Link", [feature]).labelled().of_player())
}
