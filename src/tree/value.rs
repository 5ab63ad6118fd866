//! [`Value`], one decoded level of a node, and [`Plain`], a leaf as JSON has it.

use std::{borrow::Cow, fmt, rc::Rc};

use serde::Serialize;

use super::{Children, Node, Shape, Writer};
use crate::{
    bytes::{Error, Result, Span, bail, error, limits},
    codec::{
        self,
        json::{Json, Kind, quoted},
    },
};

/// One level of a save, decoded.
#[derive(Clone)]
pub enum Value {
    Null,
    /// The number as stored: anything but 0 is true, and an odd one is written back as it was.
    Bool(u32),
    /// An integer that a double holds exactly.
    Int(i64),
    Long(i64),
    UnsignedLong(u64),
    Float(f32),
    Double(f64),
    Text(Text),
    /// The hash of a name.
    Symbol(u32),
    Bytes(Span),
    /// Bytes that should have held a value, and why they could not be read.
    Undecoded(Span, Rc<Error>),
    /// Children that go by position.
    Items(Children),
    /// Children that go by name.
    Fields(Children),
}

impl Value {
    pub fn undecoded(bytes: Span, cause: Error) -> Self {
        Self::Undecoded(bytes, Rc::new(cause))
    }

    pub fn import_bytes(json: Json) -> Result<Vec<u8>> {
        codec::from_base64(
            &json
                .string()
                .map_err(|_| json.mismatch("bytes as base64 text"))?,
        )
    }

    /// The `{"raw": base64}` that stands for undecoded bytes in JSON.
    pub fn import_raw(json: Json) -> Option<Result<Self>> {
        let raw = json.get("raw")?;
        let cause = || error!(Unsupported, "these bytes were given undecoded");
        Some(
            json.allow_keys(&["raw"])
                .and_then(|()| Ok(Self::undecoded(Self::import_bytes(raw)?.into(), cause()))),
        )
    }

    /// Named children from an array of entries. An error's path gets the entry's name.
    pub fn import_entries(
        json: Json,
        mut import: impl FnMut(Json) -> Result<Node>,
    ) -> Result<Self> {
        let entries = json.items()?;
        let count = entries.clone().count();
        limits::check_fields(count)?;
        let mut nodes = Vec::with_capacity(count);
        for (index, entry) in entries.enumerate() {
            let inside = |error: Error| match entry.get("name").map(Json::string) {
                Some(Ok(name)) => error.inside(&name),
                _ => error.inside(&index.to_string()),
            };
            nodes.push(import(entry).map_err(inside)?);
        }
        Ok(Self::Fields(nodes.into()))
    }

    #[inline]
    pub fn children(&self) -> Option<&Children> {
        match self {
            Self::Items(children) | Self::Fields(children) => Some(children),
            _ => None,
        }
    }

    /// For writers, which are only ever given the values that their own shape made.
    #[inline]
    pub fn expect_children(&self) -> Result<&Children> {
        self.children().ok_or_else(Self::wrong_kind)
    }

    #[inline]
    pub fn expect_text(&self) -> Result<&Text> {
        if let Self::Text(text) = self {
            Ok(text)
        } else {
            Err(Self::wrong_kind())
        }
    }

    pub fn wrong_kind() -> Error {
        error!(
            InvalidValue,
            "the value is not of the kind that belongs here"
        )
    }

    pub fn with_children(&self, children: Children) -> Self {
        if matches!(self, Self::Fields(_)) {
            Self::Fields(children)
        } else {
            Self::Items(children)
        }
    }

    /// A whole number or a truth value, for fields that decide what follows them.
    #[inline]
    pub fn integer(&self) -> Option<i64> {
        match *self {
            Self::Bool(number) | Self::Symbol(number) => Some(number.into()),
            Self::Int(number) | Self::Long(number) => Some(number),
            _ => None,
        }
    }

    /// Whether two childless values mean the same. Floats go by their bits, so NaN equals itself.
    pub fn same_leaf(&self, other: &Self) -> bool {
        use Value::*;
        match (self, other) {
            (Null, Null) => true,
            (Bool(a), Bool(b)) => (*a != 0) == (*b != 0),
            (Symbol(a), Symbol(b)) => a == b,
            (Int(a) | Long(a), Int(b) | Long(b)) => a == b,
            (UnsignedLong(a), UnsignedLong(b)) => a == b,
            (Float(a), Float(b)) => a.to_bits() == b.to_bits(),
            (Double(a), Double(b)) => a.to_bits() == b.to_bits(),
            (Text(a), Text(b)) => a.utf8 == b.utf8,
            (Bytes(a) | Undecoded(a, _), Bytes(b) | Undecoded(b, _)) => a == b,
            _ => false,
        }
    }
}

