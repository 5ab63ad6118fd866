//! JSON, read without losing how it was written.
//!
//! A library parser would do neither job that this one has: JSON saves must keep every byte outside
//! an edit, and a number must go from its digits straight to its own type, not through a double.

mod parse;
mod settings;
mod text;

use std::{borrow::Cow, ops::Range};

pub use parse::{Document, Grammar, is_bare_key, is_bare_word};
use serde::de::DeserializeOwned;
pub use text::JsonText;

use crate::bytes::{Error, Result, bail, error};

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Kind {
    Null,
    Bool,
    Number,
    String,
    Array,
    Object,
}

impl Kind {
    /// The kind of the valid value that `text` starts with.
    pub fn of(text: &[u8]) -> Self {
        match text.first() {
            Some(b'{') => Self::Object,
            Some(b'[') => Self::Array,
            Some(b'"') => Self::String,
            Some(b't' | b'f') => Self::Bool,
            Some(b'n') => Self::Null,
            _ => Self::Number,
        }
    }
}

/// One value of a [`Document`].
#[derive(Clone, Copy)]
pub struct Json<'a> {
    document: &'a Document<'a>,
    index: usize,
}

impl<'a> Json<'a> {
    pub fn range(self) -> Range<usize> {
        let token = &self.document.tokens[self.index];
        token.start as usize..token.end as usize
    }

    /// The value as it was written.
    pub fn raw(self) -> &'a [u8] {
        &self.document.text[self.range()]
    }

    pub fn kind(self) -> Kind {
        Kind::of(self.raw())
    }

    /// The value as a message names it.
    pub fn in_short(self) -> Cow<'a, str> {
        const LONGEST_QUOTE: usize = 60;
        match self.kind() {
            Kind::Array => "an array".into(),
            Kind::Object => "an object".into(),
            _ if self.raw().len() > LONGEST_QUOTE => "a long value".into(),
            _ => String::from_utf8_lossy(self.raw()),
        }
    }

    /// The error for a value that is not `wanted`.
    pub fn mismatch(self, wanted: &str) -> Error {
        error!(InvalidValue, "expected {wanted}, found {}", self.in_short())
    }

    /// Equality as RFC 6902 has it: spelling and the order of an object's keys do not count.
    pub fn means_the_same_as(self, other: Json) -> bool {
        if self.kind() != other.kind() || self.children().count() != other.children().count() {
            return false;
        }
        let number = |json: Json| String::from_utf8_lossy(json.raw()).parse::<f64>().ok();
        match self.kind() {
            Kind::Null | Kind::Bool => self.raw() == other.raw(),
            Kind::Number => number(self) == number(other),
            Kind::String => unescape(self.raw()) == unescape(other.raw()),
            Kind::Array => self
                .children()
                .zip(other.children())
                .all(|(own, theirs)| own.means_the_same_as(theirs)),
            Kind::Object => self.members().into_iter().flatten().all(|(key, own)| {
                let theirs = other.get(&unescape(key.raw()).0);
                theirs.is_some_and(|theirs| own.means_the_same_as(theirs))
            }),
        }
    }

    pub fn string(self) -> Result<Cow<'a, str>> {
        if self.kind() != Kind::String {
            return Err(self.mismatch("text"));
        }
        match unescape(self.raw()) {
            (text, true) => Ok(text),
            _ => bail!(
                InvalidValue,
                "the text holds half of a UTF-16 surrogate pair"
            ),
        }
    }

    fn children(self) -> impl Iterator<Item = Json<'a>> + Clone {
        let Self { document, index } = self;
        let end = document.tokens[index].next as usize;
        let within = move |index: usize| Some(index).filter(|&index| index < end);
        let after = move |&child: &usize| within(document.tokens[child].next as usize);
        std::iter::successors(within(index + 1), after).map(|child| document.value(child))
    }

    /// Whether both are one value of the document. See [`Document::parse_sharing_repeats`].
    pub fn is_shared_with(self, other: Self) -> bool {
        self.index == other.index
    }

    pub fn items(self) -> Result<impl Iterator<Item = Json<'a>> + Clone> {
        if self.kind() == Kind::Array {
            Ok(self.children())
        } else {
            Err(self.mismatch("an array"))
        }
    }

    /// Converts each element of an array. An error's path gets the element's index.
    pub fn map_items<T>(self, mut convert: impl FnMut(Json<'a>) -> Result<T>) -> Result<Vec<T>> {
        let items = self.items()?;
        let mut converted = Vec::with_capacity(items.clone().count());
        for (index, item) in items.enumerate() {
            converted.push(convert(item).map_err(|error| error.inside(&index.to_string()))?);
        }
        Ok(converted)
    }

    /// An object's keys and values, in their written order.
    pub fn members(self) -> Result<impl Iterator<Item = (Json<'a>, Json<'a>)>> {
        if self.kind() != Kind::Object {
            return Err(self.mismatch("an object"));
        }
        let mut children = self.children();
        Ok(std::iter::from_fn(move || {
            Some((children.next()?, children.next()?))
        }))
    }

    fn is(self, text: &str) -> bool {
        let raw = self.raw();
        let [b'"', inner @ .., _] = raw else {
            return raw == text.as_bytes();
        };
        inner == text.as_bytes()
            || (inner.len() > text.len() && inner.contains(&b'\\') && unescape(raw).0 == text)
    }

    pub fn get(self, key: &str) -> Option<Json<'a>> {
        self.members()
            .ok()?
            .find(|(name, _)| name.is(key))
            .map(|(_, value)| value)
    }

    pub fn require(self, key: &str) -> Result<Json<'a>> {
        self.members().map(drop)?;
        self.get(key)
            .ok_or_else(|| error!(InvalidValue, "the key \"{key}\" is missing"))
    }

    /// Refuses any other key, and any key twice, so that a slip of the hand is never ignored.
    pub fn allow_keys(self, known: &[&str]) -> Result<()> {
        let mut seen = 0u128;
        for (key, _) in self.members()? {
            let name = || String::from_utf8_lossy(key.raw());
            let Some(index) = known.iter().position(|known| key.is(known)) else {
                bail!(
                    InvalidValue,
                    "the key {} is unknown here; expected {}",
                    name(),
                    known.join(", ")
                );
            };
            if seen >> index & 1 == 1 {
                bail!(InvalidValue, "the key {} is given twice", name());
            }
            seen |= 1 << index;
        }
        Ok(())
    }

    /// Refuses an object that has a key twice, since either value may have been meant.
    pub fn refuse_repeated_keys(self) -> Result<()> {
        let mut seen = rustc_hash::FxHashSet::default();
        for (key, _) in self.members()? {
            let (name, _) = unescape(key.raw());
            if let Some(name) = seen.replace(name) {
                bail!(InvalidValue, "the key \"{name}\" is given twice");
            }
        }
        Ok(())
    }

    /// Reads a setting: truth values, whole numbers and text, in structs and enums.
    fn parse<T: DeserializeOwned>(self) -> Result<T> {
        T::deserialize(self)
    }

    /// Reads the value of `key` as a setting.
    pub fn setting<T: DeserializeOwned>(self, key: &str) -> Result<T> {
        self.require(key)?
            .parse()
            .map_err(|error| error.inside(key))
    }

    /// Reads the value of `key` as a setting, if it is there.
    pub fn option<T: DeserializeOwned>(self, key: &str) -> Result<Option<T>> {
        self.get(key)
            .map(|value| value.parse().map_err(|error| error.inside(key)))
            .transpose()
    }
}

