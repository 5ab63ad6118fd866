//! Just enough of the SARC archive to take the zstd dictionaries out of `ZsDic.pack.zs`.

use crate::{
    bytes::{Reader, Result, bail},
    codec::{self, ZSTD_MAGIC},
};

pub const MAGIC: &[u8] = b"SARC";
const DICTIONARY_MAGIC: &[u8] = &[0x37, 0xA4, 0x30, 0xEC];

/// The dictionaries in `file`, if it is a pack of them, compressed or not, or a single one.
pub fn dictionaries(file: &[u8]) -> Result<Vec<Vec<u8>>> {
    if file.starts_with(DICTIONARY_MAGIC) {
        return Ok(vec![file.into()]);
    }
    if file.starts_with(ZSTD_MAGIC) && codec::zstd_dictionary_id(file)? == 0 {
        return read_dictionaries(&codec::zstd_decompress(file, None)?);
    }
    read_dictionaries(file)
}

pub fn read_dictionaries(pack: &[u8]) -> Result<Vec<Vec<u8>>> {
    if !pack.starts_with(MAGIC) {
        return Ok(Vec::new());
    }
    let data_start = Reader::starting_at(pack, 0x0C).size()?;
    let mut records = Reader::starting_at(pack, 0x20);
    let (mut found, mut total) = (Vec::new(), 0);
    for _ in 0..Reader::starting_at(pack, 0x1A).u16()? {
        records.take(8)?;
        let (start, end) = (records.size()?, records.size()?);
        let file = Reader::starting_at(pack, data_start.saturating_add(start))
            .take(end.saturating_sub(start))?;
        total += file.len();
        if total > pack.len() {
            bail!(Corrupt, "the files of this SARC archive overlap");
        }
        found.extend(file.starts_with(DICTIONARY_MAGIC).then(|| file.to_vec()));
    }
    Ok(found)
}
