//! Reads BYML in either byte order. Nodes refer to each other by offset and may be shared, so the
//! tree is built at once, and a shared node is built only once.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ByteOrder;
use crate::{
    bytes::{Reader, Result, Span, bail, error, limits},
    tree::{Name, Node, Shape, ShapeRef, Text, Value},
};

const KEYS_AT: usize = 4;
const STRINGS_AT: usize = 8;
const ROOT_AT: usize = 12;
const CELL: usize = 4;

/// Each entry is a hash and a cell.
const HASH_MAP: u8 = 0x20;
/// Each entry is a cell, a hash and a word whose use is not known.
const VALUE_HASH_MAP: u8 = 0x21;
const ARRAY: u8 = 0xC0;
const DICTIONARY: u8 = 0xC1;
const STRING_TABLE: u8 = 0xC2;
/// How many bytes of text or binary data count as one value towards the limit.
const BYTES_PER_VALUE: usize = 64;

struct Label(&'static str);

impl Shape for Label {
    fn label(&self) -> String {
        self.0.into()
    }
}

/// A container that has been read.
#[derive(Clone)]
struct Built {
    value: Value,
    /// How many values it stands for.
    values: usize,
    levels: usize,
}

/// Where a container keeps one of its children.
struct Entry {
    name: Name,
    type_at: usize,
    cell_at: usize,
}

struct Byml<'a> {
    file: &'a Span,
    order: ByteOrder,
    keys: Vec<Rc<str>>,
    strings: Vec<Text>,
    shapes: FxHashMap<u8, ShapeRef>,
    built: FxHashMap<usize, Built>,
    /// Values so far: with each use of a shared node, and without.
    expanded: usize,
    distinct: usize,
    deepest: usize,
}

pub fn read(file: &Span) -> Result<Node> {
    let mut byml = Byml {
        file,
        order: match file[0] {
            b'B' => ByteOrder::Big,
            _ => ByteOrder::Little,
        },
        keys: Vec::new(),
        strings: Vec::new(),
        shapes: FxHashMap::default(),
        built: FxHashMap::default(),
        expanded: 0,
        distinct: 0,
        deepest: 0,
    };
    let keys = byml.string_table(byml.offset(KEYS_AT)?)?;
    byml.keys = keys.into_iter().map(Rc::from).collect();
    let strings = byml.string_table(byml.offset(STRINGS_AT)?)?;
    byml.strings = strings.into_iter().map(Text::new).collect();
    let root = byml.offset(ROOT_AT)?;
    if root == 0 {
        let empty = Value::Fields(Vec::new().into());
        return Ok(Node::owned(Name::None, Rc::new(Label("dictionary")), empty));
    }
    byml.node(Name::None, byml.bytes(root, 1)?[0], ROOT_AT, 0)
}

