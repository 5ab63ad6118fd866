//! `Profile.json`: the currencies and unlocks that all of an account's characters share.

use super::{
    amount,
    unlocks::{Family, flag_table},
};
use crate::{
    bytes::Result,
    codec::json::quoted,
    game::{
        Action, Cell, Column, Description,
        icarus::{lists, talents::UNKNOWN_KIND},
        tidy,
    },
    tree::{Draft, Place, Plain},
};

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

const WORKSHOP: Family = Family {
    id: "workshop",
    label: "Workshop",
    thing: "workshop item",
    kinds: &["Workshop"],
    has_ranks: false,
};
const MISSIONS: Family = Family {
    id: "missions",
    label: "Missions, Great Hunts and outposts",
    thing: "mission",
    kinds: &["Prospect", "Great_Hunt", "Outpost"],
    has_ranks: false,
};
const OTHERS: Family = Family {
    id: "other-unlocks",
    label: "Other unlocks",
    thing: "unlock",
    kinds: &[UNKNOWN_KIND],
    has_ranks: false,
};

pub fn currency_name(stored: &str) -> String {
    match CURRENCIES
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(stored))
    {
        Some((_, shown)) => (*shown).into(),
        None => tidy(stored),
    }
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("currencies", "Currencies");
    section.found_fields(currencies);
    let max = Action::new("max-everything", "Max everything")
        .note("Raises every currency to 999,999, and unlocks the workshop and the missions.");
    section.action(max, |root, _, draft| max_everything(root, draft));
    game.section("workshop", "Workshop").table(WORKSHOP.table());
    let mut section = game.section("unlocks", "Missions and flags");
    section.table(MISSIONS.table());
    section.table(OTHERS.table());
    section.table(flag_table());
}

/// The game's own, and then any others that the profile has.
fn currencies(root: &Place) -> Vec<(Column, Cell)> {
    let mut ids: Vec<String> = CURRENCIES
        .iter()
        .map(|(stored, _)| (*stored).into())
        .collect();
    for id in root
        .each(CURRENCY_LIST)
        .filter_map(|row| row.text("MetaRow"))
    {
        if !ids.iter().any(|known| known.eq_ignore_ascii_case(&id)) {
            ids.push(id);
        }
    }
    let field = |stored: &String| {
        let id = stored.to_ascii_lowercase().replace('_', "-");
        (
            amount(&id, &currency_name(stored)),
            currency_cell(root, stored),
        )
    };
    ids.iter().map(field).collect()
}

/// A currency that was never earned has no row.
fn currency_cell(root: &Place, stored: &str) -> Cell {
    if let Some(row) = lists::named(root, CURRENCY_LIST, "MetaRow", stored) {
        return Cell::at(&row, "Count");
    }
    let Some(list) = root.at(CURRENCY_LIST) else {
        return Cell::default();
    };
    let new_row = format!(r#"{{"MetaRow":{},"Count":0}}"#, quoted(stored));
    Cell::fixed(0.0)
        .shown_at(&list)
        .setting(move |draft, count| {
            if *count == Plain::Number(0.0) {
                return Ok(());
            }
            let row = lists::append_json(&list, &new_row, draft)?;
            lists::set_at(&row, "Count", count.clone(), draft)
        })
}

fn max_everything(root: &Place, draft: &mut Draft) -> Result<()> {
    for (stored, _) in CURRENCIES {
        let cell = currency_cell(root, stored);
        if cell.value.number().is_some_and(|count| count < PLENTY) {
            cell.set(draft, &PLENTY.into())?;
        }
    }
    draft
        .reports
        .push("Raised every currency to at least 999,999".into());
    WORKSHOP.unlock_all(root, draft)?;
    MISSIONS.unlock_all(root, draft)
}
