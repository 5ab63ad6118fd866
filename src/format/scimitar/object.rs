//! Objects: a class, size-prefixed properties, and a second list of dynamic ones.

use std::rc::Rc;

use super::property::Property;
use crate::{
    bytes::{Put, Reader, Result, Span, bail, error, limits},
    codec::{
        crc32,
        json::{Json, Kind},
    },
    tree::{
        Children, Exporter, Name, Names, Node, Shape, ShapeRef, Traits, Value, Writer,
        shapes::{Scalar, Symbol, labelled},
    },
};

/// The bytes before the class are zero in every real object.
pub const CLASS_AT: usize = 10;
const CLASS_BYTES: usize = 4;
/// After the class and the size of the rest.
const BODY_AT: usize = CLASS_AT + CLASS_BYTES + 4;
const REFERENCE_BYTES: usize = 4;
const CLASS: &str = "$class";
const DYNAMIC: &str = "$dynamic";
const SIMPLE_TYPES: &[&str] = &["u32", "i32", "bool", "f32", "u8", "u16", "u64", "string"];

pub struct Object;

fn class_shape() -> ShapeRef {
    labelled("class", None, Rc::new(Symbol(crc32)))
}

/// The value of an object of this class that has no properties yet.
pub fn blank_object(class: &str) -> Value {
    let hash = Value::Symbol(Names::hash_with(crc32, class));
    Value::Fields(vec![Node::owned(Name::Fixed(CLASS), class_shape(), hash)].into())
}

/// Takes a size and what it counts.
fn sized_span(reader: &mut Reader, span: &Span) -> Result<Span> {
    let size = reader.sized()?.len();
    Ok(span.cut(reader.position() - size..reader.position()))
}

fn read_properties(list: &Span, is_dynamic: bool, nodes: &mut Vec<Node>) -> Result<()> {
    let mut reader = list.reader();
    while !reader.rest().is_empty() {
        limits::check_fields(nodes.len() + 1)?;
        nodes.push(Property::node(&mut reader, list, is_dynamic)?);
    }
    Ok(())
}

/// Writes the children that the save names, and leaves out the parts that the format adds.
pub fn write_hashed(children: &Children, out: &mut Writer) -> Result<()> {
    children.try_each(|node| match node.name {
        Name::Hash(_) => out.node(node),
        _ => Ok(()),
    })
}

impl Shape for Object {
    fn label(&self) -> String {
        "object".into()
    }

    fn traits(&self) -> Traits {
        Traits {
            resizable: true,
            child_types: SIMPLE_TYPES,
            ..Traits::default()
        }
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        reader.expect(&[0; CLASS_AT], "the start of an object")?;
        reader.take(CLASS_BYTES)?;
        let mut body = Reader::new(reader.sized()?);
        for is_dynamic in [false, true] {
            let mut list = Reader::new(body.sized()?);
            for count in 1.. {
                if list.rest().is_empty() {
                    break;
                }
                limits::check_fields(count + 1)?;
                Property::skip(&mut list, is_dynamic)?;
            }
        }
        body.finish()
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        self.skip(&mut reader)?;
        reader.finish()?;
        let body = span.part(BODY_AT..span.len());
        let mut reader = body.reader();
        let (properties, dynamic) = (
            sized_span(&mut reader, span)?,
            sized_span(&mut reader, span)?,
        );
        let mut nodes = vec![Node::stored(
            Name::Fixed(CLASS),
            class_shape(),
            span.part(CLASS_AT..CLASS_AT + CLASS_BYTES),
        )];
        read_properties(&properties, false, &mut nodes)?;
        if !dynamic.is_empty() {
            nodes.push(Node::stored(
                Name::Fixed(DYNAMIC),
                Rc::new(Dynamic),
                dynamic,
            ));
        }
        Ok(Value::Fields(nodes.into()))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let children = value.expect_children()?;
        out.put(&[0; CLASS_AT]);
        out.node(&children.named(CLASS).ok_or_else(Value::wrong_kind)?)?;
        let body = |out: &mut Writer| {
            out.sized(|out| write_hashed(children, out))?;
            out.sized(|out| match children.named(DYNAMIC) {
                Some(dynamic) => out.node(&dynamic),
                None => Ok(()),
            })
        };
        out.nested(|out| out.sized(body))
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        document.entries(value.expect_children()?)
    }

    fn import(&self, json: Json) -> Result<Value> {
        let value = Value::import_entries(json, |entry| {
            let (name, shape): (_, ShapeRef) = match &*entry.require("name")?.string()? {
                CLASS => (CLASS, class_shape()),
                DYNAMIC => (DYNAMIC, Rc::new(Dynamic)),
                _ => return Property::import(entry, None, false),
            };
            entry.allow_keys(&["name", "value"])?;
            Ok(Node::owned(
                Name::Fixed(name),
                shape.clone(),
                shape.import(entry.require("value")?)?,
            ))
        })?;
        value
            .expect_children()?
            .named(CLASS)
            .ok_or_else(|| error!(InvalidValue, "the entry \"{CLASS}\" is missing"))?;
        Ok(value)
    }

    fn new_field(&self, _: &Children, name: &str, entry: Json) -> Result<Node> {
        Property::import(entry, Some(name), false)
    }
}

struct Dynamic;

impl Shape for Dynamic {
    fn label(&self) -> String {
        "dynamic properties".into()
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut nodes = Vec::new();
        read_properties(span, true, &mut nodes)?;
        Ok(Value::Fields(nodes.into()))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.children(value.expect_children()?)
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        Object.export(value, document)
    }

    fn import(&self, json: Json) -> Result<Value> {
        Value::import_entries(json, |entry| Property::import(entry, None, true))
    }
}

/// An object, a numbered reference to one, or null.
pub struct Pointer(pub ShapeRef);

const INLINE: u8 = 0;
const REFERENCE: u8 = 2;
const NULL: u8 = 3;

impl Shape for Pointer {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.0)
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        match reader.u8()? {
            INLINE => Object.skip(reader),
            REFERENCE => reader.take(REFERENCE_BYTES).map(drop),
            NULL => Ok(()),
            kind => bail!(Unsupported, "pointer kind {kind} is not a known one"),
        }
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        self.skip(&mut reader)?;
        reader.finish()?;
        let target = span.part(1..span.len());
        match span[0] {
            INLINE => Object.read(&target),
            REFERENCE => Scalar::U32.read(&target),
            _ => Ok(Value::Null),
        }
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        match value {
            Value::Null => {
                out.put(&[NULL]);
                Ok(())
            }
            Value::Int(_) => {
                out.put(&[REFERENCE]);
                Scalar::U32.write(value, out)
            }
            _ => {
                out.put(&[INLINE]);
                Object.write(value, out)
            }
        }
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        if value.children().is_some() {
            Object.export(value, document)
        } else {
            document.value(value)
        }
    }

    fn import(&self, json: Json) -> Result<Value> {
        match json.kind() {
            Kind::Null => Ok(Value::Null),
            Kind::Number => Scalar::U32.import(json),
            _ => Object.import(json),
        }
    }

    fn blank(&self) -> Result<Value> {
        Ok(Value::Null)
    }
}
