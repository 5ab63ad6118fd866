//! Searches a file or a byte array for chunked archives and for zlib, gzip and LZ4 streams.

use std::ops::Range;

use memchr::memmem;

use super::{
    Container, Unpacked,
    archive::{self, Archive},
    several::{Original, Several},
    stream::{self, Codec, Stream},
};
use crate::{
    bytes::{Code, Reader, Result, Span, error, limits},
    format::{checksum::Surroundings, diagnose, unreal},
};

/// How long a game's own bytes may be before each kind of compressed data. The weaker the sign
/// that such data gives of itself, the shorter the search.
const BEFORE_ARCHIVE: usize = 1 << 16;
const BEFORE_DEFLATE: usize = 4096;
const BEFORE_LZ4: usize = 256;
/// Between a header and a compressed body there is room for a few sizes.
const AFTER_HEADER: usize = 32;
/// In a byte array, compressed data starts at once, or after one or two sizes.
const NESTED_STARTS: [usize; 3] = [0, 4, 8];
/// How much wrong guesses at a stream may unpack before the search ends.
const WASTED_BYTES: usize = 1 << 20;

/// Compressed data that was found and unpacked, as yet without the bytes around it.
struct Piece {
    container: Container,
    range: Range<usize>,
    content: Vec<u8>,
    outcome: Result<()>,
}

/// Archives or streams, with bytes of a game's own before and after them.
pub fn anywhere(file: &Span) -> Option<Result<Unpacked>> {
    // Compressed data opens with its first bytes as they are, so a container goes before a later
    // header. After the start of a plain save, it is one of that save's values.
    let plain = unreal::locate(file);
    let mut piece = find_piece(file, 0..plain.start.unwrap_or(file.len()));
    if piece.is_none()
        && let Some(end) = plain.end_of_bare_header
    {
        piece = find_piece(file, end..end + AFTER_HEADER);
    }
    Some(with_later_pieces(file, piece?))
}

/// The first compressed data that starts within `starts`.
fn find_piece(file: &[u8], starts: Range<usize>) -> Option<Piece> {
    let within = |most: usize| starts.start..starts.end.min(starts.start + most).min(file.len());
    let archive_start = find_archive(file, within(BEFORE_ARCHIVE));
    // Pictures and documents have zlib streams too.
    if !diagnose::is_other_kind(file) {
        let mut for_stream = within(BEFORE_DEFLATE);
        for_stream.end = for_stream.end.min(archive_start.unwrap_or(usize::MAX));
        if let Some(piece) = find_stream(file, for_stream, archive_start.is_none()) {
            return Some(piece);
        }
    }
    Some(read_archive(file, archive_start?, limits::PAYLOAD_BYTES))
}

fn find_archive(file: &[u8], starts: Range<usize>) -> Option<usize> {
    let searched = file.get(starts.start..file.len().min(starts.end + archive::TAG.len()))?;
    memmem::find_iter(searched, archive::TAG)
        .map(|offset| starts.start + offset)
        .find(|&start| starts.contains(&start) && archive::starts_archive(&file[start..]))
}

/// A stream counts if it holds Unreal data or, where `takes_any`, if it is most of the file.
fn find_stream(file: &[u8], starts: Range<usize>, takes_any: bool) -> Option<Piece> {
    let mut wasted = 0;
    for start in starts.clone() {
        let mut piece = None;
        if let Some(codec) = Codec::announced(&file[start..]) {
            piece = Some(read_stream(file, start, codec, 0, limits::PAYLOAD_BYTES));
        }
        if piece.as_ref().is_none_or(|piece| piece.content.is_empty())
            && start - starts.start < BEFORE_LZ4
        {
            piece = read_lz4(file, start).or(piece);
        }
        let Some(piece) = piece else { continue };
        let counts = match &piece.outcome {
            Err(error) if error.code() == Code::Limit => true,
            Ok(()) if takes_any && piece.content.len() > piece.range.len() => {
                2 * piece.range.len() > file.len() || unreal::is_likely(&piece.content)
            }
            _ => unreal::is_likely(&piece.content),
        };
        if counts {
            return Some(piece);
        }
        wasted += piece.content.len();
        if wasted > WASTED_BYTES {
            break;
        }
    }
    None
}

