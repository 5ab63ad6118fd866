//! Minecraft's NBT: big-endian in the Java edition, and little-endian in Bedrock.
//!
//! ```text
//! tag       u8 type, string name, payload        the file is one tag: a compound with no name
//! string    u16 length, bytes                    Java's are in its modified UTF-8
//! compound  tags, then a zero byte
//! list      u8 type, i32 count, payloads         an empty one mostly has the type 0
//! array     i32 count, numbers                   of bytes, ints or longs
//! ```

use std::{borrow::Cow, rc::Rc};

use super::serialiser::{Document, Serialiser};
use crate::{
    bytes::{Error, Put, Reader, Result, Span, bail, error, limits},
    codec::json::{Json, Kind},
    tree::{
        Children, Exporter, Hint, Name, Node, Shape, ShapeRef, Text, Traits, Value, Writer,
        shapes::Scalar,
    },
};

pub static JAVA: Serialiser = Serialiser {
    id: "nbt",
    read: |bytes| read(bytes, Edition::Java),
    import: |root| import(root, Edition::Java),
};

pub static BEDROCK: Serialiser = Serialiser {
    id: "nbt-le",
    read: |bytes| read(bytes, Edition::Bedrock),
    import: |root| import(root, Edition::Bedrock),
};

/// By their numbers in the file.
const TYPES: [&str; 13] = [
    "end", "byte", "short", "int", "long", "float", "double", "byte[]", "string", "list",
    "compound", "int[]", "long[]",
];
const END: u8 = 0;
const INT: u8 = 3;
const STRING: u8 = 8;
const LIST: u8 = 9;
const COMPOUND: u8 = 10;
const OPENING: &[u8] = &[COMPOUND, 0, 0];

#[derive(Clone, Copy, PartialEq)]
enum Edition {
    Java,
    Bedrock,
}

impl Edition {
    /// Turns a number's bytes from the file's order to little-endian, or back.
    fn reorder(self, bytes: &mut [u8]) {
        if self == Self::Java {
            bytes.reverse();
        }
    }

    fn read_size<const WIDTH: usize>(self, reader: &mut Reader) -> Result<usize> {
        let mut size = [0; 4];
        size[..WIDTH].copy_from_slice(reader.take(WIDTH)?);
        self.reorder(&mut size[..WIDTH]);
        Ok(u32::from_le_bytes(size) as usize)
    }

    fn write_size(self, size: usize, width: usize, out: &mut Writer) {
        let bytes = &mut (size as u32).to_le_bytes()[..width];
        self.reorder(bytes);
        out.put(bytes);
    }

    fn read_string<'a>(self, reader: &mut Reader<'a>) -> Result<&'a [u8]> {
        let length = self.read_size::<2>(reader)?;
        reader.take(length)
    }

    fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        let java = (self == Self::Java).then(|| cesu8::from_java_cesu8(bytes).ok());
        java.flatten()
            .unwrap_or_else(|| String::from_utf8_lossy(bytes))
    }

    /// A string with its length.
    fn encode(self, text: &str) -> Result<Vec<u8>> {
        let bytes = match self {
            Self::Java => cesu8::to_java_cesu8(text),
            Self::Bedrock => text.as_bytes().into(),
        };
        if bytes.len() > u16::MAX.into() {
            bail!(InvalidValue, "NBT text cannot be longer than 65535 bytes");
        }
        Writer::collect(|out| {
            self.write_size(bytes.len(), 2, out);
            out.put(&bytes);
            Ok(())
        })
    }
}

/// The shape of a tag's payload.
#[derive(Clone, Copy)]
struct Tag {
    edition: Edition,
    kind: u8,
    /// The type of a list's elements. It is known once the list has been read.
    element: u8,
    /// The root has its type and name in its own bytes.
    is_root: bool,
}

