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

/// An even type number is one of these, and the next odd number an array of it.
const SINGLES: [&str; 16] = [
    "Bool",
    "Int",
    "Float",
    "Enum",
    "Vector2",
    "Vector3",
    "String16",
    "String32",
    "String64",
    "Binary",
    "UInt",
    "Int64",
    "UInt64",
    "WString16",
    "WString32",
    "WString64",
];

/// A type number.
#[derive(Clone, Copy, PartialEq)]
pub struct Kind(pub u32);

impl Kind {
    pub const KEYS: Self = Self(32);

    pub fn is_known(self) -> bool {
        self.0 <= Self::KEYS.0
    }

    /// Whether the value is the table's word itself, and not at the offset that the word gives.
    pub fn is_inline(self) -> bool {
        matches!(self.0, 0 | 2 | 4 | 6 | 20) || !self.is_known()
    }

    pub fn name(self) -> String {
        match SINGLES.get(self.0 as usize / 2) {
            Some(single) => format!("{single}{}", if self.0 % 2 == 1 { "Array" } else { "" }),
            None if self == Self::KEYS => "Bool64bitKey".into(),
            None => format!("Type{}", self.0),
        }
    }

    pub fn import(json: Json) -> Result<Self> {
        let name = json.string()?;
        let (single, is_array) = name
            .strip_suffix("Array")
            .map_or((&*name, false), |single| (single, true));
        let found = SINGLES
            .iter()
            .position(|known| *known == single)
            .map(|index| Self(2 * index as u32 + u32::from(is_array)));
        found
            .or((name == Self::KEYS.name()).then_some(Self::KEYS))
            .ok_or_else(|| json.mismatch("a type such as Bool, Int or String64Array"))
    }

    fn content(self) -> ShapeRef {
        let single = match self.0 / 2 {
            _ if self == Self::KEYS => return Keys::shape(),
            0 if self.0 == 1 => return Rc::new(Bits),
            0 => Bool32.shape(),
            1 => I32.shape(),
            2 => F32.shape(),
            3 => Rc::new(Symbol(murmur3)),
            axes @ (4 | 5) => Record::vector("Vector", F32, &["x", "y", "z"][..axes as usize - 2]),
            size @ 6..=8 => Rc::new(Slot {
                units: 16 << (size - 6),
                is_wide: false,
            }),
            9 => Blob::Sized.shape(),
            11 => I64.shape(),
            12 => U64.shape(),
            size @ 13..=15 => Rc::new(Slot {
                units: 16 << (size - 13),
                is_wide: true,
            }),
            _ => U32.shape(),
        };
        if self.0.is_multiple_of(2) || !self.is_known() {
            return single;
        }
        Array {
            resizable: false,
            ..Array::of(labelled(Self(self.0 - 1).name(), None, single))
        }
        .shape()
    }
}

pub struct Flag {
    pub kind: Kind,
    content: ShapeRef,
}

impl Shape for Flag {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn label(&self) -> String {
        self.kind.name()
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        document.name(name);
        document.text_key("type", &self.kind.name());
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
            content: kind.content(),
        })
    }

    pub fn of(&self, kind: Kind) -> ShapeRef {
        self.0
            .get(kind.0 as usize)
            .cloned()
            .unwrap_or_else(|| Self::make(kind))
    }
}

fn kind_of(flag: &Place) -> Option<Kind> {
    flag.node().shape.downcast::<Flag>().map(|flag| flag.kind)
}

pub fn holds_blobs(flag: &Place) -> bool {
    matches!(kind_of(flag), Some(Kind(18 | 19)))
}

pub fn may_grow(flag: &Place) -> bool {
    holds_blobs(flag) || kind_of(flag) == Some(Kind::KEYS)
}

/// Refuses an edited blob that is too long, or that would leave later values unaligned.
pub fn check_blobs(flag: &Place, capacity: Option<usize>) -> Result<()> {
    let has_data = |later: Place| {
        kind_of(&later).is_some_and(|kind| !kind.is_inline()) && later.plain() != Some(Plain::Null)
    };
    let is_last = flag
        .parent()
        .is_some_and(|(root, index)| !root.iter().skip(index + 1).any(has_data));
    let blobs: Vec<Place> = if flag.children().is_some() {
        flag.iter().collect()
    } else {
        vec![flag.clone()]
    };
    for (index, blob) in blobs
        .iter()
        .enumerate()
        .filter(|(_, blob)| blob.node().span().is_none())
    {
        let Value::Bytes(bytes) = &blob.opened()?.value else {
            continue;
        };
        if let Some(capacity) = capacity.filter(|capacity| bytes.len() > *capacity) {
            bail!(
                InvalidValue,
                "this blob takes at most {capacity} bytes, not {}",
                bytes.len()
            );
        }
        if bytes.len() % 4 != 0 && !(is_last && index + 1 == blobs.len()) {
            bail!(
                InvalidValue,
                "this blob's length must be a multiple of 4, because other values follow it"
            );
        }
    }
    Ok(())
}
