//! Gothic 1 Remake: one chunked archive, after a few fields and a list that describes the slot.
//!
//! The file is `GSAV`, a version byte, the offset of the trailer, the list after a count of its
//! bytes, the 64-bit unpacked size, the name of the codec, the archive and the trailer. The trailer
//! was the same in every save that was seen, so it is taken to hold no checksum.

use super::{Container, Unpacked, anywhere, archive};
use crate::{
    bytes::{Reader, Result, Span},
    format::checksum::{Checksum, Checksums, Mark::*},
};

const MAGIC: &[u8] = b"GSAV";
const OFFSET_AT: usize = 5;
const LIST_COUNT_AT: usize = 9;
const LIST_AT: usize = 13;

struct Header {
    trailer_at: usize,
    size: u64,
    size_at: usize,
    end: usize,
}

impl Header {
    fn read(file: &[u8]) -> Result<Self> {
        let mut reader = Reader::starting_at(file, OFFSET_AT);
        let trailer_at = reader.size()?;
        reader.sized()?;
        let size_at = reader.position();
        let size = reader.u64()?;
        reader.sized()?;
        Ok(Self {
            trailer_at,
            size,
            size_at,
            end: reader.position(),
        })
    }
}

/// A file that starts so and differs further on is left as any archive after a game's own bytes.
pub fn unpack(file: &Span) -> Option<Result<Unpacked>> {
    if !file.starts_with(MAGIC) {
        return None;
    }
    let header = Header::read(file).ok()?;
    if !archive::starts_archive(&file[header.end..]) {
        return None;
    }
    Some(anywhere(file)?.map(|unpacked| explained(unpacked, &header, file.len())))
}

fn explained(mut unpacked: Unpacked, header: &Header, file_bytes: usize) -> Unpacked {
    let Container::Archive(archive) = &mut unpacked.container else {
        return unpacked;
    };
    let trailer_bytes = archive.suffix.0.len();
    if archive.prefix.0.len() != header.end
        || header.trailer_at != file_bytes - trailer_bytes
        || header.size != unpacked.payload.len() as u64
    {
        return unpacked;
    }
    let size_at = BeforeBody(header.end - header.size_at);
    archive.checksums = Checksums(vec![
        Checksum::length(
            AfterStart(OFFSET_AT),
            AfterStart(0),
            BeforeEnd(trailer_bytes),
        ),
        Checksum::length(AfterStart(LIST_COUNT_AT), AfterStart(LIST_AT), size_at),
        Checksum::unpacked_length(size_at),
    ]);
    unpacked.doubtful_bytes = 0;
    unpacked.is_prefix_understood = true;
    unpacked
}
