//! The LZSS codec of Assassin's Creed Brotherhood. Its bitstream is LZO2A.
//!
//! A chunk is a run of tokens. Their control bits are packed, lowest first, into bytes that stand
//! wherever a new one is needed. 0 is a literal byte. 10 is a short match: two more bits give its
//! length less 2, and a byte its distance less 1. 11 is a long match: two bytes hold a distance of
//! 13 bits and 3 bits of length less 2. If those are 0 the length follows, with a zero byte for
//! each 255. A long match of distance 0 ends the chunk.
//!
//! The compressor makes the same choices as the game's, so equal input gives equal bytes.

use super::common_prefix;
use crate::bytes::{Reader, Result, bail};

const MAX_DISTANCE: usize = 8191;
const MAX_LENGTH: usize = 2048;
const MAX_CANDIDATES: usize = 2048;
const SHORT_DISTANCE: usize = 256;
const SHORT_LENGTH: usize = 5;
/// The longest match whose length fits beside its distance.
const INLINE_LENGTH: usize = 9;
const LONG_MATCH_MARGIN: usize = 4;
const KEYS: usize = 1 << 14;

/// Appends the `size` bytes that one chunk holds to `out`.
pub fn decompress(chunk: &[u8], size: usize, out: &mut Vec<u8>) -> Result<()> {
    let start = out.len();
    let mut input = Input {
        bytes: Reader::new(chunk),
        bits: 1,
    };
    loop {
        let (distance, length) = match input.token()? {
            Token::Literal(byte) => {
                out.push(byte);
                continue;
            }
            Token::Match(Match { distance: 0, .. }) => break,
            Token::Match(found) => (found.distance, found.length),
        };
        let written = out.len() - start;
        if distance > written || length > size.saturating_sub(written) {
            bail!(Corrupt, "an LZSS match reaches outside its chunk");
        }
        let (from, end) = (out.len() - distance, out.len() + length);
        while out.len() < end {
            out.extend_from_within(from..out.len().min(from + end - out.len()));
        }
    }
    if out.len() - start != size {
        bail!(
            Corrupt,
            "an LZSS chunk holds {} bytes, not the declared {size}",
            out.len() - start
        );
    }
    input.bytes.finish()
}

/// Compresses one chunk.
pub fn compress(chunk: &[u8]) -> Vec<u8> {
    let finder = Finder::new(chunk);
    let mut out = Output {
        bytes: Vec::with_capacity(chunk.len() / 4),
        control: 0,
        used: 8,
    };
    let mut position = 0;
    let mut deferred = None;
    while position < chunk.len() {
        let here = deferred.take().or_else(|| finder.best(position));
        if let Some(here) = here
            && position + here.length < chunk.len()
        {
            deferred = finder.best(position + 1).filter(|next| next.beats(here));
        }
        match here {
            Some(here) if deferred.is_none() => {
                out.put_match(here);
                position += here.length;
            }
            _ => {
                out.bit(false);
                out.bytes.push(chunk[position]);
                position += 1;
            }
        }
    }
    out.put_long(Match {
        distance: 0,
        length: 3,
    });
    out.bytes
}

#[derive(Clone, Copy)]
struct Match {
    distance: usize,
    length: usize,
}

impl Match {
    fn is_short(self) -> bool {
        self.length <= SHORT_LENGTH && self.distance <= SHORT_DISTANCE
    }

    /// Whether this match, a byte later, is worth a literal.
    fn beats(self, earlier: Self) -> bool {
        let costs_more = earlier.is_short() && !self.is_short();
        let margin = if costs_more { LONG_MATCH_MARGIN } else { 1 };
        self.length >= earlier.length + margin
    }
}

enum Token {
    Literal(u8),
    Match(Match),
}

struct Input<'a> {
    bytes: Reader<'a>,
    /// Unread control bits, below a marker bit.
    bits: usize,
}

impl Input<'_> {
    fn byte(&mut self) -> Result<usize> {
        self.bytes.u8().map(usize::from)
    }

    fn bit(&mut self) -> Result<usize> {
        if self.bits == 1 {
            self.bits = 0x100 | self.byte()?;
        }
        let bit = self.bits & 1;
        self.bits >>= 1;
        Ok(bit)
    }

    fn token(&mut self) -> Result<Token> {
        if self.bit()? == 0 {
            return self.bytes.u8().map(Token::Literal);
        }
        if self.bit()? == 0 {
            let length = 2 + self.bit()? + 2 * self.bit()?;
            return Ok(Token::Match(Match {
                length,
                distance: self.byte()? + 1,
            }));
        }
        let (low, high) = (self.byte()?, self.byte()?);
        let distance = low & 31 | high << 5;
        let mut length = (low >> 5) + 2;
        if low >> 5 == 0 && distance != 0 {
            let zeros = self
                .bytes
                .rest()
                .iter()
                .take_while(|&&byte| byte == 0)
                .count();
            self.bytes.take(zeros)?;
            length = zeros
                .saturating_mul(255)
                .saturating_add(INLINE_LENGTH + self.byte()?);
        }
        Ok(Token::Match(Match { distance, length }))
    }
}

