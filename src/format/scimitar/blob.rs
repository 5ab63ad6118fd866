//! A frame's compressed stream: a header, then LZSS chunks that each have a checksum.

use memchr::memmem;

use crate::{
    bytes::{Put, Reader, Result, bail, limits},
    codec::{adler32_from_zero, lzss},
    tree::Warning,
};

const SIGNATURE: &[u8] = &[0x33, 0xAA, 0xFB, 0x57, 0x99, 0xFA, 0x04, 0x10];
/// A frame has up to four words before its blob, and the blob one before its signature.
const SIGNATURE_WITHIN: usize = 20 + SIGNATURE.len();
const LZO2A: u8 = 2;
const COMPRESSED: u8 = 1;
const TOTAL_BYTES: usize = 4;
const SMALLEST_CHUNK: u32 = 256;
/// No packed byte stands for more bytes than this.
const GREATEST_RATIO: usize = 256;
const BAD_CHECKSUM: &str =
    "a chunk's checksum is wrong, so its data may be damaged; saving an edit writes a right one";

pub struct Blob {
    /// The frame's version and tag.
    pub prefix: Vec<u8>,
    pub version: u16,
    pub chunk_size: u32,
    /// The chunks as they were read.
    chunks: Vec<Chunk>,
}

struct Chunk {
    packed: Vec<u8>,
    /// How many bytes it unpacks to.
    size: usize,
}

impl Blob {
    pub fn new(prefix: Vec<u8>, version: u16, chunk_size: u32) -> Self {
        Self {
            prefix,
            version,
            chunk_size,
            chunks: Vec::new(),
        }
    }

    /// Appends a frame's stream to `payload`, if the frame holds one.
    pub fn unpack(
        frame: &[u8],
        payload: &mut Vec<u8>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<Self>> {
        let signature = memmem::find(&frame[..frame.len().min(SIGNATURE_WITHIN)], SIGNATURE);
        let Some(start) = signature.and_then(|at| at.checked_sub(TOTAL_BYTES)) else {
            return Ok(None);
        };
        let mut reader = Reader::starting_at(frame, start);
        let (total, before) = (reader.size()?, payload.len());
        limits::check_payload(before as u64 + total as u64)?;
        reader.take(SIGNATURE.len())?;
        let (version, codec, chunk_size) = (reader.u16()?, reader.u8()?, reader.u32()?);
        if codec != LZO2A {
            bail!(
                Unsupported,
                "this Brotherhood save uses codec {codec}, as an Xbox 360 one may; only PC saves \
                 are supported"
            );
        }
        let mut blob = Self::new(frame[..start].into(), version, chunk_size);
        blob.chunk_bytes()?;
        while !reader.rest().is_empty() {
            reader.expect(&[COMPRESSED], "a chunk's first byte")?;
            let (packed_size, size, checksum) = (reader.size()?, reader.size()?, reader.u32()?);
            let packed = reader.take(packed_size)?;
            if size > total - (payload.len() - before) {
                bail!(
                    Corrupt,
                    "a frame's chunks hold more than its declared {total} bytes"
                );
            }
            if adler32_from_zero(packed) != checksum {
                warnings.push(Warning {
                    offset: Some(payload.len()),
                    ..Warning::new(BAD_CHECKSUM)
                });
            }
            limits::reserve(
                payload,
                size.min(packed.len().saturating_mul(GREATEST_RATIO)),
            )?;
            lzss::decompress(packed, size, payload)?;
            blob.chunks.push(Chunk {
                packed: packed.into(),
                size,
            });
        }
        if payload.len() - before != total {
            bail!(
                Truncated,
                "a frame is cut off: {} unpacked bytes are missing",
                total - (payload.len() - before)
            );
        }
        Ok(Some(blob))
    }

    fn chunk_bytes(&self) -> Result<usize> {
        if self.chunk_size < SMALLEST_CHUNK {
            bail!(
                Corrupt,
                "a chunk size of {} bytes is not a possible one",
                self.chunk_size
            );
        }
        Ok(self.chunk_size as usize)
    }

    /// Writes the frame's content. Chunks that are as in `original` are not compressed again.
    pub fn pack(&self, stream: &[u8], mut original: &[u8], out: &mut Vec<u8>) -> Result<()> {
        out.put(&self.prefix);
        out.put_u32(stream.len());
        out.put(SIGNATURE);
        out.put(&self.version.to_le_bytes());
        out.push(LZO2A);
        out.put(&self.chunk_size.to_le_bytes());
        let mut old_chunks = self.chunks.iter();
        for chunk in stream.chunks(self.chunk_bytes()?) {
            let packed = match old_chunks.next() {
                Some(old) if original.split_off(..old.size) == Some(chunk) => old.packed.clone(),
                _ => lzss::compress(chunk),
            };
            out.push(COMPRESSED);
            out.put_u32(packed.len());
            out.put_u32(chunk.len());
            out.put(&adler32_from_zero(&packed).to_le_bytes());
            out.put(&packed);
        }
        Ok(())
    }
}
