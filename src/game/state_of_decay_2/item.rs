//! Categories of item, their classes, and one item apart from any library.
//!
//! A class is an asset's path, such as `/Game/Items/Ammo/Ammo_45.Ammo_45_C`. An instance is a
//! struct whose properties depend on the category.

use super::names::readable;
use crate::game::prelude::*;

pub static ITEMS: DataTable = data_table!("state-of-decay-2/items.tsv");

const FOLDER: &str = "/Game/Items/";
/// What tidied ids start with where the category says the same.
const FAMILIES: [&str; 7] = [
    "Close Combat",
    "Consumable",
    "Facility Mod Item",
    "Facility Mod",
    "Luxury Item",
    "Melee Weapon",
    "Misc Item",
];
/// What the game stores in an index that points at nothing.
pub const NOTHING: f64 = -1.0;
/// A gun's mods, as indexes into its library's classes of weapon mods.
pub const MODS: List = List::of("ModClassIndices", "IntProperty");

/// A member of `EItemTypeIndex`. A library has two lists for each.
#[derive(Clone, Copy, PartialEq)]
pub struct Category {
    pub id: &'static str,
    pub label: &'static str,
    /// The folder below `/Game/Items` that has its classes.
    folder: &'static str,
}

pub const AMMO: Category = category("Ammo", "Ammunition", "Ammo");
pub const BACKPACK: Category = category("Backpack", "Backpack", "BackpackItems");
pub const CLOSE_COMBAT: Category = category("CloseCombat", "Close combat", "CloseCombatItems");
pub const MELEE: Category = category("MeleeWeapon", "Melee weapon", "MeleeWeapons");
pub const GUN: Category = category("RangedWeapon", "Ranged weapon", "RangedWeapons");
pub const GUN_MOD: Category = category("RangedWeaponMod", "Weapon mod", "Mods");
pub const RUCKSACK: Category = category("Resource", "Rucksack", "ResourceItems");
pub const CATEGORIES: [Category; 10] = [
    AMMO,
    BACKPACK,
    CLOSE_COMBAT,
    category("Consumable", "Consumable", "Consumables"),
    category("FacilityMod", "Facility mod", "FacilityModItems"),
    MELEE,
    category("Miscellaneous", "Miscellaneous", "MiscellaneousItems"),
    GUN,
    GUN_MOD,
    RUCKSACK,
];

const fn category(id: &'static str, label: &'static str, folder: &'static str) -> Category {
    Category { id, label, folder }
}

impl Category {
    pub fn with_id(id: &str) -> Option<Self> {
        let has_id = |known: &Self| known.id.eq_ignore_ascii_case(id);
        CATEGORIES.into_iter().find(has_id)
    }

    /// The category of a class, by the table or else by its folder.
    pub fn of_class(class: &str) -> Option<Self> {
        if let Some(known) = facts_of(class) {
            return Self::with_id(known.text("category"));
        }
        let (folder, _) = class.strip_prefix(FOLDER)?.split_once('/')?;
        CATEGORIES.into_iter().find(|known| known.folder == folder)
    }

    pub fn classes(self) -> String {
        format!("{}ItemClasses", self.id)
    }

    pub fn instances(self) -> String {
        format!("{}ItemInstances", self.id)
    }

    pub fn is_weapon(self) -> bool {
        self == MELEE || self == GUN
    }
}

/// `/Game/Items/Ammo/Ammo_45.Ammo_45_C` for the table's `Ammo/Ammo_45`.
pub fn class_of(asset: &str) -> String {
    let last = asset.rsplit('/').next().unwrap_or(asset);
    format!("{FOLDER}{asset}.{last}_C")
}

pub fn facts_of(class: &str) -> Option<Record> {
    let (asset, _) = class.strip_prefix(FOLDER)?.split_once('.')?;
    ITEMS.find(asset)
}

/// `Ammo_45` for `/Game/Items/Ammo/Ammo_45.Ammo_45_C`.
pub fn short_id(class: &str) -> &str {
    let name = class.rsplit(['.', '/']).next().unwrap_or_default();
    name.strip_suffix("_C").unwrap_or(name)
}

/// The in-game name, or a tidied id.
pub fn name_of(class: &str) -> String {
    match facts_of(class) {
        Some(known) if !known.text("name").is_empty() => known.text("name").into(),
        _ if class.is_empty() => "Unknown".into(),
        _ => readable(class, &FAMILIES),
    }
}

/// The names of some classes as one text, if there are any.
pub fn names_of(classes: impl Iterator<Item = String>) -> Option<String> {
    let names: Vec<_> = classes.map(|class| name_of(&class)).collect();
    (!names.is_empty()).then(|| names.join(", "))
}

/// An item on its way into a library. What its instance holds as indices is spelt out here.
pub struct Item {
    pub category: Category,
    pub class: String,
    pub instance: New,
    /// How many the instance holds, for joining another stack.
    pub count: f64,
    pub mods: Vec<String>,
    /// A gun's loaded rounds are an item of their own.
    pub ammo: Option<Box<Item>>,
}

impl Item {
    /// A new weapon, if the table has its numbers. The properties are in the game's order.
    pub fn weapon(category: Category, class: &str) -> Option<Self> {
        let facts = facts_of(class)?;
        let full = facts.number("durability")?;
        let number = |heading| facts.number(heading).unwrap_or_default();
        let mut own = Fields::new();
        if category == GUN {
            own = own.structure("AmmoItemInstance", "ItemInstanceSave", slot(NOTHING));
            own = own.list(MODS, Vec::new());
        }
        own = own.int("Durability", full);
        own = own.int("PreviousMaxDurability", full);
        if category == GUN {
            own = own.int("FireModeIndex", number("fire_mode"));
        }
        let mut item = Self::with(category, class, own.int("BlowsSincePreviousStateChange", 0));
        if category == GUN {
            let rounds = Self::stack(AMMO, &class_of(facts.text("ammo")), number("rounds"));
            item.ammo = Some(Box::new(rounds));
            let mods = facts.text("mods").split_terminator(',');
            item.mods = mods.map(class_of).collect();
        }
        Some(item)
    }

    /// New items that are no weapons. Backpacks and rucksacks have no count.
    pub fn stack(category: Category, class: &str, count: f64) -> Self {
        let mut own = Fields::new();
        if category != BACKPACK && category != RUCKSACK {
            let stack = Fields::new().int("StackCount", count);
            own = own.structure("StackInfo", "ItemInstanceStackInfoSave", stack);
        }
        let item = Self::with(category, class, own);
        Self { count, ..item }
    }

    fn with(category: Category, class: &str, own: Fields) -> Self {
        let own = own.int("ClassIndex", 0);
        let instance = own.property("TimeAddedToInventory", "DoubleProperty", NOTHING);
        Self::of_instance(category, class, instance.into())
    }

    /// One item, with no mods or rounds.
    pub fn of_instance(category: Category, class: &str, instance: New) -> Self {
        Self {
            category,
            class: class.into(),
            instance,
            count: 1.0,
            mods: Vec::new(),
            ammo: None,
        }
    }
}

/// A slot that holds the item at a position of its library.
pub fn slot(position: f64) -> Fields {
    Fields::new().int("Index", position)
}
