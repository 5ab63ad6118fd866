//! A filled slot: an item's id, its `Location`, and its numbers as the (key, value) pairs of
//! `DynamicData`, which are in no fixed order.

use rustc_hash::FxHashSet;

use super::{
    Item,
    containers::{self, Container, Containers},
    holder::{self, Holder},
};
use crate::game::{
    icarus::{
        actor::{Actor, INVENTORIES},
        facts,
    },
    prelude::*,
};

// The keys of `DynamicData`.
pub const DURABILITY: i64 = 6;
pub const STACK: i64 = 7;
pub const FUEL: i64 = 9;
pub const FILL: i64 = 10;
pub const SPOIL_TIME: i64 = 12;
pub const CONTAINER: i64 = 13;

/// A value of a slot, or of an item that stands or lies in the world, whose key is called `Type`.
pub fn value_of(item: &Place, key: i64) -> Option<Place> {
    let key_of = |pair: &Place| pair.field("Index").or_else(|| pair.field("Type"))?.plain();
    let has_key = |pair: &Place| key_of(pair) == Some(Plain::Number(key as f64));
    item.field("DynamicData")?.iter().find(has_key)?.at("Value")
}

pub fn number_of(item: &Place, key: i64) -> Option<i64> {
    kit::whole(&value_of(item, key)?, "")
}

/// The index of the container that an item carries.
pub fn link_of(item: &Place) -> Option<i64> {
    number_of(item, CONTAINER).filter(|index| *index >= 0)
}

/// The slots of a record's own inventories.
pub fn stored_slots(record: &Place) -> Vec<Place> {
    record.all("SavedInventories/*/Slots/*")
}

/// A bench or a piece of furniture.
impl Item for Actor {
    fn id_cell(&self) -> Cell {
        Cell::fixed(self.item())
    }

    fn stack(&self) -> Cell {
        Cell::default()
    }

    fn durability(&self) -> Cell {
        Cell::of(
            value_of(&self.record, DURABILITY)
                .filter(|_| facts::full_durability(&self.item()).is_some()),
        )
    }
}

pub struct Slot {
    pub place: Place,
    /// The world stores what is in a container twice.
    copy: Option<Place>,
    pub id: String,
    pub owner: String,
    /// Where the owner has it, such as `Backpack`.
    pub inventory: String,
}

impl AsRef<Place> for Slot {
    fn as_ref(&self) -> &Place {
        &self.place
    }
}

impl Item for Slot {
    fn id_cell(&self) -> Cell {
        Cell::at(&self.place, "ItemStaticData")
    }

    fn stack(&self) -> Cell {
        self.cell(STACK)
    }

    fn durability(&self) -> Cell {
        self.cell(DURABILITY)
    }
}

impl Slot {
    fn all_in(slots: &Place, copies: Option<Place>, owner: &str, inventory: &str) -> Vec<Self> {
        let slot = |(index, place): (usize, Place)| Self {
            id: kit::text(&place, "ItemStaticData"),
            copy: copies.as_ref().and_then(|copies| copies.child(index)),
            owner: owner.into(),
            inventory: inventory.into(),
            place,
        };
        slots.iter().enumerate().map(slot).collect()
    }

    fn in_container(container: &Container, owner: &str, inventory: &str) -> Vec<Self> {
        let copies = container.copy.as_ref().and_then(|copy| copy.at("Slots"));
        Self::all_in(&container.slots, copies, owner, inventory)
    }

    pub fn name(&self) -> String {
        facts::item_name(&self.id)
    }

    pub fn cell(&self, key: i64) -> Cell {
        let copy = self.copy.as_ref().and_then(|copy| value_of(copy, key));
        Cell::of(value_of(&self.place, key)).mirrored(Cell::of(copy))
    }

    pub fn remove(&self, draft: &mut Draft) -> Result<()> {
        let places = [Some(self.place.clone()), self.copy.clone()];
        kit::remove_all(draft, places.into_iter().flatten().collect())?;
        containers::release(draft, link_of(&self.place).into_iter().collect())
    }
}

/// Lists slots, each followed by what is in its container.
pub struct SlotLister {
    containers: Option<Containers>,
    /// Two items can share a container, which is then listed once.
    listed: FxHashSet<i64>,
}

impl SlotLister {
    pub fn new(root: &Place) -> Self {
        Self {
            containers: Containers::of(root),
            listed: FxHashSet::default(),
        }
    }

    pub fn of(&mut self, holder: &Holder) -> Vec<Slot> {
        let mut slots = Vec::new();
        for inventory in holder.actor.record.each(INVENTORIES) {
            if let Some(list) = inventory.at("Slots") {
                let name = holder::inventory_name(&inventory);
                slots.extend(Slot::all_in(&list, None, &holder.name, &name));
            }
        }
        slots.retain(|slot| !facts::is_body_part(&slot.id));
        self.with_inner_slots(slots)
    }

    fn with_inner_slots(&mut self, mut waiting: Vec<Slot>) -> Vec<Slot> {
        let mut slots = Vec::new();
        waiting.reverse();
        while let Some(slot) = waiting.pop() {
            if let Some(containers) = &self.containers
                && let Some(container) = containers.linked_from(&slot.place)
                && self.listed.insert(container.index)
            {
                let inventory = format!("In {}", slot.name());
                let inside = Slot::in_container(container, &slot.owner, &inventory);
                waiting.extend(inside.into_iter().rev());
            }
            slots.push(slot);
        }
        slots
    }
}

/// Every slot of a world: the holders', and then those of containers that no holder has.
pub fn all_slots(root: &Place) -> Vec<Slot> {
    let (mut lister, holders) = (SlotLister::new(root), holder::all(root));
    let mut slots: Vec<_> = holders.iter().flat_map(|one| lister.of(one)).collect();
    let containers = lister.containers.as_ref().map(|all| all.list.clone());
    for container in containers.unwrap_or_default() {
        if lister.listed.insert(container.index) {
            let inside = Slot::in_container(&container, "Nobody", "In a dropped item");
            slots.extend(lister.with_inner_slots(inside));
        }
    }
    slots
}
