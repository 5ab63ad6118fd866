//! Return to Moria: a GVAS header, and then nested frames around three runs of chunked archives.
//!
//! A frame is four letters, a length and its content. If the length's top bit is set, the content
//! starts with a version. The search for checksums finds all those lengths.

use memchr::memmem;

use super::{Unpacked, anywhere};
use crate::{
    bytes::{Result, Span},
    format::unreal,
};

/// The frame that holds a run of archives. The first is close after the header.
const COMPRESSED_FRAME: &[u8] = b"CSDC";
const REACH: usize = 4096;

pub fn unpack(file: &Span) -> Option<Result<Unpacked>> {
    if !file.starts_with(unreal::MAGIC) {
        return None;
    }
    memmem::find(&file[..file.len().min(REACH)], COMPRESSED_FRAME)?;
    Some(anywhere(file)?.map(|unpacked| Unpacked {
        known: unreal::detect_return_to_moria(&unpacked.payload),
        ..unpacked
    }))
}
