//! The bindings under the npm package. Data crosses as JSON text, which `pkg/src` gives its types.

mod named;
mod store;

use js_sys::{Function, Reflect, Uint8Array};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::{Error, Options, Save, Search, limits};

type Outcome<T> = Result<T, JsValue>;

/// Runs when the module is loaded.
pub fn start() {
    console_error_panic_hook::set_once();
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        let code = json(&error.code()).trim_matches('"').into();
        let (path, offset) = (
            error.path().map(JsValue::from),
            error.offset().map(JsValue::from),
        );
        for (key, value) in [
            ("code", Some(code)),
            ("reason", Some(error.cause().into())),
            ("path", path),
            ("offset", offset),
        ] {
            value.inspect(|value| drop(Reflect::set(&thrown, &key.into(), value)));
        }
        thrown.into()
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("plain data always serialises")
}

/// Copies bytes in, once it is sure that they may and can be held.
fn take(bytes: &Uint8Array, check: fn(u64) -> crate::Result<()>) -> crate::Result<Vec<u8>> {
    check(bytes.length().into())?;
    limits::reserve(&mut Vec::new(), bytes.length() as usize)?;
    Ok(bytes.to_vec())
}

fn take_file(bytes: &Uint8Array) -> crate::Result<Vec<u8>> {
    take(bytes, limits::check_file)
}

/// Copies bytes out. A returned vector would be copied with `slice`, which zeroes the new array first.
fn give(bytes: crate::Result<Vec<u8>>) -> Outcome<Uint8Array> {
    Ok(Uint8Array::from(&bytes?[..]))
}

fn options(companions: &[Uint8Array], size: Option<usize>) -> crate::Result<Options> {
    Ok(Options {
        companions: companions
            .iter()
            .map(take_file)
            .collect::<crate::Result<_>>()?,
        size,
    })
}

/// See [`crate::unpack_with`].
#[wasm_bindgen]
pub fn unpack(
    bytes: &Uint8Array,
    companions: Vec<Uint8Array>,
    size: Option<usize>,
) -> Outcome<Uint8Array> {
    give(crate::unpack_with(
        take_file(bytes)?,
        &options(&companions, size)?,
    ))
}

/// See [`crate::write`].
#[wasm_bindgen]
pub fn write(document: &Uint8Array) -> Outcome<Uint8Array> {
    give(crate::write(&take(document, |_| Ok(()))?))
}

