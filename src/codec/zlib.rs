//! zlib streams, held to this crate's limits and errors.

use zlib_rs::{Deflate, DeflateFlush, Inflate, InflateFlush, Status};

use crate::bytes::{Result, bail, limits};

/// Output is made in pieces that are still in the cache when the library fills them.
const STEP: usize = 1 << 18;
/// No deflate stream expands by more than this.
const GREATEST_RATIO: usize = 1032;
const WINDOW_BITS: u8 = 15;

/// The thorough level packs as tightly as the games' zlib. The quick one is a tenth larger on a
/// prospect and a third sooner, which is felt only on large data.
const THOROUGH_LEVEL: i32 = 7;
const QUICK_LEVEL: i32 = 6;
const THOROUGH_BYTES: usize = 4 << 20;

/// Appends one zlib stream to `out`. On an error `out` keeps what came before the damage.
/// `expected` is only a hint for the first allocation.
pub fn inflate(stream: &[u8], expected: usize, out: &mut Vec<u8>) -> Result<()> {
    limits::reserve(
        out,
        expected.min(stream.len().saturating_mul(GREATEST_RATIO)),
    )?;
    let mut inflater = Inflate::new(true, WINDOW_BITS);
    let mut block = vec![0; STEP];
    loop {
        let (read, written) = (inflater.total_in(), inflater.total_out());
        let unread = &stream[read as usize..];
        let status = inflater.decompress(unread, &mut block, InflateFlush::NoFlush);
        let fresh = &block[..(inflater.total_out() - written) as usize];
        limits::reserve(out, fresh.len())?;
        out.extend_from_slice(fresh);
        match status {
            Ok(Status::StreamEnd) => return Ok(()),
            Ok(_) if inflater.total_in() > read || !fresh.is_empty() => {}
            Ok(_) => bail!(Truncated, "the zlib stream is cut off"),
            Err(_) => bail!(Corrupt, "the zlib stream is damaged"),
        }
    }
}

/// Compresses `data` as one zlib stream.
pub fn deflate(data: &[u8]) -> Vec<u8> {
    let mut deflater = Deflate::new(THOROUGH_LEVEL, true, WINDOW_BITS);
    let mut out = Vec::new();
    let mut rest = data;
    if data.len() > THOROUGH_BYTES {
        let opening;
        (opening, rest) = data.split_at(THOROUGH_BYTES);
        feed(&mut deflater, opening, DeflateFlush::Block, &mut out);
        // Should the library refuse, the rest is packed at the same level, which is as valid.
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
            assert_eq!(stream[0], 0x78);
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
