//! Text formats in which every value stands between fixed markup: XML and INI.
//!
//! A node is a [`Part`] of the text. It keeps the markup around its value as it was written, with
//! any white space and comments, so an edit changes only the value's own characters.
//!
//! ```text
//! before   attributes   middle   text or children   after
//! <item    id="7"       >        Rope               </item>
//! Gold="                         68.000000          "
//! ```

pub mod ini;
mod typed;
pub mod xml;

use std::{borrow::Cow, rc::Rc};

use crate::{
    bytes::{Put, Result, Span, bail, limits},
    codec::json::{Json, Kind},
    tree::{Children, Exporter, Name, Node, Shape, Text, Traits, Value, Writer},
};

const ENTRY_KEYS: &[&str] = &[
    "type", "name", "value", "before", "middle", "after", "empty", "stored",
];

#[derive(Clone, Copy, PartialEq)]
enum Role {
    XmlDocument,
    Element,
    /// An element with text between its children.
    MixedElement,
    Attribute,
    Text,
    IniDocument,
    Section,
    Key,
}

/// Each role with its type in the tree and in the document, in the enum's order.
const ROLES: [(Role, &str); 8] = [
    (Role::XmlDocument, "XML document"),
    (Role::Element, "element"),
    (Role::MixedElement, "mixed element"),
    (Role::Attribute, "attribute"),
    (Role::Text, "text"),
    (Role::IniDocument, "INI document"),
    (Role::Section, "section"),
    (Role::Key, "key"),
];

impl Role {
    fn name(self) -> &'static str {
        ROLES[self as usize].1
    }
}

/// What differs between the formats.
struct Syntax {
    unescape: fn(&str) -> Cow<str>,
    /// Refuses text that cannot stand in a part.
    escape: fn(&Part, &str) -> Result<String>,
    /// The name and markup for a new child, like those of the children that are there.
    new_part: fn(&Part, &Children, NewChild) -> Result<(Name, Part)>,
    /// Makes the children of an edited part what reading its text would give.
    settle: fn(&Children) -> Result<Value>,
    /// Whether a name that starts with `@` is an attribute's, and other names may repeat.
    has_attributes: bool,
}

struct NewChild<'a> {
    name: &'a str,
    has_children: bool,
}

#[derive(Clone)]
struct Part {
    syntax: &'static Syntax,
    role: Role,
    before: Span,
    middle: Span,
    after: Span,
    /// What stands for `middle` and `after` while nothing is between them: XML's `/>`.
    empty: Option<Span>,
    /// How a plain value was spelt. It holds until the value changes.
    spelling: Span,
}

fn span_of(text: impl Into<String>) -> Span {
    text.into().into_bytes().into()
}

/// Every span is of text that was checked on opening.
fn text_of(span: &[u8]) -> &str {
    str::from_utf8(span).unwrap_or_default()
}

/// The text up to any NUL, if it is UTF-8. A tail that is not text is left out too.
fn leading_text(bytes: &[u8]) -> &str {
    let end = memchr::memchr(0, bytes).unwrap_or(bytes.len());
    match str::from_utf8(&bytes[..end]) {
        Ok(text) => text,
        Err(error) => text_of(&bytes[..error.valid_up_to()]),
    }
}

fn is_attribute(name: &Name) -> bool {
    name.as_str().is_some_and(|name| name.starts_with('@'))
}

impl Part {
    fn new(syntax: &'static Syntax, role: Role, before: Span, after: Span) -> Self {
        let nothing = before.part(0..0);
        Self {
            syntax,
            role,
            before,
            middle: nothing.clone(),
            after,
            empty: None,
            spelling: nothing,
        }
    }

    fn spelt_value(&self) -> Value {
        typed::read(&(self.syntax.unescape)(text_of(&self.spelling)))
    }

    /// A node whose value is what `spelling` says.
    fn leaf(mut self, name: Name, spelling: Span) -> Node {
        self.spelling = spelling;
        let value = self.spelt_value();
        Node::owned(name, Rc::new(self), value)
    }

