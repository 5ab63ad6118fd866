//! The values that have no children: primitives, strings, nulls and further references.
//!
//! Each writes only its own bytes. The record around them is the root's to write.

use std::rc::Rc;

use crate::{
    bytes::{Put, Reader, Result, Span, bail, error},
    codec::json::{Json, Kind},
    format::{PendingEdit, json},
    tree::{
        ChangeKind, Exporter, Hint, Name, Node, Shape, ShapeRef, Text, Value, Writer,
        shapes::{Scalar, Scalar::*, import_integer, labelled},
    },
};

const CHAR: u8 = 3;
const TIME_SPAN: u8 = 12;
const DATE_TIME: u8 = 13;
/// Each primitive's number and name, and its bytes unless it is text. A `DateTime` is ticks under
/// two bits for its time zone.
const PRIMITIVES: [(u8, &str, Option<Scalar>); 15] = [
    (1, "bool", Some(Bool8)),
    (2, "byte", Some(U8)),
    (CHAR, "char", None),
    (5, "decimal", None),
    (6, "double", Some(F64)),
    (7, "short", Some(I16)),
    (8, "int", Some(I32)),
    (9, "long", Some(I64)),
    (10, "sbyte", Some(I8)),
    (11, "float", Some(F32)),
    (TIME_SPAN, "TimeSpan", Some(I64)),
    (DATE_TIME, "DateTime", Some(U64)),
    (14, "ushort", Some(U16)),
    (15, "uint", Some(U32)),
    (16, "ulong", Some(U64)),
];
/// A decimal has 96 bits, which hold any number of this many digits.
const DECIMAL_DIGITS: usize = 28;

/// A count of bytes in groups of 7 bits, the lowest first, and then those bytes.
pub fn read_string<'a>(reader: &mut Reader<'a>) -> Result<&'a [u8]> {
    let mut length = 0_u64;
    for shift in (0..35).step_by(7) {
        let byte = reader.u8()?;
        length |= u64::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return reader.take(usize::try_from(length).unwrap_or(usize::MAX));
        }
    }
    Err(error!(Corrupt, "a string's length has no end").at(reader.position()))
}

fn encode_string(text: &str) -> Vec<u8> {
    let (mut bytes, mut length) = (Vec::new(), text.len());
    while length >= 0x80 {
        bytes.push(length as u8 | 0x80);
        length >>= 7;
    }
    bytes.push(length as u8);
    bytes.put(text.as_bytes());
    bytes
}

fn primitive_of(number: u8) -> Result<(&'static str, Option<Scalar>)> {
    match PRIMITIVES.iter().find(|(known, ..)| *known == number) {
        Some(&(_, name, scalar)) => Ok((name, scalar)),
        None => bail!(Corrupt, "{number} is no primitive type"),
    }
}

pub fn name_of(primitive: u8) -> Result<&'static str> {
    Ok(primitive_of(primitive)?.0)
}

pub struct Primitive {
    pub number: u8,
    /// Whether it stands where any object could, and so has a record.
    pub is_boxed: bool,
    content: ShapeRef,
}

impl Primitive {
    pub fn shape(number: u8, is_boxed: bool) -> Result<ShapeRef> {
        let (name, scalar) = primitive_of(number)?;
        let bytes = match scalar {
            Some(scalar) => scalar.shape(),
            None if number == CHAR => Rc::new(Characters::Char),
            None => Rc::new(Characters::Decimal),
        };
        let hint = (number == TIME_SPAN).then_some(Hint::Duration);
        let content = labelled(name, hint, bytes);
        Ok(Rc::new(Self {
            number,
            is_boxed,
            content,
        }))
    }
}

impl Shape for Primitive {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn width(&self) -> Option<usize> {
        self.content.width()
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        describe(self, name, document);
        if self.is_boxed {
            document.serde_key("boxed", &true);
        }
    }
}

/// Refuses a `DateTime` after the year 9999, for which .NET would reject the whole stream.
pub fn check_dates(edit: &PendingEdit) -> Result<()> {
    const TICKS: u64 = u64::MAX >> 2;
    const LAST_TICK: u64 = 3_155_378_975_999_999_999;
    for change in &edit.draft.changes()[edit.first_change..] {
        if change.kind != ChangeKind::Removed
            && let Ok(place) = edit.draft.tree.resolve(&change.path)
            && let Some(Primitive { number, .. }) = place.node().shape.downcast()
            && let Value::UnsignedLong(bits) = place.opened()?.value
            && *number == DATE_TIME
            && bits & TICKS > LAST_TICK
        {
            let cause = "that is after the year 9999, and .NET would not load the save";
            return Err(error!(InvalidValue, "{cause}").below(&change.path));
        }
    }
    Ok(())
}

/// Writes the keys that every entry starts with.
pub fn describe(shape: &dyn Shape, name: &Name, document: &mut Exporter) {
    document.raw("\"type\": ");
    document.string(&shape.label());
    if let Some(name) = name.as_str() {
        document.text_key("name", name);
    }
}

