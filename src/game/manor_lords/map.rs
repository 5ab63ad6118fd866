//! The map's lines and pictures, in centimetres. The tables add their own layers. Which way is
//! north is not known.

use super::{
    land::{POSITION, on_map, point},
    member_or, resources,
};
use crate::game::{Raster, prelude::*};

/// The bytes of a `Color`.
const CHANNELS: [&str; 4] = ["blue", "green", "red", "alpha"];

pub fn layers(root: &Place) -> Vec<Layer> {
    let kind = |road: &Place| member_or(road, "roadType", "Regular");
    let is_border = |road: &Place| kind(road).eq_ignore_ascii_case("Border");
    let (borders, roads): (Vec<_>, Vec<_>) = root.each("savedRoads").partition(is_border);
    let road = |road: &Place| Feature::new(kind(road), road, road_points(road));
    let vein = |vein: Place| Feature::new("Water vein", &vein, line(&vein, "Path"));
    let mut layers = vec![
        Layer::new("Water veins", root.each("waterVeins").map(vein)).hidden(),
        Layer::new("Region borders", borders.iter().map(road)),
        Layer::new("Roads", roads.iter().map(road)),
        resources::layer(root),
    ];
    layers.extend(fertility(root, "fertilityGridQuantized", "Fertility"));
    layers.extend(fertility(
        root,
        "fertilityGridLimitsQuantized",
        "Fertility limit",
    ));
    layers
}

fn line(place: &Place, path: &str) -> Vec<[f32; 2]> {
    let vectors = place.each(path);
    vectors.filter_map(|vector| on_map(&vector, "")).collect()
}

/// A road's own points, or else those of its curve, which are relative to its transform.
fn road_points(road: &Place) -> Vec<[f32; 2]> {
    let points = line(road, "roadPoints");
    if points.len() > 1 {
        return points;
    }
    let [x, y] = point(road, POSITION).unwrap_or_default();
    let z = road.number("transf/Rotation/z").unwrap_or(0.0);
    let w = road.number("transf/Rotation/w").unwrap_or(1.0);
    let (sin, cos) = (2.0 * z * w, w * w - z * z);
    let placed = |key: Place| {
        let [along, across] = point(&key, "OutVal")?;
        let (x, y) = (
            x + along * cos - across * sin,
            y + along * sin + across * cos,
        );
        Some([x as f32, y as f32])
    };
    let curve = road.each("Curves/position/Points");
    curve.filter_map(placed).collect()
}

/// A picture for each channel. Which crop a channel is, and what ground the grid covers, is not
/// known.
fn fertility(root: &Place, name: &str, label: &str) -> Vec<Layer> {
    let width = |grid: &Place| grid.children()?.plain_width();
    let Some(grid) = root
        .at(name)
        .filter(|grid| width(grid) == Some(CHANNELS.len()))
    else {
        return Vec::new();
    };
    let picture = |channel: usize| {
        let mut layer = Layer::new(&format!("{label}, {} channel", CHANNELS[channel]), []);
        layer.raster = Some(Raster {
            path: grid.path(),
            side: grid.len().isqrt(),
            stride: CHANNELS.len(),
            channel,
        });
        layer.hidden()
    };
    // In the order that people know: red, green, blue, alpha.
    [2, 1, 0, 3].map(picture).into()
}
