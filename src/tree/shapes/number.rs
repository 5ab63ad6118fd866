//! Conversion of numbers to and from JSON. A number that does not fit its type is an error.

use crate::{
    bytes::{Result, bail},
    codec::json::{Json, Kind},
    tree::{Plain, Value},
};

/// Beyond this a double skips integers.
const EXACT_INTEGERS: f64 = (1u64 << 53) as f64;
/// A difference this small is the noise of arithmetic on doubles, and not a wish for more digits.
const NOISE: f64 = 1e-14;
/// A 32-bit float is spelt with at most nine digits, so a larger whole number is a rounded one.
const ALL_DIGITS_MEANT: f64 = 1e9;
/// The bits of the NaN that arithmetic gives, which is spelt without them.
const USUAL_NAN_32: u32 = 0x7FC0 << 16;
const USUAL_NAN_64: u64 = 0x7FF8 << 48;
const SPECIAL: &str = "a number, \"NaN\", \"Infinity\", \"-Infinity\" or \"-0\"";

fn digits(json: Json<'_>) -> &str {
    str::from_utf8(json.raw())
        .unwrap_or_default()
        .trim_matches('"')
}

/// An integer within `range`. Types wider than a double's 53 bits also take decimal text.
pub fn import_integer(json: Json, (least, greatest): (i64, u64)) -> Result<i128> {
    let is_wide = greatest > u32::MAX.into();
    let whole = |double: &f64| double.fract() == 0.0 && double.abs() < EXACT_INTEGERS;
    let number = match json.kind() {
        Kind::Number => digits(json).parse().ok().or_else(|| {
            digits(json)
                .parse()
                .ok()
                .filter(whole)
                .map(|double: f64| double as i128)
        }),
        Kind::String if is_wide => digits(json).parse().ok(),
        _ => None,
    };
    number
        .filter(|number| (least.into()..=greatest.into()).contains(number))
        .ok_or_else(|| {
            json.mismatch(&format!(
                "a whole number from {least} to {greatest}{}",
                if is_wide { ", as decimal text" } else { "" }
            ))
        })
}

pub fn import_double(json: Json) -> Result<f64> {
    let text = digits(json);
    match json.kind() {
        Kind::Number => {
            let double: f64 = text.parse().unwrap_or(f64::INFINITY);
            let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
            if double.is_infinite()
                || (double == 0.0 && mantissa.contains(|digit| ('1'..='9').contains(&digit)))
            {
                return Err(json
                    .mismatch("0, or a number between 5e-324 and 1.7976931348623157e308 in size"));
            }
            Ok(double)
        }
        Kind::String => match text {
            "NaN" => Some(f64::from_bits(USUAL_NAN_64)),
            "Infinity" => Some(f64::INFINITY),
            "-Infinity" => Some(f64::NEG_INFINITY),
            "-0" => Some(-0.0),
            _ => nan_bits(text)
                .map(f64::from_bits)
                .filter(|double| double.is_nan()),
        }
        .ok_or_else(|| json.mismatch(SPECIAL)),
        _ => Err(json.mismatch(SPECIAL)),
    }
}

pub fn import_float(json: Json) -> Result<f32> {
    let text = digits(json);
    let bits = if text == "NaN" {
        Some(USUAL_NAN_32)
    } else {
        nan_bits(text).and_then(|bits| bits.try_into().ok())
    };
    if let Some(nan) = bits.map(f32::from_bits).filter(|float| float.is_nan()) {
        return Ok(nan);
    }
    let double = import_double(json)?;
    if json.kind() == Kind::String {
        return if double.is_nan() {
            Err(json.mismatch(SPECIAL))
        } else {
            Ok(double as f32)
        };
    }
    exact_float(double)
}

/// The 32-bit float that `number` is, or is a shortest spelling of. Any other number is refused.
pub fn exact_float(number: f64) -> Result<f32> {
    let mut buffer = zmij::Buffer::new();
    let is_meant = |stored: f64| (stored - number).abs() <= number.abs() * NOISE;
    let float = number as f32;
    if is_meant(float.into()) || buffer.format(float).parse().is_ok_and(is_meant) {
        return Ok(float);
    }
    // From the digits, since rounding to a double first can end at the neighbouring float.
    let text = Plain::Number(number).to_string();
    let float: f32 = text.parse().unwrap_or(f32::INFINITY);
    if !float.is_finite() {
        bail!(
            InvalidValue,
            "expected a number from -3.4028235e38 to 3.4028235e38, found {text}"
        );
    }
    // Whoever writes 16777217 means its last digit too, and not 16777216.
    let is_a_count = number.fract() == 0.0 && number.abs() < ALL_DIGITS_MEANT;
    let shown = buffer.format(float);
    if is_a_count || significant_digits(&text) > significant_digits(shown) {
        bail!(
            InvalidValue,
            "a 32-bit float cannot hold {text}; the nearest that it can is {shown}"
        );
    }
    Ok(float)
}

fn significant_digits(number: &str) -> usize {
    let mantissa = number.split('e').next().unwrap_or_default();
    let digits = mantissa.trim_matches(['-', '0', '.']);
    digits.bytes().filter(u8::is_ascii_digit).count()
}

fn nan_bits(text: &str) -> Option<u64> {
    u64::from_str_radix(text.strip_prefix("NaN:0x")?, 16).ok()
}

/// The text that stands for a float which a JSON number cannot carry.
#[inline]
pub fn spell_float(value: &Value) -> Option<String> {
    let (number, bits, usual_nan) = match *value {
        Value::Float(float) => (float.into(), float.to_bits().into(), USUAL_NAN_32.into()),
        Value::Double(double) => (double, double.to_bits(), USUAL_NAN_64),
        _ => return None,
    };
    Some(match number {
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        0.0 if bits != 0 => "-0".into(),
        _ if bits == usual_nan => "NaN".into(),
        _ if number.is_nan() => format!("NaN:{bits:#x}"),
        _ => return None,
    })
}
