//! A Kraken encoder that keeps to the plainest part of the format: plain literals, classic
//! distances, and arrays that are raw or Huffman coded.
//!
//! Open decoders take streams that the games' library rejects, so it also keeps that library's
//! rules: one restart, no distance under 8, no match near a chunk's end, and nothing coded that did
//! not shrink.

use std::ops::Range;

use super::{
    BLOCK, CHUNK, OPENING,
    bit_writer::{BitField, BitWriter, exp_golomb},
    encode_array::{put_array, put_u24},
    framing::{HAS_MODE, KRAKEN, MARK, PLAIN_LITERALS, RESTART, SIZE_BITS, STORED, STORED_CHUNK},
};
use crate::codec::common_prefix;

const MIN_DISTANCE: usize = 8;
/// The reach of the classic distance codes below 240.
const MAX_DISTANCE: usize = (1 << 23) - 256;
/// No match starts this close to a chunk's end, and none covers its last bytes.
const LAST_MATCH_MARGIN: usize = 16;
const CLOSING_LITERALS: usize = 8;
const HASH_BITS: u32 = 16;
/// A match this long is taken without looking for a better one.
const GOOD_LENGTH: usize = 48;
/// About how many bytes a match takes, by its distance.
const RECENT_COST: usize = 1;
const NEAR_COST: usize = 3;
const FAR_COST: usize = 4;
const NEAR: usize = 4096;

/// Compresses `data` as one Kraken stream.
pub fn compress(data: &[u8]) -> Vec<u8> {
    let mut finder = Finder {
        data,
        short: vec![0; 1 << HASH_BITS],
        long: vec![0; 1 << HASH_BITS],
    };
    let mut out = Vec::new();
    for start in (0..data.len()).step_by(BLOCK) {
        let end = data.len().min(start + BLOCK);
        let mut payload = Vec::new();
        for start in (start..end).step_by(CHUNK) {
            let chunk = start..end.min(start + CHUNK);
            let body = finder.chunk_body(chunk.clone());
            let (mode, body) = if body.len() < chunk.len() {
                (PLAIN_LITERALS, &body[..])
            } else {
                (STORED_CHUNK, &data[chunk])
            };
            put_u24(
                &mut payload,
                HAS_MODE | usize::from(mode) << SIZE_BITS | body.len(),
            );
            payload.extend_from_slice(body);
        }
        let flags = if start == 0 { MARK | RESTART } else { MARK };
        if payload.len() < end - start {
            out.extend([flags, KRAKEN]);
            put_u24(&mut out, payload.len() - 1);
            out.extend_from_slice(&payload);
        } else {
            out.extend([flags | STORED, KRAKEN]);
            out.extend_from_slice(&data[start..end]);
        }
    }
    out
}

#[derive(Clone, Copy, Default)]
struct Match {
    distance: usize,
    length: usize,
    /// Bytes saved over literals, roughly.
    gain: usize,
}

impl Match {
    /// Becomes the match of `ahead` with `data` from `earlier` on, if that gains more.
    #[inline(always)]
    fn consider(
        &mut self,
        data: &[u8],
        earlier: usize,
        ahead: &[u8],
        distance: usize,
        cost: usize,
    ) {
        // Most candidates fail on the one byte that they would need in order to win.
        let needed = self.gain + cost;
        if needed < ahead.len() && ahead[needed] == data[earlier + needed] {
            let length = common_prefix(&data[earlier..], ahead);
            if length > needed {
                *self = Self {
                    distance,
                    length,
                    gain: length - cost,
                };
            }
        }
    }
}

/// The latest position of each hash of 4 bytes and of 24. Saves repeat long tags around short
/// values, and the long hash finds the same tag where the short one finds any "Prop".
struct Finder<'a> {
    data: &'a [u8],
    short: Vec<u32>,
    long: Vec<u32>,
}

