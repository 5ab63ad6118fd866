//! Walks a stream's blocks and chunks, and finds its decoded size when nobody gives it.

use std::{cell::RefCell, ops::Range};

use super::{
    BLOCK, CHUNK, Checked, OPENING, SLACK,
    bits::{Mirror, boxed},
    copy::{Bytes, LIST},
    ensure,
    framing::{Block, Chunk, Codec},
    kraken, mermaid, take,
};
use crate::bytes::{Reader, Result, bail, error, limits};

/// Space for one chunk's lists, kept from stream to stream.
pub(super) struct Scratch {
    pub mirror: Mirror,
    pub literals: Box<Bytes>,
    pub commands: Box<Bytes>,
    pub codes: Box<Bytes>,
    pub more_codes: Box<Bytes>,
    pub distances: Box<[u32; LIST]>,
    /// Kraken's lengths, or Mermaid's far offsets.
    pub lengths: Box<[u32; LIST]>,
}

thread_local! {
    static DECODER: RefCell<Decoder> = RefCell::new(Decoder(Scratch {
        mirror: Mirror::new(),
        literals: boxed(),
        commands: boxed(),
        codes: boxed(),
        more_codes: boxed(),
        distances: boxed(),
        lengths: boxed(),
    }));
}

/// Appends a stream's data to `out`. Without a `size` the stream is asked, and only one that ends in a
/// fill block cannot tell. On an error `out` keeps the blocks before the damage.
pub fn decompress(stream: &[u8], size: Option<usize>, out: &mut Vec<u8>) -> Result<()> {
    DECODER.with_borrow_mut(|decoder| decoder.stream(stream, size, out))
}

/// The byte that a stream's last block repeats, if it is a fill block.
pub fn closing_fill(stream: &[u8]) -> Option<u8> {
    let (blocks, framing) = locate_blocks(stream).ok()?;
    if let (Some((_, Block::Fill(byte))), Ok(())) = (blocks.last(), framing) {
        Some(*byte)
    } else {
        None
    }
}

struct Decoder(Scratch);

impl Decoder {
    fn stream(&mut self, stream: &[u8], size: Option<usize>, out: &mut Vec<u8>) -> Result<()> {
        let (blocks, framing) = locate_blocks(stream)?;
        let whole = blocks.len().saturating_sub(1) * BLOCK;
        let last = match (blocks.last(), size) {
            _ if framing.is_err() => Ok(BLOCK),
            (_, Some(size)) if size.div_ceil(BLOCK) == blocks.len() => Ok(size - whole),
            (_, Some(size)) if size > whole => {
                let missing = size - blocks.len() * BLOCK;
                Err(error!(
                    Truncated,
                    "the Oodle stream is cut off: at least {missing} unpacked bytes are missing"
                ))
            }
            (_, Some(size)) => Err(error!(
                Corrupt,
                "the Oodle stream holds more than the declared {size} bytes"
            )),
            (Some((_, block)), None) => self.last_block_size(block, whole),
            (None, None) => Ok(0),
        };
        let total = whole
            + last
                .as_ref()
                .map_or(0, |last| if blocks.is_empty() { 0 } else { *last });
        let base = out.len();
        limits::reserve(out, total + SLACK)?;
        for (start, (offset, block)) in (0..total).step_by(BLOCK).zip(&blocks) {
            let end = total.min(start + BLOCK);
            if let Err(problem) = self.block(block, out, base, start..end) {
                out.truncate(base + start);
                return Err(error!(Corrupt, "the Oodle stream is damaged: {problem}").at(*offset));
            }
        }
        framing.and(last).map(drop)
    }

    /// Appends `range` of the stream that starts at `base` of `out`.
    fn block(
        &mut self,
        block: &Block,
        out: &mut Vec<u8>,
        base: usize,
        range: Range<usize>,
    ) -> Checked<()> {
        match *block {
            Block::Fill(byte) => out.resize(base + range.end, byte),
            Block::Stored(bytes) | Block::Chunks(_, bytes) if bytes.len() == range.len() => {
                out.extend_from_slice(bytes)
            }
            Block::Chunks(codec, mut payload) if payload.len() < range.len() => {
                for start in range.clone().step_by(CHUNK) {
                    self.chunk(
                        codec,
                        Chunk::take(&mut payload)?,
                        out,
                        base,
                        start..range.end.min(start + CHUNK),
                    )?;
                }
                ensure(payload.is_empty(), "a block has bytes left over")?;
            }
            _ => return Err("a block is not of the size it should be"),
        }
        Ok(())
    }