/// The text of a valid string literal, and whether that text is exact. It is not where a lone
/// surrogate had to be replaced.
pub fn unescape(literal: &[u8]) -> (Cow<'_, str>, bool) {
    let inner = &literal[1..literal.len() - 1];
    let lossy = String::from_utf8_lossy(inner);
    let exact = matches!(lossy, Cow::Borrowed(_));
    if !inner.contains(&b'\\') {
        return (lossy, exact);
    }
    let mut units = Vec::with_capacity(inner.len());
    let mut characters = lossy.chars();
    while let Some(character) = characters.next() {
        if character != '\\' {
            units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
            continue;
        }
        units.push(match characters.next() {
            Some('b') => 8,
            Some('t') => 9,
            Some('n') => 10,
            Some('f') => 12,
            Some('r') => 13,
            Some('u') => (&mut characters).take(4).fold(0, |unit, digit| {
                unit << 4 | digit.to_digit(16).unwrap_or(0) as u16
            }),
            other => other.unwrap_or_default() as u16,
        });
    }
    match String::from_utf16(&units) {
        Ok(text) => (text.into(), exact),
        Err(_) => (String::from_utf16_lossy(&units).into(), false),
    }
}

/// How many leading bytes stand for themselves in a string literal.
#[inline]
fn plain_length(text: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 0xFF;
    let (words, tail) = text.as_chunks::<8>();
    // Eight bytes at a time. The lowest high bit that is set marks the first byte below `limit`.
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
    let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        let special = (below(word, b' ') | equal(word, b'"') | equal(word, b'\\')) & (ONES << 7);
        if special != 0 {
            return 8 * index + special.trailing_zeros() as usize / 8;
        }
    }
    let is_plain = |byte: &&u8| **byte >= b' ' && !matches!(byte, b'"' | b'\\');
    8 * words.len() + tail.iter().take_while(is_plain).count()
}

/// Appends UTF-8 `text` as a string literal.
pub fn quote(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    let mut rest = text;
    loop {
        let at = plain_length(rest);
        out.extend_from_slice(&rest[..at]);
        if at == rest.len() {
            break;
        }
        match rest[at] {
            b'\n' => out.extend_from_slice(b"\\n"),
            b'\r' => out.extend_from_slice(b"\\r"),
            b'\t' => out.extend_from_slice(b"\\t"),
            byte @ (b'"' | b'\\') => out.extend_from_slice(&[b'\\', byte]),
            byte => out.extend_from_slice(format!("\\u{byte:04x}").as_bytes()),
        }
        rest = &rest[at + 1..];
    }
    out.push(b'"');
}

/// `text` as a string literal.
pub fn quoted(text: &str) -> String {
    let mut out = Vec::new();
    quote(text.as_bytes(), &mut out);
    String::from_utf8_lossy(&out).into_owned()
}

#[cfg(test)]
mod tests {
    use super::plain_length;

    #[test]
    fn the_first_special_byte_is_found_wherever_it_lies() {
        for byte in 0..=u8::MAX {
            for at in 0..20 {
                let mut text = *b"!#[]~\x7f\x80\xff plain text.";
                text[at] = byte;
                let is_special = byte < b' ' || byte == b'"' || byte == b'\\';
                assert_eq!(
                    plain_length(&text),
                    if is_special { at } else { text.len() }
                );
            }
        }
    }
}
