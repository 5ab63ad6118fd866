//! The encoder's bit writer, for tables and side bits. It fills each byte from its highest bit.

pub struct BitField {
    pub value: usize,
    pub width: u32,
}

pub fn exp_golomb(value: usize, order: u32) -> BitField {
    let biased = value + (1 << order);
    BitField {
        value: biased,
        width: 2 * biased.ilog2() + 1 - order,
    }
}

/// A number below `limit`. The lowest numbers take one bit less than the others.
pub fn truncated_binary(value: usize, limit: usize) -> BitField {
    let width = (limit - 1).ilog2() + 1;
    let short_codes = (1 << width) - limit;
    if value < short_codes {
        return BitField {
            value,
            width: width - 1,
        };
    }
    BitField {
        value: value + short_codes,
        width,
    }
}

#[derive(Default)]
pub struct BitWriter {
    bytes: Vec<u8>,
    pending: u64,
    count: u32,
}

impl BitWriter {
    pub fn put(&mut self, BitField { value, width }: BitField) {
        self.bits(value, width);
    }

    pub fn bits(&mut self, value: usize, width: u32) {
        self.pending = self.pending << width | value as u64;
        self.count += width;
        while self.count >= 8 {
            self.count -= 8;
            self.bytes.push((self.pending >> self.count) as u8);
        }
    }

    pub fn unary(&mut self, zeros: u32) {
        self.bits(1, zeros + 1);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.bits(0, 7);
        self.bytes
    }
}
