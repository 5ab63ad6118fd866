//! Actors: the records of a world. `StateRecorderBlobs` has an entry for each player, chest,
//! deposit or manager, with its recorder's class and its properties in `BinaryData`. `Mounts.json`
//! has the same pair in each entry's `RecorderBlob`.

use super::{cache::Derived, prelude::*};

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
    pub derived: Rc<Derived>,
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
            derived: Rc::default(),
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
        let parts = [
            "$rest",
            "SavedInventories/*/Slots",
            "SavedInventoryContainers",
        ];
        let is_bytes = || self.record.is_list() || self.record.children().is_none();
        let check = || is_bytes() || parts.iter().any(|path| kit::is_unread(&self.record, path));
        *self.derived.is_unread.get_or_init(check)
    }

    /// The pieces of a building grid. A piece's owner has the id of its kind.
    pub fn pieces(&self) -> Vec<Place> {
        self.record
            .all("BuildingGridRecord/BuildingTypes/*/BuildingInstances/*")
    }
}

/// The entries of a prospect's world, or of `Mounts.json`.
pub fn entries(root: &Place) -> impl Iterator<Item = Place> + use<> {
    let in_world = root.each(&format!("{WORLD}/{RECORDS}"));
    in_world.chain(root.each("SavedMounts"))
}

pub fn all(root: &Place) -> impl Iterator<Item = Actor> + use<> {
    entries(root).filter_map(Actor::of)
}

/// None for `Mounts.json`.
pub fn in_world(root: &Place) -> Vec<Actor> {
    if !is_prospect(root) {
        return Vec::new();
    }
    all(root).collect()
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

/// Makes a section say so if the world, or one of the records that `shows` takes, is unread.
pub fn note_unread(section: &mut SectionOf, cache: &ActorCache, shows: fn(&Actor) -> bool) {
    let cache = cache.clone();
    section.requires(why_unread);
    section.notes(move |root| {
        let shown = cache.actors(root).into_iter().filter(shows);
        let count = shown.filter(Actor::is_unread).count();
        let records = counted(count, "record");
        let note = format!("{records} could not be read, so something may be missing here.");
        Vec::from_iter((count > 0).then_some(note))
    });
}

/// The actors, for an edit that must follow the links between them. It fails if one is unread.
pub fn require_read(actors: impl IntoIterator<Item = Actor>) -> Result<Vec<Actor>> {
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
    actors.into_iter().map(check).collect()
}
