//! The world from above. Which way is north is not known.

use super::{
    buildings,
    land::{self, BUILDINGS, Land, POSITION, Point, index_of, point, point_at},
    member_or,
    people::{self, UNITS},
    resources::{DEPOSIT, NODE, Source},
    stock::{STACKS, good_name, good_of},
};
use crate::{
    game::{Feature, Layer, Raster, tidy},
    tree::Place,
};

/// The bytes of a `Color`.
const CHANNELS: [&str; 4] = ["blue", "green", "red", "alpha"];

pub fn layers(root: &Place) -> Vec<Layer> {
    let road = |road: Place| {
        feature(
            &road,
            member_or(&road, "roadType", "Regular"),
            road_points(&road),
        )
    };
    let roads = root.each("savedRoads").map(road);
    let (borders, roads): (Vec<_>, Vec<_>) =
        roads.partition(|road| road.label.eq_ignore_ascii_case("Border"));
    let vein = |vein: Place| feature(&vein, "Water vein".into(), line(&vein, "Path"));
    let unit = |unit: Place| row("units", &unit, POSITION, people::name(&unit));
    let sources = [&NODE, &DEPOSIT]
        .into_iter()
        .flat_map(|source| resources(root, source));
    let mut layers = vec![
        Layer {
            visible: false,
            ..Layer::new("Water veins", root.each("waterVeins").map(vein))
        },
        Layer::new("Region borders", borders),
        Layer::new("Roads", roads),
        listed(
            "@buildings",
            Layer::new("Buildings", root.each(BUILDINGS).map(building)),
        ),
        listed("@units", Layer::new("Units", root.each(UNITS).map(unit))),
        Layer::new("Resources", sources),
        Layer {
            labelled: true,
            ..listed("@regions", Layer::new("Regions", regions(root)))
        },
    ];
    layers.retain(|layer| !layer.features.is_empty());
    layers.extend(fertility(root, "fertilityGridQuantized", "Fertility"));
    layers.extend(fertility(
        root,
        "fertilityGridLimitsQuantized",
        "Fertility limit",
    ));
    layers
}

fn listed(table: &str, layer: Layer) -> Layer {
    Layer {
        table: Some(table.into()),
        ..layer
    }
}

fn feature(place: &Place, label: String, points: impl IntoIterator<Item = Point>) -> Feature {
    Feature {
        label,
        path: place.path(),
        points: points
            .into_iter()
            .map(|point| point.map(|axis| axis as f32))
            .collect(),
        ..Feature::default()
    }
}

/// An element of a list, whose row has the same index.
fn row(table: &str, place: &Place, position: &str, label: String) -> Feature {
    Feature {
        row: Some(format!("@{table}/{}", index_of(place))),
        ..feature(place, label, point_at(place, position))
    }
}

fn building(building: Place) -> Feature {
    let goods = building
        .each(STACKS)
        .map(|stack| good_name(good_of(&stack)));
    Feature {
        keywords: Some(goods.collect()),
        ..row("buildings", &building, POSITION, buildings::name(&building))
    }
}

fn resources(root: &Place, source: &Source) -> Vec<Feature> {
    let resource = |place: Place| {
        let mut label = tidy(&source.kind_of(&place));
        if (source.rich)(&place).value == true.into() {
            label += " (rich)";
        }
        let amount = (source.amount)(&place).value.number();
        Feature {
            facts: amount.map(|amount| vec![("Amount".into(), amount.to_string())]),
            ..row(source.id, &place, source.position, label)
        }
    };
    root.each(source.list).map(resource).collect()
}

fn regions(root: &Place) -> Vec<Feature> {
    let region = |region: &land::Region| {
        let owner = region.lord.as_ref().map(land::lord_name);
        Feature {
            facts: owner.map(|owner| vec![("Owner".into(), owner)]),
            ..row("regions", &region.place, "Center", region.name())
        }
    };
    Land::of(root).regions.iter().map(region).collect()
}

fn line(place: &Place, path: &str) -> Vec<Point> {
    place
        .each(path)
        .filter_map(|vector| point(&vector))
        .collect()
}

/// A road's own points, or else those of its curve, which are relative to its transform.
fn road_points(road: &Place) -> Vec<Point> {
    let points = line(road, "roadPoints");
    if points.len() > 1 {
        return points;
    }
    let [x, y] = point_at(road, POSITION).unwrap_or_default();
    let z = road.number("transf/Rotation/z").unwrap_or(0.0);
    let w = road.number("transf/Rotation/w").unwrap_or(1.0);
    let (sin, cos) = (2.0 * z * w, w * w - z * z);
    let placed = |[along, across]: Point| {
        [
            x + along * cos - across * sin,
            y + along * sin + across * cos,
        ]
    };
    let curve = road.each("Curves/position/Points");
    curve
        .filter_map(|point| point_at(&point, "OutVal"))
        .map(placed)
        .collect()
}

/// A picture for each channel. Which crop a channel is, and what ground the grid covers, is not
/// known.
fn fertility(root: &Place, name: &str, label: &str) -> Vec<Layer> {
    let Some(grid) = root.at(name) else {
        return Vec::new();
    };
    if grid.children().and_then(|cells| cells.plain_width()) != Some(CHANNELS.len()) {
        return Vec::new();
    }
    let picture = |channel: usize| Layer {
        label: format!("{label}, {} channel", CHANNELS[channel]),
        raster: Some(Raster {
            path: grid.path(),
            side: grid.len().isqrt(),
            stride: CHANNELS.len(),
            channel,
        }),
        ..Layer::default()
    };
    // In the order that people know: red, green, blue, alpha.
    [2, 1, 0, 3].map(picture).into()
}
