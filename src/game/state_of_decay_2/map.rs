//! The home map, in centimetres. Buildings are stored without a position, so only what moves or
//! spreads is drawn.

use super::plague::{self, numbered};
use super::{library::Library, roster, vehicles, world};
use crate::game::prelude::*;

pub fn layers(root: &Place) -> Vec<Layer> {
    let Some(map) = world::home(root) else {
        return Vec::new();
    };
    let listed = |label, table: &str, features: Vec<Feature>| Layer {
        table: Some(table.into()),
        ..Layer::new(label, features)
    };
    let mut layers = vec![
        listed("Vehicles", "@vehicles", parked(root, &map)),
        listed(plague::HEARTS_LAYER, "@hearts", hearts(&map)),
        listed("Infestations", "@infestations", infestations(&map)),
        Layer::new("Dropped items", dropped(&map).unwrap_or_default()),
        listed("The fallen", "@dead", fallen(root, &map)),
    ];
    if let Some(trail) = map.at("PlayerBreadcrumbs") {
        let steps: Vec<_> = trail.iter().filter_map(|step| point(&step, "")).collect();
        let layer = |label, steps: &[[f32; 2]]| {
            Layer::new(label, [Feature::new(label, &trail, steps.to_vec())])
        };
        layers.push(layer("Your trail", &steps));
        // The last step is taken for where the player is.
        layers.push(layer("End of your trail", steps.last().copied().as_slice()).of_player());
    }
    layers
}

fn point(place: &Place, path: &str) -> Option<[f32; 2]> {
    let [x, y, _] = kit::vector(place, path)?;
    Some([x as f32, y as f32])
}

fn feature(label: String, place: &Place, position: &str) -> Feature {
    Feature::new(label, place, point(place, position))
}

/// Links a feature to its row.
fn in_row(table: &str, index: usize, feature: Feature) -> Feature {
    let row = Some(format!("{table}/{index}"));
    Feature { row, ..feature }
}

fn rounded(place: &Place, path: &str) -> Option<String> {
    Some(format!("{:.0}", place.number(path)?))
}

fn parked(root: &Place, map: &Place) -> Vec<Feature> {
    let on_this_map = format!("{}/", map.path());
    let mut features = Vec::new();
    for (index, vehicle) in vehicles::all(root).iter().enumerate() {
        let place = &vehicle.place;
        let percent = |ratio| Some(format!("{:.0}%", place.number(ratio)? * 100.0));
        if place.path().starts_with(&on_this_map) {
            let feature = feature(vehicles::name(place), place, vehicles::POSITION)
                .keywords(vehicle.contents().iter().map(|held| held.item.name()))
                .fact("Fuel", percent("FuelRatio"))
                .fact("Engine", percent("EngineHealthRatio"));
            features.push(in_row("@vehicles", index, feature));
        }
    }
    features
}

fn hearts(map: &Place) -> Vec<Feature> {
    let mut features = Vec::new();
    for (index, heart) in map.all(plague::HEARTS).iter().enumerate() {
        let state = Some(kit::member(heart, plague::STATE)).filter(|state| !state.is_empty());
        let feature = feature(numbered("Plague heart", heart), heart, "Location")
            .fact("Health", rounded(heart, "Health"))
            .fact("State", state);
        features.push(in_row("@hearts", index, feature.done(false)));
    }
    for heart in map.all(plague::DEAD_HEARTS) {
        let label = "Destroyed plague heart".into();
        features.push(feature(label, &heart, "NodeTransform/Translation").done(true));
    }
    features
}

fn infestations(map: &Place) -> Vec<Feature> {
    let infestation = |row: &Place| {
        let feature = feature(numbered("Infestation", row), row, "Location")
            .fact("Zombies", rounded(row, "ActiveZombies"))
            .fact("Screamers", rounded(row, "ActiveScreamers"));
        in_row("@infestations", kit::position(row), feature)
    };
    let rows = map.all(plague::INFESTATIONS);
    rows.iter().map(infestation).collect()
}

fn dropped(map: &Place) -> Option<Vec<Feature>> {
    let collection = map.at("DroppedItemCollection")?;
    let library = Library::of(&collection);
    let item = |row: Place| {
        let name = library.in_slot(&row.at("item")?)?.name();
        Some(feature(name, &row, "Transform/Translation"))
    };
    Some(collection.each("DroppedItems").filter_map(item).collect())
}

fn fallen(root: &Place, map: &Place) -> Vec<Feature> {
    let is_here = |record: &Place| record.text("ZombieMapInstanceId") == map.text("MapInstanceId");
    let zombie = |record: Place| {
        let name = roster::name_in(&record);
        let feature = feature(name, &record, "ZombieTransform/Translation");
        in_row("@dead", kit::position(&record), feature)
    };
    let records = root.each("CommunitySave/Enclave/DeadSurvivors");
    records.filter(is_here).map(zombie).collect()
}
