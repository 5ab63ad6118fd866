//! Search in plain bytes: a number at every width and byte order, and text in UTF-8 and UTF-16.
//!
//! Each way to store the query is a probe. Hits are kept by probe while the tree is walked, and
//! given at the end, with the probes that are least likely to match by chance first.

use memchr::memmem::Finder;

use super::{amount::Amount, query::Match};
use crate::{
    bytes::Order,
    codec::json::Document,
    tree::{
        Place, Shape, Text, Value,
        byte_field::{ByteField, Encoding},
        shapes::Scalar::{self, *},
    },
};

/// The most hits that one probe keeps. A byte such as 0 may be most of a file.
const MOST_HITS: usize = 20_000;
/// A shorter text is everywhere by chance.
const SHORTEST_TEXT: usize = 3;

/// How much a hit means. Less is likelier.
#[derive(Clone, Copy, PartialEq)]
enum Tier {
    Wide,
    Text,
    /// A float that only rounds to the query.
    Rounded,
    Short,
    /// A 64-bit integer, which its own low half has mostly been found as.
    Long,
    Byte,
}

/// One way to store the query.
struct Probe {
    /// The field of a hit at offset 0.
    field: ByteField,
    /// The last bytes of the field. Text is in lower case.
    needle: Finder<'static>,
    tier: Tier,
    found: usize,
}

struct Hit {
    rank: (u8, bool, bool),
    holder: Place,
    field: ByteField,
}

pub struct RawSearch {
    probes: Vec<Probe>,
    amount: Option<Amount>,
    hits: Vec<Hit>,
    is_sorted: bool,
    /// How many bytes some probe did not look at, since it had all the hits that it keeps.
    pub unsearched_bytes: usize,
}

impl RawSearch {
    pub fn new(text: &str, integer: Option<i128>) -> Self {
        let mut search = Self {
            probes: Vec::new(),
            amount: Amount::parse(text),
            hits: Vec::new(),
            is_sorted: false,
            unsearched_bytes: 0,
        };
        if let Some(integer) = integer {
            let scalars = if integer < 0 {
                [I32, I16, I64, I8]
            } else {
                [U32, U16, U64, U8]
            };
            let tiers = [Tier::Wide, Tier::Short, Tier::Long, Tier::Byte];
            let digits = integer.to_string();
            for (scalar, tier) in scalars.into_iter().zip(tiers) {
                let json = Document::parse(digits.as_bytes());
                if let Ok(value) = json.and_then(|json| scalar.import(json.root())) {
                    search.add_number(scalar, &value, tier);
                }
            }
        }
        // The float 0 has the bytes of the integer.
        if let Some(amount) = Amount::parse(text).filter(|_| integer != Some(0)) {
            search.add_number(F32, &Value::Float(amount.single), Tier::Wide);
            search.add_number(F64, &Value::Double(amount.double), Tier::Wide);
            for needle in amount.single_needles() {
                search.add(ByteField::number(F32, 0), &needle, Tier::Rounded);
            }
        }
        if text.len() >= SHORTEST_TEXT {
            search.add_text(&Value::Text(Text::new(text)));
        }
        search
    }

    fn add(&mut self, field: ByteField, needle: &[u8], tier: Tier) {
        self.probes.push(Probe {
            field,
            needle: Finder::new(needle).into_owned(),
            tier,
            found: 0,
        });
    }

    fn add_number(&mut self, scalar: Scalar, value: &Value, tier: Tier) {
        for is_big_endian in [false, true] {
            let field = ByteField {
                is_big_endian,
                ..ByteField::number(scalar, 0)
            };
            if let Some(bytes) = field
                .encode(value)
                .ok()
                .filter(|it| it.len() > 1 || !is_big_endian)
            {
                self.add(field, &bytes, tier);
            }
        }
    }

    fn add_text(&mut self, text: &Value) {
        let forms = [
            (Encoding::Utf8, false),
            (Encoding::Utf16, false),
            (Encoding::Utf16, true),
        ];
        for (encoding, is_big_endian) in forms {
            let mut field = ByteField {
                encoding,
                is_big_endian,
                offset: 0,
                length: 0,
            };
            if let Ok(bytes) = field.encode(text) {
                field.length = bytes.len();
                self.add(field, &bytes.to_ascii_lowercase(), Tier::Text);
            }
        }
    }

    /// Looks through one node that is plain bytes.
    pub fn scan(&mut self, holder: &Place) {
        let Ok(bytes) = holder.bytes() else { return };
        let lower_case = bytes.to_ascii_lowercase();
        // The walk has compared the elements of a byte array already.
        let has_elements = holder.is_list() && holder.parent().is_some();
        let mut unsearched = 0;
        for probe in &mut self.probes {
            let haystack = match probe.tier {
                Tier::Byte if has_elements => continue,
                Tier::Text => &lower_case,
                _ => &bytes,
            };
            let mut from = probe.field.length - probe.needle.needle().len();
            while let Some(at) = haystack
                .get(from..)
                .and_then(|rest| probe.needle.find(rest))
            {
                if probe.found == MOST_HITS {
                    unsearched = unsearched.max(bytes.len() - from);
                    break;
                }
                let offset = from + at + probe.needle.needle().len() - probe.field.length;
                from += at + 1;
                if probe.tier == Tier::Rounded
                    && !is_rounded(self.amount.as_ref(), &bytes[offset..])
                {
                    continue;
                }
                probe.found += 1;
                let is_unaligned =
                    probe.tier != Tier::Text && !offset.is_multiple_of(probe.field.length.min(4));
                self.hits.push(Hit {
                    rank: (probe.tier as u8, is_unaligned, probe.field.is_big_endian),
                    holder: holder.clone(),
                    field: ByteField {
                        offset,
                        ..probe.field
                    },
                });
            }
        }
        self.unsearched_bytes += unsearched;
    }

    pub fn has_hits(&self) -> bool {
        !self.hits.is_empty()
    }

    /// Up to `most` of the hits that are left, likeliest first.
    pub fn take(&mut self, most: usize) -> Vec<Place> {
        if !std::mem::replace(&mut self.is_sorted, true) {
            self.hits.order_by_key(|hit| hit.rank);
            self.hits.reverse();
        }
        let next = self
            .hits
            .drain(self.hits.len().saturating_sub(most)..)
            .rev();
        next.filter_map(|hit| hit.holder.byte_field(hit.field))
            .collect()
    }
}

/// Whether the float that starts `bytes` rounds to the amount, and is not that very number.
fn is_rounded(amount: Option<&Amount>, bytes: &[u8]) -> bool {
    let float = bytes.first_chunk().copied().map(f32::from_le_bytes);
    let found = amount
        .zip(float)
        .and_then(|(amount, float)| amount.match_single(float));
    found == Some(Match::Rounded)
}
