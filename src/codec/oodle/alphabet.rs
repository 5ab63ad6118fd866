//! Which byte values an entropy table covers, as runs of present and absent values.

use super::{Checked, bits::Bits, ensure};

const PROBLEM: &str = "an alphabet does not fit 256 values";

/// The part that the Rice forms of Huffman and tANS tables share.
pub struct Description {
    /// A unary number for each present symbol.
    pub quotients: Vec<usize>,
    widths: Vec<usize>,
}

impl Description {
    pub fn read(bits: &mut Bits) -> Checked<Self> {
        let count = bits.bits(8) + 1;
        let shapes = if count == 256 {
            0
        } else {
            truncated_binary(bits, 2 * count.min(257 - count))
        };
        let mut quotients = Vec::with_capacity(count + shapes);
        for _ in 0..count + shapes {
            quotients.push(bits.unary(56)?);
        }
        Ok(Self {
            widths: quotients.split_off(count),
            quotients,
        })
    }

    /// Reads the run lengths, and returns the present symbols in ascending order.
    pub fn symbols(&self, bits: &mut Bits) -> Checked<Vec<u8>> {
        let count = self.quotients.len();
        let mut symbols = Vec::with_capacity(count);
        let (opening, pairs) = self.widths.split_at(self.widths.len() % 2);
        let mut next = 0;
        if let [width] = opening {
            next = run_length(bits, width + 1)? - 1;
        }
        for [run, gap] in pairs.as_chunks().0 {
            let run = run_length(bits, *run)?;
            symbols.extend((next..next + run).map(|symbol| symbol as u8));
            next += run + run_length(bits, gap + 1)? - 1;
        }
        let end = next + count.saturating_sub(symbols.len());
        ensure(end > next && end <= 256, PROBLEM)?;
        symbols.extend((next..end).map(|symbol| symbol as u8));
        Ok(symbols)
    }
}

fn run_length(bits: &mut Bits, width: usize) -> Checked<usize> {
    ensure(width <= 8, PROBLEM)?;
    Ok(bits.lead(width))
}

fn truncated_binary(bits: &mut Bits, bound: usize) -> usize {
    let width = (bound - 1).ilog2() as usize + 1;
    let short_codes = (1 << width) - bound;
    let value = bits.bits(width - 1);
    if value < short_codes {
        value
    } else {
        2 * value + bits.bits(1) - short_codes
    }
}
