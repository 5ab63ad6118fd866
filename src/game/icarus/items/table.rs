//! The tables of items: the world's, and each holder's own.

use super::{
    Containers, add_item_columns, adding, holder, is_below, repair_all,
    slot::{FILL, SPOIL_TIME, STACK, Slot, all_slots},
};
use crate::game::icarus::prelude::*;

fn add_action() -> Action {
    Action::new("add", "Add an item").picks("Item", ITEM_CATALOGUE).guess(
        "A new item is modelled on one that the world already has. If it has none, the game must \
         fill in what a save does not say, such as a food's spoil time.",
    )
}

/// Every filled slot of a prospect.
pub fn all_items(cache: ActorCache) -> TableOf<Place, Slot> {
    let add = add_action().note(
        "It goes into the backpack of the prospect's owner. To choose another place, open a \
         player or a chest.",
    );
    let slots = move |root: &Place| Some(all_slots(root, &cache.actors(root)));
    slot_table(slots, host, add, true)
}

/// The player who has claimed the prospect, or else the first.
fn host(root: &Place) -> Option<Holder> {
    let mut players = holder::all(root, &actor::in_world(root));
    let owner = CharacterId::of_host(root);
    players.retain(|holder| holder.actor.kind == PLAYER);
    let is_owner = |player: &&Holder| CharacterId::of_owner(&player.actor) == owner;
    players.iter().find(is_owner).or(players.first()).cloned()
}

/// The items of a player, an animal or a chest, for that row's details.
pub fn table_of<Row: 'static>(holder_of: fn(&Row) -> Option<Holder>) -> TableOf<Row, Slot> {
    let slots_of = move |row: &Row| {
        let holder = holder_of(row).filter(|holder| holder.actor.has_inventory())?;
        let containers = Containers::of(&kit::root_of(holder.as_ref()));
        Some(SlotLister::new(containers).of(&holder))
    };
    slot_table(slots_of, holder_of, add_action(), false)
}

/// `add` gives an item to the holder that `receiver` finds.
fn slot_table<Owner: 'static>(
    slots_of: impl Fn(&Owner) -> Option<Vec<Slot>> + Clone + 'static,
    receiver: fn(&Owner) -> Option<Holder>,
    add: Action,
    shows_owner: bool,
) -> TableOf<Owner, Slot> {
    let mut table = TableOf::of_places("items", "Items", slots_of.clone());
    add_item_columns(&mut table);
    if shows_owner {
        table.column(Column::text("owner", "Owner"), |slot| slot.owner.clone());
    }
    let inventory = Column::text("inventory", "Where");
    table.column(inventory, |slot| slot.inventory.clone());
    table.detail_at(Column::number("slot", "Slot").read_only(), "Location");
    let amount = |id, label| Column::count(id, label).usual(0.0, i32::MAX.into());
    let spoil_time = amount("spoil-time", "Time until it spoils");
    table.detail(spoil_time, |slot| slot.cell(SPOIL_TIME));
    table.detail(amount("fill", "Filled with"), |slot| slot.cell(FILL));
    table.detail(Column::text("alterations", "Alterations"), alterations);

    let fill = Action::new("fill-stack", "Fill stack");
    let has_room = |slot: &Slot| is_below(&slot.cell(STACK), full_stack(&slot.id));
    table.row_action_if(fill, has_room, |slot, _, draft| {
        let full = full_stack(&slot.id).unwrap_or(1.0);
        report!(draft, "Filled {} to {full}", slot.name());
        slot.cell(STACK).set(draft, &full.into())
    });
    table.row_action(Action::new("remove", "Remove"), |slot, _, draft| {
        report!(draft, "Removed {} from {}", slot.name(), slot.owner);
        slot.remove(draft)
    });
    table.action(add, move |owner, item, draft| match receiver(owner) {
        Some(holder) => adding::add(draft, &holder, item),
        None => bail!(Unsupported, "this prospect has no player to give it to"),
    });
    let repair = Action::new("repair", "Repair all");
    table.action(repair, move |owner, _, draft| {
        repair_all(draft, "item", slots_of(owner).unwrap_or_default())
    });
    table
}

fn alterations(slot: &Slot) -> Option<String> {
    let names = slot.place.each("Alterations");
    let names: Vec<_> = names.map(|one| tidy(&kit::text(&one, "Name"))).collect();
    (!names.is_empty()).then(|| names.join(", "))
}
