//! Reading the table, and finding each flag's value.

use super::{DATA_OFFSET_AT, GameData, HEADER, Layout, ROW_BYTES, TABLE_START, flag::Kind, values};
use crate::{
    bytes::{Error, Reader, Result, Span, bail, limits},
    format::{Base64, Loaded},
    tree::{Name, Node, Value, Warning},
};

const WORD_BYTES: usize = 4;
const IRREGULAR: &str =
    "this GameData file has unknown types or values out of order, so it cannot be written safely";
const UNSORTED: &str = "the list of keys is out of order, so the game may not find them; adding \
                        or removing a key sorts it";

/// What is known of a file while its table is read.
struct Scan<'a> {
    file: &'a Span,
    format: GameData,
    nodes: Vec<Node>,
    /// Where the values so far end.
    used: usize,
    /// Whether writing the tree would give this layout again.
    is_regular: bool,
    loss: Option<Error>,
}

pub fn load(file: &Span) -> Result<Loaded> {
    let data_start = Reader::starting_at(file, DATA_OFFSET_AT).size()?;
    if data_start < TABLE_START || data_start % ROW_BYTES != 0 {
        bail!(
            Corrupt,
            "the GameData header has an impossible data offset, {data_start}"
        );
    }
    let mut table = Reader::starting_at(file.reader().take(data_start)?, TABLE_START);
    limits::check_fields(data_start / ROW_BYTES)?;
    let format = GameData::new(Layout {
        file_size: file.len(),
        ..Layout::default()
    });
    let mut nodes = Vec::with_capacity(data_start / ROW_BYTES);
    nodes.push(Node::stored(
        Name::Fixed(HEADER),
        format.header.clone(),
        file.cut(0..TABLE_START),
    ));
    let mut scan = Scan {
        file,
        format,
        nodes,
        used: data_start,
        is_regular: true,
        loss: None,
    };
    while !table.rest().is_empty() && scan.loss.is_none() {
        scan.row(&mut table)?;
    }
    scan.keep_leftovers();
    Ok(scan.finish())
}

impl Scan<'_> {
    fn row(&mut self, table: &mut Reader) -> Result<()> {
        let (hash, word) = (table.u32()?, table.u32()?);
        let sections = &mut self.format.layout.sections;
        if hash == 0 {
            self.is_regular &= sections.last().is_none_or(|&last| last < word);
            sections.push(word);
            return Ok(());
        }
        let Some(&section) = sections.last() else {
            bail!(Corrupt, "the GameData table does not start with a type");
        };
        let kind = Kind(section);
        self.is_regular &= kind.is_known();
        let (name, shape) = (Name::Hash(hash), self.format.shapes.of(kind));
        if kind.is_inline() {
            let span = self
                .file
                .cut(table.position() - WORD_BYTES..table.position());
            self.nodes.push(Node::stored(name, shape, span));
            return Ok(());
        }
        if kind == Kind::KEYS && word == 0 {
            self.nodes.push(Node::owned(name, shape, Value::Null));
            return Ok(());
        }
        let start = word as usize;
        self.is_regular &= start >= self.used;
        let mut reader = Reader::starting_at(self.file, start);
        if let Err(cause) = shape.skip(&mut reader) {
            self.loss = Some(cause);
            return Ok(());
        }
        let span = self.file.cut(start..reader.position());
        self.take_up(hash, start, span.len())?;
        let node = Node::stored(name, shape, span);
        if kind == Kind::KEYS && !values::keys_ascend(&node.open()?.value)? {
            self.format.layout.unsorted_keys = true;
        }
        self.nodes.push(node);
        Ok(())
    }

    /// Counts a value's bytes as used, and keeps any padding before it.
    fn take_up(&mut self, hash: u32, start: usize, length: usize) -> Result<()> {
        if start > self.used {
            let gap = Base64(self.file[self.used..start].into());
            self.format.layout.gaps.push((hash, gap));
        }
        self.used = self.used.max(start) + length;
        // Values that overlap could make a small file stand for any amount of data.
        if self.used > 2 * self.file.len() {
            bail!(Corrupt, "the values of this GameData file overlap");
        }
        Ok(())
    }

    fn keep_leftovers(&mut self) {
        let tail = self.file.get(self.used..).unwrap_or_default();
        let layout = &mut self.format.layout;
        layout.leftovers_at = self.used;
        let is_set = |byte: &u8| *byte != 0;
        let Some(first) = tail.iter().position(is_set) else {
            return;
        };
        let last = tail.iter().rposition(is_set).unwrap_or(first);
        layout.leftovers_at += first;
        layout.leftovers = Base64(tail[first..=last].into());
    }

    fn finish(self) -> Loaded {
        let mut warnings = Vec::new();
        if self.format.layout.unsorted_keys {
            warnings.push(Warning::new(UNSORTED));
        }
        Loaded {
            parsed: self.format.into_parsed(Value::Fields(self.nodes.into())),
            payload: self.file.clone(),
            warnings,
            loss: self.loss,
            read_only: if self.is_regular {
                None
            } else {
                Some(IRREGULAR)
            },
        }
    }
}
