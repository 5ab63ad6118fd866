//! An integer property that holds the length or the CRC-32 of a byte array in the same list. It is
//! recomputed when that array is edited, and cannot be set.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{
    nested::{self, Nested},
    property::{Property, Tagged},
    schema::Schema,
    tag::Tag,
};
use crate::{
    bytes::{Result, Span, u32_at},
    codec::{self, json::quoted},
    format::container,
    tree::{Children, Decoded, Exporter, Name, Node, Opened, Shape, ShapeRef, Traits, Value},
};

/// The key of a document's entry that says what it follows.
pub const KEY: &str = "follows";
const COUNT: usize = 4;
/// A smaller number could equal a length by chance, so it counts only if its name says so.
const SURE_LENGTH: u32 = 1024;
/// How many byte arrays of one list are compared with its integers.
const MOST_ARRAYS: usize = 16;
const INTEGERS: [&str; 4] = [
    "IntProperty",
    "UInt32Property",
    "Int64Property",
    "UInt64Property",
];

/// What a tag, or any tag of a list, could be to its siblings.
#[derive(Clone, Copy, Default)]
pub struct Roles {
    pub is_byte_array: bool,
    is_integer: bool,
    names_length: bool,
    names_checksum: bool,
}

impl Roles {
    pub fn of(tag: &Tag) -> Self {
        let name = tag.name.to_ascii_lowercase();
        let says_length = ["size", "length", "bytes"]
            .iter()
            .any(|word| name.contains(word));
        Self {
            is_byte_array: tag.is("ArrayProperty") && tag.ty.first() == Some("ByteProperty"),
            is_integer: INTEGERS.iter().any(|ty| tag.is(ty)),
            names_length: says_length || tag.name.ends_with("Len"),
            names_checksum: names_checksum(&tag.name),
        }
    }

    #[inline]
    pub fn add(&mut self, other: Self) {
        self.is_byte_array |= other.is_byte_array;
        self.is_integer |= other.is_integer;
    }

    #[inline]
    pub fn has_both(self) -> bool {
        self.is_byte_array && self.is_integer
    }
}

