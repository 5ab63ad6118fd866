//! A property: a size, hashes of its name and class, a type word, and the value.

use std::rc::Rc;

use super::{
    object::{Object, Pointer},
    string::Str,
};
use crate::{
    bytes::{Put, Reader, Result, Span, bail, error},
    codec::{crc32, json::Json},
    tree::{
        Exporter, Hint, Name, Names, Node, Shape, ShapeRef, Value, Writer,
        shapes::{Array, Blob, Field, Record, Scalar::*, Symbol, labelled},
    },
};

const FIXED_ARRAY: u16 = 0x17;
const TYPES: &[(u16, &str)] = &[
    (0x00, "bool"),
    (0x01, "char"),
    (0x02, "i8"),
    (0x03, "u8"),
    (0x04, "i16"),
    (0x05, "u16"),
    (0x06, "i32"),
    (0x07, "u32"),
    (0x08, "i64"),
    (0x09, "u64"),
    (0x0A, "f32"),
    (0x12, "asset"),
    (0x13, "base object"),
    (0x14, "pointer"),
    (0x15, "base pointer"),
    (0x16, "object"),
    (FIXED_ARRAY, "fixed array"),
    (0x18, "big array"),
    (0x19, "enum"),
    (0x1A, "string"),
    (0x1B, "wide string"),
    (0x1D, "array"),
];

pub struct Property {
    name: u32,
    class: u32,
    /// The length of a fixed array.
    length: u16,
    word: u16,
    is_dynamic: bool,
    /// `None` for a type that nobody knows.
    content: Option<ShapeRef>,
}

fn is_array(word: u16) -> bool {
    matches!(word & 0x3F, FIXED_ARRAY | 0x18 | 0x1D)
}

fn type_name(word: u16) -> String {
    let name = |number: u16| {
        TYPES
            .iter()
            .find(|(known, _)| *known == number)
            .map_or_else(|| format!("type {number}"), |(_, name)| (*name).into())
    };
    if is_array(word) {
        format!("{} of {}", name(word & 0x3F), name(word >> 7 & 0x3F))
    } else {
        name(word & 0x3F)
    }
}

fn parse_type(text: &str) -> Option<u16> {
    let number = |name: &str| {
        let known = TYPES
            .iter()
            .find(|(_, known)| *known == name)
            .map(|(number, _)| *number);
        known.or_else(|| {
            name.strip_prefix("type ")?
                .parse()
                .ok()
                .filter(|number| *number < 0x40)
        })
    };
    text.split_once(" of ").map_or_else(
        || number(text),
        |(array, element)| Some(number(array)? | number(element)? << 7),
    )
}

fn value_shape(number: u16, class: u32) -> Option<ShapeRef> {
    Some(match number {
        0x00 => Bool8.shape(),
        0x01..=0x0A => {
            [U8, I8, U8, I16, U16, I32, U32, I64, U64, F32][usize::from(number) - 1].shape()
        }
        0x12 => labelled("asset", None, U32.shape()),
        0x13 | 0x16 => Rc::new(Object),
        0x14 | 0x15 => Rc::new(Pointer(Rc::new(Object))),
        0x19 => {
            let halves = vec![
                Field::scalar("number", U32),
                Field::new("name", Rc::new(Symbol(crc32))),
            ];
            Record::shape(format!("enum {class:08x}"), Some(Hint::Enum), halves)
        }
        0x1A => Rc::new(Str::Narrow),
        0x1B => Rc::new(Str::Wide),
        _ => return None,
    })
}

impl Property {
    fn new(name: u32, class: u32, length: u16, word: u16, is_dynamic: bool) -> Self {
        let is_fixed = word & 0x3F == FIXED_ARRAY;
        let array = |element| {
            Array {
                opening: if is_fixed { &[] } else { &[1] },
                resizable: !is_fixed,
                ..Array::of(element)
            }
            .shape()
        };
        let content = if is_array(word) {
            value_shape(word >> 7 & 0x3F, class).map(array)
        } else {
            value_shape(word & 0x3F, class)
        };
        Self {
            name,
            class,
            length,
            word,
            is_dynamic,
            content,
        }
    }

    /// Steps over a property, and returns its name, class, length and type word.
    pub fn skip(reader: &mut Reader, is_dynamic: bool) -> Result<(u32, u32, u16, u16)> {
        let mut body = Reader::new(reader.sized()?);
        body.expect(
            if is_dynamic { &[0; 4] } else { &[] },
            "the start of a dynamic property",
        )?;
        let head = (body.u32()?, body.u32()?, body.u16()?, body.u16()?);
        body.expect(&[Self::mark(is_dynamic)], "the byte before a value")
            .map(|()| head)
    }

