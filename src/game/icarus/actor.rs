//! Actors: the records of a world. `StateRecorderBlobs` has an entry for each player, chest,
//! deposit or manager, with its recorder's class and its properties in `BinaryData`. `Mounts.json`
//! has the same pair in each entry's `RecorderBlob`.

use super::{
    WORLD,
    position::{Position, TRANSLATION},
};
use crate::game::prelude::*;

pub const MOUNT: &str = "IcarusMountCharacter";
pub const PLAYER: &str = "PlayerState";
pub const INVENTORIES: &str = "SavedInventories";
const RECORDS: &str = "StateRecorderBlobs";
/// How the kinds of the land's records start. They are most of a world, and hold no item.
const SCENERY: [&str; 7] = [
    "Voxel",
    "SpawnedVoxel",
    "ResourceDeposit",
    "Spline",
    "Cave",
    "FLOD",
    "BuildingGrid",
];

#[derive(Clone)]
pub struct Actor {
    /// The element of the list of records.
    pub entry: Place,
    /// The recorder's class, such as `PlayerState`.
    pub kind: String,
    /// It is not decoded until something in it is asked for.
    pub record: Place,
}

impl AsRef<Place> for Actor {
    fn as_ref(&self) -> &Place {
        &self.record
    }
}

impl Actor {
    pub fn of(entry: Place) -> Option<Self> {
        let (record, kind) = match entry.field("BinaryData") {
            Some(record) => {
                let class = kit::text(&entry, "ComponentClassName");
                let class = class.rsplit('.').next().unwrap_or_default();
                (record, class.trim_end_matches("RecorderComponent").into())
            }
            None => (entry.at("RecorderBlob/BinaryData")?, MOUNT.into()),
        };
        Some(Self {
            entry,
            kind,
            record,
        })
    }

    pub fn id(&self) -> Option<i64> {
        kit::whole(&self.record, "IcarusActorGUID")
    }

    pub fn text(&self, path: &str) -> String {
        kit::text(&self.record, path)
    }

    pub fn class(&self) -> String {
        self.text("ActorClassName")
    }

    /// The id of the item that a placed object is.
    pub fn item(&self) -> String {
        self.text("StaticItemDataRowName")
    }

    /// What has no place of its own is stored at the origin.
    pub fn position(&self) -> Option<Position> {
        Position::at(&self.record, TRANSLATION).filter(|at| *at != Position::default())
    }

    pub fn is_scenery(&self) -> bool {
        SCENERY.iter().any(|start| self.kind.starts_with(start))
    }

    /// A death leaves a gravestone, or a bag with what did not fit.
    pub fn is_grave(&self) -> bool {
        self.kind == "Gravestone"
            || (self.kind == "ActorState" && self.class().contains("Gravestone"))
    }

    /// Whether the record, or a list of its items, could not be decoded.
    pub fn is_unread(&self) -> bool {
        let record = &self.record;
        let lists = ["$rest", INVENTORIES, "SavedInventoryContainers"];
        let lacks_slots = |inventory: Place| kit::is_unread(&inventory, "Slots");
        record.is_list()
            || record.children().is_none()
            || lists.iter().any(|name| kit::is_unread(record, name))
            || record.each(INVENTORIES).any(lacks_slots)
    }

    /// The pieces of a building grid. A piece's owner has the id of its kind.
    pub fn pieces(&self) -> Vec<Place> {
        self.record
            .all("BuildingGridRecord/BuildingTypes/*/BuildingInstances/*")
    }
}

pub fn in_world(root: &Place) -> impl Iterator<Item = Actor> + use<> {
    root.each(&format!("{WORLD}/{RECORDS}"))
        .filter_map(Actor::of)
}

/// The actors of a prospect or of `Mounts.json`.
pub fn all(root: &Place) -> impl Iterator<Item = Actor> + use<> {
    in_world(root).chain(root.each("SavedMounts").filter_map(Actor::of))
}

pub fn of_kind(root: &Place, kind: &'static str) -> impl Iterator<Item = Actor> + use<> {
    all(root).filter(move |actor| actor.kind == kind)
}

/// The place at `path` in the record of a kind that a world has once.
pub fn in_manager(root: &Place, kind: &'static str, path: &str) -> Option<Place> {
    of_kind(root, kind).next()?.record.at(path)
}

/// Why nothing in the world can be shown, if its list of records could not be decoded.
pub fn why_unread(root: &Place) -> Option<String> {
    let why = "This prospect's world could not be read, so nothing in it can be shown or changed.";
    kit::is_unread(&root.at(WORLD)?, RECORDS).then(|| why.into())
}

/// A section that is shown from the records that `shows` takes, and says if some are unread.
pub fn section<'a>(
    game: &'a mut Description,
    id: &str,
    label: &str,
    shows: fn(&Actor) -> bool,
) -> SectionOf<'a> {
    let mut section = game.section(id, label);
    section.requires(why_unread);
    section.notes(move |root| {
        let count = all(root).filter(shows).filter(Actor::is_unread).count();
        let records = counted(count, "record");
        let note = format!("{records} could not be read, so something may be missing here.");
        Vec::from_iter((count > 0).then_some(note))
    });
    section
}

/// The actors, for an edit that must follow the links between them. It fails if one is unread.
pub fn require_read(actors: impl Iterator<Item = Actor>) -> Result<Vec<Actor>> {
    let check = |actor: Actor| {
        if !actor.is_scenery() && actor.is_unread() {
            let path = actor.entry.path();
            bail!(
                Unsupported,
                "the record {path} could not be read, and this may have to change it"
            );
        }
        Ok(actor)
    };
    actors.map(check).collect()
}
