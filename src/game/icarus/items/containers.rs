//! The inventories that items carry: a pouch's contents, a weapon's ammunition, an attachment.
//!
//! An item links to one by its index. One record, the manager, has them all, and has their slots
//! twice: in `SavedInventoryContainers` with the index, and in its own `SavedInventories` without.
//! The second list is usually in the order of the first, but not in every real world.

use rustc_hash::{FxHashMap, FxHashSet};

use super::slot::{CONTAINER, link_of, stored_slots, value_of};
use crate::game::{
    icarus::actor::{self, Actor, INVENTORIES},
    prelude::*,
};

pub const MANAGER: &str = "IcarusContainerManager";
const LIST: &str = "SavedInventoryContainers";
const SLOTS: &str = "InventorySaveData/Slots";
/// Ends the copying of a container that holds itself.
const MOST_COPIES: usize = 100;

#[derive(Clone)]
pub struct Container {
    pub index: i64,
    pub entry: Place,
    pub slots: Place,
    /// The element of the second list that has the same slots.
    pub copy: Option<Place>,
}

pub struct Containers {
    pub manager: Place,
    pub list: Vec<Container>,
    /// The elements of the second list that repeat no container.
    pub strays: Vec<Place>,
    positions: FxHashMap<i64, usize>,
}

impl Container {
    fn of(entry: Place, copy: Option<Place>) -> Option<Self> {
        Some(Self {
            index: kit::whole(&entry, "InventoryIndex")?,
            slots: entry.at(SLOTS)?,
            entry,
            copy,
        })
    }
}

impl Containers {
    pub fn of(root: &Place) -> Option<Self> {
        let manager = actor::of_kind(root, MANAGER).next()?.record;
        let entries = manager.each(LIST);
        let mut list: Vec<_> = entries
            .filter_map(|entry| Container::of(entry, None))
            .collect();
        let mut positions = FxHashMap::default();
        let mut unclaimed: FxHashMap<_, Vec<Place>> = FxHashMap::default();
        for (position, copy) in manager.each(INVENTORIES).enumerate() {
            let content = copy.at("Slots").and_then(|slots| slots.bytes().ok());
            match list.get_mut(position) {
                Some(own) if own.slots.bytes().ok() == content => own.copy = Some(copy),
                _ => unclaimed.entry(content).or_default().push(copy),
            }
        }
        for (position, container) in list.iter_mut().enumerate() {
            positions.entry(container.index).or_insert(position);
            if container.copy.is_none() {
                let alike = unclaimed.get_mut(&container.slots.bytes().ok());
                container.copy = alike.and_then(Vec::pop);
            }
        }
        let strays = unclaimed.into_values().flatten().collect();
        Some(Self {
            manager,
            list,
            strays,
            positions,
        })
    }

    /// The container that an item carries.
    pub fn linked_from(&self, item: &Place) -> Option<&Container> {
        self.list.get(*self.positions.get(&link_of(item)?)?)
    }

    /// Whether this world keeps the second list at all.
    pub fn has_copies(&self) -> bool {
        self.manager.each(INVENTORIES).next().is_some() || self.list.is_empty()
    }

    /// Takes the next index, which counts up and is never used again.
    fn claim_index(&self, draft: &mut Draft) -> Result<i64> {
        let counted = kit::whole(&self.manager, "NumInventories").unwrap_or(0);
        let after_last = self.list.iter().map(|container| container.index + 1);
        let index = after_last.fold(counted, i64::max);
        kit::set(draft, &self.manager, "NumInventories", index + 1)?;
        Ok(index)
    }

    /// Adds an empty container of a kind such as `Axe_Attachment`, and gives its index.
    pub fn add_empty(&self, draft: &mut Draft, kind: &str) -> Result<Option<i64>> {
        const UNNAMED: i32 = -1;
        const GENERAL: i32 = 1;
        const AMMUNITION: i32 = 10;
        let Some(list) = self.manager.at(LIST) else {
            return Ok(None);
        };
        let slots = List::of_structs("Slots", "InventorySlotSaveData");
        let empty = |id| Fields::new().list(slots, vec![]).int("InventoryID", id);
        let index = self.claim_index(draft)?;
        // In real saves only bags tick.
        let is_bag = kind.contains("Pouch") || kind.contains("Bag");
        let entry = Fields::new()
            .int("InventoryIndex", index)
            .name("InventoryInfo", kind)
            .structure("InventorySaveData", "InventorySaveData", empty(UNNAMED))
            .bool("bInventoryWantsTick", is_bag);
        kit::push(draft, &list, entry)?;
        if let Some(copies) = self.manager.at(INVENTORIES).filter(|_| self.has_copies()) {
            let is_ammo = kind == "Weapon_AmmoSlot";
            let id = if is_ammo { AMMUNITION } else { GENERAL };
            kit::push(draft, &copies, empty(id))?;
        }
        Ok(Some(index))
    }

