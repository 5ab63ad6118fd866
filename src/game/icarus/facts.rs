//! What the game's own tables say, and a save does not.

use crate::game::{CatalogueEntry, Cell, DataTable, Description, data_table, tidy};

pub static ITEMS: DataTable = data_table!("icarus/items.tsv");
pub static SPECIES: DataTable = data_table!("icarus/species.tsv");
pub static ANIMAL_TALENTS: DataTable = data_table!("icarus/animal-talents.tsv");
pub static TALENTS: DataTable = data_table!("icarus/talents.tsv");
pub static MISSIONS: DataTable = data_table!("icarus/missions.tsv");

pub const ITEM_CATALOGUE: &str = "items";

/// The in-game name, or the tidied id.
pub fn name_in(table: &'static DataTable, id: &str) -> String {
    match table.find(id) {
        Some(known) if !known.text("name").is_empty() => known.text("name").into(),
        _ => tidy(id),
    }
}

pub fn item_name(id: &str) -> String {
    name_in(&ITEMS, id)
}

pub fn full_stack(item: &str) -> Option<f64> {
    ITEMS.find(item)?.number("stack")
}

pub fn full_durability(item: &str) -> Option<f64> {
    ITEMS.find(item)?.number("durability")
}

pub fn as_stack(cell: Cell, item: &str) -> Cell {
    as_amount(cell, 1.0, full_stack(item))
}

pub fn as_durability(cell: Cell, item: &str) -> Cell {
    as_amount(cell, 0.0, full_durability(item))
}

/// Mods and alterations pass the table's figures, so more only warns.
fn as_amount(cell: Cell, least: f64, full: Option<f64>) -> Cell {
    cell.limits(least, full.unwrap_or(i32::MAX.into()))
}

/// The game keeps a player's fists, face and cap in slots, as if they were items.
pub fn is_body_part(item: &str) -> bool {
    let item = item.to_ascii_lowercase();
    ["player_fist", "skin_head_", "spacesuit_cap_"]
        .iter()
        .any(|start| item.starts_with(start))
}

pub fn add_item_catalogue(game: &mut Description) {
    game.catalogue(ITEM_CATALOGUE, "Items", &["Stack", "Durability"], || {
        let mut entries = Vec::new();
        for item in ITEMS.records().filter(|item| !is_body_part(item.id())) {
            let entry = CatalogueEntry::new(item.id(), item.text("name"));
            entries.push(entry.fact(item.text("stack")).fact(item.text("durability")));
        }
        entries
    });
}
