//! The goods in one building.
//!
//! `Inventory` has a sibling, `inventoryBelongLocations`, which is taken to hold a position for
//! each of its stacks.

use super::land::{POSITION, index_of};
use crate::{
    bytes::{Order, Result, bail},
    codec::json::Document,
    game::{CatalogueEntry, Cell, DataTable, data_table, tidy},
    tree::{Draft, Place, join},
};

static GOODS: DataTable = data_table!("manor-lords/goods.tsv");

pub const STACKS: &str = "Inventory";
pub const OWNERS: &str = "inventoryBelongLocations";
pub const AMOUNT: &str = "amt";
pub const NEW_STACK: &str = "No real save shows which goods a building may hold, or how many.";

const STACKS_TYPE: &str = "ArrayProperty(StructProperty(SavedGood(/Script/ManorLords)))";

/// A member of one of the game's enums, as it is spelt there but for spaces.
pub fn spelling(members: &'static DataTable, id: i64) -> String {
    match members.find(&id.to_string()) {
        Some(known) => known.text("member").replace('_', " "),
        None => format!("Unknown ({id})"),
    }
}

pub fn good_of(stack: &Place) -> i64 {
    stack.number("Type").unwrap_or_default() as i64
}

pub fn amount_of(stack: &Place) -> f64 {
    stack.number(AMOUNT).unwrap_or_default()
}

pub fn good_spelling(good: i64) -> String {
    spelling(&GOODS, good)
}

pub fn good_name(good: i64) -> String {
    match GOODS
        .find(&good.to_string())
        .map(|known| known.text("name"))
    {
        Some("") | None => tidy(&good_spelling(good)),
        Some(name) => name.into(),
    }
}

pub fn good_cell(good: i64) -> Cell {
    Cell::fixed(good_spelling(good)).named(good_name(good))
}

pub fn catalogue() -> Vec<CatalogueEntry> {
    let goods = GOODS.records().filter(|good| !good.text("name").is_empty());
    let mut entries: Vec<_> = goods
        .map(|good| CatalogueEntry::new(good.id(), good.text("name")))
        .collect();
    entries.order_by(|one, other| one.name.cmp(&other.name));
    entries
}

/// The good that the catalogue gave, or that the user gave by its number.
pub fn parse_good(input: &str) -> Result<i64> {
    match input.parse::<u16>() {
        Ok(good) if good > 0 => Ok(good.into()),
        _ => bail!(InvalidValue, "no good is called \"{input}\""),
    }
}

/// Whether the building has a position for each stack. The engine may leave out an empty list.
fn has_owners(building: &Place) -> bool {
    let stacks = building.each(STACKS).count();
    building
        .at(OWNERS)
        .is_some_and(|owners| owners.len() == stacks)
}

/// Adds one of a good.
pub fn add(draft: &mut Draft, building: &Place, good: i64) -> Result<()> {
    if let Some(stack) = building.each(STACKS).find(|stack| good_of(stack) == good) {
        return Cell::int(&stack, AMOUNT).set(draft, &(amount_of(&stack) + 1.0).into());
    }
    let stacks = join(&building.path(), STACKS);
    if building.at(STACKS).is_none() {
        let entry = format!(r#"{{"type": "{STACKS_TYPE}", "value": []}}"#);
        draft.insert(&stacks, Some(Document::parse(entry.as_bytes())?.root()))?;
    }
    let count = building.each(STACKS).count();
    draft.insert(&join(&stacks, "-"), None)?;
    let stack = draft.tree.resolve(&format!("{stacks}/{count}"))?;
    Cell::int(&stack, "Type").set(draft, &(good as f64).into())?;
    Cell::int(&stack, AMOUNT).set(draft, &1.0.into())?;
    if !has_owners(building) {
        return Ok(());
    }
    let owners = join(&building.path(), OWNERS);
    draft.insert(&join(&owners, "-"), None)?;
    for axis in ["x", "y", "z"] {
        let own = building
            .number(&format!("{POSITION}/{axis}"))
            .unwrap_or_default();
        draft.set_plain(&format!("{owners}/{count}/{axis}"), own)?;
    }
    Ok(())
}

pub fn remove(draft: &mut Draft, stack: &Place) -> Result<()> {
    if let Some(building) = stack.owner().filter(|building| has_owners(building)) {
        draft.remove(&format!("{}/{OWNERS}/{}", building.path(), index_of(stack)))?;
    }
    draft.remove(&stack.path())
}
