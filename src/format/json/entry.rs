//! A JSON value's entry in the document, where its spacing and spelling are keys.

use std::rc::Rc;

use super::{
    binary::Numbers,
    icarus::Lists,
    slot::{Content, Slot, Spacing},
};
use crate::{
    bytes::{Result, bail},
    codec::json::{self, Document, Json},
    format::Base64,
    tree::{Exporter, Name, Node, Shape, Value},
};

const KEYS: &[&str] = &[
    "type",
    "name",
    "value",
    "before",
    "colon",
    "after",
    "closing",
    "numbers",
    "storedName",
    "stored",
];
const USUAL_COLON: &str = ": ";

pub fn describe(slot: &Slot, name: &Name, document: &mut Exporter) {
    let Spacing {
        before,
        key,
        colon,
        after,
        closing,
    } = &slot.spacing;
    document.raw("\"type\": ");
    document.string(slot.content.name());
    if let Name::Text(name) = name {
        document.text_key("name", name);
        if let Some(key) = key {
            document.serde_key("storedName", &Base64(key.clone()));
        }
        if colon != USUAL_COLON && !slot.spacing.has_no_key() {
            document.text_key("colon", colon);
        }
    }
    for (key, space) in [("before", before), ("after", after), ("closing", closing)] {
        if !space.is_empty() {
            document.text_key(key, space);
        }
    }
    if let Content::Record(numbers) = &slot.content {
        document.serde_key("numbers", numbers);
    }
    if let Some(spelling) = &slot.spelling {
        document.serde_key("stored", &Base64(spelling.clone()));
    }
}

/// Where a value's key comes from.
#[derive(Clone, Copy)]
pub enum Key<'a> {
    /// The root of an Icarus file.
    FixedRoot,
    None,
    InEntry,
    /// From a path. The entry may then leave out its value.
    Given(&'a str),
}

/// Whether this is an entry, and not a game's own object that has a `type` too.
pub fn is_entry(json: Json) -> bool {
    json.allow_keys(KEYS).is_ok() && import_content(json).is_ok()
}

pub fn import_root(entry: Json, lists: &Option<Rc<Lists>>) -> Result<Node> {
    let key = if lists.is_some() {
        Key::FixedRoot
    } else {
        Key::None
    };
    import(entry, key, "", lists)
}

pub fn import_children(json: Json, are_named: bool, lists: &Option<Rc<Lists>>) -> Result<Value> {
    if are_named {
        return Value::import_entries(json, |entry| import(entry, Key::InEntry, "", lists));
    }
    Ok(Value::Items(
        json.map_items(|entry| import(entry, Key::None, "", lists))?
            .into(),
    ))
}

pub fn import(
    entry: Json,
    key: Key,
    usual_before: &str,
    lists: &Option<Rc<Lists>>,
) -> Result<Node> {
    let (name, slot) = import_slot(entry, key, usual_before, lists)?;
    let value = match (entry.get("value"), key) {
        (None, Key::Given(_)) => slot.blank()?,
        _ => slot.import(entry.require("value")?)?,
    };
    let value = slot.settle(value)?;
    Ok(Node::owned(name, Rc::new(slot), value))
}

// Apart from `import`, to keep the frames of that recursion small.
#[inline(never)]
fn import_slot(
    entry: Json,
    key: Key,
    usual_before: &str,
    lists: &Option<Rc<Lists>>,
) -> Result<(Name, Slot)> {
    entry.allow_keys(KEYS)?;
    let content = import_content(entry)?;
    let (name, stored_key) = import_key(entry, key)?;
    let spacing = Spacing {
        key: stored_key,
        before: import_space(entry, "before", usual_before, "")?,
        colon: import_space(entry, "colon", USUAL_COLON, ":")?,
        after: import_space(entry, "after", "", "")?,
        closing: import_space(entry, "closing", "", "")?,
    };
    let slot = Slot {
        spacing,
        content,
        spelling: literal(entry, "stored")?,
        has_fixed_keys: matches!(key, Key::FixedRoot),
        lists: lists.clone(),
    };
    Ok((name, slot))
}

fn import_content(entry: Json) -> Result<Content> {
    let numbers: Numbers = entry.option("numbers")?.unwrap_or_default();
    numbers.check()?;
    let contents = [
        Content::Null,
        Content::Bool,
        Content::Integer,
        Content::Number,
        Content::String,
        Content::Word,
        Content::Array,
        Content::Object,
        Content::Embedded,
        Content::Record(numbers),
        Content::World(None),
        Content::Check,
    ];
    let given = entry.require("type")?;
    let name = given.string().unwrap_or_default();
    match contents.into_iter().find(|content| content.name() == name) {
        Some(content) => Ok(content),
        None => {
            Err(given.mismatch("a type such as string, integer, number, bool, array or object"))
        }
    }
}

/// The name, and its unusual spelling for as long as that says the name.
fn import_key(entry: Json, key: Key) -> Result<(Name, Option<Vec<u8>>)> {
    let stored = match entry.option::<Base64>("storedName")? {
        Some(Base64(no_key)) if no_key.is_empty() => Some(no_key),
        _ => literal(entry, "storedName")?,
    };
    let name = match key {
        Key::FixedRoot | Key::None => return Ok((Name::None, None)),
        Key::InEntry => entry.require("name")?.string()?,
        Key::Given(name) => name.into(),
    };
    let stored = stored.filter(|stored| match stored[..] {
        [] => matches!(key, Key::InEntry),
        [b'"', ..] => json::unescape(stored).0 == name && json::quoted(&name).as_bytes() != stored,
        _ => json::is_bare_key(stored) && stored == name.as_bytes(),
    });
    Ok((Name::Text(name.into()), stored))
}

/// White space, around `mark` if that is not empty.
fn import_space(entry: Json, key: &str, usual: &str, mark: &str) -> Result<String> {
    let text: String = entry.option(key)?.unwrap_or_else(|| usual.into());
    if text.trim_matches([' ', '\t', '\r', '\n']) != mark {
        bail!(InvalidValue, "\"{key}\" may only hold white space");
    }
    Ok(text)
}

/// Stored bytes that go into the text as they are, and so must be one literal or word.
fn literal(entry: Json, key: &str) -> Result<Option<Vec<u8>>> {
    let Some(Base64(bytes)) = entry.option(key)? else {
        return Ok(None);
    };
    if json::is_bare_word(&bytes) {
        return Ok(Some(bytes));
    }
    if Document::parse(&bytes)?.root().raw() != bytes
        || matches!(
            json::Kind::of(&bytes),
            json::Kind::Array | json::Kind::Object
        )
    {
        bail!(InvalidValue, "\"{key}\" is not one JSON literal");
    }
    Ok(Some(bytes))
}
