//! What can be drawn on a map.

use serde::Serialize;

use super::{
    Decoration,
    lens_text::{LensText, Text},
};
use crate::tree::Place;

/// How a map's points answer to the game's own measures.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Axes {
    /// What a point's x and y are multiplied by to give the game's coordinates.
    pub scale: [f64; 2],
    /// How many metres one unit of the points is, if that is known.
    pub metres: Option<f64>,
    /// The levels of a world that has several, the highest first.
    pub levels: Vec<String>,
}

/// One layer of a map.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Layer {
    /// The name to show.
    pub label: String,
    /// Whether it is shown at first.
    pub visible: bool,
    /// Whether its features carry their labels on the map.
    pub labelled: bool,
    /// Points and lines.
    pub features: Vec<Feature>,
    /// A picture in place of features.
    pub raster: Option<Raster>,
    /// The heading that it is listed under.
    pub group: Option<&'static str>,
    /// The id of the table that lists its features.
    pub table: Option<String>,
    /// Whether it shows where the player is, from where distances are measured.
    pub is_player: bool,
    /// Whether its features are names of regions, with no marker. Where there is no room for all,
    /// the earlier ones are written.
    pub is_names: bool,
    #[serde(flatten)]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(skip))]
    pub(crate) lens_text: LensText,
}

/// A point or a line on a map.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Feature {
    /// The name to show.
    pub label: String,
    /// The node that it stands for.
    pub path: String,
    /// One point, or the points of a line, with y growing downwards.
    pub points: Vec<[f32; 2]>,
    /// The id of the row that it stands for, whose details and actions go with it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
    pub row: Option<String>,
    /// Whether the player has done or found it, for a thing that can be.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
    pub done: Option<bool>,
    /// The level that it lies on, in a world that has several.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
    pub level: Option<&'static str>,
    /// How high it lies, in the units of its points. Distances count it where both ends have one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
    pub height: Option<f32>,
    /// What else a search finds it by, such as the items in a chest.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
    pub keywords: Option<Vec<String>>,
    /// What else is known, as subject and text.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
    pub facts: Option<Vec<(String, String)>>,
    /// Its link and its icon.
    #[serde(flatten)]
    pub decoration: Decoration,
    #[serde(flatten)]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(skip))]
    pub(crate) lens_text: LensText,
}

/// A square picture: one byte of each element of an array, stretched over the whole map.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Raster {
    /// The array.
    pub path: String,
    /// The length of a side, in elements.
    pub side: usize,
    /// The size of an element, in bytes.
    pub stride: usize,
    /// Which byte of an element is shown.
    pub channel: usize,
}

impl Default for Axes {
    fn default() -> Self {
        Self {
            scale: [1.0, 1.0],
            metres: None,
            levels: Vec::new(),
        }
    }
}

impl Layer {
    /// A visible layer of those features that have a position.
    pub(crate) fn new(label: &str, features: impl IntoIterator<Item = Feature>) -> Self {
        Self::of(label, features.into_iter().collect())
    }

    #[inline(never)]
    fn of(label: &str, mut features: Vec<Feature>) -> Self {
        features.retain(Feature::is_drawable);
        Self {
            label: label.into(),
            visible: true,
            features,
            ..Self::default()
        }
    }

    #[inline(never)]
    pub(crate) fn group(mut self, group: impl Into<Text>) -> Self {
        self.group = self.lens_text.hold("group", group.into());
        self
    }

    /// Not shown at first.
    #[inline(never)]
    pub(crate) fn hidden(mut self) -> Self {
        self.visible = false;
        self
    }

    /// With its features' names on the map.
    #[inline(never)]
    pub(crate) fn labelled(mut self) -> Self {
        self.labelled = true;
        self
    }

    /// Where the player is.
    #[inline(never)]
    pub(crate) fn of_player(mut self) -> Self {
        self.is_player = true;
        self
    }
}

impl Feature {
    /// `points` may be an `Option`, an array or a `Vec`. With none it is not drawn.
    pub(crate) fn new(
        label: impl Into<String>,
        place: &Place,
        points: impl IntoIterator<Item = [f32; 2]>,
    ) -> Self {
        Self {
            label: label.into(),
            path: place.path(),
            ..Self::at(points)
        }
    }

    /// A feature for a row of a table, which gives it the row's title and path.
    pub(crate) fn at(points: impl IntoIterator<Item = [f32; 2]>) -> Self {
        Self::of(points.into_iter().collect())
    }

    #[inline(never)]
    fn of(points: Vec<[f32; 2]>) -> Self {
        Self {
            points,
            ..Self::default()
        }
    }

    #[inline(never)]
    pub(crate) fn done(mut self, is_done: bool) -> Self {
        self.done = Some(is_done);
        self
    }

    #[inline(never)]
    pub(crate) fn level(mut self, level: impl Into<Text>) -> Self {
        self.level = self.lens_text.hold("level", level.into());
        self
    }

    #[inline(never)]
    pub(crate) fn height(mut self, height: f32) -> Self {
        self.height = Some(height);
        self
    }

    /// Adds a fact, unless its text is `None`.
    #[inline(never)]
    pub(crate) fn fact(mut self, subject: &str, text: impl Into<Option<String>>) -> Self {
        let fact = text.into().map(|text| (subject.into(), text));
        self.facts.get_or_insert_default().extend(fact);
        self
    }

    pub(crate) fn keywords(mut self, words: impl IntoIterator<Item = String>) -> Self {
        self.keywords.get_or_insert_default().extend(words);
        self
    }

    pub(crate) fn is_drawable(&self) -> bool {
        let axes = self.points.as_flattened();
        !axes.is_empty() && axes.iter().all(|axis| axis.is_finite())
    }
}