/// See [`crate::games`].
#[wasm_bindgen]
pub fn games() -> String {
    json(&crate::games())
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
        companions: Vec<Uint8Array>,
        size: Option<usize>,
    ) -> Outcome<Handle> {
        Ok(Self(Save::open_with(
            take_file(bytes)?,
            &options(&companions, size)?,
        )?))
    }

    pub fn info(&self) -> String {
        json(&self.0.info())
    }

    pub fn check(&self) -> Outcome<String> {
        Ok(json(&self.0.check()?))
    }

    pub fn get(&self, path: &str) -> Outcome<String> {
        Ok(self.0.get(path)?)
    }

    pub fn children(&self, path: &str, start: usize, count: usize) -> Outcome<String> {
        Ok(json(&self.0.children(path, start, count)?))
    }

    pub fn row(&self, path: &str) -> Outcome<String> {
        Ok(json(&self.0.row(path)?))
    }

    pub fn details(&self, path: &str) -> Outcome<String> {
        Ok(json(&self.0.details(path)?))
    }

    pub fn bytes(&self, path: &str) -> Outcome<Uint8Array> {
        give(self.0.bytes(path))
    }

    /// With no query, the search is for undecoded values.
    pub fn search(&self, query: Option<String>) -> Searcher {
        Searcher(query.map_or_else(|| self.0.undecoded(), |query| self.0.search(&query)))
    }

    pub fn diff(&self, other: &Handle, limit: usize) -> Outcome<String> {
        Ok(json(&self.0.diff(&other.0, limit)?))
    }

    pub fn fields(&self) -> String {
        json(&self.0.fields())
    }

    pub fn overview(&self) -> String {
        json(&self.0.overview())
    }

    pub fn table(&self, id: &str) -> Outcome<String> {
        Ok(json(&self.0.table(id)?))
    }

    pub fn layers(&self) -> String {
        json(&self.0.layers())
    }

    pub fn summary(&self) -> String {
        json(&self.0.summary())
    }

    pub fn payload(&self, start: usize, count: usize) -> Outcome<Uint8Array> {
        let rest = self.0.payload()?.get(start..).unwrap_or_default();
        Ok(Uint8Array::from(&rest[..count.min(rest.len())]))
    }

    pub fn payload_bytes(&self) -> Outcome<usize> {
        Ok(self.0.payload()?.len())
    }

    pub fn span(&self, path: &str) -> Outcome<String> {
        Ok(json(
            &self.0.span(path)?.map(|range| (range.start, range.end)),
        ))
    }

    pub fn locate(&self, offset: usize) -> Outcome<Option<String>> {
        Ok(self.0.locate(offset)?)
    }

    pub fn set(&mut self, path: &str, value: &str) -> Outcome<Vec<String>> {
        Ok(self.0.set(path, value)?)
    }

    pub fn set_typed(&mut self, path: &str, typed: &str) -> Outcome<Vec<String>> {
        Ok(self.0.set_typed(path, typed)?)
    }

    pub fn set_bytes(&mut self, path: &str, bytes: &Uint8Array) -> Outcome<Vec<String>> {
        Ok(self.0.set_bytes(path, &take_file(bytes)?)?)
    }

    pub fn insert(&mut self, path: &str, value: Option<String>) -> Outcome<Vec<String>> {
        Ok(self.0.insert(path, value.as_deref())?)
    }

    pub fn duplicate(&mut self, path: &str) -> Outcome<Vec<String>> {
        Ok(self.0.duplicate(path)?)
    }

    pub fn remove(&mut self, path: &str) -> Outcome<Vec<String>> {
        Ok(self.0.remove(path)?)
    }

    pub fn reset(&mut self, path: &str) -> Outcome<Vec<String>> {
        Ok(self.0.reset(path)?)
    }

    pub fn run(&mut self, action: &str, input: Option<String>) -> Outcome<Vec<String>> {
        Ok(self.0.run(action, input.as_deref())?)
    }

    pub fn import_node(&mut self, path: &str, document: &Uint8Array) -> Outcome<Vec<String>> {
        Ok(self.0.import_node(path, &take(document, |_| Ok(()))?)?)
    }

    pub fn export_node(&self, path: &str) -> Outcome<String> {
        Ok(self.0.export_node(path)?)
    }

    pub fn changes(&self) -> String {
        json(&self.0.steps())
    }

    pub fn revert(&mut self, index: usize) -> Outcome<()> {
        Ok(self.0.revert(index)?)
    }

    pub fn undo(&mut self) -> bool {
        self.0.undo()
    }

    pub fn redo(&mut self) -> bool {
        self.0.redo()
    }

    pub fn attach(&mut self, file: &Uint8Array) -> Outcome<String> {
        Ok(json(&self.0.attach(&take_file(file)?)?))
    }

    pub fn partner_name(&self, file_name: &str) -> Option<String> {
        self.0.partner_name(file_name)
    }

    pub fn missing_partner(&self) -> Option<String> {
        self.0.missing_partner().map(String::from)
    }

    pub fn to_bytes(&self) -> Outcome<Uint8Array> {
        give(self.0.to_bytes())
    }

    /// The file, the partner file or `undefined`, whether a partner is lacking, and the warnings.
    pub fn save(&self) -> Outcome<Vec<JsValue>> {
        let saved = self.0.save()?;
        let copy = |bytes: &[u8]| JsValue::from(Uint8Array::from(bytes));
        Ok(vec![
            copy(&saved.bytes),
            saved.partner.as_deref().map(copy).into(),
            saved.lacks_partner.into(),
            saved.warnings.into(),
        ])
    }

    /// Hands the JSON document to `sink` a piece at a time, so that it is never whole in this memory.
    pub fn write_json(&self, sink: &Function) -> Outcome<()> {
        Ok(self.0.write_json(&mut Sink(sink))?)
    }
}

struct Sink<'a>(&'a Function);

impl std::io::Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        let taken = self.0.call1(&JsValue::NULL, &Uint8Array::from(bytes));
        taken
            .map(|_| bytes.len())
            .map_err(|_| std::io::Error::other("it is too large to hold, or its receiver failed"))
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// A [`Search`].
#[wasm_bindgen]
pub struct Searcher(Search);

#[wasm_bindgen]
impl Searcher {
    /// See [`Search::advance`].
    pub fn advance(&mut self, most: usize) -> Outcome<String> {
        Ok(json(&self.0.advance(most)?))
    }
}
