//! Text files as editors and games save them.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::bytes::{Result, bail};

/// Code points from this one on take two UTF-16 units.
const FIRST_PAIRED: u32 = 0x10000;
const HIGH_SURROGATE: u16 = 0xD800;
const LOW_SURROGATE: u16 = 0xDC00;

#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
pub enum Encoding {
    #[serde(rename = "utf-8")]
    Utf8,
    #[serde(rename = "utf-16le")]
    Utf16Le,
    #[serde(rename = "utf-16be")]
    Utf16Be,
}

#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Form {
    pub encoding: Encoding,
    pub bom: bool,
}

impl Encoding {
    fn bom(self) -> &'static [u8] {
        match self {
            Self::Utf8 => b"\xEF\xBB\xBF",
            Self::Utf16Le => b"\xFF\xFE",
            Self::Utf16Be => b"\xFE\xFF",
        }
    }
}

impl Form {
    /// Without a byte-order mark, UTF-16 shows in the zero half of an opening ASCII character.
    pub fn of(file: &[u8]) -> Self {
        use Encoding::*;
        let marked = [Utf8, Utf16Le, Utf16Be]
            .into_iter()
            .find(|encoding| file.starts_with(encoding.bom()));
        let guessed = match file {
            [1..=255, 0, ..] => Utf16Le,
            [0, 1..=255, ..] => Utf16Be,
            _ => Utf8,
        };
        Self {
            encoding: marked.unwrap_or(guessed),
            bom: marked.is_some(),
        }
    }

    /// The text as UTF-8, unchecked. A lone surrogate gets three bytes like any other code point,
    /// so that `encode` restores it.
    pub fn decode(self, file: &[u8]) -> Result<Cow<'_, [u8]>> {
        let body = match file.strip_prefix(self.encoding.bom()) {
            Some(body) if self.bom => body,
            _ => file,
        };
        let unit = match self.encoding {
            Encoding::Utf8 => return Ok(Cow::Borrowed(body)),
            Encoding::Utf16Le => u16::from_le_bytes,
            Encoding::Utf16Be => u16::from_be_bytes,
        };
        let (pairs, []) = body.as_chunks() else {
            bail!(
                Truncated,
                "the UTF-16 text is cut off in the middle of a character"
            );
        };
        let mut text = Vec::with_capacity(pairs.len());
        for decoded in char::decode_utf16(pairs.iter().map(|pair| unit(*pair))) {
            match decoded.map_err(|lone| lone.unpaired_surrogate()) {
                Ok(character) => {
                    text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes())
                }
                Err(lone) => text.extend([
                    0xED,
                    0x80 | (lone >> 6) as u8 & 0x3F,
                    0x80 | lone as u8 & 0x3F,
                ]),
            }
        }
        Ok(Cow::Owned(text))
    }

    pub fn encode(self, text: &[u8]) -> Vec<u8> {
        let mut file = if self.bom {
            self.encoding.bom().to_vec()
        } else {
            Vec::new()
        };
        match self.encoding {
            Encoding::Utf8 => file.extend_from_slice(text),
            Encoding::Utf16Le => {
                file.extend(utf16_units(text).into_iter().flat_map(u16::to_le_bytes))
            }
            Encoding::Utf16Be => {
                file.extend(utf16_units(text).into_iter().flat_map(u16::to_be_bytes))
            }
        }
        file
    }
}

/// The reverse of `decode`, so it takes a lone surrogate too.
pub fn utf16_units(text: &[u8]) -> Vec<u16> {
    let mut units = Vec::with_capacity(text.len());
    for sequence in text.chunk_by(|_, &next| is_continuation(next)) {
        let mut point = u32::from(sequence[0]) & (0x7F >> sequence[0].leading_ones());
        for byte in &sequence[1..] {
            point = point << 6 | u32::from(byte & 0x3F);
        }
        match point.checked_sub(FIRST_PAIRED) {
            Some(beyond) => units.extend([
                HIGH_SURROGATE | (beyond >> 10) as u16,
                LOW_SURROGATE | beyond as u16 & 0x3FF,
            ]),
            None => units.push(point as u16),
        }
    }
    units
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Little-endian UTF-16 for display: a lone surrogate shows as U+FFFD.
pub fn from_utf16le(bytes: &[u8]) -> String {
    let units = bytes
        .as_chunks()
        .0
        .iter()
        .map(|pair| u16::from_le_bytes(*pair));
    char::decode_utf16(units)
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

pub fn to_utf16le(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// UTF-8 if the bytes are that, and otherwise Latin-1.
pub fn from_narrow(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => from_latin1(bytes).into(),
    }
}

/// Each byte as the letter with that code point.
pub fn from_latin1(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| char::from(byte)).collect()
}

/// The reverse of [`from_latin1`], if every letter has a byte.
pub fn to_latin1(utf8: &[u8]) -> Option<Vec<u8>> {
    let letters = str::from_utf8(utf8).ok()?.chars();
    letters.map(|letter| u8::try_from(letter).ok()).collect()
}

/// "line L, column C" of a byte offset, both counted from 1.
pub fn line_and_column(text: &[u8], offset: usize) -> String {
    let before = &text[..offset.min(text.len())];
    let line_start = match memchr::memrchr(b'\n', before) {
        Some(at) => at + 1,
        None => 0,
    };
    let column = before[line_start..]
        .iter()
        .filter(|&&byte| !is_continuation(byte))
        .count();
    format!(
        "line {}, column {}",
        memchr::memchr_iter(b'\n', before).count() + 1,
        column + 1
    )
}

/// A file's text in any of the forms above. A legacy code page cannot be told apart, so it is
/// refused.
pub fn decode_checked(file: &[u8]) -> Result<(Form, Cow<'_, [u8]>)> {
    let form = Form::of(file);
    let text = form.decode(file)?;
    if let (Encoding::Utf8, Err(invalid)) = (form.encoding, str::from_utf8(&text)) {
        let place = line_and_column(&text, invalid.valid_up_to());
        bail!(
            Syntax,
            "{place}: the text is neither UTF-8 nor UTF-16; save it again as UTF-8"
        );
    }
    Ok((form, text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_survives_with_pairs_and_lone_surrogates() {
        let units = [0xFEFF, 0x7B, 0xE2, 0xD83D, 0xDE00, 0xD800, 0x41, 0xDFFF];
        let file: Vec<u8> = units.into_iter().flat_map(u16::to_be_bytes).collect();
        let form = Form::of(&file);
        let text = form.decode(&file).unwrap();
        assert!(text.starts_with("{â😀".as_bytes()));
        assert_eq!(form.encode(&text), file);
    }
}
