//! Tells JSON text from other files, and a JSON save from the JSON that Savelens itself uses.

use memchr::memmem;

use crate::{
    bytes::{Result, bail},
    codec::{
        json::{Document, Json, Kind},
        text::{Encoding, Form},
    },
    format::is_text,
};

/// A comment, or a Markdown fence, is no longer than this.
const PREAMBLE_BYTES: usize = 256;
/// How much of a file is looked at, to rule out one that plainly is no JSON.
const GLANCE_BYTES: usize = 32;

/// Whether the file is JSON, or is meant to be and so is owed its syntax error. Only punctuation
/// decides, so neither the script of the names nor their length matters.
pub fn recognises(file: &[u8]) -> bool {
    let form = Form::of(file);
    let Ok(glance) = form.decode(whole_units(file, GLANCE_BYTES)) else {
        return false;
    };
    if !matches!(glance.trim_ascii_start().first(), None | Some(b'{' | b'[')) {
        return has_object_after_preamble(file, form);
    }
    let Ok(text) = form.decode(whole_units(file, file.len())) else {
        return false;
    };
    match text.trim_ascii_start() {
        [b'{', rest @ ..] => starts_with_key(rest) || is_text(file),
        // Logs and INI files start with a bracket too.
        [b'[', rest @ ..] => match rest.trim_ascii_start() {
            [b'{', rest @ ..] if starts_with_key(rest) => true,
            _ => Document::parse(&text).is_ok(),
        },
        _ => has_object_after_preamble(file, form),
    }
}

/// At most `most` bytes, and no half of a UTF-16 unit.
fn whole_units(file: &[u8], most: usize) -> &[u8] {
    if Form::of(file).encoding == Encoding::Utf8 {
        return &file[..file.len().min(most)];
    }
    &file[..file.len().min(most) & !1]
}

/// Whether `"key":` comes next, which a binary file's first bytes do not spell by chance.
fn starts_with_key(text: &[u8]) -> bool {
    let Some(rest) = text.trim_ascii_start().strip_prefix(b"\"") else {
        return false;
    };
    let is_end = |byte: &u8| *byte == b'"' || byte.is_ascii_control();
    let Some(end) = rest.iter().position(is_end) else {
        return false;
    };
    rest[end] == b'"' && rest[end + 1..].trim_ascii_start().starts_with(b":")
}

fn has_object_after_preamble(file: &[u8], form: Form) -> bool {
    let Ok(opening) = form.decode(whole_units(file, PREAMBLE_BYTES)) else {
        return false;
    };
    opening.contains(&b'{') && memmem::find(&opening, b"\":").is_some() && is_text(file)
}

/// Documents, lenses and patches are JSON too, and each has its own way in.
pub fn refuse_our_own(root: Json) -> Result<()> {
    if root.get("savelens").is_some() {
        bail!(
            Document,
            "this is a JSON document that Savelens exported, not a save; `from-json` or `write` \
             makes a save of it"
        );
    }
    if is_lens(root) {
        bail!(
            Companion,
            "this is a lens, not a save; open it together with the save that it describes"
        );
    }
    if is_patch(root) {
        bail!(
            Companion,
            "this is a list of edits, not a save; open the save, and apply the edits to it"
        );
    }
    Ok(())
}

/// A game may have a `lens` of its own, so one of another version must also say what it matches.
fn is_lens(root: Json) -> bool {
    let Some(version) = root.get("lens") else {
        return false;
    };
    version.raw() == b"1" || (version.kind() == Kind::Number && root.get("match").is_some())
}

fn is_patch(root: Json) -> bool {
    let Ok(items) = root.items() else {
        return false;
    };
    let is_edit = |item: Json| item.get("op").is_some() && item.get("path").is_some();
    let mut items = items.peekable();
    items.peek().is_some() && items.all(is_edit)
}
