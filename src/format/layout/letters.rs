//! How the text of a layout is spelt: UTF-8, UTF-16, or a game's own alphabet.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Number;
use crate::{
    bytes::{Put, Result, bail, counted},
    codec::text,
};

#[derive(Clone)]
pub enum Letters {
    Utf8,
    Utf16 { is_big_endian: bool },
    Own(Rc<Alphabet>),
}

pub struct Alphabet {
    /// The type of one code.
    pub unit: Number,
    /// Follows every text.
    pub end: Option<u32>,
    /// Takes up the room that is left.
    pub fill: Option<u32>,
    pub letters: FxHashMap<u32, String>,
}

impl Letters {
    /// If the text `is_padded` to a fixed size, it stops at the first NUL.
    pub(super) fn decode(&self, bytes: &[u8], is_padded: bool) -> String {
        let mut decoded = match self {
            Self::Utf8 if is_padded => {
                let end = memchr::memchr(0, bytes).unwrap_or(bytes.len());
                text::from_narrow(&bytes[..end]).into()
            }
            Self::Utf8 => text::from_narrow(bytes).into(),
            Self::Utf16 { is_big_endian } => text::from_utf16le(&swapped(bytes, *is_big_endian)),
            Self::Own(alphabet) => return alphabet.decode(bytes),
        };
        if is_padded && let Some(end) = decoded.find('\0') {
            decoded.truncate(end);
        }
        decoded
    }

    /// The bytes of a text, padded to `size` if there is one.
    pub(super) fn encode(&self, text: &str, size: Option<usize>) -> Result<Vec<u8>> {
        let mut padding = vec![0];
        let mut bytes = match self {
            Self::Own(alphabet) => {
                let fill = alphabet.fill.or(alphabet.end).unwrap_or(0);
                padding = alphabet.unit.bytes(fill.into());
                alphabet.encode(text)?
            }
            _ if size.is_some() && text.contains('\0') => {
                bail!(InvalidValue, "the text may not contain a NUL character")
            }
            Self::Utf8 => text.as_bytes().to_vec(),
            Self::Utf16 { is_big_endian } => swapped(&text::to_utf16le(text), *is_big_endian),
        };
        if let Some(size) = size {
            if bytes.len() > size {
                let needed = counted(bytes.len(), "byte");
                bail!(
                    InvalidValue,
                    "this takes {needed}, and the place has {size}"
                );
            }
            bytes.extend(padding.iter().cycle().take(size - bytes.len()));
        }
        Ok(bytes)
    }
}

fn swapped(units: &[u8], is_big_endian: bool) -> Vec<u8> {
    let mut units = units.to_vec();
    if is_big_endian {
        units.chunks_exact_mut(2).for_each(<[u8]>::reverse);
    }
    units
}

impl Alphabet {
    /// A code that has no letter is spelt `{0x1f}`.
    fn decode(&self, bytes: &[u8]) -> String {
        let codes = bytes.chunks_exact(self.unit.size);
        let codes = codes.map(|code| self.unit.bits(code) as u32);
        let mut codes: Vec<u32> = codes.take_while(|&code| Some(code) != self.end).collect();
        while self.end.is_none() && codes.last() == Some(&self.fill.unwrap_or(0)) {
            codes.pop();
        }
        let mut text = String::new();
        for code in codes {
            match self.letters.get(&code) {
                Some(letter) => text.push_str(letter),
                None => text.push_str(&format!("{{{code:#x}}}")),
            }
        }
        text
    }

    fn encode(&self, mut text: &str) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        while let Some(next) = text.chars().next() {
            let Some((code, rest)) = self.spelt_code(text).or_else(|| self.letter(text)) else {
                bail!(InvalidValue, "the game has no letter {next:?}");
            };
            bytes.put(&self.unit.bytes(code.into()));
            text = rest;
        }
        if let Some(end) = self.end {
            bytes.put(&self.unit.bytes(end.into()));
        }
        Ok(bytes)
    }

    fn spelt_code<'a>(&self, text: &'a str) -> Option<(u32, &'a str)> {
        let (digits, rest) = text.strip_prefix("{0x")?.split_once('}')?;
        let code = u32::from_str_radix(digits, 16).ok()?;
        (u64::from(code) >> (8 * self.unit.size) == 0).then_some((code, rest))
    }

    /// The longest letter that `text` starts with. Of several codes for it, the lowest.
    fn letter<'a>(&self, text: &'a str) -> Option<(u32, &'a str)> {
        let letters = self.letters.iter();
        let found = letters.filter_map(|(code, it)| Some((*code, text.strip_prefix(&**it)?)));
        found.min_by_key(|(code, rest)| (rest.len(), *code))
    }
}
