//! Strings, numbers, truth values and null, between their spelling and their value.

use super::slot::Content;
use crate::{
    bytes::{Result, bail},
    codec::json::{self, Kind},
    tree::{Text, Value},
};

/// Larger integers are given as text, since a double would round them.
const EXACT_INTEGERS: u64 = 1 << 53;

/// What a valid literal is, and its value.
pub fn read(literal: &[u8]) -> (Content, Value) {
    match Kind::of(literal) {
        Kind::String => {
            let (text, _) = json::unescape(literal);
            (Content::String, Value::Text(Text::new(text)))
        }
        _ => match literal {
            b"true" | b"false" => (Content::Bool, Value::Bool((literal == b"true").into())),
            b"null" => (Content::Null, Value::Null),
            _ => read_number(str::from_utf8(literal).unwrap_or_default()),
        },
    }
}

/// What is no number is a word.
fn read_number(text: &str) -> (Content, Value) {
    if let (Ok(integer), false) = (text.parse(), text == "-0") {
        return (Content::Integer, integer_value(integer));
    }
    match text.parse() {
        Ok(number) if text.ends_with(|last: char| last.is_ascii_digit()) => {
            (Content::Number, Value::Double(number))
        }
        _ => (Content::Word, Value::Text(Text::new(text))),
    }
}

pub fn integer_value(integer: i64) -> Value {
    if integer.unsigned_abs() <= EXACT_INTEGERS {
        Value::Int(integer)
    } else {
        Value::Long(integer)
    }
}

/// How a value is spelt when written afresh.
pub fn spell(value: &Value) -> Result<Vec<u8>> {
    let text = match *value {
        Value::Text(ref text) => json::quoted(&text.as_str()),
        Value::Bool(truth) => (truth != 0).to_string(),
        Value::Int(integer) | Value::Long(integer) => integer.to_string(),
        Value::Double(number) if number.is_finite() => {
            zmij::Buffer::new().format_finite(number).into()
        }
        Value::Null => "null".into(),
        _ => bail!(InvalidValue, "JSON text has no NaN or infinity"),
    };
    Ok(text.into_bytes())
}
