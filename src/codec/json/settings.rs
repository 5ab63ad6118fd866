//! Lets serde read a format's few settings from parsed JSON. It saves the wasm module a second JSON
//! parser, and gives errors a path.

use std::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, IntoDeserializer, Visitor,
    value::{MapAccessDeserializer, SeqDeserializer},
};

use super::{Json, Kind};
use crate::bytes::{Error, Result, error};

impl de::Error for Error {
    fn custom<T: fmt::Display>(cause: T) -> Self {
        error!(InvalidValue, "{cause}")
    }

    fn invalid_type(_: de::Unexpected, expected: &dyn de::Expected) -> Self {
        error!(InvalidValue, "expected {expected}")
    }

    fn invalid_value(found: de::Unexpected, expected: &dyn de::Expected) -> Self {
        Self::invalid_type(found, expected)
    }

    fn missing_field(key: &'static str) -> Self {
        error!(InvalidValue, "the key \"{key}\" is missing")
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        error!(
            InvalidValue,
            "the key \"{key}\" is unknown here; expected {}",
            known.join(", ")
        )
    }
}

impl<'de> IntoDeserializer<'de, Error> for Json<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// An object's members, last first.
struct Members<'a> {
    left: Vec<(Json<'a>, Json<'a>)>,
}

impl<'a> Members<'a> {
    #[inline(never)]
    fn of(object: Json<'a>) -> Result<Self> {
        let mut left: Vec<_> = object.members()?.collect();
        left.reverse();
        Ok(Self { left })
    }
}

impl<'de> de::MapAccess<'de> for Members<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        self.left
            .last()
            .map(|(key, _)| seed.deserialize(*key))
            .transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let (key, value) = self
            .left
            .pop()
            .ok_or_else(|| error!(InvalidValue, "a value is missing"))?;
        seed.deserialize(value).map_err(|error| under(error, key))
    }
}

#[inline(never)]
fn under(error: Error, key: Json) -> Error {
    error.inside(&key.string().unwrap_or_default())
}

/// Settings are only ever of these kinds, and asking for each by name keeps the code small.
impl<'de> Deserializer<'de> for Json<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_str(&self.string()?)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.kind() == Kind::Bool {
            visitor.visit_bool(self.raw() == b"true")
        } else {
            Err(self.mismatch("true or false"))
        }
    }

    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_u64(self.whole_number()?)
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_u64(visitor)
    }

    fn deserialize_u16<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_u64(visitor)
    }

    fn deserialize_u8<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_u64(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.kind() == Kind::Null {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        SeqDeserializer::new(self.items()?).deserialize_any(visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_map(Members::of(self)?)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        // A variant with no data is its name alone, which reads as a key with nothing under it.
        let members = if self.kind() == Kind::String {
            Members {
                left: vec![(self, self)],
            }
        } else {
            Members::of(self)?
        };
        visitor.visit_enum(MapAccessDeserializer::new(members))
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 f32 f64 char str string bytes byte_buf unit_struct newtype_struct
        tuple_struct identifier ignored_any
    }
}

impl Json<'_> {
    #[inline(never)]
    fn whole_number(self) -> Result<u64> {
        let digits = str::from_utf8(self.raw()).unwrap_or_default();
        digits
            .strip_suffix(".0")
            .unwrap_or(digits)
            .parse()
            .map_err(|_| self.mismatch("a whole number"))
    }
}
