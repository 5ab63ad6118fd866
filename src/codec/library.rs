//! Library codecs and hashes, held to this crate's limits and errors.

use base64::{Engine, engine::general_purpose::STANDARD};
use md5::{Digest, Md5};
use ruzstd::decoding::{BlockDecodingStrategy, Dictionary, FrameDecoder};

use crate::bytes::{Reader, Result, bail, error, limits, u32_at};

const STEP: usize = 1 << 18;
/// No LZ4 block expands by more than this.
const LZ4_RATIO: usize = 255;
const LZ4_SHORTEST_COPY: usize = 4;
pub const ZSTD_MAGIC: &[u8] = &[0x28, 0xB5, 0x2F, 0xFD];
/// The magics of zstd frames that hold no data, and are stepped over.
const ZSTD_SKIPPABLE: std::ops::RangeInclusive<u32> = 0x184D_2A50..=0x184D_2A5F;
const ZSTD_SINGLE_SEGMENT: u8 = 0x20;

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

/// The length of the LZ4 block that starts `bytes` and unpacks to exactly `size`, if one does.
/// A block does not mark its own end. Nothing is unpacked, so a wrong guess costs little.
pub fn lz4_block_length(bytes: &[u8], size: usize) -> Option<usize> {
    let start = Lz4Start::of(bytes, size);
    (start.size == size).then_some(start.length)
}

/// As much of an LZ4 block as is valid. It ends after literals, and so is a block itself.
#[derive(Default)]
pub struct Lz4Start {
    pub length: usize,
    /// What it unpacks to.
    pub size: usize,
    /// How many runs of literals it has, each but the first after a copy.
    pub sequences: usize,
}

impl Lz4Start {
    /// Stops at the first fault, or before more than `most` bytes would come out.
    pub fn of(bytes: &[u8], most: usize) -> Self {
        let mut start = Self::default();
        start.walk(&mut Reader::new(bytes), most);
        start
    }

    fn walk(&mut self, reader: &mut Reader, most: usize) -> Option<()> {
        let mut made: usize = 0;
        loop {
            let token = reader.u8().ok()?;
            let literals = lz4_length(token >> 4, reader)?;
            reader.take(literals).ok()?;
            made = made.checked_add(literals).filter(|&made| made <= most)?;
            self.length = reader.position();
            self.size = made;
            self.sequences += 1;
            let distance = usize::from(reader.u16().ok()?);
            if distance == 0 || distance > made {
                return None;
            }
            let copied = lz4_length(token & 0x0F, reader)? + LZ4_SHORTEST_COPY;
            made = made.checked_add(copied).filter(|&made| made < most)?;
        }
    }
}

/// A length of 15 goes on in further bytes, for as long as they are 255.
fn lz4_length(first: u8, reader: &mut Reader) -> Option<usize> {
    let mut length = usize::from(first);
    let mut goes_on = first == 0x0F;
    while goes_on && length <= limits::PAYLOAD_BYTES {
        let byte = reader.u8().ok()?;
        length += usize::from(byte);
        goes_on = byte == u8::MAX;
    }
    Some(length)
}

/// The id of the dictionary that a zstd frame needs, or 0.
pub fn zstd_dictionary_id(frame: &[u8]) -> Result<u32> {
    let mut reader = Reader::starting_at(frame, ZSTD_MAGIC.len());
    let descriptor = reader.u8()?;
    let has_window = descriptor & ZSTD_SINGLE_SEGMENT == 0;
    reader.take(usize::from(has_window))?;
    let stored = reader.take([0, 1, 2, 4][usize::from(descriptor & 3)])?;
    let mut id = [0; 4];
    id[..stored.len()].copy_from_slice(stored);
    Ok(u32::from_le_bytes(id))
}

pub struct Zstd {
    pub data: Vec<u8>,
    /// Whether each frame that has a checksum has the right one.
    pub checksums_hold: bool,
}

/// Unpacks all the frames of `file`. Bytes after the last one are ignored.
pub fn zstd_decompress(mut file: &[u8], dictionary: Option<&[u8]>) -> Result<Zstd> {
    let damaged = |_| error!(Corrupt, "the zstd data is damaged or cut off");
    let mut decoder = FrameDecoder::new();
    if let Some(dictionary) = dictionary {
        let Ok(decoded) = Dictionary::decode_dict(dictionary) else {
            bail!(Corrupt, "the zstd dictionary is damaged");
        };
        decoder.add_dict(decoded).map_err(damaged)?;
    }
    let mut out = Zstd {
        data: Vec::new(),
        checksums_hold: true,
    };
    while file.starts_with(ZSTD_MAGIC) {
        decoder.init(&mut file).map_err(damaged)?;
        limits::check_payload(decoder.content_size())?;
        while !decoder.is_finished() {
            decoder
                .decode_blocks(&mut file, BlockDecodingStrategy::UptoBytes(STEP))
                .map_err(damaged)?;
            let fresh = decoder.collect().unwrap_or_default();
            limits::reserve(&mut out.data, fresh.len())?;
            out.data.extend_from_slice(&fresh);
        }
        if let Some(stored) = decoder.get_checksum_from_data() {
            out.checksums_hold &= decoder.get_calculated_checksum() == Some(stored);
        }
        while u32_at(file, 0).is_some_and(|magic| ZSTD_SKIPPABLE.contains(&magic)) {
            let mut reader = Reader::starting_at(file, ZSTD_MAGIC.len());
            reader.sized()?;
            file = reader.rest();
        }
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

pub fn md5_digest(bytes: &[u8]) -> Vec<u8> {
    Md5::digest(bytes).to_vec()
}

pub fn crc32_of(bytes: &[u8]) -> u32 {
    zlib_rs::crc32::crc32(0, bytes)
}

pub fn crc32(name: &str) -> u32 {
    crc32_of(name.as_bytes())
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
    fn an_lz4_block_is_measured_only_with_its_own_size() {
        let data = [&b"start"[..], &[7; 1000], b"a longer end, with no repeats"].concat();
        let block = lz4_compress(&data);
        let followed = [&block[..], b"more"].concat();
        assert_eq!(lz4_block_length(&followed, data.len()), Some(block.len()));
        assert_eq!(lz4_block_length(&followed, data.len() + 1), None);
        assert_eq!(lz4_block_length(&followed, data.len() - 1), None);
    }
}