/// A string, with its stored bytes if encoding the text again would not give them back.
#[derive(Clone)]
pub struct Text {
    pub utf8: Span,
    pub stored: Option<Span>,
}

impl Text {
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            utf8: text.into().into_bytes().into(),
            stored: None,
        }
    }

    /// The `text` that was decoded from `span`, where `encoded` is how it would be written afresh.
    pub fn decoded(text: impl Into<String>, span: &Span, encoded: Option<&[u8]>) -> Self {
        let mut text = Self::new(text);
        if encoded != Some(span) {
            text.stored = Some(span.clone());
        }
        text
    }

    pub fn as_str(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.utf8)
    }

    /// The stored bytes, or else what `encode` makes of the text.
    pub fn encoded(&self, encode: impl FnOnce(&str) -> Result<Vec<u8>>) -> Result<Vec<u8>> {
        match &self.stored {
            Some(stored) => Ok(stored.to_vec()),
            None => encode(&self.as_str()),
        }
    }

    /// Reads `"text"` or `{"text", "stored"}`. The stored form counts only while it says that text.
    pub fn import(json: Json, decode: impl Fn(&Span) -> Result<Value>) -> Result<Value> {
        if json.kind() != Kind::Object {
            return Ok(Value::Text(Self::new(json.string()?)));
        }
        json.allow_keys(&["text", "stored"])?;
        let text = Value::Text(Self::new(json.require("text")?.string()?));
        let stored = decode(&Value::import_bytes(json.require("stored")?)?.into())?;
        Ok(if stored.same_leaf(&text) {
            stored
        } else {
            text
        })
    }

    /// As `import`, for a shape that cannot hold every text, so that a refusal has the right path.
    pub fn import_checked(json: Json, shape: &dyn Shape) -> Result<Value> {
        let value = Self::import(json, |stored| shape.read(stored))?;
        Writer::collect(|out| shape.write(&value, out))?;
        Ok(value)
    }

    /// Games stop reading at a NUL, which would silently cut the text.
    pub fn refuse_nul(&self) -> Result<()> {
        if self.stored.is_none() && self.utf8.contains(&0) {
            bail!(InvalidValue, "the text may not contain a NUL character");
        }
        Ok(())
    }
}

/// A childless value as JSON has it. Integers of 64 bits and floats that JSON lacks are text.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(untagged)]
#[allow(missing_docs)]
pub enum Plain {
    #[default]
    Null,
    Bool(bool),
    Number(
        #[serde(serialize_with = "whole_if_possible")]
        #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(type = "number"))]
        f64,
    ),
    Text(String),
}

fn whole_if_possible<S: serde::Serializer>(number: &f64, to: S) -> Result<S::Ok, S::Error> {
    if number.fract() == 0.0 && number.abs() < 1e15 {
        to.serialize_i64(*number as i64)
    } else {
        to.serialize_f64(*number)
    }
}

impl Plain {
    /// The number, if this is one.
    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self {
            Some(*number)
        } else {
            None
        }
    }

    /// The value as JSON text.
    pub fn to_json(&self) -> String {
        if let Self::Text(text) = self {
            quoted(text)
        } else {
            self.to_string()
        }
    }

    pub(crate) fn import(json: Json) -> Result<Self> {
        match json.kind() {
            Kind::Bool => Ok(Self::Bool(json.raw() == b"true")),
            Kind::Number => super::shapes::import_double(json).map(Self::Number),
            Kind::String => Ok(Self::Text(json.string()?.into())),
            _ => Err(json.mismatch("a number, text, true or false")),
        }
    }
}

impl fmt::Display for Plain {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(truth) => truth.fmt(f),
            Self::Number(number) => {
                f.write_str(zmij::Buffer::new().format(*number).trim_end_matches(".0"))
            }
            Self::Text(text) => f.write_str(text),
        }
    }
}

impl From<f64> for Plain {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<bool> for Plain {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<&str> for Plain {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Plain {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}
