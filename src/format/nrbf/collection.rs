//! .NET's lists, dictionaries, sets and enums, each shown as just what it holds.
//!
//! | Class | Holds it in | Beside that |
//! |---|---|---|
//! | `List`, `ArrayList` | The first `_size` of `_items` | Spare places, and a version |
//! | `Dictionary` | `KeyValuePairs` | A comparer, and a size that is only where the table starts |
//! | `HashSet` | `Elements` | The same |
//! | An enum | `value__` | |
//!
//! A dictionary or a set that never held anything has no array. The stream and the JSON document
//! have the whole object.

use std::rc::Rc;

use super::object::Object;
use crate::{
    bytes::{Result, error},
    codec::json::{Json, Kind},
    format::PendingEdit,
    tree::{
        ChangeKind, Exporter, Hint, Name, Node, Opened, Place, Shape, ShapeRef, Traits, Value,
        Writer,
    },
};

/// How each class's name starts, the member with its elements, and what those are.
const COLLECTIONS: [(&str, &str, Option<Hint>); 4] = [
    ("System.Collections.Generic.List`1[", "_items", None),
    ("System.Collections.ArrayList", "_items", None),
    (
        "System.Collections.Generic.Dictionary`2[",
        "KeyValuePairs",
        Some(Hint::Map),
    ),
    (
        "System.Collections.Generic.HashSet`1[",
        "Elements",
        Some(Hint::Set),
    ),
];
const SIZE: &str = "_size";
const ENUM_VALUE: &str = "value__";

struct Folded {
    /// The object as it was read.
    object: Opened,
    /// The member that is shown in its place.
    shown: Option<Node>,
    /// The places of a list past its size.
    spare: Vec<Node>,
    hint: Option<Hint>,
}

/// A collection or an enum as what it holds, and any other node as it is.
pub fn fold(node: Node) -> Result<Node> {
    let object = node.open()?;
    let (Some(shape), Value::Fields(members)) = (object.shape.downcast::<Object>(), &object.value)
    else {
        return Ok(node);
    };
    let is_its = |(start, ..): &&(&str, _, _)| shape.ty().name.starts_with(start);
    let (shown, hint) = match COLLECTIONS.iter().find(is_its) {
        Some(&(_, member, hint)) => (members.named(member), hint),
        None if members.len() == 1 => (members.named(ENUM_VALUE), None),
        None => return Ok(node),
    };
    let size = members
        .named(SIZE)
        .and_then(|size| size.open().ok()?.value.integer());
    let held = shown.as_ref().map(Node::open).transpose()?;
    let (value, spare) = match (held.map(|held| held.value), size) {
        (None, _) if hint.is_some() => (Value::Items(Vec::new().into()), Vec::new()),
        (Some(number), None) if number.integer().is_some() => (number, Vec::new()),
        (Some(Value::Items(all)), _) if size.is_none_or(|size| size == all.len() as i64) => {
            (Value::Items(all), Vec::new())
        }
        (Some(Value::Items(all)), Some(size)) if (0..all.len() as i64).contains(&size) => {
            let mut used: Vec<_> = all.iter().collect();
            let spare = used.split_off(size as usize);
            (Value::Items(used.into()), spare)
        }
        _ => return Ok(node),
    };
    let folded = Folded {
        object,
        shown,
        spare,
        hint,
    };
    Ok(Node::owned(node.name, Rc::new(folded), value))
}

/// A node as the stream has it.
pub fn unfold(node: &Node) -> Result<Opened> {
    let opened = node.open()?;
    let Some(folded) = opened.shape.downcast::<Folded>() else {
        return Ok(opened);
    };
    Ok(Opened {
        shape: folded.object.shape.clone(),
        value: folded.whole(&opened.value)?,
    })
}

/// Refuses to change the length of an array in any other collection, such as a `Hashtable` or a
/// `Stack`. Counts and other arrays depend on it.
pub fn check_lengths(edit: &PendingEdit) -> Result<()> {
    for change in &edit.draft.changes()[edit.first_change..] {
        let tree = match change.kind {
            ChangeKind::Added => &edit.draft.tree,
            ChangeKind::Removed => edit.before,
            _ => continue,
        };
        let Ok((array, _)) = tree.resolve_parent(&change.path) else {
            continue;
        };
        if let Some(class) = collection_around(&array) {
            let cause = "keeps counts of its own, so nothing can be added to it or removed";
            return Err(error!(Unsupported, "a {class} {cause}").below(&change.path));
        }
    }
    Ok(())
}

/// The class that has this array as a member, if it is a collection that is not folded.
fn collection_around(array: &Place) -> Option<String> {
    array.opened().ok()?.shape.downcast::<Object>()?;
    let shape = &array.parent()?.0.opened().ok()?.shape;
    // The root's shape is its stream's, around the object's.
    let object = shape
        .downcast::<Object>()
        .or_else(|| shape.content()?.downcast())?;
    let class = object.ty().name.strip_prefix("System.Collections.")?;
    let class = class.split('`').next()?;
    let is_pair = ["KeyValuePair", "DictionaryEntry"]
        .iter()
        .any(|pair| class.contains(pair));
    (!is_pair && !array.is_element()).then(|| shape.label())
}

impl Folded {
    /// The object's members, with `value` as what it holds.
    fn whole(&self, value: &Value) -> Result<Value> {
        let mut members: Vec<_> = self.object.value.expect_children()?.iter().collect();
        let shown = self.shown.as_ref().map(|shown| &shown.name);
        for member in &mut members {
            let new = match (value, Some(&member.name) == shown) {
                (Value::Items(used), true) if !self.spare.is_empty() => {
                    let all: Vec<_> = used.iter().chain(self.spare.clone()).collect();
                    Value::Items(all.into())
                }
                (_, true) => value.clone(),
                (Value::Items(used), _) if member.name.as_str() == Some(SIZE) => {
                    Value::Int(used.len() as i64)
                }
                _ => continue,
            };
            *member = member.with_value(new)?;
        }
        Ok(Value::Fields(members.into()))
    }
}

impl Shape for Folded {
    fn content(&self) -> Option<&ShapeRef> {
        self.shown.as_ref().map(|shown| &shown.shape)
    }

    fn label(&self) -> String {
        self.object.shape.label()
    }

    fn traits(&self) -> Traits {
        let own = self
            .content()
            .map(|shown| shown.traits())
            .unwrap_or_default();
        let hint = self.hint.or(own.hint);
        Traits { hint, ..own }
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        self.content()
            .map_or(Ok(()), |shown| shown.write(value, out))
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        self.object.shape.describe(name, document);
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        self.object.shape.export(&self.whole(value)?, document)
    }

    /// Takes the document's form, which is the whole object, or an enum's number or a list's bytes.
    fn import(&self, json: Json) -> Result<Value> {
        if let Some(shown) = self.content().filter(|_| json.kind() != Kind::Array) {
            return shown.import(json);
        }
        let shape = self.object.shape.clone();
        let whole = shape.import(json)?;
        let folded = fold(Node::owned(Name::None, shape, whole))?.open()?;
        folded
            .shape
            .downcast::<Self>()
            .ok_or_else(Value::wrong_kind)?;
        Ok(folded.value)
    }
}
