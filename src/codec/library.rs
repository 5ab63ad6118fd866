//! Library codecs and hashes, held to this crate's limits and errors.

use std::io::Write;

use base64::{Engine, engine::general_purpose::STANDARD};
use flate2::{Compression, Decompress, FlushDecompress, Status, write::ZlibEncoder};
use ruzstd::decoding::{BlockDecodingStrategy, Dictionary, FrameDecoder};
use sha1::{Digest, Sha1};

use crate::bytes::{Reader, Result, bail, error, hex, limits};

const STEP: usize = 1 << 18;
/// No deflate stream expands by more than this, and no LZ4 block by more than that.
const DEFLATE_RATIO: usize = 1032;
const LZ4_RATIO: usize = 255;
pub const ZSTD_MAGIC: &[u8] = &[0x28, 0xB5, 0x2F, 0xFD];

/// Appends one zlib stream to `out`. On an error `out` keeps what came before the damage.
/// `expected` is only a hint for the first allocation.
pub fn inflate(stream: &[u8], expected: usize, out: &mut Vec<u8>) -> Result<()> {
    let likely = expected.min(stream.len().saturating_mul(DEFLATE_RATIO));
    limits::reserve(out, likely)?;
    let mut inflater = Decompress::new(true);
    let mut block = vec![0; STEP];
    loop {
        let (read, written) = (inflater.total_in(), inflater.total_out());
        let status =
            inflater.decompress(&stream[read as usize..], &mut block, FlushDecompress::None);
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

pub fn deflate(data: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder
        .write_all(data)
        .and_then(|()| encoder.finish())
        .expect("writing to memory cannot fail")
}

pub fn lz4_decompress(block: &[u8], size: usize) -> Result<Vec<u8>> {
    limits::check_payload(size as u64)?;
    if size > block.len().saturating_mul(LZ4_RATIO) {
        bail!(
            Corrupt,
            "an LZ4 block of {} bytes cannot hold the declared {size}",
            block.len()
        );
    }
    let mut out = Vec::new();
    limits::reserve(&mut out, size)?;
    out.resize(size, 0);
    match lz4_flex::block::decompress_into(block, &mut out) {
        Ok(found) if found == size => Ok(out),
        Ok(found) => bail!(
            Corrupt,
            "the LZ4 block holds {found} bytes, not the declared {size}"
        ),
        Err(cause) => bail!(Corrupt, "the LZ4 block is damaged: {cause}"),
    }
}

pub fn lz4_compress(data: &[u8]) -> Vec<u8> {
    lz4_flex::block::compress(data)
}

/// The id of the dictionary that a zstd frame needs, or 0.
pub fn zstd_dictionary_id(frame: &[u8]) -> Result<u32> {
    let mut reader = Reader::starting_at(frame, ZSTD_MAGIC.len());
    let descriptor = reader.u8()?;
    let has_window = descriptor & 0x20 == 0;
    reader.take(usize::from(has_window))?;
    let id = reader.take([0, 1, 2, 4][usize::from(descriptor & 3)])?;
    Ok(id
        .iter()
        .rev()
        .fold(0, |id, &byte| id << 8 | u32::from(byte)))
}

pub fn zstd_decompress(mut frame: &[u8], dictionary: Option<&[u8]>) -> Result<Vec<u8>> {
    let damaged = |_| error!(Corrupt, "the zstd data is damaged or cut off");
    let mut decoder = FrameDecoder::new();
    if let Some(dictionary) = dictionary {
        let decoded = Dictionary::decode_dict(dictionary);
        decoder
            .add_dict(decoded.map_err(|_| error!(Corrupt, "the zstd dictionary is damaged"))?)
            .map_err(damaged)?;
    }
    decoder.init(&mut frame).map_err(damaged)?;
    limits::check_payload(decoder.content_size())?;
    let mut out = Vec::new();
    while !decoder.is_finished() {
        decoder
            .decode_blocks(&mut frame, BlockDecodingStrategy::UptoBytes(STEP))
            .map_err(damaged)?;
        let fresh = decoder.collect().unwrap_or_default();
        limits::reserve(&mut out, fresh.len())?;
        out.extend_from_slice(&fresh);
    }
    Ok(out)
}

pub fn to_base64(bytes: &[u8]) -> String {
    STANDARD.encode(bytes)
}

pub fn from_base64(text: &str) -> Result<Vec<u8>> {
    STANDARD
        .decode(text)
        .map_err(|cause| error!(InvalidValue, "expected bytes as base64 text: {cause}"))
}

pub fn sha1_hex(bytes: &[u8]) -> String {
    hex(&Sha1::digest(bytes), "")
}

pub fn crc32(name: &str) -> u32 {
    crc32fast::hash(name.as_bytes())
}

/// MurmurHash3 x86_32 with seed 0.
pub fn murmur3(name: &str) -> u32 {
    murmur3::murmur3_32_of_slice(name.as_bytes(), 0)
}

/// Adler-32 with both sums starting at 0, where the standard starts one of them at 1.
pub fn adler32_from_zero(bytes: &[u8]) -> u32 {
    let mut sums = adler2::Adler32::from_checksum(0);
    sums.write_slice(bytes);
    sums.checksum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn murmur3_matches_known_names() {
        assert_eq!(murmur3(""), 0);
        assert_eq!(murmur3("Game"), 0xa3db7114);
        assert_eq!(murmur3("PlayerStatus.CurrentRupee"), 0xa77921d7);
    }

    #[test]
    fn a_cut_zlib_stream_keeps_what_came_before() {
        let data: Vec<u8> = (0..100_000u32)
            .flat_map(|n| n.wrapping_mul(n).to_le_bytes()[..3].to_vec())
            .collect();
        let stream = deflate(&data);
        let mut out = Vec::new();
        let error = inflate(&stream[..stream.len() / 2], 0, &mut out).unwrap_err();
        assert_eq!(error.code(), crate::bytes::Code::Truncated);
        assert!(out.len() > 1000 && data.starts_with(&out));
    }
}
