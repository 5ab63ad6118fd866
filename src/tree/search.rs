//! A search of the whole tree, by name, text or number, or for what was not decoded.
//!
//! It walks the tree a stretch at a time. If the walk meets numbers that only round to the query,
//! a second walk gives those, so that exact matches come first and none is held in memory.

mod amount;
mod query;

use serde::Serialize;

use self::query::{Match, Query};
use super::{
    Hint, Name, Node, Place, Row, ShapeRef, Value,
    walk::{Descend, Verdict, Walker},
};
use crate::bytes::{Error, Result};

/// Nodes visited in one call: a few milliseconds, so that a caller can stop between calls.
const BUDGET: usize = 100_000;
/// A format's own bytes of up to this length are its magic or a checksum, and not the game's data.
const OWN_FIELD_BYTES: usize = 64;

/// Something that the user should know about a save.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
pub struct Warning {
    /// What is the matter.
    pub message: String,
    /// The node concerned.
    pub path: Option<String>,
    /// The place in the payload.
    pub offset: Option<usize>,
}

impl Warning {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            path: None,
            offset: None,
        }
    }

    /// The warning for a place that holds undecoded bytes.
    pub(crate) fn undecoded(place: &Place) -> Option<Self> {
        let Value::Undecoded(bytes, cause) = &place.opened().ok()?.value else {
            return None;
        };
        let cause = cause.cause();
        let message = match bytes.len() {
            1 => format!("1 byte was not decoded and is kept as it is: {cause}"),
            count => format!("{count} bytes were not decoded and are kept as they are: {cause}"),
        };
        Some(Self {
            message,
            path: Some(place.path()),
            offset: bytes.payload_range().map(|range| range.start),
        })
    }
}

impl From<Error> for Warning {
    fn from(error: Error) -> Self {
        Self {
            message: error.cause().into(),
            path: error.path().map(String::from),
            offset: error.offset(),
        }
    }
}

/// One stretch of a search.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Found {
    /// The nodes that match.
    pub rows: Vec<Row>,
    /// For each of them, the labels on the way from the root, with a map's entry under its key.
    pub trails: Vec<Vec<String>>,
    /// Why each undecoded node among them was not decoded.
    pub warnings: Vec<Warning>,
    /// Whether `rows` hold numbers that a game would show as the query, rounded or cut short.
    /// They come after all exact matches.
    pub rounded: bool,
    /// How many bytes of byte arrays and undecoded values have been passed over so far.
    pub unsearched_bytes: usize,
    /// How much of the save has been searched, from 0 to 1. It starts again for `rounded`.
    pub progress: f64,
    /// Whether the whole save has been searched.
    pub done: bool,
}

/// A search in progress, over the save as it was when the search began.
pub struct Search {
    root: Place,
    walker: Walker,
    /// With no query, the search is for undecoded bytes.
    query: Option<Query>,
    payload_bytes: usize,
    /// The kind of match that this walk gives.
    wanted: Match,
    has_met_rounded: bool,
    unsearched_bytes: usize,
}

impl Search {
    pub(crate) fn new(root: &Place, query: Option<&str>, payload_bytes: usize) -> Self {
        let query = query.map(|query| Query::new(query.trim(), root.names()));
        Self {
            root: root.clone(),
            walker: Walker::new(root),
            query,
            payload_bytes,
            wanted: Match::Exact,
            has_met_rounded: false,
            unsearched_bytes: 0,
        }
    }

    /// Whether the whole save has been searched.
    pub fn is_done(&self) -> bool {
        self.walker.is_done() && !self.needs_second_walk()
    }

    fn needs_second_walk(&self) -> bool {
        self.wanted == Match::Exact && self.has_met_rounded
    }

    pub(crate) fn places(&mut self, most: usize) -> Result<Vec<Place>> {
        if self.walker.is_done() && self.needs_second_walk() {
            self.walker = Walker::new(&self.root);
            self.wanted = Match::Rounded;
        }
        let names = self.root.names();
        self.walker
            .advance(BUDGET, most.max(1), |node, shape, value| {
                let Some(query) = &self.query else {
                    return Verdict {
                        is_hit: matches!(value, Value::Undecoded(..)),
                        descend: Descend::unless_plain(value),
                    };
                };
                let found = query.matches(node, value, names);
                if self.wanted == Match::Exact {
                    self.has_met_rounded |= found == Some(Match::Rounded);
                    self.unsearched_bytes += raw_bytes(node, shape, value);
                }
                Verdict {
                    is_hit: found == Some(self.wanted),
                    descend: query.descend(value),
                }
            })
    }

    /// Searches on for a few milliseconds, or until it has `most` matches.
    pub fn advance(&mut self, most: usize) -> Result<Found> {
        let hits = self.places(most)?;
        let done = self.is_done();
        Ok(Found {
            rows: hits.iter().map(Row::of).collect::<Result<_>>()?,
            trails: hits.iter().map(trail).collect(),
            warnings: hits.iter().filter_map(Warning::undecoded).collect(),
            rounded: self.wanted == Match::Rounded,
            unsearched_bytes: self.unsearched_bytes,
            progress: if done {
                1.0
            } else {
                self.walker.position() as f64 / self.payload_bytes.max(1) as f64
            },
            done,
        })
    }
}

/// The length of a value that may hold the game's data, and that a search does not look into.
#[inline]
fn raw_bytes(node: &Node, shape: &ShapeRef, value: &Value) -> usize {
    let length = match value {
        Value::Bytes(bytes) | Value::Undecoded(bytes, _) => bytes.len(),
        Value::Items(bytes) if shape.traits().hint == Some(Hint::Bytes) => bytes.len(),
        _ => 0,
    };
    if matches!(node.name, Name::Fixed(_)) && length <= OWN_FIELD_BYTES {
        return 0;
    }
    length
}

fn trail(hit: &Place) -> Vec<String> {
    let mut labels = Vec::new();
    for place in hit.outwards() {
        let Some((parent, _)) = place.parent() else {
            break;
        };
        // The key stands for its value, as it does in a path.
        let is_keyed_value =
            place.node().name == Name::Fixed("value") && parent.key_step().is_some();
        if !is_keyed_value {
            labels.push(place.label());
        }
    }
    labels.reverse();
    labels
}
