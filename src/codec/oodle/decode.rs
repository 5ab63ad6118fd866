//! Walks a stream's blocks and chunks, and finds its decoded size when nobody gives it.

use std::{cell::RefCell, ops::Range};

use super::{
    BLOCK, CHUNK, Checked, OPENING, SLACK, ensure,
    framing::{Block, Chunk, Codec, DELTA_LITERALS, PLAIN_LITERALS, STORED_CHUNK},
    kraken, mermaid,
    scratch::Scratch,
    take,
};
use crate::bytes::{Error, Reader, Result, bail, error, limits};

thread_local! {
    /// Kept from stream to stream, because an archive holds thousands of small ones.
    static DECODER: RefCell<Decoder> = RefCell::new(Decoder { scratch: Scratch::new() });
}

/// Appends a stream's data to `out`. Without a `size` the stream is asked, and only one that ends
/// in a fill block cannot tell. On an error `out` keeps the blocks before the damage.
pub fn decompress(stream: &[u8], size: Option<usize>, out: &mut Vec<u8>) -> Result<()> {
    DECODER.with_borrow_mut(|decoder| decoder.stream(stream, size, out))
}

/// The byte that a stream's last block repeats, if it is a fill block.
pub fn closing_fill(stream: &[u8]) -> Option<u8> {
    let outline = Outline::of(stream).ok()?;
    match outline.blocks.last()?.block {
        Block::Fill(byte) if outline.damage.is_none() => Some(byte),
        _ => None,
    }
}

struct Decoder {
    scratch: Scratch,
}

impl Decoder {
    fn stream(&mut self, stream: &[u8], size: Option<usize>, out: &mut Vec<u8>) -> Result<()> {
        let Outline { blocks, damage } = Outline::of(stream)?;
        let in_full_blocks = blocks.len().saturating_sub(1) * BLOCK;
        let (total, ending) = match damage {
            Some(damage) => (blocks.len() * BLOCK, Err(damage)),
            None => match self.total_size(&blocks, size) {
                Ok(total) => (total, Ok(())),
                Err(error) => (in_full_blocks, Err(error)),
            },
        };
        let base = out.len();
        limits::reserve(out, total + SLACK)?;
        for (start, Located { offset, block }) in (0..total).step_by(BLOCK).zip(&blocks) {
            let end = total.min(start + BLOCK);
            if let Err(problem) = self.block(block, out, base, start..end) {
                out.truncate(base + start);
                return Err(error!(Corrupt, "the Oodle stream is damaged: {problem}").at(*offset));
            }
        }
        ending
    }

    /// The declared size if the blocks bear it out, or else what the last block tells.
    fn total_size(&mut self, blocks: &[Located], declared: Option<usize>) -> Result<usize> {
        let Some(size) = declared else {
            let Some((last, full)) = blocks.split_last() else {
                return Ok(0);
            };
            let start = full.len() * BLOCK;
            return Ok(start + self.last_block_size(&last.block, start)?);
        };
        if size.div_ceil(BLOCK) > blocks.len() {
            let missing = size - blocks.len() * BLOCK;
            bail!(
                Truncated,
                "the Oodle stream is cut off: at least {missing} unpacked bytes are missing"
            );
        }
        if size.div_ceil(BLOCK) < blocks.len() {
            bail!(
                Corrupt,
                "the Oodle stream holds more than the declared {size} bytes"
            );
        }
        Ok(size)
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
        let scratch = &mut self.scratch;
        let (delta, mut body) = match chunk {
            Chunk::Array(array) if array.size == range.len() => {
                let size = array.decode(&mut scratch.literals[..], &mut scratch.mirror)?;
                out.extend_from_slice(&scratch.literals[..size]);
                return Ok(());
            }
            Chunk::Body {
                mode: STORED_CHUNK,
                body,
            } if body.len() == range.len() => {
                out.extend_from_slice(body);
                return Ok(());
            }
            Chunk::Body {
                mode: mode @ (DELTA_LITERALS | PLAIN_LITERALS),
                body,
            } if body.len() < range.len() => (mode == DELTA_LITERALS, body),
            _ => return Err("a chunk has an invalid header"),
        };
        let opening = take(&mut body, opening_size(range.start))?;
        out.extend_from_slice(opening);
        if codec == Codec::Kraken {
            let lists = kraken::Lists::read(body, scratch)?;
            let count = range.len() - opening.len();
            if delta {
                return lists.run::<true>(scratch, out, base, count);
            }
            return lists.run::<false>(scratch, out, base, count);
        }
        let lists = mermaid::Lists::read(body, range.start, range.len() > mermaid::HALF, scratch)?;
        if delta {
            return lists.run::<true>(scratch, out, base, range);
        }
        lists.run::<false>(scratch, out, base, range)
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
                // Oodle's own encoder marks a stored block in its header, so a payload that is
                // framed as chunks and still fails is damage, not stored data.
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
                Ok(size)
                    if mode != STORED_CHUNK
                        || (body.len() + 1..=CHUNK).contains(&(size as usize)) =>
                {
                    size
                }
                Err(problem) if mode != STORED_CHUNK => return Err(problem),
                _ => body.len() as u64,
            },
        };
        ensure(size <= CHUNK as u64, "a chunk is too long")?;
        Ok(before + size as usize)
    }

    fn lz_size(&mut self, codec: Codec, mut body: &[u8], start: usize) -> Checked<u64> {
        let scratch = &mut self.scratch;
        let opening = take(&mut body, opening_size(start))?.len() as u64;
        if codec == Codec::Kraken {
            return Ok(opening + kraken::Lists::read(body, scratch)?.output_size(scratch));
        }
        // Whether a chunk has two halves follows from its size, so each form is tried.
        mermaid_size(body, start, true, scratch)
            .or_else(|_| mermaid_size(body, start, false, scratch))
    }
}

fn mermaid_size(
    body: &[u8],
    start: usize,
    two_halves: bool,
    scratch: &mut Scratch,
) -> Checked<u64> {
    let lists = mermaid::Lists::read(body, start, two_halves, scratch)?;
    let size = opening_size(start) as u64 + lists.output_size(scratch)?;
    ensure(
        two_halves == (size > mermaid::HALF as u64),
        "a chunk does not add up",
    )?;
    Ok(size)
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
    ensure(payload.is_empty(), "a block has bytes left over")?;
    Ok(last)
}

struct Located<'a> {
    offset: usize,
    block: Block<'a>,
}

/// A stream's intact blocks, and what stopped the walk short of the end, if anything did.
struct Outline<'a> {
    blocks: Vec<Located<'a>>,
    damage: Option<Error>,
}

impl<'a> Outline<'a> {
    fn of(stream: &'a [u8]) -> Result<Self> {
        let mut reader = Reader::new(stream);
        let (mut blocks, mut damage) = (Vec::new(), None);
        while !reader.rest().is_empty() && damage.is_none() {
            limits::check_payload(blocks.len() as u64 * BLOCK as u64 + 1)?;
            let offset = reader.position();
            match Block::read(&mut reader) {
                Ok(block) => blocks.push(Located { offset, block }),
                Err(error) => damage = Some(error.at(offset)),
            }
        }
        Ok(Self { blocks, damage })
    }
}
