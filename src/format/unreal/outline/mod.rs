//! The top level of an Unreal save's tree, built from the structure that
//! [`detect`](super::detect) found: `$header`, the properties or records, and `$trailer`.

mod records;
mod root;
mod several;

use std::rc::Rc;

use records::Records;
pub use root::Root;
use serde::{Deserialize, Serialize};
pub use several::Several;

use super::{
    dialect::Dialect,
    header::HeaderForm,
    is_default,
    key_profiles::KeyProfiles,
    schema::{Owner, Shared},
};
use crate::{
    bytes::Result,
    format::checksum::Checksums,
    tree::{Shape, ShapeRef, Traits, Value, Writer, shapes::Blob},
};

const HOLDS_CHECKS: &str = "these bytes are the game's own, and any sizes and checksums among \
                            them are worked out when the save is written";

/// What a payload holds.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum Content {
    One(Plan),
    /// Saves end to end. The checksums cover them all.
    Several {
        parts: Vec<Part>,
        #[serde(rename = "seals")]
        checksums: Checksums,
    },
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Part {
    pub name: String,
    pub plan: Plan,
}

/// How one save is laid out.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Plan {
    pub header: HeaderForm,
    pub dialect: Dialect,
    #[serde(default, skip_serializing_if = "is_default")]
    pub body: Body,
    /// Set where the header stands before a compressed body, and so is not in the payload.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub opening: Option<Opening>,
    #[serde(rename = "seals", default, skip_serializing_if = "Checksums::is_empty")]
    pub checksums: Checksums,
    /// How much follows the list, where something depends on that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trailer_bytes: Option<usize>,
    /// Whether the lists before the compressed data may change their length.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_prefix_understood: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Body {
    #[default]
    List,
    /// A list, and then a game's own records as its trailer.
    ListThenRecords,
    /// A list, and then further objects as its trailer: each a list and the usual word.
    ListThenObjects,
    /// A list, and then Enhanced Input's key bindings as its trailer.
    ListThenKeyProfiles(KeyProfiles),
    /// This many bytes of a game's own records.
    Records(usize),
}

impl Body {
    pub fn has_records(self) -> bool {
        matches!(self, Self::ListThenRecords | Self::Records(_))
    }
}

/// What comes before the list in a payload whose header is outside it.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Opening {
    /// The length of the rest.
    pub count: bool,
    pub control_byte: bool,
}

impl Plan {
    pub fn new(header: HeaderForm, dialect: Dialect) -> Self {
        Self {
            header,
            dialect,
            body: Body::List,
            opening: None,
            checksums: Checksums::default(),
            trailer_bytes: None,
            is_prefix_understood: false,
        }
    }

    /// For a payload that is only the list, because its header stands before the compressed data.
    pub fn with_header_outside(self) -> Self {
        Self {
            opening: Some(Opening::default()),
            ..self
        }
    }

    /// Whether `header` and `dialect` say all, as they do for nearly every save.
    pub fn is_ordinary(&self) -> bool {
        self.body == Body::List
            && self.checksums.is_empty()
            && self.trailer_bytes.is_none()
            && !self.is_prefix_understood
    }
}

impl Content {
    /// The shape of a whole file's payload, which keeps what it can of a damaged list.
    pub fn outermost_shape(&self, payload_bytes: usize) -> ShapeRef {
        let owner = Rc::new(Owner::new(payload_bytes));
        self.shape(&owner.shared(), Some(owner))
    }

    pub fn shape(&self, shared: &Rc<Shared>, owner: Option<Rc<Owner>>) -> ShapeRef {
        match self {
            Self::One(plan) => Rc::new(Root::new(plan.clone(), shared, owner)),
            Self::Several { parts, checksums } => {
                Rc::new(Several::new(parts, checksums, shared, owner))
            }
        }
    }

    /// What a shape of this module was made from.
    pub fn of(shape: &ShapeRef) -> Option<Self> {
        if let Some(root) = shape.downcast::<Root>() {
            return Some(Self::One(root.plan().clone()));
        }
        Some(shape.downcast::<Several>()?.content_plan())
    }
}

/// `content` with other traits.
struct Marked {
    content: ShapeRef,
    traits: Traits,
    counted_as: Counted,
}

/// How `check` counts the bytes of a blob.
#[derive(Clone, Copy, PartialEq)]
enum Counted {
    Opaque,
    Undecoded,
    Understood,
}

impl Shape for Marked {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn traits(&self) -> Traits {
        self.traits
    }

    fn width(&self) -> Option<usize> {
        self.content.width()
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        self.content.write(value, out)?;
        let Value::Bytes(bytes) = value else {
            return Ok(());
        };
        if self.counted_as != Counted::Opaque {
            out.tally.opaque -= bytes.len();
        }
        if self.counted_as == Counted::Undecoded {
            out.tally.unexplained += bytes.len();
        }
        Ok(())
    }
}

pub fn marked(content: ShapeRef, traits: Traits) -> ShapeRef {
    Rc::new(Marked {
        content,
        traits,
        counted_as: Counted::Opaque,
    })
}

fn counted_as(counted_as: Counted, blob: ShapeRef) -> ShapeRef {
    Rc::new(Marked {
        traits: blob.traits(),
        content: blob,
        counted_as,
    })
}

/// `content`, which no edit may change.
pub fn locked(reason: &'static str, content: ShapeRef) -> ShapeRef {
    let traits = Traits {
        locked: Some(reason),
        resizable: false,
        ..content.traits()
    };
    marked(content, traits)
}

/// So many bytes of a game's own, among which the writer may fill in sizes and checksums.
pub fn kept_bytes(size: usize) -> ShapeRef {
    let traits = Traits {
        locked: Some(HOLDS_CHECKS),
        has_checksums: true,
        ..Traits::default()
    };
    marked(Blob::Exactly(size).shape(), traits)
}
