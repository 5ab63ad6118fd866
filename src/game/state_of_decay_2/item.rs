//! Kinds of item, and one item apart from any library.

use super::{
    names::readable,
    properties::{self, List, int, property, structure},
};
use crate::{
    bytes::{Result, bail, error},
    codec::json::{Json, quoted},
    game::{DataTable, Record, data_table},
};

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

/// A member of `EItemTypeIndex`. A library has two lists for each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Category {
    Ammo,
    Backpack,
    CloseCombat,
    Consumable,
    FacilityMod,
    MeleeWeapon,
    Miscellaneous,
    RangedWeapon,
    RangedWeaponMod,
    Resource,
}

struct Spelling {
    id: &'static str,
    label: &'static str,
    /// The folder below `/Game/Items` that has its classes.
    folder: &'static str,
}

impl Category {
    pub const ALL: [Self; 10] = [
        Self::Ammo,
        Self::Backpack,
        Self::CloseCombat,
        Self::Consumable,
        Self::FacilityMod,
        Self::MeleeWeapon,
        Self::Miscellaneous,
        Self::RangedWeapon,
        Self::RangedWeaponMod,
        Self::Resource,
    ];

    fn spelling(self) -> Spelling {
        let spelt = |id, label, folder| Spelling { id, label, folder };
        match self {
            Self::Ammo => spelt("Ammo", "Ammunition", "Ammo"),
            Self::Backpack => spelt("Backpack", "Backpack", "BackpackItems"),
            Self::CloseCombat => spelt("CloseCombat", "Close combat", "CloseCombatItems"),
            Self::Consumable => spelt("Consumable", "Consumable", "Consumables"),
            Self::FacilityMod => spelt("FacilityMod", "Facility mod", "FacilityModItems"),
            Self::MeleeWeapon => spelt("MeleeWeapon", "Melee weapon", "MeleeWeapons"),
            Self::Miscellaneous => spelt("Miscellaneous", "Miscellaneous", "MiscellaneousItems"),
            Self::RangedWeapon => spelt("RangedWeapon", "Ranged weapon", "RangedWeapons"),
            Self::RangedWeaponMod => spelt("RangedWeaponMod", "Weapon mod", "Mods"),
            Self::Resource => spelt("Resource", "Rucksack", "ResourceItems"),
        }
    }

    pub fn id(self) -> &'static str {
        self.spelling().id
    }

    pub fn label(self) -> &'static str {
        self.spelling().label
    }

    pub fn with_id(id: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|known| known.id().eq_ignore_ascii_case(id))
    }

    /// The category of a class, by the table or else by its folder.
    pub fn of_class(class: &str) -> Option<Self> {
        if let Some(known) = facts_of(class) {
            return Self::with_id(known.text("category"));
        }
        let (folder, _) = class.strip_prefix(FOLDER)?.split_once('/')?;
        Self::ALL
            .into_iter()
            .find(|known| known.spelling().folder == folder)
    }

    pub fn classes(self) -> String {
        format!("{}ItemClasses", self.id())
    }

    pub fn instances(self) -> String {
        format!("{}ItemInstances", self.id())
    }

    pub fn is_weapon(self) -> bool {
        matches!(self, Self::MeleeWeapon | Self::RangedWeapon)
    }

    pub fn stacks(self) -> bool {
        !self.is_weapon() && !matches!(self, Self::Backpack | Self::Resource)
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
        _ => readable(class, &FAMILIES),
    }
}

/// An item on its way into a library. What its instance holds as indices is spelt out here.
#[derive(Clone)]
pub struct Item {
    pub category: Category,
    pub class: String,
    /// The instance's properties in the document's form, so that unknown ones are carried too.
    pub instance: String,
    /// How many the instance holds, for joining another stack.
    pub count: f64,
    pub mods: Vec<String>,
    /// A gun's loaded rounds are an item of their own.
    pub ammo: Option<Box<Item>>,
}

