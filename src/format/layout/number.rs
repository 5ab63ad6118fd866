//! The numbers of a layout: either byte order, 24 bits, and binary-coded decimals.

use std::rc::Rc;

use crate::{
    bytes::{Put, Reader, Result, Span, bail, error},
    codec::json::Json,
    tree::{
        Shape, ShapeRef, Traits, Value, Writer,
        shapes::{Scalar, Scalar::*, import_integer},
    },
};

/// Each type's name and size, and the scalar that holds its values.
const TYPES: [(&str, usize, Scalar); 14] = [
    ("u8", 1, U8),
    ("u16", 2, U16),
    ("u24", 3, U32),
    ("u32", 4, U32),
    ("u64", 8, U64),
    ("i8", 1, I8),
    ("i16", 2, I16),
    ("i24", 3, I32),
    ("i32", 4, I32),
    ("i64", 8, I64),
    ("f32", 4, F32),
    ("f64", 8, F64),
    ("bool", 1, Bool8),
    ("bool32", 4, Bool32),
];

#[derive(Clone, Copy)]
pub struct Number {
    name: &'static str,
    pub size: usize,
    scalar: Scalar,
    pub is_big_endian: bool,
}

impl Number {
    pub const BYTE: Self = Self {
        name: "u8",
        size: 1,
        scalar: U8,
        is_big_endian: false,
    };

    pub fn names() -> impl Iterator<Item = &'static str> + Clone {
        TYPES.iter().map(|(name, ..)| *name)
    }

    /// Reads `u16`, `u16be` or `u16le`.
    pub fn parse(text: &str, is_big_by_default: bool) -> Option<Self> {
        let (text, is_big_endian) = split_order(text, is_big_by_default);
        let &(name, size, scalar) = TYPES.iter().find(|(name, ..)| *name == text)?;
        Some(Self {
            name,
            size,
            scalar,
            is_big_endian: is_big_endian && size > 1,
        })
    }

    pub fn shape(self) -> ShapeRef {
        if self.is_big_endian || self.size != self.scalar.size() {
            Rc::new(self)
        } else {
            self.scalar.shape()
        }
    }

    /// The least and greatest value, if this is an integer.
    pub fn range(self) -> Option<(i64, u64)> {
        let (least, greatest) = self.scalar.traits().range?;
        let spare = 8 * (self.scalar.size() - self.size);
        Some((least >> spare, greatest >> spare))
    }

    /// The bits that `bytes` hold. Fewer bytes than its size count as if zeros followed.
    #[inline]
    pub fn bits(self, bytes: &[u8]) -> u64 {
        let mut word = [0; 8];
        word[..bytes.len()].copy_from_slice(bytes);
        if self.is_big_endian {
            word[..self.size].reverse();
        }
        u64::from_le_bytes(word)
    }

    /// [`Number::bits`], with the sign of a signed integer carried through all 64.
    pub fn extended(self, bytes: &[u8]) -> u64 {
        let spare = 64 - 8 * self.size;
        match self.range() {
            Some((..0, _)) => ((self.bits(bytes) << spare) as i64 >> spare) as u64,
            _ => self.bits(bytes),
        }
    }

    /// As many of the low bits as it has room for.
    pub fn bytes(self, bits: u64) -> Vec<u8> {
        let mut bytes = bits.to_le_bytes()[..self.size].to_vec();
        if self.is_big_endian {
            bytes.reverse();
        }
        bytes
    }

    fn greatest(self) -> u64 {
        self.range().map_or(0, |(_, greatest)| greatest)
    }

    #[inline]
    pub(super) fn read_count(self, reader: &mut Reader) -> Result<usize> {
        let count = self.bits(reader.take(self.size)?);
        match usize::try_from(count) {
            Ok(usable) if count <= self.greatest() => Ok(usable),
            _ => bail!(Corrupt, "a count is negative or too large"),
        }
    }

    pub(super) fn count_bytes(self, count: usize) -> Result<Vec<u8>> {
        if count as u64 > self.greatest() {
            bail!(
                InvalidValue,
                "the count is stored as {}, so it can be {} at most, and not {count}",
                self.name,
                self.greatest()
            );
        }
        Ok(self.bytes(count as u64))
    }
}

