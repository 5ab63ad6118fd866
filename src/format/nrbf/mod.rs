//! The streams of .NET's BinaryFormatter (MS-NRBF). They are read as data: no type that a stream
//! names is ever looked up.
//!
//! A stream is a header, then records, each led by a type byte, then an end mark. Nothing holds an
//! offset or a size in bytes. Objects, arrays and strings have ids. Strings and structs lie in
//! line; any other object is first named by a reference, and follows later at the top level.
//!
//! The tree shows each object once, where it is first named. A further reference to it is a leaf
//! such as `#12`. A shared string, or a shared object with nothing in it, is shown in each place,
//! and gets a record of its own once it is edited.
//!
//! | Module | Job |
//! |---|---|
//! | `types` | The heads of class and array records, and libraries |
//! | `read`, `write` | From records to the tree, and back |
//! | `leaf`, `object` | The shapes of values, and their entries in the JSON document |
//! | `collection` | Lists, dictionaries, sets and enums, shown without their bookkeeping |

mod collection;
mod leaf;
mod object;
mod read;
mod types;
mod write;

use std::rc::Rc;

use self::{types::Types, write::Ids};
use super::{
    Base64, PendingEdit,
    serialiser::{Document, Serialiser},
};
use crate::{
    bytes::{Reader, Result, Span, limits},
    codec::json::Json,
    tree::{Exporter, Name, Node, Shape, ShapeRef, Value, Writer},
};

pub static SERIALISER: Serialiser = Serialiser {
    id: "nrbf",
    read: |bytes| bytes.starts_with(HEADER).then(|| read(bytes)),
    import,
};

/// The root's id, which is 1, no headers, and version 1.0.
pub(super) const HEADER: &[u8] = &[0, 1, 0, 0, 0, 255, 255, 255, 255, 1, 0, 0, 0, 0, 0, 0, 0];
const ROOT_ID: i32 = 1;
/// No class has a space in its name.
const STREAMS: &str = "several streams";

/// The type bytes of records.
mod record {
    pub const OBJECT: u8 = 1;
    pub const UNTYPED_SYSTEM_CLASS: u8 = 2;
    pub const UNTYPED_CLASS: u8 = 3;
    pub const SYSTEM_CLASS: u8 = 4;
    pub const CLASS: u8 = 5;
    pub const STRING: u8 = 6;
    pub const ARRAY: u8 = 7;
    pub const BOXED: u8 = 8;
    pub const REFERENCE: u8 = 9;
    pub const NULL: u8 = 10;
    pub const END: u8 = 11;
    pub const LIBRARY: u8 = 12;
    pub const FEW_NULLS: u8 = 13;
    pub const MANY_NULLS: u8 = 14;
    pub const PRIMITIVE_ARRAY: u8 = 15;
    pub const OBJECT_ARRAY: u8 = 16;
    pub const STRING_ARRAY: u8 = 17;
}

/// A game may serialise several objects into one file, which is then a list of them.
fn read(bytes: &Span) -> Result<Document> {
    let (root, types, mut length) = read::stream(bytes)?;
    let mut roots = vec![Stream::around(&root, types)?];
    while bytes[length..].starts_with(HEADER)
        && roots.len() < limits::SAVES
        && let Ok((root, types, more)) = read::stream(&bytes.part(length..bytes.len()))
    {
        roots.push(Stream::around(&root, types)?);
        length += more;
    }
    let root = match roots.len() {
        1 => roots.remove(0),
        _ => Streams::of(roots),
    };
    Ok(Document { root, length })
}

fn import(entry: Json) -> Result<Node> {
    if entry
        .get("type")
        .is_some_and(|ty| ty.string().is_ok_and(|ty| ty == STREAMS))
    {
        let roots = entry.require("value")?.map_items(import_stream)?;
        return Ok(Streams::of(roots));
    }
    import_stream(entry)
}

fn import_stream(entry: Json) -> Result<Node> {
    let mut types = Types::default();
    for Base64(head) in entry.setting::<Vec<Base64>>("types")? {
        let mut reader = Reader::new(&head);
        let libraries = types.read_libraries(&mut reader)?;
        let (_, ty) = types.read_head(&mut reader, libraries, 0)?;
        types.all.push(ty);
    }
    let types = Rc::new(types);
    Stream::around(&object::import_entry(entry, &types, 0)?, types)
}

/// The shape of the root. It alone writes records, since an object's place in the stream depends
/// on all the others.
struct Stream {
    content: ShapeRef,
    types: Rc<Types>,
    has_references: bool,
}

impl Stream {
    fn around(root: &Node, types: Rc<Types>) -> Result<Node> {
        let stream = Self {
            content: root.shape.clone(),
            types,
            has_references: Ids::of(root)?.has_references(),
        };
        Ok(Node::owned(Name::None, Rc::new(stream), root.open()?.value))
    }

    fn root(&self, value: &Value) -> Node {
        Node::owned(Name::None, self.content.clone(), value.clone())
    }
}

impl Shape for Stream {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        write::stream(&self.root(value), &self.types, out)
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        self.content.describe(name, document);
        let heads = self.types.all.iter().map(|ty| Base64(ty.stored.clone()));
        document.serde_key("types", &heads.collect::<Vec<_>>());
    }

    fn settle(&self, value: Value) -> Result<Value> {
        if self.has_references {
            Ids::of(&self.root(&value))?;
        }
        self.content.settle(value)
    }
}

/// The shape of the root of a file that has several streams, end to end.
struct Streams;

impl Streams {
    fn of(roots: Vec<Node>) -> Node {
        Node::owned(Name::None, Rc::new(Self), Value::Items(roots.into()))
    }
}

impl Shape for Streams {
    fn label(&self) -> String {
        STREAMS.into()
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.children(value.expect_children()?)
    }

    fn describe(&self, _: &Name, document: &mut Exporter) {
        document.raw("\"type\": ");
        document.string(STREAMS);
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        document.entries(value.expect_children()?)
    }
}

pub fn check_edit(edit: &PendingEdit) -> Result<()> {
    collection::check_lengths(edit)?;
    leaf::check_dates(edit)
}
