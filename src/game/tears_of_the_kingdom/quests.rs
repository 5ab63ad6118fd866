//! Quests. Each is an enum that goes from NotReady and Ready, through its own steps, to Complete.

use super::facts::QUESTS;
use crate::game::{Control, prelude::*};

const NOT_OFFERED: &str = "NotReady";
/// The quest waits for its first talk. Most are so from the game's first minute.
const OFFERED: &str = "Ready";
const COMPLETE: &str = "Complete";
const STEP_GUESS: &str = "The game's events set many other flags between steps, so a quest whose \
                          step alone is changed may not go on.";

struct Quest {
    facts: Record,
    flag: Place,
}

impl Quest {
    fn status(&self) -> &'static str {
        match &*kit::text(&self.flag, "") {
            NOT_OFFERED | OFFERED => "Not started",
            COMPLETE => "Complete",
            _ => "Under way",
        }
    }

    /// A quest that only steers events has no title in the Adventure Log, and does not count.
    fn is_done(&self) -> Option<bool> {
        let has_title = !self.facts.text("name").is_empty();
        has_title.then(|| kit::text(&self.flag, "") == COMPLETE)
    }

    fn step_cell(&self) -> Cell {
        let steps = self.facts.text("steps").split(',');
        let own = steps.clone().count() - [NOT_OFFERED, OFFERED, COMPLETE].len();
        let label = |position: usize, step| match step {
            NOT_OFFERED => "Not started, and not on offer".into(),
            OFFERED => "Not started".into(),
            COMPLETE => "Complete".into(),
            _ => format!("Step {} of {own} ({})", position - 1, tidy(step)),
        };
        let options = steps.enumerate().map(|(at, step)| (step, label(at, step)));
        Cell::of(self.flag.clone()).options(options)
    }
}

fn quests(root: &Place) -> impl Iterator<Item = Quest> {
    QUESTS.records().filter_map(|facts| {
        let flag = root.at(&format!("Step_{}", facts.id()))?;
        Some(Quest { facts, flag })
    })
}

pub fn describe(root: &Place, game: &mut Description) {
    if quests(root).next().is_none() {
        return;
    }
    let mut table = TableOf::new("quests", "Quests", |root| Some(quests(root).collect()));
    table.key(|quest: &Quest| quest.facts.id().into());
    table.column(Column::text("name", "Quest"), |quest| {
        kit::name_in(&QUESTS, quest.facts.id())
    });
    table.column(Column::text("status", "Status"), Quest::status);
    let step = Column::new("step", "Step", Control::Choice).guess(STEP_GUESS);
    table.column(step, Quest::step_cell);
    table.checklist("Quests", Quest::is_done);
    game.section("quests", "Quests").table(table);
}
