//! The checksums and mirrors that a lens declares. They are of the payload, and are rewritten only
//! where an edit changed their range, since a game's unused slots fail theirs.

use std::{ops::Range, sync::Mutex};

use crc::{Algorithm, Crc};

use crate::{
    bytes::{Result, bail, error, limits},
    codec,
    format::layout::Number,
};

/// How the value that is stored for a range comes from its bytes.
#[derive(Clone)]
pub enum Method {
    Fold(Fold, Number),
    Crc(&'static Algorithm<u64>, Number),
    Md5,
    Sha1,
    /// The bytes themselves: a mirror.
    Copy,
}

/// A sum or an XOR of words.
#[derive(Clone)]
pub struct Fold {
    pub word: Number,
    pub is_xor: bool,
    pub start: u64,
    pub modulo: Option<u64>,
    /// What the outcome is subtracted from. All ones inverts it, and 0 negates it.
    pub minuend: Option<u64>,
}

impl Fold {
    fn of(&self, bytes: &[u8]) -> u64 {
        let mut total = self.start;
        for word in bytes
            .chunks(self.word.size)
            .map(|it| self.word.extended(it))
        {
            total = match (self.is_xor, self.modulo) {
                (true, _) => total ^ word,
                (_, Some(modulo)) => total.wrapping_add(word) % modulo,
                (_, None) => total.wrapping_add(word),
            };
        }
        self.minuend.map_or(total, |from| from.wrapping_sub(total))
    }
}

impl Method {
    /// The `crc` crate wants parameters that live for ever, so each set of them is kept once.
    pub fn crc(algorithm: Algorithm<u64>, stored: Number) -> Self {
        static KNOWN: Mutex<Vec<&'static Algorithm<u64>>> = Mutex::new(Vec::new());
        let mut known = KNOWN.lock().unwrap_or_else(|it| it.into_inner());
        let parameters = |it: &Algorithm<u64>| (it.width, it.poly, it.init, it.refin, it.xorout);
        if let Some(same) = (known.iter()).find(|it| parameters(it) == parameters(&algorithm)) {
            return Self::Crc(same, stored);
        }
        let kept = Box::leak(Box::new(algorithm));
        known.push(kept);
        Self::Crc(kept, stored)
    }

    fn size(&self, covered: usize) -> usize {
        match self {
            Self::Fold(_, stored) | Self::Crc(_, stored) => stored.size,
            Self::Md5 => 16,
            Self::Sha1 => 20,
            Self::Copy => covered,
        }
    }

    fn of(&self, bytes: Vec<u8>) -> Vec<u8> {
        match self {
            Self::Fold(fold, stored) => stored.bytes(fold.of(&bytes)),
            Self::Crc(algorithm, stored) => {
                stored.bytes(Crc::<u64>::new(algorithm).checksum(&bytes))
            }
            Self::Md5 => codec::md5_digest(&bytes),
            Self::Sha1 => codec::sha1_digest(&bytes),
            Self::Copy => bytes,
        }
    }
}

/// A position in a slot, or before the payload's end.
#[derive(Clone, Copy)]
pub enum Offset {
    InSlot(usize),
    BeforeEnd(usize),
}

/// A checksum or a mirror, which applies once in each of its slots.
#[derive(Clone)]
pub struct Declared {
    pub method: Method,
    pub from: Offset,
    pub to: Offset,
    pub at: Offset,
    pub slots: Vec<usize>,
    /// Whether a checksum that lies in its own range is left out of it. Otherwise it counts as 0.
    pub skips_itself: bool,
    /// Whether the lens is only for saves in which this is right, in some slot.
    pub is_required: bool,
}

/// Where one of them lies in one payload.
struct Located {
    covered: Range<usize>,
    stored: Range<usize>,
}

/// How one checksum or mirror stands in a payload.
pub struct Verdict {
    /// `checksum` or `mirror`.
    pub kind: &'static str,
    pub at: usize,
    pub is_right: bool,
}

impl Declared {
    fn kind(&self) -> &'static str {
        match self.method {
            Method::Copy => "mirror",
            _ => "checksum",
        }
    }

    fn locate(&self, slot: usize, length: usize) -> Result<Located> {
        let position = |offset| match offset {
            Offset::InSlot(offset) => slot.checked_add(offset),
            Offset::BeforeEnd(distance) => length.checked_sub(distance),
        };
        let find = || {
            let (from, to, at) = (position(self.from)?, position(self.to)?, position(self.at)?);
            let end = at.checked_add(self.method.size(to.checked_sub(from)?))?;
            (to.max(end) <= length).then_some(Located {
                covered: from..to,
                stored: at..end,
            })
        };
        let kind = self.kind();
        let Some(found) = find() else {
            bail!(
                InvalidValue,
                "a {kind} lies outside the {length} bytes of this save"
            );
        };
        if matches!(self.method, Method::Copy) && !found.overlap().is_empty() {
            bail!(InvalidValue, "a mirror overlaps what it copies");
        }
        Ok(found)
    }

