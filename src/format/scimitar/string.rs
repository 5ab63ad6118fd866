//! Scimitar's strings: a 32-bit count of characters, which leaves out the terminator, and the text.

use crate::{
    bytes::{Put, Reader, Result, Span, bail},
    codec::{json::Json, text},
    tree::{Shape, Text, Value, Writer},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Str {
    Narrow,
    Wide,
}

impl Str {
    fn unit(self) -> usize {
        if self == Self::Wide { 2 } else { 1 }
    }

    fn units<'a>(self, reader: &mut Reader<'a>) -> Result<&'a [u8]> {
        let length = reader.size()?;
        let content = reader.take_items(length, self.unit())?;
        reader.expect(self.terminator(content), "the end of a string")?;
        Ok(content)
    }

    fn terminator(self, content: &[u8]) -> &'static [u8] {
        if self == Self::Wide && content.is_empty() {
            &[]
        } else {
            &[0, 0][..self.unit()]
        }
    }

    /// Only ASCII was ever seen in a narrow string, so nobody knows how the game would read more.
    fn encode(self, text: &str) -> Result<Vec<u8>> {
        let content = match self {
            Self::Wide => text::to_utf16le(text),
            Self::Narrow if text.is_ascii() => text.into(),
            Self::Narrow => bail!(InvalidValue, "this string only takes ASCII characters"),
        };
        Ok([
            &((content.len() / self.unit()) as u32).to_le_bytes(),
            &content[..],
            self.terminator(&content),
        ]
        .concat())
    }
}

impl Shape for Str {
    fn label(&self) -> String {
        "string".into()
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        self.units(reader).map(drop)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        let content = self.units(&mut reader)?;
        let text = if *self == Self::Wide {
            text::from_utf16le(content)
        } else {
            text::from_narrow(content).into()
        };
        let encoded = self.encode(&text).ok();
        reader.finish()?;
        Ok(Value::Text(Text::decoded(text, span, encoded.as_deref())))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let bytes = value.expect_text()?.encoded(|text| self.encode(text))?;
        out.put(&bytes);
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        Text::import_checked(json, self)
    }

    fn blank(&self) -> Result<Value> {
        Ok(Value::Text(Text::new("")))
    }

    fn settle(&self, value: Value) -> Result<Value> {
        value.expect_text()?.refuse_nul()?;
        Ok(value)
    }
}
