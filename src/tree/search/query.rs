//! What a search looks for: its text, name hash and number, and whether a node matches them.

use memchr::memmem;

use super::amount::Amount;
use crate::{
    bytes::Order,
    codec::json::{Document, quoted},
    tree::{
        Children, Name, Names, Node, Opened, ShapeRef, Value, Writer, children::Run, walk::Descend,
    },
};

#[derive(Clone, Copy, PartialEq)]
pub enum Match {
    Exact,
    /// A number with a fraction that a game would show as the query.
    Rounded,
}

pub struct Query {
    lower_case: String,
    is_ascii: bool,
    hash: Option<u32>,
    pub integer: Option<i128>,
    amount: Option<Amount>,
}

impl Query {
    pub fn new(text: &str, names: &Names) -> Self {
        let hex = || i128::from_str_radix(text.strip_prefix("0x")?, 16).ok();
        let amount = Amount::parse(text);
        let whole = amount.as_ref().and_then(Amount::whole);
        Self {
            lower_case: text.to_lowercase(),
            is_ascii: text.is_ascii(),
            hash: names.hash_of(text),
            integer: whole.or_else(hex),
            amount,
        }
    }

    #[inline]
    pub fn matches(&self, node: &Node, value: &Value, names: &Names) -> Option<Match> {
        let by_name = match &node.name {
            Name::Hash(hash) => self.matches_hash(*hash, names),
            name => name
                .as_str()
                .is_some_and(|name| self.is_in(name.as_bytes())),
        };
        if by_name {
            return Some(Match::Exact);
        }
        self.matches_value(value, names)
    }

    #[inline]
    fn matches_hash(&self, hash: u32, names: &Names) -> bool {
        self.hash == Some(hash) || (names.get(hash)).is_some_and(|name| self.is_in(name.as_bytes()))
    }

    #[inline]
    pub fn matches_value(&self, value: &Value, names: &Names) -> Option<Match> {
        let is_exact = match *value {
            Value::Int(number) | Value::Long(number) => self.integer == Some(number.into()),
            Value::UnsignedLong(number) => self.integer == Some(number.into()),
            Value::Float(number) => return self.amount.as_ref()?.match_single(number),
            Value::Double(number) => return self.amount.as_ref()?.match_double(number),
            Value::Text(ref text) => self.is_in(&text.utf8),
            Value::Symbol(hash) => self.matches_hash(hash, names),
            _ => false,
        };
        is_exact.then_some(Match::Exact)
    }

    /// Which of a value's children are worth a visit.
    #[inline]
    pub fn descend(&self, value: &Value) -> Descend {
        match (value, Descend::unless_plain(value)) {
            (Value::Items(children), Descend::No) => Descend::Only(self.likely_elements(children)),
            (_, descend) => descend,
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

    /// The elements of a packed array that may match, last first. Finding those by their bytes is
    /// far quicker than decoding a million elements.
    fn likely_elements(&self, children: &Children) -> Vec<usize> {
        let (Some(example), Some(width)) = (children.get(0), children.plain_width()) else {
            return Vec::new();
        };
        let mut leaves = Vec::new();
        collect_leaves(example, &mut leaves);
        let needles = self.needles(&leaves);
        let (mut found, mut first) = (Vec::new(), 0);
        for run in children.runs() {
            let count = run.len();
            if let Run::Packed { bytes, .. } = run {
                for needle in &needles {
                    let finder = memmem::Finder::new(needle);
                    let mut element = 0;
                    while let Some(at) = finder.find(&bytes[element * width..]) {
                        element += at / width + 1;
                        found.push(first + element - 1);
                    }
                }
            } else {
                found.extend(first..first + count);
            }
            first += count;
        }
        found.order();
        found.dedup();
        found.reverse();
        found
    }

    /// Bytes of which a match in one of these leaves must hold some.
    fn needles(&self, leaves: &[Opened]) -> Vec<Vec<u8>> {
        let number = match self.integer {
            Some(integer) => integer.to_string(),
            None => self.lower_case.clone(),
        };
        let text = match self.hash {
            Some(hash) => format!("0x{hash:x}"),
            None => self.lower_case.clone(),
        };
        let spellings = [number, quoted(&text)];
        let mut needles = Vec::new();
        for Opened { shape, value } in leaves {
            match (value, &self.amount) {
                (Value::Float(_), Some(amount)) => needles.extend(amount.single_needles()),
                (Value::Double(_), Some(amount)) => needles.extend(amount.double_needles()),
                _ => needles.extend(spellings.iter().filter_map(|json| stored(shape, json))),
            }
        }
        needles.order();
        needles.dedup();
        needles
    }
}

fn collect_leaves(node: Node, leaves: &mut Vec<Opened>) {
    let Ok(opened) = node.open() else { return };
    let Some(children) = opened.value.children() else {
        return leaves.push(opened);
    };
    for child in children.iter() {
        collect_leaves(child, leaves);
    }
}

/// How a shape would store a value, if it can.
fn stored(shape: &ShapeRef, json: &str) -> Option<Vec<u8>> {
    let value = shape.import(Document::parse(json.as_bytes()).ok()?.root());
    Writer::collect(|out| shape.write(&value?, out)).ok()
}
