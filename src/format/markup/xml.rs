//! XML in UTF-8, whatever its declaration says. UTF-16 and Latin-1 are layers of the chain.
//!
//! Opening checks that there is one whole root element. An element is then read a level at a time:
//!
//! | Element | Value |
//! |---|---|
//! | Only text, or nothing | That text |
//! | Attributes and text | `@name` for each attribute, and `$text` |
//! | Child elements | Its attributes, then a child for each element. A second `Item` is `Item#2` |
//!
//! Comments, declarations and text between elements are markup, and are kept. Entities that a
//! DOCTYPE declares are never expanded.

use std::{borrow::Cow, ops::Range, rc::Rc};

use quick_xml::{Reader, errors::SyntaxError, escape::unescape, events::Event};
use rustc_hash::FxHashMap;

use super::{
    NewChild, Part, Role, Syntax, import_entry, is_attribute, leading_text, span_of, text_of,
};
use crate::{
    bytes::{Code, Error, Result, Span, bail, error, limits},
    codec::text::line_and_column,
    format::serialiser::{Document, Serialiser},
    tree::{Children, Name, Node, Shape, ShapeRef, Text, Value},
};

pub static SERIALISER: Serialiser = Serialiser {
    id: "xml",
    read,
    import: |root| {
        let before: Option<String> = root.option("before")?;
        let syntax = syntax_of(before.unwrap_or_default().as_bytes());
        import_entry(syntax, Name::None, root, 0)
    },
};

static SYNTAX: Syntax = Syntax {
    unescape: text_in,
    escape,
    new_part,
    settle,
    has_attributes: true,
};

/// For a document that declares another encoding than Unicode's. References are right in any.
static ASCII_SYNTAX: Syntax = Syntax {
    escape: |part, text| {
        let spell = |letter: char| match letter.is_ascii() {
            true => letter.to_string(),
            false => format!("&#{};", u32::from(letter)),
        };
        Ok(escape(part, text)?.chars().map(spell).collect())
    },
    ..SYNTAX
};

const TEXT: &str = "$text";
const BYTE_ORDER_MARK: char = '\u{FEFF}';
/// An element with this much content is stepped over once, and from then on jumped over.
const LARGE_BYTES: usize = 4096;
/// The roots of ordinary documents.
const NOT_SAVES: [&str; 6] = ["html", "svg", "rss", "feed", "urlset", "Project"];

/// The encoding that a document declares, in lower case.
pub fn declared_encoding(bytes: &[u8]) -> Option<Vec<u8>> {
    const LONGEST_DECLARATION: usize = 100;
    let start = bytes.strip_prefix(b"<?xml")?;
    let start = &start[..start.len().min(LONGEST_DECLARATION)];
    let declaration = &start[..memchr::memchr(b'>', start)?];
    let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let name = rest.split(|byte| b"\"'".contains(byte)).nth(1)?;
    Some(name.to_ascii_lowercase())
}

fn syntax_of(bytes: &[u8]) -> &'static Syntax {
    match declared_encoding(bytes) {
        Some(name) if !name.starts_with(b"utf") => &ASCII_SYNTAX,
        _ => &SYNTAX,
    }
}

