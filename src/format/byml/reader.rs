//! Reads BYML in either byte order. Nodes refer to each other by offset and may be shared, so the
//! tree is built at once, and a shared node is built only once.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{
    bytes::{Reader, Result, Span, bail, error, limits},
    tree::{Name, Node, Shape, ShapeRef, Text, Value},
};

const ARRAY: u8 = 0xC0;
const DICTIONARY: u8 = 0xC1;
const STRING_TABLE: u8 = 0xC2;
const HASH_MAP: u8 = 0x20;
/// How many bytes of text or binary data count as one value towards the limit.
const BYTES_PER_VALUE: usize = 64;

struct Label(&'static str);

impl Shape for Label {
    fn label(&self) -> String {
        self.0.into()
    }
}

struct Byml<'a> {
    file: &'a Span,
    keys: Vec<Rc<str>>,
    strings: Vec<Text>,
    shapes: FxHashMap<u8, ShapeRef>,
    /// Each container, with how many values it stands for and how many levels it has.
    built: FxHashMap<usize, (Value, usize, usize)>,
    /// Values so far: with each use of a shared node, and without.
    expanded: usize,
    distinct: usize,
    deepest: usize,
}

pub fn read(file: &Span) -> Result<Node> {
    let mut byml = Byml {
        file,
        keys: Vec::new(),
        strings: Vec::new(),
        shapes: FxHashMap::default(),
        built: FxHashMap::default(),
        expanded: 0,
        distinct: 0,
        deepest: 0,
    };
    byml.keys = byml
        .string_table(byml.offset(4)?)?
        .into_iter()
        .map(Rc::from)
        .collect();
    byml.strings = byml
        .string_table(byml.offset(8)?)?
        .into_iter()
        .map(Text::new)
        .collect();
    match byml.offset(12)? {
        0 => Ok(Node::owned(
            Name::None,
            Rc::new(Label("dictionary")),
            Value::Fields(Vec::new().into()),
        )),
        root => byml.node(Name::None, byml.bytes(root, 1)?[0], 12, 0),
    }
}

impl<'a> Byml<'a> {
    fn bytes(&self, at: usize, count: usize) -> Result<&'a [u8]> {
        Reader::starting_at(self.file, at).take(count)
    }

    fn number(&self, at: usize, width: usize) -> Result<u64> {
        let bytes = self.bytes(at, width)?.iter();
        let join = |number, &byte| number << 8 | u64::from(byte);
        Ok(if self.file[0] == b'B' {
            bytes.fold(0, join)
        } else {
            bytes.rev().fold(0, join)
        })
    }

    fn offset(&self, at: usize) -> Result<usize> {
        self.number(at, 4).map(|offset| offset as usize)
    }

    /// A container's count, once its type is confirmed.
    fn count(&self, at: usize, kind: u8) -> Result<usize> {
        Reader::starting_at(self.file, at).expect(&[kind], "a BYML container's type")?;
        self.number(at + 1, 3).map(|count| count as usize)
    }

    fn string_table(&self, at: usize) -> Result<Vec<String>> {
        let count = if at == 0 {
            0
        } else {
            self.count(at, STRING_TABLE)?
        };
        let string = |index: usize| {
            let (start, end) = (
                self.offset(at + 4 + 4 * index)?,
                self.offset(at + 8 + 4 * index)?,
            );
            let length = end
                .checked_sub(start)
                .filter(|length| *length > 0)
                .ok_or_else(|| error!(Corrupt, "a BYML string table is out of order").at(at))?;
            let bytes = self.bytes(at.saturating_add(start), length)?;
            Ok(
                String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or_default())
                    .into(),
            )
        };
        (0..count).map(string).collect()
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

    /// The node whose 32-bit cell is at `at`.
    fn node(&mut self, name: Name, kind: u8, at: usize, depth: usize) -> Result<Node> {
        let cell = self.offset(at)?;
        let blob = |skipped: usize| {
            let length = self.offset(cell)?;
            self.bytes(cell + skipped, length)
                .map(|_| Value::Bytes(self.file.cut(cell + skipped..cell + skipped + length)))
        };
        let (label, value) = match kind {
            0xA0 => (
                "string",
                Value::Text(
                    self.strings
                        .get(cell)
                        .ok_or_else(|| error!(Corrupt, "a BYML string is not in its table").at(at))?
                        .clone(),
                ),
            ),
            0xA1 => ("binary", blob(4)?),
            0xA2 => ("aligned binary", blob(8)?),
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
            HASH_MAP => ("hash map", self.container(kind, cell, depth + 1)?),
            _ => (
                "unknown",
                Value::undecoded(
                    self.file.cut(at..at + 4),
                    error!(Unsupported, "BYML type {kind:#04x} is not a known one"),
                ),
            ),
        };
        let bytes = match &value {
            Value::Text(Text { utf8: bytes, .. }) | Value::Bytes(bytes) => bytes.len(),
            _ => 0,
        };
        self.spend(1 + (bytes + name.as_str().map_or(0, str::len)) / BYTES_PER_VALUE)?;
        Ok(Node::owned(
            name,
            self.shapes
                .entry(kind)
                .or_insert_with(|| Rc::new(Label(label)))
                .clone(),
            value,
        ))
    }

    fn container(&mut self, kind: u8, at: usize, depth: usize) -> Result<Value> {
        let count = self.count(at, kind)?;
        if let Some((value, values, levels)) = self.built.get(&at).cloned() {
            self.deepest = self.deepest.max(depth + levels);
            return limits::check_nesting(self.deepest)
                .and(self.spend(values))
                .map(|()| value);
        }
        limits::check_nesting(depth)?;
        self.distinct += count;
        if self.distinct > self.file.len() / 4 {
            bail!(
                Corrupt,
                "the containers of this BYML file overlap or are cut off"
            );
        }
        let (before, outer_deepest) = (self.expanded, std::mem::replace(&mut self.deepest, depth));
        let nodes = (0..count)
            .map(|index| self.child(kind, at + 4, count, index, depth))
            .collect::<Result<Vec<_>>>()?
            .into();
        let value = if kind == ARRAY {
            Value::Items(nodes)
        } else {
            Value::Fields(nodes)
        };
        self.built.insert(
            at,
            (value.clone(), self.expanded - before, self.deepest - depth),
        );
        self.deepest = self.deepest.max(outer_deepest);
        Ok(value)
    }

    fn child(
        &mut self,
        kind: u8,
        body: usize,
        count: usize,
        index: usize,
        depth: usize,
    ) -> Result<Node> {
        let entry = body + 8 * index;
        let (name, type_at, cell_at) = match kind {
            ARRAY => (
                Name::None,
                body + index,
                body + count.next_multiple_of(4) + 4 * index,
            ),
            HASH_MAP => (
                Name::Text(format!("0x{:08x}", self.offset(entry)?).into()),
                body + 8 * count + index,
                entry + 4,
            ),
            _ => {
                let key = self.keys.get(self.number(entry, 3)? as usize);
                (
                    Name::Text(
                        key.ok_or_else(|| {
                            error!(Corrupt, "a BYML key is not in its table").at(entry)
                        })?
                        .clone(),
                    ),
                    entry + 3,
                    entry + 4,
                )
            }
        };
        self.node(name, self.bytes(type_at, 1)?[0], cell_at, depth)
    }
}
