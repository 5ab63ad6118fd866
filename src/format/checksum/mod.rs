//! The checksums that a game keeps beside its data: CRC-32, MD5, SHA-1, and lengths, which count
//! as checksums here. Each is a kind, the position of its value, and the range that it covers.
//!
//! Nothing in a file says where they are. They are found by comparing the bytes around the data
//! with its lengths and digests, and whatever matched the untouched file is worked out again on
//! writing. Those that a lens declares are in `declared`.

mod declared;
mod find;

use std::ops::Range;

pub use declared::{Declared, DeclaredSums, Fold, Method, Offset};
pub use find::Surroundings;
use serde::{Deserialize, Serialize};

use crate::{
    bytes::{Result, error},
    codec,
};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Sum {
    Length,
    /// A length with its top bit set, by which Return to Moria says that a version follows.
    FlaggedLength,
    Crc32,
    Md5,
    Sha1,
}

const LENGTH_FLAG: u32 = 1 << 31;

impl Sum {
    fn is_length(self) -> bool {
        matches!(self, Self::Length | Self::FlaggedLength)
    }

    fn width(self) -> usize {
        match self {
            Self::Length | Self::FlaggedLength | Self::Crc32 => 4,
            Self::Md5 => 16,
            Self::Sha1 => 20,
        }
    }

    fn of(self, bytes: &[u8]) -> Vec<u8> {
        match self {
            Self::Length => (bytes.len() as u32).to_le_bytes().into(),
            Self::FlaggedLength => (bytes.len() as u32 | LENGTH_FLAG).to_le_bytes().into(),
            Self::Crc32 => codec::crc32_of(bytes).to_le_bytes().into(),
            Self::Md5 => codec::md5_digest(bytes),
            Self::Sha1 => codec::sha1_digest(bytes),
        }
    }
}

/// A position that stays right when the body, or a header before it, changes its length.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Mark {
    AfterStart(usize),
    BeforeBody(usize),
    BeforeEnd(usize),
}

impl Mark {
    fn position(self, body_start: usize, end: usize) -> Option<usize> {
        match self {
            Self::AfterStart(distance) => Some(distance),
            Self::BeforeBody(distance) => body_start.checked_sub(distance),
            Self::BeforeEnd(distance) => end.checked_sub(distance),
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Checksum {
    holds: Sum,
    at: Mark,
    from: Mark,
    to: Mark,
    /// Whether `from` and `to` lie in what the body unpacks to.
    of_unpacked: bool,
}

/// In the order of writing: a checksum may cover a length, or a checksum of less.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Checksums(pub Vec<Checksum>);

impl Checksums {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has_length(&self) -> bool {
        self.0.iter().any(|checksum| checksum.holds.is_length())
    }

    /// For data whose length no edit can change.
    pub fn without_lengths(mut self) -> Self {
        self.0.retain(|checksum| !checksum.holds.is_length());
        self
    }

    /// Brings the checksums of `bytes` up to date. `unpacked` is the content of a compressed body.
    pub fn apply(&self, bytes: &mut [u8], body_start: usize, unpacked: &[u8]) -> Result<()> {
        for checksum in &self.0 {
            checksum.apply(bytes, body_start, unpacked).ok_or_else(|| {
                error!(
                    InvalidValue,
                    "a size or checksum that the game keeps lies outside the data"
                )
            })?;
        }
        Ok(())
    }
}

impl Checksum {
    /// A smaller number is taken for a version or a count, whatever else it equals.
    pub const SMALLEST_LENGTH: usize = 32;

    /// How many of the bytes after the body it explains.
    pub fn bytes_after_body(&self) -> usize {
        match self.at {
            Mark::BeforeEnd(_) => self.holds.width(),
            _ => 0,
        }
    }

    /// The word at `at` holds the distance from `from` to `to`.
    pub fn length(at: Mark, from: Mark, to: Mark) -> Self {
        Self {
            holds: Sum::Length,
            at,
            from,
            to,
            of_unpacked: false,
        }
    }

    /// The word at `at` holds the size that the body unpacks to.
    pub fn unpacked_length(at: Mark) -> Self {
        Self {
            of_unpacked: true,
            ..Self::length(at, Mark::AfterStart(0), Mark::BeforeEnd(0))
        }
    }

    fn apply(&self, bytes: &mut [u8], body_start: usize, unpacked: &[u8]) -> Option<()> {
        let subject = if self.of_unpacked { unpacked } else { &*bytes };
        let covered = Range {
            start: self.from.position(body_start, subject.len())?,
            end: self.to.position(body_start, subject.len())?,
        };
        let sum = self.holds.of(subject.get(covered)?);
        let at = self.at.position(body_start, bytes.len())?;
        let place = bytes.get_mut(at..)?.get_mut(..sum.len())?;
        place.copy_from_slice(&sum);
        Some(())
    }
}