fn read(bytes: &Span) -> Option<Result<Document>> {
    let opening = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    if !opening.trim_ascii_start().starts_with(b"<") {
        return None;
    }
    let text = leading_text(bytes);
    let mark = text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len();
    let mut events = Events::new(text, mark);
    let root = match events.find_root() {
        Ok(root) => root,
        // Without a declaration it may be a game's own text.
        Err(_) if !opening.starts_with(b"<?xml") => return None,
        Err(error) if error.code() == Code::Truncated && has_other_encoding(bytes) => {
            let place = line_and_column(text.as_bytes(), text.len());
            let cause = "the XML is not in UTF-8, UTF-16 or Latin-1";
            return Some(Err(error!(Syntax, "{place}: {cause}")));
        }
        Err(error) => return Some(Err(error)),
    };
    let name = name_at(&text[root.start..]);
    if NOT_SAVES
        .iter()
        .any(|other| other.eq_ignore_ascii_case(name))
    {
        return None;
    }
    let length = end_of_comments(text, root.end);
    let (before, after) = (bytes.part(0..root.start), bytes.part(root.end..length));
    let syntax = syntax_of(bytes);
    let unread = Unread {
        syntax,
        document_at: bytes.range().start,
        large: Rc::new(events.large),
    };
    let element = Node::stored(Name::Text(name.into()), Rc::new(unread), bytes.part(root));
    let part = Part::new(syntax, Role::XmlDocument, before, after);
    let root = Node::owned(
        Name::None,
        Rc::new(part),
        Value::Fields(vec![element].into()),
    );
    Some(Ok(Document { root, length }))
}

/// Whether bytes stop being UTF-8 before any NUL, other than in a last letter that is cut off.
fn has_other_encoding(bytes: &[u8]) -> bool {
    let text = &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())];
    str::from_utf8(text).is_err_and(|error| error.error_len().is_some())
}

/// The events of `text` from `start` on, each with where it lies.
struct Events<'a> {
    text: &'a str,
    start: usize,
    reader: Reader<&'a [u8]>,
    /// Where the content of each element starts that `skip_element` is in.
    open: Vec<usize>,
    /// The length of the content of each large element that was skipped, by where that starts.
    large: FxHashMap<usize, usize>,
}

impl<'a> Events<'a> {
    fn new(text: &'a str, start: usize) -> Self {
        Self {
            text,
            start,
            reader: Reader::from_str(&text[start..]),
            open: Vec::new(),
            large: FxHashMap::default(),
        }
    }

    fn position(&self) -> usize {
        self.start + self.reader.buffer_position() as usize
    }

    fn fault(&self, cause: &str) -> Error {
        let place = line_and_column(self.text.as_bytes(), self.position().min(self.text.len()));
        error!(Syntax, "{place}: the XML is not well formed: {cause}")
    }

    fn cut_off(&self) -> Error {
        let place = line_and_column(self.text.as_bytes(), self.text.len());
        error!(
            Truncated,
            "the XML is cut off: it ends at {place}, within an element"
        )
    }

    fn next(&mut self) -> Result<(Event<'a>, Range<usize>)> {
        let start = self.position();
        match self.reader.read_event() {
            Ok(event) => Ok((event, start..self.position())),
            // Each of these is markup that the text ends in.
            Err(quick_xml::Error::Syntax(cause)) if cause != SyntaxError::InvalidBangMarkup => {
                Err(self.cut_off())
            }
            Err(cause) => Err(self.fault(&cause.to_string())),
        }
    }

    /// Steps to the end of the element whose start tag was just read.
    fn skip_element(&mut self) -> Result<usize> {
        self.open.push(self.position());
        while let Some(&content_at) = self.open.last() {
            match self.next()? {
                (Event::Start(_), tag) => {
                    self.open.push(tag.end);
                    // The document and an attribute are a level each.
                    limits::check_nesting(self.open.len() + 2)?;
                }
                (Event::End(_), tag) => {
                    self.open.pop();
                    if tag.start - content_at >= LARGE_BYTES {
                        self.large.insert(content_at, tag.start - content_at);
                    }
                }
                (Event::Eof, _) => return Err(self.cut_off()),
                _ => {}
            }
        }
        Ok(self.position())
    }

    /// Goes on from an end tag further on.
    fn jump(&mut self, bytes: usize) {
        *self = Self::new(self.text, self.position() + bytes);
        self.reader.config_mut().allow_unmatched_ends = true;
    }

