//! Property lists: each property's tag and value, end to end, closed by the string `None`. There is
//! no count and no total size.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
};

use super::{
    entry,
    linked_integer::{self, Roles},
    property::Tagged,
    schema::Schema,
    tag::{END, Scanned},
};
use crate::{
    bytes::{Put, Reader, Result, Span, limits, u32_at},
    codec::json::Json,
    tree::{Children, Exporter, Name, Node, Shape, ShapeRef, Traits, Value, Writer},
};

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
/// For the first allocation: the size of a small property, and the length of a usual list.
const SMALL_PROPERTY: usize = 40;
const USUAL_COUNT: usize = 12;

/// The body of a struct.
pub struct List {
    label: String,
    schema: Rc<Schema>,
    /// The first tag of the list last read with this shape.
    first: RefCell<Weak<Tagged>>,
}

impl List {
    pub fn new(label: &str, schema: &Rc<Schema>) -> Self {
        Self {
            label: label.into(),
            schema: schema.clone(),
            first: RefCell::default(),
        }
    }

    pub fn shape(label: &str, schema: &Rc<Schema>) -> ShapeRef {
        Rc::new(Self::new(label, schema))
    }

    pub fn schema(&self) -> &Rc<Schema> {
        &self.schema
    }

    /// The tag at `reader`, which is nearly always the one that followed `previous` last time.
    #[inline]
    fn next_tag(&self, previous: Option<&Rc<Tagged>>, reader: &Reader) -> Result<Rc<Tagged>> {
        let link = match previous {
            Some(previous) => &previous.successor,
            None => &self.first,
        };
        if let Some(expected) = link.borrow().upgrade()
            && expected.head().starts(reader.rest())
        {
            return Ok(expected);
        }
        let scanned = Scanned::read(&mut reader.clone(), &self.schema.dialect)?;
        let tagged = self
            .schema
            .tagged(&scanned.ok_or_else(Value::wrong_kind)?)?;
        link.replace(Rc::downgrade(&tagged));
        Ok(tagged)
    }

    /// Steps over a list. On an error `reader` is left at the start of the property at fault.
    #[inline]
    fn walk(
        &self,
        reader: &mut Reader,
        mut found: impl FnMut(&Rc<Tagged>, usize, usize) -> Result<()>,
    ) -> Result<()> {
        let mut previous = None;
        while !is_at_end(reader) {
            let tagged = self.next_tag(previous.as_ref(), reader)?;
            let mut ahead = reader.clone();
            let head = ahead.take(tagged.head().bytes.len())?;
            ahead.take(u32_at(head, tagged.head().size_at).unwrap_or_default() as usize)?;
            found(&tagged, reader.position(), ahead.position())?;
            *reader = ahead;
            previous = Some(tagged);
        }
        reader.take(END.len()).map(drop)
    }

    #[inline]
    pub fn read_into(&self, reader: &mut Reader, span: &Span, nodes: &mut Vec<Node>) -> Result<()> {
        let mut roles = Roles::default();
        let outcome = self.walk(reader, |tagged, start, end| {
            limits::check_fields(nodes.len() + 1)?;
            roles.add(tagged.roles);
            let name = Name::Text(tagged.stamp.name.clone());
            nodes.push(Node::stored(name, tagged.clone(), span.cut(start..end)));
            Ok(())
        });
        if roles.has_both() {
            linked_integer::mark(nodes, &self.schema);
        }
        outcome
    }
}

/// The length rules nearly every name out, which spares a comparison.
#[inline]
fn is_at_end(reader: &Reader) -> bool {
    let rest = reader.rest();
    rest.first() == END.first() && rest.starts_with(END)
}

impl Shape for List {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn traits(&self) -> Traits {
        Traits {
            omits_defaults: true,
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
        let mut reader = span.reader();
        let mut nodes = Vec::with_capacity((span.len() / SMALL_PROPERTY).min(USUAL_COUNT));
        self.read_into(&mut reader, span, &mut nodes)?;
        reader.finish()?;
        Ok(Value::Fields(nodes.into()))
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
        let import = |json: Json| entry::import(json, None, &self.schema);
        self.settle(Value::import_entries(json, import)?)
    }

    fn blank(&self) -> Result<Value> {
        Ok(Value::Fields(Vec::new().into()))
    }

    fn new_field(&self, _: &Children, name: &str, entry: Json) -> Result<Node> {
        entry::import(entry, Some(name), &self.schema)
    }

    fn settle(&self, value: Value) -> Result<Value> {
        if !self.schema.shared.has_linked_integers.get() {
            return Ok(value);
        }
        linked_integer::update(value.expect_children()?).map(Value::Fields)
    }
}
