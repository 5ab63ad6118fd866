//! A bare Oodle stream that holds no save: one blob, which can be exported and replaced.

use super::{Format, Loaded, Parsed};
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

pub fn load(payload: Span) -> Loaded {
    Loaded::new(
        Stream,
        Node::stored(Name::None, shape(), payload.clone()),
        payload,
    )
}

pub fn import(document: Json) -> Result<Parsed> {
    Ok(Parsed::new(
        Stream,
        Node::owned(
            Name::None,
            shape(),
            shape().import(document.require("root")?)?,
        ),
    ))
}

impl Format for Stream {
    fn id(&self) -> &'static str {
        "oodle"
    }

    fn container(&self) -> String {
        "oodle".into()
    }

    fn with_payload(&self, _: &Node, payload: &Span) -> Result<Node> {
        Ok(Node::stored(Name::None, shape(), payload.clone()))
    }

    fn pack(&self, _: &Node, payload: Vec<u8>) -> Result<Vec<u8>> {
        Ok(oodle::compress(&payload))
    }
}
