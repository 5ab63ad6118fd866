//! Property lists: tags and values up to the name `None`.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
};

use super::{
    dialect::Dialect,
    entry,
    property::Tagged,
    schema::{Owner, Schema},
    structs::Sized,
    tag::{END, Scanned},
};
use crate::{
    bytes::{Code, Put, Reader, Result, Span, bail, error, limits, u32_at},
    codec::json::Json,
    format::salvage::{REST, import_rest, rest_node},
    tree::{
        Children, Exporter, Hint, Name, Node, Shape, ShapeRef, Traits, Value, Writer,
        shapes::{Blob, labelled},
    },
};

const TRAILER: &str = "$trailer";
/// After its properties an object says that it has no GUID.
const NO_GUID: &[u8] = &[0; 4];

const SIMPLE_TYPES: &[&str] = &[
    "IntProperty",
    "FloatProperty",
    "BoolProperty",
    "StrProperty",
    "NameProperty",
    "TextProperty",
    "DoubleProperty",
    "Int64Property",
    "UInt32Property",
    "ObjectProperty",
    "ArrayProperty(IntProperty)",
    "ArrayProperty(NameProperty)",
];

/// The body of a struct.
pub struct List {
    label: String,
    schema: Rc<Schema>,
    /// The first tag of the list last read with this shape.
    first: RefCell<Weak<Tagged>>,
}

impl List {
    fn new(label: &str, schema: &Rc<Schema>) -> Self {
        Self {
            label: label.into(),
            schema: schema.clone(),
            first: Default::default(),
        }
    }

    pub fn shape(label: &str, schema: &Rc<Schema>) -> ShapeRef {
        Rc::new(Self::new(label, schema))
    }

    /// Steps over a list. On an error `reader` is left at the start of the property at fault.
    #[inline]
    fn walk(
        &self,
        reader: &mut Reader,
        mut found: impl FnMut(&Rc<Tagged>, usize, usize) -> Result<()>,
    ) -> Result<()> {
        let mut previous: Option<Rc<Tagged>> = None;
        while !reader.rest().starts_with(END) {
            let mut ahead = reader.clone();
            let link = previous
                .as_ref()
                .map_or(&self.first, |previous| &previous.successor);
            let expected = link
                .borrow()
                .upgrade()
                .filter(|expected| expected.head().starts(ahead.rest()));
            let tagged = match expected {
                Some(tagged) => tagged,
                None => {
                    let scanned = Scanned::read(&mut ahead.clone(), &self.schema.dialect)?;
                    let tagged = self
                        .schema
                        .tagged(&scanned.ok_or_else(Value::wrong_kind)?)?;
                    link.replace(Rc::downgrade(&tagged));
                    tagged
                }
            };
            let head = ahead.take(tagged.head().bytes.len())?;
            ahead.take(u32_at(head, tagged.head().size_at).unwrap_or_default() as usize)?;
            found(&tagged, reader.position(), ahead.position())?;
            *reader = ahead;
            previous = Some(tagged);
        }
        reader.take(END.len()).map(drop)
    }

    #[inline]
    fn read_into(&self, reader: &mut Reader, span: &Span, nodes: &mut Vec<Node>) -> Result<()> {
        self.walk(reader, |tagged, start, end| {
            limits::check_fields(nodes.len() + 1)?;
            nodes.push(Node::stored(
                Name::Text(tagged.stamp.name.clone()),
                tagged.clone(),
                span.cut(start..end),
            ));
            Ok(())
        })
    }
}

impl Shape for List {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn traits(&self) -> Traits {
        Traits {
            resizable: true,
            child_types: SIMPLE_TYPES,
            ..Traits::default()
        }
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        let mut count = 0;
        self.walk(reader, |_, _, _| {
            count += 1;
            limits::check_fields(count)
        })
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let (mut reader, mut nodes) =
            (span.reader(), Vec::with_capacity((span.len() / 40).min(12)));
        self.read_into(&mut reader, span, &mut nodes)?;
        reader.finish().map(|()| Value::Fields(nodes.into()))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.children(value.expect_children()?)?;
        out.put(END);
        Ok(())
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        document.entries(value.expect_children()?)
    }

    fn import(&self, json: Json) -> Result<Value> {
        Value::import_entries(json, |json| entry::import(json, None, &self.schema))
    }

    fn blank(&self) -> Result<Value> {
        Ok(Value::Fields(Vec::new().into()))
    }

