//! A JavaScript value as JSON text, with nothing turned into `null` or `0` on the way.

use std::fmt;

use js_sys::BigInt;
use serde::de::{DeserializeSeed, Deserializer, Error as _, MapAccess, SeqAccess, Visitor};
use wasm_bindgen::prelude::*;

use super::Outcome;
use crate::codec::json::quoted;

/// Text keeps a number's digits until its type is known. `pkg/src/arguments.ts` has made sure that
/// the value is plain data of a bounded depth.
#[wasm_bindgen(js_name = jsonText)]
pub fn json_text(value: JsValue) -> Outcome<String> {
    let mut text = String::new();
    Text(&mut text).deserialize(serde_wasm_bindgen::Deserializer::from(value))?;
    Ok(text)
}

struct Text<'a>(&'a mut String);

impl Text<'_> {
    fn push<E>(self, json: impl fmt::Display) -> Result<(), E> {
        self.0.push_str(&json.to_string());
        Ok(())
    }

    /// Puts `bracket` in the place of the comma after the last child.
    fn close<E>(self, bracket: char) -> Result<(), E> {
        if self.0.ends_with(',') {
            self.0.pop();
        }
        self.push(bracket)
    }
}

impl<'de> DeserializeSeed<'de> for Text<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<(), D::Error> {
        let value: JsValue = serde_wasm_bindgen::preserve::deserialize(source)?;
        // These two are more than serde's own integers can hold.
        if value.as_f64().map(f64::to_bits) == Some((-0.0f64).to_bits()) {
            return self.push("-0");
        }
        if let Some(digits) = value.dyn_ref::<BigInt>() {
            return self.push(digits);
        }
        serde_wasm_bindgen::Deserializer::from(value)
            .deserialize_any(self)
            .map_err(D::Error::custom)
    }
}

impl<'de> Visitor<'de> for Text<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.push("null")
    }

    fn visit_bool<E>(self, truth: bool) -> Result<(), E> {
        self.push(truth)
    }

    fn visit_i64<E>(self, number: i64) -> Result<(), E> {
        self.push(number)
    }

    fn visit_f64<E>(self, number: f64) -> Result<(), E> {
        match number {
            f64::INFINITY => self.push("\"Infinity\""),
            f64::NEG_INFINITY => self.push("\"-Infinity\""),
            _ if number.is_nan() => self.push("\"NaN\""),
            _ => self.push(zmij::Buffer::new().format_finite(number)),
        }
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.push(quoted(text))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        self.0.push('[');
        while items.next_element_seed(Text(self.0))?.is_some() {
            self.0.push(',');
        }
        self.close(']')
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        self.0.push('{');
        while members.next_key_seed(Text(self.0))?.is_some() {
            self.0.push(':');
            members.next_value_seed(Text(self.0))?;
            self.0.push(',');
        }
        self.close('}')
    }
}
