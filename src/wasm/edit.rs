//! The bindings that change a save, and that find the plain bytes to change.

use js_sys::Uint8Array;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

use super::{
    Handle, Outcome, Searcher,
    convert::{plain, take, take_file},
    json_text::json_text,
};
use crate::{Edit, Patch};

type Warnings = Outcome<Vec<String>>;

/// A list of edits, or the bytes of a patch's text.
pub(super) fn edits_from(patch: JsValue) -> Outcome<Vec<Edit>> {
    let text = match patch.dyn_ref::<Uint8Array>() {
        Some(bytes) => take(bytes)?,
        None => json_text(patch)?.into_bytes(),
    };
    Ok(Edit::parse_list(&text)?)
}

/// The objects within the edits cross as maps, since setting the key `__proto__` would lose it.
fn edits_to(edits: &[Edit]) -> Outcome<JsValue> {
    Ok(edits.serialize(&Serializer::json_compatible().serialize_maps_as_objects(false))?)
}

/// The edits, their text, and the warnings.
fn patch_parts(patch: Patch) -> Outcome<Vec<JsValue>> {
    Ok(vec![
        edits_to(&patch.with_omissions)?,
        Edit::list_to_json(&patch.with_omissions).into(),
        patch.warnings.into(),
    ])
}

#[allow(missing_docs)]
#[wasm_bindgen]
impl Handle {
    pub fn apply(&mut self, patch: JsValue, label: Option<String>) -> Warnings {
        let edits = edits_from(patch)?;
        Ok(match label {
            Some(label) => self.0.apply_as(&label, &edits)?,
            None => self.0.apply(&edits)?,
        })
    }

    pub fn preview(&self, patch: JsValue) -> Outcome<JsValue> {
        plain(&self.0.preview(&edits_from(patch)?)?)
    }

    pub fn edits(&self) -> Outcome<JsValue> {
        edits_to(&self.0.edits())
    }

    pub fn edits_json(&self) -> String {
        Edit::list_to_json(&self.0.edits())
    }

    pub fn patch_to(&self, other: &Handle) -> Outcome<Vec<JsValue>> {
        patch_parts(self.0.patch_to(&other.0)?)
    }

    pub fn portable_edits(&self) -> Outcome<Vec<JsValue>> {
        patch_parts(self.0.portable_edits()?)
    }

    pub fn set(&mut self, path: &str, value: JsValue) -> Warnings {
        Ok(self.0.set(path, &json_text(value)?)?)
    }

    pub fn set_typed(&mut self, path: &str, typed: &str) -> Warnings {
        Ok(self.0.set_typed(path, typed)?)
    }

    pub fn set_bytes(&mut self, path: &str, bytes: &Uint8Array) -> Warnings {
        Ok(self.0.set_bytes(path, &take_file(bytes)?)?)
    }

    pub fn insert(&mut self, path: &str, value: JsValue) -> Warnings {
        if value.is_undefined() {
            return Ok(self.0.insert(path, None)?);
        }
        Ok(self.0.insert(path, Some(&json_text(value)?))?)
    }

    pub fn duplicate(&mut self, path: &str) -> Warnings {
        Ok(self.0.duplicate(path)?)
    }

    pub fn remove(&mut self, path: &str) -> Warnings {
        Ok(self.0.remove(path)?)
    }

    pub fn reset(&mut self, path: &str) -> Warnings {
        Ok(self.0.reset(path)?)
    }

    pub fn run(&mut self, action: &str, input: Option<String>) -> Warnings {
        Ok(self.0.run(action, input.as_deref())?)
    }

    pub fn import_node(&mut self, path: &str, document: &Uint8Array) -> Warnings {
        Ok(self.0.import_node(path, &take(document)?)?)
    }

    pub fn read_as(&mut self, path: &str, layout: &str) -> Warnings {
        Ok(self.0.read_as(path, layout)?)
    }

    pub fn import_payload(&mut self, payload: &Uint8Array) -> Warnings {
        Ok(self.0.import_payload(&take(payload)?)?)
    }

    pub fn search_both(&self, query: &str, other: &Handle, second: &str) -> Outcome<Searcher> {
        Ok(Searcher(self.0.search_both(query, &other.0, second)?))
    }

    pub fn locate_raw(&self, offset: usize) -> Outcome<JsValue> {
        plain(&self.0.locate_raw(offset)?)
    }

    pub fn decoded_values(&self, start: usize, length: usize) -> Outcome<JsValue> {
        plain(&self.0.decoded_values(start, length)?)
    }

    pub fn changes(&self) -> Outcome<JsValue> {
        plain(&self.0.steps())
    }

    pub fn stable_paths(&self) -> Outcome<JsValue> {
        plain(&self.0.stable_paths()?)
    }

    pub fn edit_warnings(&self) -> Vec<String> {
        self.0.edit_warnings()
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
}
