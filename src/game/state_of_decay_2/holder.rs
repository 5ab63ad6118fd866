//! Whoever holds items: the community's locker, an enclave, a vehicle or a survivor.
//!
//! Each has `Inventory/Slots`, and a survivor has `Equipment` too. The slots point into a library.

use super::item::{self, CATEGORIES, Category, Item, NOTHING, RUCKSACK};
use super::library::{Library, STACK, Stored, position_in};
use crate::game::prelude::*;

const SLOTS: List = List::of_structs("Slots", "ItemInstanceSave");

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Has no empty slots, and one stack of each thing.
    Locker,
    /// As the locker, and may hold rucksacks.
    Enclave,
    /// Has as many slots as its model gives it.
    Vehicle,
    /// Has equipment, and as many slots as their backpack gives them.
    Survivor,
}

#[derive(Clone)]
pub struct Holder {
    /// The struct that has the `Inventory`.
    pub place: Place,
    pub library: Library,
    pub kind: Kind,
}

impl AsRef<Place> for Holder {
    fn as_ref(&self) -> &Place {
        &self.place
    }
}

/// An item in a slot.
pub struct Held {
    pub holder: Holder,
    pub slot: Place,
    pub item: Stored,
}

/// A new item of a class. A weapon that the table lacks is copied from one in the save.
pub fn new_item(root: &Place, class: &str) -> Result<Item> {
    let libraries = Library::all(root);
    let is_it = |known: &str| known.eq_ignore_ascii_case(class);
    let is_listed = |category: &Category| {
        let mut classes = libraries.iter().flat_map(|known| known.classes(*category));
        classes.any(|known| is_it(&known))
    };
    let category = Category::of_class(class).or_else(|| CATEGORIES.into_iter().find(is_listed));
    let Some(category) = category else {
        let advice = "give a name, or a class such as /Game/Items/Ammo/Ammo_9mm.Ammo_9mm_C";
        bail!(InvalidValue, "no item is called \"{class}\"; {advice}");
    };
    if !category.is_weapon() {
        return Ok(Item::stack(category, class, 1.0));
    }
    let copy_in = |library: &Library| {
        let known = library.items().find(|item| is_it(&item.class))?;
        Some(library.copy_of(known))
    };
    let weapon = Item::weapon(category, class).or_else(|| libraries.iter().find_map(copy_in));
    weapon.ok_or_else(|| {
        let why = "is not known, and this save has none to copy";
        error!(
            Unsupported,
            "the durability of {} {why}",
            item::name_of(class)
        )
    })
}

impl Holder {
    pub fn new(place: Place, library: &Library, kind: Kind) -> Self {
        Self {
            place,
            library: library.clone(),
            kind,
        }
    }

    /// Holders that share a library, which is then read once.
    pub fn each(places: Vec<Place>, library: &Library, kind: Kind) -> Vec<Self> {
        let holder = |place| Self::new(place, library, kind);
        places.into_iter().map(holder).collect()
    }

    pub fn locker(root: &Place) -> Result<Self> {
        let enclave = kit::require(root, "CommunitySave/Enclave", "locker")?;
        let library = Library::of(&root.find("CommunitySave")?);
        Ok(Self::new(enclave, &library, Kind::Locker))
    }

    pub fn current(&self, draft: &Draft) -> Result<Self> {
        let place = kit::current(draft, &self.place)?;
        Ok(Self::new(place, &self.library.current(draft)?, self.kind))
    }

    pub fn slots(&self) -> Vec<Place> {
        self.place.all("Inventory/Slots/*")
    }

    fn free_slots(&self) -> Vec<Place> {
        let is_free = |slot: &Place| position_in(slot).is_none();
        self.slots().into_iter().filter(is_free).collect()
    }

    pub fn contents(&self) -> Vec<Held> {
        let held = |slot: Place| {
            let (holder, item) = (self.clone(), self.library.in_slot(&slot)?.clone());
            Some(Held { holder, slot, item })
        };
        let slots = self.place.each("Equipment").chain(self.slots());
        slots.filter_map(held).collect()
    }

    /// Whether it has a slot for each item, and no others.
    pub fn grows(&self) -> bool {
        matches!(self.kind, Kind::Locker | Kind::Enclave)
    }

    pub fn put(&self, draft: &mut Draft, item: &Item) -> Result<()> {
        let holder = self.current(draft)?;
        if item.category == RUCKSACK && matches!(self.kind, Kind::Locker | Kind::Survivor) {
            let places = "in a trunk, or on a survivor's back";
            bail!(InvalidValue, "a rucksack goes {places}");
        }
        if !self.grows() {
            let Some(free) = holder.free_slots().into_iter().next() else {
                bail!(InvalidValue, "all {} slots are full", holder.slots().len());
            };
            let position = self.library.add(draft, item)?;
            return kit::put(draft, &free, item::slot(position));
        }
        let is_its_stack = |held: &Held| held.item.class.eq_ignore_ascii_case(&item.class);
        if let Some(stack) = holder.contents().into_iter().find(is_its_stack)
            && let Some(count) = stack.item.instance.number(STACK)
        {
            return kit::set(draft, &stack.item.instance, STACK, count + item.count);
        }
        let position = self.library.add(draft, item)?;
        self.add_slot(draft, position)
    }

    fn add_slot(&self, draft: &mut Draft, position: f64) -> Result<()> {
        let inventory = kit::ensure_struct(draft, &self.place, "Inventory", "InventorySave")?;
        SLOTS.push(draft, &inventory, item::slot(position))?;
        Ok(())
    }

    /// Adds or removes empty slots at the end, until there are `count`.
    pub fn resize(&self, draft: &mut Draft, count: usize) -> Result<()> {
        let holder = self.current(draft)?;
        let (slots, free) = (holder.slots().len(), holder.free_slots());
        let used = slots - free.len();
        if used > count {
            let room = format!("that leaves room for {}", counted(count, "item"));
            bail!(
                InvalidValue,
                "{room}, and it holds {used}; take some out first"
            );
        }
        kit::remove_all(draft, free.into_iter().skip(count - used).collect())?;
        (slots..count).try_for_each(|_| self.add_slot(draft, NOTHING))
    }
}
