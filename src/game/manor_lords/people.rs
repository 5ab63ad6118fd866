//! Villagers, soldiers and animals: the elements of `savedUnits`.

use super::{
    custom_name,
    land::{self, LORDS, POSITION},
    member_or, name_or, section,
};
use crate::game::prelude::*;

const UNITS: &str = "savedUnits";
const FULL_HEALTH: f64 = 100.0;

fn role(unit: &Place) -> String {
    member_or(unit, "currentUnitRole", "Husband")
}

fn heal(root: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    let player = land::player(root).map(|lord| kit::position(&lord) as f64);
    let is_own = |unit: &Place| Some(kit::number(unit, "ownerPawnSetupIndex")) == player;
    let (mut healed, mut own) = (0, 0);
    for unit in root
        .each(UNITS)
        .filter(|unit| is_own(unit) && !unit.is_true("dead"))
    {
        healed += usize::from(Cell::at(&unit, "hp").raise_to(draft, FULL_HEALTH)?);
        own += 1;
    }
    report!(draft, "Healed {healed} of your {own} people and animals");
    Ok(())
}

pub fn describe(game: &mut Description) {
    let units = |root: &Place| Vec::from_iter(root.each(UNITS));
    let mut table = TableOf::of_places("units", "People and animals", units);
    // Animals have no names.
    table.title(|unit: &Place| name_or(unit, tidy(&role(unit))));
    table.column(Column::text("name", "Name"), custom_name);
    table.column(Column::text("role", "Role"), |unit| {
        Cell::fixed(role(unit)).named(tidy(&role(unit)))
    });
    let number = |id, label| Column::number(id, label).usual(0.0, FULL_HEALTH);
    let float = |name| move |unit: &Place| Cell::float(unit, name);
    table.column(number("health", "Health").positive(), float("hp"));
    table.column(number("melee", "Melee training"), float("meleeTraining"));
    table.column(
        number("archery", "Archery training"),
        float("archeryTraining"),
    );
    table.detail_at(Column::number("age", "Age").read_only(), "Age");
    let action = Action::new("heal", "Heal yours")
        .guess("A unit's owner is taken to be the lord at that place in the list of lords.");
    table.action(action, heal);
    let marker = |unit: &Place| Feature::at(land::on_map(unit, POSITION));
    table.on_map(Layer::new("Units", []), marker);
    section(game, "units", "People", &[LORDS, UNITS]).table(table);
}
