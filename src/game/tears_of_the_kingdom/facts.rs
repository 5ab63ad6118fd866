//! What the game knows and a save does not: names, durabilities and the values of enums.

use crate::game::prelude::*;

pub static ITEMS: DataTable = data_table!("tears-of-the-kingdom/items.tsv");
pub static OBJECTS: DataTable = data_table!("tears-of-the-kingdom/objects.tsv");
pub static COMPENDIUM: DataTable = data_table!("tears-of-the-kingdom/compendium.tsv");
pub static PLACES: DataTable = data_table!("tears-of-the-kingdom/places.tsv");
pub static QUESTS: DataTable = data_table!("tears-of-the-kingdom/quests.tsv");
pub static REGIONS: DataTable = data_table!("tears-of-the-kingdom/regions.tsv");
pub static ENUMS: DataTable = data_table!("tears-of-the-kingdom/enums.tsv");
static CHOICES: DataTable = data_table!("tears-of-the-kingdom/choices.tsv");

/// The value of most enums for "nothing".
pub const NONE: &str = "None";

/// A number from an item's record.
pub fn item_number(id: &str, heading: &str) -> Option<f64> {
    ITEMS.find(id)?.number(heading)
}

pub fn items_of(kind: &str) -> impl Iterator<Item = Record> {
    let is_of_kind = move |item: &Record| item.text("pouch") == kind;
    ITEMS.records().filter(is_of_kind)
}

/// The entries in the order of their names.
pub fn by_name(mut entries: Vec<CatalogueEntry>) -> Vec<CatalogueEntry> {
    entries.order_by(|a, b| a.name.cmp(&b.name));
    entries
}

/// An item under its name. Armour has its stars too, since each star is another id.
pub fn entry_of(item: Record) -> CatalogueEntry {
    let name = item.text("name");
    match item.number("stars") {
        Some(stars) if stars > 0.0 => {
            CatalogueEntry::new(item.id(), &format!("{name} {}", "★".repeat(stars as usize)))
        }
        _ => CatalogueEntry::new(item.id(), name),
    }
}

/// Many objects have no name. Their ids read better without the class that they start with.
pub fn object_entry(object: Record) -> CatalogueEntry {
    match (object.text("name"), object.id().split_once("Obj_")) {
        ("", Some((_, thing))) => CatalogueEntry::new(object.id(), &tidy(thing)),
        (name, _) => CatalogueEntry::new(object.id(), name),
    }
}

/// The name of anything that can be carried, fused or built with.
pub fn name_of(id: &str) -> String {
    match (ITEMS.find(id), OBJECTS.find(id)) {
        (Some(item), _) => entry_of(item).name,
        (None, Some(object)) => object_entry(object).name,
        (None, None) => tidy(id),
    }
}

/// The next star of a piece of armour, or the pristine form of a decayed weapon.
pub fn upgrade_of(id: &str) -> Option<&'static str> {
    Some(ITEMS.find(id)?.text("upgrade")).filter(|upgrade| !upgrade.is_empty())
}

pub fn region_name(id: &str) -> Option<&'static str> {
    Some(REGIONS.find(id)?.text("name")).filter(|name| !name.is_empty())
}

/// The values that are offered for one list.
fn choices(list: &str) -> impl Iterator<Item = Record> {
    let is_in_list = move |choice: &Record| choice.text("list") == list;
    CHOICES.records().filter(is_in_list)
}

pub fn choice(list: &str, id: &str) -> Option<Record> {
    choices(list).find(|choice| choice.id() == id)
}

pub fn choice_pairs(list: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    choices(list).map(|choice| (choice.id(), choice.text("name")))
}

pub fn choice_column(id: &str, label: &str, list: &str) -> Column {
    Column::choice(id, label, choice_pairs(list))
}

/// The values that the game has for an enum, even those that are not offered.
pub fn values_of(enumeration: &str) -> impl Iterator<Item = &'static str> {
    let record = ENUMS.find(enumeration).into_iter();
    record.flat_map(|record| record.text("values").split(','))
}
