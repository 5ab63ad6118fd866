//! Cloning and removing an animal, with all that refers to it by its `IcarusActorGUID`.

use std::slice;

use super::all;
use crate::game::icarus::prelude::*;

/// A hitching post's animal, and a young one's parent.
const SINGLE_LINKS: [&str; 2] = ["TrappedCharacterUID", "ParentCharacterUID"];
const NO_ANIMAL: i32 = -1;
/// Where a record has an id, or refers to one. Actors and building pieces share one range.
const IDS: [&str; 4] = [
    "IcarusActorGUID",
    "DeployableRecord/FoundationActorIcarusUID",
    "BuildingGridRecord/BuildingTypes/*/BuildingInstances/*/IcarusUID",
    "RelevantActorRecords/*/RelevantActorIcarusUID",
];
/// In centimetres.
const ROOM_FOR_ONE: f32 = 300.0;

/// The number that ends the engine's name for an actor.
pub fn object_number(actor: &Actor) -> Option<i64> {
    actor.text("ObjectFName").rsplit_once('_')?.1.parse().ok()
}

fn ids_in_use(actors: &[Actor]) -> FxHashSet<i64> {
    let mut ids = FxHashSet::default();
    for Actor { entry, record, .. } in actors {
        let places = IDS.iter().flat_map(|path| record.all(path));
        ids.extend(places.filter_map(|id| kit::whole(&id, "")));
        // It names a portrait's file after an id, which no other animal may take.
        ids.extend(kit::text(entry, "MountIconName").parse::<i64>());
    }
    ids
}

/// The ids of the animals that may use a trough.
pub fn whitelist_of(actor: &Actor) -> Option<&Place> {
    let path = "TameInteractableRecord/WhitelistedActors";
    let find = || (!actor.is_scenery()).then(|| actor.record.at(path))?;
    actor.derived.whitelist.get_or_init(find).as_ref()
}

/// The entries of troughs that name this id.
fn trough_entries(actors: &[Actor], id: Option<i64>) -> Vec<Place> {
    let entries = actors.iter().filter_map(whitelist_of).flat_map(Place::iter);
    entries
        .filter(|entry| kit::whole(entry, "") == id)
        .collect()
}

/// Adds `value` to the list that `element` is in.
fn push_beside(draft: &mut Draft, element: &Place, value: New) -> Result<Place> {
    match element.parent() {
        Some((list, _)) => kit::push(draft, list, value),
        None => bail!(NotFound, "this is in no list"),
    }
}

/// The actor's path ends in its name.
pub fn rename_object(draft: &mut Draft, actor: &Actor, name: &str) -> Result<()> {
    if let Some((level, _)) = actor.text("ActorPathName").rsplit_once('.') {
        let path = format!("{level}.{name}");
        kit::set(draft, &actor.record, "ActorPathName", path)?;
    }
    kit::set(draft, &actor.record, "ObjectFName", name)
}

pub fn clone(Mount(original): &Mount, _: &str, draft: &mut Draft) -> Result<()> {
    let root = kit::root(draft);
    let actors = actor::require_read(actor::all(&root))?;
    let id = kit::unused_id(&ids_in_use(&actors));
    let number = kit::unused_id(&actors.iter().filter_map(object_number).collect());

    let entry = push_beside(draft, &original.entry, (&original.entry).into())?;
    let copy = Actor::of(entry).ok_or_else(|| error!(NotFound, "the animal has no record"))?;
    kit::set(draft, &copy.record, "IcarusActorGUID", id)?;
    kit::set(draft, &copy.entry, "MountIconName", id.to_string())?;
    rename_object(draft, &copy, &format!("{}_{number}", copy.class()))?;
    for slot in copy.slots() {
        items::make_distinct(draft, slot)?;
    }
    if let Some(position) = original.position().filter(|_| is_prospect(&root)) {
        free_spot(&root, position).store(draft, &copy.record, TRANSLATION)?;
    }
    for entry in trough_entries(&actors, original.id()) {
        push_beside(draft, &entry, id.into())?;
    }
    Ok(())
}

pub fn remove(mount: &Mount, _: &str, draft: &mut Draft) -> Result<()> {
    // Nothing refers to an animal at the station, so an unread one may go.
    let actors = actor::require_read(actor::in_world(draft.tree.root()))?;
    // With a twin, which only a raw edit makes, the links stay the twin's.
    let is_twin = |actor: &&Actor| actor.kind == mount.0.kind && actor.id() == mount.0.id();
    let has_twin = actors.iter().filter(is_twin).count() > 1;
    let id = mount.0.id().filter(|_| !has_twin);
    for Actor { record, .. } in &actors {
        for link in SINGLE_LINKS {
            if id.is_some() && kit::whole(record, link) == id {
                kit::set(draft, record, link, NO_ANIMAL)?;
            }
        }
    }
    let troughs = trough_entries(&actors, id);
    let ending = match troughs.len() {
        0 => String::new(),
        count => format!(", and took it off {}", counted(count, "trough")),
    };
    report!(draft, "Removed {}{ending}", mount.name());
    kit::remove_all(draft, troughs)?;
    items::remove_actors(draft, slice::from_ref(&mount.0))
}

/// The first place along x from `spot` where no animal stands.
fn free_spot(root: &Place, mut spot: Position) -> Position {
    let taken: Vec<_> = all(root)
        .iter()
        .filter_map(|other| other.0.position())
        .collect();
    for _ in 0..taken.len() {
        spot.x += ROOM_FOR_ONE;
        let is_apart = |other: &Position| other.distance_to(spot) > ROOM_FOR_ONE / 2.0;
        if taken.iter().all(is_apart) {
            break;
        }
    }
    spot
}
