//! The world itself: its clock, its exotics and its bosses.

use super::moving;
use crate::{
    game::{
        Action, Cell, Column, Description, Display, TableOf,
        icarus::actor::{self, Actor, Position},
        tidy,
    },
    tree::Place,
};

const MINUTES_PER_DAY: f64 = 1440.0;
const REMAINING: &str = "ResourceRemaining";
/// Untouched deposits of real worlds hold from about 200 to 290.
const FULL_DEPOSIT: f64 = 250.0;
const LARGEST_DEPOSIT: f64 = 290.0;
const REFILL_GUESS: &str = "No real save shows a deposit that has filled up again.";

pub fn describe(game: &mut Description) {
    let mut section = actor::section(game, "world", "World", |actor| {
        ["GameModeState", "ResourceDeposit", "WorldBossManager"].contains(&&*actor.kind)
    });
    section.group("Time");
    let time = Column::number("time-of-day", "Time of day")
        .display(Display::TimeOfDay)
        .within(0.0, MINUTES_PER_DAY)
        .guess("Real values fit minutes after midnight, but none was compared with the game.");
    section.field(time, |root| state_cell(root, "GameModeRecord/TimeOfDay"));
    let shower = Column::number("meteor-shower", "Next meteor shower, in play time")
        .display(Display::Duration)
        .usual(0.0, i32::MAX.into())
        .guess("It is thought to bring new exotics. Real values are whole hours of play time.");
    section.field(shower, |root| state_cell(root, "NextMeteorShowerTime"));
    section.table(exotic_table());
    section.table(boss_table());
}

fn state_cell(root: &Place, path: &str) -> Cell {
    Cell::of(actor::manager(root, "GameModeState").and_then(|state| state.at(path)))
}

pub fn is_exotic(deposit: &Actor) -> bool {
    deposit.class().starts_with("BP_MetaDeposit")
}

pub fn resource_name(deposit: &Actor) -> String {
    match deposit.text("ResourceDTKey").as_str() {
        "Exotic" => "Exotics".into(),
        "Exotic_Red_Raw" => "Red Exotics".into(),
        "Exotic_Raw_Uranium" => "Uranium".into(),
        other => tidy(other),
    }
}

pub fn exotics(root: &Place) -> Vec<Actor> {
    let mut deposits = actor::of_kind(root, "ResourceDeposit");
    deposits.retain(is_exotic);
    deposits
}

fn exotic_table() -> TableOf<Place, Actor> {
    let mut table = TableOf::new("exotics", "Exotic deposits", |root| Some(exotics(root)));
    table.path(|deposit| deposit.record.path());
    table.column(Column::text("resource", "Resource"), |deposit| {
        let stored = Cell::at(&deposit.record, "ResourceDTKey");
        stored.read_only().named(resource_name(deposit))
    });
    let remaining = Column::number("remaining", "Remaining").usual(0.0, LARGEST_DEPOSIT);
    table.column(remaining.guess(REFILL_GUESS), |deposit| {
        Cell::at(&deposit.record, REMAINING)
    });
    table.column(Column::text("position", "Position"), |deposit| {
        moving::position_cell(Some(deposit))
    });
    let is_mined = |deposit: &Actor| {
        let remaining = deposit.record.number(REMAINING);
        remaining.is_some_and(|remaining| remaining < FULL_DEPOSIT)
    };
    let refill = Action::new("refill", "Refill").guess(REFILL_GUESS);
    table.row_action_if(refill, is_mined, |deposit, _, draft| {
        let name = resource_name(deposit);
        draft
            .reports
            .push(format!("Refilled {name} to {FULL_DEPOSIT}"));
        Cell::at(&deposit.record, REMAINING).set(draft, &FULL_DEPOSIT.into())
    });
    table
}

pub struct Boss {
    pub place: Place,
    pub name: String,
    pub position: Option<Position>,
}

impl Boss {
    pub fn is_killed(&self) -> bool {
        self.place.is_true("bHasBeenKilled")
    }
}

/// The names are a list of their own, in the same order.
pub fn bosses(root: &Place) -> Vec<Boss> {
    let Some(manager) = actor::manager(root, "WorldBossManager") else {
        return Vec::new();
    };
    let mut bosses = Vec::new();
    for (index, place) in manager.each("RecordedWorldBossData").enumerate() {
        let id = manager.text(&format!("RecordedWorldBossTableNames/{index}"));
        bosses.push(Boss {
            name: tidy(id.as_deref().unwrap_or("Boss")),
            position: Position::at(&place, "InitialSpawnTransform/Translation"),
            place,
        });
    }
    bosses
}

fn boss_table() -> TableOf<Place, Boss> {
    let mut table = TableOf::new("bosses", "World bosses", |root| Some(bosses(root)));
    table.path(|boss| boss.place.path());
    table.column(Column::text("name", "Boss"), |boss| {
        Cell::fixed(boss.name.as_str())
    });
    table.column(Column::toggle("killed", "Killed"), |boss| {
        Cell::at(&boss.place, "bHasBeenKilled").read_only()
    });
    table.column(Column::text("position", "Position"), |boss| {
        match boss.position {
            Some(position) => Cell::fixed(position.in_words()),
            None => Cell::default(),
        }
    });
    table
}
