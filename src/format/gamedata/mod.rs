//! Nintendo's GameData container: a table of hashed flags, then the values that do not fit a word.

pub mod catalog;
mod flag;
mod values;

use std::{iter::Peekable, rc::Rc, slice};

use serde::{Deserialize, Serialize};

use self::flag::{Flag, Kind, Shapes};
pub use self::flag::{check_blobs, holds_blobs, may_grow};
use super::{Base64, Format, Loaded, Parsed};
use crate::{
    bytes::{Put, Reader, Result, Span, bail, error, limits},
    codec::{json::Json, murmur3},
    tree::{
        Exporter, Name, Names, Node, Shape, ShapeRef, Value, Writer,
        shapes::{Blob, Field, Record, Scalar, computed},
    },
};

const MAGIC: &[u8] = &[4, 3, 2, 1];
const HEADER: &str = "$header";
const TABLE_START: usize = 32;
const IRREGULAR: &str =
    "this GameData file has unknown types or values out of order, so it cannot be written safely";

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
}

struct GameData {
    layout: Layout,
    header: ShapeRef,
    shapes: Shapes,
}

pub fn recognises(file: &[u8]) -> bool {
    file.starts_with(MAGIC) && file.len() > MAGIC.len()
}

pub fn load(file: &Span) -> Result<Loaded> {
    let mut format = GameData::new(Layout {
        file_size: file.len(),
        ..Layout::default()
    });
    let data_start = Reader::starting_at(file, 8).size()?;
    if data_start < TABLE_START || data_start % 8 != 0 {
        bail!(
            Corrupt,
            "the GameData header has an impossible data offset, {data_start}"
        );
    }
    let mut table = Reader::starting_at(file.reader().take(data_start)?, TABLE_START);
    limits::check_fields(data_start / 8)?;
    let mut nodes = vec![Node::stored(
        Name::Fixed(HEADER),
        format.header.clone(),
        file.cut(0..TABLE_START),
    )];
    let (mut used, mut is_regular, mut loss) = (data_start, true, None);
    let layout = &mut format.layout;
    while !table.rest().is_empty() {
        let (hash, word) = (table.u32()?, table.u32()?);
        if hash == 0 {
            is_regular &= layout.sections.last().is_none_or(|&last| last < word);
            layout.sections.push(word);
            continue;
        }
        let kind = Kind(
            *layout
                .sections
                .last()
                .ok_or_else(|| error!(Corrupt, "the GameData table does not start with a type"))?,
        );
        let shape = format.shapes.of(kind);
        let mut span = file.cut(table.position() - 4..table.position());
        is_regular &= kind.is_known();
        if kind == Kind::KEYS && word == 0 {
            nodes.push(Node::owned(Name::Hash(hash), shape, Value::Null));
            continue;
        }
        if !kind.is_inline() {
            let start = word as usize;
            is_regular &= start >= used;
            let mut reader = Reader::starting_at(file, start);
            if let Err(cause) = shape.skip(&mut reader) {
                loss = Some(cause);
                break;
            }
            span = file.cut(start..reader.position());
            if start > used {
                layout.gaps.push((hash, Base64(file[used..start].into())));
            }
            used = if start < used {
                used + span.len()
            } else {
                reader.position()
            };
            // Values that overlap could make a small file stand for any amount of data.
            if used > 2 * file.len() {
                bail!(Corrupt, "the values of this GameData file overlap");
            }
        }
        nodes.push(Node::stored(Name::Hash(hash), shape, span));
    }
    let tail = file.get(used..).unwrap_or_default();
    let first = tail.iter().position(|&byte| byte != 0).unwrap_or(0);
    layout.leftovers = Base64(
        tail[first
            ..tail
                .iter()
                .rposition(|&byte| byte != 0)
                .map_or(0, |last| last + 1)]
            .into(),
    );
    layout.leftovers_at = used + first;
    let parsed = format.into_parsed(|_| Ok(Value::Fields(nodes.into())))?;
    Ok(Loaded {
        parsed,
        payload: file.clone(),
        warnings: Vec::new(),
        loss,
        read_only: (!is_regular).then_some(IRREGULAR),
    })
}

pub fn import(document: Json) -> Result<Parsed> {
    let layout: Layout = document.setting("layout")?;
    limits::check_file(layout.file_size as u64)?;
    GameData::new(layout).into_parsed(|shape| shape.import(document.require("root")?))
}

