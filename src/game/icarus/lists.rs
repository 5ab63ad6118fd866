//! Reading and changing the lists that Icarus keeps nearly everything in.

use std::ops::RangeInclusive;

use crate::{
    bytes::{Order, Result, bail},
    codec::json::{Document, quoted},
    format::json::new_element,
    game::expect_number,
    tree::{Draft, Name, Node, Place, Plain, Value, join},
};

pub fn whole(parent: &Place, path: &str) -> Option<i64> {
    Some(parent.number(path)? as i64)
}

pub fn expect_whole(value: &Plain, range: RangeInclusive<i64>, why: &str) -> Result<i64> {
    let number = expect_number(value)?;
    if number.fract() != 0.0 || !range.contains(&(number as i64)) {
        let (least, greatest) = range.into_inner();
        bail!(
            InvalidValue,
            "expected a whole number from {least} to {greatest}{why}"
        );
    }
    Ok(number as i64)
}

/// The element of a list whose `key` has this name. The game compares names without case.
pub fn named(parent: &Place, list: &str, key: &str, name: &str) -> Option<Place> {
    let has_name = |element: &Place| {
        let text = element.text(key).unwrap_or_default();
        text.eq_ignore_ascii_case(name)
    };
    parent.each(list).find(has_name)
}

/// Sets a value, if the save has it.
pub fn set_at(
    parent: &Place,
    path: &str,
    value: impl Into<Plain>,
    draft: &mut Draft,
) -> Result<()> {
    match parent.at(path) {
        Some(place) => draft.set_plain(&place.path(), value),
        None => Ok(()),
    }
}

/// `place` as the edits so far have left it.
pub fn afresh(place: &Place, draft: &Draft) -> Result<Place> {
    draft.tree.resolve(&place.path())
}

/// Inserts an element, and gives its place.
pub fn insert(list: &Place, index: usize, node: Node, draft: &mut Draft) -> Result<Place> {
    let list = afresh(list, draft)?;
    let index = index.min(list.len());
    draft.insert_node(&list, index, node)?;
    draft.tree.resolve(&join(&list.path(), &index.to_string()))
}

pub fn append(list: &Place, node: Node, draft: &mut Draft) -> Result<Place> {
    insert(list, usize::MAX, node, draft)
}

/// Appends to an array of the JSON text.
pub fn append_json(list: &Place, json: &str, draft: &mut Draft) -> Result<Place> {
    let value = Document::parse(json.as_bytes())?;
    let node = new_element(&afresh(list, draft)?, value.root())?;
    append(list, node, draft)
}

/// Gives a list these elements, as one edit where there would be hundreds.
pub fn replace_elements(list: &Place, elements: Vec<Node>, draft: &mut Draft) -> Result<()> {
    let list = afresh(list, draft)?;
    let (name, shape) = (list.node().name.clone(), list.opened()?.shape.clone());
    draft.replace(
        &list,
        Node::owned(name, shape, Value::Items(elements.into())),
    )
}

/// As `append_json`, for many.
pub fn extend_json(list: &Place, jsons: &[String], draft: &mut Draft) -> Result<()> {
    if jsons.is_empty() {
        return Ok(());
    }
    let list = afresh(list, draft)?;
    let mut elements: Vec<_> = list.iter().map(|element| element.node().clone()).collect();
    for json in jsons {
        elements.push(new_element(
            &list,
            Document::parse(json.as_bytes())?.root(),
        )?);
    }
    replace_elements(&list, elements, draft)
}

/// Removes elements of any lists, none of which lies within another. The last go first, so that
/// the others keep their paths.
pub fn remove_all(mut elements: Vec<Place>, draft: &mut Draft) -> Result<()> {
    elements.order_by_key(position_in_file);
    for element in elements.iter().rev() {
        draft.remove(&element.path())?;
    }
    Ok(())
}

fn position_in_file(mut place: &Place) -> Vec<usize> {
    let mut indexes = Vec::new();
    while let Some((parent, index)) = place.parent() {
        indexes.push(index);
        place = parent;
    }
    indexes.reverse();
    indexes
}

/// A new Unreal struct. An empty list has no element to copy, so its types are spelt out here, as
/// the JSON document spells them.
#[derive(Default)]
pub struct Properties(Vec<String>);

impl Properties {
    fn with(mut self, name: &str, type_name: &str, json: &str) -> Self {
        let entry = format!(r#"{{"name": "{name}", "type": "{type_name}", "value": {json}}}"#);
        self.0.push(entry);
        self
    }

    pub fn int(self, name: &str, value: i64) -> Self {
        self.with(name, "IntProperty", &value.to_string())
    }

    pub fn bool(self, name: &str, value: bool) -> Self {
        self.with(name, "BoolProperty", &value.to_string())
    }

    pub fn string(self, name: &str, value: &str) -> Self {
        self.with(name, "StrProperty", &quoted(value))
    }

    pub fn name(self, name: &str, value: &str) -> Self {
        self.with(name, "NameProperty", &quoted(value))
    }

    pub fn inner(self, name: &str, struct_name: &str, value: &Self) -> Self {
        let type_name = format!("StructProperty({struct_name})");
        self.with(name, &type_name, &value.to_json())
    }

    pub fn list(self, name: &str, struct_name: &str, elements: &[Self]) -> Self {
        let elements: Vec<_> = elements.iter().map(Self::to_json).collect();
        let type_name = format!("ArrayProperty(StructProperty({struct_name}))");
        self.with(name, &type_name, &format!("[{}]", elements.join(", ")))
    }

    fn to_json(&self) -> String {
        format!("[{}]", self.0.join(", "))
    }

    /// As an element for this list of structs.
    pub fn element_of(&self, list: &Place) -> Result<Node> {
        let siblings = list.children().ok_or_else(Value::wrong_kind)?;
        let shape = list.opened()?.shape.new_item(siblings)?.shape;
        let value = shape.import(Document::parse(self.to_json().as_bytes())?.root())?;
        Ok(Node::owned(Name::None, shape, value))
    }
}
