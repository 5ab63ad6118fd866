//! Yaz0, Nintendo's older compression.
//!
//! The magic, the unpacked size (big-endian) and 8 unused bytes come first. Then each byte of flags
//! governs eight items, from its top bit down: a 1 is a literal byte, and a 0 a copy of earlier
//! output. A copy is 4 bits of length and 12 of distance; a length of 0 means that a third byte
//! gives it.

use crate::bytes::{Reader, Result, bail, limits};

pub const MAGIC: &[u8] = b"Yaz0";
const UNUSED_BYTES: usize = 8;
/// What is added to the length of a copy of two bytes, and to that of a copy of three.
const SHORT_COPY: usize = 2;
const LONG_COPY: usize = 18;

pub fn decompress(file: &[u8]) -> Result<Vec<u8>> {
    let mut reader = Reader::starting_at(file, MAGIC.len());
    let size = limits::check_payload(u32::from_be_bytes(reader.array()?).into())?;
    reader.take(UNUSED_BYTES)?;
    let mut out = Vec::new();
    while out.len() < size {
        let flags = reader.u8()?;
        for bit in (0..8).rev() {
            if out.len() >= size {
                break;
            }
            if flags >> bit & 1 == 1 {
                limits::reserve(&mut out, 1)?;
                out.push(reader.u8()?);
            } else {
                copy_earlier(&mut reader, &mut out)?;
            }
        }
    }
    if out.len() > size {
        bail!(Corrupt, "the Yaz0 data is longer than its declared {size}");
    }
    Ok(out)
}

fn copy_earlier(reader: &mut Reader, out: &mut Vec<u8>) -> Result<()> {
    let word = usize::from(u16::from_be_bytes(reader.array()?));
    let distance = (word & 0xFFF) + 1;
    let length = match word >> 12 {
        0 => usize::from(reader.u8()?) + LONG_COPY,
        short => short + SHORT_COPY,
    };
    if distance > out.len() {
        bail!(Corrupt, "the Yaz0 data copies from before its start");
    }
    limits::reserve(out, length)?;
    // A copy may overlap its own output, so it goes a byte at a time.
    for _ in 0..length {
        out.push(out[out.len() - distance]);
    }
    Ok(())
}
