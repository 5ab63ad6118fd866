//! Inventories. A record has `SavedInventories`, and each of those stores only its filled `Slots`,
//! in the order of their `Location`. This file has what slots share with the items of the stash.

mod adding;
mod containers;
mod holder;
mod rules;
mod slot;
mod table;

pub use containers::{Containers, make_distinct, remove_actors};
pub use holder::{Holder, storage};
pub use rules::{check_links, check_record};
pub use slot::{Slot, SlotLister, all_slots};
pub use table::{all_items, table_of};

use crate::game::icarus::prelude::*;

/// An item, be it in a slot, in the stash or placed in the world.
pub trait Item {
    fn id_cell(&self) -> Cell;
    fn stack(&self) -> Cell;
    fn durability(&self) -> Cell;
}

fn id_of(item: &impl Item) -> String {
    item.id_cell().value.to_string()
}

/// An alteration can raise an item's durability past the table's, so more is not wear.
fn is_worn(item: &impl Item) -> bool {
    is_below(&item.durability(), full_durability(&id_of(item)))
}

fn repair(item: &impl Item, draft: &mut Draft) -> Result<()> {
    let full = full_durability(&id_of(item)).unwrap_or_default();
    item.durability().raise_to(draft, full).map(drop)
}

fn is_below(cell: &Cell, full: Option<f64>) -> bool {
    cell.value.number().is_some_and(|now| Some(now) < full)
}

/// The columns `item`, `stack` and `durability`, and the row's action `repair`. Mods and
/// alterations pass the game's own figures, so more only warns.
pub fn add_item_columns<Owner: 'static, Row: Item + 'static>(table: &mut TableOf<Owner, Row>) {
    const UNKNOWN: f64 = i32::MAX as f64;
    table.key(id_of);
    table.column(Column::text("item", "Item").read_only(), |item| {
        item.id_cell().named(item_name(&id_of(item)))
    });
    table.column(Column::count("stack", "Stack"), |item| {
        let full = full_stack(&id_of(item));
        item.stack().limits(1.0, full.unwrap_or(UNKNOWN))
    });
    table.column(Column::count("durability", "Durability"), |item| {
        let full = full_durability(&id_of(item));
        item.durability().limits(0.0, full.unwrap_or(UNKNOWN))
    });
    let action = Action::new("repair", "Repair").reports("Repaired");
    table.row_action_if(action, is_worn, |item, _, draft| repair(item, draft));
}

/// Reports the worn ones out of all that can wear.
pub fn repair_all(draft: &mut Draft, noun: &str, mut items: Vec<impl Item>) -> Result<()> {
    items.retain(|item| item.durability().exists());
    change_each(draft, ("Repaired", noun), &items, is_worn, repair)
}
