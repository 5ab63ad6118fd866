//! A reference-counted slice of a buffer, which nodes share so that nothing is copied.

use std::{
    ops::{Deref, Range},
    rc::Rc,
};

use super::{Reader, are_equal};

/// A shared, cheaply cloned range of a buffer.
#[derive(Clone)]
pub struct Span {
    buffer: Rc<Buffer>,
    start: u32,
    end: u32,
}

struct Buffer {
    bytes: Vec<u8>,
    is_payload: bool,
}

impl Span {
    fn whole(bytes: Vec<u8>, is_payload: bool) -> Self {
        Self {
            start: 0,
            end: bytes.len() as u32,
            buffer: Rc::new(Buffer { bytes, is_payload }),
        }
    }

    /// A save's payload: the one buffer whose offsets are shown to the user.
    pub fn payload(bytes: Vec<u8>) -> Self {
        Self::whole(bytes, true)
    }

    /// Where the span lies in its buffer. Readers and `cut` count from the buffer's start too.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn payload_range(&self) -> Option<Range<usize>> {
        if !self.buffer.is_payload {
            return None;
        }
        Some(self.range())
    }

    #[inline]
    pub fn reader(&self) -> Reader<'_> {
        Reader::starting_at(&self.buffer.bytes[..self.end as usize], self.start as usize)
    }

    /// Another range of the same buffer.
    #[inline]
    pub fn cut(&self, range: Range<usize>) -> Self {
        Self {
            buffer: self.buffer.clone(),
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    /// A range counted from this span's own start.
    #[inline]
    pub fn part(&self, range: Range<usize>) -> Self {
        self.cut(self.start as usize + range.start..self.start as usize + range.end)
    }

    /// From a position in the buffer to this span's end.
    #[inline]
    pub fn tail(&self, start: usize) -> Self {
        self.cut(start..self.end as usize)
    }

    /// The bytes, without a copy if nothing else shares them.
    pub fn into_vec(mut self) -> Vec<u8> {
        let range = self.range();
        match Rc::get_mut(&mut self.buffer) {
            Some(buffer) if range.len() == buffer.bytes.len() => std::mem::take(&mut buffer.bytes),
            _ => self.to_vec(),
        }
    }
}

impl From<Vec<u8>> for Span {
    fn from(bytes: Vec<u8>) -> Self {
        Self::whole(bytes, false)
    }
}

impl Deref for Span {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.buffer.bytes[self.range()]
    }
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(&**self, &**other) || are_equal(self, other)
    }
}
