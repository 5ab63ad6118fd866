//! zlib and gzip streams, held to this crate's limits and errors.

use zlib_rs::{Deflate, DeflateFlush, Inflate, InflateFlush, Status};

use crate::bytes::{Result, bail, limits};

/// Output is made in pieces that are still in the cache when the library fills them.
const STEP: usize = 1 << 18;
/// No deflate stream expands by more than this.
const GREATEST_RATIO: usize = 1032;
const LEAST_WINDOW_BITS: u8 = 9;
const WINDOW_BITS: u8 = 15;
/// How zlib is asked for gzip.
const GZIP_WINDOW_BITS: u8 = 16 + WINDOW_BITS;

/// The thorough level packs as tightly as the games' zlib. The quick one is a tenth larger on a
/// prospect and a third sooner, which is felt only on large data.
const THOROUGH_LEVEL: i32 = 7;
const QUICK_LEVEL: i32 = 6;
const THOROUGH_BYTES: usize = 4 << 20;

/// What stands around the deflated data.
#[derive(Clone, Copy)]
pub enum Deflated {
    /// The window, of 9 to 15 bits, matters only in writing.
    Zlib {
        window_bits: u8,
    },
    Gzip,
    /// Nothing.
    Bare,
}

impl Deflated {
    fn has_header(self) -> bool {
        !matches!(self, Self::Bare)
    }
}

const USUAL: Deflated = Deflated::Zlib {
    window_bits: WINDOW_BITS,
};

/// Appends one zlib stream to `out`. On an error `out` keeps what came before the damage.
/// `expected` is only a hint for the first allocation.
pub fn inflate(stream: &[u8], expected: usize, out: &mut Vec<u8>) -> Result<()> {
    limits::reserve(
        out,
        expected.min(stream.len().saturating_mul(GREATEST_RATIO)),
    )?;
    inflate_as(USUAL, stream, usize::MAX, out)?;
    Ok(())
}

/// Appends one stream to `out`, which may grow to `most` bytes, and returns how much of `stream`
/// that took. On an error `out` keeps what came before the damage.
pub fn inflate_as(form: Deflated, stream: &[u8], most: usize, out: &mut Vec<u8>) -> Result<usize> {
    let (name, window_bits) = match form {
        Deflated::Zlib { .. } => ("zlib", WINDOW_BITS),
        Deflated::Gzip => ("gzip", GZIP_WINDOW_BITS),
        Deflated::Bare => ("deflate", WINDOW_BITS),
    };
    let mut inflater = Inflate::new(form.has_header(), window_bits);
    let mut block = vec![0; STEP.min(stream.len().saturating_mul(GREATEST_RATIO))];
    loop {
        let (read, written) = (inflater.total_in(), inflater.total_out());
        let unread = &stream[read as usize..];
        let status = inflater.decompress(unread, &mut block, InflateFlush::NoFlush);
        let fresh = &block[..(inflater.total_out() - written) as usize];
        if out.len() + fresh.len() > most {
            bail!(Limit, "the {name} stream holds more than {most} bytes");
        }
        limits::reserve(out, fresh.len())?;
        out.extend_from_slice(fresh);
        match status {
            Ok(Status::StreamEnd) => return Ok(inflater.total_in() as usize),
            Ok(_) if inflater.total_in() > read || !fresh.is_empty() => {}
            Ok(_) => bail!(Truncated, "the {name} stream is cut off"),
            Err(_) => bail!(Corrupt, "the {name} stream is damaged"),
        }
    }
}

/// Compresses `data` as one zlib stream.
pub fn deflate(data: &[u8]) -> Vec<u8> {
    deflate_as(USUAL, data)
}

/// Compresses `data` as one stream of that form.
pub fn deflate_as(form: Deflated, data: &[u8]) -> Vec<u8> {
    let window_bits = match form {
        Deflated::Zlib { window_bits } => window_bits.clamp(LEAST_WINDOW_BITS, WINDOW_BITS),
        Deflated::Gzip => GZIP_WINDOW_BITS,
        Deflated::Bare => WINDOW_BITS,
    };
    let mut deflater = Deflate::new(QUICK_LEVEL, form.has_header(), window_bits);
    // A header tells the level, and games write level 6. So the header goes out before the change.
    let mut out = Vec::new();
    feed(&mut deflater, &[], DeflateFlush::Block, &mut out);
    // Should the library refuse a change of level, the stream is as valid at the old one.
    let _ = deflater.set_level(THOROUGH_LEVEL);
    let mut rest = data;
    if data.len() > THOROUGH_BYTES {
        let opening;
        (opening, rest) = data.split_at(THOROUGH_BYTES);
        feed(&mut deflater, opening, DeflateFlush::Block, &mut out);
        let _ = deflater.set_level(QUICK_LEVEL);
    }
    feed(&mut deflater, rest, DeflateFlush::Finish, &mut out);
    out
}

fn feed(deflater: &mut Deflate, mut data: &[u8], flush: DeflateFlush, out: &mut Vec<u8>) {
    let mut block = vec![0; STEP];
    loop {
        let (read, written) = (deflater.total_in(), deflater.total_out());
        let status = deflater
            .compress(data, &mut block, flush)
            .expect("compressing in memory cannot fail");
        data = &data[(deflater.total_in() - read) as usize..];
        let fresh = &block[..(deflater.total_out() - written) as usize];
        out.extend_from_slice(fresh);
        // Room to spare means that the library has nothing more to give.
        if status == Status::StreamEnd || (data.is_empty() && fresh.len() < STEP) {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;
    use crate::bytes::Code;

    fn squares(count: u32) -> Vec<u8> {
        let bytes_of = |number: u32| number.wrapping_mul(number).to_le_bytes();
        (0..count).flat_map(bytes_of).collect()
    }

    #[test]
    fn another_library_reads_what_is_written_at_one_level_or_two() {
        let data = squares(1_200_000);
        for size in [0, 1, THOROUGH_BYTES, THOROUGH_BYTES + 1, data.len()] {
            let (stream, mut read) = (deflate(&data[..size]), Vec::new());
            let mut decoder = flate2::read::ZlibDecoder::new(&stream[..]);
            decoder.read_to_end(&mut read).unwrap();
            assert!(read == data[..size] && decoder.total_in() == stream.len() as u64);
            assert_eq!(stream[..2], [0x78, 0x9C]);
        }
    }

    #[test]
    fn each_form_tells_its_length_and_keeps_to_a_limit() {
        let data = squares(10_000);
        let small_window = Deflated::Zlib { window_bits: 12 };
        for (form, first_byte) in [(small_window, 0x48), (Deflated::Gzip, 0x1F)] {
            let stream = deflate_as(form, &data);
            assert_eq!(stream[0], first_byte);
            let (followed, mut out) = ([&stream[..], b"more"].concat(), Vec::new());
            let taken = inflate_as(form, &followed, data.len(), &mut out).unwrap();
            assert!(taken == stream.len() && out == data);
            let error = inflate_as(form, &stream, data.len() - 1, &mut Vec::new()).unwrap_err();
            assert_eq!(error.code(), Code::Limit);
            let error = inflate_as(form, &[], 1, &mut Vec::new()).unwrap_err();
            assert_eq!(error.code(), Code::Truncated);
        }
    }

    #[test]
    fn a_cut_stream_keeps_what_came_before() {
        let data = squares(100_000);
        let stream = deflate(&data);
        let mut out = Vec::new();
        let error = inflate(&stream[..stream.len() / 2], 0, &mut out).unwrap_err();
        assert_eq!(error.code(), Code::Truncated);
        assert!(out.len() > 1000 && data.starts_with(&out));
    }
}
