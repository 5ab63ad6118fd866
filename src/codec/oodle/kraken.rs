//! Kraken's LZ chunks: one-byte commands over lists of literals, distances and lengths.
//!
//! A body has four arrays: literals, commands, distance codes and length codes. The rest is side
//! bits, read in turn from its two ends, which complete each distance and each length whose code is
//! 255.
//!
//! A command's low two bits count literals, and the next four give a match's length less 2. Where
//! either is all ones, the list of lengths has it, less 3 or less 14. The top two bits pick one of
//! the three latest distances, or else the next in the list.

use super::{
    CHUNK, Checked,
    array::Array,
    bits::{Bits, Mirror},
    copy::{self, Cursor, LIST},
    ensure,
    scratch::Scratch,
    sequences::{Resolver, Sequence},
    take,
};

/// Commands are first resolved, with no branches, and then copied. Two small loops fit the
/// registers where one large one does not.
const BATCH: usize = 256;
const MAX_LONG_LENGTHS: usize = 512;
const LONG_LENGTH: u8 = 255;
const LEAST_LISTED_LENGTH: u32 = 3;

/// How a distance code becomes a distance: `base + (the next bits << shift)`.
#[derive(Clone, Copy)]
struct DistanceCode {
    bits: u8,
    shift: u8,
    base: u32,
}

const fn distance_codes(scaled: bool) -> [DistanceCode; 256] {
    let mut codes = [DistanceCode {
        bits: 0,
        shift: 0,
        base: 0,
    }; 256];
    let mut code = 0;
    while code < 256 {
        let (bits, shift, base) = match (scaled, code) {
            (false, 0..240) => (code / 16 + 4, 4, (16 << (code / 16 + 4)) + code % 16 - 248),
            (false, 240..255) => (code - 224, 0, 8_322_816 + (1 << (code - 224))),
            (true, 0..216) => (code / 8, 0, ((8 + code % 8) << (code / 8)) - 8),
            // Farther than any output reaches, so the match is refused.
            _ => (0, 0, u32::MAX),
        };
        codes[code as usize] = DistanceCode {
            bits: bits as u8,
            shift,
            base,
        };
        code += 1;
    }
    codes
}

static CLASSIC: [DistanceCode; 256] = distance_codes(false);
static SCALED: [DistanceCode; 256] = distance_codes(true);

/// How much of each list in the scratch space a chunk has filled.
pub struct Lists {
    literals: usize,
    commands: usize,
    distances: usize,
    lengths: usize,
}

impl Lists {
    pub fn read(mut body: &[u8], scratch: &mut Scratch) -> Checked<Self> {
        let body = &mut body;
        let Scratch {
            mirror,
            codes,
            more_codes,
            ..
        } = scratch;
        ensure(
            body.first().is_some_and(|&byte| byte < 0x80),
            "a chunk uses an unknown variant of Kraken",
        )?;
        let literals = Array::take(body)?.decode(&mut scratch.literals[..CHUNK], mirror)?;
        let commands = Array::take(body)?.decode(&mut scratch.commands[..CHUNK], mirror)?;
        let is_scaled = body.first().is_some_and(|&byte| byte >= 0x80);
        let scale = if is_scaled {
            u32::from(take(body, 1)?[0]) - 127
        } else {
            0
        };
        let distances = Array::take(body)?.decode(&mut codes[..commands], mirror)?;
        let (remainders, length_codes) = more_codes.split_at_mut(CHUNK);
        if scale > 1 {
            ensure(
                Array::take(body)?.decode(remainders, mirror)? == distances,
                "distance lists differ in size",
            )?;
        }
        let lengths = Array::take(body)?.decode(&mut length_codes[..CHUNK / 4], mirror)?;

        let mut backward = Bits::backward(body);
        let long_lengths = backward.exp_golomb(0, 9)?;
        ensure(
            long_lengths <= MAX_LONG_LENGTHS,
            "a chunk has too many long lengths",
        )?;

        let table = if is_scaled { &SCALED } else { &CLASSIC };
        let used = read_distances(
            &codes[..distances],
            table,
            body,
            backward.position(),
            mirror,
            &mut scratch.distances,
        );
        if scale > 1 {
            for (distance, &remainder) in
                scratch.distances[..distances].iter_mut().zip(&*remainders)
            {
                *distance = distance
                    .saturating_mul(scale)
                    .saturating_add(remainder.into());
            }
        }

        let length_codes = &length_codes[..lengths];
        for (length, &code) in scratch.lengths.iter_mut().zip(length_codes) {
            *length = u32::from(code) + LEAST_LISTED_LENGTH;
        }
        let mut sides = [Bits::forward(body).after(used[0]), backward.after(used[1])];
        let mut found = 0;
        for index in memchr::memchr_iter(LONG_LENGTH, length_codes) {
            scratch.lengths[index] += sides[found % 2].exp_golomb(6, 12)? as u32;
            found += 1;
        }
        ensure(
            found == long_lengths && sides[0].used() + sides[1].used() == body.len(),
            "side bits do not meet",
        )?;
        Ok(Self {
            literals,
            commands,
            distances,
            lengths,
        })
    }

