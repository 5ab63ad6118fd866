//! Adding and removing items, and their counts. A weapon, a piece of armour or an egg also has a
//! state: an entry of `DynamicItemSaveData`, whose id its slot holds.

use super::world::{self, ITEM_CONTAINERS, NIL};
use crate::game::prelude::*;

static ITEMS: DataTable = data_table!("palworld/items.tsv");

pub const STATES: &str = "worldSaveData/DynamicItemSaveData";
const USUAL_STACK: i64 = 9999;
const NO_ITEM: &str = "None";

/// Where a slot has its item, its count and its state's id.
struct SlotPaths {
    item: &'static str,
    count: &'static str,
    state: &'static str,
}

const IN_PROPERTIES: SlotPaths = SlotPaths {
    item: "ItemId/StaticId",
    count: "StackCount",
    state: "ItemId/DynamicId/LocalIdInCreatedWorld",
};
const IN_BYTES: SlotPaths = SlotPaths {
    item: "RawData/Item",
    count: "RawData/Count",
    state: "RawData/DynamicId",
};

/// What a filled slot holds.
pub struct Stack {
    pub item: String,
    pub count: i64,
    pub state: Option<String>,
}

impl SlotPaths {
    fn of(slot: &Place) -> &'static Self {
        match slot.field("ItemId") {
            Some(_) => &IN_PROPERTIES,
            None => &IN_BYTES,
        }
    }

    fn holding(&self, item: &str, count: i64, state: &str) -> Fields {
        let fields = Fields::new().with_at(self.item, item);
        fields.with_at(self.count, count).with_at(self.state, state)
    }
}

pub fn stack_in(slot: &Place) -> Option<Stack> {
    let paths = SlotPaths::of(slot);
    Some(Stack {
        item: slot.text(paths.item).filter(|item| item != NO_ITEM)?,
        count: kit::whole(slot, paths.count)?,
        state: slot.text(paths.state).filter(|id| id != NIL),
    })
}

/// `None` for an item that stacks as most do, or is not known.
pub fn own_stack_size(item: &str) -> Option<i64> {
    Some(ITEMS.find(item)?.number("stack")? as i64)
}

fn stack_size(item: &str) -> i64 {
    own_stack_size(item).unwrap_or(USUAL_STACK)
}

pub fn describe(game: &mut Description) {
    for table in [
        "players/items",
        "players/key-items",
        "players/weapons",
        "players/armour",
        "players/food",
        "chests/items",
        "guilds/items",
    ] {
        game.wrap_cells(&format!("{table}/count"), count_cell);
        game.extend_table(table, |slots| {
            let action = Action::new("remove", "Remove").reports("Removed");
            slots.row_action(action, |slot, _, draft| remove(draft, slot));
        });
    }
    game.wrap_cells("players/gold", |_, cell| within_stack("Money", cell));
    // What is worn or wielded has slots for one kind of item each, so it goes into the bag.
    game.extend_table("players/items", |slots| {
        addable(slots, |player| inventory(player, "CommonContainerId"));
    });
    game.extend_table("players/key-items", |slots| {
        addable(slots, |player| inventory(player, "EssentialContainerId"));
    });
    game.extend_table("chests/items", |slots| {
        const ID: &str = "ConcreteModel/ModuleMap/[key=ItemContainer]/value/RawData/ContainerId";
        addable(slots, |chest| kit::require(chest, ID, "such chest"));
    });
    game.extend_table("guilds/items", |slots| addable(slots, guild_chest));
}

fn inventory(player: &Place, name: &str) -> Result<Place> {
    let path = format!("InventoryInfo/{name}/ID");
    kit::require(&world::player_data(player)?, &path, "such inventory")
}

fn guild_chest(guild: &Place) -> Result<Place> {
    let id = kit::text(guild, "key");
    let path =
        format!("worldSaveData/GuildExtraSaveDataMap/{id}/GuildItemStorage/RawData/ContainerId");
    kit::require(&kit::root_of(guild), &path, "guild chest")
}

/// `container_id` finds, from the table's owner, the id of the container that it shows.
fn addable(slots: &mut TableOf<Place, Place>, container_id: fn(&Place) -> Result<Place>) {
    let Some(names) = slots.catalogue_of("item") else {
        return;
    };
    let action = Action::new("add", "Add an item")
        .picks("Item", &names)
        .note("Adds one. For more, set its count.");
    slots.action(action, move |owner, item, draft| {
        let id = kit::text(&container_id(owner)?, "");
        match world::container(&kit::root(draft), ITEM_CONTAINERS, &id) {
            Some(container) => add(draft, &container, item),
            None => bail!(NotFound, "this world lacks the container {id}"),
        }
    });
}

fn count_cell(slot: Option<&Place>, cell: Cell) -> Cell {
    match slot.and_then(stack_in) {
        Some(stack) => within_stack(&stack.item, cell),
        None => cell,
    }
}

fn within_stack(item: &str, cell: Cell) -> Cell {
    let most = stack_size(item);
    cell.limits(1.0, most as f64).on_change(move |_, count| {
        let why = ", which is the most of this item that a slot is known to hold";
        kit::expect_whole(count, 1..=most, why).map(drop)
    })
}

