//! Putting a new item into an inventory.

use super::{
    containers::{self, Containers},
    slot::{CONTAINER, DURABILITY, FUEL, SPOIL_TIME, STACK, Slot, all_slots},
};
use crate::game::icarus::prelude::*;

/// Adds one of `item`. Food, ammunition and tools carry values that no table of ours has, so it is
/// modelled on the freshest one that the world has, if it has any.
pub fn add(draft: &mut Draft, holder: &Holder, item: &str) -> Result<()> {
    facts::expect_item(item)?;
    let root = kit::root(draft);
    let actors = actor::require_read(actor::in_world(&root))?;
    let Some((slots, location)) = holder.free_slot() else {
        let why = "has no empty slot that is sure to exist; remove something first";
        bail!(Unsupported, "{} {why}", holder.name);
    };
    let is_earlier = |slot: &Place| kit::whole(slot, "Location") < Some(location);
    let index = slots.iter().take_while(is_earlier).count();

    let mut same = all_slots(&root, &actors);
    same.retain(|slot| slot.id.eq_ignore_ascii_case(item));
    let freshness = |slot: &&Slot| [SPOIL_TIME, FUEL].map(|key| kit::whole(&slot.value(key)?, ""));
    let model = same.iter().max_by_key(freshness);
    let container = new_container(draft, item, model)?;
    if let Some(model) = model {
        let slot = Slot::of(kit::insert(draft, &slots, index, &model.place)?, "");
        kit::set(draft, &slot.place, "Location", location)?;
        make_new(draft, &slot, item)?;
        containers::set_link(draft, &slot, container)?;
    } else {
        kit::insert(draft, &slots, index, new_slot(item, location, container))?;
    }
    report!(draft, "Added {} to {}", item_name(item), holder.name);
    Ok(())
}

/// An empty container, for an item that carries one.
fn new_container(draft: &mut Draft, item: &str, model: Option<&Slot>) -> Result<Option<i64>> {
    let Some(containers) = Containers::of(draft.tree.root()) else {
        return Ok(None);
    };
    let kind = match model {
        Some(model) => containers
            .find(model.link)
            .and_then(|own| own.entry.text("InventoryInfo")),
        None => ITEMS.find(item).map(|known| known.text("container").into()),
    };
    match kind {
        Some(kind) if !kind.is_empty() => containers.add_empty(draft, &kind),
        _ => Ok(None),
    }
}

fn new_slot(item: &str, location: i64, container: Option<i64>) -> Fields {
    let durability = full_durability(item).map(|full| full as i64);
    let mut values = Vec::new();
    for (key, value) in [
        (STACK, Some(1)),
        (DURABILITY, durability),
        (CONTAINER, container),
    ] {
        values
            .extend(value.map(|value| Fields::new().int("Index", key).int("Value", value).into()));
    }
    let list = List::of_structs;
    Fields::new()
        .int("Location", location)
        .name("ItemStaticData", item)
        .string("ItemGuid", "")
        .int("ItemOwnerLookupId", -1)
        .list(list("DynamicData", "InventorySlotDynamicData"), values)
        .list(list("AdditionalStats", "InventorySlotStatData"), vec![])
        .list(list("Alterations", "InventorySlotAlterationData"), vec![])
        .list(list("LivingItemSlots", "LivingItemSlotSaveData"), vec![])
}

/// Takes from a copy what was its model's own: its number, wear, alterations and part in a quest.
fn make_new(draft: &mut Draft, slot: &Slot, item: &str) -> Result<()> {
    containers::disown(draft, &slot.place)?;
    slot.stack().set_if_there(draft, &1.0.into())?;
    if let Some(full) = full_durability(item) {
        slot.durability().set_if_there(draft, &full.into())?;
    }
    let is_its_own = |stat: &Place| !kit::text(stat, "Name").ends_with("_Enum");
    let stats = slot.place.each("AdditionalStats").filter(is_its_own);
    kit::remove_all(draft, stats.chain(slot.place.each("Alterations")).collect())
}
