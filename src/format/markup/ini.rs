//! INI: lines of `key=value` in UTF-8, under optional `[section]` lines.
//!
//! A key ends at the first `=`, and may be empty. GameMaker puts every value in quotes, which are
//! markup. So are comments and other lines, and each line's break, which belongs to the next line.

use std::{ops::Range, rc::Rc};

use rustc_hash::FxHashSet;

use super::{NewChild, Part, Role, Syntax, import_entry, leading_text, span_of, text_of};
use crate::{
    bytes::{Result, Span, bail, limits},
    codec::text::Form,
    format::{
        Format,
        serialiser::{Document, Serialiser},
        text::is_printable,
    },
    tree::{Children, Draft, Name, Node, Value, Writer, mount},
};

pub static SERIALISER: Serialiser = Serialiser {
    id: "ini",
    read,
    import: |root| import_entry(&SYNTAX, Name::None, root, 0),
};

static SYNTAX: Syntax = Syntax {
    unescape: |text| text.into(),
    escape,
    new_part,
    settle: |children| Ok(Value::Fields(children.clone())),
    has_attributes: false,
};

/// One line in this many may be something else.
const LINES_TO_A_STRAY: usize = 10;
/// More before an `=` is a sentence.
const MOST_KEY_WORDS: usize = 4;
/// The sections of the `desktop.ini` that Windows leaves in folders.
const NOT_SAVES: [&str; 3] = [".ShellClassInfo", "ViewState", "LocalizedFileNames"];
const SPACE: [char; 3] = [' ', '\t', '\u{FEFF}'];

enum Line<'a> {
    Section(&'a str),
    /// A key, and where its value lies in the line.
    Pair(&'a str, Range<usize>),
    Comment,
    Stray,
}

fn classify(line: &str) -> Line<'_> {
    let trimmed = line.trim_matches(SPACE);
    if trimmed.is_empty() || trimmed.starts_with([';', '#']) {
        return Line::Comment;
    }
    if let Some(rest) = trimmed.strip_prefix('[') {
        return match rest.strip_suffix(']') {
            Some(name) if !name.contains(['[', '"']) => Line::Section(name),
            _ => Line::Stray,
        };
    }
    let Some((key, rest)) = line.split_once('=') else {
        return Line::Stray;
    };
    let key = key.trim_matches(SPACE);
    // A line of a log starts with a time, or with a level and a colon.
    let is_of_log = key.contains(' ') && (key.contains(':') || key.starts_with(char::is_numeric));
    if is_of_log || key.contains(['"', '{', '<', '`']) || key.split(' ').count() > MOST_KEY_WORDS {
        return Line::Stray;
    }
    let value = rest.trim_start_matches(SPACE);
    let (start, value) = (line.len() - value.len(), value.trim_end_matches(SPACE));
    let quotes = usize::from(value.len() > 1 && value.starts_with('"') && value.ends_with('"'));
    Line::Pair(key, start + quotes..start + value.len() - quotes)
}

/// A log has `=` in its lines too, but starts each with the same key.
pub fn recognises(text: &str) -> bool {
    let (mut sections, mut pairs, mut strays) = (0, 0, 0);
    let mut keys = FxHashSet::default();
    for line in text.lines() {
        match classify(line) {
            Line::Section(name) if NOT_SAVES.contains(&name) => return false,
            Line::Section(_) => sections += 1,
            Line::Pair(key, _) => {
                pairs += 1;
                keys.extend((keys.len() < 2).then_some(key));
            }
            Line::Comment => {}
            Line::Stray => strays += 1,
        }
    }
    let has_keys = keys.len() > 1 || (sections > 0 && pairs > 0);
    has_keys && strays * LINES_TO_A_STRAY <= sections + pairs
}

/// A mark or a NUL speaks for Unicode, or for a tail after the text.
pub fn may_be_in_code_page(bytes: &[u8]) -> bool {
    !Form::of(bytes).bom && !bytes.contains(&0)
}

fn read(bytes: &Span) -> Option<Result<Document>> {
    let text = leading_text(bytes);
    // Text that stops being UTF-8 is in a code page, and what follows is no tail.
    let is_whole = bytes.get(text.len()).is_none_or(|next| *next == 0);
    (is_whole && text.bytes().all(is_printable) && recognises(text))
        .then(|| read_lines(bytes, text))
}

