//! Bit fields: the steps `$bit5` and `$bits4-7`.
//!
//! Bits are counted from the lowest of an integer. In a list of integers, or in bytes, the count
//! starts in the first element and goes on through the next. A bit field is no node of the tree:
//! its place holds a copy of the bits, and setting it sets the integers that store them.

use std::{fmt, rc::Rc};

use super::{
    Draft, Name, Node, Opened, Place, Shape, Traits, Value, Writer, byte_field::parse_size, join,
    shapes::Scalar,
};
use crate::{
    bytes::{Error, Result, Span, error},
    codec::json::Json,
};

const WIDEST: usize = 64;

/// Some consecutive bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BitRange {
    first: usize,
    last: usize,
    /// `$bit5` is a truth value, and `$bits5-5` a number.
    is_flag: bool,
}

impl BitRange {
    pub(super) fn parse(step: &str) -> Option<Self> {
        let (first, last, is_flag) = match step.strip_prefix("$bits") {
            Some(range) => range.split_once('-').map(|(a, b)| (a, b, false))?,
            None => step.strip_prefix("$bit").map(|bit| (bit, bit, true))?,
        };
        Some(Self {
            first: parse_size(first)?,
            last: parse_size(last)?,
            is_flag,
        })
    }

    fn greatest(self) -> u64 {
        u64::MAX >> (WIDEST - 1 - (self.last - self.first))
    }

    /// The type of the field's value. As elsewhere, JSON has more than 32 bits as text.
    fn scalar(self) -> Scalar {
        match self.last - self.first {
            _ if self.is_flag => Scalar::Bool8,
            ..32 => Scalar::U32,
            _ => Scalar::U64,
        }
    }
}

impl fmt::Display for BitRange {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_flag {
            write!(f, "$bit{}", self.first)
        } else {
            write!(f, "$bits{}-{}", self.first, self.last)
        }
    }
}

impl Shape for BitRange {
    fn label(&self) -> String {
        if self.is_flag { "bit" } else { "bits" }.into()
    }

    fn traits(&self) -> Traits {
        Traits {
            range: (!self.is_flag).then_some((0, self.greatest())),
            ..Traits::default()
        }
    }

    fn read(&self, span: &Span) -> Result<Value> {
        self.scalar().read(span)
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        self.scalar().write(value, out)
    }

    fn import(&self, json: Json) -> Result<Value> {
        if let Some(range) = self.traits().range {
            super::shapes::import_integer(json, range)?;
        }
        self.scalar().import(json)
    }
}

/// One of the integers that store bits.
#[derive(Clone, Copy)]
struct Word {
    /// In two's complement.
    bits: u64,
    width: usize,
    is_signed: bool,
}

impl Word {
    fn of(integer: &Place) -> Option<Self> {
        let Opened { shape, value } = integer.opened().ok()?;
        let (least, greatest) = match (shape.traits().range, value) {
            (Some(range), _) => range,
            // A whole number in XML or INI has no width of its own.
            (None, Value::Int(_) | Value::Long(_)) => (i64::MIN, i64::MAX as u64),
            _ => return None,
        };
        Some(Self {
            bits: bits_of(value)?,
            width: WIDEST - greatest.leading_zeros() as usize + usize::from(least < 0),
            is_signed: least < 0,
        })
    }

    /// The word at `index` of an integer, a list of them or bytes.
    fn at(holder: &Place, index: usize) -> Option<Self> {
        match &holder.opened().ok()?.value {
            Value::Bytes(bytes) => Some(Self {
                bits: (*bytes.get(index)?).into(),
                width: 8,
                is_signed: false,
            }),
            Value::Items(_) => Self::of(&holder.child(index)?),
            _ => Self::of(holder).filter(|_| index == 0),
        }
    }

    fn to_json(self) -> String {
        let unused = WIDEST - self.width;
        if self.is_signed {
            ((self.bits << unused) as i64 >> unused).to_string()
        } else {
            self.bits.to_string()
        }
    }
}

fn bits_of(value: &Value) -> Option<u64> {
    match *value {
        Value::Bool(truth) => Some((truth != 0).into()),
        Value::Int(number) | Value::Long(number) => Some(number as u64),
        Value::UnsignedLong(number) => Some(number),
        _ => None,
    }
}

impl Place {
    /// The range of a place that a bit field's step led to.
    pub(super) fn bit_range(&self) -> Option<BitRange> {
        self.node().shape.downcast().copied()
    }

    pub(super) fn bit_field(&self, range: BitRange) -> Option<Place> {
        if range.last.checked_sub(range.first)? >= WIDEST {
            return None;
        }
        let width = Word::at(self, 0)?.width;
        let mut bits = 0;
        for bit in (range.first..=range.last).rev() {
            bits = bits << 1 | Word::at(self, bit / width)?.bits >> (bit % width) & 1;
        }
        let bytes = u64::to_le_bytes(bits)[..range.scalar().size()].to_vec();
        let value = range.read(&bytes.into()).ok()?;
        let node = Node::owned(Name::Fixed("$bits"), Rc::new(range), value);
        Some(self.adopt(range.first / width, node, None))
    }

    pub(super) fn no_such_bits(&self) -> Error {
        let Some(word) = Word::at(self, 0) else {
            return error!(NotFound, "only integers, lists of them and bytes have bits");
        };
        let words = match self.opened().map(|opened| &opened.value) {
            Ok(Value::Bytes(bytes)) => bytes.len(),
            _ => self.len().max(1),
        };
        error!(
            NotFound,
            "the bits here are 0 to {}; a range gives the lower first, and has at most {WIDEST}",
            words as u64 * word.width as u64 - 1
        )
    }
}

impl Draft {
    /// Stores `value` in a range of the bits of `holder`.
    pub(super) fn set_bits(&mut self, holder: &Place, range: BitRange, new: &Value) -> Result<()> {
        let word_at = |index| Word::at(holder, index).ok_or_else(Value::wrong_kind);
        let (new, width) = (
            bits_of(new).ok_or_else(Value::wrong_kind)?,
            word_at(0)?.width,
        );
        let mut words = Vec::new();
        for index in range.first / width..=range.last / width {
            let mut word = word_at(index)?;
            for bit in (range.first..=range.last).filter(|bit| bit / width == index) {
                word.bits &= !(1 << (bit % width));
                word.bits |= (new >> (bit - range.first) & 1) << (bit % width);
            }
            words.push((index, word));
        }
        let path = holder.path();
        match &holder.opened()?.value {
            Value::Bytes(_) => words.into_iter().try_for_each(|(index, word)| {
                self.set_json(&format!("{path}/$u8@{index}"), &word.to_json())
            }),
            Value::Items(_) => words.into_iter().try_for_each(|(index, word)| {
                self.set_json(&join(&path, &index.to_string()), &word.to_json())
            }),
            _ => self.set_json(&path, &words[0].1.to_json()),
        }
    }
}
