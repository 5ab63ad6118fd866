//! A bounds-checked cursor over bytes. Numbers are little-endian.

use super::{Error, Result, bytes_are, error, limits};

/// A little-endian cursor that cannot leave its bytes.
#[derive(Clone)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
    depth: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self::starting_at(bytes, 0)
    }

    /// A position past the end is allowed; the first read then says how much is missing.
    #[inline]
    pub fn starting_at(bytes: &'a [u8], position: usize) -> Self {
        Self {
            bytes,
            position,
            depth: 0,
        }
    }

    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    #[inline(always)]
    pub fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.position..).unwrap_or_default()
    }

    /// The bytes read since `start`.
    #[inline]
    pub fn since(&self, start: usize) -> &'a [u8] {
        &self.bytes[start..self.position]
    }

    #[inline]
    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        match self
            .bytes
            .get(self.position..)
            .and_then(|rest| rest.get(..count))
        {
            Some(bytes) => {
                self.position += count;
                Ok(bytes)
            }
            None => Err(self.missing(count as u64)),
        }
    }

    /// Takes `count` items of `width` bytes, without overflow where `usize` has 32 bits.
    #[inline]
    pub fn take_items(&mut self, count: usize, width: usize) -> Result<&'a [u8]> {
        let total = count as u64 * width as u64;
        self.take(usize::try_from(total).map_err(|_| self.missing(total))?)
    }

    #[inline]
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let Some(array) = self.rest().first_chunk() else {
            return Err(self.missing(N as u64));
        };
        self.position += N;
        Ok(*array)
    }

    #[inline]
    pub fn u8(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    #[inline]
    pub fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_le_bytes)
    }

    #[inline]
    pub fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_le_bytes)
    }

    #[inline]
    pub fn u64(&mut self) -> Result<u64> {
        self.array().map(u64::from_le_bytes)
    }

    /// A 32-bit length, count or offset.
    #[inline]
    pub fn size(&mut self) -> Result<usize> {
        self.u32().map(|size| size as usize)
    }

    /// A 32-bit length and that many bytes.
    #[inline]
    pub fn sized(&mut self) -> Result<&'a [u8]> {
        let size = self.size()?;
        self.take(size)
    }

    /// Steps over bytes that the format fixes.
    #[inline]
    pub fn expect(&mut self, wanted: &[u8], what: &str) -> Result<()> {
        let start = self.position;
        if self.take(wanted.len())? == wanted {
            return Ok(());
        }
        Err(error!(Corrupt, "{what} is not as the format requires").at(start))
    }

    /// Fails unless everything has been read.
    #[inline]
    pub fn finish(&self) -> Result<()> {
        match self.rest().len() {
            0 => Ok(()),
            left => Err(error!(Corrupt, "{} left over", bytes_are(left as u64)).at(self.position)),
        }
    }

    /// Reads one level further down, within the limit on nesting.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        limits::check_nesting(self.depth + 1)?;
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    #[cold]
    fn missing(&self, wanted: u64) -> Error {
        let missing = (self.position as u64).saturating_add(wanted) - self.bytes.len() as u64;
        error!(
            Truncated,
            "the data is cut off: at least {} missing",
            bytes_are(missing)
        )
        .at(self.bytes.len())
    }
}
