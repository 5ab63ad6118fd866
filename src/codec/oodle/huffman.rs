//! Huffman arrays: a table of code lengths, then one or two groups of three interleaved streams.

use super::{
    Checked,
    alphabet::Description,
    bits::{Bits, Mirror, signed},
    ensure, little_endian, take,
};

const MAX_LENGTH: usize = 11;
const SLOTS: usize = 1 << MAX_LENGTH;
const BAD_TABLE: &str = "a Huffman table is invalid";

/// By the next eleven bits: the symbol in the high byte, its code's length in the low one.
type Table = [u16; SLOTS];

pub fn decode(payload: &[u8], two_groups: bool, out: &mut [u8], mirror: &mut Mirror) -> Checked<()> {
    let mut bits = Bits::forward(payload);
    let lengths = match bits.bits(2) {
        0 => read_list(&mut bits),
        1 => read_runs(&mut bits)?,
        2 => read_rice(&mut bits)?,
        _ => return Err(BAD_TABLE),
    };
    let mut data = bits.rest()?;
    if let [(only, _)] = lengths[..] {
        out.fill(only);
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

fn read_list(bits: &mut Bits) -> Vec<(u8, i32)> {
    let count = bits.bits(8);
    if count == 1 {
        return vec![(bits.bits(8) as u8, 0)];
    }
    let width = bits.bits(3);
    (0..count).map(|_| (bits.bits(8) as u8, bits.bits(width) as i32 + 1)).collect()
}

fn read_runs(bits: &mut Bits) -> Checked<Vec<(u8, i32)>> {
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
            lengths.push((symbol as u8, length));
        }
        (next, present) = (end, !present);
    }
    Ok(lengths)
}

fn read_rice(bits: &mut Bits) -> Checked<Vec<(u8, i32)>> {
    let shift = bits.bits(2);
    let description = Description::read(bits)?;
    let mut predictor = 30;
    let length = |quotient: &usize| {
        let delta = signed(quotient << shift | bits.bits(shift));
        let length = delta + (predictor >> 2) + 1;
        predictor += delta;
        length
    };
    let lengths: Vec<i32> = description.quotients.iter().map(length).collect();
    Ok(description.symbols(bits)?.into_iter().zip(lengths).collect())
}

fn build_table(lengths: &[(u8, i32)]) -> Checked<Table> {
    let mut by_length = [[0; 256]; MAX_LENGTH + 1];
    let mut counts = [0; MAX_LENGTH + 1];
    let mut covered = 0;
    for &(symbol, length) in lengths {
        let length = length as usize;
        ensure((1..=MAX_LENGTH).contains(&length), BAD_TABLE)?;
        by_length[length][counts[length]] = symbol;
        counts[length] += 1;
        covered += SLOTS >> length;
    }
    ensure(covered == SLOTS, BAD_TABLE)?;
    // Codes are read lowest bit first, so doubling the table repeats the shorter codes where they belong.
    let mut table = [0; SLOTS];
    let mut code = 0u16;
    for length in 1..=MAX_LENGTH {
        let half = 1 << (length - 1);
        table.copy_within(..half, half);
        for &symbol in &by_length[length][..counts[length]] {
            table[usize::from(code.reverse_bits() >> (16 - length))] = u16::from(symbol) << 8 | length as u16;
            code += 1;
        }
        code <<= 1;
    }
    Ok(table)
}

fn decode_group(table: &Table, mut group: &[u8], out: &mut [u8], mirror: &mut Mirror) -> Checked<()> {
    let first_size = little_endian(&mut group, 2)?;
    let (forward, backward) = mirror.load(group);
    let starts = [forward, backward, forward + 8 * first_size];
    let mut positions = starts;
    // One load feeds five codes of each stream.
    let (rounds, tail) = out.as_chunks_mut::<15>();
    for round in rounds {
        let mut words = positions.map(|position| mirror.low_first(position));
        let mut sums = [0u32; 3];
        for triple in round.as_chunks_mut::<3>().0 {
            for stream in 0..3 {
                let entry = u32::from(table[words[stream] as usize % SLOTS]);
                triple[stream] = (entry >> 8) as u8;
                words[stream] = words[stream].wrapping_shr(entry);
                sums[stream] += entry;
            }
        }
        for stream in 0..3 {
            positions[stream] += (sums[stream] & 0xFF) as usize;
        }
    }
    let mut positions = positions.to_vec();
    for (index, byte) in tail.iter_mut().enumerate() {
        let [length, symbol] = table[mirror.low_first(positions[index % 3]) as usize % SLOTS].to_le_bytes();
        *byte = symbol;
        positions[index % 3] += usize::from(length);
    }
    let used = [0, 1, 2].map(|stream| (positions[stream] - starts[stream]).div_ceil(8));
    ensure(used[0] == first_size && used.iter().sum::<usize>() == group.len(), "Huffman streams do not meet")
}
