//! Unreal's chunked archives.
//!
//! An archive starts with a tag, a version word, the block size and, in version 2, a byte that
//! names the codec. A table of 64-bit pairs follows, each a packed and an unpacked size: first the
//! totals, then one pair for each block. Then come the blocks, each compressed on its own. Several
//! archives may lie end to end, and their contents are then joined.

use serde::{Deserialize, Serialize};

use super::{Base64, Outside, SMALLEST_BLOCK, block_bytes, check_size, stream};
use crate::{
    bytes::{Put, Reader, Result, bail, limits, u32_at},
    codec::{self, Deflated, oodle},
    format::seal::Seals,
};

pub const TAG: &[u8] = &[0xC1, 0x83, 0x2A, 0x9E];
/// The word after the tag, in versions 1 and 2.
pub const VERSIONS: [u32; 2] = [0, 0x2222_2222];
const USUAL_BLOCK: u64 = 1 << 17;
const TABLE_ROW: usize = 16;
const SIZE_WORD: usize = 4;
/// Days Gone's prefix, which the unpacked size follows.
const DAYS_GONE: &[u8] = b"pmOc";

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Codec {
    None = 1,
    Oodle = 2,
    Zlib = 3,
    Gzip = 4,
    Lz4 = 5,
}

impl Codec {
    fn named(number: u8) -> Result<Self> {
        let all = [Self::None, Self::Oodle, Self::Zlib, Self::Gzip, Self::Lz4];
        match all.into_iter().find(|codec| *codec as u8 == number) {
            Some(codec) => Ok(codec),
            None => bail!(
                Unsupported,
                "this Unreal archive uses a codec of the game's own; zlib, gzip, LZ4 and Oodle \
                 are supported"
            ),
        }
    }

    /// Version 1 does not name its codec, so the block has to show it.
    fn of_block(block: &[u8], size: usize) -> Self {
        if oodle::looks_like_stream(block) {
            Self::Oodle
        } else if block.starts_with(stream::GZIP_MAGIC) {
            Self::Gzip
        } else if codec::lz4_block_length(block, size) == Some(block.len()) {
            Self::Lz4
        } else {
            Self::Zlib
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::None => "stored",
            Self::Oodle => "oodle",
            Self::Zlib => "zlib",
            Self::Gzip => "gzip",
            Self::Lz4 => "lz4",
        }
    }

    fn decompress(self, block: &[u8], size: usize, most: usize, out: &mut Vec<u8>) -> Result<()> {
        match self {
            Self::None => append(out, block),
            Self::Oodle => oodle::decompress(block, Some(size), out),
            Self::Zlib => codec::inflate_as(stream::ZLIB, block, most, out).map(drop),
            Self::Gzip => codec::inflate_as(Deflated::Gzip, block, most, out).map(drop),
            Self::Lz4 => append(out, &codec::lz4_decompress(block, size)?),
        }
    }

    fn compress(self, block: &[u8]) -> Vec<u8> {
        match self {
            Self::None => block.to_vec(),
            Self::Oodle => oodle::compress(block),
            Self::Zlib => codec::deflate(block),
            Self::Gzip => codec::deflate_as(Deflated::Gzip, block),
            Self::Lz4 => codec::lz4_compress(block),
        }
    }
}

pub fn append(out: &mut Vec<u8>, bytes: &[u8]) -> Result<()> {
    limits::reserve(out, bytes.len())?;
    out.put(bytes);
    Ok(())
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Archive {
    /// Version 2 does, and version 1 does not.
    names_codec: bool,
    codec: Codec,
    block_size: u64,
    /// How much each archive holds, where several lie end to end.
    archive_size: Option<u64>,
    pub(super) prefix: Base64,
    /// Whether the unpacked size follows the prefix.
    size_after_prefix: bool,
    pub(super) suffix: Base64,
    #[serde(default, skip_serializing_if = "Seals::is_empty")]
    pub(super) seals: Seals,
}

pub fn starts_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(TAG) && u32_at(bytes, TAG.len()).is_some_and(|word| VERSIONS.contains(&word))
}

pub fn is_big_endian(file: &[u8]) -> bool {
    let starts_with = |version: u32| {
        let swapped_tag = TAG.iter().rev().copied();
        let start: Vec<u8> = version
            .to_be_bytes()
            .into_iter()
            .chain(swapped_tag)
            .collect();
        file.starts_with(&start)
    };
    VERSIONS.into_iter().any(starts_with)
}

/// What the archives that start `bytes` say that they hold in all. Nothing is unpacked.
pub fn declared_size(bytes: &[u8]) -> u64 {
    let mut reader = Reader::new(bytes);
    let mut total = 0;
    while starts_archive(reader.rest())
        && let Ok(header) = Header::read(&mut reader)
        && reader.take_items(header.rows(), TABLE_ROW).is_ok()
        && reader.take(header.packed_size as usize).is_ok()
    {
        total += header.size as u64;
    }
    total
}

/// All that comes before the rows of the blocks.
struct Header {
    /// As it is stored.
    block_size: u64,
    block_bytes: usize,
    codec: Option<Codec>,
    packed_size: u64,
    size: usize,
}

