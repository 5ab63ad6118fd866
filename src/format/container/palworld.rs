//! Palworld's container.
//!
//! A 12-byte header has the unpacked size, the packed size and a mode: `PlZ` for zlib, once or
//! twice, or `PlM` for Oodle. On Xbox a second header comes first: two words and `CNK`. Game Pass
//! may split a world into parts that each have that header, whose second word then counts them.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{Container, Unpacked, check_size};
use crate::{
    bytes::{Code, Put, Reader, Result, bail, bytes_are, error, limits},
    codec::{self, oodle},
};

const HEADER: usize = 12;
const MAGIC_AT: usize = 8;
const XBOX: &[u8] = b"CNK";
const PART_COUNTS: RangeInclusive<u32> = 2..=999;
const JOINED: &str =
    "this world was joined from several parts, and where the game splits it is not known";
const HOW_TO_JOIN: &str = "drop the whole wgs folder, or use `savelens extract`";

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Mode {
    Stored,
    Zlib,
    ZlibTwice,
    Oodle,
}

impl Mode {
    const ALL: [Self; 4] = [Self::Stored, Self::Zlib, Self::ZlibTwice, Self::Oodle];

    fn magic(self) -> &'static [u8] {
        match self {
            Self::Stored => b"PlZ0",
            Self::Zlib => b"PlZ1",
            Self::ZlibTwice => b"PlZ2",
            Self::Oodle => b"PlM1",
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Stored => "plz-stored",
            Self::Zlib => "plz",
            Self::ZlibTwice => "plz-double",
            Self::Oodle => "plm",
        }
    }

    /// The mode whose magic starts `bytes`.
    fn of(bytes: &[u8]) -> Option<Self> {
        let mut modes = Self::ALL.into_iter();
        modes.find(|mode| bytes.starts_with(mode.magic()))
    }
}

/// Nobody has documented the two numbers before `CNK`. One that equals a size follows that size.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Word {
    UnpackedSize,
    PackedSize,
    InnerFileSize,
    Kept(u32),
}

/// The two numbers before `CNK`, and the byte after it. Documents hold it as this pair.
type Xbox = ([Word; 2], u8);

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Palworld {
    mode: Mode,
    xbox: Option<Xbox>,
}

#[derive(Clone, Copy)]
struct Header {
    size: usize,
    packed_size: usize,
    magic: [u8; 4],
}

impl Header {
    fn read(reader: &mut Reader) -> Result<Self> {
        Ok(Self {
            size: reader.size()?,
            packed_size: reader.size()?,
            magic: reader.array()?,
        })
    }

    /// This as the Xbox header before `inner`, which `data` follows.
    fn as_xbox(self, inner: Self, data: &[u8]) -> Xbox {
        let word = |number| match number {
            _ if number == inner.size => Word::UnpackedSize,
            _ if number == inner.packed_size => Word::PackedSize,
            _ if number == HEADER + data.len() => Word::InnerFileSize,
            _ => Word::Kept(number as u32),
        };
        let words = [word(self.size), word(self.packed_size)];
        (words, self.magic[XBOX.len()])
    }
}

fn magic_after(file: &[u8], start: usize) -> &[u8] {
    file.get(start + MAGIC_AT..).unwrap_or_default()
}

/// Unpacks a file whose header is a whole and known one.
pub fn unpack_if_certain(file: &[u8]) -> Option<Result<Unpacked>> {
    let is_xbox = magic_after(file, 0).starts_with(XBOX);
    Mode::of(magic_after(file, if is_xbox { HEADER } else { 0 }))?;
    Some(read(file))
}

fn has_header_at(file: &[u8], start: usize) -> bool {
    let magic = magic_after(file, start);
    magic.starts_with(b"PlZ") || magic.starts_with(b"PlM")
}

pub fn unpack(file: &[u8]) -> Option<Result<Unpacked>> {
    if !has_header_at(file, 0) && !magic_after(file, 0).starts_with(XBOX) {
        return None;
    }
    Some(read(file))
}