    fn find_root(&mut self) -> Result<Range<usize>> {
        loop {
            match self.next()? {
                (Event::Start(_), tag) => return Ok(tag.start..self.skip_element()?),
                (Event::Empty(_), tag) => return Ok(tag),
                (Event::Decl(_) | Event::PI(_) | Event::Comment(_) | Event::DocType(_), _) => {}
                (Event::Text(_), space) if self.text[space.clone()].trim().is_empty() => {}
                _ => return Err(self.fault("it has no root element")),
            }
        }
    }
}

/// The end of the white space and comments from `start` on.
fn end_of_comments(text: &str, start: usize) -> usize {
    let mut rest = text[start..].trim_ascii_start();
    while let Some((_, after)) = rest
        .strip_prefix("<!--")
        .and_then(|comment| comment.split_once("-->"))
    {
        rest = after.trim_ascii_start();
    }
    text.len() - rest.len()
}

fn name_at(tag: &str) -> &str {
    let is_end = |letter: char| letter.is_ascii_whitespace() || letter == '/' || letter == '>';
    tag[1..].split(is_end).next().unwrap_or_default()
}

/// An element that has not been read, with the white space and comments before it.
#[derive(Clone)]
struct Unread {
    syntax: &'static Syntax,
    /// Where the document starts in its buffer, and what opening it found in `Events::large`.
    document_at: usize,
    large: Rc<FxHashMap<usize, usize>>,
}

impl Shape for Unread {
    fn resolve(&self, span: &Span, found: &mut Option<ShapeRef>) -> Result<Value> {
        let (part, value) = read_element(self, span)?;
        *found = Some(Rc::new(part));
        Ok(value)
    }
}

fn read_element(unread: &Unread, span: &Span) -> Result<(Part, Value)> {
    let text = text_of(span);
    // The reader would pass over a byte-order mark, and then count from after it.
    let mut events = Events::new(text, text.find('<').unwrap_or_default());
    let (is_empty, tag) = loop {
        match events.next()? {
            (Event::Start(_), tag) => break (false, tag),
            (Event::Empty(_), tag) => break (true, tag),
            (Event::Eof, _) => return Err(events.fault("an element is missing")),
            _ => {}
        }
    };
    let name = name_at(&text[tag.clone()]);
    let name_end = tag.start + 1 + name.len();
    let (mut children, attributes_end) = read_attributes(unread.syntax, span, name_end..tag.end);
    let mut part = Part::new(
        unread.syntax,
        Role::Element,
        span.part(0..name_end),
        span.part(0..0),
    );
    part.middle = span.part(attributes_end..tag.end);
    if is_empty {
        part.empty = Some(part.middle);
        (part.middle, part.after) = (span_of(">"), span_of(format!("</{name}>")));
        return Ok((part, settle(&children.into())?));
    }

    let attributes = children.len();
    let (elements_end, content_end, has_text) =
        read_children(unread, span, &mut events, &mut children)?;
    if children.len() > attributes {
        part.after = span.part(elements_end..span.len());
        if has_text {
            part.role = Role::MixedElement;
        }
        return Ok((part, Value::Fields(children.into())));
    }
    let content = span.part(tag.end..content_end);
    part.after = span.part(content_end..span.len());
    if children.is_empty() {
        part.spelling = content;
        let value = part.spelt_value();
        return Ok((part, value));
    }
    if text_in(text_of(&content)).is_empty() {
        part.after = span.part(tag.end..span.len());
    } else {
        children.push(text_part(unread.syntax).leaf(Name::Text(TEXT.into()), content));
    }
    Ok((part, Value::Fields(children.into())))
}

fn text_part(syntax: &'static Syntax) -> Part {
    Part::new(syntax, Role::Text, span_of(""), span_of(""))
}

