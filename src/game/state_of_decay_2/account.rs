//! SaveUser.sav: prestige, and the boons of completed legacies.

use super::{
    community::DIFFICULTIES,
    properties::{self, List, int, places, property, text},
};
use crate::{
    bytes::Result,
    game::{Action, Cell, Column, Description, TableOf},
    tree::{Draft, Place},
};

pub const LEADER_TYPES: [&str; 4] = ["Builder", "Sheriff", "Trader", "Warlord"];
/// A row for each leader type and difficulty that was won.
pub const BOONS: &str = "LegacySave/LegacyBoons/*";
const LEADER_TYPE: &str = "LeaderTypeName";
const DIFFICULTY: &str = "EarnedScenarioID";

/// Which boon a row is, as `Builder-DifficultyHard`.
pub fn boon_key(boon: &Place) -> String {
    format!("{}-{}", text(boon, LEADER_TYPE), text(boon, DIFFICULTY))
}

fn unlock_boons(root: &Place, draft: &mut Draft) -> Result<()> {
    let earned: Vec<_> = places(root, BOONS).iter().map(boon_key).collect();
    let legacy = properties::ensure_struct(draft, root, "LegacySave", "LegacySave")?;
    let mut unlocked = 0;
    for leader in LEADER_TYPES {
        for (difficulty, _) in DIFFICULTIES {
            let key = format!("{leader}-{difficulty}");
            if earned.iter().any(|known| known.eq_ignore_ascii_case(&key)) {
                continue;
            }
            let boon = properties::list(&[
                properties::name(LEADER_TYPE, leader),
                property("IsNew", "BoolProperty", true),
                int("CompletionCount", 1.0),
                properties::name(DIFFICULTY, difficulty),
            ]);
            List::of_structs("LegacyBoons", "LegacyBoonSave").push(draft, &legacy, &boon)?;
            unlocked += 1;
        }
    }
    let all = LEADER_TYPES.len() * DIFFICULTIES.len();
    draft
        .reports
        .push(format!("Unlocked {unlocked} of {all} boons"));
    Ok(())
}

fn boons() -> TableOf<Place, Place> {
    let mut table = TableOf::of_places("boons", "Legacy boons", |root| Some(places(root, BOONS)));
    table.key(boon_key);
    table.column(Column::text("leader-type", "Legacy"), |boon| {
        Cell::at(boon, LEADER_TYPE).read_only()
    });
    table.column(
        Column::choice("difficulty", "Difficulty", DIFFICULTIES),
        |boon| Cell::at(boon, DIFFICULTY).read_only(),
    );
    table.column(Column::number("wins", "Wins").usual(1.0, 999.0), |boon| {
        Cell::at(boon, "CompletionCount")
    });
    table.action(
        Action::new("unlock", "Unlock all boons")
            .guess("The rows are made like real ones, but none was loaded in the game."),
        |root, _, draft| unlock_boons(root, draft),
    );
    table
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("status", "Account");
    section.field(
        Column::number("prestige", "Prestige").usual(0.0, 9999.0),
        |root| match root.at("AccountResources") {
            Some(resources) => Cell::float(&resources, "Prestige"),
            None => Cell::default(),
        },
    );
    section.table(boons());
}
