//! SaveUser.sav: prestige, and the boons of completed legacies.

use super::{community::DIFFICULTIES, inventory, survivors};
use crate::game::prelude::*;

pub const LEADER_TYPES: [&str; 4] = ["Builder", "Sheriff", "Trader", "Warlord"];
/// A row for each leader type and difficulty that was won.
pub const BOONS: &str = "LegacySave/LegacyBoons/*";
const LEADER_TYPE: &str = "LeaderTypeName";
const DIFFICULTY: &str = "EarnedScenarioID";

/// Which boon a row is, as `Builder-DifficultyHard`.
pub fn boon_key(boon: &Place) -> String {
    let parts = [LEADER_TYPE, DIFFICULTY].map(|part| kit::text(boon, part));
    parts.join("-")
}

fn unlock_boons(root: &Place, draft: &mut Draft) -> Result<()> {
    let earned: Vec<_> = root.all(BOONS).iter().map(boon_key).collect();
    let legacy = kit::ensure_struct(draft, root, "LegacySave", "LegacySave")?;
    let all = LEADER_TYPES.map(|leader| DIFFICULTIES.map(|(difficulty, _)| [leader, difficulty]));
    let is_locked = |boon: &[&str; 2]| {
        let key = boon.join("-");
        !earned.iter().any(|known| known.eq_ignore_ascii_case(&key))
    };
    let unlock = |[leader, difficulty]: &[&str; 2], draft: &mut Draft| {
        let boon = Fields::new()
            .name(LEADER_TYPE, leader)
            .bool("IsNew", true)
            .int("CompletionCount", 1)
            .name(DIFFICULTY, difficulty);
        let list = List::of_structs("LegacyBoons", "LegacyBoonSave");
        list.push(draft, &legacy, boon).map(drop)
    };
    let words = ("Unlocked", "boon");
    change_each(draft, words, all.as_flattened(), is_locked, unlock)
}

fn boons() -> TableOf<Place, Place> {
    let mut table = TableOf::of_places("boons", "Legacy boons", |root: &Place| root.all(BOONS));
    table.key(boon_key);
    let legacy = Column::text("leader-type", "Legacy");
    table.column_at(legacy.read_only(), LEADER_TYPE);
    let difficulty = Column::choice("difficulty", "Difficulty", DIFFICULTIES);
    table.column_at(difficulty.read_only(), DIFFICULTY);
    let wins = Column::count("wins", "Wins").usual(1.0, 999.0);
    table.column_at(wins, "CompletionCount");
    let unlock = Action::new("unlock", "Unlock all boons")
        .guess("The rows are made like real ones, but none was loaded in the game.");
    table.action(unlock, |root, _, draft| unlock_boons(root, draft));
    table
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("status", "Account");
    let column = Column::number("prestige", "Prestige").usual(0.0, 9999.0);
    section.field(column, |root| {
        Cell::float(root, "AccountResources/Prestige")
    });
    section.requires(|root| {
        kit::is_unread(root, BOONS).then(|| "The legacy boons could not be read.".into())
    });
    section.table(boons());
    survivors::describe(game, "Legacy pool");
    game.section("survivors", "").action(
        Action::new("repair-weapons", "Repair every weapon"),
        |root, _, draft| inventory::repair_all(root, draft),
    );
}
