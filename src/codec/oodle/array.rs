//! Byte arrays: their headers, and the raw, run-length and composite kinds.
//!
//! A header is big-endian. Its top bit marks the short form, and the next three give the kind. A
//! raw array then has its size, in 12 bits or 20. Any other has its decoded and its stored size, in
//! 10 bits each or 18.

use super::{
    BLOCK, Checked, big_endian,
    bits::{Bits, Mirror},
    ensure, huffman, little_endian, take, tans,
};

/// Real streams nest three deep.
const MAX_DEPTH: usize = 8;
const TOO_LONG: &str = "an array is longer than its place allows";

const RAW: u8 = 0;
const TANS: u8 = 1;
pub const HUFFMAN: u8 = 2;
const RUN_LENGTH: u8 = 3;
const HUFFMAN_IN_HALVES: u8 = 4;
const COMPOSITE: u8 = 5;

/// An array that is located but not yet decoded.
pub struct Array<'a> {
    kind: u8,
    payload: &'a [u8],
    pub size: usize,
}

impl<'a> Array<'a> {
    pub fn take(input: &mut &'a [u8]) -> Checked<Self> {
        let first = *input.first().ok_or("an array is missing")?;
        let kind = first >> 4 & 7;
        let is_short = first >= 0x80;
        let header_bytes = match (kind, is_short) {
            (RAW, true) => 2,
            (RAW, false) | (_, true) => 3,
            (_, false) => 5,
        };
        let header = big_endian(input, header_bytes)?;
        let field = |shift: u32, width: u32| (header >> shift) as usize % (1 << width);
        let (stored, size) = match (kind, is_short) {
            (RAW, true) => (field(0, 12), field(0, 12)),
            (RAW, false) => (field(0, 20), field(0, 20)),
            (_, true) => (field(0, 10), field(0, 10) + 1 + field(10, 10)),
            (_, false) => (field(0, 18), 1 + field(18, 18)),
        };
        ensure(
            stored < BLOCK && (kind == RAW || stored < size),
            "an array's header is invalid",
        )?;
        Ok(Self {
            kind,
            payload: take(input, stored)?,
            size,
        })
    }

    /// Decodes into the front of `out`, and returns the size.
    pub fn decode(&self, out: &mut [u8], mirror: &mut Mirror) -> Checked<usize> {
        self.decode_nested(out, mirror, 0)
    }

    fn decode_nested(&self, out: &mut [u8], mirror: &mut Mirror, depth: usize) -> Checked<usize> {
        ensure(depth < MAX_DEPTH, "arrays are nested too deeply")?;
        let out = out.get_mut(..self.size).ok_or(TOO_LONG)?;
        let mut nested = Nested {
            mirror,
            depth: depth + 1,
        };
        match self.kind {
            RAW => out.copy_from_slice(self.payload),
            TANS => tans::decode(self.payload, out, nested.mirror)?,
            HUFFMAN => huffman::decode(self.payload, false, out, nested.mirror)?,
            HUFFMAN_IN_HALVES => huffman::decode(self.payload, true, out, nested.mirror)?,
            RUN_LENGTH => nested.run_length(self.payload, out)?,
            COMPOSITE => nested.composite(self.payload, out)?,
            _ => return Err("an array is of an unknown kind"),
        }
        Ok(self.size)
    }
}

/// The kinds that hold further arrays.
struct Nested<'a> {
    mirror: &'a mut Mirror,
    depth: usize,
}