impl Finder<'_> {
    fn chunk_body(&mut self, chunk: Range<usize>) -> Vec<u8> {
        let data = self.data;
        let opening = &data[..if chunk.start == 0 {
            OPENING.min(chunk.end)
        } else {
            0
        }];
        let mut lists = Lists {
            recent: [MIN_DISTANCE; 3],
            ..Lists::default()
        };
        let mut pending = chunk.start + opening.len();
        let mut at = pending;
        let limit = chunk.end.saturating_sub(CLOSING_LITERALS);
        while at + LAST_MATCH_MARGIN < chunk.end {
            let mut found = self.best(at, limit, lists.recent);
            if found.gain == 0 {
                // Strides lengthen through data that does not compress.
                at += 1 + (at - pending) / 64;
                continue;
            }
            while found.length < GOOD_LENGTH && at + 1 + LAST_MATCH_MARGIN < chunk.end {
                let next = self.best(at + 1, limit, lists.recent);
                if next.gain <= found.gain {
                    break;
                }
                (at, found) = (at + 1, next);
            }
            while at > pending
                && at > found.distance
                && data[at - 1] == data[at - 1 - found.distance]
            {
                at -= 1;
                found.length += 1;
            }
            lists.push(&data[pending..at], found);
            at += found.length;
            pending = at;
        }
        lists.literals.extend_from_slice(&data[pending..chunk.end]);
        lists.into_body(opening)
    }

    #[inline]
    fn best(&mut self, at: usize, limit: usize, recent: [usize; 3]) -> Match {
        let data = self.data;
        let ahead = &data[at..limit];
        let mut best = Match::default();
        for distance in recent {
            best.consider(data, at - distance, ahead, distance, RECENT_COST);
        }
        let Some(window) = data[at..].first_chunk::<24>() else {
            return best;
        };
        let [newest, second, third] = recent;
        let words = window.as_chunks::<8>().0;
        let [a, b, c] = [0, 1, 2].map(|index| u64::from_le_bytes(words[index]));
        let mix = |word: u64| word.wrapping_mul(0x9E37_79B1_85EB_CA87);
        let slot = |word: u64| (mix(word) >> (64 - HASH_BITS)) as usize;
        let long = slot(a ^ mix(b ^ mix(c).rotate_left(29)).rotate_left(29));
        for entry in [&mut self.long[long], &mut self.short[slot(a << 32)]] {
            let distance = at - *entry as usize;
            if distance >= MIN_DISTANCE {
                *entry = at as u32;
                let is_recent = distance == newest || distance == second || distance == third;
                if distance <= MAX_DISTANCE && !is_recent {
                    let cost = if distance < NEAR { NEAR_COST } else { FAR_COST };
                    best.consider(data, at - distance, ahead, distance, cost);
                }
            }
        }
        best
    }
}

/// One chunk's lists. `kraken` tells what the numbers in them mean.
#[derive(Default)]
struct Lists {
    literals: Vec<u8>,
    commands: Vec<u8>,
    distance_codes: Vec<u8>,
    /// The side bits of each distance and of each long length.
    distance_bits: Vec<BitField>,
    long_lengths: Vec<BitField>,
    length_codes: Vec<u8>,
    recent: [usize; 3],
}

impl Lists {
    fn push(&mut self, literals: &[u8], found: Match) {
        self.literals.extend_from_slice(literals);
        if literals.len() >= 3 {
            self.push_length(literals.len());
        }
        if found.length > 16 {
            self.push_length(found.length - 14);
        }
        let slot = self
            .recent
            .iter()
            .position(|&distance| distance == found.distance)
            .unwrap_or(3);
        if slot == 3 {
            let biased = found.distance + 248;
            let width = biased.ilog2() - 4;
            self.distance_codes
                .push(((width as usize - 4) << 4 | biased & 15) as u8);
            self.distance_bits.push(BitField {
                value: (biased >> 4) - (1 << width),
                width,
            });
        }
        let [newest, second, third] = self.recent;
        self.recent = [
            found.distance,
            if slot > 0 { newest } else { second },
            if slot > 1 { second } else { third },
        ];
        self.commands
            .push((slot << 6 | (found.length - 2).min(15) << 2 | literals.len().min(3)) as u8);
    }

    fn push_length(&mut self, length: usize) {
        self.length_codes.push((length - 3).min(255) as u8);
        if let Some(excess) = length.checked_sub(258) {
            self.long_lengths.push(exp_golomb(excess, 6));
        }
    }

    fn into_body(self, opening: &[u8]) -> Vec<u8> {
        let mut body = opening.to_vec();
        for array in [
            &self.literals,
            &self.commands,
            &self.distance_codes,
            &self.length_codes,
        ] {
            put_array(&mut body, array);
        }
        let mut sides = [BitWriter::default(), BitWriter::default()];
        sides[1].put(exp_golomb(self.long_lengths.len(), 0));
        for fields in [self.distance_bits, self.long_lengths] {
            for (index, field) in fields.into_iter().enumerate() {
                sides[index % 2].put(field);
            }
        }
        let [forward, backward] = sides.map(BitWriter::finish);
        body.extend(forward);
        body.extend(backward.iter().rev());
        body
    }
}
