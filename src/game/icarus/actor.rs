//! The records of a world. Each saves one actor: a player, a chest, a deposit or a manager.

use rustc_hash::FxHashSet;

use super::{WORLD, lists::whole};
use crate::game::{
    kit::{self, Fields},
    prelude::*,
};

pub const TRANSLATION: &str = "ActorTransform/Translation";
const CENTIMETRES_PER_METRE: f32 = 100.0;

#[derive(Clone)]
pub struct Actor {
    /// The element of the list of records.
    pub entry: Place,
    /// The recorder's class, such as `PlayerState`.
    pub kind: String,
    pub record: Place,
}

impl Actor {
    /// In `Mounts.json` the record lies one level deeper than in a world.
    pub fn of(entry: Place) -> Option<Self> {
        let holder = entry.at("RecorderBlob").unwrap_or_else(|| entry.clone());
        let class = holder.text("ComponentClassName").unwrap_or_default();
        let class = class.rsplit('.').next().unwrap_or_default();
        Some(Self {
            kind: class.trim_end_matches("RecorderComponent").into(),
            record: holder.at("BinaryData")?,
            entry,
        })
    }

    pub fn id(&self) -> Option<i64> {
        whole(&self.record, "IcarusActorGUID")
    }

    pub fn text(&self, path: &str) -> String {
        self.record.text(path).unwrap_or_default()
    }

    pub fn class(&self) -> String {
        self.text("ActorClassName")
    }

    /// What has no place of its own is stored at the origin.
    pub fn position(&self) -> Option<Position> {
        let position = Position::at(&self.record, TRANSLATION)?;
        if position == Position::default() {
            return None;
        }
        Some(position)
    }

    /// Most of a world's records are of its land, and hold no item. They need not be decoded.
    pub fn is_scenery(&self) -> bool {
        const KINDS: [&str; 7] = [
            "Voxel",
            "SpawnedVoxel",
            "ResourceDeposit",
            "Spline",
            "Cave",
            "FLOD",
            "BuildingGrid",
        ];
        KINDS.iter().any(|start| self.kind.starts_with(start))
    }

    /// Whether the record, or a list of its items, could not be decoded.
    pub fn is_unread(&self) -> bool {
        let record = &self.record;
        let lacks_slots = |inventory: Place| kit::is_unread(&inventory, "Slots");
        record.is_list()
            || record.children().is_none()
            || ["$rest", "SavedInventories", "SavedInventoryContainers"]
                .iter()
                .any(|name| kit::is_unread(record, name))
            || record.each("SavedInventories").any(lacks_slots)
    }

    /// A world's deaths leave a gravestone, or a bag with what did not fit.
    pub fn is_grave(&self) -> bool {
        self.kind == "Gravestone"
            || (self.kind == "ActorState" && self.class().contains("Gravestone"))
    }

    /// Every piece of a building grid, with the id of its kind.
    pub fn pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        if self.kind != "BuildingGrid" {
            return pieces;
        }
        for group in self.record.each("BuildingGridRecord/BuildingTypes") {
            let kind = group.text("BuildableRowName").unwrap_or_default();
            for place in group.each("BuildingInstances") {
                let kind = kind.clone();
                pieces.push(Piece { kind, place });
            }
        }
        pieces
    }
}

pub struct Piece {
    pub kind: String,
    pub place: Place,
}

fn each(root: &Place) -> impl Iterator<Item = Actor> + use<> {
    root.each(&format!("{WORLD}/StateRecorderBlobs"))
        .filter_map(Actor::of)
}

/// A record is not decoded until something in it is asked for.
pub fn all(root: &Place) -> Vec<Actor> {
    each(root).collect()
}

pub fn of_kind(root: &Place, kind: &str) -> Vec<Actor> {
    each(root).filter(|actor| actor.kind == kind).collect()
}

/// The record of a kind that a world has once.
pub fn manager(root: &Place, kind: &str) -> Option<Place> {
    Some(each(root).find(|actor| actor.kind == kind)?.record)
}

/// Why nothing in the world can be shown, if its list of records could not be decoded.
pub fn why_unread(root: &Place) -> Option<String> {
    let why =
        "This prospect's world could not be read, so what is in it cannot be shown or changed.";
    kit::is_unread(&root.at(WORLD)?, "StateRecorderBlobs").then(|| why.into())
}

/// A section that shows the records that `shows` takes, and says if some could not be read.
pub fn section<'a>(
    game: &'a mut Description,
    id: &str,
    label: &str,
    shows: fn(&Actor) -> bool,
) -> SectionOf<'a> {
    let mut section = game.section(id, label);
    section.requires(why_unread);
    section.notes(move |root| {
        let at_station = root.each("SavedMounts").filter_map(Actor::of);
        let unread = each(root)
            .chain(at_station)
            .filter(|actor| shows(actor) && actor.is_unread());
        match unread.count() {
            0 => Vec::new(),
            count => vec![format!(
                "{} could not be read, so something may be missing here.",
                counted(count, "record")
            )],
        }
    });
    section
}

/// Refuses an edit that must follow the links between records, while one of them is unread.
pub fn require_read(actors: &[Actor]) -> Result<()> {
    match actors
        .iter()
        .find(|actor| !actor.is_scenery() && actor.is_unread())
    {
        Some(actor) => bail!(
            Unsupported,
            "the record {} could not be read, and this would have to change what it may hold",
            actor.entry.path()
        ),
        None => Ok(()),
    }
}

pub fn root_of(place: &Place) -> Place {
    let mut place = place;
    while let Some((parent, _)) = place.parent() {
        place = parent;
    }
    place.clone()
}

/// The ids that actors and building pieces have, or had and are still referred to by. Both take
/// theirs from one range.
pub fn ids_in_use(actors: &[Actor]) -> FxHashSet<i64> {
    let mut ids = FxHashSet::default();
    for actor in actors {
        ids.extend(actor.id());
        let foundation = "DeployableRecord/FoundationActorIcarusUID";
        ids.extend(whole(&actor.record, foundation));
        for piece in actor.pieces() {
            ids.extend(whole(&piece.place, "IcarusUID"));
        }
        for part in actor.record.each("RelevantActorRecords") {
            ids.extend(whole(&part, "RelevantActorIcarusUID"));
        }
    }
    ids
}

/// A positive 32-bit number that is not in `used`: the one after the greatest, if that fits.
pub fn unused(used: &FxHashSet<i64>) -> i64 {
    let greatest = used.iter().copied().max().unwrap_or(0);
    let mut number = greatest.saturating_add(1).clamp(1, i32::MAX.into());
    while used.contains(&number) {
        number -= 1;
    }
    number
}

/// In centimetres.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Position {
    pub x: f32,
    pub y: f32,
    pub z: f32,
}

impl Position {
    pub fn at(parent: &Place, path: &str) -> Option<Self> {
        let vector = parent.at(path)?;
        Some(Self {
            x: vector.number("x")? as f32,
            y: vector.number("y")? as f32,
            z: vector.number("z")? as f32,
        })
    }

    /// Stores it in the vector at `path`, if there is one.
    pub fn store(self, parent: &Place, path: &str, draft: &mut Draft) -> Result<()> {
        let Self { x, y, z } = self;
        if ![x, y, z].into_iter().all(f32::is_finite) {
            bail!(InvalidValue, "that place has no usable position");
        }
        kit::set(
            draft,
            parent,
            path,
            Fields::vector([x, y, z].map(f64::from)),
        )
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
