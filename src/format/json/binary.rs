//! The two ways in which Icarus spells a property list in the text.

use std::iter;

use serde::{Deserialize, Serialize};

use crate::{
    bytes::{Put, Result, Span, bail},
    codec::{self, json::Json},
};

/// The keys beside a blob that follow from it.
pub const CHECKS: [&str; 4] = ["Hash", "TotalLength", "DataLength", "UncompressedLength"];

/// What stands between the numbers of a byte array, as runs: (separator, how many times).
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Numbers {
    opening: String,
    /// The last separator goes on for as long as there are numbers.
    separators: Vec<(String, usize)>,
    closing: String,
}

impl Numbers {
    /// The bytes of an array of plainly spelt numbers from 0 to 255, and how they were spaced.
    pub fn read(text: &[u8], array: Json) -> Option<(Vec<u8>, Self)> {
        let between =
            |start: usize, end: usize| str::from_utf8(&text[start..end]).unwrap_or_default();
        let mut bytes = Vec::new();
        let mut spacing = Self::default();
        let mut end = array.range().start + 1;
        for item in array.items().ok()? {
            let gap = between(end, item.range().start);
            match spacing.separators.last_mut() {
                _ if bytes.is_empty() => spacing.opening = gap.into(),
                Some((last, count)) if last == gap => *count += 1,
                _ => spacing.separators.push((gap.into(), 1)),
            }
            bytes.push(between(item.range().start, item.range().end).parse().ok()?);
            end = item.range().end;
        }
        spacing.closing = between(end, array.range().end - 1).into();
        let (_, last_count) = spacing.separators.last_mut()?;
        *last_count = 1;
        Some((bytes, spacing))
    }

    pub fn check(&self) -> Result<()> {
        let is_blank = |text: &String| text.trim_ascii().is_empty();
        if !is_blank(&self.opening)
            || !is_blank(&self.closing)
            || self
                .separators
                .iter()
                .any(|(text, _)| text.trim_ascii() != ",")
        {
            bail!(
                InvalidValue,
                "only a comma and white space may stand between numbers"
            );
        }
        Ok(())
    }

    pub fn write(&self, bytes: &[u8], out: &mut Vec<u8>) {
        let last = match self.separators.last() {
            Some((text, _)) => text,
            None => ", ",
        };
        let runs = self
            .separators
            .iter()
            .flat_map(|(text, count)| iter::repeat_n(text.as_str(), *count));
        let gaps = iter::once(self.opening.as_str())
            .chain(runs)
            .chain(iter::repeat(last));
        out.push(b'[');
        for (gap, byte) in gaps.zip(bytes) {
            out.put(gap.as_bytes());
            out.put(itoa::Buffer::new().format(*byte).as_bytes());
        }
        out.put(self.closing.as_bytes());
        out.push(b']');
    }
}

/// A prospect's world: base64 of zlib.
#[derive(Clone)]
pub struct Blob {
    pub literal: Span,
    pub packed_size: usize,
    pub data: Span,
}

impl Blob {
    /// Compresses `data`, unless `original` already holds it.
    pub fn of(data: Vec<u8>, original: Option<&Self>) -> Self {
        if let Some(original) = original
            && *original.data == *data
        {
            return original.clone();
        }
        let packed = codec::deflate(&data);
        let literal = format!("\"{}\"", codec::to_base64(&packed));
        Self {
            literal: literal.into_bytes().into(),
            packed_size: packed.len(),
            data: data.into(),
        }
    }

    /// What one of `CHECKS` should say, as JSON.
    pub fn check(&self, key: &str) -> String {
        match key {
            "Hash" => format!("\"{}\"", codec::sha1_hex(&self.data)),
            "UncompressedLength" => self.data.len().to_string(),
            _ => self.packed_size.to_string(),
        }
    }
}