fn names_checksum(name: &str) -> bool {
    let lower_case = name.to_ascii_lowercase();
    let words = ["crc", "checksum", "md5", "sha1"];
    // Not every `hash`, which `bHasHelmet` has too.
    words.iter().any(|word| lower_case.contains(word)) || lower_case.ends_with("hash")
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Measure {
    Length,
    UnpackedLength,
    Crc32,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Link {
    array: String,
    measure: Measure,
}

/// The value of a stored property, without its tag.
fn stored_value(node: &Node) -> Option<(&Tagged, &[u8])> {
    let tagged = node.shape.downcast::<Tagged>()?;
    Some((tagged, node.span()?.get(tagged.head().bytes.len()..)?))
}

/// Gives a shape of its own to each integer that may follow a byte array. Whether it does is
/// decided only when it is opened, since that can mean unpacking the array.
pub fn mark(nodes: &mut [Node], schema: &Schema) {
    for index in 0..nodes.len() {
        let Some((tagged, value)) = stored_value(&nodes[index]) else {
            continue;
        };
        let roles = tagged.roles;
        let number = u32_at(value, 0).unwrap_or_default();
        let is_credible = roles.names_length || roles.names_checksum || number >= SURE_LENGTH;
        if !roles.is_integer || !is_credible || number == 0 {
            continue;
        }
        let could_match = |node: &&Node| {
            let Some((_, array)) = stored_value(node) else {
                return false;
            };
            let bytes = array.get(COUNT..).unwrap_or_default();
            roles.names_checksum
                || bytes.len() == number as usize
                || container::starts_packed(bytes).is_some()
        };
        let arrays: Vec<Node> = neighbours(nodes, index)
            .filter(could_match)
            .cloned()
            .collect();
        if let (false, Some(span)) = (arrays.is_empty(), nodes[index].span().cloned()) {
            let undecided = Undecided {
                tagged: nodes[index].shape.clone(),
                names_checksum: roles.names_checksum,
                arrays,
            };
            nodes[index] = Node::stored(nodes[index].name.clone(), Rc::new(undecided), span);
            schema.shared.has_linked_integers.set(true);
        }
    }
}

/// The byte arrays near one property, nearest first.
fn neighbours(nodes: &[Node], index: usize) -> impl Iterator<Item = &Node> {
    const REACH: usize = 32;
    let near =
        (1..=REACH).flat_map(move |distance| [index.wrapping_sub(distance), index + distance]);
    let is_array = |node: &&Node| {
        let tagged = node.shape.downcast::<Tagged>();
        tagged.is_some_and(|tagged| tagged.roles.is_byte_array)
    };
    near.filter_map(|index| nodes.get(index))
        .filter(is_array)
        .take(MOST_ARRAYS)
}

/// An integer that has not been compared with the arrays beside it, as they were stored.
struct Undecided {
    tagged: ShapeRef,
    names_checksum: bool,
    arrays: Vec<Node>,
}

impl Undecided {
    fn link(&self, number: &Value) -> Result<Option<Link>> {
        let Some(number) = low_word(number) else {
            return Ok(None);
        };
        for array in &self.arrays {
            let opened = array.open()?;
            // The length of bytes that mean nothing to us could be a count of anything.
            let measures: &[Measure] = match (self.names_checksum, &opened.value) {
                (true, _) => &[Measure::Crc32],
                (_, Value::Fields(_) | Value::Bytes(_)) => {
                    &[Measure::Length, Measure::UnpackedLength]
                }
                _ => &[],
            };
            for &measure in measures {
                if measure.of(&opened, true)? == Some(number) {
                    let array = array.name.as_str().unwrap_or_default().into();
                    return Ok(Some(Link { array, measure }));
                }
            }
        }
        Ok(None)
    }
}

fn low_word(number: &Value) -> Option<u32> {
    match *number {
        Value::Int(number) => Some(number as u32),
        Value::Long(number) => number.try_into().ok(),
        Value::UnsignedLong(number) => number.try_into().ok(),
        _ => None,
    }
}

impl Shape for Undecided {
    fn short_name(&self) -> Option<&str> {
        self.tagged.short_name()
    }

    fn resolve(&self, span: &Span, found: &mut Option<ShapeRef>) -> Result<Value> {
        let value = self.tagged.resolve(span, found)?;
        if let (Some(property), Some(link)) = (found.clone(), self.link(&value)?) {
            *found = Some(Rc::new(LinkedInteger { property, link }));
        }
        Ok(value)
    }
}

impl Measure {
    /// `None` if the array has no such measure.
    fn of(self, array: &Opened, is_untouched: bool) -> Result<Option<u32>> {
        let Some(property) = array.shape.downcast::<Property>() else {
            return Ok(None);
        };
        let nested = property.layout.shape.downcast::<Nested>();
        if let (Some(original), true) = (nested.and_then(Nested::original), is_untouched) {
            return Ok(Some(match self {
                Self::Length => original.stored.len() as u32,
                Self::UnpackedLength => original.content.len() as u32,
                Self::Crc32 => codec::crc32_of(&original.stored),
            }));
        }
        if let (Self::UnpackedLength, Some(nested)) = (self, nested) {
            return Ok(Some(nested.content_bytes(&array.value)?.len() as u32));
        }
        let bytes = property.array_bytes(&array.value)?;
        Ok(match self {
            Self::Length => Some(bytes.len() as u32),
            Self::UnpackedLength => nested::unpacked_length(&bytes).map(|length| length as u32),
            Self::Crc32 => Some(codec::crc32_of(&bytes)),
        })
    }
}

pub struct LinkedInteger {
    property: ShapeRef,
    link: Link,
}

impl LinkedInteger {
    pub fn shape(property: ShapeRef, link: Link, schema: &Schema) -> ShapeRef {
        schema.shared.has_linked_integers.set(true);
        Rc::new(Self { property, link })
    }
}

impl Shape for LinkedInteger {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.property)
    }

    fn short_name(&self) -> Option<&str> {
        self.property.short_name()
    }

    fn traits(&self) -> Traits {
        Traits {
            computed: true,
            ..self.property.traits()
        }
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        self.property.describe(name, document);
        document.raw(&format!(", {}: ", quoted(KEY)));
        document.raw(&serde_json::to_string(&self.link).unwrap_or_default());
    }
}

/// The children of a list, with each linked integer of an edited array brought up to date.
pub fn update(children: &Children) -> Result<Children> {
    let mut updated = children.clone();
    for (index, node) in children.iter().enumerate() {
        let is_marked = node.shape.downcast::<Undecided>().is_some();
        if !is_marked && node.shape.downcast::<LinkedInteger>().is_none() {
            continue;
        }
        let Opened { shape, value } = node.open()?;
        let Some(LinkedInteger { link, .. }) = shape.downcast::<LinkedInteger>() else {
            continue;
        };
        let Some(array) = children.named(&link.array) else {
            continue;
        };
        if array.span().is_some() {
            continue;
        }
        let mut array = array.open()?;
        if let Some(decoded) = array.shape.downcast::<Decoded>() {
            array = decoded.undecoded(&array.value)?;
        }
        let Some(number) = link.measure.of(&array, false)? else {
            continue;
        };
        let is_signed = shape.traits().range.is_some_and(|(least, _)| least < 0);
        let value = match value {
            Value::Long(_) => Value::Long(number.into()),
            Value::UnsignedLong(_) => Value::UnsignedLong(number.into()),
            Value::Int(_) if is_signed => Value::Int((number as i32).into()),
            Value::Int(_) => Value::Int(number.into()),
            _ => continue,
        };
        updated = updated.splice(index..index + 1, Some(Node::owned(node.name, shape, value)));
    }
    Ok(updated)
}

/// The properties of a list that are named like a checksum, and follow nothing.
pub fn unmatched_checksums(list: &Value) -> Vec<String> {
    let mut names = Vec::new();
    for node in list.children().iter().flat_map(|children| children.iter()) {
        let Name::Text(name) = &node.name else {
            continue;
        };
        if names_checksum(name)
            && let Ok(Opened { shape, value }) = node.open()
            && !shape.traits().computed
            && !matches!(value, Value::Bool(_) | Value::Fields(_))
        {
            names.push(name.to_string());
        }
    }
    names
}
