//! Turning a [`New`] into nodes.
//!
//! The format supplies a blank node of the right type, and `assign` fills it by the kind of value
//! that it holds. That is the same for every format, and for changing a node that exists.

use std::iter::successors;

use super::new::{Field, Fields, New, Type};
use crate::{
    bytes::{Error, Result, bail, error},
    format::{json, scimitar, unreal},
    tree::{
        Children, Hint, Name, Names, Node, Opened, Place, Plain, ShapeRef, Text, Value, Writer,
        shapes::Array,
    },
};

/// Beyond this a double skips integers.
const EXACT_INTEGERS: f64 = (1u64 << 53) as f64;

/// `node` with `new` as its value.
pub fn assign(node: &Node, new: &New, names: &Names) -> Result<Node> {
    let Opened { shape, value: old } = node.open()?;
    if shape.traits().computed {
        bail!(
            ReadOnly,
            "this value is worked out when the save is written"
        );
    }
    let value = match (new, &old) {
        (New::Fields(fields), Value::Fields(old)) => with_fields(&shape, old, fields, names)?,
        (New::Elements(new), Value::Items(old)) => with_elements(&shape, old, new, names)?,
        (New::Copy(source), _) => match (source.open()?.value, &old) {
            // Properties bring their own types, so they go into any struct as they are.
            (copy @ Value::Fields(_), Value::Fields(_)) if shape.traits().resizable => copy,
            (copy, _) => return assign(node, &one_level(copy, names)?, names),
        },
        _ => {
            let value = leaf(&shape, &old, new, names)?;
            // What cannot be written is refused now, and not when the save is.
            Writer::collect(|out| shape.write(&value, out))?;
            value
        }
    };
    let value = shape.settle(value)?;
    Ok(Node::owned(node.name.clone(), shape, value))
}

/// A value of the save, with its children as copies.
fn one_level(value: Value, names: &Names) -> Result<New> {
    Ok(match value {
        Value::Fields(children) => {
            let mut fields = Fields::new();
            for child in children.iter() {
                fields = fields.with(&names.spell(&child.name), New::Copy(child.clone()));
            }
            fields.into()
        }
        Value::Items(children) => New::Elements(children.iter().map(New::Copy).collect()),
        Value::Float(float) => f64::from(float).into(),
        _ => names.plain(&value).ok_or_else(Value::wrong_kind)?.into(),
    })
}

fn with_fields(shape: &ShapeRef, old: &Children, new: &Fields, names: &Names) -> Result<Value> {
    let mut children = old.clone();
    for field in &new.fields {
        let index = names.find(&children, &field.name);
        let (range, node) = match index.zip(index.and_then(|index| children.get(index))) {
            Some((index, old)) => {
                let node = assign(&old, &field.value, names);
                (index..index + 1, node.map_err(inside(field))?)
            }
            None => {
                let index = end_of_fields(&children);
                (index..index, new_field(shape, &children, field, names)?)
            }
        };
        // Settled at once, because this field may decide which others exist.
        let settled = shape.settle(Value::Fields(children.splice(range, Some(node))))?;
        children = settled.expect_children()?.clone();
    }
    Ok(Value::Fields(children))
}

fn inside(field: &Field) -> impl Fn(Error) -> Error {
    |error| error.inside(&field.name)
}

/// Where a new field goes: before any parts with which the format closes a struct.
pub fn end_of_fields(siblings: &Children) -> usize {
    let mut names = siblings.names().enumerate().skip(1);
    let closing = names.find(|(_, name)| matches!(name, Name::Fixed(_)));
    closing.map_or(siblings.len(), |(index, _)| index)
}

fn with_elements(shape: &ShapeRef, old: &Children, new: &[New], names: &Names) -> Result<Value> {
    if !shape.traits().resizable && new.len() != old.len() {
        bail!(InvalidValue, "this array always has {} elements", old.len());
    }
    let mut nodes = Vec::with_capacity(new.len());
    for (index, element) in new.iter().enumerate() {
        nodes.push(match old.get(index) {
            Some(old) if !shape.traits().resizable => assign(&old, element, names)?,
            _ => new_element(shape, old, element, names)?,
        });
    }
    Ok(Value::Items(nodes.into()))
}

/// A field for the struct `owner`.
pub fn new_field_of(owner: &Place, field: &Field) -> Result<Node> {
    let Opened { shape, value } = owner.opened()?;
    let node = new_field(shape, value.expect_children()?, field, owner.names());
    node.map_err(|error| error.below(&owner.path()))
}

/// A field to join `siblings` in a struct of the shape `owner`.
fn new_field(owner: &ShapeRef, siblings: &Children, field: &Field, names: &Names) -> Result<Node> {
    let name = &field.name;
    let blank = match &field.type_name {
        Type::Unreal(type_name, layout) => unreal::blank_property(owner, name, type_name, *layout),
        Type::Scimitar(type_name, class) => Some(scimitar::blank_property(name, type_name, class)),
        Type::None => None,
    };
    let blank = blank
        .or_else(|| blank_json(owner, siblings, Some(name), &field.value).map(Ok))
        .unwrap_or_else(|| Err(error!(NotFound, "nothing has this name")));
    let node = blank.and_then(|blank| assign(&blank, &field.value, names));
    node.map_err(inside(field))
}

