//! The JSON document: a whole save, or one node of it, as text that loses nothing.

use std::{io::Write, rc::Rc};

use super::{Options, Save, Saved, pack_with, verify};
use crate::{
    bytes::{Result, Span, bail, error},
    codec::{
        json::{Document, Json, JsonText},
        text,
    },
    format::{self, Parsed},
    tree::{
        Draft, Edit, Exporter, Node, Place, Tree, Value, ValueForm, View, collect_text, mount,
        repeated_keys,
    },
};

const VERSION: u32 = 1;

/// A save as a JSON document, which [`write()`] turns back into the save.
pub fn parse(file: &[u8]) -> Result<String> {
    Save::open(file)?.to_json()
}

/// The save that a JSON document describes. The text is UTF-8 or UTF-16, with or without a BOM.
pub fn write(document: &[u8]) -> Result<Vec<u8>> {
    encode(read_document(document, format::import)?)
}

/// [`write()`] in less memory, since the text is let go once it has been read. It also warns of a
/// key that a map or a set has twice, which cannot be refused because real saves have them too.
pub fn write_owned(document: Vec<u8>) -> Result<Saved> {
    let parsed = read_document(&document, format::import)?;
    drop(document);
    let mut warnings = Vec::new();
    let tree = Tree::new(parsed.root.clone(), Rc::new(parsed.names.clone()));
    repeated_keys(tree.root(), &mut warnings);
    Ok(Saved {
        bytes: encode(parsed)?,
        partner: None,
        files: Vec::new(),
        removed: Vec::new(),
        lacks_partner: false,
        warnings,
    })
}

fn encode(parsed: Parsed) -> Result<Vec<u8>> {
    let tree = Tree::new(parsed.root, Rc::new(parsed.names));
    let (file, loaded) = verify::encode(&*parsed.format, &tree, 0)?;
    // The payload may share the file's buffer, which would then have to be copied.
    drop(loaded);
    Ok(file.into_vec())
}

fn read_document<T>(file: &[u8], import: impl FnOnce(Json) -> Result<T>) -> Result<T> {
    let (_, text) = text::decode_checked(file)?;
    let document = Document::parse_sharing_repeats(&text)?;
    if document.root().get("savelens").is_none() {
        bail!(
            InvalidValue,
            "this is not a Savelens document: the key \"savelens\" is missing"
        );
    }
    if document.root().get("omitted").is_some() {
        bail!(
            InvalidValue,
            "this document was exported with parts left out, so it is for reading only; export \
             the whole save"
        );
    }
    match document.root().setting::<u32>("savelens")? {
        VERSION => import(document.root()),
        other => Err(error!(
            Unsupported,
            "the document is of version {other}, and this Savelens reads version {VERSION}; use a \
             newer one"
        )
        .inside("savelens")),
    }
}

impl Save {
    /// The save with its edits as a JSON document.
    pub fn to_json(&self) -> Result<String> {
        collect_text(|sink| self.write_json(sink))
    }

    /// Streams the JSON document, in little more memory than the save itself takes.
    pub fn write_json(&self, sink: &mut dyn Write) -> Result<()> {
        // A document is written back with no lens, so it must have the checksums up to date.
        let tree = if self.sums().0.is_empty() {
            &self.own_tree
        } else {
            self.written()?.1
        };
        let plain = tree.seen_through(&View::default())?;
        self.write_document(sink, plain.root().node(), &[])
    }

    /// [`Save::write_json`] with the values at `paths` left out, for reading. [`write()`] refuses
    /// such a document.
    pub fn write_json_without(&self, sink: &mut dyn Write, paths: &[String]) -> Result<()> {
        if paths.is_empty() {
            return self.write_json(sink);
        }
        let mut tree = self.own_tree.seen_through(&View::default())?;
        for path in paths {
            let place = tree.resolve(&self.place(path)?.path())?;
            let nothing = Value::undecoded(Span::from(Vec::new()), error!(NotFound, "left out"));
            tree = tree.with_root(place.root_with(place.node().with_value(nothing)?)?);
        }
        self.write_document(sink, tree.root().node(), paths)
    }

    fn write_document(&self, sink: &mut dyn Write, root: &Node, omitted: &[String]) -> Result<()> {
        if let Some(loss) = &self.loss {
            return Err(loss.clone());
        }
        Exporter::run(sink, &self.names, true, |document| {
            document.raw(&format!("{{\n\"savelens\": {VERSION}"));
            document.text_key("format", self.format.id());
            document.serde_key("game", &self.game.map(|game| game.info.id));
            if !self.warnings.is_empty() {
                document.serde_key("warnings", &self.warnings);
            }
            if !omitted.is_empty() {
                document.serde_key("omitted", &omitted);
            }
            self.format.describe(document);
            document.key("root");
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
        node_document(&self.place(path)?)
    }

    /// Replaces the node at `path` by a document from [`Save::export_node`]. At the root, a whole
    /// save's document serves too.
    pub fn import_node(&mut self, path: &str, document: &[u8]) -> Result<Vec<String>> {
        self.check_writable()?;
        self.refuse_named(path)?;
        self.make(Edit::Replace {
            path: path.into(),
            value: read_document(document, JsonText::of)?,
            form: Some(ValueForm::Document),
        })
    }

    /// Replaces the whole content by a payload that was unpacked and changed by another tool.
    pub fn import_payload(&mut self, payload: &[u8]) -> Result<Vec<String>> {
        let options = Options {
            as_bytes: self.needs.as_bytes,
            ..Options::default()
        };
        let file = pack_with(self.original(), payload, &options)?;
        let document = Self::open_with(file, &options)?.to_json()?;
        self.import_node("", document.as_bytes())
    }

    pub(super) fn import_document(
        &self,
        draft: &mut Draft,
        path: &str,
        text: &JsonText,
    ) -> Result<()> {
        let place = draft.tree.resolve(path)?;
        read_document(text.as_str().as_bytes(), |document| {
            if place.parent().is_some() || document.get("node").is_some() {
                return draft.import(path, document.require("node")?);
            }
            let Parsed { format, root, .. } = format::import(document)?;
            if format.row() != self.format.row() || format.container() != self.format.container() {
                bail!(
                    InvalidValue,
                    "this document is of another kind of save; open it by itself"
                );
            }
            draft.replace(&place, mount::map_own(place.node(), &|_| Ok(root.clone()))?)
        })
    }

    pub(super) fn add_document(
        &self,
        draft: &mut Draft,
        path: &str,
        text: &JsonText,
    ) -> Result<()> {
        if draft.occupant(path)?.is_some() {
            return self.import_document(draft, path, text);
        }
        read_document(text.as_str().as_bytes(), |document| {
            draft.insert_entry(path, document.require("node")?)
        })
    }
}

/// One node as a document.
pub(super) fn node_document(place: &Place) -> Result<String> {
    collect_text(|sink| {
        Exporter::run(sink, place.names(), true, |document| {
            document.raw(&format!("{{\n\"savelens\": {VERSION}"));
            document.key("node");
            document.entry(place.node())?;
            document.raw("\n}\n");
            Ok(())
        })
    })
}
