//! GUIDs: four little-endian words, shown in groups of 8-4-4-4-12 digits.

use crate::{
    bytes::{Put, Result, Span, error},
    codec::json::Json,
    tree::{Hint, Shape, Text, Traits, Value, Writer},
};

pub struct Guid;

/// The byte that each pair of digits stands for.
const ORDER: [usize; 16] = [3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12];

pub fn format(bytes: &[u8; 16]) -> String {
    let mut text = String::with_capacity(36);
    for (pair, &index) in ORDER.iter().enumerate() {
        if matches!(pair, 4 | 6 | 8 | 10) {
            text.push('-');
        }
        text.extend(
            [bytes[index] >> 4, bytes[index] & 15]
                .map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])),
        );
    }
    text
}

fn parse(text: &[u8]) -> Option<[u8; 16]> {
    let mut digits = text
        .iter()
        .filter(|&&byte| byte != b'-')
        .map(|&byte| char::from(byte).to_digit(16));
    let mut bytes = [0; 16];
    for index in ORDER {
        bytes[index] = (digits.next()?? << 4 | digits.next()??) as u8;
    }
    digits.next().is_none().then_some(bytes)
}

pub fn import(json: Json) -> Result<[u8; 16]> {
    let parsed = json.string().ok().and_then(|text| parse(text.as_bytes()));
    parsed.ok_or_else(|| json.mismatch("a GUID of 32 hex digits"))
}

impl Shape for Guid {
    fn label(&self) -> String {
        "Guid".into()
    }

    fn traits(&self) -> Traits {
        Traits {
            hint: Some(Hint::Guid),
            ..Traits::default()
        }
    }

    fn width(&self) -> Option<usize> {
        Some(16)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        let bytes = reader.array()?;
        reader
            .finish()
            .map(|()| Value::Text(Text::new(format(&bytes))))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.put(
            &parse(&value.expect_text()?.utf8)
                .ok_or_else(|| error!(InvalidValue, "expected a GUID"))?,
        );
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        Ok(Value::Text(Text::new(format(&import(json)?))))
    }

    fn blank(&self) -> Result<Value> {
        Ok(Value::Text(Text::new(format(&[0; 16]))))
    }
}
