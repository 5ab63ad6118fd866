//! The JSON document: a whole save, or one node of it, as text that loses nothing.

use std::{
    io::{self, Write},
    rc::Rc,
};

use super::{Save, verify};
use crate::{
    bytes::{Result, bail, error, limits},
    codec::{
        json::{Document, Json},
        text,
    },
    format::{self, Parsed},
    tree::{Exporter, Tree},
};

const VERSION: u32 = 1;

/// A save as a JSON document, which [`write()`] turns back into the save.
pub fn parse(file: &[u8]) -> Result<String> {
    Save::open(file)?.to_json()
}

/// The save that a JSON document describes. The text may be UTF-8 or UTF-16, with or without a BOM.
pub fn write(document: &[u8]) -> Result<Vec<u8>> {
    let Parsed {
        format,
        root,
        names,
    } = read_document(document, format::import)?;
    let (file, _) = verify::encode(&*format, &Tree::new(root, Rc::new(names)), 0)?;
    Ok(file.into_vec())
}

fn read_document<T>(file: &[u8], import: impl FnOnce(Json) -> Result<T>) -> Result<T> {
    let (_, text) = text::decode_checked(file)?;
    let document = Document::parse(&text)?;
    if document.root().get("savelens").is_none() {
        bail!(
            InvalidValue,
            "this is not a Savelens document: the key \"savelens\" is missing"
        );
    }
    match document.root().setting::<u32>("savelens")? {
        VERSION => import(document.root()),
        other => Err(error!(
            Unsupported,
            "the document is of version {other}, and this Savelens reads version {VERSION}; use a newer one"
        )
        .inside("savelens")),
    }
}

/// Gathers JSON text in memory, up to the limit on a document.
pub(super) fn collect_text(export: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<String> {
    struct Limited(Vec<u8>);

    impl Write for Limited {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            if self.0.len() + bytes.len() > limits::DOCUMENT_BYTES
                || self.0.try_reserve(bytes.len()).is_err()
            {
                return Err(io::Error::other(
                    "it is over the limit of 1 GiB, or of the memory there is",
                ));
            }
            self.0.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let mut text = Limited(Vec::new());
    export(&mut text)?;
    String::from_utf8(text.0).map_err(|_| error!(Corrupt, "the JSON is not valid UTF-8"))
}

impl Save {
    /// The save with its edits as a JSON document.
    pub fn to_json(&self) -> Result<String> {
        collect_text(|sink| self.write_json(sink))
    }

    /// Streams the JSON document, in little more memory than the save itself takes.
    pub fn write_json(&self, sink: &mut dyn Write) -> Result<()> {
        self.loss.clone().map_or(Ok(()), Err)?;
        Exporter::run(sink, &self.names, true, |document| {
            document.raw(&format!("{{\n\"savelens\": {VERSION}"));
            document.text_key("format", self.format.id());
            document.serde_key("game", &self.game.map(|game| game.info.id));
            if !self.warnings.is_empty() {
                document.serde_key("warnings", &self.warnings);
            }
            self.format.describe(document);
            document.key("root");
            let root = self.tree.root().node();
            if self.format.has_root_entry() {
                document.entry(root)?
            } else {
                document.node(root)?
            }
            document.raw("\n}\n");
            Ok(())
        })
    }

    /// One node as a JSON document, with its name and type.
    pub fn export_node(&self, path: &str) -> Result<String> {
        let place = self.place(path)?;
        collect_text(|sink| {
            Exporter::run(sink, &self.names, true, |document| {
                document.raw(&format!("{{\n\"savelens\": {VERSION}"));
                document.key("node");
                document.entry(place.node())?;
                document.raw("\n}\n");
                Ok(())
            })
        })
    }

    /// Replaces the node at `path` by a document from [`Save::export_node`]. At the root, a whole
    /// save's document serves too.
    pub fn import_node(&mut self, path: &str, document: &[u8]) -> Result<Vec<String>> {
        let path = self.place(path)?.path();
        self.edit(
            format!(
                "Import into {}",
                if path.is_empty() { "the save" } else { &path }
            ),
            |save, draft| {
                read_document(document, |document| {
                    if !path.is_empty() || document.get("node").is_some() {
                        return draft.import(&path, document.require("node")?);
                    }
                    let Parsed { format, root, .. } = format::import(document)?;
                    if format.id() != save.format.id()
                        || format.container() != save.format.container()
                    {
                        bail!(
                            InvalidValue,
                            "this document is of another kind of save; open it by itself"
                        );
                    }
                    draft.replace(save.tree.root(), root)
                })
            },
        )
    }
}
