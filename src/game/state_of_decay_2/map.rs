//! The home map. Buildings are stored without a position, so only what moves or spreads is drawn.

use super::{
    library::Library,
    names::full_name,
    plague::{self, numbered},
    properties::{member, places},
    vehicles, world,
};
use crate::{
    game::{Feature, Layer},
    tree::Place,
};

pub fn layers(root: &Place) -> Vec<Layer> {
    let Some(map) = world::home(root) else {
        return Vec::new();
    };
    let steps = trail(&map);
    let mut layers = vec![
        listed(Layer::new("Vehicles", parked(root, &map)), "@vehicles"),
        listed(Layer::new(plague::HEARTS_LAYER, hearts(&map)), "@hearts"),
        listed(
            Layer::new("Infestations", infestations(&map)),
            "@infestations",
        ),
        Layer::new("Dropped items", dropped(&map)),
        listed(Layer::new("The fallen", fallen(root, &map)), "@dead"),
        Layer::new("Your trail", steps.clone()),
        Layer {
            is_player: true,
            ..Layer::new("End of your trail", steps.map(end_of))
        },
    ];
    layers.retain(|layer| !layer.features.is_empty());
    layers
}

fn listed(layer: Layer, table: &str) -> Layer {
    Layer {
        table: Some(table.into()),
        ..layer
    }
}

fn point(vector: &Place) -> Option<[f32; 2]> {
    Some(world::ground(vector)?.map(|axis| axis as f32))
}

fn feature(place: &Place, position: &str, label: String) -> Feature {
    Feature {
        label,
        path: place.path(),
        points: place
            .at(position)
            .as_ref()
            .and_then(point)
            .into_iter()
            .collect(),
        ..Feature::default()
    }
}

/// The facts that have a value.
fn facts<const N: usize>(facts: [(&str, Option<String>); N]) -> Option<Vec<(String, String)>> {
    let known = |(subject, text): (&str, Option<String>)| Some((subject.into(), text?));
    Some(facts.into_iter().filter_map(known).collect())
}

fn whole(number: Option<f64>) -> Option<String> {
    Some(format!("{:.0}", number?))
}

fn parked(root: &Place, map: &Place) -> Vec<Feature> {
    let on_this_map = format!("{}/", map.path());
    let mut features = Vec::new();
    for (index, vehicle) in vehicles::all(root).iter().enumerate() {
        let place = &vehicle.place;
        if !place.path().starts_with(&on_this_map) {
            continue;
        }
        let percent = |ratio| Some(format!("{:.0}%", place.number(ratio)? * 100.0));
        let load = vehicle.trunk().contents();
        features.push(Feature {
            row: Some(format!("@vehicles/{index}")),
            keywords: Some(load.iter().map(|held| held.item.name()).collect()),
            facts: facts([
                ("Fuel", percent("FuelRatio")),
                ("Engine", percent("EngineHealthRatio")),
            ]),
            ..feature(place, vehicles::POSITION, vehicle.name())
        });
    }
    features
}

fn hearts(map: &Place) -> Vec<Feature> {
    let mut features = Vec::new();
    for (index, heart) in places(map, plague::HEARTS).iter().enumerate() {
        let state = Some(member(heart, "PlagueNodeState")).filter(|state| !state.is_empty());
        features.push(Feature {
            row: Some(format!("@hearts/{index}")),
            done: Some(false),
            facts: facts([("Health", whole(heart.number("Health"))), ("State", state)]),
            ..feature(heart, "Location", numbered("Plague heart", heart))
        });
    }
    for heart in places(map, plague::DEAD_HEARTS) {
        features.push(Feature {
            done: Some(true),
            ..feature(
                &heart,
                "NodeTransform/Translation",
                "Destroyed plague heart".into(),
            )
        });
    }
    features
}

fn infestations(map: &Place) -> Vec<Feature> {
    let infestation = |(index, row): (usize, &Place)| Feature {
        row: Some(format!("@infestations/{index}")),
        facts: facts([
            ("Zombies", whole(row.number("ActiveZombies"))),
            ("Screamers", whole(row.number("ActiveScreamers"))),
        ]),
        ..feature(row, "Location", numbered("Infestation", row))
    };
    places(map, plague::INFESTATIONS)
        .iter()
        .enumerate()
        .map(infestation)
        .collect()
}

fn dropped(map: &Place) -> Vec<Feature> {
    let Some(collection) = map.at("DroppedItemCollection") else {
        return Vec::new();
    };
    let library = Library::of(&collection);
    let item = |row: Place| {
        let name = library.in_slot(&row.at("item")?)?.name();
        Some(feature(&row, "Transform/Translation", name))
    };
    collection.each("DroppedItems").filter_map(item).collect()
}

fn fallen(root: &Place, map: &Place) -> Vec<Feature> {
    let mut features = Vec::new();
    for (index, record) in root.each("CommunitySave/Enclave/DeadSurvivors").enumerate() {
        if record.text("ZombieMapInstanceId") != map.text("MapInstanceId") {
            continue;
        }
        let name = record
            .at("Survivor")
            .as_ref()
            .map(full_name)
            .unwrap_or_default();
        features.push(Feature {
            row: Some(format!("@dead/{index}")),
            ..feature(&record, "ZombieTransform/Translation", name)
        });
    }
    features
}

fn trail(map: &Place) -> Option<Feature> {
    let steps = map.at("PlayerBreadcrumbs")?;
    Some(Feature {
        label: "Your trail".into(),
        path: steps.path(),
        points: steps.iter().filter_map(|step| point(&step)).collect(),
        ..Feature::default()
    })
}

/// The last step, which is taken for where the player is.
fn end_of(trail: Feature) -> Feature {
    Feature {
        label: "End of your trail".into(),
        points: trail.points.last().copied().into_iter().collect(),
        ..trail
    }
}