/// The three ways to store text.
#[derive(Clone, Copy, PartialEq)]
enum Characters {
    /// One character in UTF-8, with no count.
    Char,
    /// A counted string of digits.
    Decimal,
    String,
}

impl Characters {
    fn take<'a>(self, reader: &mut Reader<'a>) -> Result<&'a [u8]> {
        if self != Self::Char {
            return read_string(reader);
        }
        let lead = reader.rest().first().copied().unwrap_or_default();
        reader.take((lead.leading_ones() as usize).clamp(1, 4))
    }

    fn encode(self, text: &str) -> Result<Vec<u8>> {
        match self {
            Self::Char if text.encode_utf16().count() == 1 => Ok(text.into()),
            Self::Char => bail!(InvalidValue, "expected one character"),
            Self::Decimal if !is_decimal(text) => bail!(
                InvalidValue,
                "expected a decimal number of at most {DECIMAL_DIGITS} digits, as text"
            ),
            _ => Ok(encode_string(text)),
        }
    }
}

fn is_decimal(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text).replacen('.', "", 1);
    (1..=DECIMAL_DIGITS).contains(&digits.len()) && digits.bytes().all(|it| it.is_ascii_digit())
}

impl Shape for Characters {
    fn label(&self) -> String {
        "string".into()
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        self.take(reader).map(drop)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        let text = String::from_utf8_lossy(self.take(&mut reader)?);
        reader.finish()?;
        let encoded = self.encode(&text).ok();
        Ok(Value::Text(Text::decoded(text, span, encoded.as_deref())))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.put(&value.expect_text()?.encoded(|text| self.encode(text))?);
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        Text::import_checked(json, self)
    }

    fn blank(&self) -> Result<Value> {
        let text = if *self == Self::String { "" } else { "0" };
        Ok(Value::Text(Text::new(text)))
    }
}

pub struct Str {
    /// 0 for a new one.
    pub id: i32,
    content: ShapeRef,
}

impl Str {
    pub fn shape(id: i32) -> ShapeRef {
        let content = Rc::new(Characters::String);
        Rc::new(Self { id, content })
    }
}

impl Shape for Str {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        describe(self, name, document);
        document.serde_key("id", &self.id);
    }

    fn read_embedded(&self, text: &str) -> Option<Node> {
        json::read_embedded(text)
    }
}

pub struct Null {
    /// Whether one record holds it and the null before it. Runtimes differ in which they join.
    pub continues_run: bool,
}

impl Shape for Null {
    fn label(&self) -> String {
        "null".into()
    }

    fn write(&self, _: &Value, _: &mut Writer) -> Result<()> {
        Ok(())
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        describe(self, name, document);
        if self.continues_run {
            document.serde_key("run", &true);
        }
    }

    fn import(&self, json: Json) -> Result<Value> {
        if json.kind() != Kind::Null {
            bail!(
                Unsupported,
                "a null stays one, since the save does not show what could replace it"
            );
        }
        Ok(Value::Null)
    }
}

/// A reference to the object with this id, which the tree shows elsewhere.
pub struct Reference(pub i32);

impl Reference {
    pub fn value(&self) -> Value {
        Value::Text(Text::new(format!("#{}", self.0)))
    }
}

impl Shape for Reference {
    fn label(&self) -> String {
        "reference".into()
    }

    fn write(&self, _: &Value, out: &mut Writer) -> Result<()> {
        out.put(&self.0.to_le_bytes());
        Ok(())
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        describe(self, name, document);
        document.serde_key("id", &self.0);
    }

    fn import(&self, json: Json) -> Result<Value> {
        if json.string().ok().as_deref() != Some(&format!("#{}", self.0)) {
            bail!(
                ReadOnly,
                "this refers to an object that is shown elsewhere; edit it there"
            );
        }
        Ok(self.value())
    }
}

/// An entry's id, or the 0 that asks for a new one.
pub fn import_id(entry: Json) -> Result<i32> {
    let range = (i32::MIN.into(), i32::MAX as u64);
    let id = entry
        .get("id")
        .map_or(Ok(0), |id| import_integer(id, range))?;
    Ok(id as i32)
}

/// The shape of the leaf that an entry of the document describes.
pub fn import_shape(entry: Json) -> Result<ShapeRef> {
    let given = entry.require("type")?;
    let flag = |key| entry.option(key).map(Option::unwrap_or_default);
    Ok(match &*given.string()? {
        "string" => Str::shape(import_id(entry)?),
        "reference" => Rc::new(Reference(import_id(entry)?)),
        "null" => Rc::new(Null {
            continues_run: flag("run")?,
        }),
        name => match PRIMITIVES.iter().find(|(_, known, _)| *known == name) {
            Some(&(number, ..)) => Primitive::shape(number, flag("boxed")?)?,
            None => return Err(given.mismatch("a type such as int, float, bool or string")),
        },
    })
}
