//! Finds where the JSON that starts some bytes ends, so that a tail or padding may follow it.

use crate::{
    bytes::{Result, Span},
    codec::text::{Encoding, Form},
    format::{Loaded, json},
};

pub fn read_start(bytes: &Span) -> Option<Result<(Loaded, usize)>> {
    let length = match Form::of(bytes).encoding {
        Encoding::Utf8 => utf8_length(bytes)?,
        // Only padding may follow these.
        _ => (bytes.iter().rposition(|&byte| byte != 0)? + 1).next_multiple_of(2),
    };
    let text = bytes.part(0..length.min(bytes.len()));
    if !json::recognises(&text) {
        return None;
    }
    Some(json::load(&text).map(|loaded| (loaded, text.len())))
}

/// Up to the bracket that closes the first, and the white space after it. With none, all of it.
fn utf8_length(bytes: &[u8]) -> Option<usize> {
    let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    if !matches!(text.trim_ascii_start(), [b'{' | b'[', ..]) {
        return None;
    }
    let mut depth = 0_usize;
    let mut is_in_string = false;
    let mut is_escaped = false;
    for (at, &byte) in bytes.iter().enumerate() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = is_in_string,
            b'"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            b'{' | b'[' => depth += 1,
            b'}' | b']' if depth > 1 => depth -= 1,
            b'}' | b']' => return Some(at + 1 + space_before_end(&bytes[at + 1..])),
            _ => {}
        }
    }
    Some(bytes.len())
}

/// White space belongs to the text, unless it may be the first byte of a binary checksum.
fn space_before_end(tail: &[u8]) -> usize {
    let rest = tail.trim_ascii_start();
    if rest
        .iter()
        .all(|byte| *byte == 0 || byte.is_ascii_hexdigit() || byte.is_ascii_whitespace())
    {
        return tail.len() - rest.len();
    }
    0
}
