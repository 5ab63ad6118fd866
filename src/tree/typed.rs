//! Lets serde read a node as one of the caller's own types.

use serde::de::{
    Deserializer, IntoDeserializer, Visitor,
    value::{MapDeserializer, SeqDeserializer},
};

use super::{Hint, Place, Value};
use crate::bytes::{Error, Result, bail};

/// A node as a source for serde. Unlike its JSON, it has 64-bit integers and NaN as numbers.
pub struct Typed(pub Place);

impl Typed {
    /// Gives an error the path of the innermost node that was being read.
    fn located<T>(&self, outcome: Result<T>) -> Result<T> {
        outcome.map_err(|error| match error.path() {
            Some(_) => error,
            None => error.below(&self.0.path()),
        })
    }

    fn visit<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value> {
        let place = &self.0;
        match place.opened()?.value {
            Value::Null => visitor.visit_unit(),
            Value::Bool(stored) => visitor.visit_bool(stored != 0),
            Value::Int(number) | Value::Long(number) => visitor.visit_i64(number),
            Value::UnsignedLong(number) => visitor.visit_u64(number),
            Value::Float(number) => visitor.visit_f32(number),
            Value::Double(number) => visitor.visit_f64(number),
            Value::Text(ref text) => visitor.visit_str(&text.as_str()),
            Value::Symbol(hash) => visitor.visit_str(&place.names().spell_hash(hash)),
            Value::Bytes(ref bytes) => visitor.visit_str(&crate::codec::to_base64(bytes)),
            Value::Undecoded(..) => bail!(Unsupported, "this value was not decoded"),
            Value::Items(_) => {
                SeqDeserializer::new(place.iter().map(Typed)).deserialize_any(visitor)
            }
            Value::Fields(_) => {
                let fields = place.iter().map(|field| (field.step(), Typed(field)));
                MapDeserializer::new(fields).deserialize_any(visitor)
            }
        }
    }
}

impl<'de> IntoDeserializer<'de, Error> for Typed {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Typed {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.located(self.visit(visitor))
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        Self(self.0.wording()).deserialize_any(visitor)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.0.opened()?.value {
            Value::Null => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.0.hint() != Some(Hint::Map) {
            return self.deserialize_any(visitor);
        }
        let halves =
            |entry: Place| Some((Typed(entry.field("key")?), Typed(entry.field("value")?)));
        let entries = MapDeserializer::new(self.0.iter().filter_map(halves));
        self.located(entries.deserialize_any(visitor))
    }

    /// A variant is a member's name without its enum's: `Hard` for `EDifficulty::Hard`.
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        let name = super::preview(&self.0);
        let member = super::member_name(&name);
        self.located(visitor.visit_enum(member.into_deserializer()))
    }

    /// What the caller's type has no field for is not even opened.
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char bytes byte_buf unit unit_struct
        seq tuple tuple_struct struct identifier
    }
}
