//! The fields of a layout that have a length: lists, bytes and text.

use super::{Letters, Number};
use crate::{
    bytes::{Put, Reader, Result, Span, bail, counted},
    codec::json::Json,
    tree::{
        Children, Name, Node, Shape, ShapeRef, Text, Traits, Value, Writer,
        shapes::{Array, Blob},
    },
};

/// A number of elements, or of bytes.
#[derive(Clone, Copy)]
pub enum Length {
    Fixed(usize),
    /// It is stored just before them.
    Prefix(Number),
    /// It is this earlier field's value.
    Field(&'static str),
    /// Whatever is left.
    Rest,
}

#[derive(Clone)]
pub enum Content {
    /// Each takes at least one byte.
    Elements(ShapeRef),
    Bytes,
    /// With the most characters that may be set.
    Text(Letters, usize),
}

/// Unless its length is fixed or a prefix, it is its record that finds its end.
pub struct Run {
    pub content: Content,
    pub length: Length,
}

impl Run {
    fn fixed(&self) -> Option<usize> {
        match self.length {
            Length::Fixed(length) => Some(length),
            _ => None,
        }
    }

    /// Steps over `length` elements or bytes.
    #[inline]
    pub fn skip_content(&self, length: usize, reader: &mut Reader) -> Result<()> {
        let Content::Elements(element) = &self.content else {
            return reader.take(length).map(drop);
        };
        match element.width() {
            Some(width) => reader.take_items(length, width).map(drop),
            None => (0..length).try_for_each(|_| element.skip(reader)),
        }
    }

    /// What its stored length must be, if it has `value`.
    pub fn length_of(&self, value: &Value) -> Result<usize> {
        Ok(match value {
            Value::Bytes(bytes) => bytes.len(),
            Value::Text(text) => self.text_bytes(text)?.len(),
            _ => value.expect_children()?.len(),
        })
    }

    fn text_bytes(&self, text: &Text) -> Result<Vec<u8>> {
        let Content::Text(letters, _) = &self.content else {
            return Err(Value::wrong_kind());
        };
        text.encoded(|text| letters.encode(text, self.fixed()))
    }

    /// The value of the bytes that come after any prefix.
    fn read_content(&self, span: Span, length: Option<usize>) -> Result<Value> {
        let element = match &self.content {
            Content::Elements(element) => element,
            Content::Bytes => return Ok(Value::Bytes(span)),
            Content::Text(letters, _) => {
                let text = letters.decode(&span, self.fixed().is_some());
                // Games leave old letters after the end, which are kept until the text is set.
                return Ok(Value::Text(Text::decoded(text, &span, None)));
            }
        };
        let count = match length {
            Some(count) => count,
            None => count_elements(element, &span)?,
        };
        Children::read(element, count, &mut span.reader(), &span).map(Value::Items)
    }

    fn import_text(&self, letters: &Letters, most: usize, json: Json) -> Result<Value> {
        let read = |stored: &Span| self.read_content(stored.clone(), None);
        let given = Text::import(json, read)?;
        let Text { stored: None, .. } = given.expect_text()? else {
            return Ok(given);
        };
        let text = given.expect_text()?.as_str();
        if text.chars().count() > most {
            bail!(
                InvalidValue,
                "this takes at most {}",
                counted(most, "letter")
            );
        }
        read(&letters.encode(&text, self.fixed())?.into())
    }
}

pub fn blank_bytes(shape: &dyn Shape) -> Result<Vec<u8>> {
    Writer::collect(|out| shape.write(&shape.blank()?, out))
}

fn count_elements(element: &ShapeRef, span: &Span) -> Result<usize> {
    if let Some(width) = element.width() {
        return Ok(span.len() / width);
    }
    let (mut reader, mut count) = (span.reader(), 0);
    while !reader.rest().is_empty() {
        element.skip(&mut reader)?;
        count += 1;
    }
    Ok(count)
}

impl Shape for Run {
    fn label(&self) -> String {
        match &self.content {
            Content::Elements(element) => element.label() + "[]",
            Content::Bytes => "bytes".into(),
            Content::Text(..) => "text".into(),
        }
    }

    fn traits(&self) -> Traits {
        Traits {
            resizable: matches!(self.content, Content::Elements(_)) && self.fixed().is_none(),
            ..Traits::default()
        }
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        let length = match self.length {
            Length::Fixed(length) => length,
            Length::Prefix(number) => number.read_count(reader)?,
            Length::Field(_) | Length::Rest => return Err(Value::wrong_kind()),
        };
        self.skip_content(length, reader)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        let length = match self.length {
            Length::Prefix(number) => Some(number.read_count(&mut reader)?),
            _ => self.fixed(),
        };
        self.read_content(span.tail(reader.position()), length)
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        if let Length::Prefix(number) = self.length {
            out.put(&number.count_bytes(self.length_of(value)?)?);
        }
        match value {
            Value::Bytes(_) => Blob::Rest.write(value, out),
            Value::Text(text) => self.text_bytes(text).map(|bytes| out.put(&bytes)),
            _ => out.children(value.expect_children()?),
        }
    }

    fn import(&self, json: Json) -> Result<Value> {
        self.settle(match &self.content {
            Content::Elements(element) => Array::of(element.clone()).import(json)?,
            Content::Bytes => Blob::Rest.import(json)?,
            Content::Text(letters, most) => self.import_text(letters, *most, json)?,
        })
    }

    fn blank(&self) -> Result<Value> {
        let length = self.fixed().unwrap_or(0);
        let bytes = match &self.content {
            Content::Elements(element) if length > 0 => blank_bytes(&**element)?.repeat(length),
            Content::Text(letters, _) => letters.encode("", self.fixed())?,
            _ => vec![0; length],
        };
        self.read_content(bytes.into(), Some(length))
    }

    fn new_item(&self, _: &Children) -> Result<Node> {
        let Content::Elements(element) = &self.content else {
            return Err(Value::wrong_kind());
        };
        Ok(Node::owned(Name::None, element.clone(), element.blank()?))
    }

    fn settle(&self, value: Value) -> Result<Value> {
        let found = self.length_of(&value)?;
        match self.length {
            Length::Fixed(length) if length != found => {
                let is_list = matches!(self.content, Content::Elements(_));
                let length = counted(length, if is_list { "element" } else { "byte" });
                bail!(InvalidValue, "this always has {length}, not {found}")
            }
            Length::Prefix(number) => number.count_bytes(found).map(|_| value),
            _ => Ok(value),
        }
    }
}