    fn duplicate(&self, draft: &mut Draft, original: &Container) -> Result<Container> {
        let index = self.claim_index(draft)?;
        let entry = kit::push(draft, &self.manager.find(LIST)?, &original.entry)?;
        kit::set(draft, &entry, "InventoryIndex", index)?;
        let copy = match &original.copy {
            Some(copy) => Some(kit::push(draft, &self.manager.find(INVENTORIES)?, copy)?),
            None => None,
        };
        let new = Container::of(kit::current(draft, &entry)?, copy);
        new.ok_or_else(|| error!(NotFound, "the container has no slots"))
    }
}

/// Every item of an actor that could carry a container: its slots, and itself, as it may be an
/// item on the ground.
pub fn carriers(actor: &Actor) -> Vec<Place> {
    let mut items = vec![actor.record.clone()];
    items.extend(stored_slots(&actor.record));
    if actor.kind == MANAGER {
        items.extend(actor.record.all(&format!("{LIST}/*/{SLOTS}/*")));
    }
    items
}

fn links(actors: &[Actor]) -> FxHashSet<i64> {
    let actors = actors.iter().filter(|actor| !actor.is_scenery());
    actors
        .flat_map(carriers)
        .filter_map(|item| link_of(&item))
        .collect()
}

/// Removes those of these containers that nothing links to, and then those inside them.
pub fn release(draft: &mut Draft, mut indexes: FxHashSet<i64>) -> Result<()> {
    while !indexes.is_empty()
        && let Some(containers) = Containers::of(draft.tree.root())
    {
        let linked = links(&actor::require_read(actor::all(draft.tree.root()))?);
        let (mut elements, mut inner) = (Vec::new(), FxHashSet::default());
        for container in containers.list {
            if indexes.contains(&container.index) && !linked.contains(&container.index) {
                inner.extend(container.slots.iter().filter_map(|slot| link_of(&slot)));
                elements.push(container.entry);
                elements.extend(container.copy);
            }
        }
        kit::remove_all(draft, elements)?;
        indexes = inner;
    }
    Ok(())
}

/// Removes records, and the containers of their items.
pub fn remove_actors(draft: &mut Draft, actors: &[Actor]) -> Result<()> {
    let entries = actors.iter().map(|actor| actor.entry.clone());
    kit::remove_all(draft, entries.collect())?;
    release(draft, links(actors))
}

/// Makes a slot that was just copied an item of its own: not the workshop's, and with a copy of
/// its container.
pub fn make_distinct(draft: &mut Draft, slot: &Place) -> Result<()> {
    let (mut waiting, mut copied) = (vec![slot.clone()], Vec::new());
    while let Some(slot) = waiting.pop() {
        disown(draft, &slot)?;
        let Some(containers) = link_of(&slot).and_then(|_| Containers::of(draft.tree.root()))
        else {
            continue;
        };
        let Some(original) = containers.linked_from(&slot) else {
            set_link(draft, &slot, None)?;
            continue;
        };
        if copied.len() == MOST_COPIES {
            bail!(
                Unsupported,
                "this item holds too many containers, or itself"
            );
        }
        let new = containers.duplicate(draft, original)?;
        set_link(draft, &slot, Some(new.index))?;
        waiting.extend(new.slots.iter());
        copied.push(new);
    }
    // Only now is what is in each container final.
    for Container { slots, copy, .. } in copied {
        if let Some(copy) = copy {
            let slots = kit::current(draft, &slots)?;
            kit::set(draft, &copy, "Slots", &slots)?;
        }
    }
    Ok(())
}

/// Gear from the workshop has an id, by which it returns to its owner's stash.
pub fn disown(draft: &mut Draft, slot: &Place) -> Result<()> {
    kit::set(draft, slot, "ItemGuid", "")?;
    kit::set(draft, slot, "ItemOwnerLookupId", -1)
}

/// Points an item that has a link at another container, or takes its link away.
pub fn set_link(draft: &mut Draft, slot: &Place, index: Option<i64>) -> Result<()> {
    let value = value_of(slot, CONTAINER);
    match (value.as_ref().and_then(Place::parent), index) {
        (Some((pair, _)), Some(index)) => kit::set(draft, pair, "Value", index),
        (Some((pair, _)), None) => kit::remove(draft, pair),
        (None, _) => Ok(()),
    }
}
