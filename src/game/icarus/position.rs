//! Positions: vectors of 32-bit floats, in centimetres.

use super::prelude::*;

pub const TRANSLATION: &str = "ActorTransform/Translation";
const CENTIMETRES_PER_METRE: f32 = 100.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Position {
    pub x: f32,
    pub y: f32,
    pub z: f32,
}

impl Position {
    pub fn at(parent: &Place, path: &str) -> Option<Self> {
        let [x, y, z] = kit::vector(parent, path)?.map(|axis| axis as f32);
        Some(Self { x, y, z })
    }

    /// Stores it in the vector at `path`, if there is one.
    pub fn store(self, draft: &mut Draft, parent: &Place, path: &str) -> Result<()> {
        let axes = [self.x, self.y, self.z].map(f64::from);
        kit::set(draft, parent, path, Fields::vector(axes))
    }

    /// How far apart two places are, seen from above.
    pub fn distance_to(self, other: Self) -> f32 {
        (self.x - other.x).hypot(self.y - other.y)
    }

    /// In metres.
    pub fn on_map(self) -> [f32; 2] {
        [self.x, self.y].map(|axis| axis / CENTIMETRES_PER_METRE)
    }

    pub fn in_words(self) -> String {
        let [x, y] = self.on_map().map(|axis| axis.round() as i64);
        format!("x {x} m, y {y} m")
    }
}
