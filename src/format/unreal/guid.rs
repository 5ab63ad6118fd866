//! GUIDs: four little-endian words, shown in groups of 8-4-4-4-12 digits.

use crate::{
    bytes::{Put, Result, Span, bail},
    codec::json::Json,
    tree::{Hint, Shape, Text, Traits, Value, Writer},
};

pub const NIL: [u8; 16] = [0; 16];

pub struct Guid;

/// The byte that each pair of digits stands for.
const ORDER: [usize; 16] = [3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12];
/// Where each pair stands in the text.
const COLUMNS: [usize; 16] = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
const TEXT_BYTES: usize = 36;
const DIGITS: &[u8; 16] = b"0123456789abcdef";

pub fn format(bytes: &[u8; 16]) -> String {
    let mut text = vec![b'-'; TEXT_BYTES];
    for pair in 0..ORDER.len() {
        let (byte, column) = (usize::from(bytes[ORDER[pair]]), COLUMNS[pair]);
        text[column] = DIGITS[byte >> 4];
        text[column + 1] = DIGITS[byte & 0x0F];
    }
    String::from_utf8(text).expect("digits and hyphens are ASCII")
}

/// Takes the usual spellings: in any case, with or without hyphens, braces or parentheses.
pub fn parse(text: &[u8]) -> Option<[u8; 16]> {
    let bare = match text.trim_ascii() {
        [b'{', inside @ .., b'}'] | [b'(', inside @ .., b')'] => inside,
        other => other,
    };
    let mut digits = bare
        .iter()
        .filter(|&&byte| byte != b'-')
        .map(|&byte| char::from(byte).to_digit(16));
    let mut bytes = NIL;
    for index in ORDER {
        bytes[index] = (digits.next()?? << 4 | digits.next()??) as u8;
    }
    if digits.next().is_some() {
        return None;
    }
    Some(bytes)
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
        Some(NIL.len())
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        let bytes = reader.array()?;
        reader.finish()?;
        Ok(Value::Text(Text::new(format(&bytes))))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let Some(bytes) = parse(&value.expect_text()?.utf8) else {
            bail!(InvalidValue, "expected a GUID");
        };
        out.put(&bytes);
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        Ok(Value::Text(Text::new(format(&import(json)?))))
    }

    fn blank(&self) -> Result<Value> {
        Ok(Value::Text(Text::new(format(&NIL))))
    }
}
