//! Cloning and removing an animal, with all that refers to it.

use rustc_hash::FxHashSet;

use super::{Mount, all};
use crate::{
    bytes::{Result, counted, error},
    game::icarus::{
        actor::{self, Actor, Position, TRANSLATION, root_of},
        is_prospect, items,
        lists::{self, whole},
    },
    tree::{Draft, Place, Plain},
};

/// The animals that may use a trough.
pub const WHITELIST: &str = "TameInteractableRecord/WhitelistedActors";
/// A hitching post's animal, and a young one's parent.
const SINGLE_LINKS: [&str; 2] = ["TrappedCharacterUID", "ParentCharacterUID"];
const NO_ANIMAL: f64 = -1.0;
/// In centimetres.
const ROOM_FOR_ONE: f32 = 300.0;

/// The number that ends the engine's name for an actor.
fn object_number(actor: &Actor) -> Option<i64> {
    actor.text("ObjectFName").rsplit_once('_')?.1.parse().ok()
}

/// Every actor of the file, be it a prospect or `Mounts.json`.
fn actors(root: &Place) -> Vec<Actor> {
    if is_prospect(root) {
        return actor::all(root);
    }
    all(root).into_iter().map(|mount| mount.actor).collect()
}

/// `MountIconName` names a portrait's file after an id, which no other animal may take.
pub fn ids_in_use(root: &Place) -> FxHashSet<i64> {
    let mut ids = actor::ids_in_use(&actors(root));
    for entry in root.each("SavedMounts") {
        ids.extend(
            entry
                .text("MountIconName")
                .unwrap_or_default()
                .parse::<i64>(),
        );
    }
    ids
}

/// The entries of troughs that name this id.
fn trough_entries(actors: &[Actor], id: Option<i64>) -> Vec<Place> {
    let Some(id) = id else { return Vec::new() };
    let entries = actors.iter().flat_map(|actor| actor.record.each(WHITELIST));
    let id = Some(Plain::Number(id as f64));
    entries.filter(|entry| entry.plain() == id).collect()
}

impl Mount {
    fn at(entry: Place) -> Result<Self> {
        let actor = Actor::of(entry).ok_or_else(|| error!(NotFound, "the animal has no record"))?;
        Ok(Self { actor })
    }

    pub(super) fn afresh(&self, draft: &Draft) -> Result<Self> {
        Self::at(lists::afresh(&self.actor.entry, draft)?)
    }

    pub(super) fn object_number(&self) -> i64 {
        object_number(&self.actor).unwrap_or(0)
    }

    /// The actor's path ends in its name.
    pub(super) fn rename_object(&self, name: &str, draft: &mut Draft) -> Result<()> {
        if let Some((level, _)) = self.actor.text("ActorPathName").rsplit_once('.') {
            lists::set_at(
                self.record(),
                "ActorPathName",
                format!("{level}.{name}"),
                draft,
            )?;
        }
        lists::set_at(self.record(), "ObjectFName", name, draft)
    }

    pub(super) fn clone_beside(&self, draft: &mut Draft) -> Result<()> {
        let root = root_of(self.record());
        let actors = actors(&root);
        actor::require_read(&actors)?;
        let id = actor::unused(&ids_in_use(&root));
        let number = actor::unused(&actors.iter().filter_map(object_number).collect());
        let list = self.actor.entry.parent().map(|(list, _)| list);
        let list = list.ok_or_else(|| error!(NotFound, "the animal is in no list"))?;

        let copy = Self::at(lists::append(list, self.actor.entry.node().clone(), draft)?)?;
        lists::set_at(copy.record(), "IcarusActorGUID", id as f64, draft)?;
        lists::set_at(&copy.actor.entry, "MountIconName", id.to_string(), draft)?;
        copy.rename_object(&format!("{}_{number}", self.actor.class()), draft)?;
        for slot in items::stored_slots(copy.record()) {
            items::make_distinct(&slot, draft)?;
        }
        if is_prospect(&root)
            && let Some(position) = self.actor.position()
        {
            free_spot(&root, position).store(copy.record(), TRANSLATION, draft)?;
        }
        for entry in trough_entries(&actors, self.actor.id()) {
            if let Some((whitelist, _)) = entry.parent() {
                let added = lists::append(whitelist, entry.node().clone(), draft)?;
                draft.set_plain(&added.path(), id as f64)?;
            }
        }
        draft.reports.push(format!("Cloned {}", self.name()));
        Ok(())
    }

    pub(super) fn remove(&self, draft: &mut Draft) -> Result<()> {
        // Nothing refers to an animal at the station, so an unread one may go.
        let actors = actor::all(&root_of(self.record()));
        actor::require_read(&actors)?;
        let mut id = self.actor.id();
        // With a twin, which only a raw edit makes, the links stay the twin's.
        let is_namesake = |actor: &&Actor| actor.kind == self.actor.kind && actor.id() == id;
        if actors.iter().filter(is_namesake).count() > 1 {
            id = None;
        }
        for actor in &actors {
            for link in SINGLE_LINKS {
                if id.is_some() && whole(&actor.record, link) == id {
                    lists::set_at(&actor.record, link, NO_ANIMAL, draft)?;
                }
            }
        }
        let troughs = trough_entries(&actors, id);
        let mut report = format!("Removed {}", self.name());
        if !troughs.is_empty() {
            report += &format!(", and took it off {}", counted(troughs.len(), "trough"));
        }
        lists::remove_all(troughs, draft)?;
        items::remove_actors(std::slice::from_ref(&self.actor), draft)?;
        draft.reports.push(report);
        Ok(())
    }
}

/// The first place along x from `start` where no animal stands.
fn free_spot(root: &Place, start: Position) -> Position {
    let mounts = all(root);
    let taken: Vec<_> = mounts
        .iter()
        .filter_map(|mount| mount.actor.position())
        .collect();
    let mut spot = start;
    for _ in 0..taken.len() {
        spot.x += ROOM_FOR_ONE;
        if taken
            .iter()
            .all(|other| other.distance_to(spot) > ROOM_FOR_ONE / 2.0)
        {
            break;
        }
    }
    spot
}
