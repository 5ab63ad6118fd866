//! Unreal's chunked archives.
//!
//! An archive starts with a tag, a version word, the block size and, in version 2, a byte that
//! names the codec. A table of 64-bit pairs follows, each a packed and an unpacked size: first the
//! totals, then one pair for each block. Then come the blocks, each compressed on its own. Several
//! archives may lie end to end, and their contents are then joined.
//!
//! Unreal 3 has no version word, and every number is 32 bits wide.

use serde::{Deserialize, Serialize};

use super::{
    Base64, OriginalBlocks, Outside, SMALLEST_BLOCK, Unpacked, block_bytes, check_size, stream,
};
use crate::{
    bytes::{Put, Reader, Result, bail, error, limits, u32_at},
    codec::{self, Deflated, oodle},
    format::checksum::Checksums,
};

pub const TAG: &[u8] = &[0xC1, 0x83, 0x2A, 0x9E];
/// The word after the tag, in versions 1 and 2.
const VERSIONS: [u32; 2] = [0, 0x2222_2222];
const USUAL_BLOCK: u64 = 1 << 17;
const UNREAL_3_BLOCKS: [u32; 2] = [1 << 16, 1 << 17];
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
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_unreal_3: bool,
    codec: Codec,
    block_size: u64,
    /// How much each archive holds, where several lie end to end.
    archive_size: Option<u64>,
    pub(super) prefix: Base64,
    /// Whether the unpacked size follows the prefix.
    size_after_prefix: bool,
    pub(super) suffix: Base64,
    #[serde(rename = "seals", default, skip_serializing_if = "Checksums::is_empty")]
    pub(super) checksums: Checksums,
    #[serde(skip)]
    pub(super) original: OriginalBlocks,
}

pub fn starts_archive(bytes: &[u8]) -> bool {
    let has_version = || u32_at(bytes, TAG.len()).is_some_and(|word| VERSIONS.contains(&word));
    bytes.starts_with(TAG) && (has_version() || starts_unreal_3(bytes))
}

/// Unreal 3's form starts as that of `blocks` does, so its table has to add up to its totals.
fn starts_unreal_3(bytes: &[u8]) -> bool {
    let adds_up = || -> Result<bool> {
        let reader = &mut Reader::new(bytes);
        let header = Header::read(reader)?;
        let (mut packed_size, mut size) = (0, 0);
        for _ in 0..header.rows() {
            packed_size += u64::from(reader.u32()?);
            size += u64::from(reader.u32()?);
        }
        Ok(size > 0 && packed_size == header.packed_size && size == header.size as u64)
    };
    u32_at(bytes, TAG.len()).is_some_and(|word| UNREAL_3_BLOCKS.contains(&word))
        && adds_up().unwrap_or(false)
}

/// Whether a big-endian archive of Unreal 3 starts within the first `reach` bytes.
pub fn has_big_endian_unreal_3(file: &[u8], reach: usize) -> bool {
    let swapped_tag = [TAG[3], TAG[2], TAG[1], TAG[0]];
    let mut starts = memchr::memmem::find_iter(&file[..file.len().min(reach)], &swapped_tag);
    starts.any(|start| {
        u32_at(file, start + TAG.len())
            .is_some_and(|word| UNREAL_3_BLOCKS.contains(&word.swap_bytes()))
    })
}

pub fn refuse_big_endian(file: &[u8]) -> Option<Result<Unpacked>> {
    let starts_with = |version: u32| {
        let swapped_tag = TAG.iter().rev().copied();
        let start: Vec<u8> = version
            .to_be_bytes()
            .into_iter()
            .chain(swapped_tag)
            .collect();
        file.starts_with(&start)
    };
    if !VERSIONS.into_iter().any(starts_with) {
        return None;
    }
    Some(Err(error!(
        Unsupported,
        "this is a big-endian Unreal archive, as consoles write, which is not supported"
    )))
}

/// What the archives that start `bytes` say that they hold in all. Nothing is unpacked.
pub fn declared_size(bytes: &[u8]) -> u64 {
    let mut reader = Reader::new(bytes);
    let mut total = 0;
    while starts_archive(reader.rest())
        && let Ok(header) = Header::read(&mut reader)
        && header.take_table(&mut reader).is_ok()
        && reader.take(header.packed_size as usize).is_ok()
    {
        total += header.size as u64;
    }
    total
}

