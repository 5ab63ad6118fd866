//! Opaque bytes, which JSON has as base64.

use std::rc::Rc;

use crate::{
    bytes::{Put, Reader, Result, Span, bail},
    codec::json::Json,
    tree::{Shape, ShapeRef, Value, Writer},
};

/// Bytes with no structure that we know of.
#[derive(Clone, Copy, PartialEq)]
pub enum Blob {
    Exactly(usize),
    /// After a 32-bit length.
    Sized,
    /// Whatever is left.
    Rest,
}

impl Blob {
    pub fn shape(self) -> ShapeRef {
        Rc::new(self)
    }
}

impl Shape for Blob {
    fn label(&self) -> String {
        "bytes".into()
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        match *self {
            Self::Exactly(size) => reader.take(size),
            Self::Sized => reader.sized(),
            Self::Rest => reader.take(reader.rest().len()),
        }
        .map(drop)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        self.skip(&mut reader)?;
        reader.finish()?;
        let start = if *self == Self::Sized {
            size_of::<u32>()
        } else {
            0
        };
        Ok(Value::Bytes(span.part(start..span.len())))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.raw_or(value, |out| {
            let Value::Bytes(bytes) = value else {
                return Err(Value::wrong_kind());
            };
            if *self == Self::Sized {
                out.put_u32(bytes.len());
            }
            out.tally.opaque += bytes.len();
            out.put(bytes);
            Ok(())
        })
    }

    fn import(&self, json: Json) -> Result<Value> {
        match (Value::import_bytes(json)?, *self) {
            (bytes, Self::Exactly(size)) if bytes.len() != size => {
                bail!(InvalidValue, "expected {size} bytes, found {}", bytes.len())
            }
            (bytes, _) => Ok(Value::Bytes(bytes.into())),
        }
    }

    fn blank(&self) -> Result<Value> {
        let size = match *self {
            Self::Exactly(size) => size,
            Self::Sized | Self::Rest => 0,
        };
        Ok(Value::Bytes(vec![0; size].into()))
    }
}