impl Item {
    /// One new item, with its properties in the game's order. A weapon must be in the table.
    pub fn new(category: Category, class: &str) -> Result<Self> {
        if !category.is_weapon() {
            return Ok(Self::stack(category, class, 1.0));
        }
        let Some(facts) = facts_of(class).filter(|facts| facts.number("durability").is_some())
        else {
            bail!(
                Unsupported,
                "the durability of {} is not known, and this save has none to copy",
                name_of(class)
            );
        };
        let number = |heading| facts.number(heading).unwrap_or_default();
        let wear = [
            int("Durability", number("durability")),
            int("PreviousMaxDurability", number("durability")),
        ];
        let blows = int("BlowsSincePreviousStateChange", 0.0);
        if category == Category::MeleeWeapon {
            return Ok(Self::with(category, class, [&wear[..], &[blows]].concat()));
        }
        let links = [
            structure(
                "AmmoItemInstance",
                "ItemInstanceSave",
                &[int("Index", NOTHING)],
            ),
            List::of("ModClassIndices", "IntProperty").with(&[]),
        ];
        let fire_mode = int("FireModeIndex", number("fire_mode"));
        let ammo = Self::stack(
            Category::Ammo,
            &class_of(facts.text("ammo")),
            number("rounds"),
        );
        let mods = facts.text("mods").split_terminator(',');
        Ok(Self {
            mods: mods.map(class_of).collect(),
            ammo: Some(Box::new(ammo)),
            ..Self::with(category, class, [links, wear, [fire_mode, blows]].concat())
        })
    }

    fn stack(category: Category, class: &str, count: f64) -> Self {
        let mut own = Vec::new();
        if category.stacks() {
            let stack = [int("StackCount", count)];
            own.push(structure("StackInfo", "ItemInstanceStackInfoSave", &stack));
        }
        Self {
            count,
            ..Self::with(category, class, own)
        }
    }

    fn with(category: Category, class: &str, mut own: Vec<String>) -> Self {
        own.push(int("ClassIndex", 0.0));
        own.push(property("TimeAddedToInventory", "DoubleProperty", NOTHING));
        Self {
            category,
            class: class.into(),
            instance: properties::list(&own),
            count: 1.0,
            mods: Vec::new(),
            ammo: None,
        }
    }

    pub fn name(&self) -> String {
        name_of(&self.class)
    }

    /// The item as a survivor's file holds it.
    pub fn to_json(&self) -> String {
        let mods: Vec<_> = self.mods.iter().map(|class| quoted(class)).collect();
        let mut members = vec![
            format!(r#""category": {}"#, quoted(self.category.id())),
            format!(r#""class": {}"#, quoted(&self.class)),
            format!(r#""mods": {}"#, properties::list(&mods)),
            format!(r#""instance": {}"#, self.instance),
        ];
        if let Some(ammo) = &self.ammo {
            members.push(format!(r#""ammo": {}"#, ammo.to_json()));
        }
        format!("{{{}}}", members.join(", "))
    }

    pub fn from_json(json: Json) -> Result<Self> {
        let mut item = Self::unloaded_from_json(json)?;
        if let Some(ammo) = json.get("ammo") {
            item.ammo = Some(Box::new(Self::unloaded_from_json(ammo)?));
        }
        Ok(item)
    }

    fn unloaded_from_json(json: Json) -> Result<Self> {
        let category = json.require("category")?.string()?;
        let category = Category::with_id(&category)
            .ok_or_else(|| error!(InvalidValue, "{category} is no category of item"))?;
        Ok(Self {
            category,
            class: json.require("class")?.string()?.into(),
            instance: String::from_utf8_lossy(json.require("instance")?.raw()).into(),
            count: 1.0,
            mods: json
                .require("mods")?
                .map_items(|class| Ok(class.string()?.into()))?,
            ammo: None,
        })
    }
}