fn read_lz4(file: &[u8], start: usize) -> Option<Piece> {
    if let Some(size) = stream::lz4_size(file, start) {
        return Some(read_stream(
            file,
            start,
            Codec::Lz4,
            size,
            limits::PAYLOAD_BYTES,
        ));
    }
    Some(Piece {
        content: stream::damaged_lz4(file, start)?,
        container: Container::Stream(Stream::new(Codec::Lz4)),
        range: start..file.len(),
        outcome: Err(error!(Corrupt, "{}", stream::DAMAGED_LZ4)),
    })
}

fn read_archive(file: &[u8], start: usize, most: usize) -> Piece {
    let mut reader = Reader::starting_at(file, start);
    let mut archive = Archive::starting(reader.rest());
    let mut content = Vec::new();
    let outcome = archive.read(&mut reader, most, &mut content);
    Piece {
        container: Container::Archive(archive),
        range: start..reader.position(),
        content,
        outcome,
    }
}

fn read_stream(file: &[u8], start: usize, codec: Codec, size: usize, most: usize) -> Piece {
    let mut content = Vec::new();
    let (end, outcome) = match codec.read(&file[start..], size, most, &mut content) {
        Ok(length) => (start + length, Ok(())),
        Err(error) if error.code() == Code::Truncated => {
            (file.len(), Err(error.context("its end is missing")))
        }
        Err(error) => (file.len(), Err(error)),
    };
    Piece {
        container: Container::Stream(Stream::new(codec)),
        range: start..end,
        content,
        outcome,
    }
}

impl Piece {
    /// Gives the container the bytes around it, as far as `own` reaches, and finds their checksums.
    /// Returns how many of those bytes are doubtful.
    fn enclose(&mut self, file: &[u8], own: Range<usize>) -> usize {
        let bytes = &file[own.clone()];
        let body = self.range.start - own.start..self.range.end - own.start;
        let mut prefix = 0..body.start;
        if let Container::Archive(archive) = &mut self.container
            && archive.take_known_prefix(&bytes[prefix.clone()])
        {
            prefix = 0..0;
        }
        let Some(surround) = self.container.surround() else {
            return 0;
        };
        surround.prefix.extend(&bytes[prefix.clone()]);
        surround.suffix.extend(&bytes[body.end..]);
        if self.outcome.is_err() {
            return 0;
        }
        // A header before the body is shown in the tree, where its strings may change in length.
        let mut gaps = vec![prefix.clone(), body.end..bytes.len()];
        let mut fixed_start = body.start;
        if let Some(header) = unreal::header_range(&bytes[prefix]) {
            gaps[0] = 0..header.start;
            gaps.push(header.end..body.start);
            fixed_start = header.start;
        }
        let surroundings = Surroundings {
            bytes,
            other_end: body.end,
            body,
            gaps,
            fixed_start,
            unpacked: Some(&self.content),
        };
        let findings = surroundings.search();
        *surround.checksums = findings.checksums;
        findings.doubtful.iter().map(Range::len).sum()
    }

    fn alone(mut self, file: &Span) -> Result<Unpacked> {
        let doubtful_bytes = self.enclose(file, 0..file.len());
        Ok(Unpacked {
            doubtful_bytes,
            ..Unpacked::new(self.container, self.content, self.outcome)?.keeping_blocks(file)
        })
    }
}

/// More saves may follow a whole save, and more archives an archive that holds no properties.
fn with_later_pieces(file: &Span, first: Piece) -> Result<Unpacked> {
    if first.range.end == file.len() || first.outcome.is_err() {
        return first.alone(file);
    }
    let are_saves = unreal::is_whole_save(&first.content);
    let is_archive = matches!(first.container, Container::Archive(_));
    if !are_saves && (!is_archive || unreal::is_likely(&first.content)) {
        return first.alone(file);
    }
    let next_piece = |start: usize| {
        if are_saves {
            return find_piece(file, start..file.len());
        }
        let start = find_archive(file, start..start + BEFORE_ARCHIVE)?;
        Some(read_archive(file, start, limits::PAYLOAD_BYTES))
    };
    let mut total = first.content.len();
    let mut end = first.range.end;
    let mut pieces = vec![first];
    let mut damage = None;
    while let Some(piece) = next_piece(end) {
        total = limits::check_payload((total + piece.content.len()) as u64)?;
        if pieces.len() >= limits::SAVES {
            let most = limits::SAVES;
            return Err(error!(
                Limit,
                "the file holds more than the limit of {most} saves"
            ));
        }
        if piece.outcome.is_err() || (are_saves && !unreal::is_whole_save(&piece.content)) {
            damage = piece.outcome.err();
            break;
        }
        end = piece.range.end;
        pieces.push(piece);
    }
    let unpacked = match pieces.len() {
        1 => pieces.remove(0).alone(file)?,
        _ => join(file, pieces, total, are_saves)?,
    };
    Ok(Unpacked { damage, ..unpacked })
}