impl Nested<'_> {
    /// `most` ties the work to the output, which a tower of tiny arrays could otherwise multiply.
    fn next_array(&mut self, input: &mut &[u8], most: usize) -> Checked<Vec<u8>> {
        let array = Array::take(input)?;
        let mut bytes = vec![0; array.size.min(most)];
        array.decode_nested(&mut bytes, self.mirror, self.depth)?;
        Ok(bytes)
    }

    /// Literals are read from the front of one buffer, and commands from its back. A command gives
    /// some literals and then a run of the fill byte, or sets that byte.
    fn run_length(&mut self, mut payload: &[u8], mut out: &mut [u8]) -> Checked<()> {
        const PROBLEM: &str = "a run-length array is invalid";
        let joined;
        let mut buffer = match *payload {
            [] => return Err(PROBLEM),
            [only] => {
                out.fill(only);
                return Ok(());
            }
            [0, ..] => &payload[1..],
            _ => {
                joined = [
                    &self.next_array(&mut payload, 2 * out.len() + 16)?[..],
                    payload,
                ]
                .concat();
                &joined[..]
            }
        };
        let mut fill = 0;
        while let Some(&command) = buffer.split_off_last() {
            let command = usize::from(command);
            let is_wide = matches!(command, 0x02..=0x2F);
            let mut wide = command << 8;
            if is_wide {
                wide |= usize::from(*buffer.split_off_last().ok_or(PROBLEM)?);
            }
            let (literals, run) = match command {
                0x01 => {
                    fill = take(&mut buffer, 1)?[0];
                    continue;
                }
                0x02..=0x08 => (64 * (wide - 0x01FF), 0),
                0x09..=0x0F => (0, 128 * (wide - 0x08FF)),
                0x10..=0x2F => (wide % 64, (wide - 0x1000) / 64),
                _ => (15 - command % 16, command / 16),
            };
            let (copied, filled) = out
                .split_off_mut(..literals + run)
                .ok_or(PROBLEM)?
                .split_at_mut(literals);
            copied.copy_from_slice(take(&mut buffer, literals)?);
            filled.fill(fill);
        }
        ensure(out.is_empty(), PROBLEM)
    }

    /// Arrays end to end, or, with the top bit set, pieces taken from several in turn.
    fn composite(&mut self, mut payload: &[u8], out: &mut [u8]) -> Checked<()> {
        let first = usize::from(take(&mut payload, 1)?[0]);
        let mut written = 0;
        if first >= 0x80 && first % 64 != 0 {
            written = self.interleave(first % 64, &mut payload, out)?;
        } else {
            let count = if first < 0x80 { first } else { 1 };
            for _ in 0..count {
                written += Array::take(&mut payload)?.decode_nested(
                    &mut out[written..],
                    self.mirror,
                    self.depth,
                )?;
            }
        }
        ensure(
            written == out.len() && payload.is_empty(),
            "a composite array does not add up",
        )
    }

    /// The sources come first, then each piece's source and the width of its length, then the
    /// lengths.
    fn interleave(&mut self, count: usize, input: &mut &[u8], out: &mut [u8]) -> Checked<usize> {
        const PROBLEM: &str = "an interleaved array is invalid";
        let mut decoded = Vec::new();
        let mut room = out.len();
        for _ in 0..count {
            let source = self.next_array(input, room)?;
            room -= source.len();
            decoded.push(source);
        }
        let mut sources: Vec<&[u8]> = decoded.iter().map(Vec::as_slice).collect();
        let header = little_endian(input, 2)?;
        let mut numbers = self.next_array(input, out.len() + 1)?;
        let widths = if header >= 0x8000 {
            let widths = numbers.iter().map(|byte| byte >> 4).collect();
            for byte in &mut numbers {
                *byte &= 15;
            }
            widths
        } else {
            self.next_array(input, out.len())?
        };
        ensure(
            numbers.pop() == Some(0) && widths.len() >= numbers.len(),
            PROBLEM,
        )?;
        let lengths = take(input, header % 0x4000)?;
        let mut readers = [Bits::forward(lengths), Bits::backward(lengths)];
        let mut written = 0;
        for (index, (number, width)) in numbers.into_iter().zip(widths).enumerate() {
            ensure(width <= 16, PROBLEM)?;
            let source = sources
                .get_mut(usize::from(number).wrapping_sub(1))
                .ok_or(PROBLEM)?;
            let piece = take(source, readers[index % 2].lead(width.into()))?;
            out[written..][..piece.len()].copy_from_slice(piece);
            written += piece.len();
        }
        Ok(written)
    }
}
