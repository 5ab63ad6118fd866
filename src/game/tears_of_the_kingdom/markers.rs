//! What the player puts on the game's own map: stamps, pins and travel medallions.

use super::{
    facts,
    flags::{self, NO_INDEX},
    pouches::key_items::{self, MEDALLION},
    rules::check_family,
    world::{self, AXES, Axis, EAST, Level, NORTH, Point, Whereabouts},
};
use crate::{
    bytes::{Result, bail, counted, error},
    game::{Action, Cell, Column, Description, Feature, Findings, Layer, TableOf, tidy},
    tree::{Draft, Edit, Place},
};

const STAMPS: &str = "MapData.IconData.StampData";
const PINS: &str = "MapData.IconData.MapPinData";
const MEDALLIONS: &str = "MapData.IconData.WarpMarkerData";
/// The type of a free slot, whatever its position. Free slots may lie between used ones.
const FREE: &str = "Invalid";
/// Each slot of the pins has its own colour.
const PIN_COLOURS: [&str; 6] = ["Red", "Blue", "Yellow", "Green", "Purple", "LightBlue"];
/// A stamp this near to a thing counts as marking it.
const SAME_SPOT: f64 = 5.0;
/// A stamp has no height, so its second number is the world's z.
const STAMP_AXES: [Axis; 2] = [EAST, NORTH.stored_as("y")];
const GROUP: &str = "Your markers";

/// One element of the arrays of a family.
struct Marker {
    root: Place,
    family: &'static str,
    index: usize,
}

impl Marker {
    /// Every slot, used or not. `array` is one that the family has.
    fn all(root: &Place, family: &'static str, array: &str) -> Option<Vec<Self>> {
        let count = root.at(&format!("{family}.{array}"))?.len();
        Some(
            (0..count)
                .map(|index| Self {
                    root: root.clone(),
                    family,
                    index,
                })
                .collect(),
        )
    }

    fn path(&self, array: &str) -> String {
        format!("{}.{array}/{}", self.family, self.index)
    }

    fn at(&self, array: &str) -> Option<Place> {
        self.root.at(&self.path(array))
    }

    fn icon(&self) -> String {
        self.root.text(&self.path("Type")).unwrap_or(FREE.into())
    }

    /// A medallion's place in the order in which they were put down.
    fn order(&self) -> f64 {
        self.root.number(&self.path("Index")).unwrap_or(NO_INDEX)
    }

    fn is_placed(&self) -> bool {
        if self.family == MEDALLIONS {
            self.order() != NO_INDEX
        } else {
            self.icon() != FREE
        }
    }

    fn whereabouts(&self) -> Option<Whereabouts> {
        let position = self.at("Pos")?;
        if self.family != STAMPS {
            let point = Point::of(&position)?;
            return Some(Whereabouts {
                point,
                level: point.level(),
            });
        }
        let stored = self.root.text(&self.path("Layer"))?;
        Some(Whereabouts {
            point: Point {
                x: position.number("x")?,
                y: 0.0,
                z: position.number("y")?,
            },
            level: Level::ALL
                .into_iter()
                .find(|level| level.stored() == stored)?,
        })
    }

    fn name(&self) -> String {
        match self.family {
            STAMPS => match facts::choice("Stamp", &self.icon()) {
                Some(icon) => format!("{} stamp", icon.text("name")),
                None => "Stamp".into(),
            },
            PINS => format!(
                "{} pin",
                tidy(PIN_COLOURS.get(self.index).unwrap_or(&"Other"))
            ),
            _ => format!("Travel medallion {}", self.index + 1),
        }
    }

    fn move_to_link(&self, draft: &mut Draft) -> Result<()> {
        let link = link(&self.root)?;
        match self.at("Pos") {
            Some(position) => draft.set_json(&position.path(), &link.point.to_json()),
            None => Ok(()),
        }
    }
}

fn link(root: &Place) -> Result<Whereabouts> {
    world::link(root).ok_or_else(|| error!(InvalidValue, "Link has no position on the map"))
}

fn stamps(root: &Place) -> Option<Vec<Marker>> {
    let mut stamps = Marker::all(root, STAMPS, "Type")?;
    stamps.retain(Marker::is_placed);
    Some(stamps)
}

