//! The LZ chunks of Mermaid and Selkie, which are worked as two halves of 64 KiB.
//!
//! A body has the arrays of literals and of commands, the first half's count of commands, the near
//! distances of two bytes each, each half's far offsets of three, and last the extra lengths.
//!
//! | Command | Gives |
//! |---|---|
//! | 0 | 64 literals, and an extra length of them |
//! | 1 | A match of 91 and an extra length, at the next near distance |
//! | 2 | A match of 29 and an extra length, at the next far offset |
//! | 3 to 23 | A match of 5 more than that, at the next far offset |
//! | 24 and up | 3 bits of literals, then 4 bits of match. The top bit repeats the last distance |

use std::{hint::select_unpredictable, ops::Range, slice};

use super::{
    CHUNK, Checked,
    array::Array,
    copy::{self, Bytes, Cursor, LIST},
    ensure, little_endian,
    scratch::Scratch,
    take,
};

pub const HALF: usize = CHUNK / 2;
/// From this output position on, a far offset may have a fourth byte.
const WIDE_OFFSETS: usize = 0xC0_0000;
/// In place of the count of near distances, it says that they are split over two arrays.
const SPLIT_DISTANCES: usize = 0xFFFF;
/// In place of a count of far offsets, it says that the count follows.
const MANY_OFFSETS: usize = 4095;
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
    pub fn read(
        mut body: &'a [u8],
        start: usize,
        two_halves: bool,
        scratch: &mut Scratch,
    ) -> Checked<Self> {
        let input = &mut body;
        let Scratch {
            mirror,
            codes,
            more_codes,
            ..
        } = scratch;
        let literals = Array::take(input)?.decode(&mut scratch.literals[..CHUNK], mirror)?;
        let commands = Array::take(input)?.decode(&mut scratch.commands[..CHUNK], mirror)?;
        let split = if two_halves {
            little_endian(input, 2)?
        } else {
            commands
        };
        ensure(split <= commands, UNEVEN)?;

        let mut near = little_endian(input, 2)?;
        if near == SPLIT_DISTANCES {
            let (high, low) = more_codes[..LIST].split_at_mut(CHUNK);
            near = Array::take(input)?.decode(high, mirror)?;
            ensure(Array::take(input)?.decode(low, mirror)? == near, UNEVEN)?;
            for ((out, &high), &low) in codes.as_chunks_mut().0[..near]
                .iter_mut()
                .zip(&*high)
                .zip(&*low)
            {
                *out = [low, high];
            }
        } else {
            codes[..2 * near].copy_from_slice(take(input, 2 * near)?);
        }

        let packed = little_endian(input, 3)?;
        let first = 0..far_count(packed >> 12, input)?;
        let second = first.end..first.end + far_count(packed & MANY_OFFSETS, input)?;
        for (far, half_start) in [(first.clone(), start), (second.clone(), start + HALF)] {
            for out in &mut scratch.lengths[far] {
                let (&[low, middle, high], rest) = input.split_first_chunk().ok_or(UNEVEN)?;
                *input = rest;
                let mut offset = u32::from_le_bytes([low, middle, high, 0]) as usize;
                if offset >= WIDE_OFFSETS && half_start >= WIDE_OFFSETS - 1 {
                    offset += little_endian(input, 1)? << 22;
                }
                *out = offset as u32;
            }
        }
        let halves = [
            Half {
                commands: 0..split,
                far: first,
            },
            Half {
                commands: split..commands,
                far: second,
            },
        ];
        Ok(Self {
            literals,
            near,
            halves,
            lengths: body,
        })
    }

    /// How many bytes the commands write. Fails unless they use up every list.
    pub fn output_size(&self, scratch: &Scratch) -> Checked<u64> {
        let mut lengths = self.lengths;
        let (mut size, mut near, mut far) = (self.literals as u64, 0, 0);
        for &command in &scratch.commands[..self.halves[1].commands.end] {
            size += match command {
                // Literals are counted already.
                0 => {
                    extra_length(&mut lengths)?;
                    0
                }
                1 => extra_length(&mut lengths)? + 91,
                2 => extra_length(&mut lengths)? + 29,
                3..24 => usize::from(command) + 5,
                24.. => usize::from(command >> 3 & 15),
            } as u64;
            near += usize::from(matches!(command, 1 | 24..128));
            far += usize::from(matches!(command, 2..24));
        }
        ensure(
            lengths.is_empty() && near == self.near && far == self.halves[1].far.end,
            UNEVEN,
        )?;
        Ok(size)
    }

    /// Appends what is left of `chunk` to `out`, in which the stream starts at `base`.
    pub fn run<const DELTA: bool>(
        &self,
        scratch: &Scratch,
        out: &mut Vec<u8>,
        base: usize,
        chunk: Range<usize>,
    ) -> Checked<()> {
        let mut lists = Progress {
            near: 0,
            lengths: self.lengths,
            far: [].iter(),
            half_start: 0,
        };
        let literals = copy::append::<DELTA>(
            out,
            base,
            base + chunk.end - out.len(),
            &scratch.literals,
            |mut cursor| {
                for (half, start) in self.halves.iter().zip([chunk.start, chunk.start + HALF]) {
                    (lists.far, lists.half_start) =
                        (scratch.lengths[half.far.clone()].iter(), start);
                    cursor = run_half::<DELTA>(
                        cursor,
                        &scratch.commands[half.commands.clone()],
                        &scratch.codes,
                        &mut lists,
                    )?;
                    ensure(lists.far.len() == 0, UNEVEN)?;
                    let left = chunk.end.min(start + HALF).checked_sub(cursor.position());
                    cursor.literals::<DELTA>(left.ok_or(UNEVEN)?)?;
                }
                Ok(cursor)
            },
        )?;
        ensure(
            literals == self.literals && lists.near == self.near && lists.lengths.is_empty(),
            UNEVEN,
        )
    }
}

