//! `$rest`: the unreadable end of a damaged save, as a node of bytes, so that no edit can drop it.

use crate::{
    bytes::{Error, Result, Span},
    codec::json::Json,
    tree::{Name, Node, Value, shapes::Blob},
};

pub const REST: &str = "$rest";

pub fn rest_node(bytes: Span, cause: Error) -> Node {
    Node::owned(
        Name::Fixed(REST),
        Blob::Rest.shape(),
        Value::undecoded(bytes, cause),
    )
}

pub fn import_rest(entry: Json) -> Result<Node> {
    let value = entry.require("value")?;
    let raw = Value::import_raw(value).ok_or_else(|| value.mismatch("{\"raw\": base64}"))?;
    Ok(Node::owned(Name::Fixed(REST), Blob::Rest.shape(), raw?))
}
