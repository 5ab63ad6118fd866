//! The world itself: the clock in its `GameModeState`, its exotic deposits and its bosses.

use super::moving;
use crate::game::icarus::prelude::*;

pub const STATE: &str = "GameModeState";
const DEPOSIT: &str = "ResourceDeposit";
const BOSSES: &str = "WorldBossManager";
pub const KILLED: &str = "bHasBeenKilled";
const MINUTES_PER_DAY: f64 = 1440.0;
const REMAINING: &str = "ResourceRemaining";
/// Untouched deposits of real worlds hold from about 200 to 290.
const FULL_DEPOSIT: f64 = 250.0;
const LARGEST_DEPOSIT: f64 = 290.0;
const REFILL_GUESS: &str = "No real save shows a deposit that has filled up again.";

pub fn describe(cache: &ActorCache, game: &mut Description) {
    let shows = |actor: &Actor| [STATE, DEPOSIT, BOSSES].contains(&&*actor.kind);
    let mut section = game.section("world", "World");
    actor::note_unread(&mut section, cache, shows);
    let in_state = |path| move |root: &Place| actor::in_manager(root, STATE, path);
    section.group("Time");
    let time = Column::number("time-of-day", "Time of day")
        .display(Display::TimeOfDay)
        .within(0.0, MINUTES_PER_DAY)
        .guess("Real values fit minutes after midnight, but none was compared with the game.");
    section.field(time, in_state("GameModeRecord/TimeOfDay"));
    let shower = Column::number("meteor-shower", "Next meteor shower, in play time")
        .display(Display::Duration)
        .usual(0.0, i32::MAX.into())
        .guess("It is thought to bring new exotics. Real values are whole hours of play time.");
    section.field(shower, in_state("NextMeteorShowerTime"));
    section.table(exotic_table());

    let mut table = TableOf::of_places("bosses", "World bosses", bosses);
    table.column(Column::text("name", "Boss"), boss_name);
    table.column_at(Column::toggle("killed", "Killed").read_only(), KILLED);
    table.column(moving::column(), |boss| {
        Some(boss_position(boss)?.in_words())
    });
    section.table(table);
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
    actor::of_kind(root, DEPOSIT).filter(is_exotic).collect()
}

fn exotic_table() -> TableOf<Place, Actor> {
    let mut table = TableOf::of_places("exotics", "Exotic deposits", exotics);
    let resource = Column::text("resource", "Resource").read_only();
    table.column(resource, |deposit: &Actor| {
        Cell::at(&deposit.record, "ResourceDTKey").named(resource_name(deposit))
    });
    let remaining = Column::count("remaining", "Remaining").usual(0.0, LARGEST_DEPOSIT);
    table.column_at(remaining.guess(REFILL_GUESS), REMAINING);
    table.column(moving::column(), moving::whereabouts);
    let is_mined = |deposit: &Actor| {
        let remaining = deposit.record.number(REMAINING);
        remaining.is_some_and(|remaining| remaining < FULL_DEPOSIT)
    };
    let refill = Action::new("refill", "Refill").guess(REFILL_GUESS);
    table.row_action_if(refill, is_mined, |deposit, _, draft| {
        let name = resource_name(deposit);
        report!(draft, "Refilled {name} to {FULL_DEPOSIT}");
        kit::set(draft, &deposit.record, REMAINING, FULL_DEPOSIT)
    });
    table
}

pub fn bosses(root: &Place) -> Vec<Place> {
    let list = actor::in_manager(root, BOSSES, "RecordedWorldBossData");
    list.iter().flat_map(Place::iter).collect()
}

/// The names are a list of their own, in the same order.
pub fn boss_name(boss: &Place) -> String {
    let path = format!("RecordedWorldBossTableNames/{}", kit::position(boss));
    let id = boss.owner().and_then(|manager| manager.text(&path));
    tidy(id.as_deref().unwrap_or("Boss"))
}

pub fn boss_position(boss: &Place) -> Option<Position> {
    Position::at(boss, "InitialSpawnTransform/Translation")
}
