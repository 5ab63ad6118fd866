//! Names and numbers from the game's own data tables, which a save does not have.

use super::prelude::*;

pub static ITEMS: DataTable = data_table!("icarus/items.tsv");
pub static SPECIES: DataTable = data_table!("icarus/species.tsv");
pub static ANIMAL_TALENTS: DataTable = data_table!("icarus/animal-talents.tsv");
pub static TALENTS: DataTable = data_table!("icarus/talents.tsv");
pub static MISSIONS: DataTable = data_table!("icarus/missions.tsv");
pub static TERRAINS: DataTable = data_table!("icarus/terrains.tsv");

pub const ITEM_CATALOGUE: &str = "items";

pub fn item_name(id: &str) -> String {
    kit::name_in(&ITEMS, id)
}

pub fn full_stack(item: &str) -> Option<f64> {
    ITEMS.find(item)?.number("stack")
}

pub fn full_durability(item: &str) -> Option<f64> {
    ITEMS.find(item)?.number("durability")
}

/// The game keeps a player's fists, face and cap in slots, as if they were items.
pub fn is_body_part(item: &str) -> bool {
    let item = item.to_ascii_lowercase();
    let starts = ["player_fist", "skin_head_", "spacesuit_cap_"];
    starts.iter().any(|start| item.starts_with(start))
}

/// Refuses an id that stands for no item.
pub fn expect_item(item: &str) -> Result<()> {
    if item.is_empty() || item.eq_ignore_ascii_case("None") || is_body_part(item) {
        bail!(InvalidValue, "name the item to add");
    }
    Ok(())
}

pub fn add_item_catalogue(game: &mut Description) {
    game.catalogue(ITEM_CATALOGUE, "Items", &["Stack", "Durability"], || {
        let items = ITEMS.records().filter(|item| !is_body_part(item.id()));
        items
            .map(|item| item.entry(&["stack", "durability"]))
            .collect()
    });
}
