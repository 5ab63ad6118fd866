//! A new element of an array, laid out like the text around it.

use super::{
    read::read_element,
    slot::{Content, Slot},
};
use crate::{
    bytes::{Result, limits},
    codec::json::{Json, Kind},
    tree::{Children, Node, Place, Value},
};

/// An element for the JSON array at `list`, with exactly this value.
pub fn new_element(list: &Place, value: Json) -> Result<Node> {
    let slot = list.node().shape.downcast::<Slot>();
    match (slot, list.children()) {
        (Some(slot), Some(siblings)) if matches!(slot.content, Content::Array) => {
            element(slot, siblings, value)
        }
        _ => Err(Value::wrong_kind()),
    }
}

pub(super) fn element(list: &Slot, siblings: &Children, value: Json) -> Result<Node> {
    let outer = &list.spacing.before;
    let before = match Slot::space_before_last(siblings) {
        Some(space) => space,
        None if outer.contains('\n') => format!("{outer}{}", indent_unit(outer)),
        None => String::new(),
    };
    let mut text = before.clone().into_bytes();
    if before.contains('\n') {
        lay_out(value, &before, 0, &mut text)?;
    } else {
        text.extend(value.raw());
    }
    read_element(&text, &list.lists)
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
