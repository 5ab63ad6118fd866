//! Block and chunk headers.
//!
//! A block opens with two bytes: a mark with the flags for a restart and for stored data, and the
//! codec with a flag for checksums. Unless it is stored, three big-endian bytes give the size of
//! its chunks less one, or say that the next byte fills it. A chunk is one array if its top bit is
//! clear. Otherwise three big-endian bytes hold a mode of 4 bits and a size of 19.

use super::{BLOCK, Checked, array::Array, big_endian, take};
use crate::bytes::{Reader, Result, bail};

pub const RESTART: u8 = 0x80;
pub const STORED: u8 = 0x40;
pub const MARK: u8 = 0x0C;
pub const KRAKEN: u8 = 6;
const MERMAID: u8 = 10;
const MARK_MASK: u8 = 0x3F;
const CHECKSUMS: u8 = 0x80;
const CHECKSUM_BYTES: usize = 3;
const FILL: usize = 0x07_FFFF;

/// The parts of a chunk's header.
pub const HAS_MODE: usize = 1 << 23;
pub const SIZE_BITS: u32 = 19;
const MODES: usize = 16;
/// The modes. The first two are told apart by the size of the body.
pub const STORED_CHUNK: u8 = 0;
pub const DELTA_LITERALS: u8 = 0;
pub const PLAIN_LITERALS: u8 = 1;

#[derive(Clone, Copy, PartialEq)]
pub enum Codec {
    Kraken,
    Mermaid,
}

pub enum Block<'a> {
    Stored(&'a [u8]),
    Fill(u8),
    Chunks(Codec, &'a [u8]),
}

pub enum Chunk<'a> {
    Array(Array<'a>),
    /// An LZ body, or stored bytes if the mode is 0 and the body is as long as the chunk.
    Body {
        mode: u8,
        body: &'a [u8],
    },
}

/// Whether `bytes` start as an Oodle stream of any codec does.
pub fn looks_like_stream(bytes: &[u8]) -> bool {
    let [flags, second, ..] = *bytes else {
        return false;
    };
    let codec = second & !CHECKSUMS;
    let is_codec = matches!(codec, KRAKEN | MERMAID) || other_codec(codec).is_some();
    flags & !STORED == RESTART | MARK && is_codec
}

fn other_codec(codec: u8) -> Option<&'static str> {
    match codec {
        5 => Some("LZNA"),
        11 => Some("BitKnit"),
        12 => Some("Leviathan"),
        _ => None,
    }
}

impl<'a> Block<'a> {
    pub fn read(reader: &mut Reader<'a>) -> Result<Self> {
        let [flags, second] = reader.array()?;
        let codec = match (flags & MARK_MASK, second & !CHECKSUMS) {
            (MARK, KRAKEN) => Codec::Kraken,
            (MARK, MERMAID) => Codec::Mermaid,
            (mark, codec) => match other_codec(codec).filter(|_| mark == MARK) {
                Some(name) => bail!(
                    Unsupported,
                    "the Oodle codec {name} is not supported; Kraken, Mermaid and Selkie are"
                ),
                None => bail!(Corrupt, "an Oodle block has an invalid header"),
            },
        };
        if flags & STORED != 0 {
            return reader
                .take(reader.rest().len().clamp(1, BLOCK))
                .map(Self::Stored);
        }
        let [high, middle, low] = reader.array()?;
        let quantum = u32::from_be_bytes([0, high, middle, low]) as usize;
        if quantum == FILL {
            return reader.u8().map(Self::Fill);
        }
        if quantum % BLOCK == BLOCK - 1 {
            bail!(Corrupt, "an Oodle block has an invalid size");
        }
        if second & CHECKSUMS != 0 {
            reader.take(CHECKSUM_BYTES)?;
        }
        Ok(Self::Chunks(codec, reader.take(quantum % BLOCK + 1)?))
    }
}

impl<'a> Chunk<'a> {
    pub fn take(input: &mut &'a [u8]) -> Checked<Self> {
        if input.first().is_some_and(|&byte| byte < 0x80) {
            return Array::take(input).map(Self::Array);
        }
        let header = big_endian(input, 3)? as usize;
        Ok(Self::Body {
            mode: ((header >> SIZE_BITS) % MODES) as u8,
            body: take(input, header % (1 << SIZE_BITS))?,
        })
    }
}
