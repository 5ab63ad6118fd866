//! What the player puts on the game's own map: stamps, pins and travel medallions. Each is a slot
//! of a family of arrays, in which free slots may lie between used ones.

use super::{
    facts,
    pouches::key_items::{self, MEDALLION},
    slots::{NO_INDEX, Slot, check_lengths},
    world::{self, Axis, Level, Point},
};
use crate::game::prelude::*;

const STAMPS: &str = "MapData.IconData.StampData";
const PINS: &str = "MapData.IconData.MapPinData";
const MEDALLIONS: &str = "MapData.IconData.WarpMarkerData";
const ICON: &str = "Type";
const POSITION: &str = "Pos";
const LEVEL: &str = "Layer";
/// A medallion's place in the order in which they were put down.
const ORDER: &str = "Index";
/// The icon of a free slot, whatever its position.
const FREE: &str = "Invalid";
/// Each slot of the pins has its own colour.
const PIN_COLOURS: [&str; 6] = ["Red", "Blue", "Yellow", "Green", "Purple", "LightBlue"];
/// A stamp this near to a thing counts as marking it.
const SAME_SPOT: f64 = 5.0;

fn is_placed(marker: &Slot) -> bool {
    match marker.family {
        MEDALLIONS => marker.number(ORDER).is_some_and(|order| order != NO_INDEX),
        _ => marker.text(ICON).is_some_and(|icon| icon != FREE),
    }
}

fn placed(root: &Place, family: &'static str) -> Option<Vec<Slot>> {
    let mut markers = Slot::all(root, family)?;
    markers.retain(is_placed);
    Some(markers)
}

fn pins(root: &Place) -> Option<Vec<Slot>> {
    let mut pins = Slot::all(root, PINS)?;
    pins.truncate(PIN_COLOURS.len());
    Some(pins)
}

fn name_of(marker: &Slot) -> String {
    match marker.family {
        STAMPS => match facts::choice("Stamp", &marker.text(ICON).unwrap_or_default()) {
            Some(icon) => format!("{} stamp", icon.text("name")),
            None => "Stamp".into(),
        },
        PINS => format!("{} pin", tidy(PIN_COLOURS[marker.index])),
        _ => format!("Travel medallion {}", marker.index + 1),
    }
}

/// A stamp has no height, and so has 0.
fn point_of_stamp(stamp: &Slot) -> Option<Point> {
    let (position, stored) = (stamp.at(POSITION)?, stamp.text(LEVEL)?);
    let level = Level::ALL.into_iter().find(|it| it.stored() == stored)?;
    let (x, y, z) = (position.number("x")?, 0.0, position.number("y")?);
    Some(Point { x, y, z, level })
}

fn feature(marker: &Slot) -> Option<Feature> {
    let position = marker.at(POSITION).filter(|_| is_placed(marker))?;
    let mut feature = match marker.family {
        STAMPS => point_of_stamp(marker)?.flat_feature(),
        _ => Point::at(&position, "")?.feature(),
    };
    (feature.label, feature.path) = (name_of(marker), position.path());
    Some(feature)
}

fn link(root: &Place) -> Result<Point> {
    world::link(root).ok_or_else(|| error!(InvalidValue, "Link has no position on the map"))
}

/// Stamps up to `most` of the points that have no stamp yet, and returns how many it stamped.
pub fn stamp(icon: &str, points: &[Point], most: usize, draft: &mut Draft) -> Result<usize> {
    let Some(slots) = Slot::all(draft.tree.root(), STAMPS) else {
        bail!(NotFound, "this save has no stamps");
    };
    let (used, free): (Vec<_>, Vec<_>) = slots.into_iter().partition(is_placed);
    let taken: Vec<Point> = used.iter().filter_map(point_of_stamp).collect();
    let is_new = |new: &&Point| {
        let is_near = |old: &Point| (old.x - new.x).hypot(old.z - new.z) < SAME_SPOT;
        !taken
            .iter()
            .any(|old| old.level == new.level && is_near(old))
    };
    let wanted: Vec<&Point> = points.iter().filter(is_new).take(most).collect();
    if free.is_empty() && !wanted.is_empty() {
        let count = used.len();
        bail!(
            InvalidValue,
            "all {count} stamps are in use; remove some first"
        );
    }
    if free.len() < wanted.len() {
        let room = counted(free.len(), "more stamp");
        draft.warn(format!("The game's map had room for only {room}."));
    }
    for (slot, point) in free.iter().zip(&wanted) {
        slot.set(draft, ICON, icon)?;
        slot.set(draft, LEVEL, point.level.stored())?;
        let position = Fields::new().with("x", point.x).with("y", point.z);
        slot.set(draft, POSITION, position)?;
    }
    Ok(wanted.len().min(free.len()))
}