impl<'a> Byml<'a> {
    fn bytes(&self, at: usize, count: usize) -> Result<&'a [u8]> {
        Reader::starting_at(self.file, at).take(count)
    }

    fn number(&self, at: usize, width: usize) -> Result<u64> {
        Ok(self.order.number(self.bytes(at, width)?))
    }

    fn offset(&self, at: usize) -> Result<usize> {
        Ok(self.number(at, CELL)? as usize)
    }

    /// A container's count, once its type is confirmed.
    fn count(&self, at: usize, kind: u8) -> Result<usize> {
        Reader::starting_at(self.file, at).expect(&[kind], "a BYML container's type")?;
        Ok(self.number(at + 1, 3)? as usize)
    }

    fn string_table(&self, at: usize) -> Result<Vec<String>> {
        let mut strings = Vec::new();
        if at == 0 {
            return Ok(strings);
        }
        for index in 0..self.count(at, STRING_TABLE)? {
            let start = self.offset(at + CELL * (index + 1))?;
            let end = self.offset(at + CELL * (index + 2))?;
            if end <= start {
                return Err(error!(Corrupt, "a BYML string table is out of order").at(at));
            }
            let bytes = self.bytes(at.saturating_add(start), end - start)?;
            let text = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
            strings.push(String::from_utf8_lossy(text).into());
        }
        Ok(strings)
    }

    fn spend(&mut self, values: usize) -> Result<()> {
        self.expanded += values;
        if self.expanded > limits::BYML_VALUES {
            bail!(
                Limit,
                "with its shared nodes this BYML file stands for more than the limit of {} values",
                limits::BYML_VALUES
            );
        }
        Ok(())
    }

    fn string(&self, index: usize, at: usize) -> Result<Value> {
        match self.strings.get(index) {
            Some(text) => Ok(Value::Text(text.clone())),
            None => Err(error!(Corrupt, "a BYML string is not in its table").at(at)),
        }
    }

    /// Binary data, after a header that starts with its length.
    fn binary(&self, at: usize, header: usize) -> Result<Value> {
        let length = self.offset(at)?;
        let start = at + header;
        self.bytes(start, length)?;
        Ok(Value::Bytes(self.file.cut(start..start + length)))
    }

    /// The node whose cell is at `at`.
    fn node(&mut self, name: Name, kind: u8, at: usize, depth: usize) -> Result<Node> {
        let cell = self.offset(at)?;
        let (label, value) = match kind {
            0xA0 => ("string", self.string(cell, at)?),
            0xA1 => ("binary", self.binary(cell, CELL)?),
            0xA2 => ("aligned binary", self.binary(cell, 2 * CELL)?),
            0xD0 => ("bool", Value::Bool(cell as u32)),
            0xD1 => ("i32", Value::Int((cell as i32).into())),
            0xD2 => ("f32", Value::Float(f32::from_bits(cell as u32))),
            0xD3 => ("u32", Value::Int(cell as i64)),
            0xD4 => ("i64", Value::Long(self.number(cell, 8)? as i64)),
            0xD5 => ("u64", Value::UnsignedLong(self.number(cell, 8)?)),
            0xD6 => ("f64", Value::Double(f64::from_bits(self.number(cell, 8)?))),
            0xFF => ("null", Value::Null),
            ARRAY => ("array", self.container(kind, cell, depth + 1)?),
            DICTIONARY => ("dictionary", self.container(kind, cell, depth + 1)?),
            HASH_MAP | VALUE_HASH_MAP => ("hash map", self.container(kind, cell, depth + 1)?),
            _ => {
                let cause = error!(Unsupported, "BYML type {kind:#04x} is not a known one");
                let bytes = self.file.cut(at..at + CELL);
                ("unknown", Value::undecoded(bytes, cause))
            }
        };
        let value_bytes = match &value {
            Value::Text(Text { utf8: bytes, .. }) | Value::Bytes(bytes) => bytes.len(),
            _ => 0,
        };
        let name_bytes = name.as_str().unwrap_or_default().len();
        self.spend(1 + (value_bytes + name_bytes) / BYTES_PER_VALUE)?;
        let shape = self.shapes.entry(kind);
        let shape = shape.or_insert_with(|| Rc::new(Label(label)));
        Ok(Node::owned(name, shape.clone(), value))
    }

    fn container(&mut self, kind: u8, at: usize, depth: usize) -> Result<Value> {
        let count = self.count(at, kind)?;
        if let Some(built) = self.built.get(&at).cloned() {
            self.deepest = self.deepest.max(depth + built.levels);
            limits::check_nesting(self.deepest)?;
            self.spend(built.values)?;
            return Ok(built.value);
        }
        limits::check_nesting(depth)?;
        self.distinct += count;
        if self.distinct > self.file.len() / CELL {
            bail!(
                Corrupt,
                "the containers of this BYML file overlap or are cut off"
            );
        }
        let expanded_before = self.expanded;
        let deepest_before = self.deepest;
        self.deepest = depth;
        let mut nodes = Vec::new();
        for index in 0..count {
            let entry = self.entry(kind, at + CELL, count, index)?;
            let kind = self.bytes(entry.type_at, 1)?[0];
            nodes.push(self.node(entry.name, kind, entry.cell_at, depth)?);
        }
        let value = match kind {
            ARRAY => Value::Items(nodes.into()),
            _ => Value::Fields(nodes.into()),
        };
        let built = Built {
            value: value.clone(),
            values: self.expanded - expanded_before,
            levels: self.deepest - depth,
        };
        self.built.insert(at, built);
        self.deepest = self.deepest.max(deepest_before);
        Ok(value)
    }

    /// An array has its children's types first, a hash map last, and a dictionary beside each key.
    fn entry(&self, kind: u8, body: usize, count: usize, index: usize) -> Result<Entry> {
        let width = match kind {
            VALUE_HASH_MAP => 3 * CELL,
            _ => 2 * CELL,
        };
        let at = body + width * index;
        Ok(match kind {
            ARRAY => Entry {
                name: Name::None,
                type_at: body + index,
                cell_at: body + count.next_multiple_of(CELL) + CELL * index,
            },
            HASH_MAP => Entry {
                name: self.hash_name(at)?,
                type_at: body + width * count + index,
                cell_at: at + CELL,
            },
            VALUE_HASH_MAP => Entry {
                name: self.hash_name(at + CELL)?,
                type_at: body + width * count + index,
                cell_at: at,
            },
            _ => Entry {
                name: self.key_name(at)?,
                type_at: at + 3,
                cell_at: at + CELL,
            },
        })
    }

    fn hash_name(&self, at: usize) -> Result<Name> {
        Ok(Name::Text(format!("0x{:08x}", self.offset(at)?).into()))
    }

    fn key_name(&self, at: usize) -> Result<Name> {
        match self.keys.get(self.number(at, 3)? as usize) {
            Some(key) => Ok(Name::Text(key.clone())),
            None => Err(error!(Corrupt, "a BYML key is not in its table").at(at)),
        }
    }
}
