//! A 16-byte header and size-prefixed Oodle streams, as one description of Manor Lords has it.
//!
//! The header is the archive tag, a 32-bit block size and the 64-bit total size. A block as long
//! as its content is stored as it is.

use super::{Container, OriginalBlocks, Unpacked, archive, block_bytes};
use crate::{
    bytes::{Put, Reader, Result, Span, limits, u32_at},
    codec::oodle,
};

const BLOCK_SIZE_AT: usize = 4;
const TOTAL_AT: usize = 8;
/// What a block is trusted to hold before it has been unpacked.
const USUAL_BLOCK: usize = 1 << 18;
/// The Oodle decoder writes a little past the end of its output.
const DECODER_SLACK: usize = 256;

pub fn unpack(file: &Span) -> Option<Result<Unpacked>> {
    if !file.starts_with(archive::TAG) || archive::starts_archive(file) {
        return None;
    }
    let block_size = u32_at(file, BLOCK_SIZE_AT)?;
    let mut payload = Vec::new();
    let mut original = OriginalBlocks::default();
    let outcome = read_blocks(
        Reader::starting_at(file, TOTAL_AT),
        block_size,
        &mut payload,
        &mut original,
    );
    let container = Container::Blocks {
        block_size,
        original,
    };
    Some(Unpacked::new(container, payload, outcome).map(|unpacked| unpacked.keeping_blocks(file)))
}

fn read_blocks(
    mut reader: Reader,
    block_size: u32,
    payload: &mut Vec<u8>,
    original: &mut OriginalBlocks,
) -> Result<()> {
    let block_size = block_bytes(block_size.into())?;
    let total = limits::check_payload(reader.u64()?)?;
    // Only as much as the blocks that are really there can hold.
    let mut ahead = reader.clone();
    let mut present: usize = 0;
    while ahead.sized().is_ok_and(|block| !block.is_empty()) {
        present += 1;
    }
    let likely = total.min(present.saturating_mul(block_size.min(USUAL_BLOCK)));
    limits::reserve(payload, likely + DECODER_SLACK)?;
    while payload.len() < total {
        let (block, size) = (reader.sized()?, block_size.min(total - payload.len()));
        if block.len() == size && (size == block_size || !oodle::looks_like_stream(block)) {
            payload.put(block);
        } else {
            oodle::decompress(block, Some(size), payload)?;
        }
        let (end, content_end) = (reader.position(), payload.len());
        original.push(end - block.len()..end, content_end - size..content_end);
    }
    reader.finish()
}

pub fn pack(payload: &[u8], block_size: usize, original: &OriginalBlocks) -> Vec<u8> {
    let mut file = archive::TAG.to_vec();
    file.put_u32(block_size);
    file.put(&(payload.len() as u64).to_le_bytes());
    for (index, block) in payload.chunks(block_size).enumerate() {
        let packed = match original.stored(index, block) {
            Some(stored) => stored.to_vec(),
            None => compress(block, block_size),
        };
        file.put_u32(packed.len());
        file.put(&packed);
    }
    file
}

fn compress(block: &[u8], block_size: usize) -> Vec<u8> {
    let packed = oodle::compress(block);
    // A block of the full size counts as stored.
    if packed.len() >= block_size {
        return block.to_vec();
    }
    packed
}
