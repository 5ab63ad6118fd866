//! Block and chunk headers.

use super::{BLOCK, Checked, array::Array, big_endian, take};
use crate::bytes::{Reader, Result, bail};

pub const RESTART: u8 = 0x80;
pub const STORED: u8 = 0x40;
pub const MARK: u8 = 0x0C;
pub const KRAKEN: u8 = 6;
const MERMAID: u8 = 10;
const OTHER_CODECS: [(u8, &str); 3] = [(5, "LZNA"), (11, "BitKnit"), (12, "Leviathan")];
const CHECKSUMS: u8 = 0x80;
const FILL: usize = 0x07_FFFF;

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
    let is_codec = |codec: u8| [KRAKEN, MERMAID].contains(&codec) || other_codec(codec).is_some();
    matches!(*bytes, [first, second, ..] if first & !STORED == RESTART | MARK && is_codec(second & !CHECKSUMS))
}

fn other_codec(codec: u8) -> Option<&'static str> {
    OTHER_CODECS
        .iter()
        .find(|(number, _)| *number == codec)
        .map(|(_, name)| *name)
}

impl<'a> Block<'a> {
    pub fn read(reader: &mut Reader<'a>) -> Result<Self> {
        let [flags, second] = reader.array()?;
        let codec = match (flags & 0x3F, second & !CHECKSUMS) {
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
            reader.take(3)?;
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
            mode: (header >> 19 & 15) as u8,
            body: take(input, header % (1 << 19))?,
        })
    }
}
