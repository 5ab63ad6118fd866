//! Just enough of the SARC archive to take the zstd dictionaries out of `ZsDic.pack.zs`.
//!
//! The header has a byte order mark and the offset of the data. A table follows, with 16 bytes for
//! each file: the hash and the offset of its name, then its start and end within the data.

use super::ByteOrder;
use crate::{
    bytes::{Reader, Result, bail},
    codec::{self, ZSTD_MAGIC},
};

pub const MAGIC: &[u8] = b"SARC";
const DICTIONARY_MAGIC: &[u8] = &[0x37, 0xA4, 0x30, 0xEC];
const ORDER_MARK_AT: usize = 0x06;
const DATA_START_AT: usize = 0x0C;
const FILE_COUNT_AT: usize = 0x1A;
const TABLE_AT: usize = 0x20;
const NAME_BYTES: usize = 8;

/// The dictionaries in `file`, if it is a pack of them, compressed or not, or a single one.
pub fn dictionaries(file: &[u8]) -> Result<Vec<Vec<u8>>> {
    if file.starts_with(DICTIONARY_MAGIC) {
        return Ok(vec![file.into()]);
    }
    if file.starts_with(ZSTD_MAGIC) && codec::zstd_dictionary_id(file)? == 0 {
        return read_dictionaries(&codec::zstd_decompress(file, None)?.data);
    }
    read_dictionaries(file)
}

pub fn read_dictionaries(pack: &[u8]) -> Result<Vec<Vec<u8>>> {
    if !pack.starts_with(MAGIC) {
        return Ok(Vec::new());
    }
    let mut found = files(pack)?;
    found.retain(|file| file.starts_with(DICTIONARY_MAGIC));
    Ok(found.into_iter().map(Vec::from).collect())
}

pub fn byte_order(pack: &[u8]) -> ByteOrder {
    match pack.get(ORDER_MARK_AT..) {
        Some([0xFE, 0xFF, ..]) => ByteOrder::Big,
        _ => ByteOrder::Little,
    }
}

pub fn files(pack: &[u8]) -> Result<Vec<&[u8]>> {
    let order = byte_order(pack);
    let data_start = order.number(Reader::starting_at(pack, DATA_START_AT).take(4)?) as usize;
    let count = order.number(Reader::starting_at(pack, FILE_COUNT_AT).take(2)?);
    let mut table = Reader::starting_at(pack, TABLE_AT);
    let mut files = Vec::new();
    let mut total = 0;
    for _ in 0..count {
        table.take(NAME_BYTES)?;
        let start = order.number(table.take(4)?) as usize;
        let end = order.number(table.take(4)?) as usize;
        let mut data = Reader::starting_at(pack, data_start.saturating_add(start));
        let file = data.take(end.saturating_sub(start))?;
        total += file.len();
        if total > pack.len() {
            bail!(Corrupt, "the files of this SARC archive overlap");
        }
        files.push(file);
    }
    Ok(files)
}
