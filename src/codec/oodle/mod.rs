//! Oodle streams: a decoder for Kraken, Mermaid and Selkie, and a Kraken encoder.
//!
//! A stream is a run of blocks, with no magic, length or end mark. Every block but the last gives
//! 256 KiB, and is stored, or one repeated byte, or one or two chunks (`framing`). A chunk gives
//! 128 KiB, and is stored, or one byte array, or several arrays that drive an LZ decoder (`kraken`,
//! `mermaid`). An array is raw, or coded with Huffman, tANS or run lengths (`array`). A match may
//! reach back to the start of the stream. `docs/formats/oodle.md` has the source of these facts.

mod alphabet;
mod array;
mod bit_writer;
mod bits;
mod copy;
mod decode;
mod encode;
mod encode_array;
mod framing;
mod huffman;
mod kraken;
mod mermaid;
mod scratch;
mod sequences;
mod simd;
mod tans;

pub use decode::{closing_fill, decompress};
pub use encode::compress;
pub use framing::looks_like_stream;

const BLOCK: usize = 1 << 18;
const CHUNK: usize = 1 << 17;
/// A stream's first bytes are stored as they are, so that the first match has something to copy.
const OPENING: usize = 8;
/// Spare bytes after every buffer, which wide copies may overrun into.
const SLACK: usize = 64;

/// Within a block an error is a fixed phrase, which costs the hot loops nothing.
type Checked<T> = Result<T, &'static str>;

#[inline]
fn ensure(holds: bool, problem: &'static str) -> Checked<()> {
    if holds { Ok(()) } else { Err(problem) }
}

/// Takes bytes from the front of `input`.
#[inline]
fn take<'a>(input: &mut &'a [u8], count: usize) -> Checked<&'a [u8]> {
    input
        .split_off(..count)
        .ok_or("a part is longer than what holds it")
}

fn big_endian(input: &mut &[u8], count: usize) -> Checked<u64> {
    let mut value = 0;
    for &byte in take(input, count)? {
        value = value << 8 | u64::from(byte);
    }
    Ok(value)
}

#[inline]
fn little_endian(input: &mut &[u8], count: usize) -> Checked<usize> {
    let mut value = 0;
    for &byte in take(input, count)?.iter().rev() {
        value = value << 8 | usize::from(byte);
    }
    Ok(value)
}
