//! [`Row`], the summary of one node that the tree view shows, and the one-line preview of a value.

use serde::Serialize;

use super::{Hint, Opened, Place, Plain, Value};
use crate::bytes::{Result, counted, hex};

const PREVIEW_CHARACTERS: usize = 120;
const PREVIEW_CHILDREN: usize = 4;
const PREVIEW_LEVELS: usize = 2;
const PREVIEW_HEX_BYTES: usize = 8;
/// A larger node is not opened just to summarise its parent.
const PREVIEW_BYTES: usize = 4096;

/// What a value is made of.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs)]
pub enum Kind {
    Null,
    Bool,
    Integer,
    Float,
    Text,
    Bytes,
    Undecoded,
    Array,
    Struct,
}

/// One node, without its children.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Row {
    /// The path that leads here.
    pub path: String,
    /// The last step of the path, unescaped.
    pub name: String,
    /// The name to show, which may be shorter.
    pub label: String,
    /// The position among its siblings.
    pub index: usize,
    /// The type, as the format calls it.
    #[serde(rename = "type")]
    pub type_name: String,
    /// What the value is made of.
    pub kind: Kind,
    /// What the value means.
    pub hint: Option<Hint>,
    /// The value of a number, truth value or text, and otherwise null.
    pub value: Plain,
    /// The value in one short line.
    pub preview: String,
    /// How many children it has.
    pub count: usize,
    /// The start and end of an unedited node in the payload as it was opened.
    pub span: Option<(usize, usize)>,
    /// The least and greatest integer that fits, as decimal text.
    pub range: Option<(String, String)>,
    /// Whether the writer works the value out.
    pub computed: bool,
    /// Whether children can be added.
    pub resizable: bool,
    /// Whether the node can be removed.
    pub removable: bool,
    /// The types offered for a new named child.
    pub child_types: Vec<String>,
    /// Why the value cannot be changed, if it cannot.
    pub locked: Option<String>,
    /// What to know before editing here or below.
    pub note: Option<String>,
    /// Whether the layout is a guess, because the save does not say it.
    pub guessed: bool,
    /// Whether it is text that holds JSON, which the step `$json` leads into.
    pub holds_json: bool,
}

impl Row {
    pub(crate) fn of(place: &Place) -> Result<Self> {
        let Opened { shape, value } = place.opened()?;
        let traits = shape.traits();
        let kind = match value {
            Value::Null => Kind::Null,
            Value::Bool(_) => Kind::Bool,
            Value::Int(_) | Value::Long(_) | Value::UnsignedLong(_) => Kind::Integer,
            Value::Float(_) | Value::Double(_) => Kind::Float,
            Value::Text(_) | Value::Symbol(_) => Kind::Text,
            Value::Bytes(_) => Kind::Bytes,
            Value::Undecoded(..) => Kind::Undecoded,
            Value::Items(_) => Kind::Array,
            Value::Fields(_) => Kind::Struct,
        };
        let name = place.step();
        let in_resizable = place.parent().is_some_and(|(parent, _)| {
            parent
                .opened()
                .is_ok_and(|parent| parent.shape.traits().resizable)
        });
        Ok(Self {
            path: place.path(),
            label: shape.short_name().unwrap_or(&name).into(),
            name,
            index: place.parent().map(|(_, index)| index).unwrap_or_default(),
            type_name: shape.label(),
            kind,
            hint: traits.hint,
            value: match kind {
                Kind::Bytes => Plain::Null,
                _ => place.wording().plain().unwrap_or_default(),
            },
            preview: preview(place),
            count: place.len(),
            span: place.range().map(|range| (range.start, range.end)),
            range: traits
                .range
                .map(|(least, greatest)| (least.to_string(), greatest.to_string())),
            computed: traits.computed,
            resizable: traits.resizable && value.children().is_some(),
            removable: in_resizable && !place.node().is_required(),
            child_types: traits.child_types.iter().map(|&name| name.into()).collect(),
            locked: traits.locked.map(String::from),
            note: traits.note.map(String::from),
            guessed: traits.guessed,
            holds_json: place.embedded().is_some(),
        })
    }
}

/// A value in one short line.
pub fn preview(place: &Place) -> String {
    let text = summary(place, PREVIEW_LEVELS);
    match text.char_indices().nth(PREVIEW_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

fn summary(place: &Place, levels: usize) -> String {
    let place = place.wording();
    let Ok(Opened { shape, value }) = place.opened() else {
        return "unreadable".into();
    };
    let hint = shape.traits().hint;
    match value {
        Value::Bytes(bytes) if (1..=PREVIEW_HEX_BYTES).contains(&bytes.len()) => hex(bytes, " "),
        Value::Bytes(bytes) => counted(bytes.len(), "byte"),
        Value::Undecoded(bytes, _) => format!("{}, not decoded", counted(bytes.len(), "byte")),
        Value::Items(children) => counted(
            children.len(),
            if hint == Some(Hint::Bytes) {
                "byte"
            } else {
                "item"
            },
        ),
        Value::Fields(_) if hint == Some(Hint::Enum) => place.text("name").unwrap_or_default(),
        Value::Fields(children) if levels == 0 || children.is_empty() => {
            counted(children.len(), "field")
        }
        Value::Fields(children) => {
            let mut parts = Vec::new();
            for child in place.iter().take(PREVIEW_CHILDREN) {
                let text = field_summary(&child, levels);
                parts.push(match child.node().shape.short_name() {
                    _ if hint == Some(Hint::Vector) => text,
                    Some(short) => format!("{short}: {text}"),
                    None => format!("{}: {text}", child.step()),
                });
            }
            if children.len() > PREVIEW_CHILDREN {
                parts.push("…".into());
            }
            parts.join(", ")
        }
        _ => place
            .plain()
            .map(|plain| plain.to_string())
            .unwrap_or_default(),
    }
}

/// Only a struct that is one value, such as a vector, is spelt out within another.
fn field_summary(field: &Place, levels: usize) -> String {
    if field
        .node()
        .span()
        .is_some_and(|span| span.len() > PREVIEW_BYTES)
    {
        return "…".into();
    }
    let is_one_value = field.hint().is_some();
    summary(field, if is_one_value { levels - 1 } else { 0 })
}
