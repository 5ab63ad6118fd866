//! Arrays coded with tabled asymmetric numeral systems: five states fed from a facing pair of
//! readers.

use super::{
    Checked,
    alphabet::Description,
    bits::{Bits, Mirror, signed},
    ensure,
};

const STATES: usize = 5;
const MAX_SLOTS: usize = 1 << 11;
const BAD_TABLE: &str = "a tANS table is invalid";

type Weights = [usize; 256];

#[derive(Clone, Copy, Default)]
struct Slot {
    symbol: u8,
    bits: u8,
    base: u16,
}

pub fn decode(payload: &[u8], out: &mut [u8], mirror: &mut Mirror) -> Checked<()> {
    let mut bits = Bits::forward(payload);
    ensure(out.len() >= STATES && bits.bits(1) == 0, BAD_TABLE)?;
    let precision = 8 + bits.bits(2);
    let weights = if bits.bits(1) == 0 {
        read_few(&mut bits, precision)?
    } else {
        read_rice(&mut bits)?
    };
    ensure(weights.iter().sum::<usize>() == 1 << precision, BAD_TABLE)?;
    let table = build_table(&weights, precision);

    let data = bits.rest()?;
    let starts = mirror.load(data);
    let (mut active, mut waiting) = starts;
    let mut states = [0; STATES];
    for (index, state) in states.iter_mut().enumerate() {
        let position = if index % 2 == 0 {
            &mut active
        } else {
            &mut waiting
        };
        *state = mirror.low_first(*position) as usize % (1 << precision);
        *position += precision;
    }
    let (body, last) = out.split_at_mut(out.len() - STATES);
    for round in body.chunks_mut(STATES) {
        let mut word = mirror.low_first(active);
        for (byte, state) in round.iter_mut().zip(&mut states) {
            let slot = table[*state % MAX_SLOTS];
            *byte = slot.symbol;
            *state = usize::from(slot.base) + (word as usize & ((1 << slot.bits) - 1));
            word >>= slot.bits;
            active += usize::from(slot.bits);
        }
        (active, waiting) = (waiting, active);
    }
    for (byte, state) in last.iter_mut().zip(states) {
        *byte = u8::try_from(state).map_err(|_| "a tANS stream ends in an invalid state")?;
    }
    // Both starts are whole bytes, so it does not matter which reader is which by now.
    let used = active.div_ceil(8) + waiting.div_ceil(8) - (starts.0 + starts.1) / 8;
    ensure(used == data.len(), "tANS streams do not meet")
}

fn read_few(bits: &mut Bits, precision: usize) -> Checked<Weights> {
    let count = bits.bits(3) + 1;
    let width = bits.bits(4);
    let mut weights = [0; 256];
    let (mut weight, mut left) = (0, 1usize << precision);
    for index in 0..=count {
        let symbol = bits.bits(8);
        weight = if index < count {
            weight + bits.bits(width)
        } else {
            left
        };
        ensure(
            weights[symbol] == 0 && weight > 0 && weight <= left,
            BAD_TABLE,
        )?;
        weights[symbol] = weight;
        left -= weight;
    }
    Ok(weights)
}

fn read_rice(bits: &mut Bits) -> Checked<Weights> {
    let shift = bits.bits(3);
    let description = Description::read(bits)?;
    let mut weights = [0; 256];
    let mut predictor = 6;
    for (symbol, quotient) in description
        .symbols(bits)?
        .into_iter()
        .zip(description.quotients)
    {
        ensure(shift + quotient <= 15, BAD_TABLE)?;
        let coded = bits.lead(shift + quotient) - (1 << shift);
        let expected = predictor / 4;
        let value = if coded <= 2 * expected {
            (expected as i32 + signed(coded)) as usize
        } else {
            coded
        };
        weights[usize::from(symbol)] = value + 1;
        predictor = predictor + value.min(2 * expected) - expected;
    }
    Ok(weights)
}

/// The weights total `1 << precision`.
fn build_table(weights: &Weights, precision: usize) -> [Slot; MAX_SLOTS] {
    let slots = 1 << precision;
    let mut table = [Slot::default(); MAX_SLOTS];
    let dealt = slots - weights.iter().filter(|&&weight| weight == 1).count();
    let mut lanes = [0, 1, 2, 3].map(|lane| lane * (dealt / 4) + lane.min(dealt % 4));
    let (mut turn, mut single) = (0, dealt);
    for (symbol, &weight) in weights.iter().enumerate() {
        if weight == 1 {
            table[single].symbol = symbol as u8;
            single += 1;
            continue;
        }
        for _ in 0..weight {
            table[lanes[turn % 4]].symbol = symbol as u8;
            lanes[turn % 4] += 1;
            turn += 1;
        }
    }
    let mut numbers = *weights;
    for slot in &mut table[..slots] {
        let number = &mut numbers[usize::from(slot.symbol)];
        slot.bits = (precision as u32 - number.ilog2()) as u8;
        slot.base = ((*number << slot.bits) - slots) as u16;
        *number += 1;
    }
    table
}
