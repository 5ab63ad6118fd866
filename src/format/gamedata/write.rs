//! Writing the table and the values, in a file of the size that it had.

use std::{iter::Peekable, slice};

use super::{
    DATA_OFFSET_AT, HEADER, Layout, MAGIC, ROW_BYTES, TABLE_START,
    flag::{Flag, Kind},
};
use crate::{
    bytes::{Put, Result, bail, limits},
    format::Base64,
    tree::{Children, Name, Node, Value, Writer},
};

/// The values that take more than a word, which are written after the table.
struct Data<'a> {
    out: Writer,
    /// Where they will lie in the file.
    start: usize,
    gaps: Peekable<slice::Iter<'a, (u32, Base64)>>,
}

pub fn file(layout: &Layout, children: &Children, out: &mut Writer) -> Result<()> {
    let Some(header) = children.named(HEADER) else {
        bail!(InvalidValue, "the entry \"{HEADER}\" is missing");
    };
    let flags: Vec<(Kind, Node)> = children
        .iter()
        .filter_map(|node| Some((node.shape.downcast::<Flag>()?.kind, node)))
        .collect();
    let mut data = Data {
        out: out.fork(),
        start: TABLE_START + ROW_BYTES * (layout.sections.len() + flags.len()),
        gaps: layout.gaps.iter().peekable(),
    };
    out.node(&header)?;
    out.bytes[..MAGIC.len()].copy_from_slice(MAGIC);
    out.patch_u32(DATA_OFFSET_AT, data.start);
    let mut flags = flags.into_iter().peekable();
    for &section in &layout.sections {
        out.put_u32(0);
        out.put(&section.to_le_bytes());
        while let Some((kind, node)) = flags.next_if(|(kind, _)| kind.0 == section) {
            flag(&node, kind, out, &mut data)?;
        }
    }
    if let Some((kind, _)) = flags.next() {
        bail!(
            InvalidValue,
            "the layout has no section for the type {} at this place; flags stand in the order of \
             their types",
            kind.name()
        );
    }
    out.append(data.out);
    fill(layout, &mut out.bytes)
}

/// Writes a flag's row of the table, and its value to `data` if that takes more than a word.
fn flag(node: &Node, kind: Kind, table: &mut Writer, data: &mut Data) -> Result<()> {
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
    if let Some((_, gap)) = data.gaps.next_if(|(owner, _)| *owner == hash) {
        data.out.put(&gap.0);
    }
    table.put_u32(data.start + data.out.position());
    data.out.node(node)
}

/// Brings the file to its fixed size.
fn fill(layout: &Layout, file: &mut Vec<u8>) -> Result<()> {
    let (used, size) = (file.len(), layout.file_size);
    if used > size {
        bail!(
            InvalidValue,
            "the data needs {} bytes more than the file's fixed size of {size} allows",
            used - size
        );
    }
    // A document of a few kilobytes can declare any size.
    limits::reserve(file, size - used)?;
    file.resize(size, 0);
    // As in the game, longer data overwrites the leftovers and does not move them.
    let covered = used.saturating_sub(layout.leftovers_at);
    let room = file.iter_mut().skip(layout.leftovers_at);
    for (byte, leftover) in room.zip(&layout.leftovers.0).skip(covered) {
        *byte = *leftover;
    }
    Ok(())
}
