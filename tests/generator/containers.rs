//! The compressed wrappers of Unreal saves.

pub mod sections;
pub mod wrappers;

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
    compress: impl Fn(&[u8]) -> Vec<u8>,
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
    blocks_with(data, block_size, oodle::compress)
}

pub fn blocks_with(data: &[u8], block_size: usize, compress: impl Fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
    let blocks: Vec<u8> = data
        .chunks(block_size)
        .flat_map(|block| sized(&compress(block)))
        .collect();
    join![TAG, word(block_size), long(data.len()), blocks]
}

pub fn palworld(data: &[u8], magic: &[u8; 4]) -> Vec<u8> {
    palworld_with(data, magic, zlib)
}

pub fn palworld_with(data: &[u8], magic: &[u8; 4], zlib: impl Fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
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

pub fn fixtures() -> Vec<super::Fixture> {
    let small = super::samples::adventure(super::unreal::Engine::Classic);
    let mut fixtures = vec![
        (
            "containers/archive-v1-zlib.sav",
            archive(&small, None, 256, zlib),
        ),
        (
            "containers/archive-v2-oodle.sav",
            archive(&small, Some(2), 1024, oodle::compress),
        ),
        (
            "containers/archives-end-to-end.sav",
            small
                .chunks(512)
                .flat_map(|part| archive(part, Some(3), 512, zlib))
                .collect(),
        ),
        (
            "containers/days-gone.sav",
            join![
                b"pmOc",
                word(small.len()),
                archive(&small, None, 1 << 17, oodle::compress)
            ],
        ),
        ("containers/blocks.sav", blocks(&small, 1024)),
        ("containers/palworld-plz.sav", palworld(&small, b"PlZ1")),
        (
            "containers/palworld-plz-double.sav",
            palworld(&small, b"PlZ2"),
        ),
        ("containers/palworld-plm.sav", palworld(&small, b"PlM1")),
        (
            "containers/palworld-cnk.sav",
            join![
                word(small.len()),
                word(0),
                b"CNK0",
                palworld(&small, b"PlZ1")
            ],
        ),
    ];
    fixtures.extend(wrappers::fixtures());
    fixtures.extend(sections::fixtures());
    fixtures
}
