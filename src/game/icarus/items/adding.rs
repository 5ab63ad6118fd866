//! Putting a new item into an inventory.

use super::{
    containers::{self, Containers},
    holder::Holder,
    slot::{
        CONTAINER, Contents, DURABILITY, FUEL, SPOIL_TIME, STACK, link_of, number_of, value_of,
    },
};
use crate::{
    bytes::{Result, bail},
    game::icarus::{
        actor,
        facts::{self, ITEMS},
        lists::{self, Properties, whole},
    },
    tree::{Draft, Place},
};

/// Adds one of `item`. Food, ammunition and tools carry values that no table of ours has, so it is
/// modelled on one that the world has, if it does.
pub fn add(holder: &Holder, item: &str, draft: &mut Draft) -> Result<()> {
    if item.is_empty() || item.eq_ignore_ascii_case("None") || facts::is_body_part(item) {
        bail!(InvalidValue, "name the item to add");
    }
    actor::require_read(&actor::all(draft.tree.root()))?;
    let inventory = holder.main_inventory();
    let location = inventory
        .as_ref()
        .and_then(|inventory| holder.free_location(inventory));
    let (Some(slots), Some(location)) = (inventory.and_then(|found| found.at("Slots")), location)
    else {
        bail!(
            Unsupported,
            "{} has no empty slot that is sure to exist; remove something first",
            holder.name
        );
    };
    let is_earlier = |slot: &Place| whole(slot, "Location") < Some(location);
    let index = slots.iter().take_while(is_earlier).count();

    let model = model_of(draft.tree.root(), item);
    let container = new_container(item, model.as_ref(), draft)?;
    let node = match &model {
        Some(model) => model.node().clone(),
        None => new_slot(item, container).element_of(&slots)?,
    };
    let slot = lists::insert(&slots, index, node, draft)?;
    lists::set_at(&slot, "Location", location as f64, draft)?;
    if model.is_some() {
        make_new(&slot, item, draft)?;
        containers::set_link(&slot, container, draft)?;
    }
    let name = facts::item_name(item);
    draft
        .reports
        .push(format!("Added {name} to {}", holder.name));
    Ok(())
}

/// The freshest item of this kind in the world.
fn model_of(root: &Place, item: &str) -> Option<Place> {
    let slots = Contents::everything(root).into_iter();
    let same = slots.filter(|slot| slot.item.eq_ignore_ascii_case(item));
    let freshness = |slot: &Place| [SPOIL_TIME, FUEL].map(|key| number_of(slot, key));
    same.map(|slot| slot.place).max_by_key(freshness)
}

/// An empty container, for an item that carries one.
fn new_container(item: &str, model: Option<&Place>, draft: &mut Draft) -> Result<Option<i64>> {
    let Some(containers) = Containers::of(draft.tree.root()) else {
        return Ok(None);
    };
    let kind = match model {
        Some(model) => {
            let container = link_of(model).and_then(|index| containers.find(index));
            container.and_then(|container| container.entry.text("InventoryInfo"))
        }
        None => ITEMS.find(item).map(|known| known.text("container").into()),
    };
    match kind {
        Some(kind) if !kind.is_empty() => containers.add_empty(&kind, draft),
        _ => Ok(None),
    }
}

fn new_slot(item: &str, container: Option<i64>) -> Properties {
    let pair = |key, value| Properties::default().int("Index", key).int("Value", value);
    let mut values = vec![pair(STACK, 1)];
    if let Some(durability) = facts::full_durability(item) {
        values.push(pair(DURABILITY, durability as i64));
    }
    if let Some(index) = container {
        values.push(pair(CONTAINER, index));
    }
    Properties::default()
        .int("Location", 0)
        .name("ItemStaticData", item)
        .string("ItemGuid", "")
        .int("ItemOwnerLookupId", -1)
        .list("DynamicData", "InventorySlotDynamicData", &values)
        .list("AdditionalStats", "InventorySlotStatData", &[])
        .list("Alterations", "InventorySlotAlterationData", &[])
        .list("LivingItemSlots", "LivingItemSlotSaveData", &[])
}

/// Takes from a copy what was its model's own: its number, wear, alterations and part in a quest.
fn make_new(slot: &Place, item: &str, draft: &mut Draft) -> Result<()> {
    containers::disown(slot, draft)?;
    if let Some(stack) = value_of(slot, STACK) {
        draft.set_plain(&stack.path(), 1.0)?;
    }
    if let (Some(left), Some(full)) = (value_of(slot, DURABILITY), facts::full_durability(item)) {
        draft.set_plain(&left.path(), full)?;
    }
    let is_its_own = |stat: &Place| !stat.text("Name").unwrap_or_default().ends_with("_Enum");
    let stats = slot.each("AdditionalStats").filter(is_its_own);
    lists::remove_all(stats.chain(slot.each("Alterations")).collect(), draft)
}