/// An element to join `siblings` in a list of the shape `list`.
pub fn new_element(list: &ShapeRef, siblings: &Children, new: &New, names: &Names) -> Result<Node> {
    let blank = match (new, blank_json(list, siblings, None, new)) {
        // A JSON value brings its own type and white space.
        (New::Copy(element), Some(_)) if element.name == Name::None => return Ok(element.clone()),
        (_, Some(blank)) => blank,
        (
            New::Fields(Fields {
                class: Some(class), ..
            }),
            _,
        ) => blank_object(list, class)?,
        // A Scimitar object has no blank value, and a copy replaces the class too.
        (New::Copy(_), _) => match list.new_item(siblings) {
            Ok(blank) if !matches!(blank.open()?.value, Value::Null) => blank,
            refusal => siblings.get(0).map_or(refusal, Ok)?,
        },
        _ => list.new_item(siblings)?,
    };
    assign(&blank, new, names)
}

fn blank_object(list: &ShapeRef, class: &str) -> Result<Node> {
    let mut layers = successors(Some(list), |shape| shape.content());
    let array = layers.find_map(|shape| shape.downcast::<Array>());
    let shape = array.ok_or_else(Value::wrong_kind)?.element.clone();
    Ok(Node::owned(
        Name::None,
        shape,
        scimitar::blank_object(class),
    ))
}

/// A node of the kind of `new`, if `parent` is JSON.
fn blank_json(
    parent: &ShapeRef,
    siblings: &Children,
    name: Option<&str>,
    new: &New,
) -> Option<Node> {
    let (sample, count) = match new {
        New::Plain(Plain::Bool(_)) => (Value::Bool(0), 0),
        New::Plain(Plain::Number(number)) if number.fract() != 0.0 => (Value::Double(0.0), 0),
        New::Plain(Plain::Number(_)) | New::Whole(_) => (Value::Int(0), 0),
        New::Plain(Plain::Text(_)) => (Value::Text(Text::new("")), 0),
        New::Fields(new) => (Value::Fields(Vec::new().into()), new.fields.len()),
        New::Elements(new) => (Value::Items(Vec::new().into()), new.len()),
        New::Plain(Plain::Null) | New::Copy(_) => (Value::Null, 0),
    };
    json::blank_child(parent, siblings, name, sample, count > 0)
}

/// A childless value of the same kind as `old`.
fn leaf(shape: &ShapeRef, old: &Value, new: &New, names: &Names) -> Result<Value> {
    let (plain, exact) = match new {
        New::Plain(plain) => (plain.clone(), None),
        New::Whole(whole) => (Plain::Number(*whole as f64), Some(*whole)),
        _ => return Err(Value::wrong_kind()),
    };
    let mismatch = |wanted: &str| {
        let found = plain.to_json();
        error!(InvalidValue, "expected {wanted}, found {found}")
    };
    let whole = || {
        let (least, greatest) = shape.traits().range.unwrap_or((0, u32::MAX.into()));
        let fits = |whole: &i128| (least.into()..=greatest.into()).contains(whole);
        let whole = exact.or_else(|| whole_of(&plain)).filter(fits);
        whole.ok_or_else(|| mismatch(&format!("a whole number from {least} to {greatest}")))
    };
    Ok(match (old, &plain) {
        (Value::Null, Plain::Null) => Value::Null,
        (Value::Bool(_), Plain::Bool(truth)) => Value::Bool((*truth).into()),
        (Value::Int(_), _) => Value::Int(whole()? as i64),
        (Value::Long(_), _) => Value::Long(whole()? as i64),
        (Value::UnsignedLong(_), _) => Value::UnsignedLong(whole()? as u64),
        (Value::Float(_), &Plain::Number(number)) if (number as f32).is_finite() => {
            Value::Float(number as f32)
        }
        (Value::Double(_), &Plain::Number(number)) if number.is_finite() => Value::Double(number),
        (Value::Text(old), Plain::Text(text)) => Value::Text(qualified(shape, old, text)),
        (Value::Symbol(_), Plain::Text(name)) => {
            Value::Symbol(names.hash_of(name).ok_or_else(Value::wrong_kind)?)
        }
        (Value::Bool(_), _) => return Err(mismatch("true or false")),
        (Value::Float(_) | Value::Double(_), _) => return Err(mismatch("a finite number")),
        (Value::Text(_) | Value::Symbol(_), _) => return Err(mismatch("text")),
        _ => return Err(Value::wrong_kind()),
    })
}

/// An integer of 64 bits is read as text, so it may come back as text.
fn whole_of(plain: &Plain) -> Option<i128> {
    match plain {
        Plain::Number(number) if number.fract() == 0.0 && number.abs() < EXACT_INTEGERS => {
            Some(*number as i128)
        }
        Plain::Text(digits) => digits.parse().ok(),
        _ => None,
    }
}

/// Lets `Hero` stand for `EStanding::Hero` where the old value shows the prefix.
fn qualified(shape: &ShapeRef, old: &Text, text: &str) -> Text {
    let is_bare_member = shape.traits().hint == Some(Hint::Enum) && !text.contains("::");
    match old.as_str().split_once("::") {
        Some((prefix, _)) if is_bare_member => Text::new(format!("{prefix}::{text}")),
        _ => Text::new(text),
    }
}