/// The opening is too short to be a magic, so the first tag must have a name in ASCII too. That
/// also tells the byte orders apart.
fn read(bytes: &Span, edition: Edition) -> Option<Result<Document>> {
    let (tag, mut reader) = (Tag::root(edition), bytes.reader());
    reader.expect(OPENING, "").ok()?;
    let mut first = Reader::new(reader.rest());
    let kind = first.u8().ok()?;
    let name = edition.read_string(&mut first).ok()?;
    if kind == END || usize::from(kind) >= TYPES.len() || !is_plain_name(name) {
        return None;
    }
    if let Err(error) = tag.skip(&mut reader) {
        return Some(Err(error));
    }
    let length = bytes.len() - reader.rest().len();
    let root = Node::stored(Name::None, Rc::new(tag), bytes.part(0..length));
    Some(Ok(Document { root, length }))
}

fn is_plain_name(name: &[u8]) -> bool {
    !name.is_empty() && name.iter().all(u8::is_ascii_graphic)
}

fn import(entry: Json, edition: Edition) -> Result<Node> {
    let tag = Tag::root(edition);
    let value = tag.import(entry.require("value")?)?;
    Ok(Node::owned(Name::None, Rc::new(tag), value))
}

impl Tag {
    fn root(edition: Edition) -> Self {
        Self {
            edition,
            kind: COMPOUND,
            element: END,
            is_root: true,
        }
    }

    fn child(self, kind: u8) -> Self {
        Self {
            kind,
            element: END,
            is_root: false,
            ..self
        }
    }

    fn scalar(self) -> Option<Scalar> {
        use Scalar::{F32, F64, I8, I16, I32, I64};
        let index = usize::from(self.kind).checked_sub(1)?;
        [I8, I16, I32, I64, F32, F64].get(index).copied()
    }

    /// The shape of the elements of a list or an array.
    fn elements(self) -> Option<Self> {
        let kind = match self.kind {
            LIST => self.element,
            7 => 1,
            11 => 3,
            12 => 4,
            _ => return None,
        };
        Some(self.child(kind))
    }

    /// Reads what comes before the elements of a list or an array.
    fn read_head(mut self, reader: &mut Reader) -> Result<(Self, usize)> {
        if self.kind == LIST {
            self.element = reader.u8()?;
        }
        let count = self.edition.read_size::<4>(reader)?;
        if usize::from(self.element) >= TYPES.len() {
            bail!(Corrupt, "{} is no type of tag", self.element);
        }
        Ok((self, count))
    }

    /// Calls `visit` with each tag's name, shape and payload.
    fn each_tag(
        self,
        reader: &mut Reader,
        visit: &mut dyn FnMut(&str, Self, usize, usize),
    ) -> Result<()> {
        for count in 1.. {
            let tag = match reader.u8()? {
                END => break,
                kind => self.child(kind),
            };
            limits::check_fields(count)?;
            let stored = self.edition.read_string(reader)?;
            let name = self.edition.decode(stored);
            if (!stored.is_ascii() || stored.contains(&0))
                && self.edition.encode(&name)?[2..] != *stored
            {
                bail!(Corrupt, "a tag's name is not text");
            }
            let start = reader.position();
            reader.nested(|reader| tag.skip(reader))?;
            visit(&name, tag, start, reader.position());
        }
        Ok(())
    }

    /// A node from `{"type": "list<int>", "value": …}`.
    fn import_entry(self, name: Name, entry: Json) -> Result<Node> {
        entry.allow_keys(&["name", "type", "value"])?;
        let given = entry.require("type")?;
        let label = given.string()?;
        let (outer, inner) = label.split_once('<').unwrap_or((&label, "end"));
        let number = |name: &str| TYPES.iter().position(|known| *known == name);
        let (Some(kind @ 1..), Some(element)) =
            (number(outer), number(inner.trim_end_matches('>')))
        else {
            return Err(given.mismatch("a type such as int, string, compound or list<int>"));
        };
        let tag = Self {
            element: element as u8,
            ..self.child(kind as u8)
        };
        let value = match entry.get("value") {
            Some(value) => tag.import(value)?,
            None => tag.blank()?,
        };
        Ok(Node::owned(name, Rc::new(tag), value))
    }