    fn chunk(
        &mut self,
        codec: Codec,
        chunk: Chunk,
        out: &mut Vec<u8>,
        base: usize,
        range: Range<usize>,
    ) -> Checked<()> {
        let scratch = &mut self.0;
        let (delta, mut body) = match chunk {
            Chunk::Array(array) if array.size == range.len() => {
                let size = array.decode(&mut scratch.literals[..], &mut scratch.mirror)?;
                out.extend_from_slice(&scratch.literals[..size]);
                return Ok(());
            }
            Chunk::Body { mode: 0, body } if body.len() == range.len() => {
                out.extend_from_slice(body);
                return Ok(());
            }
            Chunk::Body {
                mode: mode @ 0..=1,
                body,
            } if body.len() < range.len() => (mode == 0, body),
            _ => return Err("a chunk has an invalid header"),
        };
        let opening = take(&mut body, opening_size(range.start))?;
        out.extend_from_slice(opening);
        if codec == Codec::Kraken {
            let run = if delta {
                kraken::Lists::run::<true>
            } else {
                kraken::Lists::run::<false>
            };
            run(
                &kraken::Lists::read(body, scratch)?,
                scratch,
                out,
                base,
                range.len() - opening.len(),
            )
        } else {
            let lists =
                mermaid::Lists::read(body, range.start, range.len() > mermaid::HALF, scratch)?;
            let run = if delta {
                mermaid::Lists::run::<true>
            } else {
                mermaid::Lists::run::<false>
            };
            run(&lists, scratch, out, base, range)
        }
    }

    fn last_block_size(&mut self, block: &Block, start: usize) -> Result<usize> {
        match *block {
            Block::Stored(bytes) => Ok(bytes.len()),
            Block::Fill(_) => bail!(
                Unsupported,
                "the Oodle stream ends in a fill block, which does not tell its size; give the size"
            ),
            Block::Chunks(codec, payload) => match self.chunks_size(codec, payload, start) {
                Ok(size) if size > payload.len() => Ok(size),
                // Oodle's own encoder marks a stored block in its header, so a payload that is framed
                // as chunks and still fails is damage, not stored data.
                Err(problem) if last_chunk(payload).is_ok() => {
                    bail!(Corrupt, "the Oodle stream is damaged: {problem}")
                }
                _ => Ok(payload.len()),
            },
        }
    }

    fn chunks_size(&mut self, codec: Codec, payload: &[u8], start: usize) -> Checked<usize> {
        let (before, chunk) = last_chunk(payload)?;
        let size = match chunk {
            Chunk::Array(array) => array.size as u64,
            Chunk::Body { mode, body } => match self.lz_size(codec, body, start + before) {
                Ok(size) if mode != 0 || (body.len() + 1..=CHUNK).contains(&(size as usize)) => {
                    size
                }
                Err(problem) if mode != 0 => return Err(problem),
                _ => body.len() as u64,
            },
        };
        ensure(size <= CHUNK as u64, "a chunk is too long").map(|()| before + size as usize)
    }

    fn lz_size(&mut self, codec: Codec, mut body: &[u8], start: usize) -> Checked<u64> {
        let scratch = &mut self.0;
        let opening = take(&mut body, opening_size(start))?.len() as u64;
        if codec == Codec::Kraken {
            return Ok(opening + kraken::Lists::read(body, scratch)?.output_size(scratch));
        }
        let mut measure = |two_halves| {
            let size = opening
                + mermaid::Lists::read(body, start, two_halves, scratch)?.output_size(scratch)?;
            ensure(
                two_halves == (size > mermaid::HALF as u64),
                "a chunk does not add up",
            )
            .map(|()| size)
        };
        measure(true).or_else(|_| measure(false))
    }
}

fn opening_size(start: usize) -> usize {
    if start == 0 { OPENING } else { 0 }
}

/// A block's last chunk, and how many decoded bytes of the block come before it.
fn last_chunk(mut payload: &[u8]) -> Checked<(usize, Chunk<'_>)> {
    let first = Chunk::take(&mut payload)?;
    let last = if payload.is_empty() {
        (0, first)
    } else {
        (CHUNK, Chunk::take(&mut payload)?)
    };
    ensure(payload.is_empty(), "a block has bytes left over").map(|()| last)
}

type Located<'a> = Vec<(usize, Block<'a>)>;

/// Every intact block with its offset, and what stopped the walk short of the end, if anything did.
fn locate_blocks(stream: &[u8]) -> Result<(Located<'_>, Result<()>)> {
    let mut reader = Reader::new(stream);
    let mut blocks = Vec::new();
    while !reader.rest().is_empty() {
        limits::check_payload(blocks.len() as u64 * BLOCK as u64 + 1)?;
        let offset = reader.position();
        match Block::read(&mut reader) {
            Ok(block) => blocks.push((offset, block)),
            Err(error) => return Ok((blocks, Err(error.at(offset)))),
        }
    }
    Ok((blocks, Ok(())))
}
