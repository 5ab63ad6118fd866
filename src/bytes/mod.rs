//! Bounded access to bytes, with the error type and the limits that every layer shares.

mod error;
pub mod limits;
mod order;
mod reader;
mod span;
mod wording;

pub use error::{Code, Error, Result};
pub(crate) use error::{bail, error};
pub use order::Order;
pub use reader::Reader;
pub use span::Span;
pub use wording::{bytes_are, counted};

/// Appending to an output buffer.
pub trait Put {
    fn put(&mut self, bytes: &[u8]);

    /// Appends a length, count or offset. The limits keep those within 32 bits.
    fn put_u32(&mut self, value: usize) {
        self.put(&(value as u32).to_le_bytes());
    }

    /// Overwrites four bytes that were written earlier.
    fn patch_u32(&mut self, at: usize, value: usize);
}

impl Put for Vec<u8> {
    #[inline]
    fn put(&mut self, bytes: &[u8]) {
        self.extend_from_slice(bytes);
    }

    #[inline]
    fn patch_u32(&mut self, at: usize, value: usize) {
        self[at..at + 4].copy_from_slice(&(value as u32).to_le_bytes());
    }
}

/// The little-endian number at `at`, if all four bytes are there.
#[inline]
pub fn u32_at(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// `==`, for bytes that are compared often or at length. In wasm, `==` takes one byte at a time.
#[inline]
pub fn are_equal(one: &[u8], other: &[u8]) -> bool {
    if cfg!(target_arch = "wasm32") {
        memchr::arch::all::is_equal(one, other)
    } else {
        one == other
    }
}

/// Lower-case hexadecimal, with `separator` between bytes.
pub fn hex(bytes: &[u8], separator: &str) -> String {
    bytes
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect::<Vec<_>>()
        .join(separator)
}
