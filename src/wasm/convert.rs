//! Values, bytes and errors on their way between Rust and JavaScript.

use js_sys::{Reflect, Uint8Array};
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

use crate::{Error, Options, limits};

pub type Outcome<T> = Result<T, JsValue>;

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        let properties = [
            ("code", plain(&error.code()).ok()),
            ("reason", Some(error.cause().into())),
            ("path", error.path().map(JsValue::from)),
            ("offset", error.offset().map(JsValue::from)),
            ("edit", error.edit().map(JsValue::from)),
            ("format", error.format().map(JsValue::from)),
        ];
        for (key, value) in properties {
            if let Some(value) = value {
                // A new error is not frozen, so this cannot fail.
                let _ = Reflect::set(&thrown, &key.into(), &value);
            }
        }
        thrown.into()
    }
}

/// A structured answer as the objects that `JSON.parse` would give.
pub fn plain(value: &impl Serialize) -> Outcome<JsValue> {
    Ok(value.serialize(&Serializer::json_compatible())?)
}

pub fn as_text(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("plain data always serialises")
}

/// Copies bytes in, once it is sure that they can be held.
pub fn take(bytes: &Uint8Array) -> crate::Result<Vec<u8>> {
    limits::reserve(&mut Vec::new(), bytes.length() as usize)?;
    Ok(bytes.to_vec())
}

pub fn take_file(bytes: &Uint8Array) -> crate::Result<Vec<u8>> {
    limits::check_file(bytes.length().into())?;
    take(bytes)
}

/// Copies bytes out. A returned vector would be copied with `slice`, which zeroes the array first.
pub fn give(bytes: &[u8]) -> Uint8Array {
    Uint8Array::from(bytes)
}

pub fn options(
    companions: Option<Vec<Uint8Array>>,
    size: Option<usize>,
    as_bytes: Option<bool>,
) -> crate::Result<Options> {
    let companions = companions.unwrap_or_default();
    Ok(Options {
        companions: companions.iter().map(take_file).collect::<Result<_, _>>()?,
        size,
        as_bytes: as_bytes.unwrap_or(false),
    })
}

/// Grows the module's memory in one step, if it can, so that `bytes` are free in it.
///
/// The allocator grows the memory by as little as it needs, and each growth makes the JavaScript
/// engine collect its garbage, which is slow beside a large document.
pub fn make_room(bytes: usize) {
    let mut room = Vec::<u8>::new();
    if room.try_reserve_exact(bytes).is_ok() {
        std::hint::black_box(&room);
    }
}
