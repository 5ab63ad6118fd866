//! A 16-byte header and size-prefixed Oodle streams, as one description of Manor Lords has it.

use super::{Container, Unpacked, archive, block_bytes};
use crate::{
    bytes::{Put, Reader, Result, limits, u32_at},
    codec::oodle,
};

pub fn unpack(file: &[u8]) -> Option<Result<Unpacked>> {
    let block_size = u32_at(file, 4)
        .filter(|word| file.starts_with(archive::TAG) && !archive::VERSIONS.contains(word))?;
    let mut payload = Vec::new();
    let outcome = read_blocks(Reader::starting_at(file, 8), block_size, &mut payload);
    Some(Unpacked::new(
        Container::Blocks { block_size },
        payload,
        outcome,
    ))
}

fn read_blocks(mut reader: Reader, block_size: u32, payload: &mut Vec<u8>) -> Result<()> {
    let block_size = block_bytes(block_size.into())?;
    let total = limits::check_payload(reader.u64()?)?;
    // Only as much as the blocks that are really there can hold.
    let mut ahead = reader.clone();
    let present =
        std::iter::from_fn(|| ahead.sized().ok().filter(|block| !block.is_empty())).count();
    limits::reserve(
        payload,
        total.min(present.saturating_mul(block_size.min(1 << 18))) + 256,
    )?;
    while payload.len() < total {
        let (block, size) = (reader.sized()?, block_size.min(total - payload.len()));
        if block.len() == size && (size == block_size || !oodle::looks_like_stream(block)) {
            payload.put(block);
        } else {
            oodle::decompress(block, Some(size), payload)?;
        }
    }
    reader.finish()
}

pub fn pack(payload: &[u8], block_size: usize) -> Vec<u8> {
    let mut file = archive::TAG.to_vec();
    file.put_u32(block_size);
    file.put(&(payload.len() as u64).to_le_bytes());
    for block in payload.chunks(block_size) {
        let packed = oodle::compress(block);
        // A block of the full size counts as stored.
        let kept = if packed.len() >= block_size {
            block
        } else {
            &packed
        };
        file.put_u32(kept.len());
        file.put(kept);
    }
    file
}
