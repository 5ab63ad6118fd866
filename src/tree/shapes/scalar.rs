//! Fixed-width leaves, all little-endian: integers, floats, booleans and name hashes.

use std::rc::Rc;

use super::number::{import_double, import_float, import_integer};
use crate::{
    bytes::{Put, Result, Span},
    codec::json::{Json, Kind},
    tree::{Names, Shape, ShapeRef, Traits, Value, Writer},
};

/// A little-endian number or truth value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    Bool8,
    Bool32,
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

use Scalar::*;

impl Scalar {
    pub fn shape(self) -> ShapeRef {
        Rc::new(self)
    }

    pub fn size(self) -> usize {
        match self {
            Bool8 | I8 | U8 => 1,
            I16 | U16 => 2,
            Bool32 | I32 | U32 | F32 => 4,
            I64 | U64 | F64 => 8,
        }
    }

    fn range(self) -> (i64, u64) {
        let spare = 64 - 8 * self.size();
        if matches!(self, I8 | I16 | I32 | I64) {
            (i64::MIN >> spare, i64::MAX as u64 >> spare)
        } else {
            (0, u64::MAX >> spare)
        }
    }

    #[inline]
    fn decode(self, bits: u64) -> Value {
        match self {
            Bool8 | Bool32 => Value::Bool(bits as u32),
            I8 => Value::Int((bits as i8).into()),
            I16 => Value::Int((bits as i16).into()),
            I32 => Value::Int((bits as i32).into()),
            U8 | U16 | U32 => Value::Int(bits as i64),
            I64 => Value::Long(bits as i64),
            U64 => Value::UnsignedLong(bits),
            F32 => Value::Float(f32::from_bits(bits as u32)),
            F64 => Value::Double(f64::from_bits(bits)),
        }
    }
}

impl Shape for Scalar {
    fn label(&self) -> String {
        let label = match self {
            Bool8 | Bool32 => "bool",
            I8 => "i8",
            U8 => "u8",
            I16 => "i16",
            U16 => "u16",
            I32 => "i32",
            U32 => "u32",
            I64 => "i64",
            U64 => "u64",
            F32 => "f32",
            F64 => "f64",
        };
        label.into()
    }

    fn traits(&self) -> Traits {
        let range = match self {
            Bool8 | Bool32 | F32 | F64 => None,
            _ => Some(self.range()),
        };
        Traits {
            range,
            ..Traits::default()
        }
    }

    fn width(&self) -> Option<usize> {
        Some(self.size())
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        let bits = match self.size() {
            1 => reader.u8()?.into(),
            2 => reader.u16()?.into(),
            4 => reader.u32()?.into(),
            _ => reader.u64()?,
        };
        reader.finish().map(|()| self.decode(bits))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let bits = match *value {
            Value::UnsignedLong(number) => number,
            Value::Float(float) => float.to_bits().into(),
            Value::Double(double) => double.to_bits(),
            _ => value.integer().ok_or_else(Value::wrong_kind)? as u64,
        };
        let end = out.position() + self.size();
        out.put(&bits.to_le_bytes());
        out.bytes.truncate(end);
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        match (self, json.kind()) {
            (Bool8 | Bool32, Kind::Bool) => Ok(Value::Bool((json.raw() == b"true").into())),
            (Bool8 | Bool32, _) => {
                let stored = json
                    .get("stored")
                    .ok_or_else(|| json.mismatch("true or false"))?;
                Ok(self.decode(import_integer(stored, self.range())? as u64))
            }
            (F32, _) => import_float(json).map(Value::Float),
            (F64, _) => import_double(json).map(Value::Double),
            _ => Ok(self.decode(import_integer(json, self.range())? as u64)),
        }
    }

    fn blank(&self) -> Result<Value> {
        Ok(self.decode(0))
    }
}

/// A 32-bit hash that stands for a name.
pub struct Symbol(pub fn(&str) -> u32);

impl Shape for Symbol {
    fn label(&self) -> String {
        "name".into()
    }

    fn width(&self) -> Option<usize> {
        Some(4)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        Ok(Value::Symbol(
            U32.read(span)?.integer().unwrap_or_default() as u32
        ))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        U32.write(value, out)
    }

    fn import(&self, json: Json) -> Result<Value> {
        Names::import_hash(self.0, json).map(Value::Symbol)
    }

    fn blank(&self) -> Result<Value> {
        Ok(Value::Symbol(0))
    }
}
