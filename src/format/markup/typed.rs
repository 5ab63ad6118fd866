//! Numbers and truth values in a format that has only text. A value has the type that it looks
//! like, and a new one is spelt in the style of the old.

use crate::{
    bytes::{Result, bail},
    codec::json::{Json, Kind},
    format::json::integer_value,
    tree::{Plain, Text, Value, shapes::import_double},
};

/// More digits than this before a point make an id, which a double would round.
const MOST_DIGITS: usize = 15;

pub fn read(text: &str) -> Value {
    match text {
        "true" | "True" => Value::Bool(1),
        "false" | "False" => Value::Bool(0),
        _ => read_number(text).unwrap_or_else(|| Value::Text(Text::new(text))),
    }
}

/// `007`, `1.7.027` and `12e4`, which may be hex, are text.
fn read_number(text: &str) -> Option<Value> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let digits = unsigned.bytes().take_while(u8::is_ascii_digit).count();
    if digits == 0 || (digits > 1 && unsigned.starts_with('0')) {
        return None;
    }
    match &unsigned.as_bytes()[digits..] {
        [] if text != "-0" => text.parse().ok().map(integer_value),
        [b'.', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', ..] if digits <= MOST_DIGITS => {
            let number = text.parse().ok().filter(|number: &f64| number.is_finite());
            number.map(Value::Double)
        }
        _ => None,
    }
}

/// The value of plain JSON. `old` is how the value that it replaces is spelt.
pub fn import(json: Json, old: &str) -> Result<Value> {
    match json.kind() {
        Kind::String if json.raw() == b"\"-0\"" && old.starts_with("-0.") => {
            Ok(Value::Double(-0.0))
        }
        Kind::String => Ok(read(&json.string()?)),
        Kind::Bool => Ok(Value::Bool((json.raw() == b"true").into())),
        Kind::Number => match read(&String::from_utf8_lossy(json.raw())) {
            Value::Text(_) => import_double(json).map(Value::Double),
            number => Ok(number),
        }
        .map(|number| same_as_old(number, old)),
        _ => Err(json.mismatch("text, a number, true or false")),
    }
}

/// JavaScript turns `68.0` into `68`, which must not change how the number is spelt. And a game
/// that wrote a whole number would not read `1000.0`.
fn same_as_old(number: Value, old: &str) -> Value {
    match (&number, read(old)) {
        (&Value::Int(whole), Value::Double(old)) if whole as f64 == old => Value::Double(old),
        (&Value::Double(new), Value::Int(_)) if new.fract() == 0.0 => read(&new.to_string()),
        _ => number,
    }
}

/// Keeps the capital of `True`, and the count of decimals of `68.000000` where that loses nothing.
pub fn spell(value: &Value, old: &str) -> Result<String> {
    let number = match *value {
        Value::Text(ref text) => return Ok(text.as_str().into()),
        Value::Bool(truth) => {
            let is_capital = old.starts_with(['T', 'F']);
            let words = if is_capital {
                ["False", "True"]
            } else {
                ["false", "true"]
            };
            return Ok(words[usize::from(truth != 0)].into());
        }
        Value::Int(whole) | Value::Long(whole) => whole.to_string(),
        Value::Double(number) => {
            let shortest = Plain::Number(number).to_string();
            // It must read back as a number with a fraction.
            if shortest.contains(['.', 'e']) {
                shortest
            } else {
                format!("{shortest}.0")
            }
        }
        _ => bail!(InvalidValue, "expected text, a number, true or false"),
    };
    let decimals = |text: &str| {
        text.split_once('.')
            .map_or(0, |(_, fraction)| fraction.len())
    };
    let is_padded = old.ends_with('0') && matches!(read(old), Value::Double(_));
    if !is_padded || old.contains(['e', 'E']) || number.contains('e') {
        return Ok(number);
    }
    let point = if number.contains('.') { "" } else { "." };
    let zeros = "0".repeat(decimals(old).saturating_sub(decimals(&number)));
    Ok(format!("{number}{point}{zeros}"))
}
