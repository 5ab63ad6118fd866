//! Space for one chunk's lists, which both LZ decoders fill and then work through.

use super::{
    bits::{Mirror, boxed},
    copy::{Bytes, LIST},
};

pub struct Scratch {
    pub mirror: Mirror,
    pub literals: Box<Bytes>,
    pub commands: Box<Bytes>,
    pub codes: Box<Bytes>,
    pub more_codes: Box<Bytes>,
    pub distances: Box<[u32; LIST]>,
    /// Kraken's lengths, or Mermaid's far offsets.
    pub lengths: Box<[u32; LIST]>,
}

impl Scratch {
    pub fn new() -> Self {
        Self {
            mirror: Mirror::new(),
            literals: boxed(),
            commands: boxed(),
            codes: boxed(),
            more_codes: boxed(),
            distances: boxed(),
            lengths: boxed(),
        }
    }
}