/// A type without its `be` or `le`, and whether it is big-endian.
pub fn split_order(name: &str, is_big_by_default: bool) -> (&str, bool) {
    match (name.strip_suffix("be"), name.strip_suffix("le")) {
        (Some(stem), _) => (stem, true),
        (_, Some(stem)) => (stem, false),
        _ => (name, is_big_by_default),
    }
}

impl Shape for Number {
    fn label(&self) -> String {
        self.name.to_owned() + if self.is_big_endian { "be" } else { "" }
    }

    fn traits(&self) -> Traits {
        Traits {
            range: self.range(),
            ..Traits::default()
        }
    }

    /// Floats have none, since a search takes packed floats to be little-endian.
    fn width(&self) -> Option<usize> {
        (!matches!(self.scalar, F32 | F64)).then_some(self.size)
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        reader.take(self.size).map(drop)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut bits = self.bits(span.reader().take(self.size)?);
        if self.scalar == I32 && bits > self.greatest() {
            bits |= u64::MAX << (8 * self.size);
        }
        let widened = bits.to_le_bytes()[..self.scalar.size()].to_vec();
        self.scalar.read(&widened.into())
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let start = out.position();
        self.scalar.write(value, out)?;
        out.bytes.truncate(start + self.size);
        if self.is_big_endian {
            out.bytes[start..].reverse();
        }
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        if let Some(range) = self.range() {
            import_integer(json, range)?;
        }
        self.scalar.import(json)
    }

    fn blank(&self) -> Result<Value> {
        self.scalar.blank()
    }
}

/// Two decimal digits a byte.
pub struct Bcd {
    pub size: usize,
    pub is_big_endian: bool,
}

impl Bcd {
    /// More digits would not be exact as a JSON number.
    pub const MOST_BYTES: usize = 7;

    fn range(&self) -> (i64, u64) {
        (0, 100_u64.pow(self.size as u32) - 1)
    }
}

impl Shape for Bcd {
    fn label(&self) -> String {
        "bcd".into()
    }

    fn traits(&self) -> Traits {
        Traits {
            range: Some(self.range()),
            ..Traits::default()
        }
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        reader.take(self.size).map(drop)
    }

    /// An unused slot may hold anything, which must not stop the rest of the layout from fitting.
    fn read(&self, span: &Span) -> Result<Value> {
        let mut bytes = span.to_vec();
        if !self.is_big_endian {
            bytes.reverse();
        }
        let mut number = 0;
        for digit in bytes.iter().flat_map(|byte| [byte >> 4, byte & 0x0F]) {
            if digit > 9 {
                let cause = error!(Corrupt, "they are not decimal digits");
                return Ok(Value::undecoded(span.clone(), cause));
            }
            number = 10 * number + i64::from(digit);
        }
        Ok(Value::Int(number))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.raw_or(value, |out| {
            let mut number = value.integer().ok_or_else(Value::wrong_kind)?;
            let mut bytes = vec![0; self.size];
            for byte in &mut bytes {
                *byte = (number % 10 + number / 10 % 10 * 16) as u8;
                number /= 100;
            }
            if self.is_big_endian {
                bytes.reverse();
            }
            out.put(&bytes);
            Ok(())
        })
    }

    fn import(&self, json: Json) -> Result<Value> {
        match Value::import_raw(json) {
            Some(raw) => self.settle(raw?),
            None => Ok(Value::Int(import_integer(json, self.range())? as i64)),
        }
    }

    fn blank(&self) -> Result<Value> {
        Ok(Value::Int(0))
    }

    fn settle(&self, value: Value) -> Result<Value> {
        match &value {
            Value::Undecoded(bytes, _) if bytes.len() == self.size => self.read(bytes),
            Value::Undecoded(..) => bail!(InvalidValue, "expected {} bytes", self.size),
            _ => Ok(value),
        }
    }
}