fn pins(root: &Place) -> Option<Vec<Marker>> {
    let mut pins = Marker::all(root, PINS, "Type")?;
    pins.truncate(PIN_COLOURS.len());
    Some(pins)
}

fn medallions(root: &Place) -> Option<Vec<Marker>> {
    Marker::all(root, MEDALLIONS, "Index")
}

/// A stamp to be made.
pub struct Mark {
    pub icon: String,
    pub point: Point,
    pub level: Level,
}

/// Stamps up to `most` of the marks that have no stamp yet, and returns how many it stamped.
pub fn stamp(marks: &[Mark], most: usize, draft: &mut Draft) -> Result<usize> {
    let Some(slots) = Marker::all(draft.tree.root(), STAMPS, "Type") else {
        bail!(NotFound, "this save has no stamps");
    };
    let (used, free): (Vec<_>, Vec<_>) = slots.into_iter().partition(Marker::is_placed);
    let taken: Vec<Whereabouts> = used.iter().filter_map(Marker::whereabouts).collect();
    let is_new = |mark: &&Mark| {
        let flat = Point {
            y: 0.0,
            ..mark.point
        };
        !taken
            .iter()
            .any(|old| old.level == mark.level && old.point.distance_to(flat) < SAME_SPOT)
    };
    let wanted: Vec<&Mark> = marks.iter().filter(is_new).take(most).collect();
    if free.is_empty() && !wanted.is_empty() {
        bail!(
            InvalidValue,
            "all {} stamps are in use; remove some first",
            used.len()
        );
    }
    if free.len() < wanted.len() {
        draft.warnings.push(format!(
            "The game's map had room for only {}.",
            counted(free.len(), "more stamp")
        ));
    }
    for (slot, mark) in free.iter().zip(&wanted) {
        flags::set(draft, &slot.path("Type"), &*mark.icon)?;
        flags::set(draft, &slot.path("Layer"), mark.level.stored())?;
        flags::set(draft, &format!("{}/x", slot.path("Pos")), mark.point.x)?;
        flags::set(draft, &format!("{}/y", slot.path("Pos")), mark.point.z)?;
    }
    Ok(wanted.len().min(free.len()))
}

pub fn describe(root: &Place, game: &mut Description) {
    if root.at(&format!("{STAMPS}.Type")).is_none() {
        return;
    }
    let mut section = game.section("markers", "Map markers");
    section.table(stamp_table());
    section.table(placed_table(TableOf::new("pins", "Pins", pins), place_pin));
    let medallions = TableOf::new("medallions", "Travel medallions", medallions);
    section.table(placed_table(medallions, place_medallion));
    game.map(layers);
}

fn stamp_table() -> TableOf<Place, Marker> {
    let mut table = TableOf::new("stamps", "Stamps", stamps);
    table.column(facts::choice_column("icon", "Stamp", "Stamp"), |stamp| {
        Cell::of(stamp.at("Type"))
    });
    let levels = Level::ALL.map(|level| (level.stored(), level.label()));
    table.column(Column::choice("level", "Level", levels), |stamp| {
        Cell::of(stamp.at("Layer"))
    });
    for axis in STAMP_AXES {
        table.column(axis.column(), move |stamp| axis.cell(stamp.at("Pos")));
    }
    let add =
        Action::new("add", "Add where Link is").chooses("Stamp", facts::choice_pairs("Stamp"));
    table.action(add, |root, icon, draft| {
        let Whereabouts { point, level } = link(root)?;
        if stamp(
            &[Mark {
                icon: icon.into(),
                point,
                level,
            }],
            1,
            draft,
        )? == 0
        {
            bail!(
                InvalidValue,
                "there is a stamp where Link is; move that one first"
            );
        }
        draft.reports.push("Added a stamp where Link is".into());
        Ok(())
    });
    table.action(Action::new("clear", "Remove all"), |root, _, draft| {
        let stamps = stamps(root).unwrap_or_default();
        for stamp in &stamps {
            flags::set(draft, &stamp.path("Type"), FREE)?;
        }
        draft
            .reports
            .push(format!("Removed {}", counted(stamps.len(), "stamp")));
        Ok(())
    });
    table.row_action(Action::new("remove", "Remove"), |stamp, _, draft| {
        flags::set(draft, &stamp.path("Type"), FREE)
    });
    table
}

