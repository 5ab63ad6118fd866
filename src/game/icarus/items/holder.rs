//! Whoever and whatever has inventories.

use rustc_hash::FxHashMap;

use super::containers::MANAGER;
use crate::{
    bytes::Order,
    game::{
        icarus::{
            actor::{self, Actor},
            facts::item_name,
            lists::whole,
            mounts::{self, Mount},
            prospect::Roster,
        },
        tidy,
    },
    tree::Place,
};

const STORAGE: i64 = 1;
const BACKPACK: i64 = 3;
const BENCH: i64 = 6;
const CARGO: i64 = 19;
const BACKPACK_SLOTS: i64 = 24;

/// The slots that storage has before any bonus, by a part of its item's id. The first match counts.
const CAPACITIES: [(&str, i64); 5] = [
    ("wood_crate_medium", 20),
    ("wood_crate", 10),
    ("metal_crate_medium", 25),
    ("metal_crate", 15),
    ("cupboard", 24),
];

pub fn inventory_name(inventory: &Place) -> String {
    let name = match whole(inventory, "InventoryID").unwrap_or_default() {
        STORAGE => "Storage",
        2 => "Hotbar",
        BACKPACK => "Backpack",
        4 => "Suit",
        5 => "Worn",
        BENCH => "Bench",
        7 => "Fuel",
        11 => "Modules",
        12 => "Light",
        17 => "Saddle",
        CARGO => "Cargo",
        20 => "Heavy cargo",
        23 | 25 => "Upgrades",
        other => return format!("Inventory {other}"),
    };
    name.into()
}

#[derive(Clone)]
pub struct Holder {
    pub actor: Actor,
    pub name: String,
}

impl Holder {
    pub fn new(actor: Actor, name: String) -> Self {
        Self { actor, name }
    }

    fn is_creature(&self) -> bool {
        self.actor.kind == "PlayerState" || self.actor.kind == mounts::KIND
    }

    /// The inventory that takes any item, where the others take only fuel, armour or the like.
    pub fn main_inventory(&self) -> Option<Place> {
        let with_id = |id| {
            let mut inventories = self.actor.record.each("SavedInventories");
            inventories.find(|inventory| whole(inventory, "InventoryID") == Some(id))
        };
        [BACKPACK, STORAGE, BENCH, CARGO]
            .into_iter()
            .find_map(with_id)
    }

    /// How many slots the main inventory is sure to have, whatever is in it. A save does not say.
    fn least_capacity(&self) -> i64 {
        match self.actor.kind.as_str() {
            "PlayerState" => return BACKPACK_SLOTS,
            // An animal has cargo slots only under the right saddle.
            mounts::KIND => return 0,
            _ => {}
        }
        let item = self
            .actor
            .text("StaticItemDataRowName")
            .to_ascii_lowercase();
        match CAPACITIES.iter().find(|(part, _)| item.contains(part)) {
            Some((_, slots)) => *slots,
            None => 1,
        }
    }

    /// The first empty slot of `inventory` that is sure to exist: a gap below a filled one is.
    pub fn free_location(&self, inventory: &Place) -> Option<i64> {
        let slots = inventory.each("Slots");
        let used: Vec<_> = slots.filter_map(|slot| whole(&slot, "Location")).collect();
        let highest = used.iter().copied().max().unwrap_or(0);
        (0..highest.max(self.least_capacity())).find(|location| !used.contains(location))
    }
}

fn name_of(actor: &Actor, roster: &Roster) -> String {
    match actor.kind.as_str() {
        "PlayerState" => return roster.name_at(&actor.record, "PlayerCharacterID"),
        "Rocket" => return roster.dropship_name(actor),
        mounts::KIND => {
            return Mount {
                actor: actor.clone(),
            }
            .name();
        }
        _ if actor.is_grave() => return roster.grave_name(actor),
        _ => {}
    }
    match actor.record.text("StaticItemDataRowName") {
        Some(item) => item_name(&item),
        None => tidy(
            actor
                .class()
                .trim_start_matches("BP_")
                .trim_end_matches("_C"),
        ),
    }
}

/// Players, animals and then things, each by name. Those of one name are numbered, so that an
/// item's owner can be found.
pub fn all(root: &Place) -> Vec<Holder> {
    let roster = Roster::of(root);
    let mut holders = Vec::new();
    for actor in actor::all(root) {
        if actor.kind == MANAGER || actor.is_scenery() {
            continue;
        }
        if actor.record.each("SavedInventories").next().is_some() {
            let name = name_of(&actor, &roster);
            holders.push(Holder { actor, name });
        }
    }
    holders.order_by_key(|holder| {
        let is_player = holder.actor.kind == "PlayerState";
        (!is_player, !holder.is_creature(), holder.name.clone())
    });

    let mut namesakes: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    for (index, holder) in holders.iter().enumerate() {
        namesakes
            .entry(holder.name.clone())
            .or_default()
            .push(index);
    }
    for indexes in namesakes.values().filter(|indexes| indexes.len() > 1) {
        for (earlier, &index) in indexes.iter().enumerate() {
            holders[index].name += &format!(" #{}", earlier + 1);
        }
    }
    holders
}

/// Chests, benches, drills and dropships.
pub fn storage(root: &Place) -> Vec<Holder> {
    let mut holders = all(root);
    holders.retain(|holder| {
        !holder.is_creature() && !holder.actor.is_grave() && holder.main_inventory().is_some()
    });
    holders
}
