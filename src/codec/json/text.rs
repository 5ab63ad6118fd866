//! A JSON value that is kept as it was written.

use std::sync::Arc;

use serde::{
    Serialize, Serializer,
    ser::{Error as _, SerializeMap},
};
use serde_json::value::RawValue;

use super::{Document, Json, Kind};
use crate::bytes::{Result, error};

/// A JSON value as text, so that its numbers keep every digit until their type is known.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    all(test, not(target_arch = "wasm32")),
    derive(ts_rs::TS),
    ts(
        type = "null | boolean | number | bigint | string | readonly JsonText[] | \
               { readonly [key: string]: JsonText }"
    )
)]
pub struct JsonText(Arc<str>);

impl JsonText {
    /// Takes `json` as it is. If it is not JSON, the edit that has it fails.
    pub fn new(json: &str) -> Self {
        Self(json.into())
    }

    pub(crate) fn of(json: Json) -> Result<Self> {
        match str::from_utf8(json.raw()) {
            Ok(text) => Ok(Self::new(text)),
            Err(_) => Err(error!(Syntax, "the JSON is not valid UTF-8")),
        }
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The text with no white space and no needless escape. A JSON save keeps a new value as it is
    /// spelt, and a patch must give the same file however it was laid out.
    pub(crate) fn compact(&self) -> Result<Vec<u8>> {
        let mut text = Vec::with_capacity(self.0.len());
        write_compact(self.parse()?.root(), &mut text);
        Ok(text)
    }

    pub(crate) fn parse(&self) -> Result<Document<'_>> {
        Document::parse(self.0.as_bytes())
    }
}

fn write_compact(json: Json, text: &mut Vec<u8>) {
    let raw = json.raw();
    match json.kind() {
        Kind::Array | Kind::Object => {
            text.push(raw[0]);
            for (index, child) in json.children().enumerate() {
                if index > 0 {
                    let follows_a_key = json.kind() == Kind::Object && index % 2 == 1;
                    text.push(if follows_a_key { b':' } else { b',' });
                }
                write_compact(child, text);
            }
            text.push(raw[raw.len() - 1]);
        }
        Kind::String => match json.string() {
            Ok(string) => super::quote(string.as_bytes(), text),
            Err(_) => text.extend(raw),
        },
        _ => text.extend(raw),
    }
}

impl Serialize for JsonText {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.parse().map_err(S::Error::custom)?.root().serialize(to)
    }
}

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self.kind() {
            Kind::Null => to.serialize_unit(),
            Kind::Bool => to.serialize_bool(self.raw() == b"true"),
            Kind::Number => serialize_number(&String::from_utf8_lossy(self.raw()), to),
            Kind::String => to.serialize_str(&super::unescape(self.raw()).0),
            Kind::Array => to.collect_seq(self.children()),
            Kind::Object => {
                let mut map = to.serialize_map(None)?;
                for (key, value) in self.members().map_err(S::Error::custom)? {
                    map.serialize_entry(&key, &value)?;
                }
                map.end()
            }
        }
    }
}

/// Natively the digits stay as they are. JavaScript gets a double, or decimal text for an integer
/// that no double holds, as `get` gives it and as `set` takes it.
fn serialize_number<S: Serializer>(digits: &str, to: S) -> Result<S::Ok, S::Error> {
    const EXACT_INTEGERS: u128 = 1 << 53;
    if cfg!(not(target_os = "unknown")) {
        let raw = RawValue::from_string(digits.into()).map_err(S::Error::custom)?;
        return raw.serialize(to);
    }
    match digits.parse::<i128>() {
        Ok(integer) if integer.unsigned_abs() >= EXACT_INTEGERS => to.serialize_str(digits),
        _ => to.serialize_f64(digits.parse().map_err(S::Error::custom)?),
    }
}
