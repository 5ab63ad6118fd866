//! Bounds on the size of input and the work it can cause. All lie well above real saves.

use super::{Result, bail};

/// The largest file that is opened.
pub const FILE_BYTES: usize = 512 << 20;
/// The most that a file may unpack to. The ratio is free: real saves expand 2,000-fold.
pub const PAYLOAD_BYTES: usize = 1 << 30;
/// The most that the byte arrays of one save may unpack to in all. It counts towards
/// [`PAYLOAD_BYTES`] too. Past it, a byte array stays as it is stored.
pub const NESTED_BYTES: usize = 256 << 20;
/// How many encodings and compressions may lie around a save, one inside the other.
pub const WRAPPERS: usize = 6;
/// How many saves one file may hold.
pub const SAVES: usize = 4096;
/// How many files may be attached to a save. Their payloads count towards [`PAYLOAD_BYTES`].
pub const ATTACHED_FILES: usize = 1000;
/// The largest JSON document that is read or held in memory.
pub const DOCUMENT_BYTES: usize = 1 << 30;
/// How deep values may lie within one another.
pub const NESTING: usize = 256;
/// How many layouts are tried on a value whose type the save leaves open.
pub const TRIALS: usize = 384;
/// How many named children one value may have. Arrays are not limited by this.
pub const FIELDS: usize = 1 << 20;
/// How many values a BYML file may stand for, counting a shared node once for each parent.
pub const BYML_VALUES: usize = 1 << 24;
/// How deep a lens's layouts may lie within one another.
pub const LAYOUT_DEPTH: usize = 16;
/// How many fields they may come to, counting those of a layout with no name for each use.
pub const LAYOUT_FIELDS: usize = 20_000;
/// How many fields of one layout, at any depth, may take no bytes.
pub const EMPTY_FIELDS: usize = 64;
/// The most that one layout may need at the least.
pub const LAYOUT_BYTES: usize = 64 << 20;
/// How many layouts and versions are tried on one byte array.
pub const LAYOUT_TRIALS: usize = 64;
/// A lens's checksums and mirrors may cover the payload so many times, or [`SUMMED_BYTES`].
pub const SUMMED_TIMES: u64 = 8;
/// What they may cover however small the payload is.
pub const SUMMED_BYTES: u64 = 16 << 20;

/// Refuses a file that is too large to open.
pub fn check_file(bytes: u64) -> Result<()> {
    if bytes > FILE_BYTES as u64 {
        bail!(
            Limit,
            "the file has {bytes} bytes, over the limit of 512 MiB for a file"
        );
    }
    Ok(())
}

pub(crate) fn check_payload(bytes: u64) -> Result<usize> {
    if bytes > PAYLOAD_BYTES as u64 {
        bail!(
            Limit,
            "the data would unpack to at least {bytes} bytes, over the limit of 1 GiB"
        );
    }
    Ok(bytes as usize)
}

#[inline]
pub(crate) fn check_nesting(depth: usize) -> Result<()> {
    if depth > NESTING {
        bail!(
            Limit,
            "values are nested deeper than the limit of {NESTING} levels"
        );
    }
    Ok(())
}

#[inline]
pub(crate) fn check_fields(count: usize) -> Result<()> {
    if count > FIELDS {
        bail!(
            Limit,
            "a value has more than the limit of {FIELDS} named parts"
        );
    }
    Ok(())
}

/// Makes room for `more` bytes of unpacked data, and reports a lack of memory instead of aborting.
#[inline]
pub(crate) fn reserve(buffer: &mut Vec<u8>, more: usize) -> Result<()> {
    /// What closes a large value is appended unchecked, and must not double the buffer.
    const LARGE: usize = 1 << 20;
    const CLOSING_BYTES: usize = 1 << 12;
    let total = check_payload(buffer.len() as u64 + more as u64)?;
    let more = if more < LARGE {
        more
    } else {
        more + CLOSING_BYTES
    };
    if buffer.try_reserve(more).is_err() && buffer.try_reserve_exact(more).is_err() {
        bail!(Limit, "there is not enough memory for {total} bytes");
    }
    Ok(())
}
