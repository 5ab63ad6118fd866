//! Villagers, soldiers and animals.

use super::{
    custom_name,
    land::{self, index_of},
    list, member_or, section,
};
use crate::{
    bytes::Result,
    game::{Action, Cell, Column, Description, tidy},
    tree::{Draft, Place},
};

pub const UNITS: &str = "savedUnits";
const FULL_HEALTH: f64 = 100.0;

pub fn role(unit: &Place) -> String {
    member_or(unit, "currentUnitRole", "Husband")
}

/// Animals have no names.
pub fn name(unit: &Place) -> String {
    let name = unit.text("CustomName").filter(|name| !name.is_empty());
    name.unwrap_or_else(|| tidy(&role(unit)))
}

fn heal(root: &Place, draft: &mut Draft) -> Result<()> {
    let player = land::player(root).map(|lord| index_of(&lord) as f64);
    let is_own = |unit: &Place| {
        Some(unit.number("ownerPawnSetupIndex").unwrap_or_default()) == player
            && !unit.is_true("dead")
    };
    let (own, mut healed): (Vec<_>, _) = (root.each(UNITS).filter(is_own).collect(), 0);
    for unit in &own {
        if unit.number("hp").is_some_and(|health| health < FULL_HEALTH) {
            Cell::at(unit, "hp").set(draft, &FULL_HEALTH.into())?;
            healed += 1;
        }
    }
    draft.reports.push(format!(
        "Healed {healed} of your {} people and animals",
        own.len()
    ));
    Ok(())
}

pub fn describe(game: &mut Description) {
    let mut table = list("units", "People and animals", UNITS);
    table.title(name);
    table.column(Column::text("name", "Name"), custom_name);
    table.column(Column::text("role", "Role"), |unit| {
        Cell::fixed(role(unit)).named(tidy(&role(unit)))
    });
    table.column(
        Column::number("health", "Health")
            .usual(0.0, FULL_HEALTH)
            .positive(),
        |unit| Cell::float(unit, "hp"),
    );
    table.column(
        Column::number("melee", "Melee training").usual(0.0, 100.0),
        |unit| Cell::float(unit, "meleeTraining"),
    );
    table.column(
        Column::number("archery", "Archery training").usual(0.0, 100.0),
        |unit| Cell::float(unit, "archeryTraining"),
    );
    table.detail(Column::number("age", "Age"), |unit| {
        Cell::at(unit, "Age").read_only()
    });
    table.action(
        Action::new("heal", "Heal yours")
            .guess("A unit's owner is taken to be the lord at that place in the list of lords."),
        |root, _, draft| heal(root, draft),
    );
    section(game, "units", "People", &[land::LORDS, UNITS]).table(table);
}