/// All that comes before the rows of the blocks.
struct Header {
    is_unreal_3: bool,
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
        let word = reader.u32()?;
        let is_unreal_3 = !VERSIONS.contains(&word);
        let block_size = if is_unreal_3 {
            word.into()
        } else {
            reader.u64()?
        };
        let block_bytes = stored_block_bytes(block_size)?;
        let mut codec = None;
        if word == VERSIONS[1] {
            codec = Some(Codec::named(reader.u8()?)?);
        }
        Ok(Self {
            is_unreal_3,
            block_size,
            block_bytes,
            codec,
            packed_size: read_size(reader, is_unreal_3)?,
            size: limits::check_payload(read_size(reader, is_unreal_3)?)?,
        })
    }

    fn take_table<'a>(&self, reader: &mut Reader<'a>) -> Result<Reader<'a>> {
        let row_bytes = 2 * size_bytes(self.is_unreal_3);
        Ok(Reader::new(reader.take_items(self.rows(), row_bytes)?))
    }

    fn rows(&self) -> usize {
        self.size.div_ceil(self.block_bytes)
    }
}

fn size_bytes(is_unreal_3: bool) -> usize {
    if is_unreal_3 { 4 } else { 8 }
}

fn read_size(reader: &mut Reader, is_unreal_3: bool) -> Result<u64> {
    if is_unreal_3 {
        return Ok(reader.u32()?.into());
    }
    reader.u64()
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
            names_codec: u32_at(bytes, TAG.len()) == Some(VERSIONS[1]),
            is_unreal_3: starts_unreal_3(bytes),
            codec: Codec::Zlib,
            block_size: USUAL_BLOCK,
            archive_size: None,
            prefix: Base64::default(),
            size_after_prefix: false,
            suffix: Base64::default(),
            checksums: Checksums::default(),
            original: OriginalBlocks::default(),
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
        let mut table = header.take_table(reader)?;
        while !table.rest().is_empty() {
            let packed_size = read_size(&mut table, header.is_unreal_3)?;
            let block = reader.take_items(packed_size.min(u32::MAX.into()) as usize, 1)?;
            let before = payload.len();
            let size = read_size(&mut table, header.is_unreal_3)?.min((end - before) as u64);
            let size = size as usize;
            if header.is_unreal_3 && before == 0 && stream::Codec::announced(block).is_none() {
                bail!(
                    Unsupported,
                    "this is an Unreal 3 save that is compressed, and not encrypted, but in a way \
                     that is not supported: not with zlib, and probably with LZO"
                );
            }
            let codec = header.codec.unwrap_or_else(|| Codec::of_block(block, size));
            if codec != self.codec {
                // A file is written in one codec, so blocks of another cannot be copied.
                self.original = OriginalBlocks::default();
                self.codec = codec;
            }
            self.codec.decompress(block, size, most, payload)?;
            check_size(payload.len() - before, size)?;
            let stored = reader.position() - block.len()..reader.position();
            self.original.push(stored, before..payload.len());
        }
        check_size(payload.len() - start, header.size)
    }

    pub fn name(&self) -> String {
        let version = match (self.is_unreal_3, self.names_codec) {
            (true, _) => "ue3",
            (false, false) => "v1",
            (false, true) => "v2",
        };
        format!("chunked-{version}-{}", self.codec.name())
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
        let mut blocks_before = 0;
        for content in payload.chunks(archive_size) {
            blocks_before += self.pack_one(content, blocks_before, &mut file)?;
        }
        file.put(&self.suffix.0);
        file.put(&outside.after);
        self.checksums.apply(&mut file, body_start, payload)?;
        Ok(file)
    }

    /// Appends one archive, and returns how many blocks it has.
    fn pack_one(&self, content: &[u8], blocks_before: usize, file: &mut Vec<u8>) -> Result<usize> {
        let width = size_bytes(self.is_unreal_3);
        let put_size = |to: &mut Vec<u8>, size: usize| {
            to.put(&(size as u64).to_le_bytes()[..width]);
        };
        let mut table = Vec::new();
        let mut blocks = Vec::new();
        let block_bytes = stored_block_bytes(self.block_size)?;
        for (index, block) in content.chunks(block_bytes).enumerate() {
            let packed = match self.original.stored(blocks_before + index, block) {
                Some(stored) => stored.to_vec(),
                None => self.codec.compress(block),
            };
            put_size(&mut table, packed.len());
            put_size(&mut table, block.len());
            blocks.put(&packed);
        }
        file.put(TAG);
        if !self.is_unreal_3 {
            file.put(&VERSIONS[usize::from(self.names_codec)].to_le_bytes());
        }
        file.put(&self.block_size.to_le_bytes()[..width]);
        if self.names_codec {
            file.push(self.codec as u8);
        }
        put_size(file, blocks.len());
        put_size(file, content.len());
        file.put(&table);
        file.put(&blocks);
        Ok(content.len().div_ceil(block_bytes))
    }
}