/// Adds the child elements. It returns where the last one ends, where the end tag starts, and
/// whether there is text beside them.
fn read_children(
    unread: &Unread,
    span: &Span,
    events: &mut Events,
    children: &mut Vec<Node>,
) -> Result<(usize, usize, bool)> {
    let shape: ShapeRef = Rc::new(unread.clone());
    let span_at = span.range().start - unread.document_at;
    let (mut start, mut has_text) = (events.position(), false);
    loop {
        let (tag, end) = match events.next()? {
            (Event::Start(_), tag) => {
                if let Some(&length) = unread.large.get(&(span_at + tag.end)) {
                    events.jump(length);
                }
                (tag, events.skip_element()?)
            }
            (Event::Empty(_), tag) => (tag.clone(), tag.end),
            (Event::End(_) | Event::Eof, tag) => return Ok((start, tag.start, has_text)),
            (Event::Comment(_) | Event::PI(_), _) => continue,
            (_, text) => {
                has_text |= !events.text[text].trim_ascii().is_empty();
                continue;
            }
        };
        limits::check_fields(children.len() + 1)?;
        // The rows of a list share one name.
        let name = match (name_at(&events.text[tag]), children.last()) {
            (name, Some(last)) if last.name.as_str() == Some(name) => last.name.clone(),
            (name, _) => Name::Text(name.into()),
        };
        children.push(Node::stored(name, shape.clone(), span.part(start..end)));
        start = end;
    }
}

/// The attributes in a range of a start tag, and where they end. What is not one stays markup.
fn read_attributes(
    syntax: &'static Syntax,
    span: &Span,
    within: Range<usize>,
) -> (Vec<Node>, usize) {
    let tag = text_of(&span[..within.end]);
    let attribute_at = |start: usize| {
        let (name, rest) = tag[start..].split_once('=')?;
        let quoted = rest.trim_ascii_start();
        let quote = quoted
            .chars()
            .next()
            .filter(|quote| ['"', '\''].contains(quote))?;
        let first = tag.len() - quoted.len() + 1;
        let end = first + tag[first..].find(quote)?;
        let (before, after) = (span.part(start..first), span.part(end..end + 1));
        let name = Name::Text(format!("@{}", name.trim_ascii()).into());
        let part = Part::new(syntax, Role::Attribute, before, after);
        Some((part.leaf(name, span.part(first..end)), end + 1))
    };
    let (mut attributes, mut end) = (Vec::new(), within.start);
    while let Some((attribute, next)) = attribute_at(end) {
        attributes.push(attribute);
        end = next;
    }
    (attributes, end)
}

/// What content says: its text and CDATA, without its comments. White space alone says nothing.
fn text_in(content: &str) -> Cow<'_, str> {
    let (mut text, mut rest, mut is_blank) = (String::new(), content, true);
    loop {
        let (plain, markup) = rest.split_at(rest.find('<').unwrap_or(rest.len()));
        is_blank &= plain.trim_ascii().is_empty();
        text += &unescape(plain).unwrap_or(plain.into());
        let data = markup
            .strip_prefix("<![CDATA[")
            .and_then(|data| data.split_once("]]>"));
        let comment = markup
            .strip_prefix("<!--")
            .and_then(|comment| comment.split_once("-->"));
        rest = match (data, comment) {
            (Some((data, after)), _) => {
                is_blank &= data.is_empty();
                text += data;
                after
            }
            (_, Some((_, after))) => after,
            _ if is_blank && markup.is_empty() => return "".into(),
            _ => return (text + markup).into(),
        };
    }
}

fn escape(part: &Part, text: &str) -> Result<String> {
    let is_attribute = part.role == Role::Attribute;
    let is_blank = text.trim_ascii().is_empty();
    let mut escaped = String::new();
    for letter in text.chars() {
        match letter {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' if part.after[..] == *b"\"" => escaped += "&quot;",
            '\'' if part.after[..] == *b"'" => escaped += "&apos;",
            // A reader would change these into others, or drop them.
            ' ' | '\t' | '\n' | '\r'
                if is_blank || letter == '\r' || (is_attribute && letter != ' ') =>
            {
                escaped += &format!("&#{};", u32::from(letter));
            }
            '\t' | '\n' | ' '..='\u{FFFD}' | '\u{10000}'.. => escaped.push(letter),
            _ => bail!(InvalidValue, "XML cannot hold the character {letter:?}"),
        }
    }
    Ok(escaped)
}

