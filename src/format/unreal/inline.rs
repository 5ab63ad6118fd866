//! An object that is stored in line, where an ObjectProperty usually holds a path.
//!
//! It is 13 bytes that seem to identify it, the path of its class, a list and a closing word.

use std::rc::Rc;

use super::{
    header::{HEADER, header_of, import_part, is_part},
    object::{NO_GUID, Object},
    schema::Schema,
    string::Str,
};
use crate::{
    bytes::{Reader, Result, Span},
    codec::json::Json,
    tree::{
        Name, Node, Shape, ShapeRef, Value, Writer,
        shapes::{Blob, Field, Record},
    },
};

const IDENTITY_BYTES: usize = 13;

pub struct Inline {
    header: ShapeRef,
    object: Rc<Object>,
    content: ShapeRef,
}

impl Inline {
    pub fn shape(schema: &Rc<Schema>) -> ShapeRef {
        let fields = vec![
            Field::new("identity", Blob::Exactly(IDENTITY_BYTES).shape()),
            Field::new("className", Str::Terminated.shape()),
        ];
        let object = Rc::new(Object::inner("Object", schema));
        Rc::new(Self {
            header: Record::shape("Header", None, fields),
            content: object.clone(),
            object,
        })
    }
}

impl Shape for Inline {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        self.header.skip(reader)?;
        self.object.skip_list(reader)?;
        reader.take(NO_GUID.len()).map(drop)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        self.header.skip(&mut reader)?;
        let header = span.cut(span.range().start..reader.position());
        let mut nodes = vec![Node::stored(
            Name::Fixed(HEADER),
            self.header.clone(),
            header,
        )];
        let body = span.tail(reader.position());
        self.object.read_into(&body, &mut nodes)?;
        Ok(Value::Fields(nodes.into()))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.node(&header_of(value)?)?;
        self.object.write(value, out)
    }

    fn import(&self, json: Json) -> Result<Value> {
        let value = Value::import_entries(json, |entry| {
            if is_part(entry, HEADER) {
                import_part(entry, HEADER, &self.header)
            } else {
                self.object.import_entry(entry)
            }
        })?;
        header_of(&value)?;
        self.settle(value)
    }

    fn blank(&self) -> Result<Value> {
        let header = Node::owned(
            Name::Fixed(HEADER),
            self.header.clone(),
            self.header.blank()?,
        );
        Ok(Value::Fields(vec![header].into()))
    }
}
