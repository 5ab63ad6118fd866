//! Nintendo's BYML files, plain or compressed with zstd or Yaz0. They are only ever read.
//!
//! The header is `BY` (big-endian) or `YB`, a version, and three offsets: of the table of keys, of
//! the table of strings, and of the root. A container is a type byte, a 24-bit count, and for each
//! child a type and a 32-bit cell. The cell holds a small value, the index of a string, or the
//! offset of anything larger.

mod reader;
mod sarc;
mod yaz0;

pub use sarc::dictionaries;

use super::{Format, Loaded};
use crate::{
    bytes::{Error, Result, Span, bail, error, u32_at},
    codec::{self, ZSTD_MAGIC},
    tree::{Node, Warning},
};

pub const READ_ONLY: &str = "a BYML file can be viewed and exported, but not written";
const DICTIONARY_ID_AT: usize = 4;

struct Byml {
    container: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum ByteOrder {
    Big,
    Little,
}

impl ByteOrder {
    fn number(self, bytes: &[u8]) -> u64 {
        let join = |number, &byte| number << 8 | u64::from(byte);
        match self {
            Self::Big => bytes.iter().fold(0, join),
            Self::Little => bytes.iter().rev().fold(0, join),
        }
    }
}

fn is_plain(file: &[u8]) -> bool {
    matches!(
        file,
        [b'B', b'Y', 0, 1..=15, ..] | [b'Y', b'B', 1..=15, 0, ..]
    )
}

pub fn recognises(file: &[u8]) -> bool {
    let wrappers = [ZSTD_MAGIC, yaz0::MAGIC, sarc::MAGIC];
    is_plain(file) || wrappers.iter().any(|magic| file.starts_with(magic))
}

pub fn load(file: &Span, dictionaries: &[Vec<u8>]) -> Result<Loaded> {
    let mut warnings = Vec::new();
    let (container, payload) = if file.starts_with(ZSTD_MAGIC) {
        let unpacked = codec::zstd_decompress(file, dictionary_for(file, dictionaries)?)?;
        if !unpacked.checksums_hold {
            warnings.push(Warning::new(
                "zstd's checksum is wrong, so the file is damaged and some values may be too",
            ));
        }
        ("zstd", Span::payload(unpacked.data))
    } else if file.starts_with(yaz0::MAGIC) {
        ("yaz0", Span::payload(yaz0::decompress(file)?))
    } else {
        ("none", file.clone())
    };
    if payload.starts_with(sarc::MAGIC) {
        return Err(explain_archive(&payload)?);
    }
    if !is_plain(&payload) {
        bail!(
            Unrecognised,
            "this is {container} data that holds neither a save nor a BYML file"
        );
    }
    Ok(Loaded {
        read_only: Some(READ_ONLY),
        warnings,
        ..Loaded::new(Byml { container }, reader::read(&payload)?, payload)
    })
}

fn explain_archive(pack: &[u8]) -> Result<Error> {
    if !sarc::read_dictionaries(pack)?.is_empty() {
        return Ok(error!(
            Companion,
            "this is the zstd dictionary pack, not a save; open it together with a save and its \
             GameDataList"
        ));
    }
    let order = match sarc::byte_order(pack) {
        ByteOrder::Big => "big-endian ",
        ByteOrder::Little => "",
    };
    Ok(error!(
        Unrecognised,
        "this is a {order}SARC archive of a game's own files ({} in all), not a save",
        sarc::files(pack)?.len()
    ))
}

fn dictionary_for<'a>(file: &[u8], dictionaries: &'a [Vec<u8>]) -> Result<Option<&'a [u8]>> {
    let id = codec::zstd_dictionary_id(file)?;
    let dictionary = dictionaries
        .iter()
        .find(|dictionary| u32_at(dictionary, DICTIONARY_ID_AT) == Some(id));
    if id != 0 && dictionary.is_none() {
        bail!(
            NeedsCompanion,
            "this file is compressed with the game's dictionary {id}; add ZsDic.pack.zs, from the \
             Pack folder of the game's files"
        );
    }
    Ok(dictionary.map(Vec::as_slice))
}

impl Format for Byml {
    fn id(&self) -> &'static str {
        "byml"
    }

    fn container(&self) -> String {
        self.container.into()
    }

    fn pack(&self, _: &Node, _: Vec<u8>) -> Result<Vec<u8>> {
        bail!(ReadOnly, "{READ_ONLY}")
    }
}