    /// How many bytes the commands write.
    pub fn output_size(&self, scratch: &Scratch) -> u64 {
        let mut lengths = scratch.lengths[..self.lengths]
            .iter()
            .map(|&length| u64::from(length));
        let mut size = self.literals as u64;
        for &command in &scratch.commands[..self.commands] {
            if command & 3 == 3 {
                lengths.next();
            }
            size += match command >> 2 & 15 {
                15 => 14 + lengths.next().unwrap_or(0),
                short => 2 + u64::from(short),
            };
        }
        size
    }

    /// Appends `count` bytes to `out`, in which the stream starts at `base`.
    pub fn run<const DELTA: bool>(
        &self,
        scratch: &Scratch,
        out: &mut Vec<u8>,
        base: usize,
        count: usize,
    ) -> Checked<()> {
        let mut resolver = Resolver::new();
        let mut batch = [Sequence::default(); BATCH];
        let literals = copy::append::<DELTA>(out, base, count, &scratch.literals, |mut cursor| {
            for commands in scratch.commands[..self.commands].chunks(BATCH) {
                resolver.resolve(commands, scratch, &mut batch);
                cursor = copy_batch::<DELTA>(cursor, &batch[..commands.len()])?;
            }
            Ok(cursor)
        })?;
        let used = [literals, resolver.distances_used, resolver.lengths_used];
        ensure(
            used == [self.literals, self.distances, self.lengths],
            "a chunk does not add up",
        )
    }
}

/// Returns how many bits each side has used. The backward one starts after `skipped`.
#[inline(never)]
fn read_distances(
    codes: &[u8],
    table: &[DistanceCode; 256],
    side_bits: &[u8],
    skipped: usize,
    mirror: &mut Mirror,
    out: &mut [u32; LIST],
) -> [usize; 2] {
    let (start, middle) = mirror.load(side_bits);
    let ends = [(2 * middle - start) / 8, middle / 8];
    let mut used = [0, skipped];
    macro_rules! next {
        ($side:literal, $code:expr) => {{
            let DistanceCode { bits, shift, base } = table[usize::from($code)];
            let field = mirror.high_first(ends[$side], used[$side]) >> 1 >> (63 - bits);
            used[$side] += usize::from(bits);
            base.wrapping_add((field as u32) << shift)
        }};
    }
    let (pairs, odd) = codes.as_chunks::<2>();
    for (pair, out) in pairs.iter().zip(out.as_chunks_mut::<2>().0) {
        *out = [next!(0, pair[0]), next!(1, pair[1])];
    }
    if let [code] = *odd {
        out[codes.len() - 1] = next!(0, code);
    }
    used
}

#[inline(never)]
fn copy_batch<'a, const DELTA: bool>(
    cursor: Cursor<'a>,
    batch: &[Sequence],
) -> Checked<Cursor<'a>> {
    // A local of its own, which the compiler keeps in registers.
    let mut own = cursor;
    for sequence in batch {
        own.literals::<DELTA>(sequence.literals as usize)?;
        own.repeat(sequence.distance as usize, sequence.length as usize)?;
    }
    Ok(own)
}
