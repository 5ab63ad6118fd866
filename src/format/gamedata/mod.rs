//! Nintendo's GameData container: a table of hashed flags, then the values that do not fit a word.
//!
//! Everything is little-endian, with no compression and no checksum. The header has 32 bytes: a
//! magic, a version, the offset of the data, and zeros.
//!
//! The table follows, up to that offset. Each row is the murmur3 hash of a flag's name and a word.
//! A row whose hash is 0 opens the section of the type that its word gives. In the other rows the
//! word is the value, if the type fits one, and otherwise the value's offset in the file.
//!
//! Those values follow in the order of the table. An array is a count and its elements, and its
//! length never changes. Only blobs and the closing list of keys grow and shrink, so the file has a
//! fixed size with room for them, and its end holds what earlier saves left there.

pub mod catalog;
mod damage;
pub mod expression;
mod flag;
mod read;
mod values;
mod write;

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use self::flag::{Kind, Shapes};
pub use self::{
    flag::{check_blobs, holds_blobs, may_grow},
    read::load,
};
use super::{Base64, Format, Parsed};
use crate::{
    bytes::{Result, error, limits},
    codec::{json::Json, murmur3},
    tree::{
        Exporter, Name, Names, Node, Shape, ShapeRef, Value, Writer,
        shapes::{Blob, Field, Record, Scalar, computed},
    },
};

const MAGIC: &[u8] = &[4, 3, 2, 1];
const HEADER: &str = "$header";
const VERSION_AT: usize = 4;
const DATA_OFFSET_AT: usize = 8;
const RESERVED_BYTES: usize = 20;
const TABLE_START: usize = 32;
const ROW_BYTES: usize = 8;

/// The bytes of a file that belong to no flag.
#[derive(Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Layout {
    /// The game reserves room for every flag to be at its largest.
    file_size: usize,
    /// The type numbers that open a section, in order.
    sections: Vec<u32>,
    /// Padding before flags' values, each with the flag's hash, in the order of the table.
    gaps: Vec<(u32, Base64)>,
    /// What earlier saves left behind the used data, and where.
    leftovers_at: usize,
    leftovers: Base64,
    /// Whether the file came with its keys out of order, so that its document may have them so.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    unsorted_keys: bool,
}

struct GameData {
    layout: Layout,
    /// Whether the file was cut off in its spare room, which writing gives back.
    is_cut: bool,
    header: ShapeRef,
    shapes: Shapes,
}

pub fn recognises(file: &[u8]) -> bool {
    file.starts_with(MAGIC) && file.len() > MAGIC.len()
}

pub fn import(document: Json) -> Result<Parsed> {
    let layout: Layout = document.setting("layout")?;
    limits::check_file(layout.file_size as u64)?;
    let format = GameData::new(layout);
    let flags = format.import(document.require("root")?)?;
    Ok(format.into_parsed(flags))
}

impl GameData {
    fn new(layout: Layout) -> Self {
        let fields = vec![
            Field::new("magic", computed(Scalar::U32.shape())),
            Field::scalar("version", Scalar::U32),
            Field::new("dataOffset", computed(Scalar::U32.shape())),
            Field::new("reserved", Blob::Exactly(RESERVED_BYTES).shape()),
        ];
        Self {
            layout,
            is_cut: false,
            header: Record::shape("Header", None, fields),
            shapes: Shapes::new(),
        }
    }

    fn into_parsed(self, flags: Value) -> Parsed {
        let shared = Rc::new(self);
        let root = Node::owned(Name::None, shared.clone(), flags);
        Parsed {
            format: Box::new(shared),
            root,
            names: Names::hashed_with(murmur3),
        }
    }

    fn import_entry(&self, entry: Json) -> Result<Node> {
        entry.allow_keys(&["name", "type", "value"])?;
        let (name, value) = (entry.require("name")?, entry.require("value")?);
        if name.string()? == HEADER && entry.get("type").is_none() {
            let header = self.header.import(value)?;
            return Ok(Node::owned(
                Name::Fixed(HEADER),
                self.header.clone(),
                header,
            ));
        }
        let kind = self.shapes.import_kind(entry.require("type")?)?;
        let shape = self.shapes.of(kind);
        let name = Name::Hash(Names::import_hash(murmur3, name)?);
        let value = shape.import(value)?;
        if kind == Kind::KEYS && !self.layout.unsorted_keys && !values::keys_ascend(&value)? {
            return Err(error!(
                InvalidValue,
                "the keys must be in ascending order, with none repeated, or the game will not \
                 find them"
            ));
        }
        Ok(Node::owned(name, shape, value))
    }
}

impl Format for Rc<GameData> {
    fn id(&self) -> &'static str {
        "gamedata"
    }

    fn container(&self) -> String {
        "none".into()
    }

    fn pack(&self, _: &Node, payload: Vec<u8>) -> Result<Vec<u8>> {
        Ok(payload)
    }

    fn describe(&self, document: &mut Exporter) {
        document.serde_key("layout", &self.layout);
    }

    fn needs_repair(&self) -> bool {
        self.is_cut
    }

    fn is_damaged(&self) -> bool {
        self.is_cut
    }
}

impl Shape for GameData {
    fn label(&self) -> String {
        "Save".into()
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        write::file(&self.layout, value.expect_children()?, out)
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        document.entries(value.expect_children()?)
    }

    fn import(&self, json: Json) -> Result<Value> {
        Value::import_entries(json, |entry| self.import_entry(entry))
    }
}