fn join(file: &Span, pieces: Vec<Piece>, total: usize, are_saves: bool) -> Result<Unpacked> {
    let body = pieces[0].range.start..pieces[pieces.len() - 1].range.end;
    let mut fixed_sizes = Vec::new();
    if !are_saves {
        fixed_sizes.extend(pieces.iter().map(|piece| piece.content.len()));
    }
    let mut payload = Vec::new();
    limits::reserve(&mut payload, total)?;
    let mut parts = Vec::new();
    let mut places = Vec::new();
    let mut doubtful_bytes = 0;
    let mut start = 0;
    for mut piece in pieces {
        let is_last = piece.range.end == body.end;
        let end = if is_last { file.len() } else { piece.range.end };
        doubtful_bytes += piece.enclose(file, start..end);
        let content = payload.len()..payload.len() + piece.content.len();
        places.push([start..end, start..piece.range.start, content]);
        payload.extend(piece.content);
        parts.push(piece.container);
        start = end;
    }
    let payload = Span::payload(payload);
    let original = |[stored, prefix, content]: [Range<usize>; 3]| Original {
        stored: file.part(stored),
        prefix: file.part(prefix),
        content: payload.part(content),
    };
    let originals: Vec<Original> = places.into_iter().map(original).collect();
    for (part, original) in parts.iter_mut().zip(&originals) {
        part.keep_blocks(file, &original.content);
    }
    let whole = Surroundings {
        bytes: file,
        gaps: vec![0..body.start, body.end..file.len()],
        fixed_start: body.start,
        other_end: body.end,
        body,
        unpacked: None,
    };
    let several = Several {
        parts,
        fixed_sizes,
        checksums: whole.search().checksums,
        originals,
    };
    Ok(Unpacked {
        container: Container::Several(several),
        payload,
        damage: None,
        doubtful_bytes,
        known: None,
        is_prefix_understood: false,
    })
}

/// Where compressed data starts in a byte array, if it seems to. Every array is asked.
#[inline]
pub fn starts_packed(bytes: &[u8]) -> Option<usize> {
    NESTED_STARTS.into_iter().find(|&start| {
        let rest = bytes.get(start..).unwrap_or_default();
        Codec::announced(rest).is_some() || archive::starts_archive(rest)
    })
}

/// What came of unpacking a byte array.
pub struct Attempt {
    pub outcome: Result<Unpacked>,
    /// How many bytes were made, even if in vain.
    pub work: usize,
}

/// Unpacks the compressed data at `start` in a byte array, to no more than `most` bytes.
pub fn unpack_nested(bytes: &[u8], start: usize, most: usize) -> Attempt {
    let mut piece = match Codec::announced(&bytes[start..]) {
        Some(codec) => read_stream(bytes, start, codec, 0, most),
        None => read_archive(bytes, start, most),
    };
    let work = piece.content.len();
    let doubtful_bytes = piece.enclose(bytes, 0..bytes.len());
    let mut outcome = piece.outcome.map(|()| Unpacked {
        container: piece.container,
        // Offsets within it mean nothing in the save's payload.
        payload: piece.content.into(),
        damage: None,
        doubtful_bytes,
        known: None,
        is_prefix_understood: false,
    });
    if let Ok(Unpacked {
        container: container @ Container::Archive(_),
        payload,
        ..
    }) = &mut outcome
    {
        container.keep_blocks(&bytes.to_vec().into(), payload);
    }
    Attempt { outcome, work }
}
