//! The write position of both LZ decoders, and the only `unsafe` code in the crate.
//!
//! With slices, each command costs eight bounds checks and the output must be zeroed first:
//! `docs/performance.md` has what this module gains. It moves whole words that may run past the
//! wanted length. Every method is safe to call with any arguments, and the `oodle` fuzz target runs
//! it under AddressSanitizer.
#![allow(unsafe_code)]

use std::{marker::PhantomData, ptr};

use super::{CHUNK, Checked, OPENING, SLACK, ensure, simd};

/// Twice a chunk, so that an index masked to that size needs no bounds check.
pub const LIST: usize = 2 * CHUNK;
pub type Bytes = [u8; LIST + SLACK];

const OVERRUN: &str = "a copy runs past the end of its chunk";
const TOO_FAR: &str = "a match reaches before the start of the data";

/// These hold between calls, and every `unsafe` block relies on them:
///
/// 1. `start + OPENING <= at <= end`, and `start..end + SLACK` lies in one vector's capacity.
/// 2. All of `start..at` has been written.
/// 3. `literal` has moved no further than `at` has, so it has `end - at + SLACK` bytes to read.
/// 4. `1 <= distance <= at - start`.
///
/// No copy writes more than 32 bytes beyond its length, which is within `SLACK`, and a word is only
/// ever read from at least its own size back, which is written.
pub struct Cursor<'a> {
    start: *mut u8,
    at: *mut u8,
    end: *mut u8,
    literal: *const u8,
    /// That of the latest match.
    distance: usize,
    /// Ties a cursor to the one call of `append` that made it.
    call: PhantomData<fn(&'a ()) -> &'a ()>,
}

/// Appends `count` bytes to `out`, in which the stream starts at `base`. `fill` writes them through
/// the cursor, and any literals that it leaves room for follow. Returns how many literals were
/// used.
#[inline(always)]
pub fn append<const DELTA: bool>(
    out: &mut Vec<u8>,
    base: usize,
    count: usize,
    literals: &Bytes,
    fill: impl for<'a> FnOnce(Cursor<'a>) -> Checked<Cursor<'a>>,
) -> Checked<usize> {
    let length = out.len();
    ensure(
        count <= CHUNK
            && length
                .checked_sub(base)
                .is_some_and(|written| written >= OPENING),
        OVERRUN,
    )?;
    out.reserve(count + SLACK);
    let first = out.as_mut_ptr();
    let (start, at, end) = (
        first.wrapping_add(base),
        first.wrapping_add(length),
        first.wrapping_add(length + count),
    );
    let mut cursor = fill(Cursor {
        start,
        at,
        end,
        literal: literals.as_ptr(),
        distance: OPENING,
        call: PhantomData,
    })?;
    cursor.literals::<DELTA>(cursor.room())?;
    // SAFETY: the cursor has reached its end, so by rule 2 all of it is written.
    unsafe { out.set_len(length + count) };
    Ok(cursor.literal as usize - literals.as_ptr() as usize)
}

