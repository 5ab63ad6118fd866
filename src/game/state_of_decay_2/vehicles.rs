//! Vehicles and their trunks.

use super::{
    bags::{self, Bag, Kind},
    item::short_id,
    library::Library,
    names::readable,
    properties::{self, List, index, member, places, root_of},
    world,
};
use crate::{
    bytes::{Order, Result, bail, counted, error},
    game::{Action, CatalogueEntry, Cell, Column, Description, TableOf},
    tree::{Draft, Place},
};

pub const VEHICLES: &str = "VehicleCollection/VehicleSaves/*";
pub const CLASS: &str = "VehicleClassIndex";
pub const POSITION: &str = "Transform/Translation";
const ZONES: &str = "ZoneHealthRatios";
/// How far, in centimetres, a moved vehicle is kept from the others.
const CLEARANCE: f64 = 700.0;

/// A part's state, from 0 to 1.
struct Ratio {
    id: &'static str,
    label: &'static str,
    property: &'static str,
}

const fn ratio(id: &'static str, label: &'static str, property: &'static str) -> Ratio {
    Ratio {
        id,
        label,
        property,
    }
}

static RATIOS: [Ratio; 4] = [
    ratio("fuel", "Fuel", "FuelRatio"),
    ratio("engine", "Engine", "EngineHealthRatio"),
    ratio("frame", "Frame", "FrameHealthRatio"),
    ratio("tank", "Tank", "GasTankHealthRatio"),
];

/// A vehicle, with the library of its map's trunks.
pub struct Vehicle {
    pub place: Place,
    library: Library,
}

pub fn all(root: &Place) -> Vec<Vehicle> {
    let mut all = Vec::new();
    for collection in world::on_any_map(root, "VehicleCollection") {
        let library = Library::of(&collection);
        for place in collection.each("VehicleSaves") {
            let library = library.clone();
            all.push(Vehicle { place, library });
        }
    }
    all
}

pub fn class_of(vehicle: &Place) -> Option<String> {
    let class = index(vehicle, CLASS).unwrap_or_default();
    vehicle.owner()?.text(&format!("VehicleClasses/{class}"))
}

fn model_name(class: &str) -> String {
    readable(class, &["Vehicle", "vehicle"])
}

/// Only a vehicle of a model shows how large its trunk is and how many panels it has.
pub fn models(root: &Place) -> Vec<CatalogueEntry> {
    let mut entries = Vec::new();
    for vehicle in world::on_any_map(root, VEHICLES) {
        if let Some(class) = class_of(&vehicle) {
            let slots = vehicle.each("Inventory/Slots").count();
            let entry = CatalogueEntry::new(class.as_str(), &model_name(&class));
            entries.push(entry.fact(format!("{slots} slots")));
        }
    }
    entries.order_by_key(|entry| entry.name.to_lowercase());
    entries
}

impl Vehicle {
    pub fn name(&self) -> String {
        match class_of(&self.place) {
            Some(class) => model_name(&class),
            None => "Unknown".into(),
        }
    }

    pub fn trunk(&self) -> Bag {
        Bag {
            owner: self.place.clone(),
            library: self.library.clone(),
            kind: Kind::Trunk,
        }
    }

    /// Those of its parts and panels that are not at their best.
    fn faults(&self) -> Vec<Cell> {
        let parts = RATIOS
            .iter()
            .map(|ratio| Cell::float(&self.place, ratio.property));
        let panels = self.place.each(ZONES).map(|zone| Cell::of(Some(zone)));
        parts
            .chain(panels)
            .filter(|part| part.value.number() != Some(1.0))
            .collect()
    }

    fn repair(&self, draft: &mut Draft) -> Result<()> {
        for part in self.faults() {
            part.set(draft, &1.0.into())?;
        }
        Ok(())
    }

    fn model(&self) -> Cell {
        let Some(old) = class_of(&self.place) else {
            return Cell::default();
        };
        let trunk = self.trunk();
        let cell = Cell::fixed(old.clone())
            .named(self.name())
            .shown_at(&self.place);
        cell.setting(move |draft, class| match class.to_string() {
            class if class == old => Ok(()),
            class => change_model(draft, &trunk, &class),
        })
    }

