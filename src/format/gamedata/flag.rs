//! The 33 types of flag.

use std::rc::Rc;

use super::values::{Bits, Keys, Slot};
use crate::{
    bytes::{Result, bail},
    codec::{json::Json, murmur3},
    tree::{
        Exporter, Name, Place, Plain, Shape, ShapeRef, Value,
        shapes::{Array, Blob, Record, Scalar::*, Symbol, labelled},
    },
};

/// Every value starts at a multiple of this.
const ALIGNMENT: usize = 4;

/// What a flag holds one of, or an array of.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Element {
    Bool,
    Int,
    Float,
    Enum,
    Vector2,
    Vector3,
    String16,
    String32,
    String64,
    Binary,
    UInt,
    Int64,
    UInt64,
    WString16,
    WString32,
    WString64,
}

/// An even type number is one of these, and the next odd number an array of it.
const ELEMENTS: [Element; 16] = [
    Element::Bool,
    Element::Int,
    Element::Float,
    Element::Enum,
    Element::Vector2,
    Element::Vector3,
    Element::String16,
    Element::String32,
    Element::String64,
    Element::Binary,
    Element::UInt,
    Element::Int64,
    Element::UInt64,
    Element::WString16,
    Element::WString32,
    Element::WString64,
];

impl Element {
    fn shape(self) -> ShapeRef {
        match self {
            Self::Bool => Bool32.shape(),
            Self::Int => I32.shape(),
            Self::Float => F32.shape(),
            Self::Enum => Rc::new(Symbol(murmur3)),
            Self::Vector2 => Record::vector("Vector", F32, &["x", "y"]),
            Self::Vector3 => Record::vector("Vector", F32, &["x", "y", "z"]),
            Self::String16 => Slot::narrow(16),
            Self::String32 => Slot::narrow(32),
            Self::String64 => Slot::narrow(64),
            Self::Binary => Blob::Sized.shape(),
            Self::UInt => U32.shape(),
            Self::Int64 => I64.shape(),
            Self::UInt64 => U64.shape(),
            Self::WString16 => Slot::wide(16),
            Self::WString32 => Slot::wide(32),
            Self::WString64 => Slot::wide(64),
        }
    }
}

/// A type number.
#[derive(Clone, Copy, PartialEq)]
pub struct Kind(pub u32);

impl Kind {
    pub const KEYS: Self = Self(32);

    fn element(self) -> Option<Element> {
        ELEMENTS.get(self.0 as usize / 2).copied()
    }

    pub fn is_array(self) -> bool {
        !self.0.is_multiple_of(2)
    }

    pub fn is_known(self) -> bool {
        self.0 <= Self::KEYS.0
    }

    /// Whether the value is the table's word itself, and not at the offset that the word gives.
    pub fn is_inline(self) -> bool {
        use Element::{Bool, Enum, Float, Int, UInt};
        let fits_a_word = matches!(self.element(), Some(Bool | Int | Float | Enum | UInt));
        (fits_a_word && !self.is_array()) || !self.is_known()
    }

    pub fn name(self) -> String {
        match self.element() {
            Some(element) if self.is_array() => format!("{element:?}Array"),
            Some(element) => format!("{element:?}"),
            None if self == Self::KEYS => "Bool64bitKey".into(),
            None => format!("Type{}", self.0),
        }
    }

    fn content(self) -> ShapeRef {
        match self.element() {
            Some(Element::Bool) if self.is_array() => Rc::new(Bits),
            Some(element) if self.is_array() => Array {
                resizable: false,
                ..Array::of(labelled(format!("{element:?}"), None, element.shape()))
            }
            .shape(),
            Some(element) => element.shape(),
            None if self == Self::KEYS => Keys::shape(),
            None => U32.shape(),
        }
    }
}

pub struct Flag {
    pub kind: Kind,
    label: String,
    content: ShapeRef,
}

impl Shape for Flag {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn label(&self) -> String {
        self.label.clone()
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        document.name(name);
        document.text_key("type", &self.label);
    }
}

/// One shape for each type, shared by the tens of thousands of flags.
pub struct Shapes(Vec<ShapeRef>);

impl Shapes {
    pub fn new() -> Self {
        Self(
            (0..=Kind::KEYS.0)
                .map(|number| Self::make(Kind(number)))
                .collect(),
        )
    }

    fn make(kind: Kind) -> ShapeRef {
        Rc::new(Flag {
            kind,
            label: kind.name(),
            content: kind.content(),
        })
    }

    pub fn of(&self, kind: Kind) -> ShapeRef {
        match self.0.get(kind.0 as usize) {
            Some(shape) => shape.clone(),
            None => Self::make(kind),
        }
    }

    /// The type that a document names.
    pub fn import_kind(&self, json: Json) -> Result<Kind> {
        let name = json.string()?;
        let mut flags = self.0.iter().filter_map(|shape| shape.downcast::<Flag>());
        match flags.find(|flag| flag.label == name) {
            Some(flag) => Ok(flag.kind),
            None => Err(json.mismatch("a type such as Bool, Int or String64Array")),
        }
    }
}

fn kind_of(flag: &Place) -> Option<Kind> {
    Some(flag.node().shape.downcast::<Flag>()?.kind)
}

pub fn holds_blobs(flag: &Place) -> bool {
    kind_of(flag).and_then(Kind::element) == Some(Element::Binary)
}

pub fn may_grow(flag: &Place) -> bool {
    holds_blobs(flag) || kind_of(flag) == Some(Kind::KEYS)
}

/// Whether no value follows this flag's in the file.
fn is_last_value(flag: &Place) -> bool {
    let Some((root, index)) = flag.parent() else {
        return false;
    };
    let has_data = |later: Place| {
        kind_of(&later).is_some_and(|kind| !kind.is_inline()) && later.plain() != Some(Plain::Null)
    };
    !(index + 1..root.len())
        .filter_map(|later| root.child(later))
        .any(has_data)
}

/// Refuses an edited blob that is too long, or that would leave later values unaligned.
pub fn check_blobs(flag: &Place, capacity: Option<usize>) -> Result<()> {
    let blobs: Vec<Place> = if flag.children().is_some() {
        flag.iter().collect()
    } else {
        vec![flag.clone()]
    };
    for (index, blob) in blobs.iter().enumerate() {
        let is_edited = blob.node().span().is_none();
        let (true, Value::Bytes(bytes)) = (is_edited, &blob.opened()?.value) else {
            continue;
        };
        let length = bytes.len();
        if let Some(capacity) = capacity
            && length > capacity
        {
            bail!(
                InvalidValue,
                "this blob takes at most {capacity} bytes, not {length}"
            );
        }
        let is_last = index + 1 == blobs.len() && is_last_value(flag);
        if !length.is_multiple_of(ALIGNMENT) && !is_last {
            bail!(
                InvalidValue,
                "this blob's length must be a multiple of {ALIGNMENT}, because other values \
                 follow it"
            );
        }
    }
    Ok(())
}
