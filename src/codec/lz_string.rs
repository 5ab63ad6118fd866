//! LZString's base64 form, in which RPG Maker MV saves: LZW over UTF-16 units.
//!
//! Codes 0 and 1 bring a new unit of 8 or 16 bits, 2 ends the stream, and higher ones are phrases.
//! A code's width grows with the dictionary. Numbers are sent low bit first, and fill each base64
//! character from the top. The crates for it do not bound their output, which can be quadratic.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::bytes::limits;

const ALPHABET: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const CHARACTER_BITS: usize = 6;
const WORD_BITS: usize = 16;
const NARROW_UNIT: u32 = 0;
const WIDE_UNIT: u32 = 1;
const END: u32 = 2;
const FIRST_PHRASE: u32 = 3;

/// The width of a code. It grows by one each time that the dictionary has doubled.
struct Width {
    bits: u32,
    left: u64,
}

impl Width {
    fn tick(&mut self) {
        self.left -= 1;
        if self.left == 0 {
            self.left = 1 << self.bits;
            self.bits += 1;
        }
    }
}

struct BitReader<'a> {
    text: &'a [u8],
    position: usize,
}

impl BitReader<'_> {
    fn take(&mut self, bits: u32) -> Option<u32> {
        let mut number = 0;
        for bit in 0..bits {
            let digit = digit_of(*self.text.get(self.position / CHARACTER_BITS)?)?;
            let shift = CHARACTER_BITS - 1 - self.position % CHARACTER_BITS;
            number |= u32::from(digit >> shift & 1) << bit;
            self.position += 1;
        }
        Some(number)
    }

    fn unit(&mut self, code: u32) -> Option<u16> {
        Some(self.take(if code == NARROW_UNIT { 8 } else { 16 })? as u16)
    }
}

fn digit_of(character: u8) -> Option<u8> {
    Some(match character {
        b'A'..=b'Z' => character - b'A',
        b'a'..=b'z' => character - b'a' + 26,
        b'0'..=b'9' => character - b'0' + 52,
        b'+' => 62,
        b'/' | b'-' => 63,
        _ => return None,
    })
}

pub struct Decompressed {
    pub units: Vec<u16>,
    /// Whether the bits are padded to 16, as in RPG Maker MV, and not to 6, as in later releases.
    pub pads_to_word: bool,
}

/// `None` unless `text` is one whole stream of at most `most` units.
pub fn decompress(text: &[u8], most: usize) -> Option<Decompressed> {
    let mut reader = BitReader { text, position: 0 };
    let first_code = reader.take(2).filter(|&code| code < END)?;
    let mut units = vec![reader.unit(first_code)?];
    // Each phrase is somewhere in the output.
    let mut phrases: Vec<Range<u32>> = Vec::new();
    let mut previous = 0..1;
    phrases.push(previous.clone());
    let mut width = Width { bits: 3, left: 4 };
    loop {
        let start = units.len() as u32;
        match reader.take(width.bits)? {
            END => break,
            code @ (NARROW_UNIT | WIDE_UNIT) => {
                units.push(reader.unit(code)?);
                phrases.push(start..start + 1);
                width.tick();
            }
            code => {
                let index = (code - FIRST_PHRASE) as usize;
                let phrase = match phrases.get(index) {
                    Some(known) => known.clone(),
                    // The phrase that is about to be added: the last one and its own first unit.
                    None if index == phrases.len() => previous.start..previous.end + 1,
                    None => return None,
                };
                units.try_reserve(phrase.len()).ok()?;
                for at in phrase {
                    units.push(units[at as usize]);
                }
            }
        }
        if units.len() > most.min(limits::PAYLOAD_BYTES / 2) {
            return None;
        }
        phrases.try_reserve(2).ok()?;
        phrases.push(previous.start..previous.end + 1);
        width.tick();
        previous = start..units.len() as u32;
    }
    let characters = text.iter().take_while(|&&byte| byte != b'=').count();
    let pads_to_word = [true, false]
        .into_iter()
        .find(|&pads_to_word| padded_characters(reader.position, pads_to_word) == characters)?;
    Some(Decompressed {
        units,
        pads_to_word,
    })
}

/// At least one bit of padding always follows the end.
fn padded_characters(bits: usize, pads_to_word: bool) -> usize {
    let step = if pads_to_word {
        WORD_BITS
    } else {
        CHARACTER_BITS
    };
    (bits + 1).next_multiple_of(step).div_ceil(CHARACTER_BITS)
}

struct Compressor {
    /// Each holds six bits.
    digits: Vec<u8>,
    bits: usize,
    width: Width,
}

impl Compressor {
    fn put(&mut self, number: u32, bits: u32) {
        for bit in 0..bits {
            let (at, within) = (self.bits / CHARACTER_BITS, self.bits % CHARACTER_BITS);
            self.digits.resize(at + 1, 0);
            self.digits[at] |= ((number >> bit & 1) as u8) << (CHARACTER_BITS - 1 - within);
            self.bits += 1;
        }
    }

    /// `new_unit` is set where the phrase is one unit that has not been sent before.
    fn emit(&mut self, phrase: u32, new_unit: Option<u16>) {
        match new_unit {
            Some(unit) => {
                let (code, bits) = if unit < 256 {
                    (NARROW_UNIT, 8)
                } else {
                    (WIDE_UNIT, 16)
                };
                self.put(code, self.width.bits);
                self.put(unit.into(), bits);
                self.width.tick();
            }
            None => self.put(phrase, self.width.bits),
        }
        self.width.tick();
    }
}

pub fn compress(units: &[u16], pads_to_word: bool) -> Vec<u8> {
    /// Stands for the empty phrase, which no code names.
    const EMPTY: u32 = 0;
    let mut out = Compressor {
        digits: Vec::new(),
        bits: 0,
        width: Width { bits: 2, left: 2 },
    };
    // By a phrase's code and the unit that extends it.
    let mut codes: FxHashMap<(u32, u16), u32> = FxHashMap::default();
    let mut phrase = EMPTY;
    let mut unsent = None;
    for &unit in units {
        let next_code = FIRST_PHRASE + codes.len() as u32;
        let alone = *codes.entry((EMPTY, unit)).or_insert(next_code);
        let new_unit = (alone == next_code).then_some(unit);
        if phrase == EMPTY {
            (phrase, unsent) = (alone, new_unit);
        } else if let Some(&longer) = codes.get(&(phrase, unit)) {
            phrase = longer;
        } else {
            out.emit(phrase, unsent);
            codes.insert((phrase, unit), FIRST_PHRASE + codes.len() as u32);
            (phrase, unsent) = (alone, new_unit);
        }
    }
    if phrase != EMPTY {
        out.emit(phrase, unsent);
    }
    out.put(END, out.width.bits);
    out.digits
        .resize(padded_characters(out.bits, pads_to_word), 0);
    let mut text: Vec<u8> = (out.digits.iter())
        .map(|&digit| ALPHABET[usize::from(digit)])
        .collect();
    text.resize(text.len().next_multiple_of(4), b'=');
    text
}

/// What [`compress`] gave, in the form for a URI.
pub fn for_uri(mut text: Vec<u8>) -> Vec<u8> {
    text.retain(|&digit| digit != b'=');
    for slash in text.iter_mut().filter(|digit| **digit == b'/') {
        *slash = b'-';
    }
    text
}
