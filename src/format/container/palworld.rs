//! Palworld's 12-byte header before zlib (`PlZ`) or Oodle (`PlM`) data, and Xbox's `CNK` before that.

use serde::{Deserialize, Serialize};

use super::{Container, Unpacked, check_size};
use crate::{
    bytes::{Put, Reader, Result, bail, error, limits},
    codec::{self, oodle},
};

const HEADER: usize = 12;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Mode {
    Stored,
    Zlib,
    ZlibTwice,
    Oodle,
}

const MODES: [(Mode, &[u8]); 4] = [
    (Mode::Stored, b"PlZ0"),
    (Mode::Zlib, b"PlZ1"),
    (Mode::ZlibTwice, b"PlZ2"),
    (Mode::Oodle, b"PlM1"),
];

/// Nobody has documented the two numbers before `CNK`. One that equals a size follows that size.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Word {
    UnpackedSize,
    PackedSize,
    InnerFileSize,
    Kept(u32),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Palworld {
    mode: Mode,
    /// The two numbers before `CNK`, and the byte after it.
    xbox: Option<([Word; 2], u8)>,
}

/// Whether the header is a whole and known one.
pub fn is_certain(file: &[u8]) -> bool {
    let at = if file.get(8..11) == Some(b"CNK") {
        HEADER + 8
    } else {
        8
    };
    MODES
        .iter()
        .any(|(_, magic)| file.get(at..at + 4) == Some(magic))
}

pub fn unpack(file: &[u8]) -> Option<Result<Unpacked>> {
    matches!(file.get(8..11)?, b"PlZ" | b"PlM" | b"CNK").then(|| read(&mut Reader::new(file)))
}

fn read(reader: &mut Reader) -> Result<Unpacked> {
    let mut header = || Result::<_>::Ok(([reader.size()?, reader.size()?], reader.array::<4>()?));
    let first = header()?;
    let is_xbox = first.1.starts_with(b"CNK");
    let ([size, packed_size], magic) = if is_xbox { header()? } else { first };
    let Some(&(mode, _)) = MODES.iter().find(|(_, known)| *known == magic) else {
        bail!(
            Unsupported,
            "this Palworld save has the unknown compression mode {}",
            magic.escape_ascii()
        );
    };
    limits::check_payload(size as u64)?;
    let data = reader.rest();
    let sizes = [
        (Word::UnpackedSize, size),
        (Word::PackedSize, packed_size),
        (Word::InnerFileSize, HEADER + data.len()),
    ];
    let word = |number: usize| {
        sizes
            .iter()
            .find(|(_, size)| *size == number)
            .map_or(Word::Kept(number as u32), |(word, _)| *word)
    };
    let xbox = is_xbox.then(|| (first.0.map(word), first.1[3]));

    let mut payload = Vec::new();
    let outcome = match mode {
        Mode::Stored => limits::reserve(&mut payload, data.len()).map(|()| payload.put(data)),
        Mode::Zlib => codec::inflate(data, size, &mut payload),
        Mode::ZlibTwice => {
            let mut inner = Vec::new();
            let outer = codec::inflate(data, packed_size, &mut inner);
            outer.and(codec::inflate(&inner, size, &mut payload))
        }
        Mode::Oodle => oodle::decompress(data, Some(size), &mut payload),
    };
    let outcome = outcome
        .and_then(|()| check_size(payload.len(), size))
        .map_err(|error| match mode {
            Mode::ZlibTwice if payload.len() < size => error.context(&format!(
                "{} unpacked bytes are missing",
                size - payload.len()
            )),
            _ if mode != Mode::ZlibTwice && data.len() < packed_size => {
                error!(
                    Truncated,
                    "the file is cut off: {} bytes are missing",
                    packed_size - data.len()
                )
            }
            _ => error,
        });
    Unpacked::new(
        Container::Palworld(Palworld { mode, xbox }),
        payload,
        outcome,
    )
}

impl Palworld {
    pub fn name(&self) -> String {
        let mode = ["plz-stored", "plz", "plz-double", "plm"][self.mode as usize];
        format!(
            "palworld-{}{mode}",
            if self.xbox.is_some() { "cnk-" } else { "" }
        )
    }

    pub fn unexplained(&self) -> Option<String> {
        let (words, _) = self.xbox?;
        words
            .iter()
            .any(|word| matches!(word, Word::Kept(2..)))
            .then(|| "Xbox header fields".into())
    }

    pub fn pack(&self, payload: &[u8]) -> Vec<u8> {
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
        if let Some((words, mode)) = self.xbox {
            for word in words {
                file.put_u32(match word {
                    Word::UnpackedSize => payload.len(),
                    Word::PackedSize => packed_size,
                    Word::InnerFileSize => HEADER + data.len(),
                    Word::Kept(number) => number as usize,
                });
            }
            file.put(&[b'C', b'N', b'K', mode]);
        }
        file.put_u32(payload.len());
        file.put_u32(packed_size);
        file.put(MODES[self.mode as usize].1);
        file.put(&data);
        file
    }
}
