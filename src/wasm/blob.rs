//! Reads a `Blob` into this memory a slice at a time, so that a file is never held twice.

use js_sys::{ArrayBuffer, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::{Handle, Outcome, convert::options};
use crate::{Save, bytes::error, limits};

const SLICE_BYTES: usize = 4 << 20;

/// A file on its way in. The caller awaits each slice and hands it back, and then opens the file.
#[wasm_bindgen]
pub struct BlobReader {
    blob: Blob,
    size: usize,
    bytes: Vec<u8>,
}

#[wasm_bindgen]
impl BlobReader {
    /// Makes room for the whole file, unless that is over the limit.
    #[wasm_bindgen(constructor)]
    pub fn new(blob: Blob) -> Outcome<BlobReader> {
        limits::check_file(blob.size() as u64)?;
        let (size, mut bytes) = (blob.size() as usize, Vec::new());
        limits::reserve(&mut bytes, size)?;
        Ok(Self { blob, size, bytes })
    }

    /// The promise of the next slice, or nothing at the end of the file.
    pub fn next_slice(&self) -> Outcome<Option<Promise>> {
        let start = self.bytes.len();
        if start >= self.size {
            return Ok(None);
        }
        let end = self.size.min(start + SLICE_BYTES);
        let slice = self.blob.slice_with_f64_and_f64(start as f64, end as f64)?;
        Ok(Some(slice.array_buffer()))
    }

    /// Takes what `next_slice` promised.
    pub fn push(&mut self, slice: &ArrayBuffer) -> Outcome<()> {
        let slice = Uint8Array::new(slice);
        let start = self.bytes.len();
        let end = start + slice.length() as usize;
        if end == start || end > self.size {
            return Err(error!(Truncated, "the file changed while it was being read").into());
        }
        self.bytes.resize(end, 0);
        slice.copy_to(&mut self.bytes[start..]);
        Ok(())
    }

    /// Opens what has been read, and leaves this reader empty.
    pub fn open(
        &mut self,
        companions: Vec<Uint8Array>,
        size: Option<usize>,
        as_bytes: Option<bool>,
    ) -> Outcome<Handle> {
        let options = options(Some(companions), size, as_bytes)?;
        let file = std::mem::take(&mut self.bytes);
        Ok(Handle(Save::open_with(file, &options)?))
    }
}
