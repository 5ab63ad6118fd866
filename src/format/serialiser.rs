//! The formats of general-purpose serialisers, which many games use and none owns. Each reads one
//! document from the start of some bytes, and its root node writes that document back.

use super::{Format, Loaded, Parsed};
use crate::{
    bytes::{Result, Span},
    codec::json::Json,
    tree::Node,
};

pub struct Serialiser {
    /// The id of its row.
    pub id: &'static str,
    /// `None` means that the bytes are something else, and an error that they are damaged.
    pub read: fn(&Span) -> Option<Result<Document>>,
    /// Makes the root from its entry in the JSON document.
    pub import: fn(Json) -> Result<Node>,
}

pub struct Document {
    pub root: Node,
    /// How many of the bytes it takes. Padding or a checksum may follow.
    pub length: usize,
}

/// A file that is one document and nothing else.
struct BareFile(&'static Serialiser);

impl Serialiser {
    pub(super) fn load(&'static self, file: &Span) -> Option<Result<Loaded>> {
        match self.load_start(file)? {
            Ok((_, length)) if length < file.len() => None,
            read => Some(read.map(|(loaded, _)| loaded)),
        }
    }

    /// The document that starts `bytes`, and its length.
    pub(super) fn load_start(&'static self, bytes: &Span) -> Option<Result<(Loaded, usize)>> {
        Some((self.read)(bytes)?.map(|Document { root, length }| {
            let payload = bytes.part(0..length);
            (Loaded::new(BareFile(self), root, payload), length)
        }))
    }

    pub(super) fn import_document(&'static self, document: Json) -> Result<Parsed> {
        let root = (self.import)(document.require("root")?)?;
        Ok(Parsed::new(BareFile(self), root))
    }
}

impl Format for BareFile {
    fn id(&self) -> &'static str {
        self.0.id
    }

    fn container(&self) -> String {
        "none".into()
    }

    fn pack(&self, _: &Node, payload: Vec<u8>) -> Result<Vec<u8>> {
        Ok(payload)
    }

    fn has_root_entry(&self) -> bool {
        true
    }
}
