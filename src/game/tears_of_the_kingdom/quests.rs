//! Quests. Each is an enum that goes from NotReady and Ready, through its own steps, to Complete.

use super::facts::QUESTS;
use crate::{
    game::{Cell, Column, Control, Counter, Description, Link, Record, TableOf, tidy},
    tree::Place,
};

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
    /// Some quests only steer events, and the Adventure Log has no title for them.
    fn has_title(&self) -> bool {
        !self.facts.text("name").is_empty()
    }

    fn title(&self) -> String {
        if self.has_title() {
            self.facts.text("name").into()
        } else {
            tidy(self.facts.id())
        }
    }

    fn step(&self) -> String {
        self.flag.plain().unwrap_or_default().to_string()
    }

    fn status(&self) -> &'static str {
        match &*self.step() {
            NOT_OFFERED | OFFERED => "Not started",
            COMPLETE => "Complete",
            _ => "Under way",
        }
    }

    fn step_cell(&self) -> Cell {
        let steps: Vec<&str> = self.facts.text("steps").split(',').collect();
        let own = steps
            .len()
            .saturating_sub([NOT_OFFERED, OFFERED, COMPLETE].len());
        let option = |(position, &step): (usize, &&str)| {
            let label = match step {
                NOT_OFFERED => "Not started, and not on offer".into(),
                OFFERED => "Not started".into(),
                COMPLETE => "Complete".into(),
                _ => format!("Step {} of {own} ({})", position - 1, tidy(step)),
            };
            (step.to_owned(), label)
        };
        Cell::of(Some(self.flag.clone())).options(steps.iter().enumerate().map(option))
    }
}

fn quests(root: &Place) -> impl Iterator<Item = Quest> {
    QUESTS.records().filter_map(|facts| {
        let flag = root.at(&format!("Step_{}", facts.id()))?;
        Some(Quest { facts, flag })
    })
}

pub fn counter(root: &Place) -> Counter {
    let mut counter = Counter {
        label: "Quests".into(),
        table: Some("@quests".into()),
        ..Counter::default()
    };
    for (row, quest) in quests(root)
        .enumerate()
        .filter(|(_, quest)| quest.has_title())
    {
        if quest.step() == COMPLETE {
            counter.done += 1;
        } else {
            counter.missing.push(Link {
                label: quest.title(),
                path: quest.flag.path(),
                row: Some(format!("@quests/{row}")),
            });
        }
    }
    counter
}

pub fn describe(root: &Place, game: &mut Description) {
    if quests(root).next().is_none() {
        return;
    }
    let mut table = TableOf::new("quests", "Quests", |root| Some(quests(root).collect()));
    table.key(|quest: &Quest| quest.facts.id().into());
    table.column(Column::text("name", "Quest"), |quest| {
        Cell::fixed(quest.title())
    });
    table.column(Column::text("status", "Status"), |quest| {
        Cell::fixed(quest.status())
    });
    let step = Column::new("step", "Step", Control::Choice).guess(STEP_GUESS);
    table.column(step, Quest::step_cell);
    game.section("quests", "Quests").table(table);
}
