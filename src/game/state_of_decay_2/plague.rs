//! Plague hearts and infestations, which are lists of the home map.
//!
//! A heart is never removed: that would skip the story's trigger and orphan its loot.

use super::{sources, world::at_home};
use crate::game::{Counter, Link, prelude::*};

pub const HEARTS: &str = "PlagueNodeCollection/PlagueNodes/*";
pub const DEAD_HEARTS: &str = "PlagueNodeCollection/DeadPlagueNodeSaves/*";
pub const INFESTATIONS: &str = "InfestationCollection/InfestationSaves/*";
pub const HEARTS_LAYER: &str = "Plague hearts";
pub const STATE: &str = "PlagueNodeState";
/// The most that a real heart has, which seems to be an unhurt one's.
const FULL_HEALTH: f64 = 130.0;
const LAST_HEALTH: f64 = 1.0;

const WEAKENED: &str = "No real save shows whether a heart stays this weak.";
const ASLEEP: &str = "No real save shows a heart that went back to sleep.";
const CLEARED: &str = "No real save shows what else the game changes when one is cleared.";

/// `Plague heart 2`: they have no names, and the save does not say which building they are in.
pub fn numbered(label: &str, row: &Place) -> String {
    format!("{label} {}", kit::position(row) + 1)
}

fn weaken(hearts: &[Place], draft: &mut Draft) -> Result<()> {
    let is_strong = |heart: &Place| kit::number(heart, "Health") > LAST_HEALTH;
    let hurt = |heart: &Place, draft: &mut Draft| kit::set(draft, heart, "Health", LAST_HEALTH);
    change_each(draft, ("Weakened", "plague heart"), hearts, is_strong, hurt)
}

fn is_awake(heart: &Place) -> bool {
    !matches!(&*kit::member(heart, STATE), "" | "Dormant")
}

/// A real heart that sleeps is aware of nothing, and has nothing that woke it.
fn state(heart: &Place) -> Cell {
    let (cell, heart) = (Cell::at(heart, STATE), heart.clone());
    cell.on_change(move |draft, state| {
        if !state.is_spelt("Dormant") {
            return Ok(());
        }
        kit::set(draft, &heart, "PlagueNodeAwareness", 0.0)?;
        kit::set(draft, &heart, "AllTriggeringEvents", New::EMPTY)
    })
}

fn put_to_sleep(hearts: &[Place], draft: &mut Draft) -> Result<()> {
    let awake: Vec<_> = hearts.iter().filter(|heart| is_awake(heart)).collect();
    let all = counted(hearts.len(), "plague heart");
    report!(draft, "Put {} of {all} to sleep", awake.len());
    let sleep = |heart| state(heart).set(draft, &"Dormant".into());
    awake.into_iter().try_for_each(sleep)
}

fn hearts() -> TableOf<Place, Place> {
    let all = |root: &Place| at_home(root, HEARTS);
    let mut table = TableOf::of_places("hearts", "Plague hearts", all);
    let name = Column::text("heart", "Heart");
    table.column(name, |heart| numbered("Plague heart", heart));
    let health = Column::number("health", "Health").usual(LAST_HEALTH, FULL_HEALTH);
    table.column_at(health.guess(WEAKENED), "Health");
    let states = ["Dormant", "Awakened"];
    let column = Column::members("state", "State", "EPlagueNodeState::", &states);
    table.column(column.guess(ASLEEP), state);
    let action = Action::new("weaken", "Weaken all").guess(WEAKENED);
    table.action(action, move |root, _, draft| weaken(&all(root), draft));
    let sleep = Action::new("sleep", "Put all to sleep").guess(ASLEEP);
    table.action(sleep, move |root, _, draft| put_to_sleep(&all(root), draft));
    table.row_action(
        Action::new("weaken", "Weaken").guess(WEAKENED),
        |heart, _, draft| weaken(std::slice::from_ref(heart), draft),
    );
    let sleep = Action::new("sleep", "Put to sleep").guess(ASLEEP);
    table.row_action_if(sleep, is_awake, |heart, _, draft| {
        put_to_sleep(std::slice::from_ref(heart), draft)
    });
    table
}

fn infestations() -> TableOf<Place, Place> {
    let all = |root: &Place| at_home(root, INFESTATIONS);
    let mut table = TableOf::of_places("infestations", "Infestations", all);
    let name = Column::text("infestation", "Infestation");
    table.column(name, |row| numbered("Infestation", row));
    // The game counts levels from 1.
    table.column(Column::count("level", "Level").read_only(), |row| {
        Cell::at(row, "SeverityIndex").converted(1.0, -1.0)
    });
    let count = |id, label| Column::count(id, label).usual(0.0, 30.0);
    table.column_at(count("zombies", "Zombies"), "ActiveZombies");
    table.column_at(count("screamers", "Screamers"), "ActiveScreamers");
    table.detail_at(count("ferals", "Ferals"), "ActiveFerals");
    table.detail_at(count("bloaters", "Bloaters"), "ActiveBloaters");
    table.detail_at(count("juggernauts", "Juggernauts"), "ActiveJuggernauts");
    let clear = Action::new("clear", "Clear all").guess(CLEARED);
    table.action(clear, move |root, _, draft| {
        report!(draft, "Infestations cleared: {}", all(root).len());
        kit::remove_all(draft, all(root))
    });
    let clear = Action::new("remove", "Clear").guess(CLEARED);
    table.row_action(clear, |row, _, draft| {
        report!(draft, "Cleared {}", numbered("infestation", row));
        kit::remove(draft, row)
    });
    table
}

/// The destroyed hearts are no rows of the table, so it cannot be a checklist.
fn progress(root: &Place) -> Vec<Counter> {
    let link = |heart: &Place| Link {
        label: numbered("Plague heart", heart),
        path: heart.path(),
        row: Some(format!("@hearts/{}", kit::position(heart))),
    };
    let counter = Counter {
        label: "Plague hearts destroyed".into(),
        done: at_home(root, DEAD_HEARTS).len(),
        missing: at_home(root, HEARTS).iter().map(link).collect(),
        layer: Some(HEARTS_LAYER.into()),
        ..Counter::default()
    };
    let counts_any = counter.done > 0 || !counter.missing.is_empty();
    let is_whole = !sources::is_unread(root, sources::PLAGUE);
    Vec::from_iter((counts_any && is_whole).then_some(counter))
}

pub fn describe(game: &mut Description) {
    game.section("status", "").counters(progress);
    let mut section = game.section("plague", "Plague");
    section.table(hearts());
    section.table(infestations());
}
