//! The copies that both LZ decoders are made of.
//!
//! They move whole words and may write past the wanted length. Every output slice ends in `SLACK`
//! spare bytes for that, and later copies overwrite the excess.

use super::{CHUNK, Checked, SLACK, ensure};

/// Twice a chunk, so that an index masked to that size needs no bounds check.
pub const LIST: usize = 2 * CHUNK;
pub type Bytes = [u8; LIST + SLACK];

pub const OVERRUN: &str = "a copy runs past the end of its chunk";
const TOO_FAR: &str = "a match reaches before the start of the data";

#[inline(always)]
fn load<const N: usize>(bytes: &[u8], at: usize) -> Checked<[u8; N]> {
    bytes.get(at..at + N).and_then(|bytes| bytes.try_into().ok()).ok_or(OVERRUN)
}

#[inline(always)]
fn store<const N: usize>(out: &mut [u8], at: usize, bytes: [u8; N]) -> Checked<()> {
    out.get_mut(at..at + N).ok_or(OVERRUN)?.copy_from_slice(&bytes);
    Ok(())
}

#[inline(always)]
fn repeat_word<const N: usize>(out: &mut [u8], at: usize, distance: usize) -> Checked<()> {
    let word = load::<N>(out, at - distance)?;
    store(out, at, word)
}

/// Adds eight pairs of bytes, with no carry between them.
#[inline(always)]
fn add_bytes(a: [u8; 8], b: [u8; 8]) -> [u8; 8] {
    const HIGH: u64 = 0x8080_8080_8080_8080;
    let (a, b) = (u64::from_le_bytes(a), u64::from_le_bytes(b));
    (((a & !HIGH) + (b & !HIGH)) ^ ((a ^ b) & HIGH)).to_le_bytes()
}

/// Writes `count` literals, from `from` in their list to `at`. Delta literals add to the bytes `distance` back.
#[inline(always)]
pub fn literals<const DELTA: bool>(
    out: &mut [u8],
    at: usize,
    list: &Bytes,
    from: usize,
    count: usize,
    distance: usize,
) -> Checked<()> {
    if DELTA && (distance < 8 || distance > at) {
        return near_delta_literals(out, at, &list[from % LIST..], count, distance);
    }
    let mut done = 0;
    loop {
        if DELTA {
            let sum = add_bytes(load(list, (from + done) % LIST)?, load(out, at + done - distance)?);
            store(out, at + done, sum)?;
            done += 8;
        } else {
            store(out, at + done, load::<16>(list, (from + done) % LIST)?)?;
            done += 16;
        }
        if done >= count {
            return Ok(());
        }
    }
}

#[cold]
fn near_delta_literals(out: &mut [u8], at: usize, list: &[u8], count: usize, distance: usize) -> Checked<()> {
    ensure(count == 0 || (1..=at).contains(&distance), TOO_FAR)?;
    ensure(at + count <= out.len(), OVERRUN)?;
    for (to, literal) in (at..at + count).zip(list) {
        out[to] = literal.wrapping_add(out[to - distance]);
    }
    Ok(())
}

/// A match of at most 16 bytes.
#[inline(always)]
pub fn short_match(out: &mut [u8], at: usize, distance: usize, length: usize) -> Checked<()> {
    if distance < 16 || distance > at {
        return near_match(out, at, distance, length);
    }
    repeat_word::<16>(out, at, distance)
}

#[inline(always)]
pub fn long_match(out: &mut [u8], at: usize, distance: usize, length: usize) -> Checked<()> {
    if distance < 16 || distance > at || length > 512 {
        return near_match(out, at, distance, length);
    }
    let mut to = at;
    loop {
        repeat_word::<16>(out, to, distance)?;
        repeat_word::<16>(out, to + 16, distance)?;
        to += 32;
        if to >= at + length {
            return Ok(());
        }
    }
}

/// Any match, however long or close.
#[inline(never)]
fn near_match(out: &mut [u8], at: usize, distance: usize, length: usize) -> Checked<()> {
    ensure(length == 0 || (1..=at).contains(&distance), TOO_FAR)?;
    ensure(at + length <= out.len(), OVERRUN)?;
    if distance >= 8 && length <= 128 {
        return (at..at + length).step_by(8).try_for_each(|to| repeat_word::<8>(out, to, distance));
    }
    // What is copied can itself be copied, so the pieces double.
    let mut done = 0;
    while done < length {
        let piece = (distance + done).min(length - done);
        out.copy_within(at - distance..at - distance + piece, at + done);
        done += piece;
    }
    Ok(())
}
