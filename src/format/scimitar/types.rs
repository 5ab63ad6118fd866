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
enum Storage {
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
    storage: Storage,
}

const fn known(number: u16, name: &'static str, storage: Storage) -> Type {
    Type {
        number,
        name,
        storage,
    }
}

const TYPES: &[Type] = &[
    known(0x00, "bool", Storage::Number(Scalar::Bool8)),
    known(0x01, "char", Storage::Number(Scalar::U8)),
    known(0x02, "i8", Storage::Number(Scalar::I8)),
    known(0x03, "u8", Storage::Number(Scalar::U8)),
    known(0x04, "i16", Storage::Number(Scalar::I16)),
    known(0x05, "u16", Storage::Number(Scalar::U16)),
    known(0x06, "i32", Storage::Number(Scalar::I32)),
    known(0x07, "u32", Storage::Number(Scalar::U32)),
    known(0x08, "i64", Storage::Number(Scalar::I64)),
    known(0x09, "u64", Storage::Number(Scalar::U64)),
    known(0x0A, "f32", Storage::Number(Scalar::F32)),
    known(0x12, "asset", Storage::Asset),
    known(0x13, "base object", Storage::Object),
    known(0x14, "pointer", Storage::Pointer),
    known(0x15, "base pointer", Storage::Pointer),
    known(0x16, "object", Storage::Object),
    known(0x17, "fixed array", Storage::FixedArray),
    known(0x18, "big array", Storage::Array),
    known(0x19, "enum", Storage::Enum),
    known(0x1A, "string", Storage::Text(Str::Narrow)),
    known(0x1B, "wide string", Storage::Text(Str::Wide)),
    known(0x1D, "array", Storage::Array),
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

    fn storage(self) -> Option<Storage> {
        Some(type_of(self.number())?.storage)
    }

    fn is_array(self) -> bool {
        matches!(self.storage(), Some(Storage::FixedArray | Storage::Array))
    }

    pub fn is_fixed_array(self) -> bool {
        self.storage() == Some(Storage::FixedArray)
    }

    pub fn is_enum(self) -> bool {
        self.storage() == Some(Storage::Enum)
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
        let single = single_shape(type_of(self.innermost())?.storage, class)?;
        Some(match self.storage()? {
            Storage::FixedArray => Array {
                resizable: false,
                ..Array::of(single)
            }
            .shape(),
            Storage::Array => Array {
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

fn single_shape(storage: Storage, class: u32) -> Option<ShapeRef> {
    Some(match storage {
        Storage::Number(scalar) => scalar.shape(),
        Storage::Asset => labelled("asset", None, Scalar::U32.shape()),
        Storage::Object => Rc::new(Object),
        Storage::Pointer => Rc::new(Pointer(Rc::new(Object))),
        Storage::Enum => {
            let halves = vec![
                Field::scalar("number", Scalar::U32),
                Field::new("name", Rc::new(Symbol(crc32))),
            ];
            Record::shape(format!("enum {class:08x}"), Some(Hint::Enum), halves)
        }
        Storage::Text(text) => Rc::new(text),
        Storage::FixedArray | Storage::Array => return None,
    })
}
