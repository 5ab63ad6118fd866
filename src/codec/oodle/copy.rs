//! The write position of both LZ decoders, and the only `unsafe` code in the crate.
//!
//! With slices, each command costs eight bounds checks, which V8 does not hide: see
//! `docs/performance.md` for what this module gains. It makes two, and moves whole words that may run
//! past the wanted length. Every method is safe to call with any arguments, and the `oodle` fuzz
//! target runs it under AddressSanitizer.
#![allow(unsafe_code)]

use std::{marker::PhantomData, ops::Range, ptr};

use super::{CHUNK, Checked, OPENING, SLACK, ensure};

/// Twice a chunk, so that an index masked to that size needs no bounds check.
pub const LIST: usize = 2 * CHUNK;
pub type Bytes = [u8; LIST + SLACK];

const OVERRUN: &str = "a copy runs past the end of its chunk";
const TOO_FAR: &str = "a match reaches before the start of the data";

/// These hold between calls, and every `unsafe` block relies on them:
///
/// 1. `start + OPENING <= at <= end`, and `start..end + SLACK` lies in one borrowed buffer.
/// 2. `literal` has moved no further than `at` has, so `end - at + SLACK` bytes can be read from it.
/// 3. `1 <= distance <= at - start`.
///
/// No copy touches more than 32 bytes beyond its length, which is within `SLACK`.
pub struct Cursor<'a> {
    start: *mut u8,
    at: *mut u8,
    end: *mut u8,
    literal: *const u8,
    /// That of the latest match.
    distance: usize,
    borrowed: PhantomData<(&'a mut [u8], &'a Bytes)>,
}

/// Moves `N` bytes.
///
/// # Safety
/// `N` bytes must be readable at `from` and writable at `to`. They may overlap.
#[inline(always)]
unsafe fn word<const N: usize>(from: *const u8, to: *mut u8) {
    unsafe { ptr::copy(from, to, N) }
}

impl<'a> Cursor<'a> {
    /// A cursor that fills `range` of `out`, taking literals from the start of `literals`.
    #[inline(always)]
    pub fn new(out: &'a mut [u8], range: Range<usize>, literals: &'a Bytes) -> Checked<Self> {
        let fits = OPENING <= range.start && range.start <= range.end && range.len() <= CHUNK;
        ensure(fits && out.len().checked_sub(SLACK).is_some_and(|room| range.end <= room), OVERRUN)?;
        let start = out.as_mut_ptr();
        let (at, end) = (start.wrapping_add(range.start), start.wrapping_add(range.end));
        Ok(Self { start, at, end, literal: literals.as_ptr(), distance: OPENING, borrowed: PhantomData })
    }

    #[inline(always)]
    pub fn position(&self) -> usize {
        self.at as usize - self.start as usize
    }

    #[inline(always)]
    pub fn room(&self) -> usize {
        self.end as usize - self.at as usize
    }

    #[inline(always)]
    pub fn distance(&self) -> usize {
        self.distance
    }

    /// How many of `literals`, the list that the cursor was made with, have been used.
    #[inline(always)]
    pub fn literals_used(&self, literals: &Bytes) -> usize {
        (self.literal as usize).wrapping_sub(literals.as_ptr() as usize)
    }

    /// Writes `count` literals. Delta literals add to the bytes one match distance back.
    #[inline(always)]
    pub fn literals<const DELTA: bool>(&mut self, count: usize) -> Checked<()> {
        if count > self.room() {
            return Err(OVERRUN);
        }
        // SAFETY: `count` was checked against the room, and rules 1 to 3 cover the overrun of a word.
        unsafe {
            let (mut from, mut to) = (self.literal, self.at);
            (self.literal, self.at) = (from.add(count), to.add(count));
            if DELTA && self.distance < 8 {
                close_delta_literals(from, to, count, self.distance);
                return Ok(());
            }
            loop {
                if DELTA {
                    const HIGH: u64 = 0x8080_8080_8080_8080;
                    let (a, b) = (from.cast::<u64>().read_unaligned(), to.sub(self.distance).cast::<u64>().read_unaligned());
                    to.cast::<u64>().write_unaligned(((a & !HIGH) + (b & !HIGH)) ^ ((a ^ b) & HIGH));
                } else {
                    word::<16>(from, to);
                }
                let step = if DELTA { 8 } else { 16 };
                (from, to) = (from.add(step), to.add(step));
                if to >= self.at {
                    return Ok(());
                }
            }
        }
    }

    /// Copies `length` bytes from `distance` back. With `SHORT`, that is quick up to 16 bytes and
    /// writes wrong ones beyond.
    #[inline(always)]
    pub fn repeat<const SHORT: bool>(&mut self, distance: usize, length: usize) -> Checked<()> {
        if length > self.room() {
            return Err(OVERRUN);
        }
        let mut to = self.at;
        // One test finds both a distance below 8, which real streams never have, and one that is too far.
        let is_usual = distance.wrapping_sub(8) <= self.position() - OPENING;
        if !is_usual && (distance == 0 || distance >= 8) {
            return Err(TOO_FAR);
        }
        self.distance = distance;
        // SAFETY: `length` and `distance` were checked just now, and rule 1 covers the overrun of a word.
        unsafe {
            self.at = to.add(length);
            if is_usual && (SHORT || (distance < 16 && length <= 128)) {
                loop {
                    word::<8>(to.sub(distance), to);
                    word::<8>(to.add(8).sub(distance), to.add(8));
                    to = to.add(16);
                    if SHORT || to >= self.at {
                        break;
                    }
                }
            } else if distance >= 16 && length <= 1024 {
                loop {
                    word::<16>(to.sub(distance), to);
                    word::<16>(to.add(16).sub(distance), to.add(16));
                    to = to.add(32);
                    if to >= self.at {
                        break;
                    }
                }
            } else {
                doubling_copy(to, distance, length);
            }
        }
        Ok(())
    }
}

/// # Safety
/// `count` bytes must be readable at `from`, and `to - distance..to + count` readable and writable.
#[cold]
unsafe fn close_delta_literals(from: *const u8, to: *mut u8, count: usize, distance: usize) {
    for index in 0..count {
        unsafe { *to.add(index) = (*from.add(index)).wrapping_add(*to.add(index).sub(distance)) }
    }
}

/// Any match, however long or close. What is copied can itself be copied, so the pieces double.
///
/// # Safety
/// `distance` must not be 0, and `to - distance..to + length` must be readable and writable.
#[cold]
unsafe fn doubling_copy(to: *mut u8, distance: usize, length: usize) {
    let mut done = 0;
    while done < length {
        let piece = (distance + done).min(length - done);
        unsafe { ptr::copy_nonoverlapping(to.sub(distance), to.add(done), piece) }
        done += piece;
    }
}
