//! A file that is opened as bytes: the root is the payload itself, and keeps its length unless
//! a lens's layout says how it may grow.

use super::{Format, Loaded, Parsed, layout::ByteArray};
use crate::{
    bytes::{Result, Span, bail},
    codec::json::Json,
    tree::{Name, Node, Value, shapes::Blob},
};

pub const ID: &str = "bytes";
pub const UNKNOWN_LAYOUT: &str = "This file's layout is not known. The game may keep a checksum in \
                                  it, and reject an edited file. Keep the original.";

struct Raw;

fn root(payload: &Span) -> Node {
    Node::stored(
        Name::None,
        Blob::Exactly(payload.len()).shape(),
        payload.clone(),
    )
}

pub fn load(payload: Span) -> Loaded {
    Loaded::new(Raw, root(&payload), payload)
}

pub fn import(document: Json) -> Result<Parsed> {
    let bytes = Value::import_bytes(document.require("root")?)?;
    Ok(Parsed::new(Raw, root(&bytes.into())))
}

/// A blob. If it is a whole payload, nothing follows it, so it may change its length.
pub fn byte_array(node: &Node) -> Option<ByteArray> {
    let mut array = ByteArray::of_blob(node)?;
    if node.name == Name::None && node.shape.downcast::<Blob>().is_some() {
        array.holder.length = None;
        array.holder.shape = Blob::Rest.shape();
        array.holder.open = |_, bytes| root(&bytes).open();
    }
    Some(array)
}

impl Format for Raw {
    fn id(&self) -> &'static str {
        ID
    }

    fn container(&self) -> String {
        "none".into()
    }

    fn pack(&self, _: &Node, payload: Vec<u8>) -> Result<Vec<u8>> {
        Ok(payload)
    }

    fn with_payload(&self, old: &Node, payload: &Span) -> Result<Node> {
        let length = old.span().map_or(payload.len(), |old| old.len());
        if payload.len() != length {
            bail!(
                InvalidValue,
                "expected {length} bytes, found {}",
                payload.len()
            );
        }
        Ok(root(payload))
    }

    fn reopen(&self, _: &Node, file: &Span, _: usize) -> Option<Result<Loaded>> {
        Some(Ok(load(file.clone())))
    }

    fn cautions(&self) -> Vec<String> {
        vec![UNKNOWN_LAYOUT.into()]
    }
}
