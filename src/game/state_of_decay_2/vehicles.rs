//! Vehicles and their trunks. Each map has a `VehicleCollection`, with the vehicles, a list of
//! their classes and the library of their trunks.

use super::holder::{Holder, Kind};
use super::{inventory, item::short_id, library::Library, names::readable, sources, world};
use crate::game::prelude::*;

pub const VEHICLES: &str = "VehicleCollection/VehicleSaves/*";
pub const CLASS: &str = "VehicleClassIndex";
pub const POSITION: &str = "Transform/Translation";
const PANELS: List = List::of("ZoneHealthRatios", "FloatProperty");
/// The parts whose state is from 0 to 1, as (id, label, property, whether it is a detail).
const PARTS: [(&str, &str, &str, bool); 4] = [
    ("fuel", "Fuel", "FuelRatio", false),
    ("engine", "Engine", "EngineHealthRatio", false),
    ("frame", "Frame", "FrameHealthRatio", true),
    ("tank", "Tank", "GasTankHealthRatio", true),
];
/// How far, in centimetres, a moved vehicle is kept from the others.
const CLEARANCE: f64 = 700.0;

pub fn all(root: &Place) -> Vec<Holder> {
    let vehicles = |collection: Place| {
        let library = Library::of(&collection);
        Holder::each(collection.all("VehicleSaves/*"), &library, Kind::Vehicle)
    };
    let collections = world::on_any_map(root, "VehicleCollection");
    collections.into_iter().flat_map(vehicles).collect()
}

pub fn class_of(vehicle: &Place) -> Option<String> {
    let class = kit::index(vehicle, CLASS).unwrap_or_default();
    vehicle.owner()?.text(&format!("VehicleClasses/{class}"))
}

fn model_name(class: &str) -> String {
    readable(class, &["Vehicle", "vehicle"])
}

pub fn name(vehicle: &Place) -> String {
    model_name(class_of(vehicle).as_deref().unwrap_or("Unknown"))
}

/// Only a vehicle of a model shows how large its trunk is and how many panels it has.
pub fn models(root: &Place) -> Vec<CatalogueEntry> {
    let entry = |vehicle: &Holder| {
        let entry = CatalogueEntry::new(class_of(&vehicle.place)?, &name(&vehicle.place));
        Some(entry.fact(format!("{} slots", vehicle.slots().len())))
    };
    let mut entries: Vec<_> = all(root).iter().filter_map(entry).collect();
    entries.order_by_key(|entry| entry.name.to_lowercase());
    entries
}

/// Those of its parts and panels that are not at their best.
fn faults(vehicle: &Holder) -> Vec<Cell> {
    let parts = PARTS.map(|(_, _, property, _)| Cell::float(&vehicle.place, property));
    let panels = PANELS.elements(&vehicle.place).map(Cell::of);
    let is_faulty = |part: &Cell| part.value.number() != Some(1.0);
    parts.into_iter().chain(panels).filter(is_faulty).collect()
}

fn has_faults(vehicle: &Holder) -> bool {
    !faults(vehicle).is_empty()
}

fn repair(vehicle: &Holder, draft: &mut Draft) -> Result<()> {
    let mend = |part: &Cell| part.set(draft, &1.0.into());
    faults(vehicle).iter().try_for_each(mend)
}

pub fn repair_all(root: &Place, draft: &mut Draft) -> Result<()> {
    let words = ("Repaired and refuelled", "vehicle");
    change_each(draft, words, &all(root), has_faults, repair)
}

fn model(vehicle: &Holder) -> Option<Cell> {
    let (place, vehicle) = (&vehicle.place, vehicle.clone());
    let cell = Cell::fixed(class_of(place)?).named(name(place));
    let cell = cell.shown_at(place);
    Some(cell.changing(move |draft, class| change_model(draft, &vehicle, &class.to_string())))
}

