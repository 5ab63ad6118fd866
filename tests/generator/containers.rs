//! The compressed wrappers of Unreal saves.

use savelens::oodle;

use super::{sized, word, zlib};
use crate::join;

const TAG: [u8; 4] = [0xC1, 0x83, 0x2A, 0x9E];

fn long(number: usize) -> [u8; 8] {
    (number as u64).to_le_bytes()
}

/// Version 2 if it names a codec.
pub fn archive(
    data: &[u8],
    codec: Option<u8>,
    block_size: usize,
    compress: fn(&[u8]) -> Vec<u8>,
) -> Vec<u8> {
    let blocks: Vec<_> = data.chunks(block_size).map(compress).collect();
    let table: Vec<u8> = blocks
        .iter()
        .zip(data.chunks(block_size))
        .flat_map(|(packed, plain)| join![long(packed.len()), long(plain.len())])
        .collect();
    let version = [if codec.is_some() { 0x22 } else { 0 }; 4];
    join![
        TAG,
        version,
        long(block_size),
        codec.as_slice(),
        long(blocks.concat().len()),
        long(data.len()),
        table,
        blocks.concat()
    ]
}

pub fn blocks(data: &[u8], block_size: usize) -> Vec<u8> {
    let blocks: Vec<u8> = data
        .chunks(block_size)
        .flat_map(|block| sized(&oodle::compress(block)))
        .collect();
    join![TAG, word(block_size), long(data.len()), blocks]
}

pub fn palworld(data: &[u8], magic: &[u8; 4]) -> Vec<u8> {
    let once = if magic == b"PlM1" {
        oodle::compress(data)
    } else {
        zlib(data)
    };
    join![
        word(data.len()),
        word(once.len()),
        magic,
        if magic == b"PlZ2" {
            zlib(&once)
        } else {
            once.clone()
        }
    ]
}