impl Header {
    fn read(reader: &mut Reader) -> Result<Self> {
        reader.expect(TAG, "the tag of an archive")?;
        let names_codec = reader.u32()? != VERSIONS[0];
        let block_size = reader.u64()?;
        let block_bytes = stored_block_bytes(block_size)?;
        let mut codec = None;
        if names_codec {
            codec = Some(Codec::named(reader.u8()?)?);
        }
        Ok(Self {
            block_size,
            block_bytes,
            codec,
            packed_size: reader.u64()?,
            size: limits::check_payload(reader.u64()?)?,
        })
    }

    fn rows(&self) -> usize {
        self.size.div_ceil(self.block_bytes)
    }
}

/// Old engines store the tag in place of the usual block size.
fn stored_block_bytes(stored: u64) -> Result<usize> {
    let is_tag = u32_at(TAG, 0).map(u64::from) == Some(stored);
    block_bytes(if is_tag { USUAL_BLOCK } else { stored })
}

impl Archive {
    /// The archive that starts `bytes`, not yet read.
    pub(super) fn starting(bytes: &[u8]) -> Self {
        Self {
            names_codec: u32_at(bytes, TAG.len()) != Some(VERSIONS[0]),
            codec: Codec::Zlib,
            block_size: USUAL_BLOCK,
            archive_size: None,
            prefix: Base64::default(),
            size_after_prefix: false,
            suffix: Base64::default(),
            seals: Seals::default(),
        }
    }

    /// Takes `prefix` for Days Gone's, if it is that one. Returns whether it was.
    pub(super) fn take_known_prefix(&mut self, prefix: &[u8]) -> bool {
        if prefix.len() == DAYS_GONE.len() + SIZE_WORD && prefix.starts_with(DAYS_GONE) {
            self.prefix = Base64(DAYS_GONE.into());
            self.size_after_prefix = true;
        }
        self.size_after_prefix
    }

    /// Reads the archives that lie end to end at `reader`, until `payload` holds `most` bytes.
    pub(super) fn read(
        &mut self,
        reader: &mut Reader,
        most: usize,
        payload: &mut Vec<u8>,
    ) -> Result<()> {
        let start = payload.len();
        self.read_one(reader, most, payload)?;
        while starts_archive(reader.rest()) {
            let first_size = (payload.len() - start) as u64;
            self.archive_size
                .get_or_insert(first_size.max(SMALLEST_BLOCK));
            self.read_one(reader, most, payload)?;
        }
        Ok(())
    }

    pub(super) fn read_again(&self, file: &[u8], at: usize, out: &mut Vec<u8>) -> Result<usize> {
        let size_word = if self.size_after_prefix { SIZE_WORD } else { 0 };
        let mut reader = Reader::starting_at(file, at + self.prefix.0.len() + size_word);
        let mut archive = Self::starting(reader.rest());
        archive.read(&mut reader, limits::PAYLOAD_BYTES, out)?;
        Ok(reader.position())
    }

    fn read_one(&mut self, reader: &mut Reader, most: usize, payload: &mut Vec<u8>) -> Result<()> {
        let header = Header::read(reader)?;
        self.block_size = header.block_size;
        let start = payload.len();
        let end = limits::check_payload(start as u64 + header.size as u64)?;
        if end > most {
            bail!(Limit, "the archive would unpack to more than {most} bytes");
        }
        let mut table = Reader::new(reader.take_items(header.rows(), TABLE_ROW)?);
        while !table.rest().is_empty() {
            let block = reader.take_items(table.u64()?.min(u32::MAX.into()) as usize, 1)?;
            let before = payload.len();
            let size = table.u64()?.min((end - before) as u64) as usize;
            self.codec = header.codec.unwrap_or_else(|| Codec::of_block(block, size));
            self.codec.decompress(block, size, most, payload)?;
            check_size(payload.len() - before, size)?;
        }
        check_size(payload.len() - start, header.size)
    }

    pub fn name(&self) -> String {
        let version = if self.names_codec { 2 } else { 1 };
        format!("chunked-v{version}-{}", self.codec.name())
    }

    pub fn pack(&self, payload: &[u8], outside: &Outside) -> Result<Vec<u8>> {
        let mut file = [&outside.before[..], &self.prefix.0].concat();
        if self.size_after_prefix {
            file.put_u32(payload.len());
        }
        let body_start = file.len();
        let archive_size = match self.archive_size {
            Some(size) => block_bytes(size)?,
            None => usize::MAX,
        };
        for content in payload.chunks(archive_size) {
            self.pack_one(content, &mut file)?;
        }
        file.put(&self.suffix.0);
        file.put(&outside.after);
        self.seals.apply(&mut file, body_start, payload)?;
        Ok(file)
    }

    fn pack_one(&self, content: &[u8], file: &mut Vec<u8>) -> Result<()> {
        let put_long = |to: &mut Vec<u8>, size: usize| to.put(&(size as u64).to_le_bytes());
        let mut table = Vec::new();
        let mut blocks = Vec::new();
        for block in content.chunks(stored_block_bytes(self.block_size)?) {
            let packed = self.codec.compress(block);
            put_long(&mut table, packed.len());
            put_long(&mut table, block.len());
            blocks.put(&packed);
        }
        file.put(TAG);
        file.put(&VERSIONS[usize::from(self.names_codec)].to_le_bytes());
        file.put(&self.block_size.to_le_bytes());
        if self.names_codec {
            file.push(self.codec as u8);
        }
        put_long(file, blocks.len());
        put_long(file, content.len());
        file.put(&table);
        file.put(&blocks);
        Ok(())
    }
}