    /// The bytes that the stored value comes from.
    fn subject(&self, place: &Located, payload: &[u8]) -> Vec<u8> {
        let mut bytes = payload[place.covered.clone()].to_vec();
        let own = place.overlap();
        if !own.is_empty() {
            let zeros = if self.skips_itself { 0 } else { own.len() };
            let start = own.start - place.covered.start;
            bytes.splice(start..start + own.len(), vec![0; zeros]);
        }
        bytes
    }

    /// Refuses a payload of another length in which a fixed offset no longer means the same place.
    /// It still holds the old checksum, which shows whether that has moved.
    fn check_offsets(&self, slot: usize, original: &[u8], payload: &[u8]) -> Result<()> {
        let (old, new) = (
            self.locate(slot, original.len())?,
            self.locate(slot, payload.len())?,
        );
        let is_fixed = |offset| matches!(offset, Offset::InSlot(_));
        let has_moved = old.stored.end == original.len()
            || (original[old.stored] != payload[new.stored]
                && !self.judge(slot, payload)?.is_right);
        if (is_fixed(self.at) && has_moved)
            || (is_fixed(self.to) && old.covered.end == original.len())
        {
            bail!(
                Unsupported,
                "the edits make {} bytes of {}, and the lens has a {} at a fixed offset, which \
                 would no longer be right. An offset that moves with the end is negative",
                payload.len(),
                original.len(),
                self.kind()
            );
        }
        Ok(())
    }

    fn judge(&self, slot: usize, payload: &[u8]) -> Result<Verdict> {
        let place = self.locate(slot, payload.len())?;
        Ok(Verdict {
            kind: self.kind(),
            at: place.stored.start,
            is_right: self.method.of(self.subject(&place, payload)) == payload[place.stored],
        })
    }
}

impl Located {
    fn overlap(&self) -> Range<usize> {
        self.covered.start.max(self.stored.start)..self.covered.end.min(self.stored.end)
    }
}

/// In the order of writing.
#[derive(Clone, Default)]
pub struct DeclaredSums(pub Vec<Declared>);

impl DeclaredSums {
    fn each(&self) -> impl Iterator<Item = (&Declared, usize)> {
        (self.0.iter()).flat_map(|sum| sum.slots.iter().map(move |&slot| (sum, slot)))
    }

    pub fn has_checksum(&self) -> bool {
        self.0.iter().any(|sum| !matches!(sum.method, Method::Copy))
    }

    /// Refuses a payload of this length if one lies outside it, or if they would take too long.
    pub fn check_fit(&self, length: usize) -> Result<()> {
        let most = (limits::SUMMED_TIMES * length as u64).max(limits::SUMMED_BYTES);
        let mut total = 0;
        for (sum, slot) in self.each() {
            total += sum.locate(slot, length)?.covered.len() as u64;
        }
        if total > most {
            let cause = error!(Limit, "they cover {total} bytes, and the limit is {most}");
            return Err(cause.context("its checksums and mirrors are too many"));
        }
        Ok(())
    }

    /// The offset of a required checksum that is wrong in all its slots.
    pub fn first_unmet(&self, payload: &[u8]) -> Result<Option<usize>> {
        for sum in self.0.iter().filter(|sum| sum.is_required) {
            let verdicts = Self(vec![sum.clone()]).judge(payload)?;
            if !verdicts.iter().any(|verdict| verdict.is_right) {
                return Ok(verdicts.first().map(|verdict| verdict.at));
            }
        }
        Ok(None)
    }

    pub fn judge(&self, payload: &[u8]) -> Result<Vec<Verdict>> {
        (self.each().map(|(sum, slot)| sum.judge(slot, payload))).collect()
    }

    /// Rewrites those whose range differs from the original's, and says how they stood there.
    pub fn update(&self, original: &[u8], payload: &mut [u8]) -> Result<Vec<Verdict>> {
        self.check_fit(payload.len())?;
        let mut rewritten = Vec::new();
        for (sum, slot) in self.each() {
            if payload.len() != original.len() {
                sum.check_offsets(slot, original, payload)?;
            }
            let place = sum.locate(slot, payload.len())?;
            let subject = sum.subject(&place, payload);
            if subject != sum.subject(&sum.locate(slot, original.len())?, original) {
                payload[place.stored].copy_from_slice(&sum.method.of(subject));
                rewritten.push(sum.judge(slot, original)?);
            }
        }
        Ok(rewritten)
    }
}