pub fn describe(root: &Place, game: &mut Description) {
    if Slot::all(root, STAMPS).is_none() {
        return;
    }
    let medallions = |root: &Place| Slot::all(root, MEDALLIONS);
    let medallions = marker_table("medallions", "Travel medallions", medallions);
    let mut section = game.section("markers", "Map markers");
    section.table(stamp_table());
    section.table(placed_table(marker_table("pins", "Pins", pins), place_pin));
    section.table(placed_table(medallions, place_medallion));
}

type MarkerTable = TableOf<Place, Slot>;

fn marker_table(id: &str, label: &str, rows: fn(&Place) -> Option<Vec<Slot>>) -> MarkerTable {
    let mut table = TableOf::new(id, label, rows);
    let layer = Layer::new(label, []).group("Your markers").hidden();
    table.on_map(layer, |marker| feature(marker).unwrap_or_default());
    table
}

fn stamp_table() -> MarkerTable {
    let mut table = marker_table("stamps", "Stamps", |root| placed(root, STAMPS));
    let icon = facts::choice_column("icon", "Stamp", "Stamp");
    table.column(icon, |stamp| stamp.at(ICON));
    let levels = Level::ALL.map(|level| (level.stored(), level.label()));
    let level = Column::choice("level", "Level", levels);
    table.column(level, |stamp| stamp.at(LEVEL));
    position_columns(&mut table, &[Axis::East, Axis::North]);
    let icons = facts::choice_pairs("Stamp");
    let add = Action::new("add", "Add where Link is").chooses("Stamp", icons);
    table.action(add, |root, icon, draft| {
        if stamp(icon, &[link(root)?], 1, draft)? == 0 {
            bail!(
                InvalidValue,
                "there is a stamp where Link is; move that one first"
            );
        }
        report!(draft, "Added a stamp where Link is");
        Ok(())
    });
    table.action(Action::new("clear", "Remove all"), |root, _, draft| {
        let stamps = placed(root, STAMPS).unwrap_or_default();
        report!(draft, "Removed {}", counted(stamps.len(), "stamp"));
        stamps.iter().try_for_each(|it| it.set(draft, ICON, FREE))
    });
    let remove = Action::new("remove", "Remove");
    table.row_action(remove, |stamp, _, draft| stamp.set(draft, ICON, FREE));
    table
}

fn position_columns(table: &mut MarkerTable, axes: &[Axis]) {
    for &axis in axes {
        table.column(axis.column(), move |marker| {
            let position = marker.at(POSITION).filter(|_| is_placed(marker))?;
            Some(axis.cell(&position))
        });
    }
}

/// The columns of pins and medallions, which have fixed slots that are placed or not.
fn placed_table(
    mut table: MarkerTable,
    place: fn(&Slot, bool, &mut Draft) -> Result<()>,
) -> MarkerTable {
    table.column(Column::text("name", "Name"), name_of);
    let placed = Column::toggle("placed", "Placed").note("It is put down where Link is.");
    table.column(placed, move |marker| {
        let marker = marker.clone();
        Cell::fixed(is_placed(&marker)).changing(move |draft, value| {
            place(&marker, kit::is_true(value), draft)?;
            if !kit::is_true(value) {
                return Ok(());
            }
            let Point { x, y, z, .. } = link(&marker.root)?;
            marker.set(draft, POSITION, Fields::vector([x, y, z]))
        })
    });
    position_columns(&mut table, &Axis::ALL);
    table
}

fn place_pin(pin: &Slot, is_placed: bool, draft: &mut Draft) -> Result<()> {
    let colour = PIN_COLOURS[pin.index];
    pin.set(draft, ICON, if is_placed { colour } else { FREE })
}

/// In real saves the placed medallions are numbered from 0, with no gap.
fn place_medallion(medallion: &Slot, is_placed: bool, draft: &mut Draft) -> Result<()> {
    let others = placed(&medallion.root, MEDALLIONS).unwrap_or_default();
    if is_placed {
        if others.len() as f64 >= key_items::count_of(MEDALLION, &medallion.root) {
            bail!(
                InvalidValue,
                "Link has no travel medallion to spare; add one among the key items"
            );
        }
        return medallion.set(draft, ORDER, others.len());
    }
    for other in &others {
        if let Some(order) = other.number(ORDER)
            && Some(order) > medallion.number(ORDER)
        {
            other.set(draft, ORDER, order - 1.0)?;
        }
    }
    medallion.set(draft, ORDER, NO_INDEX)
}

pub fn check(root: &Place, findings: &mut Findings) {
    check_lengths(root, "Stamps", STAMPS, findings);
    check_lengths(root, "Pins", PINS, findings);
    check_lengths(root, "Travel medallions", MEDALLIONS, findings);
    for (pin, colour) in pins(root).unwrap_or_default().iter().zip(PIN_COLOURS) {
        if let Some(place) = pin.at(ICON).filter(|_| is_placed(pin))
            && kit::text(&place, "") != colour
        {
            let message = format!("{}: its slot holds another colour.", name_of(pin));
            findings.add_with_value("pin-colour", &place, message, colour);
        }
    }
}