fn read_lines(bytes: &Span, text: &str) -> Result<Document> {
    let nothing = || bytes.part(0..0);
    let mut top = Vec::new();
    let mut sections: Vec<(Name, Part, Vec<Node>)> = Vec::new();
    let first = text.len() - text.trim_start_matches('\u{FEFF}').len();
    // Where the next part's markup starts, and where the next line does.
    let (mut start, mut line_start) = (first, first);
    for (count, whole) in text[first..].split_inclusive('\n').enumerate() {
        limits::check_fields(count)?;
        let line = whole.trim_end_matches(['\r', '\n']);
        let (at, end) = (line_start, line_start + line.len());
        line_start += whole.len();
        match classify(line) {
            Line::Section(name) => {
                let part = Part::new(&SYNTAX, Role::Section, bytes.part(start..end), nothing());
                sections.push((Name::Text(name.into()), part, Vec::new()));
            }
            Line::Pair(key, value) => {
                let value = at + value.start..at + value.end;
                let (before, after) = (bytes.part(start..value.start), bytes.part(value.end..end));
                let part = Part::new(&SYNTAX, Role::Key, before, after);
                let siblings = sections.last_mut().map_or(&mut top, |(.., keys)| keys);
                siblings.push(part.leaf(Name::Text(key.into()), bytes.part(value)));
            }
            Line::Comment | Line::Stray => continue,
        }
        start = end;
    }
    for (name, part, keys) in sections {
        top.push(Node::owned(name, Rc::new(part), Value::Fields(keys.into())));
    }
    let (before, after) = (bytes.part(0..first), bytes.part(start..text.len()));
    let part = Part::new(&SYNTAX, Role::IniDocument, before, after);
    Ok(Document {
        root: Node::owned(Name::None, Rc::new(part), Value::Fields(top.into())),
        length: text.len(),
    })
}

/// Refuses a step after which the file would no longer be recognised.
pub fn check_draft(format: &dyn Format, draft: &Draft) -> Result<()> {
    let (root, _) = mount::split(draft.tree.root().node());
    let text = Writer::collect(|out| format.write_payload(&root, out))?;
    if !recognises(text_of(&text)) {
        bail!(
            InvalidValue,
            "an INI file must keep two keys, or a key and a section, and {LINES_TO_A_STRAY} of \
             those for each line that is neither"
        );
    }
    Ok(())
}

fn escape(part: &Part, text: &str) -> Result<String> {
    if text.contains(|letter: char| letter.is_control() && letter != '\t') {
        bail!(
            InvalidValue,
            "a value in an INI file cannot hold a line break or a control character"
        );
    }
    let is_quoted = part.after.starts_with(b"\"");
    if is_quoted && text.contains('"') {
        bail!(
            InvalidValue,
            "this value stands in quotes, so it cannot hold one"
        );
    }
    if !is_quoted && (text.trim_matches(SPACE) != text || text.starts_with('"')) {
        bail!(
            InvalidValue,
            "this value cannot start with a quote, or start or end with a space"
        );
    }
    Ok(text.into())
}

fn new_part(parent: &Part, siblings: &Children, new: NewChild) -> Result<(Name, Part)> {
    let NewChild { name, has_children } = new;
    let last = siblings.get(siblings.len().wrapping_sub(1));
    let last = last.as_ref().and_then(Part::of);
    let model = last.as_ref().unwrap_or(parent);
    let has_return = [&model.before, &parent.before, &parent.after]
        .iter()
        .any(|markup| markup.contains(&b'\r'));
    let line_break = if has_return { "\r\n" } else { "\n" };
    let (role, line, after) = match (parent.role, has_children) {
        (Role::IniDocument, true) => (Role::Section, format!("[{name}]"), ""),
        (Role::IniDocument, false) if model.role == Role::Section => {
            bail!(
                InvalidValue,
                "a new key goes in a section; a new section is an object"
            )
        }
        (Role::IniDocument | Role::Section, false) => {
            // What stands between the last key and its value, such as ` = "`.
            let before = text_of(&model.before);
            let line = before.rsplit('\n').next().unwrap_or_default();
            let equals = line.find('=').filter(|_| model.role == Role::Key);
            let joint = equals.map_or("=", |at| &line[line[..at].trim_end().len()..]);
            let after = if joint.ends_with('"') { "\"" } else { "" };
            (Role::Key, format!("{name}{joint}"), after)
        }
        _ => bail!(InvalidValue, "a key in an INI file can hold only text"),
    };
    let reads_back =
        matches!(classify(&line), Line::Section(read) | Line::Pair(read, _) if read == name);
    if !reads_back || name.contains(char::is_control) {
        bail!(
            InvalidValue,
            "\"{name}\" cannot be the name of a {}",
            role.name()
        );
    }
    let before = span_of(format!("{line_break}{line}"));
    Ok((
        Name::Text(name.into()),
        Part::new(&SYNTAX, role, before, span_of(after)),
    ))
}
