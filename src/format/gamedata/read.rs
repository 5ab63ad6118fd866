//! Reading the table, and finding each flag's value.

use super::{
    DATA_OFFSET_AT, GameData, HEADER, Layout, ROW_BYTES, TABLE_START, VERSION_AT, damage,
    flag::Kind, values::Keys,
};
use crate::{
    bytes::{Error, Reader, Result, Span, bail, error, limits, u32_at},
    format::{Base64, Loaded},
    tree::{Name, Node, Value, Warning},
};

const WORD_BYTES: usize = 4;
const IRREGULAR: &str =
    "this GameData file has unknown types or values out of order, so it cannot be written safely";
const UNSORTED: &str = "the list of keys is out of order, so the game may not find them; adding \
                        or removing a key sorts it";
const LACKS_KEYS: &str = "the save is probably damaged: its list of opened chests and other finds \
                          ends too early, as if overwritten with zeros; prefer another slot or a \
                          backup";

/// What is known of a file while its table is read.
struct Scan<'a> {
    file: &'a Span,
    /// Whether it is of a version that `damage` has tests for.
    is_known: bool,
    format: GameData,
    nodes: Vec<Node>,
    /// Where the values so far end.
    used: usize,
    /// Whether writing the tree would give this layout again.
    is_regular: bool,
    loss: Option<Error>,
    warnings: Vec<Warning>,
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
    let version = u32_at(file, VERSION_AT).unwrap_or_default();
    let mut scan = Scan {
        file,
        is_known: damage::is_known_version(version),
        format,
        nodes,
        used: data_start,
        is_regular: true,
        loss: None,
        warnings: Vec::new(),
    };
    while !table.rest().is_empty() && scan.loss.is_none() {
        scan.row(&mut table)?;
    }
    scan.keep_leftovers();
    if let Some(size) = damage::full_size(version, data_start) {
        scan.check_size(size);
    }
    Ok(scan.finish())
}

fn zero_filled(offset: usize) -> Error {
    error!(
        Corrupt,
        "zeros have overwritten its values from offset {offset} or a little earlier; use another \
         slot or a backup"
    )
}

impl Scan<'_> {
    fn row(&mut self, table: &mut Reader) -> Result<()> {
        let (hash, word) = (table.u32()?, table.u32()?);
        let sections = &mut self.format.layout.sections;
        if (hash, word) == (0, 0) && !sections.is_empty() {
            self.loss = Some(zero_filled(table.position() - ROW_BYTES));
            return Ok(());
        }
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
        // No array of a real save is empty.
        if self.is_known && kind.is_array() && u32_at(self.file, start) == Some(0) {
            self.loss = Some(zero_filled(start));
            return Ok(());
        }
        let span = self.file.cut(start..reader.position());
        self.take_up(hash, start, span.len())?;
        let node = Node::stored(name, shape, span);
        if kind == Kind::KEYS {
            self.check_keys(&Keys::numbers(node.open()?.value.expect_children()?)?);
        }
        self.nodes.push(node);
        Ok(())
    }

    fn check_keys(&mut self, keys: &[u64]) {
        // Zeros that begin within a key leave it out of order, so the last key is not trusted.
        let highest = keys.iter().max().copied().unwrap_or_default();
        if self.is_known && damage::lacks_keys(keys.len(), highest, &self.nodes) {
            self.warnings.push(Warning::new(LACKS_KEYS));
        }
        if !keys.is_sorted_by(|earlier, later| earlier < later) {
            self.format.layout.unsorted_keys = true;
            self.warnings.push(Warning::new(UNSORTED));
        }
    }

    fn check_size(&mut self, full: usize) {
        let size = self.file.len();
        if size >= full || self.loss.is_some() {
            return;
        }
        self.format.is_cut = true;
        self.format.layout.file_size = full;
        self.warnings.insert(0, Warning::new(format!(
            "the file is cut off: it has {size} of its {full} bytes. Only spare room is missing, \
             so every value was read. That the game takes it once it is filled up with zeros is a \
             guess"
        )));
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
        Loaded {
            parsed: self.format.into_parsed(Value::Fields(self.nodes.into())),
            payload: self.file.clone(),
            warnings: self.warnings,
            loss: self.loss,
            read_only: if self.is_regular {
                None
            } else {
                Some(IRREGULAR)
            },
        }
    }
}
