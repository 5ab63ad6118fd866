//! Between the kit and the JSON document: for a part of a save that goes into a file, comes from
//! one, or is the value of a rule's fix.

use super::{List, New, make};
use crate::{
    bytes::Result,
    codec::json::{Json, JsonText},
    format::unreal,
    tree::{Edit, Exporter, Place, Value, ValueForm, collect_text},
};

/// A value with all its types, as the JSON document spells it.
pub fn export(place: &Place) -> Result<String> {
    collect_text(|out| Exporter::run(out, place.names(), true, |json| json.node(place.node())))
}

/// An Unreal struct from what `export` gave, for the save that has this root.
pub fn import_struct(root: &Place, json: Json) -> Result<New> {
    let shape = &root.opened()?.shape;
    let blank = unreal::blank_property(shape, "Imported", "StructProperty(Imported)", None);
    let blank = blank.ok_or_else(Value::wrong_kind)??;
    Ok(New::Copy(blank.with_value(blank.shape.import(json)?)?))
}

impl List<'_> {
    /// What `replace` does to a list that is there, as an edit for the user to make.
    pub fn replacement(self, owner: &Place, elements: Vec<New>) -> Result<Edit> {
        let node = make::new_field_of(owner, &self.field(elements.into()))?;
        let names = owner.names();
        let entry = collect_text(|out| Exporter::run(out, names, true, |json| json.entry(&node)))?;
        Ok(Edit::Replace {
            path: owner.find(self.name)?.path(),
            value: JsonText::new(&format!(r#"{{"savelens": 1, "node": {entry}}}"#)),
            form: Some(ValueForm::Document),
        })
    }
}
