//! Huffman arrays: a table of code lengths, then one or two groups of three interleaved streams.

use super::{
    Checked,
    alphabet::Description,
    bits::{Bits, Mirror, signed},
    ensure, little_endian, take,
};

pub const MAX_LENGTH: usize = 11;
const SLOTS: usize = 1 << MAX_LENGTH;
const BAD_TABLE: &str = "a Huffman table is invalid";

/// By the next eleven bits: the length of the code that starts them, and its symbol.
type Table = [[u8; 2]; SLOTS];

/// Each byte with its bits in reverse order, for which wasm has no instruction.
static REVERSED: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = (byte as u8).reverse_bits();
        byte += 1;
    }
    table
};

struct CodeLength {
    symbol: u8,
    length: i32,
}

pub fn decode(
    payload: &[u8],
    two_groups: bool,
    out: &mut [u8],
    mirror: &mut Mirror,
) -> Checked<()> {
    let mut bits = Bits::forward(payload);
    let lengths = match bits.bits(2) {
        0 => read_list(&mut bits),
        1 => read_runs(&mut bits)?,
        2 => read_rice(&mut bits)?,
        _ => return Err(BAD_TABLE),
    };
    let mut data = bits.rest()?;
    if let [only] = &lengths[..] {
        out.fill(only.symbol);
        return ensure(data.is_empty(), BAD_TABLE);
    }
    let table = build_table(&lengths)?;
    if !two_groups {
        return decode_group(&table, data, out, mirror);
    }
    let size = little_endian(&mut data, 3)?;
    let (first, second) = out.split_at_mut(out.len().div_ceil(2));
    decode_group(&table, take(&mut data, size)?, first, mirror)?;
    decode_group(&table, data, second, mirror)
}

fn read_list(bits: &mut Bits) -> Vec<CodeLength> {
    let count = bits.bits(8);
    if count == 1 {
        let symbol = bits.bits(8) as u8;
        return vec![CodeLength { symbol, length: 0 }];
    }
    let width = bits.bits(3);
    let mut lengths = Vec::with_capacity(count);
    for _ in 0..count {
        let symbol = bits.bits(8) as u8;
        let length = bits.bits(width) as i32 + 1;
        lengths.push(CodeLength { symbol, length });
    }
    lengths
}

fn read_runs(bits: &mut Bits) -> Checked<Vec<CodeLength>> {
    let shift = bits.bits(2);
    let mut present = bits.bits(1) == 1;
    let (mut next, mut predictor) = (0, 32);
    let mut lengths = Vec::with_capacity(256);
    while next < 256 {
        let end = next + bits.exp_golomb(1, 8)? + 1;
        ensure(end <= 256, BAD_TABLE)?;
        for symbol in next..if present { end } else { next } {
            let length = signed(bits.unary(56)? << shift | bits.bits(shift)) + (predictor + 2) / 4;
            predictor = length + (3 * predictor + 2) / 4;
            lengths.push(CodeLength {
                symbol: symbol as u8,
                length,
            });
        }
        (next, present) = (end, !present);
    }
    Ok(lengths)
}

fn read_rice(bits: &mut Bits) -> Checked<Vec<CodeLength>> {
    let shift = bits.bits(2);
    let description = Description::read(bits)?;
    let mut predictor = 30;
    let mut lengths = Vec::with_capacity(description.quotients.len());
    for quotient in &description.quotients {
        let delta = signed(quotient << shift | bits.bits(shift));
        let length = delta + (predictor >> 2) + 1;
        lengths.push(CodeLength { symbol: 0, length });
        predictor += delta;
    }
    for (code, symbol) in lengths.iter_mut().zip(description.symbols(bits)?) {
        code.symbol = symbol;
    }
    Ok(lengths)
}

fn build_table(lengths: &[CodeLength]) -> Checked<Table> {
    let mut by_length = [[0; 256]; MAX_LENGTH + 1];
    let mut counts = [0; MAX_LENGTH + 1];
    let mut covered = 0;
    for &CodeLength { symbol, length } in lengths {
        let length = length as usize;
        ensure((1..=MAX_LENGTH).contains(&length), BAD_TABLE)?;
        by_length[length][counts[length]] = symbol;
        counts[length] += 1;
        covered += SLOTS >> length;
    }
    ensure(covered == SLOTS, BAD_TABLE)?;
    // Codes are read lowest bit first, so doubling the table repeats the shorter codes where they
    // belong.
    let mut table = [[0; 2]; SLOTS];
    let mut code = 0;
    for length in 1..=MAX_LENGTH {
        let half = 1 << (length - 1);
        table.copy_within(..half, half);
        for &symbol in &by_length[length][..counts[length]] {
            let backwards =
                usize::from(REVERSED[code % 8]) << 3 | usize::from(REVERSED[code / 8 % 256]);
            table[backwards] = [length as u8, symbol];
            code += SLOTS >> length;
        }
    }
    Ok(table)
}

fn decode_group(
    table: &Table,
    mut group: &[u8],
    out: &mut [u8],
    mirror: &mut Mirror,
) -> Checked<()> {
    let first_size = little_endian(&mut group, 2)?;
    let (forward, backward) = mirror.load(group);
    let starts = [forward, backward, forward + 8 * first_size];
    let (rounds, tail) = out.as_chunks_mut::<15>();
    let mut positions = decode_rounds(table, mirror, starts, rounds);
    for (index, byte) in tail.iter_mut().enumerate() {
        let [length, symbol] = table[mirror.low_first(positions[index % 3]) as usize % SLOTS];
        *byte = symbol;
        positions[index % 3] += usize::from(length);
    }
    let used = [0, 1, 2].map(|stream| (positions[stream] - starts[stream]).div_ceil(8));
    ensure(
        used[0] == first_size && used.iter().sum::<usize>() == group.len(),
        "Huffman streams do not meet",
    )
}

/// One load feeds five codes of each stream. Written out, because the wasm build does not unroll
/// loops.
#[inline(never)]
fn decode_rounds(
    table: &Table,
    mirror: &Mirror,
    positions: [usize; 3],
    rounds: &mut [[u8; 15]],
) -> [usize; 3] {
    let [mut first, mut second, mut third] = positions;
    for round in rounds {
        // A marker above the 55 bits that five codes can take shows afterwards how far each word
        // moved.
        const MARKER: u64 = 1 << 63;
        let (mut a, mut b, mut c) = (
            mirror.low_first(first) | MARKER,
            mirror.low_first(second) | MARKER,
            mirror.low_first(third) | MARKER,
        );
        macro_rules! symbols {
            ($($word:ident $index:literal)+) => {$(
                let [length, symbol] = table[$word as usize % SLOTS];
                round[$index] = symbol;
                $word = $word.wrapping_shr(length.into());
            )+};
        }
        symbols!(a 0 b 1 c 2 a 3 b 4 c 5 a 6 b 7 c 8 a 9 b 10 c 11 a 12 b 13 c 14);
        first += a.leading_zeros() as usize;
        second += b.leading_zeros() as usize;
        third += c.leading_zeros() as usize;
    }
    [first, second, third]
}
