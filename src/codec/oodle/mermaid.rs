//! The LZ chunks of Mermaid and Selkie, which are worked as two halves of 64 KiB.

use std::{hint::select_unpredictable, ops::Range};

use super::{
    CHUNK, Checked,
    array::Array,
    copy::{Cursor, LIST},
    decode::Scratch,
    ensure, little_endian, take,
};

pub const HALF: usize = CHUNK / 2;
/// From this output position on, a far offset may have a fourth byte.
const WIDE_OFFSETS: usize = 0xC0_0000;
const UNEVEN: &str = "a chunk does not add up";

/// Where a chunk's lists are in the scratch space.
pub struct Lists<'a> {
    literals: usize,
    near: usize,
    halves: [Half; 2],
    lengths: &'a [u8],
}

struct Half {
    commands: Range<usize>,
    far: Range<usize>,
}

impl<'a> Lists<'a> {
    /// `start` is the chunk's position in the output.
    pub fn read(mut body: &'a [u8], start: usize, two_halves: bool, scratch: &mut Scratch) -> Checked<Self> {
        let input = &mut body;
        let Scratch { mirror, codes, more_codes, .. } = scratch;
        let literals = Array::take(input)?.decode(&mut scratch.literals[..CHUNK], mirror)?;
        let commands = Array::take(input)?.decode(&mut scratch.commands[..CHUNK], mirror)?;
        let split = if two_halves { little_endian(input, 2)? } else { commands };
        ensure(split <= commands, UNEVEN)?;

        let mut near = little_endian(input, 2)?;
        if near == 0xFFFF {
            near = Array::take(input)?.decode(&mut codes[..CHUNK], mirror)?;
            ensure(Array::take(input)?.decode(&mut more_codes[..CHUNK], mirror)? == near, UNEVEN)?;
            for ((out, &high), &low) in
                scratch.distances[..near].iter_mut().zip(&codes[..]).zip(&more_codes[..])
            {
                *out = u32::from(high) << 8 | u32::from(low);
            }
        } else {
            for (out, pair) in scratch.distances.iter_mut().zip(take(input, 2 * near)?.as_chunks().0) {
                *out = u16::from_le_bytes(*pair).into();
            }
        }

        let packed = little_endian(input, 3)?;
        let mut far_count = |short: usize| if short == 4095 { little_endian(input, 2) } else { Ok(short) };
        let first = 0..far_count(packed >> 12)?;
        let second = first.end..first.end + far_count(packed & 4095)?;
        for (far, half_start) in [(first.clone(), start), (second.clone(), start + HALF)] {
            for out in &mut scratch.lengths[far] {
                let mut offset = little_endian(input, 3)?;
                if offset >= WIDE_OFFSETS && half_start >= WIDE_OFFSETS - 1 {
                    offset += little_endian(input, 1)? << 22;
                }
                *out = offset as u32;
            }
        }
        let halves =
            [Half { commands: 0..split, far: first }, Half { commands: split..commands, far: second }];
        Ok(Self { literals, near, halves, lengths: body })
    }

    /// How many bytes the commands write. Fails unless they use up every list.
    pub fn output_size(&self, scratch: &Scratch) -> Checked<u64> {
        let mut lengths = self.lengths;
        let (mut size, mut near, mut far) = (self.literals as u64, 0, 0);
        for &command in &scratch.commands[..self.halves[1].commands.end] {
            size += match command {
                0 => extra_length(&mut lengths).map(|_| 0)?,
                1 => extra_length(&mut lengths)? + 91,
                2 => extra_length(&mut lengths)? + 29,
                3..24 => usize::from(command) + 5,
                24.. => usize::from(command >> 3 & 15),
            } as u64;
            near += usize::from(matches!(command, 1 | 24..128));
            far += usize::from(matches!(command, 2..24));
        }
        ensure(lengths.is_empty() && near == self.near && far == self.halves[1].far.end, UNEVEN)
            .map(|()| size)
    }

    /// Fills `range` of `out`. The chunk starts at `start`, which is earlier if it has opening bytes.
    #[inline(never)]
    pub fn run<const DELTA: bool>(&self, scratch: &Scratch, out: &mut [u8], start: usize, range: Range<usize>) -> Checked<()> {
        let distances = &*scratch.distances;
        let mut cursor = Cursor::new(out, range.clone(), &scratch.literals)?;
        let (mut near, mut lengths) = (0, self.lengths);
        for (half, start) in self.halves.iter().zip([start, start + HALF]) {
            let mut far = scratch.lengths[half.far.clone()].iter();
            for &command in &scratch.commands[half.commands.clone()] {
                let command = usize::from(command);
                if command >= 24 {
                    cursor.literals::<DELTA>(command & 7)?;
                    let distance = select_unpredictable(command < 128, distances[near % LIST] as usize, cursor.distance());
                    near += usize::from(command < 128);
                    cursor.repeat::<true>(distance, command >> 3 & 15)?;
                } else if command == 0 {
                    cursor.literals::<DELTA>(extra_length(&mut lengths)? + 64)?;
                } else if command == 1 {
                    cursor.repeat::<false>(distances[near % LIST] as usize, extra_length(&mut lengths)? + 91)?;
                    near += 1;
                } else {
                    let length = if command == 2 { extra_length(&mut lengths)? + 29 } else { command + 5 };
                    let offset = *far.next().ok_or(UNEVEN)? as usize;
                    cursor.repeat::<false>((cursor.position() + offset).wrapping_sub(start), length)?;
                }
            }
            let left = range.end.min(start + HALF).checked_sub(cursor.position());
            cursor.literals::<DELTA>(left.filter(|_| far.next().is_none()).ok_or(UNEVEN)?)?;
        }
        ensure(cursor.literals_used(&scratch.literals) == self.literals && near == self.near && lengths.is_empty(), UNEVEN)
    }
}

#[inline(always)]
fn extra_length(lengths: &mut &[u8]) -> Checked<usize> {
    let (length, rest) = match **lengths {
        [first @ 0..=251, ref rest @ ..] => (usize::from(first), rest),
        [first, low, high, ref rest @ ..] => (usize::from(first) + 4 * usize::from(u16::from_le_bytes([low, high])), rest),
        _ => return Err(UNEVEN),
    };
    *lengths = rest;
    Ok(length)
}
