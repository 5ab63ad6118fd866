//! The tables of items: the world's, and each holder's own.

use super::{
    adding,
    holder::{self, Holder},
    slot::{Contents, DURABILITY, FILL, SPOIL_TIME, STACK, Slot},
};
use crate::{
    bytes::{Result, bail, counted},
    game::{
        Action, Cell, Column, TableOf,
        icarus::{
            actor::root_of,
            facts::{self, ITEM_CATALOGUE},
            prospect::Who,
        },
        tidy,
    },
    tree::{Draft, Place},
};

fn add_action() -> Action {
    Action::new("add", "Add an item").picks("Item", ITEM_CATALOGUE).guess(
        "A new item is modelled on one that the world already has. If it has none, the game must \
         fill in what a save does not say, such as a food's spoil time.",
    )
}

fn repair_all_action() -> Action {
    Action::new("repair", "Repair all")
}

/// Every filled slot of a prospect.
pub fn all_items() -> TableOf<Place, Slot> {
    let mut table = TableOf::new("items", "Items", |root| Some(Contents::everything(root)));
    add_columns(&mut table, true);
    let add = add_action().note(
        "It goes into the backpack of the prospect's owner. To choose another place, open a \
         player or a chest.",
    );
    table.action(add, |root, item, draft| {
        adding::add(&host(root)?, item, draft)
    });
    table.action(repair_all_action(), |root, _, draft| {
        repair_all(&Contents::everything(root), draft)
    });
    table
}

/// The player who has claimed the prospect, or else the first.
fn host(root: &Place) -> Result<Holder> {
    let mut players = holder::all(root);
    players.retain(|holder| holder.actor.kind == "PlayerState");
    let owner = Who::owning(root);
    let is_owner = |player: &&Holder| Who::at(&player.actor.record, "PlayerCharacterID") == owner;
    match players.iter().find(is_owner).or(players.first()) {
        Some(player) => Ok(player.clone()),
        None => bail!(
            Unsupported,
            "this prospect has no player to give the item to"
        ),
    }
}

/// The items of a player, an animal or a chest, for that row's details.
pub fn table_of<Row: 'static>(holder_of: fn(&Row) -> Option<Holder>) -> TableOf<Row, Slot> {
    let slots_of = move |row: &Row| {
        let holder = holder_of(row)?;
        holder.actor.record.each("SavedInventories").next()?;
        Some(Contents::new(&root_of(&holder.actor.record)).of(&holder))
    };
    let mut table = TableOf::new("items", "Items", slots_of);
    add_columns(&mut table, false);
    table.action(add_action(), move |row, item, draft| match holder_of(row) {
        Some(holder) => adding::add(&holder, item, draft),
        None => bail!(Unsupported, "this has no inventory"),
    });
    table.action(repair_all_action(), move |row, _, draft| {
        repair_all(&slots_of(row).unwrap_or_default(), draft)
    });
    table
}

fn add_columns<Owner: 'static>(table: &mut TableOf<Owner, Slot>, shows_owner: bool) {
    table.path(|slot| slot.place.path());
    table.key(|slot| slot.item.clone());
    table.column(Column::text("item", "Item"), |slot| {
        Cell::at(&slot.place, "ItemStaticData")
            .read_only()
            .named(slot.name())
    });
    table.column(Column::number("stack", "Stack"), |slot| {
        facts::as_stack(slot.cell(STACK), &slot.item)
    });
    table.column(Column::number("durability", "Durability"), |slot| {
        facts::as_durability(slot.cell(DURABILITY), &slot.item)
    });
    if shows_owner {
        table.column(Column::text("owner", "Owner"), |slot| {
            Cell::fixed(slot.owner.as_str())
        });
    }
    table.column(Column::text("inventory", "Where"), |slot| {
        Cell::fixed(slot.inventory.as_str())
    });
    table.detail(Column::number("slot", "Slot"), |slot| {
        Cell::at(&slot.place, "Location").read_only()
    });
    let amount = |id, label| Column::number(id, label).usual(0.0, i32::MAX.into());
    table.detail(amount("spoil-time", "Time until it spoils"), |slot| {
        slot.cell(SPOIL_TIME)
    });
    table.detail(amount("fill", "Filled with"), |slot| slot.cell(FILL));
    table.detail(Column::text("alterations", "Alterations"), alterations_cell);

    table.row_action_if(
        Action::new("repair", "Repair"),
        Slot::is_worn,
        |slot, _, draft| {
            draft.reports.push(format!("Repaired {}", slot.name()));
            slot.repair(draft)
        },
    );
    table.row_action_if(
        Action::new("fill-stack", "Fill stack"),
        has_room,
        fill_stack,
    );
    table.row_action(Action::new("remove", "Remove"), |slot, _, draft| {
        draft
            .reports
            .push(format!("Removed {} from {}", slot.name(), slot.owner));
        slot.remove(draft)
    });
}

fn alterations_cell(slot: &Slot) -> Cell {
    let alterations = slot.place.each("Alterations");
    let names: Vec<_> = alterations
        .filter_map(|one| Some(tidy(&one.text("Name")?)))
        .collect();
    if names.is_empty() {
        return Cell::default();
    }
    Cell::fixed(names.join(", "))
}

fn has_room(slot: &Slot) -> bool {
    match (
        slot.cell(STACK).value.number(),
        facts::full_stack(&slot.item),
    ) {
        (Some(count), Some(full)) => count < full,
        _ => false,
    }
}

fn fill_stack(slot: &Slot, _: &str, draft: &mut Draft) -> Result<()> {
    let full = facts::full_stack(&slot.item).unwrap_or(1.0);
    draft
        .reports
        .push(format!("Filled {} to {full}", slot.name()));
    slot.cell(STACK).set(draft, &full.into())
}

fn repair_all(slots: &[Slot], draft: &mut Draft) -> Result<()> {
    let wears = |slot: &&Slot| slot.cell(DURABILITY).exists();
    let total = counted(slots.iter().filter(wears).count(), "item");
    let worn: Vec<_> = slots.iter().filter(|slot| slot.is_worn()).collect();
    for slot in &worn {
        slot.repair(draft)?;
    }
    draft
        .reports
        .push(format!("Repaired {} of {total}", worn.len()));
    Ok(())
}
