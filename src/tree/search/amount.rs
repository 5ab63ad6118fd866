//! A number as a game shows it, such as `$1,477.72`, and the floats that it may stand for.

use std::ops::Range;

use super::query::Match;

const GROUP_DIGITS: usize = 3;
const CURRENCY_SIGNS: &[char] = &['$', '€', '£', '¥', '₩', '₹', '₽', '¢', ' '];
/// A range of floats is found in packed bytes by at most this many needles.
const MOST_NEEDLES: u64 = 8;

pub struct Amount {
    /// With no separators or currency sign.
    digits: String,
    pub single: f32,
    pub double: f64,
    /// The magnitudes that a game would round or cut to this one's.
    rounded: Range<f64>,
}

impl Amount {
    pub fn parse(text: &str) -> Option<Self> {
        let text = with_decimal_point(text.trim_matches(CURRENCY_SIGNS).trim());
        let text = text.as_str();
        let (sign, unsigned) = match text.strip_prefix('-') {
            Some(rest) => ("-", rest.trim_matches(CURRENCY_SIGNS)),
            None => ("", text.strip_prefix('+').unwrap_or(text)),
        };
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = format!("{sign}{}{}", ungrouped(whole)?, &unsigned[whole.len()..]);
        let double: f64 = digits.parse().ok()?;

        let unit = 1.0 / (0..fraction.len()).fold(1.0, |power, _| power * 10.0);
        // Every small fraction would round to 0, and no game shows an exponent.
        let rounded = if double == 0.0 || digits.contains(['e', 'E']) {
            double.abs()..double.abs()
        } else {
            double.abs() - unit / 2.0..double.abs() + unit
        };
        Some(Self {
            single: digits.parse().ok()?,
            digits,
            double,
            rounded,
        })
    }

    /// The integer that this is, as `12` and `12.00` are.
    pub fn whole(&self) -> Option<i128> {
        let (whole, fraction) = self.digits.split_once('.').unwrap_or((&self.digits, ""));
        if fraction.bytes().any(|digit| digit != b'0') {
            return None;
        }
        whole.parse().ok()
    }

    #[inline]
    pub fn match_single(&self, number: f32) -> Option<Match> {
        if number == self.single {
            return Some(Match::Exact);
        }
        self.match_double(number.into())
    }

    #[inline]
    pub fn match_double(&self, number: f64) -> Option<Match> {
        if number == self.double {
            return Some(Match::Exact);
        }
        let magnitude = number * self.double.signum();
        self.rounded.contains(&magnitude).then_some(Match::Rounded)
    }

    pub fn single_needles(&self) -> Vec<Vec<u8>> {
        let bits = |number: f64| u64::from((number.copysign(self.double) as f32).to_bits());
        needles(bits(self.rounded.start), bits(self.rounded.end), 4)
    }

    pub fn double_needles(&self) -> Vec<Vec<u8>> {
        let bits = |number: f64| number.copysign(self.double).to_bits();
        needles(bits(self.rounded.start), bits(self.rounded.end), 8)
    }
}

/// `1,477.72` for `1.477,72` or `1 477,72`. A last comma before three digits stays a separator.
fn with_decimal_point(text: &str) -> String {
    match text.rsplit_once(',') {
        Some((whole, fraction)) if fraction.len() != GROUP_DIGITS && !fraction.contains('.') => {
            format!("{}.{fraction}", whole.replace(['.', ' '], ","))
        }
        _ => text.replace(' ', ","),
    }
}

/// The digits before the point, if any commas stand between groups of three.
fn ungrouped(whole: &str) -> Option<String> {
    let mut groups = whole.split(',');
    let first = groups.next()?;
    let is_grouped = first.len() <= GROUP_DIGITS && groups.all(|group| group.len() == GROUP_DIGITS);
    let is_number = first.starts_with(|first: char| first.is_ascii_digit());
    (is_number && (is_grouped || first == whole)).then(|| whole.replace(',', ""))
}

/// The high bytes, little-endian, that all floats between two of one sign have. The bits of such
/// floats are in the order of their magnitudes.
fn needles(mut low: u64, mut high: u64, mut width: usize) -> Vec<Vec<u8>> {
    while high - low >= MOST_NEEDLES && width > 1 {
        (low, high, width) = (low >> 8, high >> 8, width - 1);
    }
    let needle = |bits: u64| bits.to_le_bytes()[..width].to_vec();
    (low..=high).map(needle).collect()
}