fn read(file: &[u8]) -> Result<Unpacked> {
    let mut reader = Reader::new(file);
    let first = Header::read(&mut reader)?;
    let mut header = first;
    let mut xbox = None;
    if first.magic.starts_with(XBOX) {
        let is_counted = PART_COUNTS.contains(&(first.packed_size as u32));
        if !has_header_at(file, HEADER) && (is_counted || file.len() >= 2 * HEADER) {
            bail!(
                Unsupported,
                "this is a later part of a Game Pass world of Palworld; {HOW_TO_JOIN}"
            );
        }
        header = Header::read(&mut reader)?;
        xbox = Some(first.as_xbox(header, reader.rest()));
    }
    let Some(mode) = Mode::of(&header.magic) else {
        bail!(
            Unsupported,
            "this Palworld save has the unknown compression mode {}",
            header.magic.escape_ascii()
        );
    };
    limits::check_payload(header.size as u64)?;
    let palworld = Palworld { mode, xbox };
    let mut payload = Vec::new();
    let outcome = read_data(mode, header, reader.rest(), &mut payload);
    if let (Some(parts), Err(error)) = (palworld.part_count(), &outcome)
        && error.code() == Code::Truncated
    {
        bail!(
            Unsupported,
            "this is the first of {parts} parts of a Game Pass world of Palworld; {HOW_TO_JOIN}"
        );
    }
    Unpacked::new(Container::Palworld(palworld), payload, outcome)
}

fn read_data(mode: Mode, header: Header, data: &[u8], payload: &mut Vec<u8>) -> Result<()> {
    let Header {
        size, packed_size, ..
    } = header;
    let outcome = match mode {
        Mode::Stored => {
            limits::reserve(payload, data.len())?;
            payload.put(data);
            Ok(())
        }
        Mode::Zlib => codec::inflate(data, size, payload),
        Mode::ZlibTwice => {
            let mut inner = Vec::new();
            let outer = codec::inflate(data, packed_size, &mut inner);
            outer.and(codec::inflate(&inner, size, payload))
        }
        Mode::Oodle => oodle::decompress(data, Some(size), payload),
    };
    let Err(error) = outcome.and_then(|()| check_size(payload.len(), size)) else {
        return Ok(());
    };
    if mode == Mode::ZlibTwice && payload.len() < size {
        let missing = size - payload.len();
        return Err(error.context(&format!("{missing} unpacked bytes are missing")));
    }
    if mode != Mode::ZlibTwice && data.len() < packed_size {
        let missing = packed_size - data.len();
        return Err(error!(
            Truncated,
            "the file is cut off: {} missing",
            bytes_are(missing as u64)
        ));
    }
    Err(error)
}

impl Palworld {
    pub fn name(&self) -> String {
        let xbox = if self.xbox.is_some() { "cnk-" } else { "" };
        format!("palworld-{xbox}{}", self.mode.name())
    }

    /// How many parts Game Pass keeps the world in, if more than one.
    fn part_count(&self) -> Option<u32> {
        match self.xbox? {
            ([_, Word::Kept(count)], _) if PART_COUNTS.contains(&count) => Some(count),
            _ => None,
        }
    }

    pub fn read_only(&self) -> Option<&'static str> {
        self.part_count().and(Some(JOINED))
    }

    /// Whether the Xbox header has a number that is no known size, and too large for a flag.
    pub fn has_unexplained_fields(&self) -> bool {
        let Some((words, _)) = self.xbox else {
            return false;
        };
        words.iter().any(|word| matches!(word, Word::Kept(2..)))
    }

    pub fn pack(&self, payload: &[u8]) -> Result<Vec<u8>> {
        if let Some(reason) = self.read_only() {
            bail!(ReadOnly, "{reason}");
        }
        let mut data = match self.mode {
            Mode::Stored => payload.to_vec(),
            Mode::Zlib | Mode::ZlibTwice => codec::deflate(payload),
            Mode::Oodle => oodle::compress(payload),
        };
        // In the double mode the header gives the size between the two passes.
        let packed_size = data.len();
        if self.mode == Mode::ZlibTwice {
            data = codec::deflate(&data);
        }
        let mut file = Vec::with_capacity(2 * HEADER + data.len());
        if let Some((words, last_byte)) = self.xbox {
            for word in words {
                file.put_u32(match word {
                    Word::UnpackedSize => payload.len(),
                    Word::PackedSize => packed_size,
                    Word::InnerFileSize => HEADER + data.len(),
                    Word::Kept(number) => number as usize,
                });
            }
            file.put(XBOX);
            file.push(last_byte);
        }
        file.put_u32(payload.len());
        file.put_u32(packed_size);
        file.put(self.mode.magic());
        file.put(&data);
        Ok(file)
    }
}
