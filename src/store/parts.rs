//! Palworld splits a large world over several containers. Each part begins with four unknown bytes,
//! a count and `CNK0`. In the first an ordinary save follows, and the others carry its data on.

use super::File;
use crate::bytes::Order;

/// How many bytes to leave off each part but the first, when they are joined.
pub const PART_HEADER: usize = 12;

const MAGIC: &[u8] = b"CNK";
const MAGIC_AT: usize = 8;

impl File {
    /// The file's content as Steam wants it, which is without the header of a Palworld part.
    pub fn for_steam<'a>(&self, content: &'a [u8]) -> &'a [u8] {
        if self.has_part_header && starts_with_header(content) {
            return &content[PART_HEADER..];
        }
        content
    }

    /// The reverse: `new` as the store wants it in place of `old`, the file's content so far.
    /// Palworld refuses a part that has lost its header.
    pub fn for_store(&self, old: &[u8], new: Vec<u8>) -> Vec<u8> {
        if self.has_part_header && starts_with_header(old) && !starts_with_header(&new) {
            return [&old[..PART_HEADER], &new].concat();
        }
        new
    }
}

fn starts_with_header(content: &[u8]) -> bool {
    (content.get(MAGIC_AT..PART_HEADER)).is_some_and(|magic| magic.starts_with(MAGIC))
}

pub struct Part {
    pub number: usize,
    pub file: File,
}

/// The parts as one file, unless one is missing or repeated.
pub fn join(mut parts: Vec<Part>) -> Option<File> {
    parts.order_by_key(|part| part.number);
    if !parts.iter().map(|part| part.number).eq(1..=parts.len()) {
        return None;
    }
    let mut files = parts.into_iter().map(|part| part.file);
    let mut joined = files.next()?;
    for file in files {
        let added = file.bytes.saturating_sub(PART_HEADER as u64);
        joined.bytes = joined.bytes.saturating_add(added);
        joined.modified = joined.modified.max(file.modified);
        joined.parts.extend(file.parts);
        joined.refusal = Some(
            "this world was joined from several parts, and where the game splits it is not known"
                .into(),
        );
    }
    Some(joined)
}
