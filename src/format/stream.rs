//! A bare Oodle stream that holds no save: one blob, which can be exported and replaced.

use super::{
    Format, Loaded, Parsed,
    container::{Container, Unpacked},
};
use crate::{
    bytes::{Result, Span},
    codec::{json::Json, oodle},
    tree::{
        Name, Node, ShapeRef,
        shapes::{Blob, Field, Record},
    },
};

struct Stream;

fn shape() -> ShapeRef {
    Record::shape("Stream", None, vec![Field::new("data", Blob::Rest.shape())])
}

fn root(payload: &Span) -> Node {
    Node::stored(Name::None, shape(), payload.clone())
}

pub fn is_bare(unpacked: &Unpacked) -> bool {
    matches!(unpacked.container, Container::Oodle)
}

pub fn load(payload: Span) -> Loaded {
    Loaded::new(Stream, root(&payload), payload)
}

pub fn import(document: Json) -> Result<Parsed> {
    let value = shape().import(document.require("root")?)?;
    Ok(Parsed::new(Stream, Node::owned(Name::None, shape(), value)))
}

impl Format for Stream {
    fn id(&self) -> &'static str {
        "oodle"
    }

    fn container(&self) -> String {
        "oodle".into()
    }

    fn with_payload(&self, _: &Node, payload: &Span) -> Result<Node> {
        Ok(root(payload))
    }

    fn pack(&self, _: &Node, payload: Vec<u8>) -> Result<Vec<u8>> {
        Ok(oodle::compress(&payload))
    }
}
