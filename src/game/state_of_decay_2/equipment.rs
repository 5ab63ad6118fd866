//! What a survivor wears and wields.

use super::{
    bags::{Bag, new_item},
    item::{Category, Item, NOTHING, short_id},
    library::position_in,
    properties::{self, root_of},
};
use crate::{
    bytes::{Result, bail},
    game::{Cell, Column},
    tree::{Draft, Place},
};

/// The slots of a survivor with no backpack.
pub const POCKETS: usize = 2;

/// One slot of `Equipment`.
pub struct Worn {
    pub id: &'static str,
    pub label: &'static str,
    pub property: &'static str,
    pub category: Category,
    guess: Option<&'static str>,
}

const WHICH_GUN: &str = "The save does not say which guns are sidearms, so that is not checked.";

pub static WORN: [Worn; 6] = [
    Worn {
        id: "backpack",
        label: "Backpack",
        property: "BackpackItem",
        category: Category::Backpack,
        guess: Some("The number of slots is set from the size in the backpack's id."),
    },
    Worn {
        id: "melee",
        label: "Melee weapon",
        property: "MeleeItem",
        category: Category::MeleeWeapon,
        guess: None,
    },
    Worn {
        id: "close-combat",
        label: "Close combat",
        property: "CloseCombatItem",
        category: Category::CloseCombat,
        guess: None,
    },
    Worn {
        id: "ranged",
        label: "Ranged weapon",
        property: "RangedItem",
        category: Category::RangedWeapon,
        guess: Some(WHICH_GUN),
    },
    Worn {
        id: "sidearm",
        label: "Sidearm",
        property: "SidearmItem",
        category: Category::RangedWeapon,
        guess: Some(WHICH_GUN),
    },
    Worn {
        id: "rucksack",
        label: "Rucksack",
        property: "RucksackItem",
        category: Category::Resource,
        guess: None,
    },
];

/// Which of the equipment a slot is, if any.
pub fn worn_in(slot: &Place) -> Option<&'static Worn> {
    let name = slot.node().name.as_str()?;
    WORN.iter()
        .find(|worn| worn.property.eq_ignore_ascii_case(name))
}

/// How many slots real survivors have with a backpack, pockets included. Some have one more.
fn slots_with(backpack: Option<&str>) -> Option<usize> {
    let Some(class) = backpack else {
        return Some(POCKETS);
    };
    let id = short_id(class);
    if id.contains("Large") || id.contains("XL") {
        Some(10)
    } else if id.contains("Medium") {
        Some(9)
    } else if id.contains("Small") {
        Some(8)
    } else {
        None
    }
}

/// Puts an item, or nothing, in place of what a survivor has in one slot.
pub fn wear(draft: &mut Draft, bag: &Bag, worn: &Worn, item: Option<&Item>) -> Result<()> {
    let bag = bag.current(draft)?;
    let Some(slot) = bag.owner.at(&format!("Equipment/{}", worn.property)) else {
        bail!(Unsupported, "this survivor has no such slot");
    };
    if let Some(item) = item.filter(|item| item.category != worn.category) {
        bail!(
            InvalidValue,
            "{} is not of the category {}",
            item.name(),
            worn.category.label()
        );
    }
    if worn.category == Category::Backpack {
        let old = bag.library.in_slot(&slot).map(|old| &*old.class);
        resize_for(draft, &bag, old, item.map(|new| &*new.class))?;
    }
    let position = match item {
        Some(item) => bag.library.add(draft, item)? as f64,
        None => NOTHING,
    };
    properties::set(draft, &slot, "Index", position)?;
    match position_in(&slot) {
        Some(old) => bag.library.delete(draft, &[old]),
        None => Ok(()),
    }
}

/// Changes the bag's size with the backpack, and keeps a slot that a skill or a trait added.
fn resize_for(draft: &mut Draft, bag: &Bag, old: Option<&str>, new: Option<&str>) -> Result<()> {
    let Some(wanted) = slots_with(new) else {
        let warning = "This backpack's size is not known, so the bag keeps its slots.";
        draft.warnings.push(warning.into());
        return Ok(());
    };
    let extra = match slots_with(old) {
        Some(usual) => bag.slots().len().saturating_sub(usual),
        None => 0,
    };
    bag.resize(draft, wanted + extra)
}

impl Worn {
    pub fn column(&self) -> Column {
        Column {
            guess: self.guess,
            ..Column::text(self.id, self.label).catalogue(self.category.id())
        }
    }

    /// The class of the item in this slot, or the empty text.
    pub fn cell(&'static self, bag: &Bag) -> Cell {
        let Some(slot) = bag.owner.at(&format!("Equipment/{}", self.property)) else {
            return Cell::default();
        };
        let (old, name) = match bag.library.in_slot(&slot) {
            Some(item) => (item.class.clone(), item.name()),
            None => (String::new(), "Nothing".into()),
        };
        let bag = bag.clone();
        let cell = Cell::fixed(old.clone()).named(name).shown_at(&slot);
        cell.setting(move |draft, value| {
            let class = value.to_string();
            if class == old {
                Ok(())
            } else if class.is_empty() {
                wear(draft, &bag, self, None)
            } else {
                wear(draft, &bag, self, Some(&new_item(&root_of(&slot), &class)?))
            }
        })
    }
}