    fn spell(&self, value: &Value) -> Result<Vec<u8>> {
        if self.spelt_value().same_leaf(value) {
            return Ok(self.spelling.to_vec());
        }
        let text = typed::spell(value, text_of(&self.spelling))?;
        Ok((self.syntax.escape)(self, &text)?.into())
    }

    /// The markup after `value`. The white space that followed an element's children would be part
    /// of any text that takes their place.
    fn closing(&self, value: &Value) -> &[u8] {
        let has_text = match value {
            Value::Fields(children) => xml::ends_in_text(children),
            Value::Text(text) => !text.utf8.is_empty(),
            _ => true,
        };
        match text_of(&self.after).rfind("</") {
            Some(end_tag) if has_text && self.role == Role::Element => &self.after[end_tag..],
            _ => &self.after,
        }
    }

    /// The part of a child, which may not have been read yet.
    fn of(node: &Node) -> Option<Self> {
        node.open().ok()?.shape.downcast::<Self>().cloned()
    }

    /// A new child from a plain value or an entry, with markup like its siblings'.
    fn new_child(&self, siblings: &Children, name: &str, json: Json, depth: usize) -> Result<Node> {
        limits::check_nesting(depth)?;
        let is_entry = json.get("type").is_some() && json.allow_keys(ENTRY_KEYS).is_ok();
        let value = if is_entry {
            json.require("value")?
        } else {
            json
        };
        let has_children = matches!(value.kind(), Kind::Array | Kind::Object);
        let new = NewChild { name, has_children };
        let (name, part) = (self.syntax.new_part)(self, siblings, new)?;
        let value = part.import_value(value, depth + 1)?;
        Ok(Node::owned(name, Rc::new(part), value))
    }

    /// Children are an array of entries, or an object of plain values.
    fn import_value(&self, json: Json, depth: usize) -> Result<Value> {
        limits::check_nesting(depth)?;
        let mut children = Children::from(Vec::new());
        match json.kind() {
            Kind::Array => {
                let entry = |entry: Json| self.import_child(entry, depth + 1);
                let value = Value::import_entries(json, entry)?;
                children = value.expect_children()?.clone();
            }
            Kind::Object => {
                for (key, member) in json.members()? {
                    let child = self.new_child(&children, &key.string()?, member, depth)?;
                    children = children.splice(children.len()..children.len(), Some(child));
                    if let Value::Fields(settled) = (self.syntax.settle)(&children)? {
                        children = settled;
                    }
                }
            }
            _ => {
                let value = typed::import(json, text_of(&self.spelling))?;
                // Read back, since `7` in the style of `68.000000` is a number with a fraction.
                let spelling = self.spell(&value)?;
                return Ok(typed::read(&(self.syntax.unescape)(text_of(&spelling))));
            }
        }
        (self.syntax.settle)(&children)
    }

    fn import_child(&self, entry: Json, depth: usize) -> Result<Node> {
        let name = entry.require("name")?.string()?;
        if entry.get("before").is_none() {
            return self.new_child(&Vec::new().into(), &name, entry, depth);
        }
        import_entry(self.syntax, Name::Text(name.into()), entry, depth)
    }
}

/// A node from an entry that has its markup. The written text is read again, which catches markup
/// that does not agree with the name.
fn import_entry(syntax: &'static Syntax, name: Name, entry: Json, depth: usize) -> Result<Node> {
    entry.allow_keys(ENTRY_KEYS)?;
    let markup = |key| Ok(entry.option::<String>(key)?.map(span_of));
    let required = |key| markup(key).map(|span| span.unwrap_or_else(|| span_of("")));
    let given = entry.require("type")?;
    let Some((role, _)) = ROLES
        .into_iter()
        .find(|(_, name)| given.string().is_ok_and(|given| given == *name))
    else {
        return Err(given.mismatch("a type such as element, attribute, section or key"));
    };
    let part = Part {
        middle: required("middle")?,
        empty: markup("empty")?,
        spelling: required("stored")?,
        ..Part::new(syntax, role, required("before")?, required("after")?)
    };
    let value = part.import_value(entry.require("value")?, depth)?;
    Ok(Node::owned(name, Rc::new(part), value))
}