    pub fn node(reader: &mut Reader, span: &Span, is_dynamic: bool) -> Result<Node> {
        let start = reader.position();
        let (name, class, length, word) = Self::skip(reader, is_dynamic)?;
        let shape = Rc::new(Self::new(name, class, length, word, is_dynamic));
        Ok(Node::stored(
            Name::Hash(name),
            shape,
            span.cut(start..reader.position()),
        ))
    }

    fn mark(is_dynamic: bool) -> u8 {
        if is_dynamic { 0 } else { 0x0B }
    }

    fn fixed_length(&self, value: &Value) -> Option<usize> {
        value
            .children()
            .filter(|_| self.word & 0x3F == FIXED_ARRAY)
            .map(|children| children.len())
    }

    /// A property from its entry. With a `name` given here, the value may be left out.
    pub fn import(entry: Json, name: Option<&str>, is_dynamic: bool) -> Result<Node> {
        entry.allow_keys(&["name", "type", "class", "length", "typeWord", "value"])?;
        let ty = entry.require("type")?;
        let plain_word = parse_type(&ty.string()?)
            .ok_or_else(|| ty.mismatch("a type such as u32, bool or array of object"))?;
        let word = entry.option("typeWord")?.unwrap_or(plain_word);
        if type_name(word) != type_name(plain_word) {
            bail!(
                InvalidValue,
                "\"typeWord\" is that of another type; remove it to change the type"
            );
        }
        let hash = match name {
            Some(name) => Names::hash_with(crc32, name),
            None => Names::import_hash(crc32, entry.require("name")?)?,
        };
        let class = entry
            .get("class")
            .map_or(Ok(0), |class| Names::import_hash(crc32, class))?;
        let property = Self::new(
            hash,
            class,
            entry.option("length")?.unwrap_or(0),
            word,
            is_dynamic,
        );
        let value = match (entry.get("value"), name) {
            (None, Some(_)) => property.blank()?,
            _ => entry.require("value").and_then(|value| {
                Value::import_raw(value).unwrap_or_else(|| Shape::import(&property, value))
            })?,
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
        Ok(Node::owned(Name::Hash(hash), Rc::new(property), value))
    }
}

impl Shape for Property {
    fn content(&self) -> Option<&ShapeRef> {
        self.content.as_ref()
    }

    fn label(&self) -> String {
        if self.word & 0x3F == 0x19 {
            format!("enum {:08x}", self.class)
        } else {
            type_name(self.word)
        }
    }

    fn resolve(&self, span: &Span, found: &mut Option<ShapeRef>) -> Result<Value> {
        let bytes = span.part(if self.is_dynamic { 21 } else { 17 }..span.len());
        let value = match &self.content {
            Some(content) => content.read(&bytes),
            None => Err(error!(
                Unsupported,
                "{} is not a known one",
                type_name(self.word)
            )),
        };
        let value = value.and_then(|value| match self.fixed_length(&value) {
            Some(length) if length != usize::from(self.length) => {
                bail!(Corrupt, "a fixed array's two lengths differ")
            }
            _ => Ok(value),
        });
        Ok(value.unwrap_or_else(|cause| {
            *found = Some(Rc::new(Self {
                content: Some(Blob::Rest.shape()),
                ..*self
            }));
            Value::undecoded(bytes, cause)
        }))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.sized(|out| {
            out.put(if self.is_dynamic { &[0; 4] } else { &[] });
            out.put(&self.name.to_le_bytes());
            out.put(&self.class.to_le_bytes());
            out.put(
                &self
                    .fixed_length(value)
                    .map_or(self.length, |length| length as u16)
                    .to_le_bytes(),
            );
            out.put(&self.word.to_le_bytes());
            out.put(&[Self::mark(self.is_dynamic)]);
            out.raw_or(value, |out| {
                self.content
                    .as_ref()
                    .ok_or_else(Value::wrong_kind)?
                    .write(value, out)
            })
        })
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        let ty = type_name(self.word);
        document.name(name);
        document.text_key("type", &ty);
        if self.class != 0 {
            document.text_key("class", &document.names.spell_hash(self.class));
        }
        // A decoded fixed array's length follows from its elements.
        let is_decoded = self
            .content
            .as_ref()
            .is_some_and(|content| content.downcast::<Blob>().is_none());
        if self.length != 0 && !(is_decoded && self.word & 0x3F == FIXED_ARRAY) {
            document.serde_key("length", &self.length);
        }
        if parse_type(&ty) != Some(self.word) {
            document.serde_key("typeWord", &self.word);
        }
    }
}