    /// Parks it where the player has been, which is the only ground that the save knows of.
    fn bring(&self, draft: &mut Draft) -> Result<()> {
        let root = root_of(&self.place);
        let mut others = world::at_home(&root, VEHICLES);
        let count = others.len();
        others.retain(|other| other.path() != self.place.path());
        if others.len() == count {
            bail!(Unsupported, "this vehicle is on another map");
        }
        let parked: Vec<_> = others
            .iter()
            .filter_map(|other| world::ground(&other.at(POSITION)?))
            .collect();
        let is_clear = |[x, y]: [f64; 2]| {
            parked
                .iter()
                .all(|[other_x, other_y]| (other_x - x).hypot(other_y - y) > CLEARANCE)
        };
        let trail = world::at_home(&root, "PlayerBreadcrumbs/*");
        let Some(step) = trail
            .iter()
            .rev()
            .find(|step| world::ground(step).is_some_and(is_clear))
        else {
            bail!(
                Unsupported,
                "the save shows no free ground where you have been"
            );
        };
        let position = self.place.at(POSITION);
        let position = position.ok_or_else(|| error!(NotFound, "this vehicle has no position"))?;
        draft.set_json(&position.path(), &properties::document_of(step)?)?;
        if let Some(rotation) = self.place.at("Transform/Rotation") {
            draft.set_json(&rotation.path(), r#"{"x": 0, "y": 0, "z": 0, "w": 1}"#)?;
        }
        if member(&self.place, "ScoutedLevel") == "Hidden" {
            properties::set(
                draft,
                &self.place,
                "ScoutedLevel",
                "EScoutedLevel::Revealed",
            )?;
        }
        draft
            .reports
            .push(format!("Parked {} on your trail", self.name()));
        Ok(())
    }
}

/// Makes a vehicle like one of the same map that is of the class.
fn change_model(draft: &mut Draft, trunk: &Bag, class: &str) -> Result<()> {
    let vehicle = &trunk.owner;
    let fleet = vehicle
        .owner()
        .map(|collection| places(collection, "VehicleSaves/*"));
    let is_of_class = |other: &Place| class_of(other).as_deref() == Some(class);
    let Some(pattern) = fleet.into_iter().flatten().find(is_of_class) else {
        bail!(
            Unsupported,
            "no vehicle on this map is a {}, so its sizes are not known",
            model_name(class)
        );
    };
    trunk.resize(draft, pattern.each("Inventory/Slots").count())?;
    let panels = vec!["1".to_owned(); pattern.each(ZONES).count()];
    List::of(ZONES, "FloatProperty").replace(draft, vehicle, &panels)?;
    Cell::int(vehicle, CLASS).set(draft, &pattern.number(CLASS).unwrap_or_default().into())
}

pub fn repair_all(root: &Place, draft: &mut Draft) -> Result<()> {
    let all = all(root);
    let mut repaired = 0;
    for vehicle in all.iter().filter(|vehicle| !vehicle.faults().is_empty()) {
        vehicle.repair(draft)?;
        repaired += 1;
    }
    draft.reports.push(format!(
        "Repaired and refuelled {repaired} of {}",
        counted(all.len(), "vehicle")
    ));
    Ok(())
}

pub fn describe(game: &mut Description) {
    let mut table = TableOf::new("vehicles", "Vehicles", |root| Some(all(root)));
    table.path(|vehicle| vehicle.place.path());
    table.column(Column::text("kind", "Vehicle"), |vehicle| {
        let class = class_of(&vehicle.place).unwrap_or_else(|| "Unknown".into());
        Cell::fixed(short_id(&class).replace('_', " ")).named(vehicle.name())
    });
    for ratio in &RATIOS {
        let column = Column::number(ratio.id, ratio.label)
            .usual(0.0, 100.0)
            .unit("%");
        let detail = matches!(ratio.id, "frame" | "tank");
        table.column(Column { detail, ..column }, |vehicle| {
            Cell::at(&vehicle.place, ratio.property).in_units_of(0.01)
        });
    }
    table.column(Column::text("load", "Trunk"), |vehicle| {
        let trunk = vehicle.trunk();
        Cell::fixed(format!(
            "{} of {}",
            trunk.contents().len(),
            trunk.slots().len()
        ))
    });
    table.detail(
        Column::text("model", "Model")
            .catalogue("models")
            .guess("It gets the trunk and the panels of another vehicle of that model."),
        Vehicle::model,
    );
    table.table(bags::table(
        "trunk",
        "Trunk",
        Kind::Trunk,
        |vehicle: &Vehicle| Some(vehicle.trunk()),
    ));
    table.row_action_if(
        Action::new("repair", "Repair").note("It is refuelled too."),
        |vehicle| !vehicle.faults().is_empty(),
        |vehicle, _, draft| {
            draft
                .reports
                .push(format!("Repaired and refuelled {}", vehicle.name()));
            vehicle.repair(draft)
        },
    );
    table.row_action(
        Action::new("bring", "Bring near").guess(
            "It is parked on the trail that the save keeps of your steps, which may lead indoors.",
        ),
        |vehicle, _, draft| vehicle.bring(draft),
    );
    let mut section = game.section("vehicles", "Vehicles");
    section.table(table);
    section.action(
        Action::new("repair", "Repair and refuel vehicles"),
        |root, _, draft| repair_all(root, draft),
    );
}