    fn import_elements(self, element: Self, json: Json) -> Result<Children> {
        let shape: ShapeRef = Rc::new(element);
        if let (Some(packed), Some(width)) = (json.get("packed"), element.width()) {
            let span = Span::from(Value::import_bytes(packed)?);
            let mut reader = span.reader();
            let children = Children::read(&shape, span.len() / width, &mut reader, &span)?;
            return reader.finish().map(|()| children);
        }
        let nodes = json.map_items(|item| match element.kind {
            LIST => self.import_entry(Name::None, item),
            _ => Ok(Node::owned(
                Name::None,
                shape.clone(),
                element.import(item)?,
            )),
        });
        Ok(nodes?.into())
    }
}

fn kind_of(node: &Node) -> Result<u8> {
    let tag = node.shape.downcast::<Tag>();
    tag.map(|tag| tag.kind).ok_or_else(Value::wrong_kind)
}

impl Shape for Tag {
    fn label(&self) -> String {
        match self.kind {
            LIST => format!("list<{}>", TYPES[usize::from(self.element)]),
            _ => self.type_name(),
        }
    }

    fn type_name(&self) -> String {
        TYPES[usize::from(self.kind)].into()
    }

    fn traits(&self) -> Traits {
        if let Some(scalar) = self.scalar() {
            return scalar.traits();
        }
        Traits {
            hint: (self.kind == 7).then_some(Hint::Bytes),
            resizable: self.kind != STRING,
            child_types: if self.kind == COMPOUND {
                &[
                    "int", "byte", "short", "long", "float", "double", "string", "compound",
                ]
            } else {
                &[]
            },
            strict_steps: true,
            ..Traits::default()
        }
    }

    /// Floats have none, since a search takes packed floats to be little-endian.
    fn width(&self) -> Option<usize> {
        let is_integer = |scalar: &Scalar| !matches!(scalar, Scalar::F32 | Scalar::F64);
        self.scalar().filter(is_integer).map(Scalar::size)
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        if let Some(scalar) = self.scalar() {
            return reader.take(scalar.size()).map(drop);
        }
        match self.kind {
            STRING => return self.edition.read_string(reader).map(drop),
            COMPOUND => return self.each_tag(reader, &mut |_, _, _, _| {}),
            _ if self.elements().is_none() => bail!(Corrupt, "{} is no type of tag", self.kind),
            _ => {}
        }
        let (list, count) = self.read_head(reader)?;
        let element = list.elements().ok_or_else(Value::wrong_kind)?;
        match element.scalar() {
            Some(scalar) => reader.take_items(count, scalar.size()).map(drop),
            None => (0..count).try_for_each(|_| reader.nested(|reader| element.skip(reader))),
        }
    }

