//! Finding nodes by name, text or number, and finding what was not decoded.

use memchr::memmem;
use serde::Serialize;

use super::{
    Children, Name, Names, Node, Place, Row, Value, Writer,
    children::Run,
    walk::{Descend, Verdict, Walker},
};
use crate::{
    bytes::{Error, Order, Result},
    codec::json::Document,
};

/// Nodes visited in one call: a few milliseconds, so that a caller can stop between calls.
const BUDGET: usize = 100_000;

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
#[non_exhaustive]
pub struct Found {
    /// The nodes that match.
    pub rows: Vec<Row>,
    /// For each of them, the labels on the way from the root, with a map's entry under its key.
    pub trails: Vec<Vec<String>>,
    /// Why each undecoded node among them was not decoded.
    pub warnings: Vec<Warning>,
    /// How much of the save has been searched, from 0 to 1.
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
}

impl Search {
    pub(crate) fn new(root: &Place, query: Option<&str>, payload_bytes: usize) -> Self {
        let query = query.map(|query| Query::new(query.trim(), root.names()));
        Self {
            root: root.clone(),
            walker: Walker::new(root),
            query,
            payload_bytes,
        }
    }

    /// Whether the whole save has been searched.
    pub fn is_done(&self) -> bool {
        self.walker.is_done()
    }

    pub(crate) fn places(&mut self, most: usize) -> Result<Vec<Place>> {
        let names = self.root.names();
        self.walker
            .advance(BUDGET, most.max(1), |node, _, value| match &self.query {
                Some(query) => query.judge(node, value, names),
                None => Verdict {
                    is_hit: matches!(value, Value::Undecoded(..)),
                    descend: Descend::unless_plain(value),
                },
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
            progress: if done {
                1.0
            } else {
                self.walker.position() as f64 / self.payload_bytes.max(1) as f64
            },
            done,
        })
    }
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

struct Query {
    lower_case: String,
    is_ascii: bool,
    hash: Option<u32>,
    integer: Option<i128>,
    float: Option<(f32, f64)>,
}

impl Query {
    fn new(text: &str, names: &Names) -> Self {
        let hex = || i128::from_str_radix(text.strip_prefix("0x")?, 16).ok();
        let is_number = text.starts_with(|first: char| first.is_ascii_digit() || first == '-');
        Self {
            lower_case: text.to_lowercase(),
            is_ascii: text.is_ascii(),
            hash: names.hash_of(text),
            integer: text.parse().ok().or_else(hex),
            float: text
                .parse()
                .ok()
                .zip(text.parse().ok())
                .filter(|_| is_number),
        }
    }

    #[inline]
    fn judge(&self, node: &Node, value: &Value, names: &Names) -> Verdict {
        let matches_hash = |hash: u32| {
            self.hash == Some(hash)
                || names
                    .get(hash)
                    .is_some_and(|name| self.is_in(name.as_bytes()))
        };
        let by_name = match &node.name {
            Name::Hash(hash) => matches_hash(*hash),
            name => name
                .as_str()
                .is_some_and(|name| self.is_in(name.as_bytes())),
        };
        let by_value = match *value {
            Value::Int(number) | Value::Long(number) => self.integer == Some(number.into()),
            Value::UnsignedLong(number) => self.integer == Some(number.into()),
            Value::Float(number) => self.float.is_some_and(|(wanted, _)| wanted == number),
            Value::Double(number) => self.float.is_some_and(|(_, wanted)| wanted == number),
            Value::Text(ref text) => self.is_in(&text.utf8),
            Value::Symbol(hash) => matches_hash(hash),
            _ => false,
        };
        let descend = match (value, Descend::unless_plain(value)) {
            (Value::Items(children), Descend::No) => Descend::Only(self.likely_elements(children)),
            (_, descend) => descend,
        };
        Verdict {
            is_hit: by_name || by_value,
            descend,
        }
    }

    #[inline]
    fn is_in(&self, text: &[u8]) -> bool {
        let wanted = self.lower_case.as_bytes();
        if !self.is_ascii {
            return !text.is_ascii()
                && String::from_utf8_lossy(text)
                    .to_lowercase()
                    .contains(&self.lower_case);
        }
        let [first, ..] = *wanted else { return false };
        text.windows(wanted.len())
            .any(|window| window[0] | 0x20 == first | 0x20 && window.eq_ignore_ascii_case(wanted))
    }

    /// The elements of a packed array that hold the query's bytes, last first. Finding those is far
    /// quicker than decoding a million elements.
    fn likely_elements(&self, children: &Children) -> Vec<usize> {
        let (Some(example), Some(width)) = (children.get(0), children.plain_width()) else {
            return Vec::new();
        };
        let mut needles = Vec::new();
        let number = match self.integer {
            Some(integer) => integer.to_string(),
            None => self.lower_case.clone(),
        };
        let text = match self.hash {
            Some(hash) => format!("0x{hash:x}"),
            None => self.lower_case.clone(),
        };
        for spelling in [number, crate::codec::json::quoted(&text)] {
            if let Ok(json) = Document::parse(spelling.as_bytes()) {
                collect_needles(&example, &json, &mut needles);
            }
        }
        let (mut found, mut first) = (Vec::new(), 0);
        for run in children.runs() {
            first += match run {
                Run::Nodes(nodes) => {
                    found.extend(first..first + nodes.len());
                    nodes.len()
                }
                Run::Packed { bytes, range, .. } => {
                    for needle in &needles {
                        let finder = memmem::Finder::new(needle);
                        let mut element = 0;
                        while let Some(at) = finder.find(&bytes[element * width..]) {
                            element += at / width + 1;
                            found.push(first + element - 1);
                        }
                    }
                    range.len()
                }
            };
        }
        found.order();
        found.dedup();
        found.reverse();
        found
    }
}

/// How `json` would be stored in each leaf of `node` that can hold it.
fn collect_needles(node: &Node, json: &Document, needles: &mut Vec<Vec<u8>>) {
    let Ok(opened) = node.open() else { return };
    if let Some(children) = opened.value.children() {
        for child in children.iter() {
            collect_needles(&child, json, needles);
        }
        return;
    }
    let needle = Writer::collect(|out| opened.shape.write(&opened.shape.import(json.root())?, out));
    needles.extend(needle.ok().filter(|needle| !needles.contains(needle)));
}
