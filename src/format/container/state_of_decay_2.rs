//! State of Decay 2: after the header, one LZ4 block and a footer whose meaning nobody knows.
//!
//! Three words come before the block: the method, the packed size and the unpacked size.

use super::{Base64, Container, Unpacked};
use crate::{
    bytes::{Put, Reader, Result, bail},
    codec,
    format::unreal,
};

const LZ4: usize = 3;
const FOOTER: usize = 40;

pub fn unpack(file: &[u8]) -> Option<Result<Unpacked>> {
    let known = unreal::detect_state_of_decay_2(file)?;
    Some(
        read(file, known.outer_header.len()).map(|unpacked| Unpacked {
            known: Some(known),
            ..unpacked
        }),
    )
}

pub fn read(file: &[u8], header_end: usize) -> Result<Unpacked> {
    let mut reader = Reader::starting_at(file, header_end);
    let [method, packed_size, size] = [reader.size()?, reader.size()?, reader.size()?];
    if method != LZ4 {
        bail!(
            Unsupported,
            "this State of Decay 2 save uses compression method {method}; only {LZ4}, LZ4, is \
             known"
        );
    }
    // A packed size of 0 is the unpacked form that sod2-tools makes. Only the game's own form has
    // a sure footer.
    let payload = if packed_size == 0 {
        reader.take(size)?.to_vec()
    } else {
        reader.clone().take(packed_size.saturating_add(FOOTER))?;
        codec::lz4_decompress(reader.take(packed_size)?, size)?
    };
    let mut footer = reader.rest().to_vec();
    footer.resize(footer.len().max(FOOTER), 0);
    Unpacked::new(
        Container::StateOfDecay2 {
            footer: Base64(footer),
        },
        payload,
        Ok(()),
    )
}

pub fn pack(header: &[u8], payload: &[u8], footer: &[u8]) -> Vec<u8> {
    let block = codec::lz4_compress(payload);
    let mut file = header.to_vec();
    for word in [LZ4, block.len(), payload.len()] {
        file.put_u32(word);
    }
    file.put(&block);
    file.put(footer);
    file
}