/// The columns of pins and medallions, which have fixed slots that are placed or not.
fn placed_table(
    mut table: TableOf<Place, Marker>,
    place: fn(&Marker, bool, &mut Draft) -> Result<()>,
) -> TableOf<Place, Marker> {
    table.column(Column::text("name", "Name"), |marker| {
        Cell::fixed(marker.name())
    });
    let placed = Column::toggle("placed", "Placed").note("It is put down where Link is.");
    table.column(placed, move |marker| {
        let marker = Marker {
            root: marker.root.clone(),
            ..*marker
        };
        Cell::fixed(marker.is_placed()).setting(move |draft, value| {
            if flags::is_true(value) == marker.is_placed() {
                return Ok(());
            }
            place(&marker, flags::is_true(value), draft)
        })
    });
    for axis in AXES {
        table.column(axis.column(), move |marker| {
            axis.cell(marker.at("Pos").filter(|_| marker.is_placed()))
        });
    }
    table
}

fn place_pin(pin: &Marker, is_placed: bool, draft: &mut Draft) -> Result<()> {
    if !is_placed {
        return flags::set(draft, &pin.path("Type"), FREE);
    }
    flags::set(draft, &pin.path("Type"), PIN_COLOURS[pin.index])?;
    pin.move_to_link(draft)
}

/// In real saves the placed medallions are numbered from 0, with no gap.
fn place_medallion(medallion: &Marker, is_placed: bool, draft: &mut Draft) -> Result<()> {
    let mut placed = medallions(&medallion.root).unwrap_or_default();
    placed.retain(Marker::is_placed);
    if !is_placed {
        for later in placed
            .iter()
            .filter(|other| other.order() > medallion.order())
        {
            flags::set(draft, &later.path("Index"), later.order() - 1.0)?;
        }
        return flags::set(draft, &medallion.path("Index"), NO_INDEX);
    }
    let owned = key_items::count_of(MEDALLION, &medallion.root).unwrap_or(0.0);
    if placed.len() as f64 >= owned {
        bail!(
            InvalidValue,
            "Link has no travel medallion to spare; add one among the key items"
        );
    }
    flags::set(draft, &medallion.path("Index"), placed.len() as f64)?;
    medallion.move_to_link(draft)
}

fn layers(root: &Place) -> Vec<Layer> {
    let mut layers = vec![
        layer("Stamps", "@stamps", stamps(root)),
        layer("Pins", "@pins", pins(root)),
        layer("Travel medallions", "@medallions", medallions(root)),
    ];
    layers.retain(|layer| !layer.features.is_empty());
    layers
}

fn layer(label: &str, table: &str, markers: Option<Vec<Marker>>) -> Layer {
    let feature = |(row, marker): (usize, Marker)| {
        let Whereabouts { point, level } = marker.whereabouts().filter(|_| marker.is_placed())?;
        Some(Feature {
            label: marker.name(),
            path: marker.at("Pos")?.path(),
            points: vec![point.on_map()],
            row: Some(format!("{table}/{row}")),
            level: Some(level.label()),
            ..Feature::default()
        })
    };
    let features = markers
        .unwrap_or_default()
        .into_iter()
        .enumerate()
        .filter_map(feature);
    Layer {
        visible: false,
        group: Some(GROUP),
        table: Some(table.into()),
        ..Layer::new(label, features)
    }
}

pub fn check(root: &Place, findings: &mut Findings) {
    check_family(root, "Stamps", STAMPS, &["Type", "Pos", "Layer"], findings);
    check_family(root, "Pins", PINS, &["Type", "Pos"], findings);
    check_family(
        root,
        "Travel medallions",
        MEDALLIONS,
        &["Index", "Pos", "Rot"],
        findings,
    );
    for (pin, colour) in pins(root).unwrap_or_default().iter().zip(PIN_COLOURS) {
        if let Some(place) = pin.at("Type")
            && pin.is_placed()
            && pin.icon() != colour
        {
            let message = format!("{}: its slot holds another colour.", pin.name());
            findings.add_with_fix(
                "pin-colour",
                &place,
                message,
                vec![Edit::replace(place.path(), colour)],
            );
        }
    }
}
