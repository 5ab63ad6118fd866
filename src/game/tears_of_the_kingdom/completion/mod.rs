//! What is done and what is left: a counter, a table and a layer of the map for each kind of thing.

mod compendium;
mod kinds;
mod things;

pub use self::things::subject_of;
use self::{
    kinds::{BOSSES, KINDS, KOROKS, Kind, LIGHTROOTS, SHRINES},
    things::{Thing, flag_of, mark_done, nearest_missing, things},
};
use super::{
    facts::PLACES,
    markers::{self, Mark},
    quests,
    world::{self, POSITION},
};
use crate::{
    bytes::{Result, bail, counted},
    game::{Action, Cell, Column, Counter, Description, Feature, Findings, Layer, Link, TableOf},
    tree::{Draft, Edit, Place, Plain},
};

const USUAL_STAMPS: usize = 50;

pub fn flag_names() -> impl Iterator<Item = String> {
    PLACES.records().flat_map(|place| {
        let kind = place.text("kind");
        let kinds = KINDS.iter().filter(move |known| known.id == kind);
        let also = kinds.flat_map(|kind| kind.also);
        let related = also.map(move |pattern| pattern.replace("{}", subject_of(place.id())));
        related.chain(flag_of(place).map(String::from))
    })
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("progress", "Completion");
    section.counters(counters);
    section.group("Near Link");
    section.field(
        Column::text("nearest-shrine", "Nearest missing shrine"),
        |root| match nearest_missing(&SHRINES, root).first() {
            Some(shrine) if shrine.distance.is_some() => Cell::fixed(shrine.name())
                .shown_at(&shrine.place)
                .remark(format!("At {}", shrine.spot.point.coordinates())),
            _ => Cell::default(),
        },
    );
    for kind in &KINDS {
        section.table(table(kind));
    }
    section.table(compendium::table());
    game.map(layers);
}

fn row_id(kind: &Kind, row: usize) -> String {
    format!("@{}/{row}", kind.table)
}

fn counter(kind: &'static Kind, root: &Place) -> Counter {
    let things = things(kind, root);
    if things.is_empty() && kind.id == KOROKS.id {
        return unlisted_koroks(root);
    }
    let mut counter = Counter {
        label: kind.label.into(),
        table: Some(format!("@{}", kind.table)),
        layer: Some(kind.label.into()),
        ..Counter::default()
    };
    for (row, thing) in things.iter().enumerate() {
        if thing.is_done {
            counter.done += 1;
        } else {
            counter.missing.push(Link {
                label: thing.name(),
                path: thing.place.path(),
                row: Some(row_id(kind, row)),
            });
        }
    }
    counter
}

/// A save with none of the known koroks is of another map. A name list can still tell its own.
fn unlisted_koroks(root: &Place) -> Counter {
    let mut counter = Counter {
        label: KOROKS.label.into(),
        ..Counter::default()
    };
    for flag in root.iter() {
        let name = root.names().spell(&flag.node().name);
        match (name.strip_prefix("IsAppearKorok."), flag.plain()) {
            (Some(_), Some(Plain::Bool(true))) => counter.done += 1,
            (Some(number), Some(Plain::Bool(false))) => {
                counter.missing.push(Link {
                    label: number.into(),
                    path: flag.path(),
                    row: None,
                });
            }
            _ => {}
        }
    }
    counter
}

fn counters(root: &Place) -> Vec<Counter> {
    let mut counters = Vec::new();
    let mut bosses = Counter {
        label: BOSSES.into(),
        ..Counter::default()
    };
    for kind in &KINDS {
        let counter = counter(kind, root);
        if kind.group == BOSSES {
            bosses.done += counter.done;
            bosses.missing.extend(counter.missing.clone());
        }
        counters.push(counter);
    }
    counters.extend([bosses, compendium::counter(root), quests::counter(root)]);
    counters.retain(|counter| counter.done + counter.missing.len() > 0);
    counters
}

fn table(kind: &'static Kind) -> TableOf<Place, Thing> {
    let mut table = TableOf::new(kind.table, kind.label, move |root| {
        Some(things(kind, root)).filter(|things| !things.is_empty())
    });
    table.key(|thing: &Thing| thing.spot.subject().into());
    table.column(Column::text("name", "Name"), |thing| {
        Cell::fixed(thing.name())
    });
    let status = Column::choice("done", "Status", [(true, "Done"), (false, "Missing")]);
    table.column(status, |thing| {
        Cell::fixed(thing.is_done).shown_at(&thing.place)
    });
    table.column(Column::text("level", "Level"), |thing| {
        Cell::fixed(thing.spot.level.label())
    });
    table.column(Column::number("distance", "From Link").unit("m"), |thing| {
        thing
            .distance
            .map(|metres| Cell::fixed(metres.round()))
            .unwrap_or_default()
    });
    table.column(Column::text("position", "Position"), |thing| {
        Cell::fixed(thing.spot.point.coordinates())
    });
    row_actions(&mut table);
    table.action(
        Action::new("complete", "Mark all as done"),
        move |root, _, draft| {
            let things = things(kind, root);
            let missing: Vec<&Thing> = things.iter().filter(|thing| !thing.is_done).collect();
            draft.reports.push(format!(
                "{}: marked {} of {} as done",
                kind.label,
                missing.len(),
                things.len()
            ));
            mark_done(&missing, draft)
        },
    );
    let stamp = Action::new("stamp", "Stamp the nearest missing")
        .asks("How many? 50 if left empty")
        .note("The stamps appear on the game's own map.");
    table.action(stamp, move |root, typed, draft| {
        stamp_nearest(kind, root, typed, draft)
    });
    if kind.id == SHRINES.id {
        warp_actions(&mut table);
    }
    table
}

