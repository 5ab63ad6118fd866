//! `Characters.json`: a list of strings, each the JSON of one character with what it has learnt.

use super::{
    amount,
    unlocks::{BLUEPRINTS, TALENTS, flag_table},
};
use crate::game::icarus::prelude::*;

pub const LIST: &str = "Characters.json";
/// Only this end of the curve is known.
const FIRST_KNOWN_LEVEL: f64 = 50.0;
const XP_AT_FIRST_KNOWN_LEVEL: f64 = 3_890_000.0;
const XP_PER_LATER_LEVEL: f64 = 144_000.0;
const TOP_LEVEL: f64 = 60.0;
const XP_AT_TOP_LEVEL: f64 =
    XP_AT_FIRST_KNOWN_LEVEL + (TOP_LEVEL - FIRST_KNOWN_LEVEL) * XP_PER_LATER_LEVEL;

pub fn name_of(character: &Place) -> String {
    let name = character.text("CharacterName");
    name.unwrap_or_else(|| "An unreadable entry".into())
}

pub fn describe(game: &mut Description) {
    let mut table = TableOf::at("characters", "Characters", LIST);
    table.title(name_of);
    table.key(name_of);
    table.column(Column::text("name", "Name"), name_cell);
    let xp = amount("xp", "XP").note("Level 50 takes 3,890,000, and level 60 takes 5,330,000.");
    table.column_at(xp, "XP");
    table.column_at(amount("xp-debt", "XP debt"), "XP_Debt");
    table.column_at(Column::toggle("dead", "Dead"), "IsDead");
    table.column_at(Column::toggle("abandoned", "Abandoned"), "IsAbandoned");
    table.detail(Column::number("level", "Level"), level);
    table.detail_at(Column::number("slot", "Slot").read_only(), "ChrSlot");
    let last_prospect = Column::text("last-prospect", "Last prospect").read_only();
    table.detail_at(last_prospect, "LastProspectId");
    table.table(TALENTS.table());
    table.table(BLUEPRINTS.table());
    table.table(flag_table());

    let revive = Action::new("revive", "Revive").reports("Revived");
    let is_lost = |row: &Place| row.is_true("IsDead") || row.is_true("IsAbandoned");
    table.row_action_if(revive, is_lost, |character, _, draft| {
        kit::set(draft, character, "IsDead", false)?;
        kit::set(draft, character, "IsAbandoned", false)
    });
    let max = Action::new("max-everything", "Max everything").note(
        "Level 60, no debt, and every talent and blueprint, which is more than the game's points \
         would buy.",
    );
    table.row_action_if(max, |row| row.number("XP").is_some(), max_everything);
    game.section("characters", "Characters").table(table);
}

fn name_cell(character: &Place) -> Cell {
    if character.children().is_none() {
        return Cell::fixed(name_of(character)).shown_at(character);
    }
    Cell::at(character, "CharacterName")
}

fn level(character: &Place) -> Option<f64> {
    let later_levels = (character.number("XP")? - XP_AT_FIRST_KNOWN_LEVEL) / XP_PER_LATER_LEVEL;
    (later_levels >= 0.0).then(|| (FIRST_KNOWN_LEVEL + later_levels.floor()).min(TOP_LEVEL))
}

fn max_everything(character: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    Cell::at(character, "XP").raise_to(draft, XP_AT_TOP_LEVEL)?;
    kit::set(draft, character, "XP_Debt", 0)?;
    let name = name_of(character);
    report!(draft, "{name} is level {TOP_LEVEL}, with no debt");
    TALENTS.unlock_all(character, draft)?;
    BLUEPRINTS.unlock_all(character, draft)
}
