//! The syntax of paths: JSON Pointers (RFC 6901) with selectors, wildcards, bits and offsets.
//!
//! A path is steps joined by `/`, in which `~1` stands for `/` and `~0` for `~`. This file only
//! parses. `resolve.rs` follows a path through a tree, and `docs/paths.md` is the reference.

use std::borrow::Cow;

use super::{Plain, bits::BitRange, byte_field::ByteField};

/// Makes a step a key, or a member of a list of plain values, whatever it reads as: `/Levels/=4`.
pub const KEY_MARK: char = '=';

/// What a step asks for, unless a child has that very name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PathStep<'a> {
    /// A name, an index or a key.
    Plain,
    /// `[Id=Rope]`
    First(Selector<'a>),
    /// `*` or `*[Kind=Ore]`
    Every(Option<Selector<'a>>),
    /// `$bit5` or `$bits4-7`
    Bits(BitRange),
    /// `$u32@1024` or `$utf8@16+8`
    Bytes(ByteField),
}

/// The `[member=value]` of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Selector<'a> {
    /// Names joined by dots. If empty, the element itself has the value.
    pub member: &'a str,
    pub value: &'a str,
}

impl<'a> PathStep<'a> {
    /// Reads an unescaped step.
    pub fn parse(step: &'a str) -> Self {
        let special = match step.as_bytes().first() {
            Some(b'*') if step.len() == 1 => Some(Self::Every(None)),
            Some(b'*') => Selector::parse(&step[1..]).map(|only| Self::Every(Some(only))),
            Some(b'[') => Selector::parse(step).map(Self::First),
            Some(b'$') => (BitRange::parse(step).map(Self::Bits))
                .or_else(|| ByteField::parse(step).map(Self::Bytes)),
            _ => None,
        };
        special.unwrap_or(Self::Plain)
    }
}

impl<'a> Selector<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let (member, value) = text.strip_prefix('[')?.strip_suffix(']')?.split_once('=')?;
        Some(Self { member, value })
    }

    /// Whether a member with this value is selected.
    pub fn accepts(&self, value: &Plain) -> bool {
        value.is_spelt(self.value)
    }
}

impl Plain {
    /// Whether this is the value that a person wrote. Case is ignored, and an enum's member may
    /// lack its type's name.
    pub(crate) fn is_spelt(&self, written: &str) -> bool {
        let value = self.to_string();
        value.eq_ignore_ascii_case(written) || member_name(&value).eq_ignore_ascii_case(written)
    }
}

/// `Hero` for `EStanding::Hero`.
pub fn member_name(qualified: &str) -> &str {
    let mut pairs = qualified.as_bytes().windows(2);
    match pairs.rposition(|pair| matches!(pair, b"::")) {
        Some(at) => &qualified[at + 2..],
        None => qualified,
    }
}

/// `path` with one more step.
pub fn join(path: &str, step: &str) -> String {
    format!("{path}/{}", step.replace('~', "~0").replace('/', "~1"))
}

/// The unescaped steps of a path, whose first `/` may be left out.
pub fn steps(path: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let mut rest = path;
    std::iter::from_fn(move || {
        let (step, after) = split_first(rest)?;
        rest = after;
        Some(step)
    })
}

/// The first step, unescaped, and the path after it.
pub(super) fn split_first(path: &str) -> Option<(Cow<'_, str>, &str)> {
    let start = usize::from(*path.as_bytes().first()? == b'/');
    let (mut end, mut is_escaped) = (start, false);
    // Every cell of a table comes through here, and steps are too short for a search to pay.
    while let Some(&byte) = path.as_bytes().get(end)
        && byte != b'/'
    {
        is_escaped |= byte == b'~';
        end += 1;
    }
    let (step, after) = (&path[start..end], &path[end..]);
    Some((
        if is_escaped {
            unescape(step)
        } else {
            step.into()
        },
        after,
    ))
}

pub(super) fn unescape(step: &str) -> Cow<'_, str> {
    if step.contains('~') {
        step.replace("~1", "/").replace("~0", "~").into()
    } else {
        step.into()
    }
}
