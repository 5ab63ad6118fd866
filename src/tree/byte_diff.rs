//! A diff of two equally long runs of bytes, as the numbers that they are likely to hold.
//!
//! Nothing says where a number starts or how wide it is, so both are guesses. Whatever the guess,
//! the fields cover every byte that differs, and do not overlap.

use std::ops::Range;

use super::{
    Place,
    byte_field::{ByteField, Encoding},
    shapes::Scalar,
};

/// More bytes than this that all differ are no number.
const LONGEST_NUMBER: usize = 8;
/// The magnitudes of the floats that a game is likely to store.
const USUAL_FLOATS: Range<f32> = 1e-3..1e8;
/// The lengths of MD5, SHA-1 and SHA-256.
const HASH_LENGTHS: [usize; 3] = [16, 20, 32];
/// A sum ends its block, so no change follows it this closely.
const GAP_AFTER_SUM: usize = 16;
/// If more fields than this look like checksums, the test tells nothing in this file.
const MOST_CHECKSUMS: usize = 8;

pub struct ChangedField {
    pub field: ByteField,
    pub is_likely_checksum: bool,
}

/// The first `limit` fields that differ, or `None` unless both places are bytes of one length.
pub fn changed_fields(old: &Place, new: &Place, limit: usize) -> Option<Vec<ChangedField>> {
    if old.raw_length()? != new.raw_length()? {
        return None;
    }
    let (old, new) = (old.bytes().ok()?, new.bytes().ok()?);
    let (mut changes, mut covered) = (Vec::new(), 0);
    while changes.len() < limit
        && let Some(first) = (covered..old.len()).find(|&at| old[at] != new[at])
    {
        let field = guess_field([&old, &new], covered, first);
        covered = field.range().end;
        changes.push(ChangedField {
            field,
            is_likely_checksum: false,
        });
    }
    mark_checksums([&old, &new], &mut changes);
    Some(changes)
}

/// The field that holds the changed byte at `first`, and none before `covered`.
fn guess_field(sides: [&[u8]; 2], covered: usize, first: usize) -> ByteField {
    let [old, new] = sides;
    let changed = (first..old.len())
        .take_while(|&at| old[at] != new[at])
        .count();
    if changed > LONGEST_NUMBER {
        return ByteField {
            encoding: Encoding::Bytes,
            length: changed,
            ..ByteField::number(Scalar::U8, first)
        };
    }
    // Numbers are mostly aligned, and otherwise the lowest byte is the likeliest to change.
    for start in [first - first % 4, first] {
        if let Some(scalar) = usual_word(sides, start).filter(|_| start >= covered) {
            return ByteField::number(scalar, start);
        }
    }
    let has_small_high_byte =
        first.is_multiple_of(2) && old.get(first + 1).is_some_and(|it| *it < 16);
    let is_repeat = |half: usize| {
        sides
            .iter()
            .all(|it| it[first..][..half] == it[first + half..][..half])
    };
    let scalar = match changed {
        4.. if !is_repeat(2) => Scalar::U32,
        1 if !has_small_high_byte => Scalar::U8,
        _ => Scalar::U16,
    };
    ByteField::number(scalar, first)
}

/// The type as which the four bytes at `start` are an ordinary number on both sides, if any.
fn usual_word(sides: [&[u8]; 2], start: usize) -> Option<Scalar> {
    let [old, new] = sides.map(|side| side.get(start..)?.first_chunk::<4>().copied());
    let words = [old?, new?];
    let is_float =
        |word: &[u8; 4]| *word == [0; 4] || USUAL_FLOATS.contains(&f32::from_le_bytes(*word).abs());
    if words.iter().all(|word| word[3] == 0) {
        Some(Scalar::U32)
    } else {
        words.iter().all(is_float).then_some(Scalar::F32)
    }
}

/// Marks the fields that change as a checksum would: by the sum of the changes before them, or
/// wholly and at random.
fn mark_checksums(sides: [&[u8]; 2], changes: &mut [ChangedField]) {
    let [old, new] = sides;
    let differs = |at: usize| old.get(at) != new.get(at);
    let delta = |at: usize| new[at].wrapping_sub(old[at]);
    // The change in the low byte of a sum of bytes, and of 16-bit words, since the last checksum.
    let (mut byte_sum, mut word_sum) = (0u8, 0u8);
    let has_others = changes.len() > 1;
    let mut previous = 0..0;
    for change in changes.iter_mut() {
        let range = change.field.range();
        let first = range.clone().find(|&at| differs(at)).unwrap_or(range.start);
        let is_isolated = !(range.end..range.end + GAP_AFTER_SUM).any(differs);
        let is_copy = new[previous] == new[range.clone()];
        let is_short = !(first + 2..range.end).any(differs);
        let follows = |sum: u8| [sum, sum.wrapping_neg()].contains(&delta(first));
        let is_sum =
            is_isolated && is_short && !is_copy && (follows(byte_sum) || follows(word_sum));
        let is_random = match change.field.encoding {
            Encoding::Bytes => HASH_LENGTHS.contains(&range.len()),
            _ => {
                range.len() == 4 && range.clone().all(differs) && usual_word(sides, first).is_none()
            }
        };
        change.is_likely_checksum = is_sum || is_random && has_others;
        for at in range.clone() {
            byte_sum = byte_sum.wrapping_add(delta(at));
            word_sum = word_sum.wrapping_add(if at.is_multiple_of(2) { delta(at) } else { 0 });
        }
        if change.is_likely_checksum {
            (byte_sum, word_sum) = (0, 0);
        }
        previous = range;
    }
    if changes.iter().filter(|it| it.is_likely_checksum).count() > MOST_CHECKSUMS {
        changes
            .iter_mut()
            .for_each(|it| it.is_likely_checksum = false);
    }
}
