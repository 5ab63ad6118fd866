//! Nintendo's BYML files, plain or compressed with zstd. They are only ever read.

mod reader;
mod sarc;

pub use sarc::dictionaries;

use super::{Format, Loaded};
use crate::{
    bytes::{Result, Span, bail, u32_at},
    codec::{self, ZSTD_MAGIC},
    tree::Node,
};

pub const READ_ONLY: &str = "a BYML file can be viewed and exported, but not written";

struct Byml {
    is_compressed: bool,
}

fn is_plain(file: &[u8]) -> bool {
    matches!(
        file,
        [b'B', b'Y', 0, 1..=15, ..] | [b'Y', b'B', 1..=15, 0, ..]
    )
}

pub fn recognises(file: &[u8]) -> bool {
    is_plain(file) || file.starts_with(ZSTD_MAGIC) || file.starts_with(sarc::MAGIC)
}

pub fn load(file: &Span, dictionaries: &[Vec<u8>]) -> Result<Loaded> {
    let is_compressed = file.starts_with(ZSTD_MAGIC);
    let payload = if is_compressed {
        Span::payload(decompress(file, dictionaries)?)
    } else {
        file.clone()
    };
    if payload.starts_with(sarc::MAGIC) && !sarc::read_dictionaries(&payload)?.is_empty() {
        bail!(
            Companion,
            "this is the zstd dictionary pack, not a save; open it together with a save and its GameDataList"
        );
    }
    if !is_plain(&payload) {
        bail!(
            Unrecognised,
            "this is a zstd or SARC archive that holds neither a save nor a BYML file"
        );
    }
    Ok(Loaded {
        read_only: Some(READ_ONLY),
        ..Loaded::new(Byml { is_compressed }, reader::read(&payload)?, payload)
    })
}

fn decompress(file: &[u8], dictionaries: &[Vec<u8>]) -> Result<Vec<u8>> {
    let id = codec::zstd_dictionary_id(file)?;
    let dictionary = dictionaries
        .iter()
        .find(|dictionary| u32_at(dictionary, 4) == Some(id));
    if id != 0 && dictionary.is_none() {
        bail!(
            NeedsCompanion,
            "this file is compressed with the game's dictionary {id}; add ZsDic.pack.zs, from the Pack folder of the game's files"
        );
    }
    codec::zstd_decompress(file, dictionary.map(Vec::as_slice))
}

impl Format for Byml {
    fn id(&self) -> &'static str {
        "byml"
    }

    fn container(&self) -> String {
        if self.is_compressed { "zstd" } else { "none" }.into()
    }

    fn pack(&self, _: &Node, _: Vec<u8>) -> Result<Vec<u8>> {
        bail!(ReadOnly, "{READ_ONLY}")
    }
}
