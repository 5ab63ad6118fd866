//! Tells text from binary data.

use crate::codec::text::{Encoding, Form};

const SAMPLE_BYTES: usize = 4096;

/// Whether `file` starts as text does, in any usual encoding.
pub fn is_text(file: &[u8]) -> bool {
    let opening = &file[..file.len().min(SAMPLE_BYTES) & !1];
    let form = Form::of(opening);
    let Ok(text) = form.decode(opening) else {
        return false;
    };
    // The sample may end within a character.
    let is_utf8 = match str::from_utf8(&text) {
        Ok(_) => form.encoding == Encoding::Utf8,
        Err(error) => form.encoding == Encoding::Utf8 && error.error_len().is_none(),
    };
    // Any noise is valid UTF-16, so without a mark that must be mostly ASCII, as must a code page.
    let is_mostly_ascii = 2 * text.iter().filter(|byte| byte.is_ascii()).count() > text.len();
    text.iter().copied().all(is_printable) && (form.bom || is_utf8 || is_mostly_ascii)
}

pub fn is_printable(byte: u8) -> bool {
    byte >= 0x20 || b"\t\r\n\x0C\x1A".contains(&byte)
}