impl Shape for Part {
    fn label(&self) -> String {
        self.role.name().into()
    }

    /// Text has no types of its own.
    fn type_name(&self) -> String {
        String::new()
    }

    fn traits(&self) -> Traits {
        Traits {
            // XML has one root, and a child in running text would take some of that along.
            resizable: !matches!(self.role, Role::XmlDocument | Role::MixedElement),
            child_types: &["text"],
            strict_steps: true,
            repeats_names: self.syntax.has_attributes,
            ..Traits::default()
        }
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.put(&self.before);
        let mut content = out.fork();
        match value.children() {
            Some(children) => children.try_each(|child| {
                let is_in_tag = self.syntax.has_attributes && is_attribute(&child.name);
                let to = if is_in_tag { &mut *out } else { &mut content };
                to.nested(|to| to.node(child))
            })?,
            None => content.put(&self.spell(value)?),
        }
        match &self.empty {
            Some(empty) if content.bytes.is_empty() => out.put(empty),
            _ => {
                out.put(&self.middle);
                out.append(content);
                out.put(self.closing(value));
            }
        }
        Ok(())
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        document.raw("\"type\": ");
        document.string(self.role.name());
        if let Some(name) = name.as_str() {
            document.text_key("name", name);
        }
        document.text_key("before", text_of(&self.before));
        let empty = self.empty.as_deref().unwrap_or_default();
        let is_usual = typed::spell(&self.spelt_value(), "").is_ok_and(|usual| {
            (self.syntax.escape)(self, &usual)
                .is_ok_and(|usual| usual.as_bytes() == &*self.spelling)
        });
        let stored: &[u8] = if is_usual { &[] } else { &self.spelling };
        let markup: [(_, &[u8]); 4] = [
            ("middle", &self.middle),
            ("after", &self.after),
            ("empty", empty),
            ("stored", stored),
        ];
        for (key, text) in markup.into_iter().filter(|(_, text)| !text.is_empty()) {
            document.text_key(key, text_of(text));
        }
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        match value.children() {
            Some(children) => document.entries(children),
            None => document.value(value),
        }
    }

    fn import(&self, json: Json) -> Result<Value> {
        self.import_value(json, 0)
    }

    /// The game would not read a word where it wrote a number, nor one value in place of many.
    fn check_change(&self, old: &Value, new: &Value) -> Result<()> {
        let wanted = match (old, new) {
            (Value::Text(old), Value::Fields(_))
                if !old.utf8.is_empty() || self.role != Role::Element =>
            {
                "text"
            }
            (Value::Text(_), _) | (Value::Bool(_), Value::Bool(_)) => return Ok(()),
            (Value::Fields(_), Value::Fields(_)) => return Ok(()),
            (Value::Fields(_), Value::Text(new))
                if new.utf8.is_empty() && self.role == Role::Element =>
            {
                return Ok(());
            }
            (Value::Fields(_), _) => "an object",
            (Value::Bool(_), _) => "true or false",
            (_, Value::Int(_) | Value::Long(_) | Value::Double(_)) => return Ok(()),
            _ => "a number",
        };
        bail!(InvalidValue, "expected {wanted}, as the save has here")
    }

    fn blank(&self) -> Result<Value> {
        Ok(Value::Text(Text::new("")))
    }

    fn read_embedded(&self, text: &str) -> Option<Node> {
        super::json::read_embedded(text)
    }

    fn new_field(&self, siblings: &Children, name: &str, entry: Json) -> Result<Node> {
        self.new_child(siblings, name, entry, 0)
    }

    fn settle(&self, value: Value) -> Result<Value> {
        match value.children() {
            Some(children) => (self.syntax.settle)(children),
            None => Ok(value),
        }
    }
}
