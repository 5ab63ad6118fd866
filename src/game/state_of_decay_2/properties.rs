//! Finding, making and adding Unreal properties.
//!
//! The engine leaves out what is at its default, so there is often no element to copy, or no list
//! at all. New values are therefore spelt with their types, as the JSON document spells them.

use crate::{
    bytes::{Result, error},
    codec::json::{Document, quoted},
    game::{Cell, member_name},
    tree::{Draft, Exporter, Place, Plain, join},
};

/// A property's entry in the JSON document.
pub fn property(name: &str, type_name: &str, value: impl Into<Plain>) -> String {
    entry(name, type_name, &value.into().to_json())
}

fn entry(name: &str, type_name: &str, json: &str) -> String {
    let (name, type_name) = (quoted(name), quoted(type_name));
    format!(r#"{{"name": {name}, "type": {type_name}, "value": {json}}}"#)
}

pub fn int(name: &str, number: f64) -> String {
    property(name, "IntProperty", number)
}

pub fn name(name: &str, id: &str) -> String {
    property(name, "NameProperty", id)
}

pub fn structure(name: &str, type_name: &str, properties: &[String]) -> String {
    entry(
        name,
        &format!("StructProperty({type_name})"),
        &list(properties),
    )
}

/// A JSON array: the properties of a struct, or the elements of a list.
pub fn list(parts: &[String]) -> String {
    format!("[{}]", parts.join(", "))
}

/// A value with all its types, which `List::push` takes again.
pub fn document_of(place: &Place) -> Result<String> {
    let mut text = Vec::new();
    Exporter::run(&mut text, place.names(), true, |json| {
        json.node(place.node())
    })?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}

/// The same path in the draft as it is now.
pub fn current(draft: &Draft, place: &Place) -> Result<Place> {
    draft.tree.resolve(&place.path())
}

/// Sets a value that the save has. One that it lacks is of another version of the game.
pub fn set(draft: &mut Draft, parent: &Place, path: &str, value: impl Into<Plain>) -> Result<()> {
    Cell::at(parent, path).set_if_there(draft, &value.into())
}

/// Empties a list, if the save has it.
pub fn clear(draft: &mut Draft, parent: &Place, path: &str) -> Result<()> {
    match parent.at(path) {
        Some(list) => draft.set_json(&list.path(), "[]"),
        None => Ok(()),
    }
}

/// The places at a path in which `*` stands for every element of a list.
pub fn places(from: &Place, pattern: &str) -> Vec<Place> {
    let mut found = vec![from.clone()];
    for step in pattern.split('/') {
        found = match step {
            "*" => found.iter().flat_map(Place::iter).collect(),
            _ => found.iter().filter_map(|place| place.at(step)).collect(),
        };
    }
    found
}

pub fn root_of(place: &Place) -> Place {
    let mut root = place;
    while let Some((parent, _)) = root.parent() {
        root = parent;
    }
    root.clone()
}

/// The text at a path, or nothing.
pub fn text(place: &Place, path: &str) -> String {
    place.text(path).unwrap_or_default()
}

/// `Hero` where a property holds `ECharacterStanding::Hero`.
pub fn member(place: &Place, path: &str) -> String {
    member_name(&text(place, path)).into()
}

/// A number that is an index, unless it is negative, which stands for none.
pub fn index(place: &Place, path: &str) -> Option<usize> {
    usize::try_from(place.number(path)? as i64).ok()
}

/// A property that is an array or a map.
pub struct List {
    name: String,
    type_name: String,
    /// The document's word for what the elements are, where the type does not say.
    layout: Option<&'static str>,
}

impl List {
    pub fn of(name: &str, element: &str) -> Self {
        Self {
            name: name.into(),
            type_name: format!("ArrayProperty({element})"),
            layout: None,
        }
    }

    pub fn of_structs(name: &str, element: &str) -> Self {
        Self::of(name, &format!("StructProperty({element})"))
    }

    /// An array of an enum's members, which has the same type as one of bytes.
    pub fn of_members(name: &str) -> Self {
        Self {
            layout: Some("name"),
            ..Self::of(name, "ByteProperty")
        }
    }

    pub fn map(name: &str) -> Self {
        Self {
            name: name.into(),
            type_name: "MapProperty".into(),
            layout: None,
        }
    }

    /// The list's entry in the document, with these elements.
    pub fn with(&self, elements: &[String]) -> String {
        let mut json = list(elements);
        if let Some(layout) = self.layout {
            json = format!(r#"{json}, "layout": {}"#, quoted(layout));
        }
        entry(&self.name, &self.type_name, &json)
    }

    /// Gives the struct `owner` this list, in place of any that it has.
    pub fn replace(&self, draft: &mut Draft, owner: &Place, elements: &[String]) -> Result<()> {
        let entry = self.with(elements);
        let entry = Document::parse(entry.as_bytes())?;
        match current(draft, owner)?.at(&self.name) {
            Some(old) => draft.import(&old.path(), entry.root()),
            None => draft.insert(&join(&owner.path(), &self.name), Some(entry.root())),
        }
    }

    /// Adds an element at the end of `owner`'s list, and gives it.
    pub fn push(&self, draft: &mut Draft, owner: &Place, element: &str) -> Result<Place> {
        let count = self.len(draft, owner)?;
        self.insert(draft, owner, count, element)
    }

    pub fn insert(
        &self,
        draft: &mut Draft,
        owner: &Place,
        index: usize,
        element: &str,
    ) -> Result<Place> {
        let unreadable = || error!(Unsupported, "the list {} could not be read", self.name);
        let elements = [element.to_owned()];
        match current(draft, owner)?.at(&self.name) {
            Some(old) if old.children().is_none() => return Err(unreadable()),
            Some(old) if old.len() > 0 => {
                let json = list(&elements);
                let document = Document::parse(json.as_bytes())?;
                let parsed = old.opened()?.shape.import(document.root())?;
                let node = parsed.expect_children()?.get(0).ok_or_else(unreadable)?;
                draft.insert_node(&old, index, node)?;
            }
            // An empty list does not show what its elements are, so it is made anew.
            _ => self.replace(draft, owner, &elements)?,
        }
        let added = current(draft, owner)?.at(&format!("{}/{index}", self.name));
        added.ok_or_else(unreadable)
    }

    fn len(&self, draft: &Draft, owner: &Place) -> Result<usize> {
        Ok(match current(draft, owner)?.at(&self.name) {
            Some(list) => list.len(),
            None => 0,
        })
    }
}

/// Adds an empty struct to `owner` if the engine left it out, and gives it.
pub fn ensure_struct(draft: &mut Draft, owner: &Place, name: &str, own: &str) -> Result<Place> {
    let path = join(&owner.path(), name);
    if current(draft, owner)?.at(name).is_none() {
        let entry = structure(name, own, &[]);
        draft.insert(&path, Some(Document::parse(entry.as_bytes())?.root()))?;
    }
    draft.tree.resolve(&path)
}
