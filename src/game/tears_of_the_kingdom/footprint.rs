//! footprint.sav: the Hero's Path, as one word for each point.
//!
//! From the top, a word has 12 bits of z and its sign, 13 bits of x and its sign, two bits of the
//! level, and three whose meaning is not known.

use super::world::Level;
use crate::game::prelude::*;

pub const TRACK: &str = "Footprint.TrackDataArray";
const COUNT: &str = "Footprint.TrackDataIndex";
const Z_SHIFT: u32 = 20;
const X_SHIFT: u32 = 6;
const X_MASK: u32 = 0x1FFF;
const LEVEL_SHIFT: u32 = 3;
const LEVEL_MASK: u32 = 3;
/// A step further than this is a warp, and is not drawn.
const LONGEST_STEP: f32 = 200.0;

struct Footprint {
    index: usize,
    level: Option<Level>,
    at: [f32; 2],
}

impl Footprint {
    fn decode(index: usize, word: u32) -> Self {
        let axis = |shift: u32, mask: u32| {
            let (size, is_negative) = ((word >> shift & mask) as f32, word >> (shift - 1) & 1 == 1);
            if is_negative { -size } else { size }
        };
        Self {
            index,
            level: Level::ALL
                .get((word >> LEVEL_SHIFT & LEVEL_MASK) as usize)
                .copied(),
            at: [axis(X_SHIFT, X_MASK), axis(Z_SHIFT, u32::MAX)],
        }
    }

    fn leads_to(&self, next: &Self) -> bool {
        let [east, south] = [0, 1].map(|axis| (self.at[axis] - next.at[axis]).abs());
        self.level == next.level && east.max(south) <= LONGEST_STEP
    }
}

pub fn describe(game: &mut Description) {
    let mut path = game.section("path", "Hero's Path");
    path.note("Open progress.sav and add this file to see the path among the game's places.");
    path.field_at(
        Column::number("points", "Points recorded").read_only(),
        COUNT,
    );
    game.map(layers);
}

/// Adds the path to another file's map, where its points are no nodes.
pub fn describe_beside(walked: Place, game: &mut Description) {
    game.map(move |_| {
        let mut layers = layers(&walked);
        for feature in layers.iter_mut().flat_map(|layer| &mut layer.features) {
            feature.path.clear();
        }
        layers
    });
}

/// Oldest first.
fn footprints(root: &Place, track: &Place) -> Vec<Footprint> {
    let bytes = track.bytes().unwrap_or_default();
    let words = bytes.as_chunks().0;
    let next = words.len().min(root.number(COUNT).unwrap_or(0.0) as usize);
    // Once the array is full, the oldest points are presumably those after the newest.
    let oldest = if root.is_true("Footprint.IsArrayFull") {
        next..words.len()
    } else {
        0..0
    };
    let decode = |index: usize| Footprint::decode(index, u32::from_le_bytes(words[index]));
    oldest.chain(0..next).map(decode).collect()
}

fn layers(root: &Place) -> Vec<Layer> {
    let Some(track) = root.at(TRACK) else {
        return Vec::new();
    };
    let footprints = footprints(root, &track);
    let mut layers = Vec::new();
    for (level, label) in [
        (Level::Surface, "Path on the surface"),
        (Level::Sky, "Path in the sky"),
        (Level::Depths, "Path in the depths"),
    ] {
        let walks = footprints.chunk_by(Footprint::leads_to);
        let features = walks
            .filter(|walk| walk[0].level == Some(level))
            .map(|walk| Feature {
                label: format!("{} points from number {}", walk.len(), walk[0].index),
                path: format!("{}/{}", track.path(), walk[0].index),
                ..Feature::at(walk.iter().map(|footprint| footprint.at)).level(level.label())
            });
        layers.push(Layer::new(label, features).group("Hero's Path"));
    }
    layers
}
