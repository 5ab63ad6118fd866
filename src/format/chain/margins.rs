//! Explains the bytes before and after a document or a stream: a prefix with its lengths, a
//! checksum, further strings, and padding.

use std::ops::Range;

use super::layer::{Digest, Layer, counted_string};
use crate::{
    bytes::{counted, u32_at},
    format::{
        Base64,
        checksum::{Checksum, Mark, Surroundings},
    },
};

const WORD: usize = 4;
/// Fewer NULs than this end a string, unless they bring the file to a round size.
const SHORTEST_PADDING: usize = 16;
const ROUND_SIZE: usize = 256;
const SHORTEST_DIGEST: usize = 8;

#[derive(Default)]
pub struct Margins {
    /// The outermost first.
    pub layers: Vec<Layer>,
    /// What may be a size or a checksum, and was not recognised.
    pub doubts: Vec<String>,
    /// What follows the body and is not explained.
    pub unexplained_tail: Range<usize>,
}

impl Margins {
    /// `unpacked` is the content of the body, where that is a layer and not a document.
    pub fn of(mut bytes: &[u8], body: Range<usize>, unpacked: Option<&[u8]>) -> Self {
        let mut margins = Self::default();
        let size = bytes.len();
        let nuls = count_from_end(&bytes[body.end..], |byte| byte == 0);
        if nuls >= SHORTEST_PADDING || (nuls > WORD && size.is_multiple_of(ROUND_SIZE)) {
            margins.layers.push(Layer::Padding { size });
            bytes = &bytes[..size - nuls];
        }
        let blanks_at = bytes.len() - count_from_end(&bytes[body.end..], is_blank);
        if let Some(digest) = hex_digest(&bytes[..body.end], &bytes[body.end..blanks_at]) {
            if blanks_at < bytes.len() {
                margins.layers.push(Layer::Surround {
                    prefix: Base64::default(),
                    suffix: Base64(bytes[blanks_at..].into()),
                    checksums: Default::default(),
                });
            }
            margins.layers.push(digest);
            bytes = &bytes[..body.end];
        }
        if body.len() < bytes.len() {
            margins.surround(bytes, body, unpacked);
        }
        margins
    }

    fn surround(&mut self, bytes: &[u8], body: Range<usize>, unpacked: Option<&[u8]>) {
        let (before, after) = (0..body.start, body.end..bytes.len());
        let (prefix, suffix) = (&bytes[before.clone()], &bytes[after.clone()]);
        let surroundings = Surroundings {
            bytes,
            gaps: vec![before.clone(), after.clone()],
            fixed_start: body.start,
            other_end: body.end,
            body: body.clone(),
            unpacked,
        };
        let mut findings = surroundings.search();
        let found = &mut findings.checksums.0;
        let explained_after: usize = found.iter().map(Checksum::bytes_after_body).sum();
        found.splice(0..0, tiny_lengths(bytes, &body, unpacked));

        let is_doubtful = if is_text(prefix) {
            has_digest(prefix)
        } else {
            findings.doubtful.contains(&before)
        };
        if is_doubtful {
            let amount = counted(prefix.len(), "byte");
            self.doubts.push(format!("{amount} before the data"));
        }
        let data = suffix.len() - count_from_end(suffix, is_blank);
        if data > explained_after && !are_counted_strings(suffix) {
            let amount = counted(suffix.len(), "byte");
            self.doubts.push(format!("{amount} after the data"));
            self.unexplained_tail = after;
        }
        self.layers.push(Layer::Surround {
            prefix: Base64(prefix.into()),
            suffix: Base64(suffix.into()),
            checksums: findings.checksums,
        });
    }
}

/// The search for checksums takes a tiny number for a version. Next to a tiny body it is a length.
fn tiny_lengths(bytes: &[u8], body: &Range<usize>, unpacked: Option<&[u8]>) -> Vec<Checksum> {
    let mut lengths = Vec::new();
    for at in [WORD, 2 * WORD]
        .into_iter()
        .filter_map(|back| body.start.checked_sub(back))
    {
        let word = u32_at(bytes, at).map(|word| word as usize);
        if word.is_none_or(|word| word >= Checksum::SMALLEST_LENGTH) {
            continue;
        }
        let at = Mark::AfterStart(at);
        if word == Some(body.len()) {
            let end = Mark::BeforeEnd(bytes.len() - body.end);
            lengths.push(Checksum::length(at, Mark::BeforeBody(0), end));
        } else if word == unpacked.map(<[u8]>::len) {
            lengths.push(Checksum::unpacked_length(at));
        }
    }
    lengths
}

fn hex_digest(covered: &[u8], digits: &[u8]) -> Option<Layer> {
    let digest = Digest::with_digits(digits.len())?;
    let is_right = digest
        .hex_of(covered)
        .as_bytes()
        .eq_ignore_ascii_case(digits);
    is_right.then(|| Layer::HexDigest {
        digest,
        is_upper_case: digits.iter().any(u8::is_ascii_uppercase),
    })
}

fn count_from_end(bytes: &[u8], is_wanted: fn(u8) -> bool) -> usize {
    bytes
        .iter()
        .rev()
        .take_while(|&&byte| is_wanted(byte))
        .count()
}

fn is_blank(byte: u8) -> bool {
    byte == 0 || byte.is_ascii_whitespace()
}

/// Whether bytes are text, perhaps closed by NULs.
pub fn is_text(bytes: &[u8]) -> bool {
    let text = &bytes[..bytes.len() - count_from_end(bytes, |byte| byte == 0)];
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    // One character and its NULs are a small number.
    let is_number = text.len() == 1 && bytes.len() > 1;
    !is_number && str::from_utf8(text).is_ok() && !text.iter().any(is_control)
}

pub fn has_digest(text: &[u8]) -> bool {
    let mut runs = text.split(|byte| !byte.is_ascii_hexdigit());
    runs.any(|run| run.len() >= SHORTEST_DIGEST)
}

/// Whether bytes are further counted strings, as .NET writes one after another.
fn are_counted_strings(mut bytes: &[u8]) -> bool {
    while !bytes.is_empty() {
        match counted_string(bytes) {
            Some((text, length)) if str::from_utf8(text).is_ok() => bytes = &bytes[length..],
            _ => return false,
        }
    }
    true
}
