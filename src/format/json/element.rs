//! A new value, laid out like the text around it.

use std::rc::Rc;

use super::{
    read::read_alone,
    slot::{Content, Slot, Spacing},
};
use crate::{
    bytes::{Result, limits},
    codec::json::{Json, Kind, is_bare_key},
    tree::{Children, Name, Node, ShapeRef, Value},
};

/// A node of the same kind as `sample`, for the caller to fill, if `parent` is a JSON array or
/// object. One that `will_have_children` gets its closing bracket on a line of its own.
pub fn blank_child(
    parent: &ShapeRef,
    siblings: &Children,
    name: Option<&str>,
    sample: Value,
    will_have_children: bool,
) -> Option<Node> {
    let parent = parent.downcast::<Slot>()?;
    let mut spacing = spacing_among(parent, siblings, name);
    if will_have_children && spacing.before.contains('\n') {
        spacing.closing = spacing.before.clone();
    }
    let content = match sample {
        Value::Bool(_) => Content::Bool,
        Value::Int(_) => Content::Integer,
        Value::Double(_) => Content::Number,
        Value::Text(_) => Content::String,
        Value::Items(_) => Content::Array,
        Value::Fields(_) => Content::Object,
        _ => Content::Null,
    };
    let slot = Slot {
        spacing,
        content,
        spelling: None,
        has_fixed_keys: false,
        lists: parent.lists.clone(),
    };
    let name = name.map_or(Name::None, |name| Name::Text(name.into()));
    Some(Node::owned(name, Rc::new(slot), sample))
}

/// A child for an array, or with a name for an object.
pub(super) fn child(
    parent: &Slot,
    siblings: &Children,
    name: Option<&str>,
    value: Json,
) -> Result<Node> {
    let spacing = spacing_among(parent, siblings, name);
    let name = name.map_or(Name::None, |name| Name::Text(name.into()));
    spaced(value, name, &spacing, parent)
}

fn spacing_among(parent: &Slot, siblings: &Children, name: Option<&str>) -> Spacing {
    let outer = &parent.spacing.before;
    let before = match Slot::space_before_last(siblings) {
        Some(space) => space,
        None if outer.contains('\n') => format!("{outer}{}", indent_unit(outer)),
        None => String::new(),
    };
    let mut spacing = Spacing {
        before,
        ..Spacing::default()
    };
    if let Some(name) = name {
        spacing.colon = if spacing.before.is_empty() { ":" } else { ": " }.into();
        if is_bare_key(name.as_bytes()) && has_bare_keys(siblings) {
            spacing.key = Some(name.into());
        }
    }
    spacing
}

/// A game that writes keys without quotes may not read them with.
fn has_bare_keys(members: &Children) -> bool {
    members.get(0).is_some_and(|first| {
        let slot = first.shape.downcast::<Slot>();
        slot.and_then(|slot| slot.spacing.key.as_deref())
            .is_some_and(is_bare_key)
    })
}

/// A node with this value and name, within the white space of `spacing`.
pub(super) fn spaced(value: Json, name: Name, spacing: &Spacing, neighbour: &Slot) -> Result<Node> {
    let mut text = Vec::new();
    if spacing.before.contains('\n') {
        lay_out(value, &spacing.before, 0, &mut text)?;
    } else {
        text.extend(value.raw());
    }
    let mut node = read_alone(&text, spacing, &neighbour.lists)?;
    node.name = name;
    Ok(node)
}

fn indent_unit(line_start: &str) -> &'static str {
    if line_start.ends_with(' ') {
        "  "
    } else {
        "\t"
    }
}

/// Writes a child a line. `line_start` is a line break and the indentation of `value` itself.
fn lay_out(value: Json, line_start: &str, depth: usize, text: &mut Vec<u8>) -> Result<()> {
    limits::check_nesting(depth)?;
    let (children, [opening, closing]): (Vec<_>, _) = match value.kind() {
        Kind::Array => (value.items()?.map(|item| (None, item)).collect(), *b"[]"),
        Kind::Object => {
            let members = value.members()?.map(|(key, member)| (Some(key), member));
            (members.collect(), *b"{}")
        }
        _ => {
            text.extend(value.raw());
            return Ok(());
        }
    };
    let inner = format!("{line_start}{}", indent_unit(line_start));
    text.push(opening);
    for (index, (key, child)) in children.iter().enumerate() {
        if index > 0 {
            text.push(b',');
        }
        text.extend(inner.as_bytes());
        if let Some(key) = key {
            text.extend(key.raw());
            text.extend(b": ");
        }
        lay_out(*child, &inner, depth + 1, text)?;
    }
    if !children.is_empty() {
        text.extend(line_start.as_bytes());
    }
    text.push(closing);
    Ok(())
}
