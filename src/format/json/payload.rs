//! The payload of an Icarus file: its property lists, end to end.

use super::slot::{Content, Slot};
use crate::{
    bytes::{Reader, Result, Span, bail, bytes_are},
    tree::{Node, ShapeRef, Value, Writer},
};

/// Writes the property lists at and below `node`. Returns whether there were any.
pub fn write(node: &Node, out: &mut Writer) -> Result<bool> {
    let opened = node.open()?;
    if let Some(list) = opened.shape.downcast::<Slot>().and_then(Slot::list) {
        out.raw_or(&opened.value, |out| list.write(&opened.value, out))?;
        return Ok(true);
    }
    let Some(children) = opened.value.children() else {
        return Ok(false);
    };
    let mut has_any = false;
    out.nested(|out| {
        for child in children.iter() {
            has_any |= write(&child, out)?;
        }
        Ok(())
    })?;
    Ok(has_any)
}

/// The tree with its property lists taken from `payload`, which must have as many.
pub fn replace(root: &Node, payload: &Span) -> Result<Node> {
    let mut rest = payload.clone();
    let root = with_lists_from(root, &mut rest)?;
    if !rest.is_empty() {
        bail!(
            InvalidValue,
            "{} left after a record for each mount",
            bytes_are(rest.len() as u64)
        );
    }
    Ok(root)
}

fn with_lists_from(node: &Node, rest: &mut Span) -> Result<Node> {
    let opened = node.open()?;
    let slot = opened.shape.downcast::<Slot>();
    let slot = slot.ok_or_else(Value::wrong_kind)?;
    let value = if let Some(list) = slot.list() {
        let length = match slot.content {
            Content::World(_) => rest.len(),
            _ => record_length(list, &slot.list_bytes(&opened.value)?, rest)?,
        };
        let value = list.read(&rest.part(0..length))?;
        *rest = rest.part(length..rest.len());
        value
    } else if let Some(children) = opened.value.children() {
        let mut nodes = Vec::new();
        for child in children.iter() {
            nodes.push(with_lists_from(&child, rest)?);
        }
        opened.value.with_children(nodes.into())
    } else {
        return Ok(node.clone());
    };
    Ok(Node::owned(node.name.clone(), node.shape.clone(), value))
}

/// The length of the record that starts `new`. Nothing in it says how many bytes follow its last
/// property, so that is taken from the `old` one.
fn record_length(list: &ShapeRef, old: &[u8], new: &[u8]) -> Result<usize> {
    let mut old = Reader::new(old);
    list.skip(&mut old)?;
    let mut new = Reader::new(new);
    list.skip(&mut new)?;
    new.take(old.rest().len())?;
    Ok(new.position())
}
