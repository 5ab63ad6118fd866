//! Byte fields: steps such as `$u32@1024`, `$f32be@0x400` and `$utf8@16+8`, which read a number or
//! a text at an offset in a blob, a byte array or undecoded bytes.
//!
//! Like a bit field, a byte field is no node of the tree: its place holds a copy of the value, and
//! setting it overwrites those bytes. The length of what holds them never changes.

use std::{fmt, ops::Range, rc::Rc};

use super::{
    Hint, Name, Node, Opened, Place, Shape, Text, Traits, Value, Writer,
    node::Body,
    overwritten::{Overwritten, with_bytes_changed},
    shapes::Scalar::{self, *},
};
use crate::{
    bytes::{Error, Put, Result, Span, bail, counted, error},
    codec::json::Json,
};

const NUMBERS: [Scalar; 10] = [U8, U16, U32, U64, I8, I16, I32, I64, F32, F64];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    Number(Scalar),
    /// Text is padded with NULs to the field's length.
    Utf8,
    Utf16,
    Bytes,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ByteField {
    pub encoding: Encoding,
    pub is_big_endian: bool,
    pub offset: usize,
    pub length: usize,
}

impl ByteField {
    pub fn number(scalar: Scalar, offset: usize) -> Self {
        Self {
            encoding: Encoding::Number(scalar),
            is_big_endian: false,
            offset,
            length: scalar.size(),
        }
    }

    pub(super) fn parse(step: &str) -> Option<Self> {
        let (name, position) = step.strip_prefix('$')?.split_once('@')?;
        let (name, is_big_endian) = name
            .strip_suffix("be")
            .map_or((name, false), |it| (it, true));
        let encoding = match name {
            "utf8" => Encoding::Utf8,
            "utf16" => Encoding::Utf16,
            "bytes" => Encoding::Bytes,
            _ => Encoding::Number(NUMBERS.into_iter().find(|known| known.label() == name)?),
        };
        let (offset, length) = match (encoding, position.split_once('+')) {
            (Encoding::Number(scalar), None) => (position, scalar.size()),
            (Encoding::Number(_), Some(_)) | (_, None) => return None,
            (_, Some((offset, length))) => (offset, parse_size(length)?),
        };
        Some(Self {
            encoding,
            is_big_endian,
            offset: parse_size(offset)?,
            length,
        })
    }

    pub fn range(self) -> Range<usize> {
        self.offset..self.offset.saturating_add(self.length)
    }

    /// Turns little-endian bytes into this field's order, or back.
    fn reorder(self, bytes: &mut [u8]) {
        match self.encoding {
            Encoding::Number(_) if self.is_big_endian => bytes.reverse(),
            Encoding::Utf16 if self.is_big_endian => {
                bytes.chunks_exact_mut(2).for_each(<[u8]>::reverse);
            }
            _ => {}
        }
    }

    /// The bytes of a value, which are fewer than the field's for a short text.
    pub fn encode(self, value: &Value) -> Result<Vec<u8>> {
        let mut bytes = match (self.encoding, value) {
            (Encoding::Number(scalar), _) => Writer::collect(|out| scalar.write(value, out))?,
            (Encoding::Utf8, Value::Text(text)) => text.utf8.to_vec(),
            (Encoding::Utf16, Value::Text(text)) => {
                let text = text.as_str();
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            (Encoding::Bytes, Value::Bytes(bytes)) => bytes.to_vec(),
            _ => return Err(Value::wrong_kind()),
        };
        self.reorder(&mut bytes);
        Ok(bytes)
    }
}

/// A decimal number, or a hexadecimal one after `0x`.
pub(super) fn parse_size(text: &str) -> Option<usize> {
    match text.strip_prefix("0x") {
        Some(hex) => usize::from_str_radix(hex, 16).ok(),
        None => text.parse().ok(),
    }
}

impl fmt::Display for ByteField {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "${}@{}", self.label(), self.offset)?;
        match self.encoding {
            Encoding::Number(_) => Ok(()),
            _ => write!(f, "+{}", self.length),
        }
    }
}

impl Shape for ByteField {
    fn label(&self) -> String {
        let name = match self.encoding {
            Encoding::Number(scalar) => &scalar.label(),
            Encoding::Utf8 => "utf8",
            Encoding::Utf16 => "utf16",
            Encoding::Bytes => "bytes",
        };
        format!("{name}{}", if self.is_big_endian { "be" } else { "" })
    }

