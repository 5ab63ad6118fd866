//! The blocks of a chunked file as it was opened. Those that an edit leaves alone are copied, so
//! the game reads as much of its own compressor's output as it can.

use std::ops::Range;

use crate::bytes::Span;

#[derive(Clone, Default)]
pub struct OriginalBlocks {
    /// Where each block lies in the file, and its content in the payload.
    places: Vec<[Range<usize>; 2]>,
    /// The file and the payload. Nothing is found until they are known.
    spans: Option<[Span; 2]>,
}

impl OriginalBlocks {
    pub fn push(&mut self, stored: Range<usize>, content: Range<usize>) {
        self.places.push([stored, content]);
    }

    pub fn set_spans(&mut self, file: &Span, payload: &Span) {
        self.spans = Some([file.clone(), payload.clone()]);
    }

    /// The stored bytes of block number `index`, if it held `content`.
    pub fn stored(&self, index: usize, content: &[u8]) -> Option<&[u8]> {
        let [file, payload] = self.spans.as_ref()?;
        let [stored, held] = self.places.get(index)?.clone();
        (payload[held] == *content).then(|| &file[stored])
    }
}
