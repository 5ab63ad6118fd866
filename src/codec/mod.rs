//! Compression, hashes and text encodings. Nothing here knows what a save is.

pub mod json;
mod library;
pub mod lz_string;
pub mod lzss;
pub mod oodle;
mod sha1;
pub mod text;
mod zlib;

pub use self::{
    library::*,
    sha1::{digest as sha1_digest, sha1_hex},
    zlib::{Deflated, deflate, deflate_as, inflate, inflate_as},
};

/// How many bytes two slices have in common at their start.
#[inline]
pub fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let mut length = 0;
    for (x, y) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        let difference = u64::from_le_bytes(*x) ^ u64::from_le_bytes(*y);
        if difference != 0 {
            return length + difference.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    let pairs = a[length..].iter().zip(&b[length..]);
    length + pairs.take_while(|(x, y)| x == y).count()
}
