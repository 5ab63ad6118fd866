//! What is done and what is left: a checklist, with its counter and its layer of the map, for each
//! kind of thing.

mod compendium;
mod things;

use std::slice;

use self::things::{KINDS, Thing, is_boss, mark_done, nearest_missing, things};
pub use self::things::{flag_names, subject_of};
use super::markers;
use crate::game::{Counter, Link, prelude::*};

const SHRINE: &str = "shrine";
const MOST_STAMPS: u32 = 100_000;

type ThingTable = TableOf<Place, Thing>;

pub fn describe(game: &mut Description) {
    let mut section = game.section("progress", "Completion");
    section.group("Near Link");
    let nearest = Column::text("nearest-shrine", "Nearest missing shrine");
    section.field(nearest, |root| {
        let shrines = nearest_missing(SHRINE, root);
        let shrine = shrines.first().filter(|it| it.distance.is_some())?;
        let cell = Cell::fixed(shrine.name()).shown_at(&shrine.place);
        Some(cell.remark(format!("At {}", shrine.spot.point.coordinates())))
    });
    for kind in KINDS.records() {
        section.table(table(kind));
    }
    section.table(compendium::table());
    let bosses = KINDS.records().filter(is_boss);
    section.counter_over("Bosses", bosses.map(|kind| kind.text("table")));
    section.counter_over("Compendium", ["compendium"]);
    section.counter_over("Quests", ["quests"]);
    section.counters(|root| unlisted_koroks(root).into_iter().collect());
}

/// A save with none of the known koroks is of another map. A name list can still tell its own.
fn unlisted_koroks(root: &Place) -> Option<Counter> {
    if !things("korok", root).is_empty() {
        return None;
    }
    let mut counter = Counter::default();
    for flag in root.iter() {
        let name = root.names().spell(&flag.node().name);
        match (name.strip_prefix("IsAppearKorok."), flag.plain()) {
            (Some(_), Some(Plain::Bool(true))) => counter.done += 1,
            (Some(number), Some(Plain::Bool(false))) => counter.missing.push(Link {
                label: number.into(),
                path: flag.path(),
                row: None,
            }),
            _ => {}
        }
    }
    counter.label = "Hidden koroks".into();
    (counter.done + counter.missing.len() > 0).then_some(counter)
}

fn table(kind: Record) -> ThingTable {
    let label = kind.text("name");
    let rows = move |root: &Place| Some(things(kind.id(), root));
    let mut table = TableOf::new(kind.text("table"), label, rows).unless_empty();
    table.key(|thing| thing.subject().into());
    table.column(Column::text("name", "Name"), Thing::name);
    let status = Column::choice("done", "Status", [(true, "Done"), (false, "Missing")]);
    table.column(status, done_cell);
    let level = Column::text("level", "Level");
    table.column(level, |thing| thing.spot.point.level.label());
    let distance = Column::number("distance", "From Link").unit("m");
    table.column(distance, |thing| thing.distance.map(f64::round));
    let position = Column::text("position", "Position");
    table.column(position, |thing| thing.spot.point.coordinates());
    table.checklist(label, |thing| Some(thing.is_done));
    let mut layer = Layer::new(label, []).group(kind.text("group"));
    layer.visible = kind.text("role") == "travel";
    table.on_map(layer, |thing| thing.spot.point.feature());
    marking_actions(kind, &mut table);
    stamping_actions(kind, &mut table);
    if kind.id() == SHRINE {
        let unlock = Action::new("unlock", "Unlock travel")
            .note("Link can travel there, and the shrine is still to be done.")
            .reports("Unlocked travel to");
        table.row_action_if(unlock, Thing::lacks_warp, |shrine, _, draft| {
            shrine.unlock_warp(draft)
        });
        table.also_for_all("Unlock travel to all", "shrine");
    }
    table
}

/// A missing thing can be ticked. Nothing is known of how to take one back, with its reward.
fn done_cell(thing: &Thing) -> Cell {
    let cell = Cell::fixed(thing.is_done).shown_at(&thing.place);
    if thing.is_done {
        return cell;
    }
    let missing = [thing.clone()];
    cell.changing(move |draft, _| mark_done(&missing, draft))
}

fn is_missing(thing: &Thing) -> bool {
    !thing.is_done
}

fn marking_actions(kind: Record, table: &mut ThingTable) {
    let one = Action::new("complete", "Mark as done");
    table.row_action_if(one, is_missing, |thing, _, draft| {
        report!(draft, "Marked {} as done", thing.name());
        mark_done(slice::from_ref(thing), draft)
    });
    let all = Action::new("complete", "Mark all as done");
    table.action(all, move |root, _, draft| {
        let mut things = things(kind.id(), root);
        let (label, count) = (kind.text("name"), things.len());
        things.retain(is_missing);
        report!(draft, "{label}: marked {} of {count} as done", things.len());
        mark_done(&things, draft)
    });
}

fn stamping_actions(kind: Record, table: &mut ThingTable) {
    let icon = kind.text("stamp");
    let one = Action::new("stamp", "Stamp");
    table.row_action_if(one, is_missing, move |thing, _, draft| {
        match markers::stamp(icon, &[thing.spot.point], 1, draft)? {
            0 => report!(draft, "{} has a stamp already", thing.name()),
            _ => report!(draft, "Stamped {} on the game's map", thing.name()),
        }
        Ok(())
    });
    let nearest = Action::new("stamp", "Stamp the nearest missing")
        .asks_count("How many?", 0, MOST_STAMPS)
        .if_empty(50)
        .note("The stamps appear on the game's own map.");
    table.action(nearest, move |root, most, draft| {
        let missing = nearest_missing(kind.id(), root);
        let points: Vec<_> = missing.iter().map(|thing| thing.spot.point).collect();
        let stamped = markers::stamp(icon, &points, most.parse().unwrap_or(0), draft)?;
        let (label, count) = (kind.text("name"), points.len());
        report!(draft, "{label}: stamped {stamped} of {count} missing");
        Ok(())
    });
}

pub fn check(root: &Place, findings: &mut Findings) {
    for lit in things("lightroot", root).iter().filter(|it| it.is_done) {
        let own = lit.related_flags().filter(|it| it.ends_with(lit.subject()));
        let unset = own.filter_map(|flag| root.at(&flag).filter(|flag| !flag.is_true("")));
        let fix: Vec<_> = unset.map(|flag| Edit::replace(flag.path(), true)).collect();
        if !fix.is_empty() {
            let name = lit.name();
            let message = format!("{name} is lit, but not marked as visited and grown.");
            findings.add_with_fix("lightroot", &lit.place, message, fix);
        }
    }
}
