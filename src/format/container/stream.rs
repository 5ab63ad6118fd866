//! One zlib stream, gzip stream or raw LZ4 block, perhaps between bytes of a game's own.
//!
//! zlib and gzip announce themselves. An LZ4 block does not, so it is found by a word before it
//! that gives its unpacked size.

use serde::{Deserialize, Serialize};

use super::{Base64, Outside, archive::append};
use crate::{
    bytes::{Put, Reader, Result, bail, limits, u32_at},
    codec::{self, Deflated, Lz4Start},
    format::checksum::Checksums,
};

pub const GZIP_MAGIC: &[u8] = &[0x1F, 0x8B, 0x08];
pub const DAMAGED_LZ4: &str = "the LZ4 block is damaged or cut off";
const WIDEST_WINDOW: u8 = 15;
const NARROWEST_WINDOW: u8 = 9;
pub const ZLIB: Deflated = Deflated::Zlib {
    window_bits: WIDEST_WINDOW,
};
/// How far before an LZ4 block its size may stand: last or last but one, in 32 or 64 bits.
const SIZE_DISTANCES: [usize; 3] = [4, 8, 16];
/// Less than this holds no property.
const SMALLEST_LZ4_CONTENT: usize = 32;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Codec {
    /// With the bits of its window, which a game's decoder may count on.
    Zlib(u8),
    Gzip,
    Lz4,
}

impl Codec {
    /// zlib or gzip, if its header starts `bytes`.
    #[inline]
    pub fn announced(bytes: &[u8]) -> Option<Self> {
        const DEFLATE: u8 = 8;
        const NEEDS_DICTIONARY: u8 = 0x20;
        const HEADER_DIVISOR: u16 = 31;
        let [method, flags, ..] = *bytes else {
            return None;
        };
        if bytes.starts_with(GZIP_MAGIC) {
            return Some(Self::Gzip);
        }
        let window_bits = (method >> 4) + 8;
        let is_zlib = method & 0x0F == DEFLATE
            && (NARROWEST_WINDOW..=WIDEST_WINDOW).contains(&window_bits)
            && flags & NEEDS_DICTIONARY == 0
            && u16::from_be_bytes([method, flags]).is_multiple_of(HEADER_DIVISOR);
        if !is_zlib {
            return None;
        }
        Some(Self::Zlib(window_bits))
    }

    /// Appends the stream that starts `bytes` to `out`, and returns its length. Only LZ4 needs
    /// `size`.
    pub fn read(self, bytes: &[u8], size: usize, most: usize, out: &mut Vec<u8>) -> Result<usize> {
        match self {
            Self::Zlib(_) => codec::inflate_as(ZLIB, bytes, most, out),
            Self::Gzip => codec::inflate_as(Deflated::Gzip, bytes, most, out),
            Self::Lz4 => {
                let Some(length) = codec::lz4_block_length(bytes, size) else {
                    bail!(Corrupt, "{DAMAGED_LZ4}");
                };
                append(out, &codec::lz4_decompress(&bytes[..length], size)?)?;
                Ok(length)
            }
        }
    }
}

/// The unpacked size of the LZ4 block at `start`, if a whole one is there.
pub fn lz4_size(file: &[u8], start: usize) -> Option<usize> {
    let words = SIZE_DISTANCES
        .into_iter()
        .filter_map(|distance| u32_at(file, start.checked_sub(distance)?));
    // The packed size stands there too, and a block can seem to end after that many bytes.
    words
        .map(|size| size as usize)
        .filter(|size| (SMALLEST_LZ4_CONTENT..=limits::PAYLOAD_BYTES).contains(size))
        .filter_map(|size| Some((codec::lz4_block_length(&file[start..], size)?, size)))
        .max()
        .map(|(_length, size)| size)
}

/// What can be unpacked of a damaged LZ4 block at `start`, if one is there: it follows its two
/// sizes, and starts with more valid sequences than chance would give.
pub fn damaged_lz4(file: &[u8], start: usize) -> Option<Vec<u8>> {
    const FEWEST_SEQUENCES: usize = 8;
    let [last, before] = [4, 8].map(|distance| u32_at(file, start.checked_sub(distance)?));
    let (packed_size, size) = (last.min(before)? as usize, last.max(before)? as usize);
    if packed_size < SMALLEST_LZ4_CONTENT || size > limits::PAYLOAD_BYTES {
        return None;
    }
    let block = &file[start..file.len().min(start + packed_size)];
    let valid = Lz4Start::of(block, size);
    if valid.sequences < FEWEST_SEQUENCES {
        return None;
    }
    codec::lz4_decompress(&block[..valid.length], valid.size).ok()
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stream {
    codec: Codec,
    pub(super) prefix: Base64,
    pub(super) suffix: Base64,
    #[serde(rename = "seals")]
    pub(super) checksums: Checksums,
}

impl Stream {
    pub(super) fn new(codec: Codec) -> Self {
        Self {
            codec,
            prefix: Base64::default(),
            suffix: Base64::default(),
            checksums: Checksums::default(),
        }
    }

    pub fn name(&self) -> String {
        match self.codec {
            Codec::Zlib(_) => "zlib".into(),
            Codec::Gzip => "gzip".into(),
            Codec::Lz4 => "lz4-block".into(),
        }
    }

    pub(super) fn read_again(
        &self,
        file: &[u8],
        at: usize,
        size: usize,
        out: &mut Vec<u8>,
    ) -> Result<usize> {
        let start = at + self.prefix.0.len();
        let bytes = Reader::starting_at(file, start).rest();
        Ok(start + self.codec.read(bytes, size, limits::PAYLOAD_BYTES, out)?)
    }

    pub fn pack(&self, payload: &[u8], outside: &Outside) -> Result<Vec<u8>> {
        let mut file = [&outside.before[..], &self.prefix.0].concat();
        let body_start = file.len();
        file.put(&match self.codec {
            Codec::Zlib(window_bits @ NARROWEST_WINDOW..=WIDEST_WINDOW) => {
                codec::deflate_as(Deflated::Zlib { window_bits }, payload)
            }
            Codec::Zlib(other) => bail!(InvalidValue, "zlib has no window of {other} bits"),
            Codec::Gzip => codec::deflate_as(Deflated::Gzip, payload),
            Codec::Lz4 => codec::lz4_compress(payload),
        });
        file.put(&self.suffix.0);
        file.put(&outside.after);
        self.checksums.apply(&mut file, body_start, payload)?;
        Ok(file)
    }
}
