//! `Profile.json`: the currencies and unlocks that all of an account's characters share.

use super::{
    amount,
    unlocks::{MISSION_UNLOCKS, OTHERS, WORKSHOP, flag_table},
};
use crate::game::icarus::prelude::*;

pub const CURRENCY_LIST: &str = "MetaResources";
/// As (stored, shown).
const CURRENCIES: [(&str, &str); 8] = [
    ("Credits", "Ren"),
    ("Exotic1", "Exotics"),
    ("Exotic_Red", "Red Exotics"),
    ("Exotic_Uranium", "Uranium Rod"),
    ("Refund", "Respec Point"),
    ("Biomass", "Legendary Biomass"),
    ("Licence", "Legendary Licence"),
    ("Biomass_Converter", "Flux"),
];
/// More than there is to buy, and far from overflowing as more is earned.
const PLENTY: f64 = 999_999.0;

pub fn currency_name(stored: &str) -> String {
    let mut known = CURRENCIES.iter();
    let known = known.find(|(id, _)| id.eq_ignore_ascii_case(stored));
    known.map_or_else(|| tidy(stored), |(_, shown)| (*shown).into())
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("currencies", "Currencies");
    section.found_fields(currencies);
    let max = Action::new("max-everything", "Max everything")
        .note("Raises every currency to 999,999, and unlocks the workshop and the missions.");
    section.action(max, max_everything);
    game.section("workshop", "Workshop").table(WORKSHOP.table());
    let mut section = game.section("unlocks", "Missions and flags");
    section.table(MISSION_UNLOCKS.table());
    section.table(OTHERS.table().unless_empty());
    section.table(flag_table());
}

/// The game's own, and then any others that the profile has.
fn currencies(root: &Place) -> Vec<(Column, Cell)> {
    let mut ids = Vec::from(CURRENCIES.map(|(stored, _)| stored.to_owned()));
    let rows = root.each(CURRENCY_LIST);
    for id in rows.filter_map(|row| row.text("MetaRow")) {
        if !ids.iter().any(|known| known.eq_ignore_ascii_case(&id)) {
            ids.push(id);
        }
    }
    let field = |stored: &String| {
        let id = stored.to_ascii_lowercase().replace('_', "-");
        let column = amount(&id, &currency_name(stored));
        (column, currency_cell(root, stored))
    };
    ids.iter().map(field).collect()
}

/// A currency that was never earned has no row.
fn currency_cell(root: &Place, stored: &str) -> Cell {
    if let Some(row) = kit::named(root, CURRENCY_LIST, "MetaRow", stored) {
        return Cell::at(&row, "Count");
    }
    let Some(list) = root.at(CURRENCY_LIST) else {
        return Cell::default();
    };
    let row = Fields::new().with("MetaRow", stored);
    let cell = Cell::fixed(0.0).shown_at(&list);
    cell.changing(move |draft, count| {
        kit::push(draft, &list, row.clone().with("Count", count)).map(drop)
    })
}

fn max_everything(root: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    for (stored, _) in CURRENCIES {
        currency_cell(root, stored).raise_to(draft, PLENTY)?;
    }
    report!(draft, "Raised every currency to at least 999,999");
    WORKSHOP.unlock_all(root, draft)?;
    MISSION_UNLOCKS.unlock_all(root, draft)
}