    fn new_field(&self, _: &Children, name: &str, entry: Json) -> Result<Node> {
        entry::import(entry, Some(name), &self.schema)
    }
}

/// A property list with whatever follows it: the body of a save, or of a record within one.
pub struct Object {
    list: Rc<List>,
    content: ShapeRef,
    /// What is taken to follow the list when there is no `$trailer`.
    usual_trailer: &'static [u8],
    /// Set for the outermost object of a save, which keeps what it can of a damaged list.
    owner: Option<Rc<Owner>>,
}

impl Object {
    fn with(
        label: &str,
        schema: &Rc<Schema>,
        usual_trailer: &'static [u8],
        owner: Option<Rc<Owner>>,
    ) -> Self {
        let list = Rc::new(List::new(label, schema));
        Self {
            content: list.clone(),
            list,
            usual_trailer,
            owner,
        }
    }

    pub fn new(label: &str, dialect: Dialect) -> Self {
        let owner = Rc::new(Owner::new(dialect));
        Self::with(label, &owner.0.clone(), NO_GUID, Some(owner))
    }

    /// An outermost list with nothing after it, in the same dialect as this one.
    pub fn bare(&self, label: &str) -> Self {
        Self::with(label, &self.list.schema, &[], self.owner.clone())
    }

    /// A byte array that turns out to hold properties.
    pub fn in_byte_array(schema: &Rc<Schema>) -> ShapeRef {
        labelled(
            "Properties",
            Some(Hint::Bytes),
            Rc::new(Sized(Rc::new(Self::with(
                "Properties",
                schema,
                NO_GUID,
                None,
            )))),
        )
    }

    /// Whether a tag starts `bytes`, and whether a whole list does.
    pub fn probe(bytes: &[u8], dialect: &Dialect) -> (bool, bool) {
        let mut reader = Reader::new(bytes);
        let mut has_tag = false;
        loop {
            match Scanned::read(&mut reader, dialect) {
                Ok(None) => return (true, true),
                Ok(Some(tag)) if reader.take(tag.size).is_ok() => has_tag = true,
                other => return (has_tag || other.is_ok(), false),
            }
        }
    }

    pub fn read_into(&self, span: &Span, nodes: &mut Vec<Node>) -> Result<()> {
        let mut reader = span.reader();
        match self.list.read_into(&mut reader, span, nodes) {
            Err(cause) if self.owner.is_some() && cause.code() != Code::Limit => {
                nodes.push(rest_node(span.tail(reader.position()), cause))
            }
            Err(cause) => return Err(cause),
            Ok(()) if nodes.is_empty() && self.owner.is_none() => {
                bail!(Corrupt, "the bytes hold no property")
            }
            Ok(()) if reader.rest() == self.usual_trailer => {}
            Ok(()) => nodes.push(Node::stored(
                Name::Fixed(TRAILER),
                Blob::Rest.shape(),
                span.tail(reader.position()),
            )),
        }
        Ok(())
    }

    pub fn import_entry(&self, json: Json) -> Result<Node> {
        if json.get("type").is_some() {
            return entry::import(json, None, &self.list.schema);
        }
        json.allow_keys(&["name", "type", "value"])?;
        match &*json.require("name")?.string()? {
            TRAILER => Ok(Node::owned(
                Name::Fixed(TRAILER),
                Blob::Rest.shape(),
                Blob::Rest.import(json.require("value")?)?,
            )),
            REST => import_rest(json),
            _ => Err(error!(InvalidValue, "the key \"type\" is missing")),
        }
    }
}

impl Shape for Object {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut nodes = Vec::new();
        self.read_into(span, &mut nodes)
            .map(|()| Value::Fields(nodes.into()))
    }

    /// A header among the children is its owner's to write.
    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let (mut rest, mut trailer) = (None, None);
        out.nested(|out| {
            value.expect_children()?.try_each(|node| {
                match node.name {
                    Name::Fixed(REST) => rest = Some(node.clone()),
                    Name::Fixed(TRAILER) => trailer = Some(node.clone()),
                    Name::Fixed(_) => {}
                    _ => out.node(node)?,
                }
                Ok(())
            })
        })?;
        if let Some(rest) = rest {
            return out.node(&rest);
        }
        out.put(END);
        if trailer.is_none() {
            out.put(self.usual_trailer);
        }
        trailer.map_or(Ok(()), |trailer| out.node(&trailer))
    }

    fn import(&self, json: Json) -> Result<Value> {
        Value::import_entries(json, |json| self.import_entry(json))
    }
}
