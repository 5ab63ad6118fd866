//! Unreal's chunked archives: a table of sizes, then blocks that are compressed one by one.

use memchr::memmem;
use serde::{Deserialize, Serialize};

use super::{Base64, Container, Unpacked, block_bytes, check_size};
use crate::{
    bytes::{Put, Reader, Result, bail, error, limits, u32_at},
    codec::{self, oodle},
};

pub const TAG: &[u8] = &[0xC1, 0x83, 0x2A, 0x9E];
/// The word after the tag, in versions 1 and 2.
pub const VERSIONS: [u32; 2] = [0, 0x2222_2222];
const USUAL_BLOCK: u64 = 1 << 17;
const MAX_PREFIX: usize = 1 << 16;
/// Days Gone's prefix, which the unpacked size follows.
const DAYS_GONE: &[u8] = b"pmOc";

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Codec {
    None = 1,
    Oodle = 2,
    Zlib = 3,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Archive {
    /// Version 2 does, and version 1 does not.
    names_codec: bool,
    codec: Codec,
    block_size: u64,
    /// How much each archive holds, where several lie end to end.
    archive_size: Option<u64>,
    prefix: Base64,
    /// Whether the unpacked size follows the prefix.
    size_after_prefix: bool,
    suffix: Base64,
}

fn starts_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(TAG) && u32_at(bytes, 4).is_some_and(|word| VERSIONS.contains(&word))
}

/// An archive counts only if it comes before any GVAS `magic`: a plain save may hold archives of its own.
pub fn unpack(file: &[u8], magic: Option<usize>) -> Option<Result<Unpacked>> {
    let searched = &file[..magic.unwrap_or(MAX_PREFIX).min(file.len())];
    let Some(start) = memmem::find_iter(searched, TAG).find(|&at| starts_archive(&file[at..]))
    else {
        let swapped = [[0; 4], [0x22; 4]]
            .iter()
            .any(|version| file.starts_with(&[*version, [0x9E, 0x2A, 0x83, 0xC1]].concat()));
        return swapped.then(|| {
            Err(error!(
                Unsupported,
                "this is a big-endian Unreal archive, as consoles write, which is not supported"
            ))
        });
    };
    let size_after_prefix = start == 8 && file.starts_with(DAYS_GONE);
    let mut archive = Archive {
        names_codec: u32_at(file, start + 4) != Some(0),
        codec: Codec::Zlib,
        block_size: USUAL_BLOCK,
        archive_size: None,
        prefix: Base64(file[..if size_after_prefix { 4 } else { start }].into()),
        size_after_prefix,
        suffix: Base64(Vec::new()),
    };
    let mut payload = Vec::new();
    let outcome = archive.read_all(Reader::starting_at(file, start), &mut payload);
    Some(Unpacked::new(Container::Archive(archive), payload, outcome))
}

impl Archive {
    fn read_all(&mut self, mut reader: Reader, payload: &mut Vec<u8>) -> Result<()> {
        self.read_one(&mut reader, payload)?;
        while starts_archive(reader.rest()) {
            self.archive_size
                .get_or_insert(payload.len().max(256) as u64);
            self.read_one(&mut reader, payload)?;
        }
        self.suffix = Base64(reader.rest().into());
        Ok(())
    }

    fn read_one(&mut self, reader: &mut Reader, payload: &mut Vec<u8>) -> Result<()> {
        let names_codec = reader.take(8)?[4] != 0;
        self.block_size = reader.u64()?;
        let block_size = self.block_bytes()?;
        let named = match names_codec.then(|| reader.u8()).transpose()? {
            None => None,
            Some(1) => Some(Codec::None),
            Some(2) => Some(Codec::Oodle),
            Some(3) => Some(Codec::Zlib),
            Some(other) => {
                let name = if other == 4 {
                    "gzip"
                } else if other == 5 {
                    "LZ4"
                } else {
                    "a codec of the game's own"
                };
                bail!(
                    Unsupported,
                    "this Unreal archive uses {name}; zlib and Oodle are supported"
                );
            }
        };
        let (_, total) = (reader.u64()?, reader.u64()?);
        limits::check_payload(total.saturating_add(payload.len() as u64))?;
        let mut table = Reader::new(reader.take_items((total as usize).div_ceil(block_size), 16)?);
        let start = payload.len();
        while !table.rest().is_empty() {
            let block = reader.take_items(table.u64()?.min(u32::MAX.into()) as usize, 1)?;
            let (size, before) = (table.u64()?.min(total) as usize, payload.len());
            self.codec = named.unwrap_or(if oodle::looks_like_stream(block) {
                Codec::Oodle
            } else {
                Codec::Zlib
            });
            match self.codec {
                Codec::None => payload.put(block),
                Codec::Oodle => oodle::decompress(block, Some(size), payload)?,
                Codec::Zlib => codec::inflate(block, size, payload)?,
            }
            check_size(payload.len() - before, size)?;
        }
        check_size(payload.len() - start, total as usize)
    }

    /// Old engines store the tag in place of the usual block size.
    fn block_bytes(&self) -> Result<usize> {
        block_bytes(if self.block_size == 0x9E2A_83C1 {
            USUAL_BLOCK
        } else {
            self.block_size
        })
    }

    pub fn name(&self) -> String {
        format!(
            "chunked-v{}-{}",
            1 + u8::from(self.names_codec),
            ["stored", "oodle", "zlib"][self.codec as usize - 1]
        )
    }

    pub fn unexplained(&self) -> Option<String> {
        let count = if self.size_after_prefix {
            0
        } else {
            self.prefix.0.len()
        } + self.suffix.0.len();
        (count > 0).then(|| format!("{count} bytes around the compressed data"))
    }

    pub fn pack(&self, payload: &[u8]) -> Result<Vec<u8>> {
        let mut file = self.prefix.0.clone();
        if self.size_after_prefix {
            file.put_u32(payload.len());
        }
        let compress = match self.codec {
            Codec::None => <[u8]>::to_vec,
            Codec::Oodle => oodle::compress,
            Codec::Zlib => codec::deflate,
        };
        for part in payload.chunks(self.archive_size.map_or(Ok(usize::MAX), block_bytes)?) {
            let blocks: Vec<_> = part
                .chunks(self.block_bytes()?)
                .map(|block| (compress(block), block.len()))
                .collect();
            file.put(TAG);
            file.put(&VERSIONS[usize::from(self.names_codec)].to_le_bytes());
            file.put(&self.block_size.to_le_bytes());
            file.extend(self.names_codec.then_some(self.codec as u8));
            let sizes = blocks.iter().map(|(packed, size)| [packed.len(), *size]);
            let totals = [sizes.clone().map(|[packed, _]| packed).sum(), part.len()];
            file.extend(
                [totals]
                    .into_iter()
                    .chain(sizes)
                    .flatten()
                    .flat_map(|size| (size as u64).to_le_bytes()),
            );
            blocks.iter().for_each(|(packed, _)| file.put(packed));
        }
        file.put(&self.suffix.0);
        Ok(file)
    }
}