fn far_count(short: usize, input: &mut &[u8]) -> Checked<usize> {
    if short == MANY_OFFSETS {
        return little_endian(input, 2);
    }
    Ok(short)
}

/// How far the commands are through their lists.
struct Progress<'a> {
    near: usize,
    lengths: &'a [u8],
    far: slice::Iter<'a, u32>,
    half_start: usize,
}

#[inline(never)]
fn run_half<'a, const DELTA: bool>(
    cursor: Cursor<'a>,
    commands: &[u8],
    pairs: &Bytes,
    lists: &mut Progress,
) -> Checked<Cursor<'a>> {
    let near_at =
        |index: usize| usize::from(u16::from_le_bytes(pairs.as_chunks().0[index % CHUNK]));
    // Locals of their own, which the compiler keeps in registers.
    let (mut own, mut near, mut commands) = (cursor, lists.near, commands);
    loop {
        // Most commands are short. In a loop of their own, with no call in it, nothing is spilt to
        // the stack.
        while let [command @ 24..=255, ref rest @ ..] = *commands {
            let command = usize::from(command);
            let distance = select_unpredictable(command < 128, near_at(near), own.distance());
            if !own.try_short_step::<DELTA>(command, distance, command / 8) {
                break;
            }
            (near, commands) = (near + 1 - command / 128, rest);
        }
        let [command, ref rest @ ..] = *commands else {
            break;
        };
        commands = rest;
        let length = match usize::from(command) {
            0 => {
                own.literals::<DELTA>(extra_length(&mut lists.lengths)? + 64)?;
                continue;
            }
            1 => extra_length(&mut lists.lengths)? + 91,
            2 => extra_length(&mut lists.lengths)? + 29,
            command @ 3..24 => command + 5,
            command => {
                own.literals::<DELTA>(command % 8)?;
                command / 8 % 16
            }
        };
        let distance = match command {
            1 | 24..128 => {
                near += 1;
                near_at(near - 1)
            }
            128.. => own.distance(),
            _ => (own.position() + *lists.far.next().ok_or(UNEVEN)? as usize)
                .wrapping_sub(lists.half_start),
        };
        own.repeat(distance, length)?;
    }
    lists.near = near;
    Ok(own)
}

#[inline(always)]
fn extra_length(lengths: &mut &[u8]) -> Checked<usize> {
    let (length, rest) = match **lengths {
        [first @ 0..=251, ref rest @ ..] => (usize::from(first), rest),
        [first, low, high, ref rest @ ..] => (
            usize::from(first) + 4 * usize::from(u16::from_le_bytes([low, high])),
            rest,
        ),
        _ => return Err(UNEVEN),
    };
    *lengths = rest;
    Ok(length)
}