    fn resolve(&self, span: &Span, found: &mut Option<ShapeRef>) -> Result<Value> {
        let mut reader = span.reader();
        if self.elements().is_none() {
            return self.read(span);
        }
        let (list, count) = self.read_head(&mut reader)?;
        let element: ShapeRef = Rc::new(list.elements().ok_or_else(Value::wrong_kind)?);
        *found = Some(Rc::new(list));
        Children::read(&element, count, &mut reader, span).map(Value::Items)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        if let Some(scalar) = self.scalar() {
            let mut bytes = span.to_vec();
            self.edition.reorder(&mut bytes);
            return scalar.read(&bytes.into());
        }
        if self.kind == STRING {
            let text = self.edition.decode(self.edition.read_string(&mut reader)?);
            let encoded = self.edition.encode(&text).ok();
            return Ok(Value::Text(Text::decoded(text, span, encoded.as_deref())));
        }
        if self.is_root {
            reader.take(OPENING.len())?;
        }
        let mut nodes = Vec::new();
        self.each_tag(&mut reader, &mut |name, tag, start, end| {
            nodes.push(Node::stored(
                Name::Text(name.into()),
                Rc::new(tag),
                span.cut(start..end),
            ));
        })?;
        Ok(Value::Fields(nodes.into()))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        if let Some(scalar) = self.scalar() {
            let start = out.position();
            scalar.write(value, out)?;
            self.edition.reorder(&mut out.bytes[start..]);
            return Ok(());
        }
        if self.kind == STRING {
            out.put(
                &value
                    .expect_text()?
                    .encoded(|text| self.edition.encode(text))?,
            );
            return Ok(());
        }
        let children = value.expect_children()?;
        if self.kind != COMPOUND {
            if self.kind == LIST {
                out.put(&[self.element]);
            }
            self.edition.write_size(children.len(), 4, out);
            return out.children(children);
        }
        if self.is_root {
            out.put(OPENING);
        }
        children.try_each(|child| {
            out.put(&[kind_of(child)?]);
            out.put(
                &self
                    .edition
                    .encode(child.name.as_str().unwrap_or_default())?,
            );
            out.nested(|out| out.node(child))
        })?;
        out.put(&[END]);
        Ok(())
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        document.raw("\"type\": ");
        document.string(&self.label());
        if let Some(name) = name.as_str() {
            document.text_key("name", name);
        }
    }

    /// Each list in a list has a type of its own.
    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        match value.children() {
            Some(children) if self.kind == COMPOUND || self.element == LIST => {
                document.entries(children)
            }
            _ => document.value(value),
        }
    }

    fn import(&self, json: Json) -> Result<Value> {
        if let Some(scalar) = self.scalar() {
            return scalar.import(json);
        }
        if let Some(element) = self.elements() {
            return self.import_elements(element, json).map(Value::Items);
        }
        match self.kind {
            STRING => {
                let value = Text::import(json, |stored| self.read(stored))?;
                Writer::collect(|out| self.write(&value, out)).map(|_| value)
            }
            COMPOUND => Value::import_entries(json, |entry| {
                let name = entry.require("name")?.string()?;
                self.import_entry(Name::Text(name.into()), entry)
            }),
            _ => Err(untyped_list()),
        }
    }

    fn blank(&self) -> Result<Value> {
        match (self.scalar(), self.kind) {
            (Some(scalar), _) => scalar.blank(),
            (_, END) => Err(untyped_list()),
            (_, STRING) => Ok(Value::Text(Text::new(""))),
            (_, COMPOUND) => Ok(Value::Fields(Vec::new().into())),
            _ => Ok(Value::Items(Vec::new().into())),
        }
    }

    fn new_item(&self, _: &Children) -> Result<Node> {
        let element = self.elements().ok_or_else(Value::wrong_kind)?;
        Ok(Node::owned(Name::None, Rc::new(element), element.blank()?))
    }

    /// A file is recognised by its first tag.
    fn settle(&self, value: Value) -> Result<Value> {
        let first = value
            .children()
            .and_then(|tags| tags.names().next()?.as_str());
        if self.is_root && !first.is_some_and(|name| is_plain_name(name.as_bytes())) {
            bail!(
                InvalidValue,
                "the file must start with a tag whose name is in ASCII"
            );
        }
        Ok(value)
    }

    fn new_field(&self, _: &Children, name: &str, entry: Json) -> Result<Node> {
        self.edition.encode(name)?;
        let name = Name::Text(name.into());
        let tag = match entry.kind() {
            Kind::Number => self.child(INT),
            Kind::String => self.child(STRING),
            _ => return self.import_entry(name, entry),
        };
        let value = tag.import(entry)?;
        Ok(Node::owned(name, Rc::new(tag), value))
    }
}

fn untyped_list() -> Error {
    error!(
        Unsupported,
        "this empty list does not say what it holds; add it anew, as {{\"type\": \"list<int>\", \
         \"value\": [1]}}"
    )
}
