//! Writes a byte array: raw, or as one Huffman group if that is smaller. Both have the long header,
//! which every list of a chunk may have.

use super::{
    array::HUFFMAN,
    bit_writer::{BitField, BitWriter, truncated_binary},
    huffman::MAX_LENGTH,
};

/// A shorter array could hardly pay for its table.
const LEAST_CODED: usize = 32;
const CODED_HEADER: usize = 5;
const STREAMS: usize = 3;

/// By symbol. One that does not occur has 0.
type Lengths = [u8; 256];

pub fn put_array(out: &mut Vec<u8>, bytes: &[u8]) {
    match huffman_payload(bytes) {
        Some(payload) if payload.len() + CODED_HEADER < bytes.len() => {
            let sizes = (bytes.len() as u64 - 1) << 18 | payload.len() as u64;
            out.extend_from_slice(&(u64::from(HUFFMAN) << 36 | sizes).to_be_bytes()[3..]);
            out.extend_from_slice(&payload);
        }
        _ => {
            put_u24(out, bytes.len());
            out.extend_from_slice(bytes);
        }
    }
}

pub fn put_u24(out: &mut Vec<u8>, value: usize) {
    out.extend_from_slice(&(value as u32).to_be_bytes()[1..]);
}

fn huffman_payload(bytes: &[u8]) -> Option<Vec<u8>> {
    if bytes.len() < LEAST_CODED {
        return None;
    }
    let mut counts = [0; 256];
    for &byte in bytes {
        counts[usize::from(byte)] += 1;
    }
    let lengths = code_lengths(&counts);
    let codes = codes(&lengths);
    let [first, backward, third] = [0, 1, 2].map(|at| stream(&bytes[at..], &lengths, &codes));
    let mut payload = describe(&lengths);
    // A third of a chunk's symbols, at 11 bits each, is within 16 bits of bytes.
    payload.extend_from_slice(&(first.len() as u16).to_le_bytes());
    payload.extend_from_slice(&first);
    payload.extend_from_slice(&third);
    payload.extend(backward.iter().rev());
    Some(payload)
}

/// Huffman's lengths. While one is too long, the rarest symbols are counted as more common.
fn code_lengths(counts: &[u32; 256]) -> Lengths {
    let mut leaves: Vec<u32> = (0..256)
        .filter(|&symbol| counts[symbol] > 0)
        .map(|symbol| counts[symbol] << 8 | symbol as u32)
        .collect();
    // A code needs two symbols, so a lone one gets a partner that never occurs.
    if let [only] = leaves[..] {
        leaves.push(only & 0xFF ^ 1);
    }
    leaves.sort_unstable();
    let mut least_count = 1;
    loop {
        let weights = leaves.iter().map(|leaf| least_count.max(leaf >> 8));
        let depths = depths(weights.collect());
        if usize::from(depths[0]) <= MAX_LENGTH {
            let mut lengths = [0; 256];
            for (leaf, depth) in leaves.iter().zip(depths) {
                lengths[(leaf & 0xFF) as usize] = depth;
            }
            return lengths;
        }
        least_count *= 2;
    }
}

/// The depth of each node of the Huffman tree over ascending weights. The leaves come first.
fn depths(mut weights: Vec<u32>) -> Vec<u8> {
    let leaves = weights.len();
    let root = 2 * leaves - 2;
    let mut parents = vec![0; root];
    // Inner nodes are made in ascending order too, so the lightest node is at one of two places.
    let (mut leaf, mut inner) = (0, leaves);
    for parent in leaves..=root {
        let mut sum = 0;
        for _ in 0..2 {
            let takes_leaf = leaf < leaves && (inner == parent || weights[leaf] <= weights[inner]);
            let next = if takes_leaf { &mut leaf } else { &mut inner };
            sum += weights[*next];
            parents[*next] = parent;
            *next += 1;
        }
        weights.push(sum);
    }
    let mut depths = vec![0; root + 1];
    for node in (0..root).rev() {
        depths[node] = depths[parents[node]] + 1;
    }
    depths
}

/// The canonical codes, with the bit that is read first lowest.
fn codes(lengths: &Lengths) -> [u16; 256] {
    // As fractions of 2^16, where the codes of each length start.
    let mut starts = [0_u32; MAX_LENGTH + 2];
    for &length in lengths.iter().filter(|&&length| length > 0) {
        starts[usize::from(length) + 1] += 1 << (16 - length);
    }
    for length in 1..=MAX_LENGTH {
        starts[length + 1] += starts[length];
    }
    lengths.map(|length| {
        let code = starts[usize::from(length)];
        starts[usize::from(length)] += 1 << (16 - length);
        (code as u16).reverse_bits()
    })
}

/// The table of lengths, in the Rice form that games write today and `huffman::read_rice` reads.
fn describe(lengths: &Lengths) -> Vec<u8> {
    const RICE: usize = 2;
    let mut differences = Vec::new();
    let mut predictor = 30;
    for &length in lengths.iter().filter(|&&length| length > 0) {
        let difference = i32::from(length) - 1 - predictor / 4;
        differences.push((difference << 1 ^ difference >> 31) as u32);
        predictor += difference;
    }
    let (count, runs) = (differences.len(), alphabet_runs(lengths));
    let mut bits = BitWriter::default();
    bits.bits(RICE, 2);
    // No low bits are split off the differences, which are small.
    bits.bits(0, 2);
    bits.bits(count - 1, 8);
    if count < 256 {
        bits.put(truncated_binary(runs.len(), 2 * count.min(257 - count)));
    }
    for zigzag in differences {
        bits.unary(zigzag);
    }
    for run in &runs {
        bits.unary(run.quotient);
    }
    for run in runs {
        bits.put(run.extra);
    }
    bits.finish()
}

/// A run of symbols that all occur, or of which none does. Its length is written in two places.
struct Run {
    quotient: u32,
    extra: BitField,
}

/// The runs before the last one of symbols that occur, which the decoder works out.
fn alphabet_runs(lengths: &Lengths) -> Vec<Run> {
    let last = lengths.iter().rposition(|&length| length > 0).unwrap_or(0);
    let mut runs = Vec::new();
    for run in lengths[..=last].chunk_by(|a, b| (*a > 0) == (*b > 0)) {
        let is_gap = run[0] == 0;
        let biased = run.len() + usize::from(is_gap);
        let width = biased.ilog2();
        runs.push(Run {
            quotient: width - u32::from(is_gap),
            extra: BitField {
                value: biased - (1 << width),
                width,
            },
        });
    }
    runs.pop();
    runs
}

/// The codes of every third byte. Unlike a table's bits, these fill each byte from its lowest.
fn stream(bytes: &[u8], lengths: &Lengths, codes: &[u16; 256]) -> Vec<u8> {
    let mut out = Vec::with_capacity(bytes.len() / STREAMS);
    let (mut pending, mut count) = (0_u64, 0);
    for &byte in bytes.iter().step_by(STREAMS) {
        pending |= u64::from(codes[usize::from(byte)]) << count;
        count += usize::from(lengths[usize::from(byte)]);
        if count >= 32 {
            out.extend_from_slice(&(pending as u32).to_le_bytes());
            (pending, count) = (pending >> 32, count - 32);
        }
    }
    out.extend_from_slice(&pending.to_le_bytes()[..count.div_ceil(8)]);
    out
}
