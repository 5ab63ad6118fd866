//! A property: a size, hashes of its name and class, a type word, and the value.

use std::rc::Rc;

use super::types::TypeWord;
use crate::{
    bytes::{Put, Reader, Result, Span, bail, error},
    codec::{crc32, json::Json},
    tree::{Exporter, Name, Names, Node, Place, Shape, ShapeRef, Value, Writer, shapes::Blob},
};

/// The size, two hashes, the length, the type word and the mark.
const HEAD_BYTES: usize = 4 + 4 + 4 + 2 + 2 + 1;
/// What a dynamic property has between its size and its name.
const DYNAMIC_OPENING: &[u8] = &[0; 4];
/// The byte before a value.
const MARK: u8 = 0x0B;
const DYNAMIC_MARK: u8 = 0;

/// All that comes before a property's value.
#[derive(Clone, Copy)]
pub struct Head {
    name: u32,
    class: u32,
    /// The length of a fixed array.
    length: u16,
    word: TypeWord,
    is_dynamic: bool,
}

pub struct Property {
    head: Head,
    /// `None` for a type that nobody knows.
    content: Option<ShapeRef>,
}

fn opening(is_dynamic: bool) -> &'static [u8] {
    if is_dynamic { DYNAMIC_OPENING } else { &[] }
}

fn mark(is_dynamic: bool) -> u8 {
    if is_dynamic { DYNAMIC_MARK } else { MARK }
}

/// Whether a property at or below `place` has a type that only games after Brotherhood use.
pub fn has_later_type(place: &Place) -> bool {
    if let Some(property) = place.node().shape.downcast::<Property>()
        && property.head.word.is_of_later_game()
    {
        return true;
    }
    let is_plain = place
        .children()
        .is_some_and(|list| list.plain_width().is_some());
    let is_list = place
        .child(0)
        .is_some_and(|first| first.node().name == Name::None);
    !(is_list && is_plain) && place.iter().any(|child| has_later_type(&child))
}

/// A property of a type such as `u32`, with that type's blank value. `class` may be empty.
pub fn blank_property(name: &str, type_name: &str, class: &str) -> Result<Node> {
    let Some(word) = TypeWord::parse(type_name) else {
        bail!(InvalidValue, "the type {type_name} is not a known one");
    };
    let head = Head {
        name: Names::hash_with(crc32, name),
        // The CRC of no text is 0, which stands for no class.
        class: Names::hash_with(crc32, class),
        length: 0,
        word,
        is_dynamic: false,
    };
    let property = Property::new(head);
    let value = property.blank()?;
    Ok(Node::owned(Name::Hash(head.name), Rc::new(property), value))
}

impl Property {
    fn new(head: Head) -> Self {
        Self {
            head,
            content: head.word.shape(head.class),
        }
    }

    /// Steps over a property.
    pub fn skip(reader: &mut Reader, is_dynamic: bool) -> Result<Head> {
        let mut body = Reader::new(reader.sized()?);
        body.expect(opening(is_dynamic), "the start of a dynamic property")?;
        let head = Head {
            name: body.u32()?,
            class: body.u32()?,
            length: body.u16()?,
            word: TypeWord(body.u16()?),
            is_dynamic,
        };
        body.expect(&[mark(is_dynamic)], "the byte before a value")?;
        Ok(head)
    }

    pub fn node(reader: &mut Reader, span: &Span, is_dynamic: bool) -> Result<Node> {
        let start = reader.position();
        let head = Self::skip(reader, is_dynamic)?;
        Ok(Node::stored(
            Name::Hash(head.name),
            Rc::new(Self::new(head)),
            span.cut(start..reader.position()),
        ))
    }

    fn fixed_length(&self, value: &Value) -> Option<usize> {
        match value.children() {
            Some(elements) if self.head.word.is_fixed_array() => Some(elements.len()),
            _ => None,
        }
    }

