//! What a survivor wears and wields: the six named slots of `Equipment`.

use super::holder::{Holder, new_item};
use super::item::{self, BACKPACK, CLOSE_COMBAT, Category, GUN, Item, MELEE, NOTHING, RUCKSACK};
use super::library::position_in;
use crate::game::prelude::*;

/// The slots of a survivor with no backpack.
pub const POCKETS: usize = 2;
/// How many slots real survivors have, pockets included, by a word in their backpack's id. Some
/// have one more.
const BACKPACK_SIZES: [(&str, usize); 4] = [("Large", 10), ("XL", 10), ("Medium", 9), ("Small", 8)];

/// One slot of `Equipment`.
pub struct Worn {
    id: &'static str,
    pub label: &'static str,
    property: &'static str,
    pub category: Category,
}

pub static WORN: [Worn; 6] = [
    worn("backpack", "Backpack", "BackpackItem", BACKPACK),
    worn("melee", "Melee weapon", "MeleeItem", MELEE),
    worn(
        "close-combat",
        "Close combat",
        "CloseCombatItem",
        CLOSE_COMBAT,
    ),
    worn("ranged", "Ranged weapon", "RangedItem", GUN),
    worn("sidearm", "Sidearm", "SidearmItem", GUN),
    worn("rucksack", "Rucksack", "RucksackItem", RUCKSACK),
];

const fn worn(
    id: &'static str,
    label: &'static str,
    property: &'static str,
    category: Category,
) -> Worn {
    Worn {
        id,
        label,
        property,
        category,
    }
}

/// Which of the equipment a slot is, if any.
pub fn worn_in(slot: &Place) -> Option<&'static Worn> {
    let name = slot.node().name.as_str()?;
    let is_it = |worn: &&Worn| worn.property.eq_ignore_ascii_case(name);
    WORN.iter().find(is_it)
}

fn slots_with(backpack: Option<&str>) -> Option<usize> {
    let Some(id) = backpack.map(item::short_id) else {
        return Some(POCKETS);
    };
    let (_, slots) = BACKPACK_SIZES.iter().find(|(word, _)| id.contains(word))?;
    Some(*slots)
}

/// Changes the bag's size with the backpack, and keeps a slot that a skill or a trait added.
fn resize(draft: &mut Draft, wearer: &Holder, old: Option<&str>, new: Option<&str>) -> Result<()> {
    let Some(wanted) = slots_with(new) else {
        draft.warn("This backpack's size is not known, so the bag keeps its slots.".into());
        return Ok(());
    };
    let extra = slots_with(old).map_or(0, |usual| wearer.slots().len().saturating_sub(usual));
    wearer.resize(draft, wanted + extra)
}

impl Worn {
    fn slot(&self, survivor: &Holder) -> Option<Place> {
        survivor.place.at("Equipment")?.at(self.property)
    }

    /// Puts an item, or nothing, in place of what a survivor has in this slot.
    pub fn wear(&self, draft: &mut Draft, survivor: &Holder, item: Option<&Item>) -> Result<()> {
        let survivor = survivor.current(draft)?;
        let Some(slot) = self.slot(&survivor) else {
            bail!(Unsupported, "this survivor has no such slot");
        };
        if let Some(item) = item.filter(|item| item.category != self.category) {
            let (name, category) = (item::name_of(&item.class), self.category.label);
            bail!(InvalidValue, "{name} is not of the category {category}");
        }
        if self.category == BACKPACK {
            let old = survivor.library.in_slot(&slot).map(|old| &*old.class);
            resize(draft, &survivor, old, item.map(|new| &*new.class))?;
        }
        let position = item.map_or(Ok(NOTHING), |item| survivor.library.add(draft, item))?;
        kit::set(draft, &slot, "Index", position)?;
        match position_in(&slot) {
            Some(old) => survivor.library.delete(draft, &[old]),
            None => Ok(()),
        }
    }

    pub fn column(&self) -> Column {
        let column = Column::text(self.id, self.label).catalogue(self.category.id);
        if self.category == BACKPACK {
            column.guess("The number of slots is set from the size in the backpack's id.")
        } else if self.category == GUN {
            column.guess("The save does not say which guns are sidearms, so that is not checked.")
        } else {
            column
        }
    }

    /// The class of the item in this slot, or the empty text.
    pub fn cell(&'static self, survivor: &Holder) -> Option<Cell> {
        let (slot, survivor) = (self.slot(survivor)?, survivor.clone());
        let cell = match survivor.library.in_slot(&slot) {
            Some(item) => Cell::fixed(item.class.clone()).named(item.name()),
            None => Cell::fixed("").named("Nothing"),
        };
        Some(cell.shown_at(&slot).changing(move |draft, class| {
            let item = match class.to_string().trim() {
                "" => None,
                class => Some(new_item(&kit::root(draft), class)?),
            };
            self.wear(draft, &survivor, item.as_ref())
        }))
    }
}
