//! The values that only GameData has: bit arrays, string slots and the key list.

use std::rc::Rc;

use crate::{
    bytes::{Order, Put, Reader, Result, Span, bail, error, limits},
    codec::{
        json::{Json, Kind},
        text,
    },
    tree::{
        Children, Hint, Name, Node, Shape, ShapeRef, Text, Value, Writer,
        shapes::{Array, Scalar},
    },
};

const WORD_BITS: usize = 32;
const WORD_BYTES: usize = 4;
const KEY_BYTES: usize = 8;

/// A count of bits, then the bits in whole words, lowest first.
pub struct Bits;

impl Bits {
    fn take<'a>(reader: &mut Reader<'a>) -> Result<(usize, &'a [u8])> {
        let count = reader.size()?;
        Ok((
            count,
            reader.take_items(count.div_ceil(WORD_BITS), WORD_BYTES)?,
        ))
    }

    fn items(bits: impl Iterator<Item = bool>) -> Value {
        let shape = Scalar::Bool8.shape();
        Value::Items(
            bits.map(|bit| Node::owned(Name::None, shape.clone(), Value::Bool(bit.into())))
                .collect::<Vec<_>>()
                .into(),
        )
    }
}

impl Shape for Bits {
    fn skip(&self, reader: &mut Reader) -> Result<()> {
        Self::take(reader).map(drop)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let (count, bytes) = Self::take(&mut span.reader())?;
        let bit = |index: usize| bytes[index / 8] >> (index % 8) & 1 == 1;
        Ok(match limits::check_fields(count) {
            Err(cause) => Value::undecoded(span.clone(), cause),
            Ok(()) if (count..8 * bytes.len()).any(bit) => Value::undecoded(
                span.clone(),
                error!(Corrupt, "bits are set past the array's end"),
            ),
            Ok(()) => Self::items((0..count).map(bit)),
        })
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.raw_or(value, |out| {
            let children = value.expect_children()?;
            let mut bytes = vec![0; children.len().div_ceil(WORD_BITS) * WORD_BYTES];
            for (index, child) in children.iter().enumerate() {
                bytes[index / 8] |=
                    u8::from(child.open()?.value.integer() != Some(0)) << (index % 8);
            }
            out.put_u32(children.len());
            out.put(&bytes);
            Ok(())
        })
    }

    fn import(&self, json: Json) -> Result<Value> {
        if let Some(raw) = Value::import_raw(json) {
            return raw;
        }
        if let Some(packed) = json.get("packed") {
            let bytes = Value::import_bytes(packed)?;
            return Ok(Self::items(bytes.into_iter().map(|byte| byte != 0)));
        }
        let bits = json.map_items(|bit| Ok(Scalar::Bool8.import(bit)?.integer() != Some(0)))?;
        Ok(Self::items(bits.into_iter()))
    }
}

/// A string in a slot of fixed size. Old characters often remain after its NUL, and are kept until
/// it is edited.
pub struct Slot {
    units: usize,
    is_wide: bool,
}

impl Slot {
    pub fn narrow(units: usize) -> ShapeRef {
        Rc::new(Self {
            units,
            is_wide: false,
        })
    }

    pub fn wide(units: usize) -> ShapeRef {
        Rc::new(Self {
            units,
            is_wide: true,
        })
    }

    fn unit(&self) -> usize {
        1 + usize::from(self.is_wide)
    }

    fn encode(&self, text: &str) -> Result<Vec<u8>> {
        let mut bytes = if self.is_wide {
            text::to_utf16le(text)
        } else {
            text.into()
        };
        if bytes.len() / self.unit() >= self.units || text.contains('\0') {
            let what = if self.is_wide {
                "UTF-16 units"
            } else {
                "bytes"
            };
            bail!(
                InvalidValue,
                "this string takes at most {} {what}, and no NUL",
                self.units - 1
            );
        }
        bytes.resize(self.units * self.unit(), 0);
        Ok(bytes)
    }
}

impl Shape for Slot {
    fn skip(&self, reader: &mut Reader) -> Result<()> {
        reader.take(self.units * self.unit()).map(drop)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        self.skip(&mut reader)?;
        reader.finish()?;
        let length = span
            .chunks(self.unit())
            .take_while(|unit| unit.iter().any(|&byte| byte != 0))
            .count();
        let content = &span[..length * self.unit()];
        let text = if self.is_wide {
            text::from_utf16le(content)
        } else {
            text::from_narrow(content).into()
        };
        let encoded = self.encode(&text).ok();
        Ok(Value::Text(Text::decoded(text, span, encoded.as_deref())))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let bytes = value.expect_text()?.encoded(|text| self.encode(text))?;
        out.put(&bytes);
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        Text::import_checked(json, self)
    }
}

/// `null` where a file has no list; otherwise ascending 64-bit keys, closed by 0.
pub struct Keys(ShapeRef);

impl Keys {
    pub fn shape() -> ShapeRef {
        Rc::new(Self(
            Array {
                hint: Some(Hint::Set),
                ..Array::of(Scalar::U64.shape())
            }
            .shape(),
        ))
    }

    pub fn numbers(children: &Children) -> Result<Vec<u64>> {
        let bytes = Writer::collect(|out| out.children(children))?;
        let keys: Vec<u64> = bytes
            .as_chunks()
            .0
            .iter()
            .map(|key| u64::from_le_bytes(*key))
            .collect();
        if keys.contains(&0) {
            bail!(InvalidValue, "a key cannot be 0, which ends the list");
        }
        Ok(keys)
    }

    fn items(keys: &Span) -> Result<Value> {
        Children::read(
            &Scalar::U64.shape(),
            keys.len() / KEY_BYTES,
            &mut keys.reader(),
            keys,
        )
        .map(Value::Items)
    }
}

impl Shape for Keys {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.0)
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        while reader.u64()? != 0 {}
        Ok(())
    }

    fn read(&self, span: &Span) -> Result<Value> {
        Self::items(&span.part(0..span.len() - KEY_BYTES))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        if let Some(keys) = value.children() {
            out.children(keys)?;
            out.put(&[0; KEY_BYTES]);
        }
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        if json.kind() == Kind::Null {
            return Ok(Value::Null);
        }
        let value = self.0.import(json)?;
        Self::numbers(value.expect_children()?)?;
        Ok(value)
    }

    /// The game looks keys up in order.
    fn settle(&self, value: Value) -> Result<Value> {
        let mut keys = Self::numbers(value.expect_children()?)?;
        keys.order();
        keys.dedup();
        let bytes: Vec<u8> = keys.into_iter().flat_map(u64::to_le_bytes).collect();
        Self::items(&bytes.into())
    }
}

/// Whether each key of a list is greater than the one before.
pub fn keys_ascend(list: &Value) -> Result<bool> {
    match list.children() {
        Some(keys) => Ok(Keys::numbers(keys)?.is_sorted_by(|earlier, later| earlier < later)),
        None => Ok(true),
    }
}
