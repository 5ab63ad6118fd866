//! Positions. A save has x east, y up and z south; the game's map shows x, minus z, and the height
//! above its own sea level.

use std::ops::RangeInclusive;

use super::facts::{self, PLACES};
use crate::{
    game::{Cell, Column, Record, tidy},
    tree::Place,
};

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
        match self {
            Self::Sky => "Sky",
            Self::Surface => "Surface",
            Self::Depths => "Depths",
        }
    }

    /// As a stamp stores it.
    pub fn stored(self) -> &'static str {
        match self {
            Self::Sky => "Sky",
            Self::Surface => "Ground",
            Self::Depths => "Underground",
        }
    }

    pub fn of_record(place: Record) -> Self {
        let is_it = |level: &Self| level.label().eq_ignore_ascii_case(place.text("level"));
        Self::ALL.into_iter().find(is_it).unwrap_or(Self::Surface)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Point {
    pub fn of(vector: &Place) -> Option<Self> {
        Some(Self {
            x: vector.number("x")?,
            y: vector.number("y")?,
            z: vector.number("z")?,
        })
    }

    pub fn of_record(place: Record) -> Self {
        let [x, y, z] = ["x", "y", "z"].map(|axis| place.number(axis).unwrap_or_default());
        Self { x, y, z }
    }

    pub fn distance_to(self, other: Self) -> f64 {
        let [x, y, z] = [self.x - other.x, self.y - other.y, self.z - other.z];
        (x * x + y * y + z * z).sqrt()
    }

    pub fn on_map(self) -> [f32; 2] {
        [self.x as f32, self.z as f32]
    }

    /// A save does not record it. It is judged by height, or else by the nearest known place.
    pub fn level(self) -> Level {
        if SHARED_HEIGHTS.contains(&self.y) {
            let away = |place| (self.distance_to(Self::of_record(place)), place);
            let near = PLACES
                .records()
                .map(away)
                .filter(|(metres, _)| *metres < SAME_GROUND);
            if let Some((_, place)) = near.min_by(|a, b| a.0.total_cmp(&b.0)) {
                return Level::of_record(place);
            }
        }
        if self.y < LOWEST_SURFACE {
            Level::Depths
        } else if self.y > HIGHEST_SURFACE {
            Level::Sky
        } else {
            Level::Surface
        }
    }

    /// As the game's map writes it.
    pub fn coordinates(self) -> String {
        let [east, north, height] = [self.x, -self.z, self.y - SEA_LEVEL].map(|axis| axis as i64);
        format!("{east}, {north}, {height}")
    }

    pub fn to_json(self) -> String {
        format!(r#"{{"x": {}, "y": {}, "z": {}}}"#, self.x, self.y, self.z)
    }
}

/// One of the coordinates that the game's map shows.
#[derive(Clone, Copy)]
pub struct Axis {
    id: &'static str,
    label: &'static str,
    /// Which part of a stored vector it is.
    part: &'static str,
    direction: f64,
    zero: f64,
    /// How far the world goes either way.
    reach: f64,
}

pub const EAST: Axis = Axis {
    id: "x",
    label: "East",
    part: "x",
    direction: 1.0,
    zero: 0.0,
    reach: 5000.0,
};
pub const NORTH: Axis = Axis {
    id: "y",
    label: "North",
    part: "z",
    direction: -1.0,
    zero: 0.0,
    reach: 4000.0,
};
const HEIGHT: Axis = Axis {
    id: "height",
    label: "Height",
    part: "y",
    direction: 1.0,
    zero: SEA_LEVEL,
    reach: 3500.0,
};
pub const AXES: [Axis; 3] = [EAST, NORTH, HEIGHT];

impl Axis {
    pub const fn stored_as(self, part: &'static str) -> Self {
        Self { part, ..self }
    }

    pub fn column(self) -> Column {
        Column::number(self.id, self.label).usual(-self.reach, self.reach)
    }

    pub fn cell(self, vector: Option<Place>) -> Cell {
        let part = vector.and_then(|vector| vector.at(self.part));
        Cell::of(part).converted(self.direction, self.zero)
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

/// Where Link is in the world.
#[derive(Clone, Copy)]
pub struct Whereabouts {
    pub point: Point,
    pub level: Level,
}

/// Inside a shrine he counts as at its door.
pub fn link(root: &Place) -> Option<Whereabouts> {
    if let Some(room) = room(root) {
        let shrine = PLACES.find(&format!("DungeonState.{room}"))?;
        return Some(Whereabouts {
            point: Point::of_record(shrine),
            level: Level::of_record(shrine),
        });
    }
    let point = Point::of(&root.at(POSITION)?)?;
    Some(Whereabouts {
        point,
        level: point.level(),
    })
}
