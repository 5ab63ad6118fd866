//! The [`Shape`] trait, which a format implements for each type: how to read and write one level
//! of a value, as bytes and as JSON.

use std::{any::Any, rc::Rc};

use serde::Serialize;

use super::{Children, Exporter, Name, Node, Opened, Value, Writer};
use crate::{
    bytes::{Error, Reader, Result, Span, error},
    codec::json::Json,
};

pub type ShapeRef = Rc<dyn Shape>;

/// What a value means beyond its kind, so that a view can offer a fitting editor.
#[derive(Clone, Copy, PartialEq, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Hint {
    /// A member of an enumeration whose type the label names.
    Enum,
    /// Channels `r`, `g`, `b` and `a` from 0 to 255.
    Color,
    /// The same channels as linear floats.
    LinearColor,
    /// Ticks of 100 ns since the year 1.
    Date,
    /// Ticks of 100 ns.
    Duration,
    /// Hexadecimal text in groups of 8-4-4-4-12.
    Guid,
    /// A few numbers that belong together.
    Vector,
    /// Localised text. Its wording can be set as a string.
    Text,
    /// An array of bytes.
    Bytes,
    /// An array of entries with a `key` and a `value`.
    Map,
    /// An array whose members should differ.
    Set,
}

#[derive(Clone, Copy, Default)]
pub struct Traits {
    pub hint: Option<Hint>,
    /// Children can be inserted and removed.
    pub resizable: bool,
    /// The writer works the value out, so it cannot be set and is not compared.
    pub computed: bool,
    /// The least and greatest integer that fits.
    pub range: Option<(i64, u64)>,
    /// The types offered for a new named child.
    pub child_types: &'static [&'static str],
    /// Why no edit may change the value. Unlike a computed one, it is in documents and is compared.
    pub locked: Option<&'static str>,
    /// What a person should know before editing here or below.
    pub note: Option<&'static str>,
    /// The save does not say that this is the layout.
    pub guessed: bool,
    /// Bytes among which the writer fills in sizes or checksums, so only their length is verified.
    pub has_checksums: bool,
    /// RFC 6901 holds to the letter: a new child's name may differ from another's only in case, and
    /// `01` is no index.
    pub strict_steps: bool,
    /// The game leaves out a named child that has its default value.
    pub omits_defaults: bool,
    /// Named children may be a list, as XML's are. The step `Item#3` adds a third `Item`.
    pub repeats_names: bool,
}

/// How one kind of value is laid out, in bytes and in the JSON document. A shape that wraps another
/// returns it from `content`, and overrides only what it adds.
pub trait Shape: Any {
    fn content(&self) -> Option<&ShapeRef> {
        None
    }

    /// The type, as shown to the user.
    fn label(&self) -> String {
        self.content()
            .map(|content| content.label())
            .unwrap_or_default()
    }

    /// The type, as far as a change of it is a change of the save.
    fn type_name(&self) -> String {
        self.label()
    }

    fn traits(&self) -> Traits {
        self.content()
            .map(|content| content.traits())
            .unwrap_or_default()
    }

    /// A shorter name to show for a node of this shape.
    fn short_name(&self) -> Option<&str> {
        None
    }

    /// The size of every value, if any bytes of that size are a valid one. Arrays of such values
    /// are indexed by arithmetic and stay packed.
    fn width(&self) -> Option<usize> {
        None
    }

    /// Steps over one value, checking as much as it takes to find its end.
    fn skip(&self, reader: &mut Reader) -> Result<()> {
        match self.width() {
            Some(width) => reader.take(width).map(drop),
            None => wrapped(self.content())?.skip(reader),
        }
    }

    /// Decodes one level of a value that fills `span` exactly.
    fn read(&self, span: &Span) -> Result<Value> {
        wrapped(self.content())?.read(span)
    }

    /// `read`, for a shape that has to look at the bytes to choose its layout. It leaves its choice
    /// in `found`.
    fn resolve(&self, span: &Span, _found: &mut Option<ShapeRef>) -> Result<Value> {
        self.read(span)
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        wrapped(self.content())?.write(value, out)
    }

    /// Writes the node's name, in a format where `write` leaves that to the parent.
    fn write_name(&self, _name: &Name, _out: &mut Writer) {}

    /// Writes the keys that come before `"value"` in this node's entry of the document.
    fn describe(&self, name: &Name, document: &mut Exporter) {
        document.name(name);
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        match self.content() {
            Some(content) => content.export(value, document),
            None => document.value(value),
        }
    }

    /// The reverse of `export`. It refuses what `write` could not store exactly.
    fn import(&self, json: Json) -> Result<Value> {
        wrapped(self.content())?.import(json)
    }

    /// The value of a newly added node.
    fn blank(&self) -> Result<Value> {
        wrapped(self.content())?.blank()
    }

    /// A blank element to join `siblings`.
    fn new_item(&self, siblings: &Children) -> Result<Node> {
        wrapped(self.content())?.new_item(siblings)
    }

    /// An element with exactly this value, for a format whose values carry their own types.
    fn item_from(&self, _siblings: &Children, _json: Json) -> Option<Result<Node>> {
        None
    }

    /// A node in this one's stead, if `json` is of another type that the format lets it take.
    fn retyped(&self, _json: Json) -> Option<Result<Node>> {
        None
    }

    /// The content of a byte array that opens as a struct.
    fn stored_bytes(&self, _value: &Value) -> Option<Result<Vec<u8>>> {
        None
    }

    /// Such a byte array with other content, which may open in another way.
    fn with_bytes(&self, _bytes: &[u8]) -> Option<Result<Opened>> {
        None
    }

    /// The tree of the JSON in a string of this shape, if `text` is JSON. See `embedded.rs`.
    fn read_embedded(&self, text: &str) -> Option<Node> {
        self.content()?.read_embedded(text)
    }

    /// A named child to join `siblings`, from its entry in the document's form.
    fn new_field(&self, siblings: &Children, name: &str, entry: Json) -> Result<Node> {
        wrapped(self.content())?.new_field(siblings, name, entry)
    }

    /// Refuses to let `new` take the place of `old`, a value of this shape. It is asked for each
    /// part of a value that is set or imported, but not for the nodes above that value.
    fn check_change(&self, old: &Value, new: &Value) -> Result<()> {
        match self.content() {
            Some(content) => content.check_change(old, new),
            None => Ok(()),
        }
    }

    /// Checks or completes a value after it, or anything below it, was edited.
    fn settle(&self, value: Value) -> Result<Value> {
        match self.content() {
            Some(content) => content.settle(value),
            None => Ok(value),
        }
    }
}

#[inline]
fn wrapped(content: Option<&ShapeRef>) -> Result<&ShapeRef> {
    content.ok_or_else(not_possible)
}

#[cold]
fn not_possible() -> Error {
    error!(Unsupported, "this kind of value does not allow that")
}

impl dyn Shape {
    pub fn downcast<T: Shape>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}
