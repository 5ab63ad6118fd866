//! A filled slot, and the lists of them that the tables show.

use rustc_hash::FxHashSet;

use super::{
    containers::{self, Container, Containers},
    holder::{self, Holder},
};
use crate::{
    bytes::Result,
    game::{
        Cell,
        icarus::{
            facts::{self, item_name},
            lists::{self, whole},
        },
    },
    tree::{Draft, Place},
};

// The keys of `DynamicData`.
pub const DURABILITY: i64 = 6;
pub const STACK: i64 = 7;
pub const FUEL: i64 = 9;
pub const FILL: i64 = 10;
pub const SPOIL_TIME: i64 = 12;
pub const CONTAINER: i64 = 13;

/// One of the `DynamicData` of a slot, or of an item that stands or lies in the world, where the
/// key has another name.
pub fn value_of(item: &Place, key: i64) -> Option<Place> {
    let has_key = |pair: &Place| whole(pair, "Index").or_else(|| whole(pair, "Type")) == Some(key);
    item.each("DynamicData").find(has_key)?.at("Value")
}

pub fn number_of(item: &Place, key: i64) -> Option<i64> {
    Some(value_of(item, key)?.plain()?.number()? as i64)
}

/// The index of the container that an item carries.
pub fn link_of(item: &Place) -> Option<i64> {
    number_of(item, CONTAINER).filter(|index| *index >= 0)
}

/// The slots of a record's own inventories.
pub fn stored_slots(record: &Place) -> Vec<Place> {
    let inventories = record.each("SavedInventories");
    inventories
        .flat_map(|inventory| inventory.each("Slots"))
        .collect()
}

#[derive(Clone)]
pub struct Slot {
    pub place: Place,
    /// The world stores what is in a container twice.
    pub copy: Option<Place>,
    pub item: String,
    pub owner: String,
    /// Where the owner has it, such as `Backpack`.
    pub inventory: String,
}

impl Slot {
    pub fn name(&self) -> String {
        item_name(&self.item)
    }

    pub fn cell(&self, key: i64) -> Cell {
        let copy = self.copy.as_ref().and_then(|copy| value_of(copy, key));
        Cell::of(value_of(&self.place, key)).mirrored(Cell::of(copy))
    }

    /// An alteration can raise an item's durability past the table's, so more is not wear.
    pub fn is_worn(&self) -> bool {
        match (
            number_of(&self.place, DURABILITY),
            facts::full_durability(&self.item),
        ) {
            (Some(left), Some(full)) => (left as f64) < full,
            _ => false,
        }
    }

    pub fn repair(&self, draft: &mut Draft) -> Result<()> {
        match facts::full_durability(&self.item) {
            Some(full) if self.is_worn() => self.cell(DURABILITY).set(draft, &full.into()),
            _ => Ok(()),
        }
    }

    pub fn remove(&self, draft: &mut Draft) -> Result<()> {
        let places = [Some(self.place.clone()), self.copy.clone()];
        lists::remove_all(places.into_iter().flatten().collect(), draft)?;
        containers::release(link_of(&self.place).into_iter().collect(), draft)
    }
}

/// Lists slots, each followed by what is in its container.
pub struct Contents {
    containers: Option<Containers>,
    /// Two items can share a container, which is then listed once.
    listed: FxHashSet<i64>,
}

impl Contents {
    pub fn new(root: &Place) -> Self {
        Self {
            containers: Containers::of(root),
            listed: FxHashSet::default(),
        }
    }

    /// Every slot of a world.
    pub fn everything(root: &Place) -> Vec<Slot> {
        let mut contents = Self::new(root);
        let mut slots = Vec::new();
        for holder in holder::all(root) {
            slots.extend(contents.of(&holder));
        }
        let containers = contents.containers.iter().flat_map(|all| &all.list);
        for container in containers.cloned().collect::<Vec<_>>() {
            if contents.listed.insert(container.index) {
                let inside = slots_in(&container, "Nobody", "In a dropped item");
                slots.extend(contents.with_inner_slots(inside));
            }
        }
        slots
    }

    pub fn of(&mut self, holder: &Holder) -> Vec<Slot> {
        let mut slots = Vec::new();
        for inventory in holder.actor.record.each("SavedInventories") {
            let name = holder::inventory_name(&inventory);
            for place in inventory.each("Slots") {
                slots.push(Slot {
                    item: place.text("ItemStaticData").unwrap_or_default(),
                    place,
                    copy: None,
                    owner: holder.name.clone(),
                    inventory: name.clone(),
                });
            }
        }
        slots.retain(|slot| !facts::is_body_part(&slot.item));
        self.with_inner_slots(slots)
    }

    fn with_inner_slots(&mut self, mut waiting: Vec<Slot>) -> Vec<Slot> {
        let mut slots = Vec::new();
        waiting.reverse();
        while let Some(slot) = waiting.pop() {
            if let (Some(containers), Some(index)) = (&self.containers, link_of(&slot.place))
                && let Some(container) = containers.find(index)
                && self.listed.insert(index)
            {
                let inside = slots_in(container, &slot.owner, &format!("In {}", slot.name()));
                waiting.extend(inside.into_iter().rev());
            }
            slots.push(slot);
        }
        slots
    }
}

fn slots_in(container: &Container, owner: &str, inventory: &str) -> Vec<Slot> {
    let copies = container.copy.as_ref().and_then(|copy| copy.at("Slots"));
    let mut slots = Vec::new();
    for (index, place) in container.slots.iter().enumerate() {
        slots.push(Slot {
            item: place.text("ItemStaticData").unwrap_or_default(),
            place,
            copy: copies.as_ref().and_then(|copies| copies.child(index)),
            owner: owner.into(),
            inventory: inventory.into(),
        });
    }
    slots
}