fn check_name(name: &str) -> Result<()> {
    let is_first = |letter: char| letter.is_alphabetic() || letter == '_';
    let is_later = |letter: char| letter.is_alphanumeric() || "_-.:".contains(letter);
    if !name.starts_with(is_first) || !name.chars().all(is_later) {
        bail!(InvalidValue, "\"{name}\" cannot be a name in XML");
    }
    Ok(())
}

/// The line break and indentation before a part's tag, if it starts a line.
fn indentation(part: &Part) -> &str {
    let before = text_of(&part.before);
    let space = &before[..before.rfind('<').unwrap_or_default()];
    let line = &space[space.trim_ascii_end().len()..];
    line.rfind('\n').map_or("", |at| {
        &line[line[..at].strip_suffix('\r').map_or(at, str::len)..]
    })
}

fn new_part(parent: &Part, siblings: &Children, new: NewChild) -> Result<(Name, Part)> {
    // `Item#3` is a third `Item`, and `Item#-` one more.
    let name = match new.name.split_once('#') {
        Some((name, number))
            if !name.starts_with('@') && (number == "-" || number.parse::<u32>().is_ok()) =>
        {
            name
        }
        _ => new.name,
    };
    let last = siblings.get(siblings.len().wrapping_sub(1));
    let last = last.filter(|last| !is_attribute(&last.name));
    let part = if parent.role != Role::Element {
        bail!(
            Unsupported,
            "this {} cannot be given children",
            parent.role.name()
        );
    } else if new.has_children && name.starts_with(['@', '$']) {
        bail!(InvalidValue, "{name} can hold only text");
    } else if let Some(attribute) = name.strip_prefix('@') {
        check_name(attribute)?;
        Part::new(
            parent.syntax,
            Role::Attribute,
            span_of(format!(" {attribute}=\"")),
            span_of("\""),
        )
    } else if ends_in_text(siblings) || (name == TEXT && last.is_some()) {
        bail!(
            Unsupported,
            "an element here has either text or child elements"
        );
    } else if name == TEXT {
        text_part(parent.syntax)
    } else {
        check_name(name)?;
        let sibling = last.as_ref().and_then(Part::of);
        let before = format!("{}<{name}", sibling.as_ref().map_or("", indentation));
        Part {
            middle: span_of(">"),
            ..Part::new(
                parent.syntax,
                Role::Element,
                span_of(before),
                span_of(format!("</{name}>")),
            )
        }
    };
    Ok((Name::Text(name.into()), part))
}

/// A new attribute goes after the others, and an element that is left with only text is that text.
fn settle(children: &Children) -> Result<Value> {
    let count = children.len();
    let Some(last) = children.get(count.wrapping_sub(1)) else {
        return Ok(Value::Text(Text::new("")));
    };
    if last.name.as_str() == Some(TEXT) {
        let text = last.open()?.value;
        if count == 1 {
            return Ok(text);
        }
        if text.expect_text().is_ok_and(|text| text.utf8.is_empty()) {
            return Ok(Value::Fields(children.splice(count - 1..count, None)));
        }
    }
    let first_content = || children.names().position(|name| !is_attribute(name));
    match is_attribute(&last.name).then(first_content).flatten() {
        Some(first) => {
            let others = children.splice(count - 1..count, None);
            Ok(Value::Fields(others.splice(first..first, Some(last))))
        }
        None => Ok(Value::Fields(children.clone())),
    }
}

pub(super) fn ends_in_text(children: &Children) -> bool {
    let last = children.get(children.len().wrapping_sub(1));
    last.is_some_and(|last| last.name.as_str() == Some(TEXT))
}
