//! The bytes of a byte array, for a lens's layouts to decode in place of what they would open as.

use super::{
    linked_integer::Roles,
    property::{Property, Tagged},
};
use crate::{
    bytes::{Put, Result, Span, u32_at},
    format::layout::ByteArray,
    tree::{ByteForm, Holder, Node, Opened, Value, Writer},
};

const COUNT: usize = 4;

pub fn byte_array(node: &Node) -> Option<ByteArray> {
    let (value, candidates) = match (node.shape.downcast::<Tagged>(), node.span()) {
        (Some(tagged), Some(span)) if tagged.roles.is_byte_array => {
            let value = span.part(tagged.head().bytes.len()..span.len());
            (value, tagged.candidates().clone())
        }
        _ => {
            let property = node.shape.downcast::<Property>()?;
            if !Roles::of(&property.stamp.tag).is_byte_array {
                return None;
            }
            let value = node.open().ok()?.value;
            let value = Writer::collect(|out| property.layout.shape.write(&value, out));
            (value.ok()?.into(), property.other_candidates())
        }
    };
    // An array of an enum's names has the same tag.
    if u32_at(&value, 0)? as usize != value.len() - COUNT {
        return None;
    }
    let plain = candidates.iter().find(|it| it.layout.is_bytes)?;
    Some(ByteArray {
        bytes: value.part(COUNT..value.len()),
        schema: plain.stamp.schema.upgrade(),
        holder: Holder {
            shape: plain.clone(),
            form: ByteForm::Elements,
            length: None,
            open,
        },
    })
}

fn open(holder: &Holder, bytes: Span) -> Result<Opened> {
    let property = holder.shape.downcast::<Property>();
    let mut array = Vec::new();
    array.put_u32(bytes.len());
    array.put(&bytes);
    property
        .ok_or_else(Value::wrong_kind)?
        .reopened(array.into())
}
