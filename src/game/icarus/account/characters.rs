//! `Characters.json`: an account's characters, with what each has learnt.

use super::{
    amount,
    unlocks::{Family, flag_table},
};
use crate::{
    bytes::Result,
    game::{
        Action, Cell, Column, Description, TableOf,
        icarus::{lists, talents::UNKNOWN_KIND},
    },
    tree::{Draft, Place},
};

pub const LIST: &str = "Characters.json";
/// Only this end of the curve is known.
const FIRST_KNOWN_LEVEL: f64 = 50.0;
const XP_AT_FIRST_KNOWN_LEVEL: f64 = 3_890_000.0;
const XP_PER_LATER_LEVEL: f64 = 144_000.0;
const TOP_LEVEL: f64 = 60.0;
const XP_AT_TOP_LEVEL: f64 =
    XP_AT_FIRST_KNOWN_LEVEL + (TOP_LEVEL - FIRST_KNOWN_LEVEL) * XP_PER_LATER_LEVEL;

const TALENTS: Family = Family {
    id: "talents",
    label: "Talents",
    thing: "talent",
    kinds: &["Player", "Solo", UNKNOWN_KIND],
    has_ranks: true,
};
const BLUEPRINTS: Family = Family {
    id: "blueprints",
    label: "Blueprints",
    thing: "blueprint",
    kinds: &["Blueprint"],
    has_ranks: false,
};

pub fn name_of(character: &Place) -> String {
    character
        .text("CharacterName")
        .unwrap_or_else(|| "An unreadable entry".into())
}

pub fn describe(game: &mut Description) {
    let mut table = TableOf::at("characters", "Characters", LIST);
    table.title(name_of);
    table.key(name_of);
    table.column(Column::text("name", "Name"), |character| {
        if character.children().is_none() {
            return Cell::fixed(name_of(character)).shown_at(character);
        }
        Cell::at(character, "CharacterName")
    });
    let xp = amount("xp", "XP").note("Level 50 takes 3,890,000, and level 60 takes 5,330,000.");
    table.column(xp, |character| Cell::at(character, "XP"));
    table.column(amount("xp-debt", "XP debt"), |character| {
        Cell::at(character, "XP_Debt")
    });
    table.column(Column::toggle("dead", "Dead"), |character| {
        Cell::at(character, "IsDead")
    });
    table.column(Column::toggle("abandoned", "Abandoned"), |character| {
        Cell::at(character, "IsAbandoned")
    });
    table.detail(Column::number("level", "Level"), level_cell);
    table.detail(Column::number("slot", "Slot"), |character| {
        Cell::at(character, "ChrSlot").read_only()
    });
    table.detail(
        Column::text("last-prospect", "Last prospect"),
        |character| Cell::at(character, "LastProspectId").read_only(),
    );
    table.table(TALENTS.table());
    table.table(BLUEPRINTS.table());
    table.table(flag_table());

    let is_lost =
        |character: &Place| character.is_true("IsDead") || character.is_true("IsAbandoned");
    table.row_action_if(
        Action::new("revive", "Revive"),
        is_lost,
        |character, _, draft| {
            lists::set_at(character, "IsDead", false, draft)?;
            lists::set_at(character, "IsAbandoned", false, draft)?;
            draft
                .reports
                .push(format!("Revived {}", name_of(character)));
            Ok(())
        },
    );
    let max = Action::new("max-everything", "Max everything").note(
        "Level 60, no debt, and every talent and blueprint, which is more than the game's points \
         would buy.",
    );
    let has_xp = |character: &Place| character.number("XP").is_some();
    table.row_action_if(max, has_xp, |character, _, draft| {
        max_everything(character, draft)
    });
    game.section("characters", "Characters").table(table);
}

fn level_cell(character: &Place) -> Cell {
    match character.number("XP") {
        Some(xp) if xp >= XP_AT_FIRST_KNOWN_LEVEL => {
            let later_levels = ((xp - XP_AT_FIRST_KNOWN_LEVEL) / XP_PER_LATER_LEVEL).floor();
            Cell::fixed((FIRST_KNOWN_LEVEL + later_levels).min(TOP_LEVEL))
        }
        _ => Cell::default(),
    }
}

fn max_everything(character: &Place, draft: &mut Draft) -> Result<()> {
    if character.number("XP") < Some(XP_AT_TOP_LEVEL) {
        lists::set_at(character, "XP", XP_AT_TOP_LEVEL, draft)?;
    }
    lists::set_at(character, "XP_Debt", 0.0, draft)?;
    draft.reports.push(format!(
        "{} is level {TOP_LEVEL}, with no debt",
        name_of(character)
    ));
    TALENTS.unlock_all(character, draft)?;
    BLUEPRINTS.unlock_all(character, draft)
}
