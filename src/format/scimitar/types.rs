//! A property's type word. Its low six bits are the type, and for an array the six from bit 7 are
//! the type of the elements. The other bits are copied as they are.

use std::rc::Rc;

use super::{
    object::{Object, Pointer},
    string::Str,
};
use crate::{
    codec::crc32,
    tree::{
        Hint, ShapeRef,
        shapes::{Array, Field, Record, Scalar, Symbol, labelled},
    },
};

const TYPE_MASK: u16 = 0x3F;
const ELEMENT_SHIFT: u16 = 7;
/// A type that Revelations has, and Brotherhood does not.
const LATER_TYPE: u16 = 28;
/// What an array that can grow has before its count.
const ARRAY_OPENING: &[u8] = &[1];

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Number(Scalar),
    Asset,
    Object,
    Pointer,
    FixedArray,
    Array,
    Enum,
    Text(Str),
}

struct Type {
    number: u16,
    name: &'static str,
    layout: Layout,
}

const fn known(number: u16, name: &'static str, layout: Layout) -> Type {
    Type {
        number,
        name,
        layout,
    }
}

const TYPES: &[Type] = &[
    known(0x00, "bool", Layout::Number(Scalar::Bool8)),
    known(0x01, "char", Layout::Number(Scalar::U8)),
    known(0x02, "i8", Layout::Number(Scalar::I8)),
    known(0x03, "u8", Layout::Number(Scalar::U8)),
    known(0x04, "i16", Layout::Number(Scalar::I16)),
    known(0x05, "u16", Layout::Number(Scalar::U16)),
    known(0x06, "i32", Layout::Number(Scalar::I32)),
    known(0x07, "u32", Layout::Number(Scalar::U32)),
    known(0x08, "i64", Layout::Number(Scalar::I64)),
    known(0x09, "u64", Layout::Number(Scalar::U64)),
    known(0x0A, "f32", Layout::Number(Scalar::F32)),
    known(0x12, "asset", Layout::Asset),
    known(0x13, "base object", Layout::Object),
    known(0x14, "pointer", Layout::Pointer),
    known(0x15, "base pointer", Layout::Pointer),
    known(0x16, "object", Layout::Object),
    known(0x17, "fixed array", Layout::FixedArray),
    known(0x18, "big array", Layout::Array),
    known(0x19, "enum", Layout::Enum),
    known(0x1A, "string", Layout::Text(Str::Narrow)),
    known(0x1B, "wide string", Layout::Text(Str::Wide)),
    known(0x1D, "array", Layout::Array),
];

#[derive(Clone, Copy, PartialEq)]
pub struct TypeWord(pub u16);

impl TypeWord {
    /// The reverse of `name`.
    pub fn parse(text: &str) -> Option<Self> {
        let word = match text.split_once(" of ") {
            Some((array, element)) => number_of(array)? | number_of(element)? << ELEMENT_SHIFT,
            None => number_of(text)?,
        };
        Some(Self(word))
    }

    fn number(self) -> u16 {
        self.0 & TYPE_MASK
    }

    fn layout(self) -> Option<Layout> {
        Some(type_of(self.number())?.layout)
    }

    fn is_array(self) -> bool {
        matches!(self.layout(), Some(Layout::FixedArray | Layout::Array))
    }

    pub fn is_fixed_array(self) -> bool {
        self.layout() == Some(Layout::FixedArray)
    }

    pub fn is_enum(self) -> bool {
        self.layout() == Some(Layout::Enum)
    }

    /// The type of the value, or of an array's elements.
    fn innermost(self) -> u16 {
        if self.is_array() {
            self.0 >> ELEMENT_SHIFT & TYPE_MASK
        } else {
            self.number()
        }
    }

    pub fn is_of_later_game(self) -> bool {
        self.innermost() == LATER_TYPE
    }

    pub fn name(self) -> String {
        if self.is_array() {
            format!(
                "{} of {}",
                name_of(self.number()),
                name_of(self.innermost())
            )
        } else {
            name_of(self.number())
        }
    }

    /// Why a value has no shape. Single values and arrays of one type have the same cause.
    pub fn why_unknown(self) -> String {
        if self.is_of_later_game() {
            return format!(
                "type {LATER_TYPE} is not a known one; it belongs to later games than Brotherhood, \
                 such as Revelations"
            );
        }
        format!("{} is not a known one", self.name())
    }

    /// `None` for a type that nobody knows.
    pub fn shape(self, class: u32) -> Option<ShapeRef> {
        let single = single_shape(type_of(self.innermost())?.layout, class)?;
        Some(match self.layout()? {
            Layout::FixedArray => Array {
                resizable: false,
                ..Array::of(single)
            }
            .shape(),
            Layout::Array => Array {
                opening: ARRAY_OPENING,
                ..Array::of(single)
            }
            .shape(),
            _ => single,
        })
    }
}

fn type_of(number: u16) -> Option<&'static Type> {
    TYPES.iter().find(|known| known.number == number)
}

fn name_of(number: u16) -> String {
    match type_of(number) {
        Some(known) => known.name.into(),
        None => format!("type {number}"),
    }
}

fn number_of(name: &str) -> Option<u16> {
    if let Some(known) = TYPES.iter().find(|known| known.name == name) {
        return Some(known.number);
    }
    let number = name.strip_prefix("type ")?.parse().ok();
    number.filter(|number| *number <= TYPE_MASK)
}

fn single_shape(layout: Layout, class: u32) -> Option<ShapeRef> {
    Some(match layout {
        Layout::Number(scalar) => scalar.shape(),
        Layout::Asset => labelled("asset", None, Scalar::U32.shape()),
        Layout::Object => Rc::new(Object),
        Layout::Pointer => Rc::new(Pointer(Rc::new(Object))),
        Layout::Enum => {
            let halves = vec![
                Field::scalar("number", Scalar::U32),
                Field::new("name", Rc::new(Symbol(crc32))),
            ];
            Record::shape(format!("enum {class:08x}"), Some(Hint::Enum), halves)
        }
        Layout::Text(text) => Rc::new(text),
        Layout::FixedArray | Layout::Array => return None,
    })
}
