//! Inventories. A record has `SavedInventories`, and each of those stores only its filled `Slots`,
//! in the order of their `Location`.

mod adding;
mod containers;
mod holder;
mod rules;
mod slot;
mod table;

pub use containers::{make_distinct, remove_actors};
pub use holder::{Holder, storage};
pub use rules::check_rules;
pub use slot::{Contents, DURABILITY, STACK, Slot, stored_slots, value_of};
pub use table::{all_items, table_of};
