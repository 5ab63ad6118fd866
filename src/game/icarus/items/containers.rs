//! The inventories that items carry: a pouch's contents, a weapon's ammunition, an attachment.
//!
//! An item links to one by its index. One record, the manager, has them all, and has their slots
//! twice: in `SavedInventoryContainers` with the index, and in its own `SavedInventories` without.
//! The second list is usually in the order of the first, but not in every real world.

use super::slot::{CONTAINER, Slot};
use crate::game::icarus::prelude::*;

pub const MANAGER: &str = "IcarusContainerManager";
const LIST: &str = "SavedInventoryContainers";
const DATA: &str = "InventorySaveData";
/// Ends the copying of a container that holds itself.
const MOST_COPIES: usize = 100;

pub struct Container {
    pub index: i64,
    pub entry: Place,
    pub slots: Vec<Slot>,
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

/// What tells whether two inventories have the same slots.
fn content(inventory: Option<Place>) -> Option<Vec<u8>> {
    inventory?.at("Slots")?.bytes().ok()
}

impl Container {
    fn of(entry: Place) -> Option<Self> {
        Some(Self {
            index: kit::whole(&entry, "InventoryIndex")?,
            slots: Slot::all_in(&entry.at(DATA)?, "In a dropped item"),
            entry,
            copy: None,
        })
    }

    fn set_copy(&mut self, copy: Option<Place>) {
        let copies = copy.iter().flat_map(|copy| copy.each("Slots"));
        for (slot, copy) in self.slots.iter_mut().zip(copies) {
            slot.copy = Some(copy);
        }
        self.copy = copy;
    }
}

impl Containers {
    pub fn of(root: &Place) -> Option<Rc<Self>> {
        Self::among(actor::of_kind(root, MANAGER).next().as_slice())
    }

    pub fn among(actors: &[Actor]) -> Option<Rc<Self>> {
        let manager = actors.iter().find(|actor| actor.kind == MANAGER)?;
        let read = || Rc::new(Self::read(manager.record.clone()));
        Some(manager.derived.containers.get_or_init(read).clone())
    }

    fn read(manager: Place) -> Self {
        let mut list: Vec<_> = manager.each(LIST).filter_map(Container::of).collect();
        let mut positions = FxHashMap::default();
        let mut unclaimed: FxHashMap<_, Vec<Place>> = FxHashMap::default();
        for (position, copy) in manager.each(INVENTORIES).enumerate() {
            let slots = content(Some(copy.clone()));
            match list.get_mut(position) {
                Some(own) if content(own.entry.at(DATA)) == slots => own.set_copy(Some(copy)),
                _ => unclaimed.entry(slots).or_default().push(copy),
            }
        }
        for (position, container) in list.iter_mut().enumerate() {
            positions.entry(container.index).or_insert(position);
            if container.copy.is_none() {
                let alike = unclaimed.get_mut(&content(container.entry.at(DATA)));
                container.set_copy(alike.and_then(Vec::pop));
            }
        }
        let strays = unclaimed.into_values().flatten().collect();
        Self {
            manager,
            list,
            strays,
            positions,
        }
    }

    pub fn find(&self, link: Option<i64>) -> Option<&Container> {
        self.list.get(*self.positions.get(&link?)?)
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
            .structure(DATA, DATA, empty(UNNAMED))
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
        let new = Container::of(kit::current(draft, &entry)?);
        let mut new = new.ok_or_else(|| error!(NotFound, "the container has no slots"))?;
        if let Some(copy) = &original.copy {
            new.copy = Some(kit::push(draft, &self.manager.find(INVENTORIES)?, copy)?);
        }
        Ok(new)
    }
}

/// Each item that carries a container, with that container's index.
pub fn links(actors: &[Actor]) -> Vec<(i64, Place)> {
    let of_slot = |slot: &Slot| Some((slot.link?, slot.place.clone()));
    let mut links = Vec::new();
    for actor in actors.iter().filter(|actor| !actor.is_scenery()) {
        links.extend(actor.link().map(|link| (link, actor.record.clone())));
        links.extend(actor.slots().iter().filter_map(of_slot));
    }
    if let Some(containers) = Containers::among(actors) {
        let inner = containers.list.iter().flat_map(|own| &own.slots);
        links.extend(inner.filter_map(of_slot));
    }
    links
}

fn linked(actors: &[Actor]) -> FxHashSet<i64> {
    links(actors).into_iter().map(|(index, _)| index).collect()
}

/// Removes those of these containers that nothing links to, and then those inside them.
pub fn release(draft: &mut Draft, mut indexes: FxHashSet<i64>) -> Result<()> {
    while !indexes.is_empty()
        && let Some(containers) = Containers::of(draft.tree.root())
    {
        let linked = linked(&actor::require_read(actor::all(draft.tree.root()))?);
        let (mut elements, mut inner) = (Vec::new(), FxHashSet::default());
        for container in &containers.list {
            if indexes.contains(&container.index) && !linked.contains(&container.index) {
                inner.extend(container.slots.iter().filter_map(|slot| slot.link));
                elements.push(container.entry.clone());
                elements.extend(container.copy.clone());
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
    release(draft, linked(actors))
}

/// Makes a slot that was just copied an item of its own: not the workshop's, and with a copy of
/// its container.
pub fn make_distinct(draft: &mut Draft, slot: &Slot) -> Result<()> {
    let (mut waiting, mut copied) = (vec![slot.clone()], Vec::new());
    while let Some(slot) = waiting.pop() {
        disown(draft, &slot.place)?;
        let Some(containers) = slot.link.and_then(|_| Containers::of(draft.tree.root())) else {
            continue;
        };
        let Some(original) = containers.find(slot.link) else {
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
        waiting.extend(new.slots.clone());
        copied.push(new);
    }
    // Only now is what is in each container final.
    for Container { entry, copy, .. } in copied {
        if let Some(copy) = copy {
            let slots = kit::current(draft, &entry)?.find(DATA)?.find("Slots")?;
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
pub fn set_link(draft: &mut Draft, slot: &Slot, index: Option<i64>) -> Result<()> {
    let value = slot.value(CONTAINER);
    match (value.as_ref().and_then(Place::parent), index) {
        (Some((pair, _)), Some(index)) => kit::set(draft, pair, "Value", index),
        (Some((pair, _)), None) => kit::remove(draft, pair),
        (None, _) => Ok(()),
    }
}
