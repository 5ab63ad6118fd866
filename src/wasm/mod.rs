//! The bindings under the npm package, which checks their arguments and gives them their types.
//!
//! Edits and structured answers cross through `serde-wasm-bindgen`. Whole documents, values read
//! by path, and the two answers that come in bulk cross as JSON text.

mod blob;
mod convert;
mod document;
mod edit;
#[cfg(feature = "fetched-data")]
mod game_data;
mod json_text;
mod named;
mod store;

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use self::convert::{Outcome, as_text, give, options, plain, take, take_file};
use crate::{Save, Search, limits};

/// Runs when the module is loaded.
pub fn start() {
    console_error_panic_hook::set_once();
}

/// See [`crate::unpack_with`].
#[wasm_bindgen]
pub fn unpack(
    bytes: &Uint8Array,
    companions: Option<Vec<Uint8Array>>,
    size: Option<usize>,
    as_bytes: Option<bool>,
) -> Outcome<Uint8Array> {
    let options = options(companions, size, as_bytes)?;
    Ok(give(&crate::unpack_with(take_file(bytes)?, &options)?))
}

/// See [`crate::pack_with`].
#[wasm_bindgen]
pub fn pack(
    original: &Uint8Array,
    payload: &Uint8Array,
    companions: Option<Vec<Uint8Array>>,
    size: Option<usize>,
    as_bytes: Option<bool>,
) -> Outcome<Uint8Array> {
    let options = options(companions, size, as_bytes)?;
    let file = crate::pack_with(take_file(original)?, take(payload)?, &options)?;
    Ok(give(&file))
}

/// See [`crate::games`].
#[wasm_bindgen]
pub fn games() -> Outcome<JsValue> {
    plain(&crate::games())
}

/// See [`limits::check_file`], for a file that has not been read yet.
#[wasm_bindgen(js_name = checkFileSize)]
pub fn check_file_size(bytes: f64) -> Outcome<()> {
    Ok(limits::check_file(bytes as u64)?)
}

/// A [`Save`], with a method for each of its own.
#[wasm_bindgen]
pub struct Handle(Save);

#[allow(missing_docs)]
#[wasm_bindgen]
impl Handle {
    #[wasm_bindgen(constructor)]
    pub fn open(
        bytes: &Uint8Array,
        companions: Option<Vec<Uint8Array>>,
        size: Option<usize>,
        as_bytes: Option<bool>,
    ) -> Outcome<Handle> {
        let options = options(companions, size, as_bytes)?;
        Ok(Self(Save::open_with(take_file(bytes)?, &options)?))
    }

    pub fn info(&self) -> Outcome<JsValue> {
        plain(&self.0.info())
    }

    pub fn check(&self) -> Outcome<JsValue> {
        plain(&self.0.check()?)
    }

    pub fn get(&self, path: &str) -> Outcome<String> {
        Ok(self.0.get(path)?)
    }

    /// As text: the engine parses 30,000 rows sooner than they can be built a key at a time.
    pub fn children(&self, path: &str, start: usize, count: usize) -> Outcome<String> {
        Ok(as_text(&self.0.children(path, start, count)?))
    }

    pub fn child_labels(&self, path: &str) -> Outcome<Vec<String>> {
        Ok(self.0.child_labels(path)?)
    }

    pub fn row(&self, path: &str) -> Outcome<JsValue> {
        plain(&self.0.row(path)?)
    }

    pub fn details(&self, path: &str) -> Outcome<JsValue> {
        plain(&self.0.details(path)?)
    }

    pub fn readings(&self, path: &str) -> Outcome<JsValue> {
        plain(&self.0.readings(path)?)
    }

    pub fn bytes(&self, path: &str) -> Outcome<Uint8Array> {
        Ok(give(&self.0.bytes(path)?))
    }

    /// With no query, the search is for undecoded values.
    pub fn search(&self, query: Option<String>) -> Searcher {
        Searcher(match query {
            Some(query) => self.0.search(&query),
            None => self.0.undecoded(),
        })
    }

    pub fn diff(&self, other: &Handle, limit: usize) -> Outcome<JsValue> {
        plain(&self.0.diff(&other.0, limit)?)
    }

    pub fn compare(&self, other: &Handle, limit: usize) -> Outcome<JsValue> {
        plain(&self.0.compare(&other.0, limit)?)
    }

    pub fn payload(&self, start: usize, count: usize) -> Outcome<Uint8Array> {
        let rest = self.0.payload()?.get(start..).unwrap_or_default();
        Ok(give(&rest[..count.min(rest.len())]))
    }

    pub fn payload_bytes(&self) -> Outcome<usize> {
        Ok(self.0.payload()?.len())
    }

    pub fn span(&self, path: &str) -> Outcome<JsValue> {
        plain(&self.0.span(path)?.map(|range| [range.start, range.end]))
    }

    pub fn locate(&self, offset: usize) -> Outcome<Option<String>> {
        Ok(self.0.locate(offset)?)
    }

    pub fn export_node(&self, path: &str) -> Outcome<String> {
        Ok(self.0.export_node(path)?)
    }

    pub fn attach(&mut self, file: &Uint8Array) -> Outcome<JsValue> {
        plain(&self.0.attach(&take_file(file)?)?)
    }

    pub fn related_files(&self, file_name: &str) -> Outcome<JsValue> {
        plain(&self.0.related_files(file_name))
    }

    pub fn wants_file(&self, file_name: &str, other: &str) -> bool {
        self.0.wants_file(file_name, other)
    }

    pub fn attach_file(&mut self, name: &str, file: &Uint8Array) -> Outcome<JsValue> {
        plain(&self.0.attach_file(name, take_file(file)?)?)
    }

    pub fn partner_name(&self, file_name: &str) -> Option<String> {
        self.0.partner_name(file_name)
    }

    pub fn missing_partner(&self) -> Option<String> {
        self.0.missing_partner().map(String::from)
    }

    pub fn original(&self) -> Uint8Array {
        give(self.0.original())
    }

    pub fn to_bytes(&self) -> Outcome<Uint8Array> {
        Ok(give(&self.0.to_bytes()?))
    }

    /// The file, the partner file or `undefined`, whether a partner is lacking, the warnings and
    /// the removed names. Then come the name and the bytes of each other file, by turns.
    pub fn save(&self, file_name: Option<String>) -> Outcome<Vec<JsValue>> {
        let saved = match file_name {
            Some(file_name) => self.0.save_as(&file_name)?,
            None => self.0.save()?,
        };
        let mut parts = vec![
            give(&saved.bytes).into(),
            saved.partner.as_deref().map(give).into(),
            saved.lacks_partner.into(),
            saved.warnings.into(),
            saved.removed.into(),
        ];
        for file in saved.files {
            parts.push(file.name.into());
            parts.push(give(&file.bytes).into());
        }
        Ok(parts)
    }
}

/// A [`Search`].
#[wasm_bindgen]
pub struct Searcher(Search);

#[wasm_bindgen]
impl Searcher {
    /// See [`Search::advance`].
    pub fn advance(&mut self, most: usize) -> Outcome<JsValue> {
        plain(&self.0.advance(most)?)
    }
}