fn row_actions(table: &mut TableOf<Place, Thing>) {
    let is_missing = |thing: &Thing| !thing.is_done;
    table.row_action_if(
        Action::new("complete", "Mark as done"),
        is_missing,
        |thing, _, draft| {
            draft
                .reports
                .push(format!("Marked {} as done", thing.name()));
            mark_done(&[thing], draft)
        },
    );
    table.row_action_if(
        Action::new("stamp", "Stamp"),
        is_missing,
        |thing, _, draft| {
            let report = match markers::stamp(&[mark_of(thing)], 1, draft)? {
                0 => format!("{} has a stamp already", thing.name()),
                _ => format!("Stamped {} on the game's map", thing.name()),
            };
            draft.reports.push(report);
            Ok(())
        },
    );
}

fn warp_actions(table: &mut TableOf<Place, Thing>) {
    let note = "Link can travel there, and the shrine is still to be done.";
    let one = Action::new("unlock", "Unlock travel").note(note);
    table.row_action_if(one, Thing::lacks_warp, |shrine, _, draft| {
        draft
            .reports
            .push(format!("Unlocked travel to {}", shrine.name()));
        shrine.unlock_warp(draft)
    });
    table.action(
        Action::new("unlock", "Unlock travel to all").note(note),
        |root, _, draft| {
            let mut locked = things(&SHRINES, root);
            locked.retain(Thing::lacks_warp);
            for shrine in &locked {
                shrine.unlock_warp(draft)?;
            }
            draft.reports.push(format!(
                "Unlocked travel to {}",
                counted(locked.len(), "shrine")
            ));
            Ok(())
        },
    );
}

fn mark_of(thing: &Thing) -> Mark {
    Mark {
        icon: thing.kind.stamp.into(),
        point: thing.spot.point,
        level: thing.spot.level,
    }
}

fn stamp_nearest(kind: &'static Kind, root: &Place, typed: &str, draft: &mut Draft) -> Result<()> {
    let most = match typed.trim().parse() {
        Ok(count) => count,
        Err(_) if typed.trim().is_empty() => USUAL_STAMPS,
        Err(_) => bail!(InvalidValue, "expected a whole number, found {typed}"),
    };
    let marks: Vec<Mark> = nearest_missing(kind, root).iter().map(mark_of).collect();
    let stamped = markers::stamp(&marks, most, draft)?;
    draft.reports.push(format!(
        "{}: stamped {stamped} of {} missing",
        kind.label,
        marks.len()
    ));
    Ok(())
}

fn layers(root: &Place) -> Vec<Layer> {
    let mut layers: Vec<Layer> = link_layer(root).into_iter().collect();
    for kind in &KINDS {
        let feature = |(row, thing): (usize, Thing)| Feature {
            label: thing.name(),
            path: thing.place.path(),
            points: vec![thing.spot.point.on_map()],
            row: Some(row_id(kind, row)),
            done: Some(thing.is_done),
            level: Some(thing.spot.level.label()),
            ..Feature::default()
        };
        layers.push(Layer {
            visible: kind.group == SHRINES.group,
            group: Some(kind.group),
            table: Some(format!("@{}", kind.table)),
            ..Layer::new(
                kind.label,
                things(kind, root).into_iter().enumerate().map(feature),
            )
        });
    }
    layers.retain(|layer| !layer.features.is_empty());
    layers
}

fn link_layer(root: &Place) -> Option<Layer> {
    let link = world::link(root)?;
    let label = match world::room_name(root) {
        Some(room) => format!("Link, inside {room}"),
        None => "Link".into(),
    };
    let feature = Feature {
        label,
        path: root.at(POSITION)?.path(),
        points: vec![link.point.on_map()],
        level: Some(link.level.label()),
        facts: Some(vec![("Position".into(), link.point.coordinates())]),
        ..Feature::default()
    };
    Some(Layer {
        is_player: true,
        labelled: true,
        ..Layer::new("Link", [feature])
    })
}

pub fn check(root: &Place, findings: &mut Findings) {
    for lightroot in things(&LIGHTROOTS, root)
        .iter()
        .filter(|thing| thing.is_done)
    {
        let mut fix = Vec::new();
        for pattern in LIGHTROOTS
            .also
            .iter()
            .filter(|pattern| pattern.contains("{}"))
        {
            let flag = root.at(&pattern.replace("{}", lightroot.spot.subject()));
            if let Some(flag) = flag.filter(|flag| flag.plain() == Some(false.into())) {
                fix.push(Edit::replace(flag.path(), true));
            }
        }
        if !fix.is_empty() {
            let message = format!(
                "{} is lit, but not marked as visited and grown.",
                lightroot.name()
            );
            findings.add_with_fix("lightroot", &lightroot.place, message, fix);
        }
    }
}
