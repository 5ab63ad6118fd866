//! The bindings for a game's view of a save.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::{Handle, Outcome, json};

#[allow(missing_docs)]
#[wasm_bindgen]
impl Handle {
    pub fn sections(&self) -> String {
        json(&self.0.sections())
    }

    pub fn section(&self, id: &str) -> Outcome<String> {
        Ok(json(&self.0.section(id)?))
    }

    pub fn table_head(&self, id: &str) -> Outcome<String> {
        Ok(json(&self.0.table_head(id)?))
    }

    pub fn row_details(&self, id: &str) -> Outcome<String> {
        Ok(json(&self.0.row_details(id)?))
    }

    pub fn catalogue(&self, id: &str) -> Outcome<String> {
        Ok(json(&self.0.catalogue(id)?))
    }

    pub fn changed(&self, id: &str) -> Outcome<Vec<String>> {
        Ok(self.0.changed(id)?)
    }

    pub fn problems(&self) -> String {
        json(&self.0.problems())
    }

    /// The file's name and its bytes.
    pub fn download(&self, id: &str) -> Outcome<Vec<JsValue>> {
        let download = self.0.download(id)?;
        Ok(vec![
            download.name.into(),
            Uint8Array::from(&download.bytes[..]).into(),
        ])
    }

    pub fn export_table(&self, id: &str, format: &str) -> Outcome<String> {
        Ok(self.0.export_table(id, format.parse()?)?)
    }

    pub fn report(&self) -> Outcome<String> {
        Ok(self.0.report()?)
    }
}
