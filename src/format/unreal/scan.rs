//! Finds property lists in unknown data, by a type name that ends in `Property` and tags whose
//! sizes lead to `None`. It builds no nodes.

use std::ops::Range;

use memchr::memmem;
use rustc_hash::FxHashSet;

use super::{dialect::Dialect, tag::Scanned};
use crate::bytes::{Reader, limits, u32_at};

/// No longer than this, what follows a list is a few fields. Longer, it is data.
pub const SHORT_TRAILER: usize = 64;
const COUNT: usize = 4;
const TYPE_ENDING: &[u8] = b"Property\0";
/// With their NULs. The longest type is `MulticastSparseDelegateProperty`.
const LONGEST_TYPE: usize = 40;
const LONGEST_NAME: usize = 256;
/// How far before a list the strings that name it are looked for.
const LABEL_REACH: usize = 1024;
/// Lists have to be one part in this many of the data. A stray one does not make a save.
const LEAST_SHARE: usize = 50;

/// What lies at one position.
#[derive(Clone, Copy, Default)]
pub struct Probe {
    /// Whether a tag, or the end of a list, is there.
    pub has_tag: bool,
    pub properties: usize,
    /// The end of the list, if every tag leads by its size to the next, and the last to `None`.
    pub end: Option<usize>,
}

impl Probe {
    /// `goes_on` is asked at each tag, with its position.
    fn walk(
        bytes: &[u8],
        start: usize,
        dialect: &Dialect,
        mut goes_on: impl FnMut(usize) -> bool,
    ) -> Self {
        let mut reader = Reader::starting_at(bytes, start);
        let mut probe = Self::default();
        while goes_on(reader.position()) {
            match Scanned::read(&mut reader, dialect) {
                Ok(None) => {
                    probe.has_tag = true;
                    probe.end = Some(reader.position());
                    break;
                }
                // Such a first name is a sign of having landed in the middle of something.
                Ok(Some(tag)) if probe.has_tag || !tag.has_control_character() => {
                    probe.has_tag = true;
                    if reader.take(tag.size).is_err() {
                        break;
                    }
                    probe.properties += 1;
                }
                _ => break,
            }
        }
        probe
    }

    /// The first dialect in which a whole list is at `start`, or else the first in which a tag is.
    pub fn in_any_dialect(bytes: &[u8], start: usize, first: Dialect) -> Option<(Dialect, Self)> {
        let mut partial = None;
        if !Scanned::may_start(bytes.get(start..)?) {
            return None;
        }
        for dialect in first.with_alternatives() {
            let probe = Self::walk(bytes, start, &dialect, |_| true);
            if probe.end.is_some() {
                return Some((dialect, probe));
            }
            if probe.has_tag {
                partial.get_or_insert((dialect, probe));
            }
        }
        partial
    }
}

/// Whether the bytes of a string, with its NUL, name a type.
pub fn is_type_name(string: &[u8]) -> bool {
    let stem = string.strip_suffix(TYPE_ENDING);
    stem.is_some_and(|stem| stem.iter().all(u8::is_ascii_alphanumeric))
}

/// Whether any type name stands in the clear.
pub fn has_type_name(bytes: &[u8]) -> bool {
    let mut ends = memmem::find_iter(bytes, TYPE_ENDING);
    ends.any(|at| string_ending_at(bytes, at + TYPE_ENDING.len(), LONGEST_TYPE).is_some())
}

/// Every outermost list in `bytes`. No tag is walked over twice, so the work is linear.
pub fn lists(bytes: &[u8], dialect: &Dialect) -> Vec<Range<usize>> {
    let finder = memmem::Finder::new(TYPE_ENDING);
    let mut lists: Vec<Range<usize>> = Vec::new();
    let mut dead_ends = FxHashSet::default();
    let mut position = 0;
    let mut last_end = 0;
    while let Some(offset) = finder.find(&bytes[position..]) {
        position += offset + TYPE_ENDING.len();
        let Some(start) = string_ending_at(bytes, position, LONGEST_TYPE)
            .and_then(|type_start| string_ending_at(bytes, type_start, LONGEST_NAME))
            .filter(|&start| start >= last_end)
        else {
            continue;
        };
        let mut walked = Vec::new();
        let probe = Probe::walk(bytes, start, dialect, |at| {
            walked.push(at);
            !dead_ends.contains(&at) && walked.len() <= limits::FIELDS
        });
        match probe.end {
            Some(end) if probe.properties > 0 => {
                lists.push(start..end);
                (position, last_end) = (end, end);
            }
            _ => dead_ends.extend(walked),
        }
        if lists.len().max(dead_ends.len()) > limits::FIELDS {
            break;
        }
    }
    lists
}

/// The dialect in which `bytes` hold the most lists, and how many bytes those are, if they are
/// enough for a save.
pub fn best_dialect(bytes: &[u8], first: Dialect) -> Option<(Dialect, usize)> {
    let mut best = (first, 0);
    for dialect in first.with_alternatives() {
        let listed = lists(bytes, &dialect).iter().map(Range::len).sum();
        if listed > best.1 {
            best = (dialect, listed);
        }
        // No other layout of tags would read so much by chance.
        if 4 * listed > bytes.len() {
            break;
        }
    }
    Some(best).filter(|&(_, listed)| listed > 0 && listed >= bytes.len() / LEAST_SHARE)
}

/// The start of the one-byte string that ends at `end`, count included.
fn string_ending_at(bytes: &[u8], end: usize, longest: usize) -> Option<usize> {
    if *bytes.get(end.checked_sub(1)?)? != 0 {
        return None;
    }
    for length in 2..=longest {
        let text_start = end.checked_sub(length)?;
        if bytes[text_start].is_ascii_control() {
            return None;
        }
        let start = text_start.checked_sub(COUNT)?;
        if u32_at(bytes, start) == Some(length as u32) {
            return Some(start);
        }
    }
    None
}

/// The strings near the end of a game's own bytes, last first.
pub fn last_strings(bytes: &[u8]) -> impl Iterator<Item = &str> {
    let ends = (bytes.len().saturating_sub(LABEL_REACH)..=bytes.len()).rev();
    let texts = ends.filter_map(|end| {
        let start = string_ending_at(bytes, end, LONGEST_NAME)?;
        str::from_utf8(&bytes[start + COUNT..end - 1]).ok()
    });
    texts.filter(|text| text.len() > 1 && *text != "None")
}

/// A name for the list that follows `before`. A record usually gives its actor's name, and then a
/// class path, which says less.
pub fn label(before: &[u8]) -> &str {
    let nearest: Vec<&str> = last_strings(before).take(2).collect();
    let name = nearest.iter().find(|text| !text.starts_with('/'));
    let Some(text) = name.or(nearest.first()) else {
        return "List";
    };
    let last_step = text.rsplit(['/', ':']).find(|step| !step.is_empty());
    last_step.unwrap_or(text)
}
