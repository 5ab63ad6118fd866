//! Blank Unreal properties, made from a name and a type, for a game's editing kit to fill.

use std::{iter::successors, rc::Rc};

use super::{
    entry::{fault_of, is_usually_native, split_index, take_element},
    list::List,
    property::{Property, Stamp},
    schema::Schema,
    tag::Tag,
    type_name::TypeName,
};
use crate::{
    bytes::{Result, bail},
    tree::{Name, Node, Shape, ShapeRef},
};

/// A property with its type's blank value, if `owner` is the shape of a property list.
///
/// `layout` names the way to store it, where the type allows several and the usual one is wrong.
pub fn blank_property(
    owner: &ShapeRef,
    name: &str,
    type_name: &str,
    layout: Option<&str>,
) -> Option<Result<Node>> {
    let mut layers = successors(Some(owner), |shape| shape.content());
    let schema = layers.find_map(|shape| shape.downcast::<List>())?.schema();
    let node = shape_of(name, type_name, layout, schema).and_then(|property| {
        let (name, value) = (Name::Text(property.stamp.name.clone()), property.blank()?);
        Ok(Node::owned(name, property, value))
    });
    Some(node)
}

fn shape_of(
    name: &str,
    type_name: &str,
    layout: Option<&str>,
    schema: &Rc<Schema>,
) -> Result<Rc<Property>> {
    let dialect = &schema.dialect;
    let (name, index) = split_index(name).unwrap_or((name, 0));
    let mut tag = Tag::new(name.to_owned(), TypeName::parse(type_name)?);
    tag.index = index;
    tag.native = is_usually_native(&tag.ty, dialect);
    if let Some(fault) = fault_of(&tag) {
        bail!(InvalidValue, "{fault}");
    }
    let stamp = |tag: Tag| Stamp::new(tag.encode(dialect)?, schema);
    let element = take_element(&mut tag, dialect).map(stamp).transpose()?;
    let candidates = Property::candidates(&stamp(tag)?, element.as_ref(), schema);
    let found = candidates.iter().find(|property| match layout {
        Some(id) => property.layout.id == id,
        None => property.layout.is_usual,
    });
    let Some(found) = found else {
        bail!(InvalidValue, "the type {type_name} is not a known one");
    };
    if layout.is_none() {
        return Ok(found.clone());
    }
    // The tag may not say what the container holds, but the caller has.
    let mut layout = found.layout.clone();
    layout.is_unnamed = false;
    let element = found.element.as_ref();
    Ok(Rc::new(Property::new(&found.stamp, element, layout)))
}