impl GameData {
    fn new(layout: Layout) -> Self {
        let fields = vec![
            Field::new("magic", computed(Scalar::U32.shape())),
            Field::scalar("version", Scalar::U32),
            Field::new("dataOffset", computed(Scalar::U32.shape())),
            Field::new("reserved", Blob::Exactly(20).shape()),
        ];
        Self {
            layout,
            header: Record::shape("Header", None, fields),
            shapes: Shapes::new(),
        }
    }

    fn into_parsed(self, value: impl FnOnce(&Self) -> Result<Value>) -> Result<Parsed> {
        let value = value(&self)?;
        let shared = Rc::new(self);
        let root = Node::owned(Name::None, shared.clone(), value);
        Ok(Parsed {
            format: Box::new(shared),
            root,
            names: Names::hashed_with(murmur3),
        })
    }

    /// Writes a flag's row of the table, and its value to `data` if that takes more than a word.
    fn write_flag(
        node: &Node,
        kind: Kind,
        data_start: usize,
        gaps: &mut Peekable<slice::Iter<(u32, Base64)>>,
        table: &mut Writer,
        data: &mut Writer,
    ) -> Result<()> {
        let Name::Hash(hash) = node.name else {
            return Err(Value::wrong_kind());
        };
        table.put(&hash.to_le_bytes());
        if kind.is_inline() {
            return table.node(node);
        }
        if kind == Kind::KEYS && matches!(node.open()?.value, Value::Null) {
            table.put_u32(0);
            return Ok(());
        }
        if let Some((_, gap)) = gaps.next_if(|(owner, _)| *owner == hash) {
            data.put(&gap.0);
        }
        table.put_u32(data_start + data.position());
        data.node(node)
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
}

impl Shape for GameData {
    fn label(&self) -> String {
        "Save".into()
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let Layout {
            file_size,
            sections,
            leftovers_at,
            leftovers,
            ..
        } = &self.layout;
        let children = value.expect_children()?;
        let flags: Vec<(Kind, Node)> = children
            .iter()
            .filter_map(|node| Some((node.shape.downcast::<Flag>()?.kind, node)))
            .collect();
        let data_start = TABLE_START + 8 * (sections.len() + flags.len());
        out.node(
            &children
                .named(HEADER)
                .ok_or_else(|| error!(InvalidValue, "the entry \"{HEADER}\" is missing"))?,
        )?;
        out.bytes[..MAGIC.len()].copy_from_slice(MAGIC);
        out.patch_u32(8, data_start);
        let mut data = out.fork();
        let (mut flags, mut gaps) = (
            flags.into_iter().peekable(),
            self.layout.gaps.iter().peekable(),
        );
        for &section in sections {
            out.put(&(u64::from(section) << 32).to_le_bytes());
            while let Some((kind, node)) = flags.next_if(|(kind, _)| kind.0 == section) {
                Self::write_flag(&node, kind, data_start, &mut gaps, out, &mut data)?;
            }
        }
        if let Some((kind, _)) = flags.next() {
            bail!(
                InvalidValue,
                "the layout has no section for the type {} at this place; flags stand in the order of their types",
                kind.name()
            );
        }
        out.append(data);
        let used = out.position();
        if used > *file_size {
            bail!(
                InvalidValue,
                "the data needs {} bytes more than the file's fixed size of {file_size} allows",
                used - file_size
            );
        }
        out.bytes.resize(*file_size, 0);
        // As in the game, longer data overwrites the leftovers and does not move them.
        let covered = used.saturating_sub(*leftovers_at);
        let room = out.bytes.iter_mut().skip(*leftovers_at);
        room.zip(&leftovers.0)
            .skip(covered)
            .for_each(|(byte, leftover)| *byte = *leftover);
        Ok(())
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        document.entries(value.expect_children()?)
    }

    fn import(&self, json: Json) -> Result<Value> {
        Value::import_entries(json, |entry| {
            entry.allow_keys(&["name", "type", "value"])?;
            let (name, value) = (entry.require("name")?, entry.require("value")?);
            if name.string()? == HEADER && entry.get("type").is_none() {
                return Ok(Node::owned(
                    Name::Fixed(HEADER),
                    self.header.clone(),
                    self.header.import(value)?,
                ));
            }
            let shape = self.shapes.of(Kind::import(entry.require("type")?)?);
            Ok(Node::owned(
                Name::Hash(Names::import_hash(murmur3, name)?),
                shape.clone(),
                shape.import(value)?,
            ))
        })
    }
}
