//! A JSON value's entry in the document, where its spacing and spelling are keys.

use std::rc::Rc;

use super::{
    Lists,
    binary::Numbers,
    slot::{Content, Slot, Spacing},
};
use crate::{
    bytes::{Result, bail, error},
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
    if let (Some(name), Some(key)) = (name.as_str(), key) {
        document.text_key("name", name);
        if json::quoted(name).as_bytes() != key {
            document.serde_key("storedName", &Base64(key.clone()));
        }
        if colon != USUAL_COLON {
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
    Root,
    None,
    InEntry,
    /// From a path. The entry may then leave out its value.
    Given(&'a str),
}

pub fn import_root(entry: Json, lists: &Rc<Lists>) -> Result<Node> {
    import(entry, Key::Root, "", lists)
}

pub fn import_children(json: Json, are_named: bool, lists: &Rc<Lists>) -> Result<Value> {
    if are_named {
        return Value::import_entries(json, |entry| import(entry, Key::InEntry, "", lists));
    }
    Ok(Value::Items(
        json.map_items(|entry| import(entry, Key::None, "", lists))?
            .into(),
    ))
}

pub fn import(entry: Json, key: Key, usual_before: &str, lists: &Rc<Lists>) -> Result<Node> {
    let slot = import_slot(entry, key, usual_before, lists)?;
    let name = slot
        .spacing
        .key
        .as_ref()
        .map_or(Name::None, |key| Name::Text(json::unescape(key).0.into()));
    let value = match (entry.get("value"), key) {
        (None, Key::Given(_)) => slot.blank()?,
        _ => slot.import(entry.require("value")?)?,
    };
    let value = slot.settle(value)?;
    Ok(Node::owned(name, Rc::new(slot), value))
}

// Apart from `import`, to keep the frames of that recursion small.
#[inline(never)]
fn import_slot(entry: Json, key: Key, usual_before: &str, lists: &Rc<Lists>) -> Result<Slot> {
    entry.allow_keys(KEYS)?;
    let is_root = matches!(key, Key::Root);
    let numbers: Numbers = entry.option("numbers")?.unwrap_or_default();
    numbers.check()?;
    use Content::*;
    let contents = [
        Null,
        Bool,
        Integer,
        Number,
        String,
        Array,
        Object,
        Embedded,
        Record(numbers),
        World(None),
        Check,
    ];
    let ty = entry.require("type")?;
    let content = contents
        .into_iter()
        .find(|content| ty.string().is_ok_and(|name| name == content.name()));
    let content = content.ok_or_else(|| {
        ty.mismatch("a type such as string, integer, number, bool, array or object")
    })?;
    let space = |key: &str, usual: &str, mark: &str| {
        let text = entry
            .option::<std::string::String>(key)?
            .unwrap_or_else(|| usual.into());
        if text.trim_matches([' ', '\t', '\r', '\n']) == mark {
            Ok(text)
        } else {
            Err(error!(InvalidValue, "\"{key}\" may only hold white space"))
        }
    };
    let name = match key {
        Key::Root | Key::None => None,
        Key::InEntry => Some(entry.require("name")?.string()?),
        Key::Given(name) => Some(name.into()),
    };
    let stored_name =
        literal(entry, "storedName")?.filter(|stored| json::Kind::of(stored) == json::Kind::String);
    let key = name.map(|name| {
        stored_name
            .filter(|stored| json::unescape(stored).0 == name)
            .unwrap_or_else(|| json::quoted(&name).into())
    });
    let spacing = Spacing {
        key,
        before: space("before", usual_before, "")?,
        colon: space("colon", USUAL_COLON, ":")?,
        after: space("after", "", "")?,
        closing: space("closing", "", "")?,
    };
    Ok(Slot {
        spacing,
        content,
        spelling: literal(entry, "stored")?,
        is_root,
        lists: lists.clone(),
    })
}

/// Stored bytes that go into the text as they are, and so must be one JSON literal.
fn literal(entry: Json, key: &str) -> Result<Option<Vec<u8>>> {
    let Some(Base64(bytes)) = entry.option(key)? else {
        return Ok(None);
    };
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
