//! OPTIONS, the file that all stories share: costumes and achievements, which are bits of two
//! numbers, and rewards.

use crate::game::prelude::*;

static ACHIEVEMENTS: DataTable = data_table!("brotherhood/achievements.tsv");
static UNLOCKS: DataTable = data_table!("brotherhood/unlocks.tsv");

pub const PROFILE: &str = "AssassinSingleProfileData";

struct Achievement {
    facts: Record,
    bit: Place,
}

fn achievements(root: &Place) -> Option<Vec<Achievement>> {
    let bits = root.at(PROFILE)?.at("AchievementsCompleted")?;
    let achievement = |facts: Record| {
        let bit = bits.at(&format!("$bit{}", facts.id()))?;
        Some(Achievement { facts, bit })
    };
    ACHIEVEMENTS.records().map(achievement).collect()
}

pub fn describe(game: &mut Description) {
    let mut rewards = game.section("rewards", "Costumes and rewards");
    for unlock in UNLOCKS.records() {
        rewards.group(unlock.text("group"));
        let column = Column::toggle(unlock.id(), unlock.text("name"));
        rewards.field_at(column, unlock.text("path"));
    }
    game.section("achievements", "Achievements").table(table());
}

fn table() -> TableOf<Place, Achievement> {
    let mut table = TableOf::new("achievements", "Achievements", achievements);
    let name = |achievement: &Achievement| achievement.facts.text("name");
    table.key(move |achievement| name(achievement).into());
    table.column(Column::text("name", "Achievement"), name);
    table.column(Column::toggle("earned", "Earned"), |it| it.bit.clone());
    let number = Column::number("number", "Number").display(Display::Id);
    table.detail(number, |it| Some(it.facts.number("id")? + 1.0));
    table.checklist("Achievements", |it| Some(it.bit.is_true("")));
    table.action(Action::new("earn", "Earn all"), |root, _, draft| {
        let mut missing = achievements(root).unwrap_or_default();
        missing.retain(|achievement| !achievement.bit.is_true(""));
        report!(draft, "Earned {}", counted(missing.len(), "achievement"));
        let earn = |it: &Achievement| draft.set_plain(&it.bit.path(), true);
        missing.iter().try_for_each(earn)
    });
    table
}
