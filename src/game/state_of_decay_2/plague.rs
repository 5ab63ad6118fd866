//! Plague hearts and infestations.
//!
//! A heart is never removed: that would skip the story's trigger and orphan its loot.

use super::{
    properties::{self, member},
    world,
};
use crate::{
    bytes::{Result, counted},
    game::{Action, Cell, Column, Counter, Description, Link, TableOf},
    tree::{Draft, Place},
};

pub const HEARTS: &str = "PlagueNodeCollection/PlagueNodes/*";
pub const DEAD_HEARTS: &str = "PlagueNodeCollection/DeadPlagueNodeSaves/*";
pub const INFESTATIONS: &str = "InfestationCollection/InfestationSaves/*";
pub const HEARTS_LAYER: &str = "Plague hearts";
const STATE: &str = "PlagueNodeState";
const DORMANT: &str = "EPlagueNodeState::Dormant";
/// The most that a real heart has, which seems to be an unhurt one's.
const FULL_HEALTH: f64 = 130.0;
const LAST_HEALTH: f64 = 1.0;

const WEAKENED: &str = "No real save shows whether a heart stays this weak.";
const ASLEEP: &str = "No real save shows a heart that went back to sleep.";
const CLEARED: &str = "No real save shows what else the game changes when one is cleared.";

/// `Plague heart 2`: they have no names, and the save does not say which building they are in.
pub fn numbered(label: &str, row: &Place) -> String {
    let index = row.parent().map(|(_, index)| index).unwrap_or_default();
    format!("{label} {}", index + 1)
}

fn weaken(hearts: &[Place], draft: &mut Draft) -> Result<()> {
    let mut weakened = 0;
    for heart in hearts {
        if heart
            .number("Health")
            .is_some_and(|health| health > LAST_HEALTH)
        {
            properties::set(draft, heart, "Health", LAST_HEALTH)?;
            weakened += 1;
        }
    }
    draft.reports.push(format!(
        "Weakened {weakened} of {}",
        counted(hearts.len(), "plague heart")
    ));
    Ok(())
}

fn is_awake(heart: &Place) -> bool {
    !matches!(member(heart, STATE).as_str(), "" | "Dormant")
}

/// A real heart that sleeps is aware of nothing, and has nothing that woke it.
fn state(heart: &Place) -> Cell {
    let (cell, heart) = (Cell::at(heart, STATE), heart.clone());
    cell.also(move |draft, state| {
        if state.to_string() != DORMANT || !is_awake(&heart) {
            return Ok(());
        }
        properties::set(draft, &heart, "PlagueNodeAwareness", 0.0)?;
        properties::clear(draft, &heart, "AllTriggeringEvents")
    })
}

fn put_to_sleep(hearts: &[Place], draft: &mut Draft) -> Result<()> {
    let awake: Vec<_> = hearts.iter().filter(|heart| is_awake(heart)).collect();
    for heart in &awake {
        state(heart).set(draft, &DORMANT.into())?;
    }
    draft.reports.push(format!(
        "Put {} of {} to sleep",
        awake.len(),
        counted(hearts.len(), "plague heart")
    ));
    Ok(())
}

fn hearts() -> TableOf<Place, Place> {
    let all = |root: &Place| world::at_home(root, HEARTS);
    let mut table = TableOf::of_places("hearts", "Plague hearts", move |root| Some(all(root)));
    table.column(Column::text("heart", "Heart"), |heart| {
        Cell::fixed(numbered("Plague heart", heart))
    });
    table.column(
        Column::number("health", "Health")
            .usual(LAST_HEALTH, FULL_HEALTH)
            .guess(WEAKENED),
        |heart| Cell::at(heart, "Health"),
    );
    table.column(
        Column::members(
            "state",
            "State",
            "EPlagueNodeState::",
            &["Dormant", "Awakened"],
        )
        .guess(ASLEEP),
        state,
    );
    table.action(
        Action::new("weaken", "Weaken all").guess(WEAKENED),
        move |root, _, draft| weaken(&all(root), draft),
    );
    table.action(
        Action::new("sleep", "Put all to sleep").guess(ASLEEP),
        move |root, _, draft| put_to_sleep(&all(root), draft),
    );
    table.row_action(
        Action::new("weaken", "Weaken").guess(WEAKENED),
        |heart, _, draft| weaken(std::slice::from_ref(heart), draft),
    );
    table.row_action_if(
        Action::new("sleep", "Put to sleep").guess(ASLEEP),
        is_awake,
        |heart, _, draft| put_to_sleep(std::slice::from_ref(heart), draft),
    );
    table
}

fn infestations() -> TableOf<Place, Place> {
    let all = |root: &Place| world::at_home(root, INFESTATIONS);
    let mut table = TableOf::of_places("infestations", "Infestations", move |root| Some(all(root)));
    table.column(Column::text("infestation", "Infestation"), |row| {
        Cell::fixed(numbered("Infestation", row))
    });
    table.column(Column::number("level", "Level"), |row| {
        // The game counts levels from 1.
        Cell::at(row, "SeverityIndex")
            .converted(1.0, -1.0)
            .read_only()
    });
    let mut count = |id: &str, label: &str, property: &'static str, detail: bool| {
        let column = Column::number(id, label).usual(0.0, 30.0);
        table.column(Column { detail, ..column }, move |row| {
            Cell::at(row, property)
        });
    };
    count("zombies", "Zombies", "ActiveZombies", false);
    count("screamers", "Screamers", "ActiveScreamers", false);
    count("ferals", "Ferals", "ActiveFerals", true);
    count("bloaters", "Bloaters", "ActiveBloaters", true);
    count("juggernauts", "Juggernauts", "ActiveJuggernauts", true);
    table.action(
        Action::new("clear", "Clear all").guess(CLEARED),
        move |root, _, draft| {
            let all = all(root);
            for infestation in all.iter().rev() {
                draft.remove(&infestation.path())?;
            }
            draft
                .reports
                .push(format!("Infestations cleared: {}", all.len()));
            Ok(())
        },
    );
    table.row_action(
        Action::new("remove", "Clear").guess(CLEARED),
        |row, _, draft| {
            draft
                .reports
                .push(format!("Cleared {}", numbered("infestation", row)));
            draft.remove(&row.path())
        },
    );
    table
}

fn progress(root: &Place) -> Vec<Counter> {
    let link = |(index, heart): (usize, &Place)| Link {
        label: numbered("Plague heart", heart),
        path: heart.path(),
        row: Some(format!("@hearts/{index}")),
    };
    let counter = Counter {
        label: "Plague hearts destroyed".into(),
        done: world::at_home(root, DEAD_HEARTS).len(),
        missing: world::at_home(root, HEARTS)
            .iter()
            .enumerate()
            .map(link)
            .collect(),
        table: None,
        layer: Some(HEARTS_LAYER.into()),
    };
    if counter.done == 0 && counter.missing.is_empty() {
        return Vec::new();
    }
    vec![counter]
}

pub fn describe(game: &mut Description) {
    game.section("status", "").counters(progress);
    let mut section = game.section("plague", "Plague");
    section.table(hearts());
    section.table(infestations());
}