    fn read_value(&self, bytes: &Span) -> Result<Value> {
        let Some(content) = &self.content else {
            return Err(error!(Unsupported, "{}", self.head.word.why_unknown()));
        };
        let value = content.read(bytes)?;
        if self
            .fixed_length(&value)
            .is_some_and(|length| length != usize::from(self.head.length))
        {
            bail!(Corrupt, "a fixed array's two lengths differ");
        }
        Ok(value)
    }

    /// A property from its entry. With a `name` given here, the value may be left out.
    pub fn import(entry: Json, name: Option<&str>, is_dynamic: bool) -> Result<Node> {
        entry.allow_keys(&["name", "type", "class", "length", "typeWord", "value"])?;
        let head = Head {
            word: import_word(entry)?,
            name: match name {
                Some(name) => Names::hash_with(crc32, name),
                None => Names::import_hash(crc32, entry.require("name")?)?,
            },
            class: match entry.get("class") {
                Some(class) => Names::import_hash(crc32, class)?,
                None => 0,
            },
            length: entry.option("length")?.unwrap_or(0),
            is_dynamic,
        };
        let property = Self::new(head);
        let value = if name.is_some() && entry.get("value").is_none() {
            property.blank()?
        } else {
            let json = entry.require("value")?;
            Value::import_raw(json).unwrap_or_else(|| Shape::import(&property, json))?
        };
        if property
            .fixed_length(&value)
            .is_some_and(|length| length > u16::MAX.into())
        {
            bail!(
                InvalidValue,
                "a fixed array has at most {} elements",
                u16::MAX
            );
        }
        Ok(Node::owned(Name::Hash(head.name), Rc::new(property), value))
    }
}

fn import_word(entry: Json) -> Result<TypeWord> {
    let name = entry.require("type")?;
    let Some(plain) = TypeWord::parse(&name.string()?) else {
        return Err(name.mismatch("a type such as u32, bool or array of object"));
    };
    let word = TypeWord(entry.option("typeWord")?.unwrap_or(plain.0));
    if word.name() != plain.name() {
        bail!(
            InvalidValue,
            "\"typeWord\" is that of another type; remove it to change the type"
        );
    }
    Ok(word)
}

impl Shape for Property {
    fn content(&self) -> Option<&ShapeRef> {
        self.content.as_ref()
    }

    fn label(&self) -> String {
        if self.head.word.is_enum() {
            format!("enum {:08x}", self.head.class)
        } else {
            self.head.word.name()
        }
    }

    fn resolve(&self, span: &Span, found: &mut Option<ShapeRef>) -> Result<Value> {
        let bytes = span.part(HEAD_BYTES + opening(self.head.is_dynamic).len()..span.len());
        match self.read_value(&bytes) {
            Ok(value) => Ok(value),
            Err(cause) => {
                *found = Some(Rc::new(Self {
                    head: self.head,
                    content: Some(Blob::Rest.shape()),
                }));
                Ok(Value::undecoded(bytes, cause))
            }
        }
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let head = self.head;
        let length = match self.fixed_length(value) {
            Some(length) => length as u16,
            None => head.length,
        };
        out.sized(|out| {
            out.put(opening(head.is_dynamic));
            out.put(&head.name.to_le_bytes());
            out.put(&head.class.to_le_bytes());
            out.put(&length.to_le_bytes());
            out.put(&head.word.0.to_le_bytes());
            out.put(&[mark(head.is_dynamic)]);
            out.raw_or(value, |out| match &self.content {
                Some(content) => content.write(value, out),
                None => Err(Value::wrong_kind()),
            })
        })
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        let Head {
            class,
            length,
            word,
            ..
        } = self.head;
        let type_name = word.name();
        document.name(name);
        document.text_key("type", &type_name);
        if class != 0 {
            document.text_key("class", &document.names.spell_hash(class));
        }
        // A decoded fixed array's length follows from its elements.
        let is_decoded = self
            .content
            .as_ref()
            .is_some_and(|content| content.downcast::<Blob>().is_none());
        if length != 0 && !(is_decoded && word.is_fixed_array()) {
            document.serde_key("length", &length);
        }
        if TypeWord::parse(&type_name) != Some(word) {
            document.serde_key("typeWord", &word.0);
        }
    }
}
