//! The bindings for a game's view of a save.

use wasm_bindgen::prelude::*;

use super::{Handle, Outcome, as_text, convert::make_room, edit::edits_from, give, plain};
use crate::{Table, bytes::error};

/// About how much memory a cell takes while its table is read.
const ROOM_PER_CELL: usize = 1024;

#[allow(missing_docs)]
#[wasm_bindgen]
impl Handle {
    pub fn fields(&self) -> Outcome<JsValue> {
        plain(&self.0.fields())
    }

    pub fn overview(&self) -> Outcome<JsValue> {
        plain(&self.0.overview())
    }

    /// As text, which gives a 32-bit coordinate its shortest digits.
    pub fn layers(&self) -> String {
        as_text(&self.0.layers())
    }

    pub fn axes(&self) -> Outcome<JsValue> {
        plain(&self.0.axes())
    }

    pub fn summary(&self) -> Outcome<JsValue> {
        plain(&self.0.summary())
    }

    pub fn table(&self, id: &str) -> Outcome<JsValue> {
        let Table { count, columns, .. } = self.0.table_head(id)?;
        make_room(count.saturating_mul(columns.len() * ROOM_PER_CELL));
        plain(&self.0.table(id)?)
    }

    pub fn table_order(&self, id: &str, query: JsValue) -> Outcome<Vec<u32>> {
        let query = serde_wasm_bindgen::from_value(query)
            .map_err(|_| error!(InvalidValue, "expected a query of filter, sort and among"))?;
        Ok(self.0.table_order(id, &query)?)
    }

    pub fn table_rows(&self, id: &str, indexes: &[usize]) -> Outcome<JsValue> {
        plain(&self.0.table_rows(id, indexes)?)
    }

    pub fn table_offers(&self, id: &str, indexes: &[usize]) -> Outcome<JsValue> {
        plain(&self.0.table_offers(id, indexes)?)
    }

    pub fn changed_in_rows(&self, id: &str, indexes: &[usize]) -> Outcome<Vec<String>> {
        Ok(self.0.changed_in_rows(id, indexes)?)
    }

    pub fn apply_each(&mut self, patch: JsValue, label: &str) -> Outcome<Vec<String>> {
        Ok(self.0.apply_each(label, &edits_from(patch)?)?)
    }

    /// As text, which the engine parses sooner than thousands of values can be built.
    pub fn read_many(&self, paths: Vec<String>) -> String {
        let paths: Vec<_> = paths.iter().map(String::as_str).collect();
        as_text(&self.0.read_many(&paths))
    }

    pub fn sections(&self) -> Outcome<JsValue> {
        plain(&self.0.sections())
    }

    pub fn section(&self, id: &str) -> Outcome<JsValue> {
        plain(&self.0.section(id)?)
    }

    pub fn table_head(&self, id: &str) -> Outcome<JsValue> {
        plain(&self.0.table_head(id)?)
    }

    pub fn row_details(&self, id: &str) -> Outcome<JsValue> {
        plain(&self.0.row_details(id)?)
    }

    pub fn catalogue(&self, id: &str) -> Outcome<JsValue> {
        plain(&self.0.catalogue(id)?)
    }

    pub fn changed(&self, id: &str) -> Outcome<Vec<String>> {
        Ok(self.0.changed(id)?)
    }

    pub fn lenses(&self) -> Outcome<JsValue> {
        plain(&self.0.lenses())
    }

    pub fn problems(&self) -> Outcome<JsValue> {
        plain(&self.0.problems())
    }

    /// The file's name and its bytes.
    pub fn download(&self, id: &str) -> Outcome<Vec<JsValue>> {
        let download = self.0.download(id)?;
        Ok(vec![download.name.into(), give(&download.bytes).into()])
    }

    pub fn export_table(&self, id: &str, format: &str) -> Outcome<String> {
        Ok(self.0.export_table(id, format.parse()?)?)
    }

    pub fn report(&self) -> Outcome<String> {
        Ok(self.0.report()?)
    }
}
