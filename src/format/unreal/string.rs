//! Unreal's strings: a count that includes a closing NUL, then that many bytes, or UTF-16 units if
//! the count is negative.

use std::rc::Rc;

use crate::{
    bytes::{Put, Reader, Result, Span, error},
    codec::{json::Json, text},
    tree::{Shape, ShapeRef, Text, Value, Writer, shapes::Field},
};

const COUNT: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Str {
    /// ASCII or UTF-16, closed by a NUL.
    Terminated,
    /// The same, but it may also be read with no NUL.
    Lenient,
    /// UTF-8, written with no NUL.
    Utf8,
}

/// A string's bytes after its length, NUL included.
#[derive(Clone, Copy)]
pub struct Raw<'a> {
    pub bytes: &'a [u8],
    is_wide: bool,
}

impl<'a> Raw<'a> {
    #[inline]
    fn take(reader: &mut Reader<'a>) -> Result<Self> {
        let length = reader.u32()? as i32;
        let bytes = if length >= 0 {
            reader.take(length as usize)?
        } else {
            reader.take_items(length.unsigned_abs() as usize, 2)?
        };
        Ok(Self {
            bytes,
            is_wide: length < 0,
        })
    }

    /// Demands the NUL, which is what makes a wrong guess at a layout fail early.
    #[inline]
    pub fn read(reader: &mut Reader<'a>) -> Result<Self> {
        let raw = Self::take(reader)?;
        match (raw.bytes, raw.is_wide) {
            ([] | [.., 0], false) | ([.., 0, 0], true) => Ok(raw),
            _ => Err(error!(Corrupt, "a string does not end in NUL").at(reader.position())),
        }
    }

    fn content(self) -> &'a [u8] {
        let nul: &[u8] = if self.is_wide { &[0, 0] } else { &[0] };
        self.bytes.strip_suffix(nul).unwrap_or(self.bytes)
    }

    /// The text of a string of one byte a character.
    #[inline]
    pub fn narrow(self) -> Option<&'a [u8]> {
        if self.is_wide {
            return None;
        }
        self.bytes.strip_suffix(&[0])
    }

    pub fn text(self) -> String {
        if self.is_wide {
            text::from_utf16le(self.content())
        } else {
            text::from_narrow(self.content()).into()
        }
    }
}

/// Writes UTF-8 `text` as the engine does: one byte a character if it is ASCII, and UTF-16 if not.
#[inline]
pub fn put(out: &mut Vec<u8>, text: &[u8]) {
    if text.is_empty() {
        out.put_u32(0);
    } else if text.is_ascii() {
        out.put_u32(text.len() + 1);
        out.put(text);
        out.push(0);
    } else {
        let units = text::to_utf16le(&String::from_utf8_lossy(text));
        out.put(&(-(units.len() as i32 / 2 + 1)).to_le_bytes());
        out.put(&units);
        out.put(&[0, 0]);
    }
}

pub fn string_field(name: &'static str) -> Field {
    Field::new(name, Str::Terminated.shape())
}

impl Str {
    pub fn shape(self) -> ShapeRef {
        Rc::new(self)
    }

    #[inline]
    fn raw<'a>(self, reader: &mut Reader<'a>) -> Result<Raw<'a>> {
        if self == Self::Terminated {
            Raw::read(reader)
        } else {
            Raw::take(reader)
        }
    }

    #[inline]
    fn put(self, out: &mut Vec<u8>, text: &[u8]) {
        if self != Self::Utf8 {
            return put(out, text);
        }
        out.put_u32(text.len());
        out.put(text);
    }
}

impl Shape for Str {
    fn label(&self) -> String {
        "string".into()
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        self.raw(reader).map(drop)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        let raw = self.raw(&mut reader)?;
        reader.finish()?;
        let content = raw.content();
        let usual_size = content.len() + usize::from(*self != Self::Utf8 && !content.is_empty());
        let is_plain = content.is_ascii() && memchr::memchr(0, content).is_none();
        if !raw.is_wide && raw.bytes.len() == usual_size && is_plain {
            return Ok(Value::Text(Text {
                utf8: span.part(COUNT..COUNT + content.len()),
                stored: None,
            }));
        }
        let text = raw.text();
        let mut encoded = Vec::new();
        // No edit may write a NUL, so one that a game wrote is kept as its stored bytes.
        if !text.contains('\0') {
            self.put(&mut encoded, text.as_bytes());
        }
        Ok(Value::Text(Text::decoded(text, span, Some(&encoded))))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        match value.expect_text()? {
            Text {
                stored: Some(stored),
                ..
            } => out.put(stored),
            Text { utf8, .. } => self.put(&mut out.bytes, utf8),
        }
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        self.settle(Text::import(json, |stored| self.read(stored))?)
    }

    fn blank(&self) -> Result<Value> {
        Ok(Value::Text(Text::new("")))
    }

    fn settle(&self, value: Value) -> Result<Value> {
        value.expect_text()?.refuse_nul()?;
        Ok(value)
    }
}