impl Cursor<'_> {
    /// How far into the stream's output the cursor is.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.at as usize - self.start as usize
    }

    #[inline(always)]
    fn room(&self) -> usize {
        self.end as usize - self.at as usize
    }

    #[inline(always)]
    pub fn distance(&self) -> usize {
        self.distance
    }

    /// Writes `count` literals. Delta literals add to the bytes one match distance back.
    #[inline(always)]
    pub fn literals<const DELTA: bool>(&mut self, count: usize) -> Checked<()> {
        if count > self.room() {
            return Err(OVERRUN);
        }
        // SAFETY: `count` was checked against the room, and the rules cover the overrun of a word.
        unsafe {
            let (mut from, mut to) = (self.literal, self.at);
            (self.literal, self.at) = (from.add(count), to.add(count));
            if DELTA && self.distance < 8 {
                close_delta_literals(from, to, count, self.distance);
                return Ok(());
            }
            loop {
                if DELTA {
                    literal_word::<true>(from, to, self.distance);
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

    /// `count % 8` literals and then a match of `length % 16`, with no loop. Anything unusual is
    /// left undone, and gives false.
    #[inline(always)]
    pub fn try_short_step<const DELTA: bool>(
        &mut self,
        count: usize,
        distance: usize,
        length: usize,
    ) -> bool {
        let (count, length) = (count % 8, length % 16);
        let is_usual = distance.wrapping_sub(8) <= self.position() - OPENING;
        if !is_usual || self.room() < 8 + 16 || (DELTA && self.distance < 8) {
            return false;
        }
        // SAFETY: the room and both distances were checked just now, and the rules cover the
        // overrun of a word.
        unsafe {
            literal_word::<DELTA>(self.literal, self.at, self.distance);
            let to = self.at.add(count);
            two_words::<8>(to, distance);
            (self.literal, self.at, self.distance) =
                (self.literal.add(count), to.add(length), distance);
        }
        true
    }

    /// Copies `length` bytes from `distance` back.
    #[inline(always)]
    pub fn repeat(&mut self, distance: usize, length: usize) -> Checked<()> {
        if length > self.room() {
            return Err(OVERRUN);
        }
        // One test finds both a distance below 8, which real streams never have, and one that is
        // too far.
        let is_usual = distance.wrapping_sub(8) <= self.position() - OPENING;
        if !is_usual && (distance == 0 || distance >= 8) {
            return Err(TOO_FAR);
        }
        self.distance = distance;
        // SAFETY: `length` and `distance` were checked just now, and the rules cover the overrun of
        // a word.
        unsafe {
            let to = self.at;
            self.at = to.add(length);
            if is_usual && distance >= 16 && length <= 1024 {
                two_words::<16>(to, distance);
                if length > 32 {
                    words::<16>(to.add(32), self.at, distance);
                }
            } else if is_usual && length <= 128 {
                words::<8>(to, self.at, distance);
            } else {
                doubling_copy(to, distance, length);
            }
        }
        Ok(())
    }
}

/// # Safety
/// `N` bytes must be readable at `from` and writable at `to`, and the two must not overlap.
#[inline(always)]
unsafe fn word<const N: usize>(from: *const u8, to: *mut u8) {
    // Left to itself, the wasm compiler moves sixteen bytes as two halves.
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    if N == 16 {
        use std::arch::wasm32::{v128_load, v128_store};
        return unsafe { v128_store(to.cast(), v128_load(from.cast())) };
    }
    unsafe { ptr::copy_nonoverlapping(from, to, N) }
}

/// Writes eight literals.
///
/// # Safety
/// Eight bytes must be readable at `from` and writable at `to`. With `DELTA`, `distance` must be at
/// least 8 and `to - distance..to` written.
#[inline(always)]
unsafe fn literal_word<const DELTA: bool>(from: *const u8, to: *mut u8, distance: usize) {
    unsafe {
        let mut word = from.cast::<u64>().read_unaligned();
        if DELTA {
            word = simd::add_bytes(word, to.sub(distance).cast::<u64>().read_unaligned());
        }
        to.cast::<u64>().write_unaligned(word);
    }
}

/// # Safety
/// `distance` must be at least `N`, `to - distance..to` written, and `to..to + 2 * N` writable.
#[inline(always)]
unsafe fn two_words<const N: usize>(to: *mut u8, distance: usize) {
    unsafe {
        let from = to.sub(distance);
        word::<N>(from, to);
        word::<N>(from.add(N), to.add(N));
    }
}

/// # Safety
/// As for `two_words`, with `to..end + 2 * N` writable.
#[inline(always)]
unsafe fn words<const N: usize>(mut to: *mut u8, end: *mut u8, distance: usize) {
    loop {
        unsafe {
            two_words::<N>(to, distance);
            to = to.add(2 * N);
        }
        if to >= end {
            return;
        }
    }
}

/// # Safety
/// `count` bytes must be readable at `from` and writable at `to`, and `to - distance..to` written.
#[cold]
unsafe fn close_delta_literals(from: *const u8, to: *mut u8, count: usize, distance: usize) {
    for index in 0..count {
        unsafe {
            to.add(index).write(
                from.add(index)
                    .read()
                    .wrapping_add(to.add(index).sub(distance).read()),
            )
        }
    }
}

/// Any match, however long or close. What is copied can itself be copied, so the pieces double.
///
/// # Safety
/// `distance` must not be 0, `to - distance..to` must be written, and `to..to + length` writable.
#[cold]
unsafe fn doubling_copy(to: *mut u8, distance: usize, length: usize) {
    let mut done = 0;
    while done < length {
        let piece = (distance + done).min(length - done);
        unsafe { ptr::copy_nonoverlapping(to.sub(distance), to.add(done), piece) }
        done += piece;
    }
}