fn add(draft: &mut Draft, container: &Place, item: &str) -> Result<()> {
    if item.eq_ignore_ascii_case(NO_ITEM) {
        bail!(InvalidValue, "{item} stands for an empty slot");
    }
    for slot in container.each("Slots") {
        if let Some(stack) = stack_in(&slot)
            && stack.item.eq_ignore_ascii_case(item)
            && stack.count < stack_size(item)
        {
            report!(draft, "Added one to the {} that were there", stack.count);
            return kit::set(draft, &slot, SlotPaths::of(&slot).count, stack.count + 1);
        }
    }
    let root = kit::root(draft);
    let like = container.at("Slots/0");
    let like = like.or_else(|| world::any_slot(&root, ITEM_CONTAINERS));
    let like = like.filter(|slot| slot.at(SlotPaths::of(slot).item).is_some());
    let like = like.ok_or_else(|| world::unknown_layout("an item's slot"))?;
    let Some(index) = world::free_index(container, |slot| stack_in(slot).is_some()) else {
        bail!(
            InvalidValue,
            "all {} are full",
            counted(world::size(container), "slot")
        );
    };
    let filled = SlotPaths::of(&like).holding(item, 1, &add_state(draft, item)?);
    let mut filled = filled.with_at("RawData/Spoilage", 0.0);
    if world::stores_empty_slots(container) {
        let slot = container
            .each("Slots")
            .find(|slot| world::slot_index(slot) == index);
        return kit::replace(
            draft,
            &slot.ok_or_else(|| world::unknown_layout("a slot"))?,
            filled,
        );
    }
    for list in ["TypesA", "TypesB", "ItemIds"] {
        filled = filled.with_at(&format!("RawData/Filter/{list}"), New::EMPTY);
    }
    let slot = kit::copy_with(&like, filled.with_at("RawData/SlotIndex", index))?;
    world::insert_slot(draft, container, index, slot)
}

fn state_with(root: &Place, id: &str) -> Option<Place> {
    root.at(&format!("{STATES}/[RawData.DynamicId={id}]"))
}

/// Gives the id of a new state, or nil if the item has none. It is a copy of one of its kind, and
/// so of the world's version. What is in an egg is known only from one like it.
fn add_state(draft: &mut Draft, item: &str) -> Result<String> {
    let Some(record) = ITEMS.find(item).filter(|own| !own.text("state").is_empty()) else {
        return Ok(NIL.into());
    };
    let (root, kind) = (kit::root(draft), record.text("state"));
    let is_like = |state: &Place| {
        let has = |name| {
            state
                .field("RawData")
                .is_some_and(|raw| raw.field(name).is_some())
        };
        match kind {
            "weapon" => has("Rounds"),
            "armour" => has("Durability") && !has("Rounds"),
            _ => kit::text(state, "RawData/Item").eq_ignore_ascii_case(item),
        }
    };
    let Some(like) = root.each(STATES).find(is_like) else {
        let such = if kind == "egg" { "such " } else { "" };
        bail!(
            Unsupported,
            "this world has no {such}{kind} yet to show how it stores one"
        );
    };
    let id = world::new_id(&root, item, &|id| state_with(&root, id).is_some());
    let mut raw = Fields::new().with("DynamicId", &*id).with("Item", item);
    if kind != "egg" {
        raw = raw.with(
            "Durability",
            record.number("durability").unwrap_or_default(),
        );
    }
    if kind == "weapon" {
        raw = raw.with("Rounds", 0).with("Passives", New::EMPTY);
    }
    if like.at("RawData/Ammunition").is_some() {
        raw = raw.with("Ammunition", NO_ITEM);
    }
    let mut state = Fields::new().with("RawData", raw);
    if like.field("StaticItemId").is_some() {
        state = (state.with("StaticItemId", item)).with_at("ID/LocalIdInCreatedWorld", &*id);
    }
    let states = kit::require(&root, STATES, "items")?;
    kit::push(draft, &states, kit::copy_with(&like, state)?)?;
    Ok(id)
}

/// Its state stays, as thousands do in real worlds, and can serve as the model for a new one.
fn remove(draft: &mut Draft, slot: &Place) -> Result<()> {
    match slot.owner() {
        Some(container) if world::stores_empty_slots(container) => {
            kit::replace(draft, slot, SlotPaths::of(slot).holding(NO_ITEM, 0, NIL))
        }
        _ => kit::remove(draft, slot),
    }
}

/// Adds a container like another, and gives its id.
pub fn add_empty_container(draft: &mut Draft, like: &Place) -> Result<String> {
    let root = kit::root(draft);
    let is_used = |id: &str| world::container(&root, ITEM_CONTAINERS, id).is_some();
    let id = world::new_id(&root, &world::container_id(like), &is_used);
    let entry = Fields::entry(
        Fields::new().property("ID", "StructProperty(Guid)", &*id),
        like,
    );
    let added = kit::push(
        draft,
        &kit::require(&root, ITEM_CONTAINERS, "items")?,
        entry,
    )?;
    let slots: Vec<_> = added.each("value/Slots").collect();
    slots
        .iter()
        .rev()
        .try_for_each(|slot| remove(draft, slot))?;
    Ok(id)
}
