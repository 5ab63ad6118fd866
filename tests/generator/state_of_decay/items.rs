//! An item library, filled as slots ask for items.

use super::E;
use crate::generator::{
    unreal::{list, string},
    word,
};

pub const EMPTY: i32 = -1;

#[derive(Clone, Copy)]
pub enum Item {
    /// A category, an asset and a count.
    Stack(&'static str, &'static str, i32),
    Backpack(&'static str),
    Rucksack(&'static str),
    /// An asset, its durability and its full durability.
    Melee(&'static str, i32, i32),
    /// As `Melee`, then its ammunition and its mods.
    Gun(
        &'static str,
        i32,
        i32,
        &'static str,
        &'static [&'static str],
    ),
}

#[derive(Default)]
struct Category {
    id: &'static str,
    classes: Vec<&'static str>,
    instances: Vec<Vec<u8>>,
}

#[derive(Default)]
pub struct Library {
    categories: Vec<Category>,
    order: Vec<&'static str>,
}

pub fn class(folder: &str, asset: &str) -> Vec<u8> {
    let last = asset.rsplit('/').next().unwrap();
    string(&format!("/Game/{folder}/{asset}.{last}_C"))
}

pub fn slot(name: &str, position: i32) -> Vec<u8> {
    E.object(name, "ItemInstanceSave", &[E.int("Index", position)])
}

impl Library {
    fn category(&mut self, id: &'static str) -> &mut Category {
        if !self.categories.iter().any(|known| known.id == id) {
            self.categories.push(Category {
                id,
                ..Category::default()
            });
        }
        self.categories
            .iter_mut()
            .find(|known| known.id == id)
            .unwrap()
    }

    fn class_index(&mut self, category: &'static str, asset: &'static str) -> usize {
        let classes = &mut self.category(category).classes;
        if !classes.contains(&asset) {
            classes.push(asset);
        }
        classes.iter().position(|known| *known == asset).unwrap()
    }

    fn push(&mut self, category: &'static str, asset: &'static str, own: &[Vec<u8>]) {
        let class = E.int("ClassIndex", self.class_index(category, asset) as i32);
        let time = E.tag("TimeAddedToInventory", "Double", (-1f64).to_le_bytes());
        self.category(category)
            .instances
            .push(list(&[own.concat(), class, time]));
        self.order.push(category);
    }

    /// Adds an item and gives its position.
    pub fn add(&mut self, item: Item) -> i32 {
        let position = self.order.len() as i32;
        let wear = |now, full| {
            [
                E.int("Durability", now),
                E.int("PreviousMaxDurability", full),
            ]
        };
        let blows = E.int("BlowsSincePreviousStateChange", 0);
        match item {
            Item::Stack(category, asset, count) => {
                let count = [E.int("StackCount", count)];
                let stack = E.object("StackInfo", "ItemInstanceStackInfoSave", &count);
                self.push(category, asset, &[stack]);
            }
            Item::Backpack(asset) => self.push("Backpack", asset, &[]),
            Item::Rucksack(asset) => self.push("Resource", asset, &[]),
            Item::Melee(asset, now, full) => {
                self.push("MeleeWeapon", asset, &[wear(now, full).concat(), blows]);
            }
            Item::Gun(asset, now, full, ammo, mods) => {
                let index =
                    |asset: &&'static str| word(self.class_index("RangedWeaponMod", asset)).into();
                let own = [
                    slot("AmmoItemInstance", position + 1),
                    E.array("ModClassIndices", "Int", mods.iter().map(index)),
                    wear(now, full).concat(),
                    E.int("FireModeIndex", 0),
                    blows,
                ];
                self.push("RangedWeapon", asset, &own);
                self.add(Item::Stack("Ammo", ammo, 7));
            }
        }
        position
    }

    /// An inventory of `size` slots, the first of which hold `items`.
    pub fn inventory(&mut self, name: &str, items: &[Item], size: usize) -> Vec<u8> {
        let mut positions: Vec<_> = items.iter().map(|item| self.add(*item)).collect();
        positions.resize(size, EMPTY);
        let slots = positions
            .into_iter()
            .map(|position| list(&[E.int("Index", position)]));
        E.object(
            name,
            "InventorySave",
            &[E.array("Slots", "Struct:ItemInstanceSave", slots)],
        )
    }

    /// The lists of a category that is not used are left out, as the engine does.
    pub fn property(&self, name: &str) -> Vec<u8> {
        let mut lists = Vec::new();
        for Category { id, classes, .. } in &self.categories {
            let classes = classes.iter().map(|asset| class("Items", asset));
            lists.push(E.array(&format!("{id}ItemClasses"), "AssetObject", classes));
        }
        for Category { id, instances, .. } in &self.categories {
            let element = format!("Struct:{id}ItemInstanceSave");
            lists.push(E.array(&format!("{id}ItemInstances"), &element, instances.clone()));
        }
        let order = self
            .order
            .iter()
            .map(|id| string(&format!("EItemTypeIndex::{id}")));
        lists.push(E.array("ItemOrder", "Byte", order));
        E.object(name, "ItemLibrarySave", &lists)
    }
}

pub const PISTOL: Item = Item::Gun(
    "RangedWeapons/Pistol_P220_45",
    310,
    460,
    "Ammo/Ammo_45",
    &["Mods/P220_45cal_Mod_Mag_Standard"],
);
pub const RIFLE: Item = Item::Gun(
    "RangedWeapons/Model70Scoped",
    750,
    750,
    "Ammo/Ammo_7_62",
    &["Mods/HuntingRifleScope"],
);
pub const BLADE: Item = Item::Melee(
    "MeleeWeapons/MeleeWeapon_Bladed_CU2_Machete_Kata_RTElite",
    96,
    400,
);
pub const KNIFE: Item = Item::Stack(
    "CloseCombat",
    "CloseCombatItems/CloseCombat_Prybar_Knife",
    1,
);
pub const BANDAGES: Item = Item::Stack("Consumable", "Consumables/Bandage", 3);
pub const FUEL_CAN: Item = Item::Stack(
    "Miscellaneous",
    "MiscellaneousItems/MiscItemRefuelVehicle",
    1,
);
pub const BACKPACK: Item = Item::Backpack("BackpackItems/SmallBackpack_15");
pub const RUCKSACK: Item = Item::Rucksack("ResourceItems/Fuel/PremiumFuelResourceItem");
