//! A filled slot: an item's id, its `Location`, and its numbers as the (key, value) pairs of
//! `DynamicData`, which are in no fixed order.

use super::{
    containers::{self, Containers},
    holder,
};
use crate::game::icarus::prelude::*;

// The keys of `DynamicData`.
pub const DURABILITY: i64 = 6;
pub const STACK: i64 = 7;
pub const FUEL: i64 = 9;
pub const FILL: i64 = 10;
pub const SPOIL_TIME: i64 = 12;
pub const CONTAINER: i64 = 13;

/// The (key, value) pairs of a slot, or of an item that stands or lies in the world, where the key
/// is called `Type`.
fn values_of(item: &Place) -> Vec<(i64, Place)> {
    let read = |pair: Place| {
        let key = pair.field("Index").or_else(|| pair.field("Type"))?;
        Some((key.plain()?.number()? as i64, pair.field("Value")?))
    };
    let pairs = item
        .field("DynamicData")
        .into_iter()
        .flat_map(|list| list.iter());
    pairs.filter_map(read).collect()
}

fn find(values: &[(i64, Place)], key: i64) -> Option<Place> {
    Some(values.iter().find(|(own, _)| *own == key)?.1.clone())
}

/// The index of the container that an item carries.
fn link_in(values: &[(i64, Place)]) -> Option<i64> {
    kit::whole(&find(values, CONTAINER)?, "").filter(|index| *index >= 0)
}

/// The items of a record. Scenery has none, and is not decoded.
impl Actor {
    pub fn has_inventory(&self) -> bool {
        !self.is_scenery()
            && self
                .record
                .field(INVENTORIES)
                .is_some_and(|list| list.len() > 0)
    }

    /// The slots of its own inventories.
    pub fn slots(&self) -> &[Slot] {
        self.derived.slots.get_or_init(|| {
            let mut slots = Vec::new();
            for inventory in self.record.each(INVENTORIES) {
                slots.extend(Slot::all_in(
                    &inventory,
                    &holder::inventory_name(&inventory),
                ));
            }
            slots
        })
    }

    /// The container that it carries, if it is an item on the ground.
    pub fn link(&self) -> Option<i64> {
        let find = || link_in(&values_of(&self.record));
        *self.derived.link.get_or_init(find)
    }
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
        let left = find(&values_of(&self.record), DURABILITY);
        Cell::of(left.filter(|_| full_durability(&self.item()).is_some()))
    }
}

#[derive(Clone)]
pub struct Slot {
    pub place: Place,
    /// The world stores what is in a container twice.
    pub copy: Option<Place>,
    values: Rc<[(i64, Place)]>,
    pub id: String,
    /// The index of the container that it carries.
    pub link: Option<i64>,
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
    /// It has no owner yet.
    pub fn of(place: Place, inventory: &str) -> Self {
        let values = values_of(&place);
        Self {
            id: kit::text(&place, "ItemStaticData"),
            link: link_in(&values),
            values: values.into(),
            place,
            copy: None,
            owner: String::new(),
            inventory: inventory.into(),
        }
    }

    pub fn all_in(inventory: &Place, name: &str) -> Vec<Self> {
        Vec::from_iter(inventory.each("Slots").map(|place| Self::of(place, name)))
    }

    pub fn value(&self, key: i64) -> Option<Place> {
        find(&self.values, key)
    }

    pub fn name(&self) -> String {
        item_name(&self.id)
    }

    pub fn cell(&self, key: i64) -> Cell {
        let (cell, copy) = (Cell::of(self.value(key)), self.copy.clone());
        cell.also(move |draft, value| {
            let copy = copy.as_ref().and_then(|copy| find(&values_of(copy), key));
            Cell::of(copy).set_if_there(draft, value)
        })
    }

    pub fn remove(&self, draft: &mut Draft) -> Result<()> {
        let places = [Some(self.place.clone()), self.copy.clone()];
        kit::remove_all(draft, places.into_iter().flatten().collect())?;
        containers::release(draft, self.link.into_iter().collect())
    }
}

/// Lists slots, each followed by what is in its container.
pub struct SlotLister {
    containers: Option<Rc<Containers>>,
    /// Two items can share a container, which is then listed once.
    listed: FxHashSet<i64>,
}

impl SlotLister {
    pub fn new(containers: Option<Rc<Containers>>) -> Self {
        let listed = FxHashSet::default();
        Self { containers, listed }
    }

    pub fn of(&mut self, holder: &Holder) -> Vec<Slot> {
        let mut slots = holder.actor.slots().to_vec();
        slots.retain(|slot| !facts::is_body_part(&slot.id));
        self.with_inner_slots(slots, &holder.name)
    }

    fn with_inner_slots(&mut self, mut waiting: Vec<Slot>, owner: &str) -> Vec<Slot> {
        let mut slots = Vec::new();
        waiting.reverse();
        while let Some(mut slot) = waiting.pop() {
            if let Some(containers) = &self.containers
                && let Some(container) = containers.find(slot.link)
                && self.listed.insert(container.index)
            {
                for mut inner in container.slots.iter().rev().cloned() {
                    inner.inventory = format!("In {}", slot.name());
                    waiting.push(inner);
                }
            }
            slot.owner = owner.into();
            slots.push(slot);
        }
        slots
    }
}

/// Every slot of a world: the holders', and then those of containers that no holder has.
pub fn all_slots(root: &Place, actors: &[Actor]) -> Vec<Slot> {
    let (containers, holders) = (Containers::among(actors), holder::all(root, actors));
    let mut lister = SlotLister::new(containers.clone());
    let mut slots: Vec<_> = holders.iter().flat_map(|one| lister.of(one)).collect();
    for container in containers.iter().flat_map(|all| &all.list) {
        if lister.listed.insert(container.index) {
            slots.extend(lister.with_inner_slots(container.slots.clone(), "Nobody"));
        }
    }
    slots
}
