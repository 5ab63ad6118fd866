//! Searches for a chain of wrappers that ends in a document. A layer counts only if what is inside
//! it opens, so a wrong guess costs time and nothing else, and the time is bounded.

use super::{
    Chain, documents,
    layer::{self, Layer, Peel},
    margins::{self, Margins},
};
use crate::{
    bytes::{Code, Error, Result, Span, limits},
    format::{
        FormatRow, Loaded, is_text,
        table::{FORMATS, GVAS, JSON},
    },
};

/// How far into some bytes a document or a stream may start.
const LONGEST_PREFIX: usize = 64;
/// How many layers and documents are tried in one file.
const ATTEMPTS: usize = 256;
/// Those with a surer sign come first.
const AT_START: [Peel; 11] = [
    layer::compressed,
    layer::bytes_as_utf8,
    layer::latin1,
    layer::lines,
    layer::lz_string,
    layer::base64,
    documents::peel,
    layer::short_counted,
    layer::counted,
    layer::utf16,
    layer::bare_deflate,
];

pub struct Search {
    attempts_left: usize,
    /// How many more bytes may be made or copied.
    room: usize,
    /// What was wrong with a document that was surely meant to be there.
    pub fault: Option<Error>,
}

/// A chain, and the document that it ends in.
pub type Found = (Chain, Loaded);

impl Search {
    pub fn new() -> Self {
        Self {
            attempts_left: ATTEMPTS,
            room: limits::PAYLOAD_BYTES,
            fault: None,
        }
    }

    /// `outer` are the layers that were taken off on the way to `bytes`.
    pub fn within(&mut self, bytes: &Span, outer: &[&Layer]) -> Option<Found> {
        let reach = if may_have_prefix(bytes) {
            LONGEST_PREFIX
        } else {
            0
        };
        for start in (0..=reach).filter(|&start| start < bytes.len()) {
            for row in FORMATS {
                let has_signature =
                    (row.signatures.iter()).any(|sign| bytes[start..].starts_with(sign));
                if (start == 0 || has_signature)
                    && let Some(found) = self.document(row, bytes, start, outer)
                {
                    return Some(found);
                }
            }
            if outer.len() == limits::WRAPPERS {
                continue;
            }
            for peel in peels_at(bytes, start) {
                if let Some(found) = self.layer(peel, bytes, start, outer) {
                    return Some(found);
                }
            }
        }
        None
    }

    fn spend(&mut self, bytes: usize) -> Option<()> {
        self.attempts_left = self.attempts_left.checked_sub(1)?;
        self.room = self.room.checked_sub(bytes)?;
        Some(())
    }

    fn document(
        &mut self,
        row: &FormatRow,
        bytes: &Span,
        start: usize,
        outer: &[&Layer],
    ) -> Option<Found> {
        if *row == GVAS && !is_beyond_unreals_own_search(outer) {
            return None;
        }
        let mut content = bytes.clone();
        if start > 0 {
            self.spend(bytes.len() - start)?;
            // Offsets that are shown count from the start of the document.
            content = Span::payload(bytes[start..].into());
        }
        let (loaded, length) = match (row.read_start)(&content)? {
            Ok(read) => read,
            Err(error) => {
                if start == 0 && outer.last().is_some_and(|layer| !is_weak(layer)) {
                    let context = format!("the {} inside {}", row.id, super::name_of(outer));
                    self.fault.get_or_insert(error.context(&context));
                }
                return None;
            }
        };
        let margins = Margins::of(bytes, start..start + length, None);
        let tail = &bytes[margins.unexplained_tail.clone()];
        // JSON that text follows has a stray bracket, and is owed its syntax error.
        let is_broken_json = *row == JSON
            && !tail.is_empty()
            && margins::is_text(tail)
            && !tail.trim_ascii().iter().all(u8::is_ascii_hexdigit);
        if is_broken_json || (start > 0 && (!tail.is_empty() || is_empty(&loaded))) {
            return None;
        }
        Some((Chain::default().inside(margins), loaded))
    }

    fn layer(&mut self, peel: Peel, bytes: &Span, start: usize, outer: &[&Layer]) -> Option<Found> {
        if self.attempts_left == 0 {
            return None;
        }
        let peeled = peel(&bytes[start..], self.room)?;
        self.spend(peeled.content.len())?;
        let length = match peeled.length {
            Ok(length) => length,
            Err(error) => {
                let is_too_large = error.code() == Code::Limit;
                if peeled.layer.is_certain() && (is_too_large || has_signature(&peeled.content)) {
                    self.fault.get_or_insert(error);
                }
                return None;
            }
        };
        let margins = Margins::of(bytes, start..start + length, Some(&peeled.content));
        let is_unsure = is_weak(&peeled.layer) || (start > 0 && !peeled.layer.is_certain());
        if is_unsure && !margins.unexplained_tail.is_empty() {
            return None;
        }
        let outer = [outer, &[&peeled.layer]].concat();
        let (mut chain, loaded) = self.within(&Span::payload(peeled.content), &outer)?;
        // Two bytes that spell `{}` turn up by chance.
        if is_empty(&loaded) && chain.unexplained_bytes + margins.unexplained_tail.len() > 0 {
            return None;
        }
        chain.layers.insert(0, peeled.layer);
        Some((chain.inside(margins), loaded))
    }

    pub fn outcome(self, found: Option<Found>) -> Option<Result<Found>> {
        found.map(Ok).or(self.fault.map(Err))
    }
}

/// Whether almost any bytes start as this layer does.
fn is_weak(layer: &Layer) -> bool {
    matches!(layer, Layer::Counted | Layer::ShortCounted | Layer::Deflate)
}

/// After a prefix, a layer with no sign of its own is tried only where a glance speaks for it.
fn peels_at(bytes: &[u8], start: usize) -> Vec<Peel> {
    const SAMPLE: usize = 64;
    if start == 0 {
        return AT_START.into();
    }
    let rest = &bytes[start..];
    let mut peels: Vec<Peel> = vec![layer::compressed];
    let sample = &rest[..rest.len().min(SAMPLE)];
    if layer::base64_run(sample).len() == sample.len() {
        peels.push(layer::base64);
    }
    let is_document = |text: &[u8]| has_signature(text) || layer::base64_run(text) == text;
    if layer::counted_string(rest).is_some_and(|(text, _)| is_document(text)) {
        peels.extend([documents::peel as Peel, layer::counted]);
    }
    peels
}

fn has_signature(bytes: &[u8]) -> bool {
    let mut signatures = FORMATS.iter().flat_map(|row| row.signatures);
    signatures.any(|signature| bytes.starts_with(signature))
}

/// Text that starts as a document or a comment does is a broken document, of which a later part
/// might open.
fn may_have_prefix(bytes: &[u8]) -> bool {
    let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let starts_as_markup =
        (text.trim_ascii_start().first()).is_some_and(|first| b"{[</#`".contains(first));
    !starts_as_markup || !is_text(&bytes[..bytes.len().min(LONGEST_PREFIX)])
}

fn is_empty(loaded: &Loaded) -> bool {
    let root = loaded.parsed.root.open();
    root.is_ok_and(|root| {
        root.value
            .children()
            .is_some_and(|children| children.len() == 0)
    })
}

/// Unreal's reader finds one compressed stream and the bytes around it by itself, and what it has
/// refused must stay refused.
fn is_beyond_unreals_own_search(outer: &[&Layer]) -> bool {
    outer.len() > 1
        || outer
            .iter()
            .any(|layer| !layer.is_certain() && !matches!(layer, Layer::Counted))
}