/// Makes a vehicle like one of the same map that is of the class.
fn change_model(draft: &mut Draft, vehicle: &Holder, class: &str) -> Result<()> {
    let mut fleet = vehicle.library.owner.each("VehicleSaves");
    let Some(like) = fleet.find(|other| class_of(other).as_deref() == Some(class)) else {
        let fact = format!("no vehicle on this map is a {}", model_name(class));
        bail!(Unsupported, "{fact}, so its sizes are not known");
    };
    vehicle.resize(draft, like.each("Inventory/Slots").count())?;
    let panels = PANELS.elements(&like).map(|_| 1.0.into()).collect();
    PANELS.replace(draft, &vehicle.place, panels)?;
    let class = Fields::new().int(CLASS, kit::number(&like, CLASS));
    kit::put(draft, &vehicle.place, class)
}

/// Parks it where the player has been, which is the only ground that the save knows of.
fn bring(vehicle: &Place, draft: &mut Draft) -> Result<()> {
    let root = kit::root_of(vehicle);
    let mut others = world::at_home(&root, VEHICLES);
    let Some(own) = others.iter().position(|it| it.path() == vehicle.path()) else {
        bail!(Unsupported, "this vehicle is on another map");
    };
    others.remove(own);
    let is_clear = |[x, y, _]: [f64; 3]| {
        let mut parked = others.iter().filter_map(|it| kit::vector(it, POSITION));
        parked.all(|other| (other[0] - x).hypot(other[1] - y) > CLEARANCE)
    };
    let trail = world::at_home(&root, "PlayerBreadcrumbs/*");
    let is_free = |step: &&Place| kit::vector(step, "").is_some_and(is_clear);
    let Some(step) = trail.iter().rfind(is_free) else {
        let lack = "no free ground where you have been";
        bail!(Unsupported, "the save shows {lack}");
    };
    let position = kit::require(vehicle, POSITION, "position for this vehicle")?;
    kit::replace(draft, &position, step)?;
    let upright = Fields::vector([0.0; 3]).with("w", 1.0);
    kit::set(draft, vehicle, "Transform/Rotation", upright)?;
    report!(draft, "Parked {} on your trail", name(vehicle));
    reveal(vehicle, draft).map(drop)
}

/// Shows a vehicle on the game's map, and says whether it was hidden.
pub fn reveal(vehicle: &Place, draft: &mut Draft) -> Result<bool> {
    let is_hidden = kit::member(vehicle, "ScoutedLevel") == "Hidden";
    if is_hidden {
        kit::set(draft, vehicle, "ScoutedLevel", "Revealed")?;
    }
    Ok(is_hidden)
}

pub fn describe(game: &mut Description) {
    let mut table = TableOf::of_places("vehicles", "Vehicles", all);
    table.row_notes(sources::row_notes);
    table.column(Column::text("kind", "Vehicle"), |row| {
        let class = class_of(&row.place).unwrap_or_else(|| "Unknown".into());
        Cell::fixed(short_id(&class).replace('_', " ")).named(name(&row.place))
    });
    for (id, label, property, is_detail) in PARTS {
        let mut column = Column::number(id, label).usual(0.0, 100.0).unit("%");
        column.detail = is_detail;
        table.column(column, move |row| {
            Cell::at(&row.place, property).in_units_of(0.01)
        });
    }
    table.column(Column::text("load", "Trunk"), |row| {
        format!("{} of {}", row.contents().len(), row.slots().len())
    });
    let column = Column::text("model", "Model").catalogue("models");
    let guess = "It gets the trunk and the panels of another vehicle of that model.";
    table.detail(column.guess(guess), model);
    table.table(inventory::of_row("trunk", "Trunk", Kind::Vehicle));
    let action = Action::new("repair", "Repair").note("It is refuelled too.");
    let action = action.reports("Repaired and refuelled");
    table.row_action_if(action, has_faults, |row, _, draft| repair(row, draft));
    let action = Action::new("bring", "Bring near").guess(
        "It is parked on the trail that the save keeps of your steps, which may lead indoors.",
    );
    table.row_action(action, |row, _, draft| bring(&row.place, draft));
    let mut section = game.section("vehicles", "Vehicles");
    section.table(table);
    let action = Action::new("repair", "Repair and refuel vehicles");
    section.action(action, |root, _, draft| repair_all(root, draft));
}