    fn traits(&self) -> Traits {
        match self.encoding {
            Encoding::Number(scalar) => scalar.traits(),
            _ => Traits::default(),
        }
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut bytes = span.to_vec();
        self.reorder(&mut bytes);
        let text = match self.encoding {
            Encoding::Number(scalar) => return scalar.read(&bytes.into()),
            Encoding::Bytes => return Ok(Value::Bytes(bytes.into())),
            Encoding::Utf8 => String::from_utf8_lossy(&bytes).into_owned(),
            Encoding::Utf16 => {
                let units = bytes
                    .chunks_exact(2)
                    .map(|it| u16::from_le_bytes([it[0], it[1]]));
                String::from_utf16_lossy(&units.collect::<Vec<_>>())
            }
        };
        Ok(Value::Text(Text::new(text.trim_end_matches('\0'))))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let mut bytes = self.encode(value)?;
        if bytes.len() > self.length
            || bytes.len() < self.length && self.encoding == Encoding::Bytes
        {
            bail!(
                InvalidValue,
                "this takes {}, and the place has {}; the bytes after it cannot move",
                counted(bytes.len(), "byte"),
                self.length
            );
        }
        bytes.resize(self.length, 0);
        out.put(&bytes);
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        let value = match self.encoding {
            Encoding::Number(scalar) => scalar.import(json)?,
            Encoding::Bytes => Value::Bytes(Value::import_bytes(json)?.into()),
            Encoding::Utf8 | Encoding::Utf16 => Value::Text(Text::new(json.string()?)),
        };
        Writer::collect(|out| self.write(&value, out))?;
        Ok(value)
    }
}

/// The length of a value that is plain bytes: a blob, a byte array or undecoded bytes.
#[inline]
pub fn raw_length(shape: &dyn Shape, value: &Value) -> Option<usize> {
    match value {
        Value::Bytes(bytes) | Value::Undecoded(bytes, _) => Some(bytes.len()),
        Value::Items(bytes) if shape.traits().hint == Some(Hint::Bytes) => Some(bytes.len()),
        _ => None,
    }
}

impl Place {
    /// The length of this node, if it is plain bytes.
    pub fn raw_length(&self) -> Option<usize> {
        let Opened { shape, value } = self.opened().ok()?;
        raw_length(&**shape, value)
    }

    /// Where those bytes start in the payload, if they are unedited.
    pub fn raw_start(&self) -> Option<usize> {
        self.raw_length()?;
        let range = match &self.opened().ok()?.value {
            Value::Bytes(bytes) | Value::Undecoded(bytes, _) => bytes.payload_range(),
            _ => self.child(0)?.range(),
        };
        Some(range?.start)
    }

    /// The field of a place that a byte field's step led to.
    pub(super) fn as_byte_field(&self) -> Option<ByteField> {
        self.node().shape.downcast().copied()
    }

    pub fn byte_field(&self, field: ByteField) -> Option<Place> {
        let decoded = self.decoded_bytes();
        if field.range().end
            > decoded
                .as_ref()
                .map(Vec::len)
                .or_else(|| self.raw_length())?
        {
            return None;
        }
        let bytes = match &self.opened().ok()?.value {
            _ if decoded.is_some() => decoded?[field.range()].to_vec(),
            Value::Bytes(bytes) | Value::Undecoded(bytes, _) => bytes[field.range()].to_vec(),
            value => {
                let elements = value.children()?;
                let byte = |at| Some(elements.get(at)?.open().ok()?.value.integer()? as u8);
                field.range().map(byte).collect::<Option<_>>()?
            }
        };
        let value = field.read(&bytes.into()).ok()?;
        let node = Node::owned(Name::Fixed("$bytes"), Rc::new(field), value);
        Some(self.adopt(field.offset, node, None))
    }

    pub(super) fn no_such_bytes(&self) -> Error {
        match self
            .decoded_bytes()
            .map(|it| it.len())
            .or(self.raw_length())
        {
            Some(length) => error!(NotFound, "this passes the end of the {length} bytes"),
            None => error!(
                NotFound,
                "an offset is only for a blob, a byte array or undecoded bytes"
            ),
        }
    }
}

impl Opened {
    /// This value, which is plain bytes, with `new` written over them at `offset`.
    pub(super) fn with_bytes_at(&self, offset: usize, new: &[u8]) -> Result<Value> {
        let Some(elements) = self.value.children() else {
            let write = |bytes: &mut [u8]| bytes[offset..][..new.len()].copy_from_slice(new);
            return Ok(with_bytes_changed(&self.value, &write));
        };
        let mut elements = elements.clone();
        for (index, byte) in (offset..).zip(new) {
            let old = elements.get(index).ok_or_else(Value::wrong_kind)?;
            let new = old.with_value(old.shape.read(&vec![*byte].into())?)?;
            elements = elements.splice(index..index + 1, Some(new));
        }
        Ok(Value::Items(elements))
    }
}

impl Node {
    /// This node, which is plain bytes, with `new` written over them at `offset`.
    pub(super) fn overwritten(&self, offset: usize, new: &[u8]) -> Result<Node> {
        let opened = self.open()?;
        let written = opened.with_bytes_at(offset, new)?;
        let settled = opened.shape.settle(written.clone())?;
        // A byte array shares its unchanged elements by itself.
        if !settled.same_leaf(&written) {
            return self.with_value(settled);
        }
        let before = match &self.body {
            Body::Overwritten(before) => Some(before),
            _ => None,
        };
        let bytes = Overwritten::new(before, opened.value, offset, new, written);
        Ok(Node {
            name: self.name.clone(),
            shape: opened.shape,
            body: Body::Overwritten(bytes),
        })
    }
}
