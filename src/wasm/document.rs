//! Whole documents. They cross as text, which the engine's own JSON functions handle fastest.

use std::io::{self, Write};

use js_sys::{Array, Function, JSON, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;

use super::{
    Handle, Outcome,
    convert::{give, make_room, take},
};
use crate::{Error, bytes::error};

/// How much memory writing a save from a document takes, for each byte of that document.
const ROOM_PER_BYTE: usize = 3;

/// A whole save as a plain object. See [`crate::parse`].
#[wasm_bindgen]
pub fn parse(
    bytes: &Uint8Array,
    companions: Option<Vec<Uint8Array>>,
    size: Option<usize>,
    as_bytes: Option<bool>,
) -> Outcome<JsValue> {
    Handle::open(bytes, companions, size, as_bytes)?.to_document()
}

/// The save that a document describes: the object, its JSON text, or the bytes of that text.
#[wasm_bindgen]
pub fn write(document: &JsValue) -> Outcome<Uint8Array> {
    let text = match document.dyn_ref::<Uint8Array>() {
        Some(bytes) => {
            make_room((bytes.length() as usize).saturating_mul(ROOM_PER_BYTE));
            take(bytes)?
        }
        None if document.is_string() => document.as_string().unwrap_or_default().into_bytes(),
        None => {
            let text = JSON::stringify(document)?.as_string();
            text.unwrap_or_default().into_bytes()
        }
    };
    Ok(give(&crate::write_owned(text)?.bytes))
}

#[allow(missing_docs)]
#[wasm_bindgen]
impl Handle {
    /// Hands the JSON document to `sink` a piece at a time, so that it is never whole in this
    /// memory. What `sink` throws is thrown on.
    pub fn write_json(&self, sink: &Function, without: Vec<String>) -> Outcome<()> {
        self.stream(&without, &mut |piece| {
            sink.call1(&JsValue::NULL, &give(piece))?;
            Ok(())
        })
    }

    pub fn to_document(&self) -> Outcome<JsValue> {
        let pieces = Array::new();
        // A piece ends between two values, and so never within a character.
        self.stream(&[], &mut |piece| {
            let invalid = |_| error!(Corrupt, "the JSON is not valid UTF-8");
            pieces.push(&JsValue::from_str(str::from_utf8(piece).map_err(invalid)?));
            Ok(())
        })?;
        // `Array::join` could not report a text that is longer than the engine allows.
        let join: Function = Reflect::get(&pieces, &"join".into())?.unchecked_into();
        let text = join.call1(&pieces, &"".into()).map_err(|_| too_large())?;
        Ok(parse_json(&text).map_err(|_| too_large())?)
    }
}

#[wasm_bindgen]
extern "C" {
    /// `JSON.parse` for text that is in JavaScript already.
    #[wasm_bindgen(catch, js_namespace = JSON, js_name = parse)]
    fn parse_json(text: &JsValue) -> Result<JsValue, JsValue>;
}

fn too_large() -> Error {
    error!(
        Limit,
        "the document is too large for this JavaScript engine to hold; stream it with writeJson"
    )
}

type Receive<'a> = &'a mut dyn FnMut(&[u8]) -> Outcome<()>;

impl Handle {
    fn stream(&self, without: &[String], receive: Receive) -> Outcome<()> {
        let mut sink = Sink {
            receive,
            thrown: None,
        };
        let outcome = self.0.write_json_without(&mut sink, without);
        match sink.thrown {
            Some(thrown) => Err(thrown),
            None => Ok(outcome?),
        }
    }
}

struct Sink<'a> {
    receive: Receive<'a>,
    thrown: Option<JsValue>,
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Err(thrown) = (self.receive)(bytes) {
            self.thrown = Some(thrown);
            return Err(io::ErrorKind::Other.into());
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