struct Output {
    bytes: Vec<u8>,
    /// Where the current byte of control bits is, and how many of them are used.
    control: usize,
    used: u8,
}

impl Output {
    fn bit(&mut self, bit: bool) {
        if self.used == 8 {
            (self.control, self.used) = (self.bytes.len(), 0);
            self.bytes.push(0);
        }
        self.bytes[self.control] |= u8::from(bit) << self.used;
        self.used += 1;
    }

    fn put_match(&mut self, found: Match) {
        if !found.is_short() {
            return self.put_long(found);
        }
        let extra = found.length - 2;
        for bit in [true, false, extra & 1 != 0, extra & 2 != 0] {
            self.bit(bit);
        }
        self.bytes.push((found.distance - 1) as u8);
    }

    fn put_long(&mut self, Match { distance, length }: Match) {
        self.bit(true);
        self.bit(true);
        let inline = if length <= INLINE_LENGTH {
            length - 2
        } else {
            0
        };
        self.bytes
            .extend([(inline << 5 | distance & 31) as u8, (distance >> 5) as u8]);
        if length > INLINE_LENGTH {
            let zeros = (length - INLINE_LENGTH - 1) / 255;
            self.bytes.resize(self.bytes.len() + zeros, 0);
            self.bytes
                .push((length - INLINE_LENGTH - 255 * zeros) as u8);
        }
    }
}

/// All positions sorted by the key of their three bytes. A position's candidates then lie just
/// before it in one slice, which scans much faster than a chain of links.
struct Finder<'a> {
    chunk: &'a [u8],
    sorted: Vec<u32>,
    /// Where each position is in `sorted`, and where each key's positions start.
    ranks: Vec<u32>,
    starts: Vec<u32>,
}

fn key(bytes: &[u8]) -> usize {
    let mixed = u32::from(bytes[0]) << 10 ^ u32::from(bytes[1]) << 5 ^ u32::from(bytes[2]);
    (mixed.wrapping_mul(0x9F5F) >> 5) as usize % KEYS
}

impl<'a> Finder<'a> {
    fn new(chunk: &'a [u8]) -> Self {
        let mut starts = vec![0; KEYS];
        for bytes in chunk.windows(3) {
            starts[key(bytes)] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let (mut sorted, mut ranks) = (vec![0; chunk.len()], vec![0; chunk.len()]);
        for (position, bytes) in chunk.windows(3).enumerate().rev() {
            let rank = &mut starts[key(bytes)];
            *rank -= 1;
            sorted[*rank as usize] = position as u32;
            ranks[position] = *rank;
        }
        Self {
            chunk,
            sorted,
            ranks,
            starts,
        }
    }

    fn best(&self, position: usize) -> Option<Match> {
        let ahead = &self.chunk[position..self.chunk.len().min(position + MAX_LENGTH)];
        if let Some(found) = self.longest(position, ahead) {
            return Some(found);
        }
        let pair = ahead.get(..2)?;
        let window = &self.chunk[position.saturating_sub(SHORT_DISTANCE)..=position];
        let back = window
            .windows(2)
            .rev()
            .position(|earlier| earlier == pair)?;
        Some(Match {
            distance: back + 1,
            length: 2,
        })
    }

    fn longest(&self, position: usize, ahead: &[u8]) -> Option<Match> {
        let rank = self.ranks[position] as usize;
        let first =
            (self.starts[key(ahead.get(..3)?)] as usize).max(rank.saturating_sub(MAX_CANDIDATES));
        let candidates = &self.sorted[first..rank];
        let too_far =
            candidates.partition_point(|&earlier| position - earlier as usize > MAX_DISTANCE);
        let mut best = Match {
            distance: 0,
            length: 2,
        };
        for &earlier in candidates[too_far..].iter().rev() {
            let earlier = earlier as usize;
            // Only a candidate that agrees around the end of the best so far can beat it.
            let last = best.length - 1;
            if self.chunk[earlier + last..][..2] == ahead[last..][..2] {
                let length = common_prefix(&self.chunk[earlier..], ahead);
                if length > best.length {
                    best = Match {
                        distance: position - earlier,
                        length,
                    };
                }
                if length == ahead.len() {
                    break;
                }
            }
        }
        if best.length > 2 { Some(best) } else { None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_the_known_vector() {
        let data = b"AAAAAAAAAAAAAAAAAAAABCBC";
        let packed = [
            0x26, 0x41, 0x01, 0x00, 0x0A, 0x42, 0x43, 0x06, 0x01, 0x20, 0x00,
        ];
        assert_eq!(compress(data), packed);
        assert_eq!(crate::codec::adler32_from_zero(&packed), 0x07B1011E);
        let mut out = Vec::new();
        decompress(&packed, data.len(), &mut out).unwrap();
        assert_eq!(out, data);
    }

    #[test]
    fn a_match_cannot_reach_an_earlier_chunk() {
        let mut out = b"earlier".to_vec();
        assert!(decompress(&[0b11_0001, 0, 0x20, 0], 2, &mut out).is_err());
    }
}
