//! A search of the whole tree, by name, text or number, or for what was not decoded.
//!
//! It walks the tree a stretch at a time. If the walk meets numbers that only round to the query,
//! a second walk gives those, so that exact matches come first and none is held in memory.
//! What the first walk finds within plain bytes comes last; see `raw.rs`.

mod amount;
mod query;
mod raw;

use serde::Serialize;

use self::{
    query::{Match, Query},
    raw::RawSearch,
};
use super::{
    Name, Node, Place, Row, ShapeRef, Value,
    byte_field::raw_length,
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
    /// Whether `rows` hold numbers or text that were found within plain bytes, and so may be there
    /// by chance. They come last, with the likeliest first.
    pub raw: bool,
    /// How many plain bytes were not searched in every way, because there were too many matches.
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
    raw: Option<RawSearch>,
    is_giving_raw: bool,
    /// Another save, and what the same place must hold there.
    second: Option<(Place, Query)>,
}

impl Search {
    pub(crate) fn new(root: &Place, query: Option<&str>, payload_bytes: usize) -> Self {
        let text = query.map(str::trim);
        let query = text.map(|text| Query::new(text, root.names()));
        let mut raw = (text.zip(query.as_ref())).map(|(text, it)| RawSearch::new(text, it.integer));
        let mut walker = Walker::new(root);
        if let Some(raw) = raw.as_mut().filter(|_| root.raw_length().is_some()) {
            raw.scan(root);
            walker = Walker::default();
        }
        Self {
            root: root.clone(),
            walker,
            query,
            payload_bytes,
            wanted: Match::Exact,
            has_met_rounded: false,
            raw,
            is_giving_raw: false,
            second: None,
        }
    }

    /// Keeps only the places that hold `query` in the save of `other`.
    pub(crate) fn narrowed(self, other: &Place, query: &str) -> Self {
        Self {
            second: Some((other.clone(), Query::new(query.trim(), other.names()))),
            ..self
        }
    }

    /// Whether the whole save has been searched.
    pub fn is_done(&self) -> bool {
        let has_raw_hits = self.raw.as_ref().is_some_and(RawSearch::has_hits);
        self.walker.is_done() && !self.needs_second_walk() && !has_raw_hits
    }

    fn needs_second_walk(&self) -> bool {
        self.wanted == Match::Exact && self.has_met_rounded
    }

    pub(crate) fn places(&mut self, most: usize) -> Result<Vec<Place>> {
        if self.walker.is_done() && self.needs_second_walk() {
            self.walker = Walker::new(&self.root);
            self.wanted = Match::Rounded;
        }
        self.is_giving_raw = self.walker.is_done();
        let mut hits = match &mut self.raw {
            Some(raw) if self.is_giving_raw => raw.take(most.max(1)),
            _ => self.walk(most.max(1))?,
        };
        if let (Some((other, second)), Some(first)) = (&self.second, &self.query) {
            let is_in_other = |hit: &Place| {
                let there = other.at(&hit.stable_path());
                there.is_some_and(|there| holds(&there, second))
            };
            hits.retain(|hit| holds(hit, first) && is_in_other(hit));
        }
        Ok(hits)
    }

    fn walk(&mut self, most: usize) -> Result<Vec<Place>> {
        let names = self.root.names();
        let is_first_walk = self.wanted == Match::Exact;
        let mut hits = self.walker.advance(BUDGET, most, |node, shape, value| {
            let Some(query) = &self.query else {
                return Verdict {
                    is_hit: matches!(value, Value::Undecoded(..)),
                    descend: Descend::unless_plain(value),
                };
            };
            let found = query.matches(node, value, names);
            self.has_met_rounded |= found == Some(Match::Rounded);
            Verdict {
                is_hit: found == Some(self.wanted) || is_first_walk && is_raw(node, shape, value),
                descend: query.descend(value),
            }
        })?;
        // Plain bytes were taken only to be looked through, unless their name matches.
        if let (Some(query), Some(raw), true) = (&self.query, &mut self.raw, is_first_walk) {
            hits.retain(|hit| match hit.opened() {
                Ok(opened) if is_raw(hit.node(), &opened.shape, &opened.value) => {
                    raw.scan(hit);
                    query.matches(hit.node(), &opened.value, names).is_some()
                }
                _ => true,
            });
        }
        Ok(hits)
    }

    /// Searches on for a few milliseconds, or until it has `most` matches.
    pub fn advance(&mut self, most: usize) -> Result<Found> {
        let hits = self.places(most)?;
        let done = self.is_done();
        Ok(Found {
            rows: hits.iter().map(Row::of).collect::<Result<_>>()?,
            trails: hits.iter().map(trail).collect(),
            warnings: hits.iter().filter_map(Warning::undecoded).collect(),
            rounded: self.wanted == Match::Rounded && !self.is_giving_raw,
            raw: self.is_giving_raw,
            unsearched_bytes: self.raw.as_ref().map_or(0, |raw| raw.unsearched_bytes),
            progress: if done || self.is_giving_raw {
                1.0
            } else {
                self.walker.position() as f64 / self.payload_bytes.max(1) as f64
            },
            done,
        })
    }
}

/// Whether a value is plain bytes that may hold the game's data.
#[inline]
fn is_raw(node: &Node, shape: &ShapeRef, value: &Value) -> bool {
    let is_formats_own = |length| matches!(node.name, Name::Fixed(_)) && length <= OWN_FIELD_BYTES;
    raw_length(&**shape, value).is_some_and(|length| length > 0 && !is_formats_own(length))
}

/// Whether the value at a place matches, whatever its name is.
fn holds(place: &Place, query: &Query) -> bool {
    (place.opened()).is_ok_and(|it| query.matches_value(&it.value, place.names()).is_some())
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
