//! Holders: the players, animals and objects that have inventories, each with an `InventoryID`.

use super::containers::MANAGER;
use crate::game::icarus::prelude::*;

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
    let name = match kit::whole(inventory, "InventoryID").unwrap_or_default() {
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

impl AsRef<Place> for Holder {
    fn as_ref(&self) -> &Place {
        &self.actor.record
    }
}

impl Holder {
    pub fn new(actor: Actor, roster: &Roster) -> Self {
        let name = match actor.kind.as_str() {
            PLAYER => roster.owner_name(&actor),
            "Rocket" => roster.dropship_name(&actor),
            MOUNT => Mount(actor.clone()).name(),
            _ if actor.is_grave() => roster.grave_name(&actor),
            _ => match actor.record.text("StaticItemDataRowName") {
                Some(item) => item_name(&item),
                None => tidy(
                    actor
                        .class()
                        .trim_start_matches("BP_")
                        .trim_end_matches("_C"),
                ),
            },
        };
        Self { actor, name }
    }

    fn is_creature(&self) -> bool {
        self.actor.kind == PLAYER || self.actor.kind == MOUNT
    }

    /// The inventory that takes any item, where the others take only fuel, armour or the like.
    fn main_inventory(&self) -> Option<Place> {
        let with_id = |id| {
            self.as_ref()
                .at(&format!("{INVENTORIES}/[InventoryID={id}]"))
        };
        [BACKPACK, STORAGE, BENCH, CARGO].iter().find_map(with_id)
    }

    /// How many slots the main inventory is sure to have, whatever is in it. A save does not say.
    fn least_capacity(&self) -> i64 {
        let item = self.actor.item().to_ascii_lowercase();
        let known = CAPACITIES.iter().find(|(part, _)| item.contains(part));
        match self.actor.kind.as_str() {
            PLAYER => BACKPACK_SLOTS,
            // An animal has cargo slots only under the right saddle.
            MOUNT => 0,
            _ => known.map_or(1, |(_, slots)| *slots),
        }
    }

    /// The main inventory's slots, and its first empty location that is sure to exist: a gap below
    /// a filled one is.
    pub fn free_slot(&self) -> Option<(Place, i64)> {
        let slots = self.main_inventory()?.at("Slots")?;
        let used = slots
            .iter()
            .filter_map(|slot| kit::whole(&slot, "Location"));
        let used: Vec<_> = used.collect();
        let end = used.iter().copied().fold(self.least_capacity(), i64::max);
        Some((slots, (0..end).find(|location| !used.contains(location))?))
    }
}

/// Players, animals and then things, each by name. Those of one name are numbered, so that an
/// item's owner can be found.
pub fn all(root: &Place, actors: &[Actor]) -> Vec<Holder> {
    let roster = Roster::among(root, actors);
    let actors = actors
        .iter()
        .filter(|actor| actor.kind != MANAGER && actor.has_inventory());
    let mut holders = Vec::from_iter(actors.map(|actor| Holder::new(actor.clone(), &roster)));
    let rank = |holder: &Holder| (holder.actor.kind != PLAYER, !holder.is_creature());
    holders.order_by(|one, other| (rank(one), &one.name).cmp(&(rank(other), &other.name)));

    let mut namesakes = FxHashMap::<String, Vec<&mut Holder>>::default();
    for holder in &mut holders {
        namesakes
            .entry(holder.name.clone())
            .or_default()
            .push(holder);
    }
    for group in namesakes.into_values().filter(|group| group.len() > 1) {
        for (holder, number) in group.into_iter().zip(1..) {
            holder.name += &format!(" #{number}");
        }
    }
    holders
}

/// Chests, benches, drills and dropships.
pub fn storage(root: &Place, actors: &[Actor]) -> Vec<Holder> {
    let mut holders = all(root, actors);
    holders.retain(|holder| {
        !holder.is_creature() && !holder.actor.is_grave() && holder.main_inventory().is_some()
    });
    holders
}
