//! The general bit reader, for tables and other short parts. The hot loops have their own.

use super::{Checked, ensure, simd};

/// Reads each byte from its highest bit down. Past the end it yields zeros, which `used` then
/// shows.
pub struct Bits<'a> {
    bytes: &'a [u8],
    backward: bool,
    position: usize,
    /// The bits from `position` on, at the top, and zeros after the last that was loaded.
    word: u64,
    /// The position up to which `word` is loaded.
    loaded: usize,
}

impl<'a> Bits<'a> {
    pub fn forward(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            backward: false,
            position: 0,
            word: 0,
            loaded: 0,
        }
    }

    pub fn backward(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            backward: true,
            position: 0,
            word: 0,
            loaded: 0,
        }
    }

    /// Continues after `count` bits that were read elsewhere.
    pub fn after(self, count: usize) -> Self {
        Self {
            position: count,
            word: 0,
            loaded: 0,
            ..self
        }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    /// The bytes touched so far.
    pub fn used(&self) -> usize {
        self.position.div_ceil(8)
    }

    /// What follows the last byte touched by a forward reader.
    pub fn rest(&self) -> Checked<&'a [u8]> {
        self.bytes.get(self.used()..).ok_or("a table is cut off")
    }

    /// Loads the next 57 bits or more.
    #[cold]
    fn load(&mut self) {
        let left = self.bytes.len().saturating_sub(self.position / 8);
        let word = if self.backward {
            let unread = &self.bytes[..left];
            match unread.last_chunk() {
                Some(bytes) => u64::from_le_bytes(*bytes),
                None => pad(unread.iter().rev()),
            }
        } else {
            let unread = &self.bytes[self.bytes.len() - left..];
            match unread.first_chunk() {
                Some(bytes) => u64::from_be_bytes(*bytes),
                None => pad(unread.iter()),
            }
        };
        (self.word, self.loaded) = (word << (self.position % 8), self.position / 8 * 8 + 64);
    }

    /// A field of at most 31 bits.
    #[inline(always)]
    pub fn bits(&mut self, count: usize) -> usize {
        if self.position + count > self.loaded {
            self.load();
        }
        let value = self.word >> 1 >> (63 - count);
        (self.word, self.position) = (self.word << count, self.position + count);
        value as usize
    }

    /// A field with an implied 1 above it.
    #[inline]
    pub fn lead(&mut self, count: usize) -> usize {
        1 << count | self.bits(count)
    }

    /// The zeros before the next 1.
    #[inline(always)]
    pub fn unary(&mut self, most: usize) -> Checked<usize> {
        if self.word == 0 {
            self.load();
        }
        let zeros = self.word.leading_zeros() as usize;
        ensure(zeros <= most.min(56), "a number is out of range")?;
        (self.word, self.position) = (self.word << (zeros + 1), self.position + zeros + 1);
        Ok(zeros)
    }

    pub fn exp_golomb(&mut self, order: usize, most_zeros: usize) -> Checked<usize> {
        let zeros = self.unary(most_zeros)?;
        Ok(self.lead(zeros + order) - (1 << order))
    }
}

#[cold]
fn pad<'a>(bytes: impl Iterator<Item = &'a u8>) -> u64 {
    bytes.zip((0..8).rev()).fold(0, |word, (&byte, place)| {
        word | u64::from(byte) << (8 * place)
    })
}

/// Undoes zig-zag coding.
pub fn signed(value: usize) -> i32 {
    (value >> 1) as i32 ^ -((value & 1) as i32)
}

/// Room for the largest array twice, as a power of two so that masking replaces bounds checks.
const MIRROR: usize = 1 << 19;
/// A word before the region, for a reader that moves down.
const MARGIN: usize = 8;

/// A region followed by its own reverse. A backward reader becomes a forward one in the second
/// half, so the hot loops need one kind of load, no byte swap (wasm has none) and no case for the
/// end.
pub struct Mirror(Box<[u8; MIRROR + 2 * MARGIN]>);

impl Mirror {
    pub fn new() -> Self {
        Self(boxed())
    }

    /// Lays out `region` after the margin, and its reverse after it. Returns the bit positions of
    /// both.
    pub fn load(&mut self, region: &[u8]) -> (usize, usize) {
        let (plain, reversed) = self.0[MARGIN..][..2 * region.len()].split_at_mut(region.len());
        plain.copy_from_slice(region);
        let (words, rest) = reversed.as_chunks_mut::<16>();
        let (first, source_words) = region.as_rchunks::<16>();
        for (word, source) in words.iter_mut().zip(source_words.iter().rev()) {
            *word = simd::swap_bytes(u128::from_le_bytes(*source)).to_le_bytes();
        }
        for (byte, source) in rest.iter_mut().zip(first.iter().rev()) {
            *byte = *source;
        }
        (8 * MARGIN, 8 * (MARGIN + region.len()))
    }

    #[inline(always)]
    fn word(&self, byte: usize) -> u64 {
        // The wasm build would call a function to index the array by a range.
        let (_, rest) = self.0.split_at_checked(byte % MIRROR).unwrap_or_default();
        u64::from_le_bytes(*rest.first_chunk().unwrap_or(&[0; 8]))
    }

    /// At least 57 bits from `position` upwards, for readers that take a byte's lowest bit first.
    #[inline(always)]
    pub fn low_first(&self, position: usize) -> u64 {
        self.word(position / 8) >> (position % 8)
    }

    /// At least 57 bits, at the top, for a highest-bit-first reader that moves down from byte
    /// `end`.
    #[inline(always)]
    pub fn high_first(&self, end: usize, used: usize) -> u64 {
        self.word(end.wrapping_sub(used / 8 + 8)) << (used % 8)
    }
}

/// A zeroed array that never passes through the stack.
pub fn boxed<T: Clone + Default, const N: usize>() -> Box<[T; N]> {
    vec![T::default(); N]
        .try_into()
        .unwrap_or_else(|_| unreachable!("the lengths are equal"))
}
